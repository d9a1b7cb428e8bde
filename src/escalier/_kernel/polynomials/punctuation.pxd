cimport cython

from escalier._kernel.polynomials.scanning cimport Scanner, Token, TokenKind


@cython.final
cdef class Punctuation:
    cdef Scanner scanner
    cdef bint is_single, by_lines
    cdef bint is_typed             # by a person, as far as the format tells
    cdef Py_ssize_t count, begun   # equations announced (or -1), and begun
    cdef Py_ssize_t list_end       # the position of the bracket that closes the whole list, or -1
    cdef Token first               # of the current equation
    cdef bint surveyed
    cdef TokenKind line_ending     # the separator that lines end with, or END
    cdef bint has_split, has_joined  # what earlier bare line breaks were taken for

    # Move to the first token of the next equation; false if there is none.
    cdef bint begin_equation(self) except -1
    # Whether the equation ends before the current token, which follows a factor outside brackets.
    cdef bint ends_equation(self, Token previous) except -1
    cdef int check_pair(self, Py_ssize_t opening) except -1
    # These raise. `opening` is the position of the innermost open bracket, or -1.
    cdef int refuse_missing_operand(self, Token previous) except -1
    cdef int refuse_missing_operator(self, Token previous, Py_ssize_t opening) except -1
    cdef int refuse_separator(self, Token previous, Py_ssize_t opening) except -1

    cdef int enter_list(self) except -1
    cdef int survey_line_endings(self) except -1
    cdef bint breaks_at_sign(self) except -1
    cdef int check_decimal_comma(self, Token previous) except -1
