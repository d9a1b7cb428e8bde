"""Text as tokens.

The scanner reads a shadow of the text, with one byte for each character. There the many minus
signs, crosses and spaces of Unicode are already their ASCII twins, and positions still agree.
"""

cimport cython
from cpython.unicode cimport PyUnicode_AsUTF8
from libc.string cimport strstr

from escalier.errors import ParseError

cdef dict TWINS = {
    "-": "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63",
    "*": "\u00d7\u00b7\u22c5\u2219\u2217\u2715\u2a2f\u2062",
    "/": "\u00f7\u2044\u2215",
    "^": "\u02c6",
    "'": "\u2032\u2019",
    "\n": "\u0085\u2028\u2029",
    " ": "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff",
}
cdef str RAISED = "\u207b\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"

cdef dict ADVICE = {
    "<>\u2264\u2265\u2260": "only equations can be read, not inequalities",
    "!": "there are no factorials or inequations; for f != 0, add a variable t and write t*f = 1",
    ":": "write the bare equation, with no label or assignment; a comment starts with #",
    "\\$": "write powers as x^2 and fractions as 1/2, with no LaTeX commands",
    "\"'\u201c\u201d\u2018\u2019": "write the equation with no quotes around it",
    ".": "a decimal point needs a digit beside it, and a product is written x*y",
    "%": "for coefficients modulo p, choose the field GF(p); a comment starts with #",
    "\u221a": "for a square root of 2, add a variable r and the equation r^2 = 2",
    "\u00bc\u00bd\u00be\u2153\u2154": "write a fraction as 1/2",
    "\x1b": "the text holds a terminal's colour codes; save it without colours",
    "\u00b1": "write one sign or the other",
    "\ufffd": "the text was damaged by a wrong encoding; save it again as UTF-8",
}


cdef str shadow_of(str character):
    from unicodedata import category, decomposition, normalize

    for twin, variants in TWINS.items():
        if character in variants:
            return twin
    if character in RAISED:
        return chr(RAISED_MINUS + RAISED.index(character))
    kind, form = category(character), decomposition(character)
    plain = normalize("NFKC", character)
    if kind == "Zs":
        return " "
    if form.startswith("<sub>"):
        return chr(NAME_PART if plain.isalnum() else FOREIGN)
    if kind[0] == "L" and not form.startswith("<super>") and plain.isidentifier():
        return chr(LETTER)
    if form.startswith(("<wide>", "<font>")) and plain.isascii():
        return plain
    return chr(NAME_PART if kind in ("Mn", "Mc") else FOREIGN)


cdef bytearray cast_shadow(str text):
    cdef bytearray shadow = bytearray(len(text))
    cdef unsigned char* out = shadow
    cdef dict known = {}
    cdef Py_ssize_t i
    cdef Py_UCS4 c
    for i, c in enumerate(text):
        if c < 128:
            out[i] = <unsigned char>c
        else:
            if c not in known:
                known[c] = ord(shadow_of(c))
            out[i] = known[c]
    return shadow


def canonical_name(str spelling):
    """One spelling for the names that differ only in typography."""
    if not spelling.isascii():
        from unicodedata import normalize

        spelling = normalize("NFKC", spelling).replace("\u2032", "'").replace("\u2019", "'")
    stem, brace, rest = "".join(spelling.split()).partition("{")
    if brace:
        subscript, _, rest = rest.partition("}")
        return stem + subscript.replace(",", "_") + rest
    return stem


def locate(str text, Py_ssize_t position):
    """The line and column of a position, both counted from 1."""
    before = text[:position].replace("\r\n", "\n")
    for line_end in "\r" + TWINS["\n"]:
        before = before.replace(line_end, "\n")
    return before.count("\n") + 1, len(before) - before.rfind("\n")


cdef inline bint ends_line(unsigned char c) noexcept:
    return c == c'\n' or c == c'\r'


cdef inline bint continues_name(unsigned char c) noexcept:
    return is_letter(c) or is_digit(c) or c == c'_' or c == NAME_PART


