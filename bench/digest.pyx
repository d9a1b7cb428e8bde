# cython: boundscheck=False, wraparound=False, cdivision=True
"""A digest of printed polynomials that ignores their format, scale and sequence.

It shares no code with Escalier's parser, and takes one pass over outputs of 100 MB.
"""

cimport cython
from libc.stdint cimport uint64_t

cdef extern from *:
    ctypedef unsigned long long uint128 "unsigned __int128"

cdef uint64_t RATIONAL_MODULUS = (1ULL << 62) - 57  # a prime


def digest(text, characteristic):
    """The number of nonzero polynomials in `text` (str, bytes or a path), and a hash of their set.

    They are expanded, start with their leading terms, and end at a comma or a line end. Spaces,
    ``#`` comments and the ``[``, ``]`` and ``:`` around msolve's lists are skipped.
    """
    data = text.read_bytes() if hasattr(text, "read_bytes") else text
    data = data.encode() if isinstance(data, str) else data
    return Scanner(data, characteristic or RATIONAL_MODULUS).polynomials()


cdef inline uint64_t mix(uint64_t word) noexcept:
    word = (word ^ (word >> 31)) * 0x9E3779B97F4A7C15ULL + 1
    word = (word ^ (word >> 29)) * 0xBF58476D1CE4E5B9ULL
    return word ^ (word >> 32)


cdef inline bint is_digit(unsigned char byte) noexcept:
    return c"0" <= byte <= c"9"


cdef inline bint is_letter(unsigned char byte) noexcept:
    return c"a" <= (byte | 32) <= c"z" or byte == c"_" or byte >= 128


@cython.final
cdef class Scanner:
    cdef bytes data
    cdef const unsigned char* at  # into data, which ends in a zero byte
    cdef uint64_t modulus
    cdef uint64_t coefficient, monomial  # of the term read last: a residue and a hash

    def __cinit__(self, bytes data, uint64_t modulus):
        self.data = data
        self.at = data
        self.modulus = modulus

    cdef tuple polynomials(self):
        cdef uint64_t count = 0, total = 0, polynomial
        while self.peek():
            if self.at[0] == c"#":
                while self.at[0] and self.at[0] != c"\n":
                    self.at += 1
            elif self.at[0] in b",\n[]:":
                self.at += 1
            else:
                polynomial = self.polynomial()
                if polynomial:
                    count += 1
                    total += mix(polynomial)
        return count, total

    cdef uint64_t polynomial(self) except? 0:
        cdef uint64_t total = 0, scale = 0
        while True:
            self.read_term()
            if self.coefficient:
                scale = scale or self.inverse(self.coefficient)
                total += mix(self.monomial + mix(self.times(self.coefficient, scale)))
            if self.peek() in b",\n]\0":
                return total
            if self.at[0] not in b"+-":
                self.refuse()

    cdef int read_term(self) except -1:
        cdef bint negative = self.peek() == c"-"
        cdef uint64_t name, divisor
        self.at += self.at[0] in b"+-"
        self.coefficient, self.monomial = 1, 0
        while True:
            if is_digit(self.peek()):
                self.coefficient = self.times(self.coefficient, self.number(self.modulus))
            else:
                name = self.name()
                self.monomial += name * self.exponent()
            while self.peek() == c"/":
                self.at += 1
                divisor = self.number(self.modulus)
                self.coefficient = self.times(self.coefficient, self.inverse(divisor))
            if self.at[0] != c"*":
                break
            self.at += 1
        if negative and self.coefficient:
            self.coefficient = self.modulus - self.coefficient
        return 0

    cdef uint64_t name(self) except? 0:
        cdef uint64_t word = 0
        if not is_letter(self.at[0]):
            self.refuse()
        while is_letter(self.at[0]) or is_digit(self.at[0]):
            word = word * 1000003 + self.at[0]
            self.at += 1
        return mix(word)

    cdef uint64_t exponent(self) except? 0:
        if self.peek() == c"^":
            self.at += 1
        elif self.at[0] == c"*" and self.at[1] == c"*":
            self.at += 2
        else:
            return 1
        return self.number(RATIONAL_MODULUS)

    cdef uint64_t number(self, uint64_t modulus) except? 0:
        cdef uint64_t value = 0, chunk, shift
        if not is_digit(self.peek()):
            self.refuse()
        while is_digit(self.at[0]):
            chunk, shift = 0, 1
            while is_digit(self.at[0]) and shift < 1000000000000000000ULL:
                chunk, shift = chunk * 10 + (self.at[0] - c"0"), shift * 10
                self.at += 1
            if value or chunk >= modulus:
                chunk = (<uint128>value * shift + chunk) % modulus
            value = chunk
        return value

    cdef inline unsigned char peek(self) noexcept:
        while self.at[0] in b" \t\r":
            self.at += 1
        return self.at[0]

    cdef inline uint64_t times(self, uint64_t a, uint64_t b) noexcept:
        return a * b if a == 1 or b == 1 else <uint128>a * b % self.modulus

    cdef uint64_t inverse(self, uint64_t residue) except 0:
        return pow(<object>residue, -1, <object>self.modulus)

    cdef int refuse(self) except -1:
        position = self.at - <const unsigned char*>self.data
        excerpt = self.data[max(position - 20, 0):position + 20]
        raise ValueError(f"no polynomial near byte {position}: {excerpt!r}")
