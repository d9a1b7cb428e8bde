"""Where one equation ends and the next begins, and what to say when that is unclear."""

cimport cython

from escalier._kernel.polynomials.scanning cimport (
    CLOSE, COMMA, END, EQUALS, LINE_BREAK, MINUS, NAME, NUMBER, OPEN, PLUS, SEMICOLON, TAB,
    is_digit,
)

from escalier._kernel.polynomials.scanning import locate


@cython.final
cdef class Punctuation:
    """Divides the scanner's text in one of three styles.

    "single": the text is one equation.
    "list": commas or semicolons separate equations. With a `count`, that many each end with a
        semicolon, and whatever follows is not read.
    "lines": line breaks separate them too.
    """

    def __cinit__(self, Scanner scanner not None, str style, Py_ssize_t count):
        self.scanner = scanner
        self.is_single, self.by_lines = style == "single", style == "lines"
        self.is_typed = style != "list"
        self.count = count
        self.list_end = -1
        scanner.advance()
        if self.by_lines and scanner.token.kind == OPEN:
            self.enter_list()

    cdef int enter_list(self) except -1:
        """If one pair of brackets holds the whole text, as in [f, g], step inside it."""
        cdef Scanner scanner = self.scanner
        cdef Token opening = scanner.token, closing
        cdef Py_ssize_t depth = 1
        while depth and scanner.token.kind != END:
            scanner.advance()
            depth += (scanner.token.kind == OPEN) - (scanner.token.kind == CLOSE)
        closing = scanner.token
        scanner.advance()
        if scanner.token.kind in (COMMA, SEMICOLON):
            scanner.advance()
        if depth or scanner.token.kind != END:
            scanner.token = opening
            return 0
        scanner.token = closing
        self.check_pair(opening.start)
        self.list_end, self.by_lines = closing.start, False
        scanner.token = opening
        return scanner.advance()

    cdef bint begin_equation(self) except -1:
        cdef Scanner scanner = self.scanner
        if self.begun == self.count:
            return False
        while scanner.token.kind in (COMMA, SEMICOLON) and (self.begun or not self.is_single):
            scanner.advance()
            if scanner.token.gap & LINE_BREAK:
                self.line_ending = COMMA if self.line_ending == END else self.line_ending
            if self.count >= 0:
                break
        if scanner.token.kind == END or scanner.token.start == self.list_end:
            if self.is_single and not self.begun:
                scanner.fail("there is no polynomial in the text", scanner.token.start)
            if self.begun < self.count:
                scanner.fail(
                    f"the first line announces {self.count} polynomials, "
                    f"but the text ends after {self.begun}",
                    scanner.token.start,
                )
            return False
        if self.is_single and self.begun:
            scanner.fail("expected one polynomial, but a second begins here", scanner.token.start)
        self.begun += 1
        self.first = scanner.token
        return True

    cdef bint ends_equation(self, Token previous) except -1:
        cdef Token* token = &self.scanner.token
        if self.count >= 0:
            return token.kind == SEMICOLON
        if token.kind == COMMA:
            self.check_decimal_comma(previous)
        if token.kind in (END, COMMA, SEMICOLON) or token.start == self.list_end:
            return True
        if not self.by_lines or not token.gap & LINE_BREAK:
            return False
        if token.kind in (PLUS, MINUS):
            return self.breaks_at_sign()
        if token.kind in (NAME, NUMBER, OPEN) and not self.has_joined:
            self.has_split = True
            return True
        return False

    cdef bint breaks_at_sign(self) except -1:
        """A line begins with a sign: is that a new equation, or the rest of a long one?"""
        cdef Scanner scanner = self.scanner
        cdef Token* token = &scanner.token
        cdef bint looks_continued = (
            token.kind == PLUS and self.first.kind != PLUS
            or scanner.shadow[token.end] == c' ' and not self.has_joined
            and scanner.column(token.start) > scanner.column(self.first.start)
        )
        if not self.surveyed:
            self.survey_line_endings()
        if self.line_ending == END:
            if not looks_continued:
                self.has_split = True
                return True
        elif not self.has_split:
            if looks_continued or self.has_joined or self.line_ending == SEMICOLON:
                self.has_joined = True
                return False
        return scanner.fail(
            "it is ambiguous whether this line continues the equation above. If it does, move "
            "its sign to the end of that line; if not, end that line with a comma",
            token.start,
        )

    cdef int survey_line_endings(self) except -1:
        """SEMICOLON if the text ends with one; COMMA if any other separator ends a line."""
        cdef Scanner scanner = self.scanner
        cdef Token resume = scanner.token
        cdef TokenKind kind
        self.surveyed = True
        while scanner.token.kind != END:
            kind = scanner.token.kind
            scanner.advance()
            if kind == SEMICOLON and scanner.token.kind == END:
                self.line_ending = SEMICOLON
            elif kind in (COMMA, SEMICOLON):
                if scanner.token.gap & LINE_BREAK or scanner.token.kind == END:
                    self.line_ending = COMMA
        scanner.token = resume
        return 0

    cdef int check_decimal_comma(self, Token previous) except -1:
        cdef const unsigned char* s = self.scanner.shadow
        cdef Token number = previous
        cdef Py_ssize_t i = previous.start
        if (previous.kind != NUMBER or previous.point < previous.end
                or s[previous.end] != c',' or not is_digit(s[previous.end + 1])):
            return 0
        if i and s[i - 1] == c'^' or i > 1 and s[i - 1] == s[i - 2] == c'*':
            return 0  # an exponent has no decimals
        number.end += 1
        while is_digit(s[number.end]):
            number.end += 1
        return self.scanner.fail(
            f"{self.scanner.quote(number)} is ambiguous: write a number with a decimal point and "
            "no comma, and put a space after a comma that separates equations",
            previous.end,
        )

    cdef int check_pair(self, Py_ssize_t opening) except -1:
        cdef Scanner scanner = self.scanner
        # In ASCII, each closing bracket comes one or two places after its opening one.
        if scanner.shadow[scanner.token.start] - scanner.shadow[opening] not in (1, 2):
            line, column = locate(scanner.text, opening)
            scanner.fail(
                f"{scanner.quote(scanner.token)} does not match the {scanner.text[opening]!r} "
                f"at line {line}, column {column}",
                scanner.token.start,
            )
        return 0

    cdef int refuse_missing_operand(self, Token previous) except -1:
        cdef Scanner scanner = self.scanner
        cdef Token token = scanner.token
        expected = "expected a number, a variable or a bracket"
        if token.start == self.first.start:
            side = "; the left side is missing" if token.kind == EQUALS else ""
            scanner.fail(f"{expected}, not {scanner.quote(token)}{side}", token.start)
        return scanner.fail(
            f"{expected} after {scanner.quote(previous)}, not {scanner.quote(token)}",
            previous.end if token.kind == END else token.start,
        )

    cdef int refuse_missing_operator(self, Token previous, Py_ssize_t opening) except -1:
        cdef Scanner scanner = self.scanner
        cdef Token token = scanner.token
        between = f"between {scanner.quote(previous)} and {scanner.quote(token)}"
        if token.gap & LINE_BREAK and opening >= 0:
            cause = f"this bracket is not closed, or an operator is missing {between}"
            scanner.fail(cause, opening)
        elif self.is_single or not token.gap & (LINE_BREAK | TAB):
            scanner.fail(f"an operator is missing {between}", token.start)
        separator = "semicolon" if self.count >= 0 or self.line_ending == SEMICOLON else "comma"
        return scanner.fail(f"an operator or a {separator} is missing {between}", token.start)

    cdef int refuse_separator(self, Token previous, Py_ssize_t opening) except -1:
        cdef Scanner scanner = self.scanner
        cdef Token token = scanner.token
        if token.kind == CLOSE:
            scanner.fail(f"{scanner.quote(token)} closes no bracket", token.start)
        if token.kind == COMMA:
            self.check_decimal_comma(previous)
        if opening >= 0:
            scanner.fail(f"this bracket is not closed before {scanner.quote(token)}", opening)
        return scanner.fail(
            "in PHCpack's format each polynomial ends with a semicolon", previous.end
        )