cdef Py_ssize_t index_end(const unsigned char* s, Py_ssize_t i, bint braced) noexcept:
    """Where the index `[1, 2]` or `{ij}` that opens at i ends, or i if it is not one."""
    cdef Py_ssize_t j = i, start
    while j == i or s[j] == c',':
        j += 1
        while s[j] == c' ':
            j += 1
        start = j
        while is_digit(s[j]) or braced and is_letter(s[j]):
            j += 1
        if j == start:
            return i
        while s[j] == c' ':
            j += 1
    return j + 1 if s[j] == (c'}' if braced else c']') else i


@cython.final
cdef class Scanner:
    """Stands before the token at `start`: `advance` moves on to it."""

    def __cinit__(self, str text not None, Py_ssize_t start=0):
        self.text = text
        self.length = len(text)
        self.meter = Meter()
        if text.isascii():
            self.shadow = <const unsigned char*>PyUnicode_AsUTF8(text)
        else:
            self.storage = cast_shadow(text)
            self.shadow = self.storage
        self.token.kind = END
        self.token.start = self.token.end = max(0, min(start, self.length))

    cdef int advance(self) except -1:
        cdef const unsigned char* s = self.shadow
        cdef Token* token = &self.token
        cdef Py_ssize_t i = self.skip_gap(token.end)
        cdef unsigned char c = s[i]
        self.meter.charge(4)
        token.start, token.end = i, i + 1
        if is_letter(c) or c == c'_':
            self.scan_name()
        elif is_digit(c) or c == c'.' and is_digit(s[i + 1]):
            self.scan_number()
        elif c == c'*':
            token.kind = POWER if s[i + 1] == c'*' else TIMES
            token.end += token.kind == POWER
        elif c == c'^':
            token.kind = POWER
        elif c == c'+':
            token.kind = PLUS
        elif c == c'-':
            token.kind = MINUS
        elif c == c'/':
            token.kind = OVER
        elif c == c'=':
            token.kind = EQUALS
            token.end += s[i + 1] == c'='
        elif c in b"([{":
            token.kind = OPEN
        elif c in b")]}":
            token.kind = CLOSE
        elif c == c',':
            token.kind = COMMA
        elif c == c';':
            token.kind = SEMICOLON
        elif c >= RAISED_ZERO or c == RAISED_MINUS and s[i + 1] >= RAISED_ZERO:
            token.kind = SUPERSCRIPT
            while s[token.end] >= RAISED_ZERO:
                token.end += 1
        elif i == self.length:
            token.kind, token.end = END, i
        else:
            self.fail(unexpected(self.text[i]), i)
        return 0

    cdef Py_ssize_t skip_gap(self, Py_ssize_t i) except -1:
        """Pass over spaces and comments, and note in the token what they were."""
        cdef const unsigned char* s = self.shadow
        cdef const char* close
        cdef unsigned char c
        cdef int gap = 0
        # Within an equation, % and // may be meant as operators, so they start no comment there.
        cdef bint between = self.token.kind in (END, COMMA, SEMICOLON)
        while True:
            c = s[i]
            if c == c' ' or c == c'\f' or c == 0x1A:  # DOS ends a file with 0x1A
                gap |= SPACE
            elif c == c'\t':
                gap |= TAB
            elif ends_line(c):
                gap |= LINE_BREAK
                between = True
            elif c == c'#' or between and (c == c'%' or c == c'/' and s[i + 1] == c'/'):
                while i + 1 < self.length and not ends_line(s[i + 1]):
                    i += 1
            elif c == c'/' and s[i + 1] == c'*':
                close = strstr(<const char*>s + i + 2, b"*/")
                if close == NULL:
                    self.fail("this comment is never closed by */", i)
                while <const char*>s + i <= close:
                    gap |= LINE_BREAK if ends_line(s[i]) else SPACE
                    i += 1
            else:
                self.token.gap = gap
                return i
            i += 1

    cdef void scan_number(self) noexcept:
        cdef const unsigned char* s = self.shadow
        cdef Py_ssize_t i = self.token.start, j
        while is_digit(s[i]):
            i += 1
        self.token.point = i
        if s[i] == c'.':
            i += 1
            while is_digit(s[i]):
                i += 1
        self.token.digits_end = i
        if s[i] in b"eE":
            j = i + 1 + (s[i + 1] in b"+-")
            while is_digit(s[j]):
                i = j = j + 1
        self.token.kind, self.token.end = NUMBER, i

    cdef void scan_name(self) noexcept:
        cdef const unsigned char* s = self.shadow
        cdef Py_ssize_t i = self.token.start, stem_end, j
        while continues_name(s[i]):
            i += 1
        stem_end = i
        if s[i] == c'{' and s[i - 1] == c'_':
            i = index_end(s, i, True)
        while s[i] == c'[':
            j = index_end(s, i, False)
            if j == i:
                break
            i = j
        while s[i] == c"'":
            i += 1
        self.token.kind, self.token.end = NAME, i
        self.token.is_plain = i == stem_end
        if self.storage is not None:
            for j in range(self.token.start, i):
                self.token.is_plain &= <Py_UCS4>self.text[j] < 128

    cdef str name(self, Token token):
        spelling = self.text[token.start:token.end]
        return spelling if token.is_plain else canonical_name(spelling)

    cdef str quote(self, Token token):
        if token.kind == END:
            return "the end of the text"
        if token.end - token.start > 40:
            return repr(self.text[token.start:token.start + 37] + "...")
        return repr(self.text[token.start:token.end])

    cdef bint at_bracketed_integer(self) except -1:
        """Whether the current token opens something like `(1)`, which may be a label or index."""
        cdef Py_ssize_t i = self.token.end
        while is_digit(self.shadow[i]):
            i += 1
        return self.token.kind == OPEN and i > self.token.end and self.shadow[i] in b")]}"

    cdef Py_ssize_t column(self, Py_ssize_t position) noexcept:
        cdef Py_ssize_t i = position
        while i and not ends_line(self.shadow[i - 1]):
            i -= 1
        return position - i + 1

    cdef int fail(self, str cause, Py_ssize_t position) except -1:
        raise ParseError(cause, *locate(self.text, position))


