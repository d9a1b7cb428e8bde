cimport cython

from escalier._kernel.polynomials.meter cimport Meter

cdef enum TokenKind:
    END, NUMBER, NAME, SUPERSCRIPT, PLUS, MINUS, TIMES, OVER, POWER, EQUALS, OPEN, CLOSE
    COMMA, SEMICOLON

cdef enum:  # what may stand between two tokens
    SPACE = 1
    TAB = 2
    LINE_BREAK = 4

cdef enum:  # the shadow's codes for characters that have no ASCII twin
    LETTER = 0x80
    NAME_PART = 0x81     # an accent or a subscript, which cannot begin a name
    FOREIGN = 0x82
    RAISED_MINUS = 0x8F
    RAISED_ZERO = 0x90   # the raised digits follow


cdef struct Token:
    TokenKind kind
    int gap                  # before the token
    Py_ssize_t start, end
    Py_ssize_t point         # of a number: where its whole part ends
    Py_ssize_t digits_end    # of a number: where its power of ten begins
    bint is_plain            # of a name: it is spelled in its canonical way, in ASCII


@cython.final
cdef class Scanner:
    cdef str text
    cdef bytearray storage            # owns the shadow, unless the text is ASCII and is its own
    cdef const unsigned char* shadow  # one byte for each character of the text, then a zero
    cdef Py_ssize_t length
    cdef Meter meter
    cdef Token token                  # the current one. To look ahead, copy it and put it back

    cdef int advance(self) except -1
    cdef Py_ssize_t skip_gap(self, Py_ssize_t i) except -1
    cdef void scan_number(self) noexcept
    cdef void scan_name(self) noexcept
    cdef str name(self, Token token)
    cdef str quote(self, Token token)
    cdef bint at_bracketed_integer(self) except -1
    cdef Py_ssize_t column(self, Py_ssize_t position) noexcept
    cdef int fail(self, str cause, Py_ssize_t position) except -1


cdef inline bint is_digit(unsigned char c) noexcept:
    return c'0' <= c <= c'9'


cdef inline bint is_letter(unsigned char c) noexcept:
    return c'a' <= c | 0x20 <= c'z' or c == LETTER