cdef str unexpected(str character):
    cause = f"unexpected character {character!r}"
    if not character.isascii():
        cause += f" (U+{ord(character):04X})"
    for characters, advice in ADVICE.items():
        if character in characters:
            return f"{cause}: {advice}"
    return cause


def split_names(str text):
    """The names in a list that is separated by commas or spaces, and may be in brackets."""
    cdef Scanner scanner = Scanner(text)
    cdef list names = []
    cdef bint bracketed
    scanner.advance()
    bracketed = scanner.token.kind == OPEN
    if bracketed:
        scanner.advance()
    while scanner.token.kind == NAME:
        names.append(scanner.name(scanner.token))
        scanner.advance()
        if scanner.token.kind in (COMMA, SEMICOLON):
            scanner.advance()
        elif not scanner.token.gap:
            break
    if bracketed and scanner.token.kind == CLOSE:
        bracketed = False
        scanner.advance()
    if bracketed or scanner.token.kind != END:
        scanner.fail(f"unexpected {scanner.quote(scanner.token)}", scanner.token.start)
    return names


def survey_names(str text, Py_ssize_t start=0, Py_ssize_t count=-1):
    """The names up to the `count`-th semicolon, in order of appearance, each with two things.

    They are its first position, and how it is used: "value" if ever as an ordinary operand, and
    otherwise "call" (before a bracket), "word" (beside another name) or "exponent" (as in 1.0D-5).
    """
    cdef Scanner scanner = Scanner(text, start)
    cdef const unsigned char* s = scanner.shadow
    cdef Token before = scanner.token, token
    cdef dict names = {}
    cdef str use
    if count:
        scanner.advance()
    while scanner.token.kind != END:
        token = scanner.token
        count -= token.kind == SEMICOLON
        if count == 0:
            break
        scanner.advance()
        if token.kind == NAME:
            if scanner.token.kind == OPEN and not scanner.token.gap & LINE_BREAK:
                use = "call"
            elif (scanner.token.kind == NAME and not scanner.token.gap & LINE_BREAK
                  or before.kind == NAME and not token.gap & LINE_BREAK):
                use = "word"
            elif (before.kind == NUMBER and before.point < before.end == token.start
                  and s[token.start] in b"dD" and s[token.start + 1] in b"+-"
                  and is_digit(s[token.start + 2])):
                use = "exponent"
            else:
                use = "value"
            name = scanner.name(token)
            entry = names.get(name)
            if entry is None:
                names[name] = (token.start, use)
            elif use == "value" and (<tuple>entry)[1] != "value":
                names[name] = ((<tuple>entry)[0], use)
        before = token
    return names
