# A monomial is `words` 64-bit words, divided into fields. From the top of the first word, the
# fields hold the values of the order's rows, then any exponents that are not among those. A field
# is biased so that it is never negative, and its top bit, the guard, is clear. Hence:
#
#   a > b        compare the words as unsigned integers
#   a * b        a + b - one, which fits if no guard bit is set
#   b divides a  a - b + one has no guard bit set

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

cdef enum:
    MAX_EXPONENT = 0x7FFFFFFF

cdef struct Weight:
    Py_ssize_t variable
    int64_t value

cdef struct BitField:
    Py_ssize_t word
    int shift
    uint64_t largest       # all the bits below the guard
    int64_t bias           # the value for the monomial 1
    Py_ssize_t weights_end  # its weights begin where those of the previous field end


@cython.final
cdef class Layout:
    cdef readonly int bits         # 8, 16, 32 or 64. Layouts of one context differ only in this
    cdef readonly Py_ssize_t words, variable_count
    cdef uint64_t* one
    cdef uint64_t* guards
    cdef Py_ssize_t field_count
    cdef BitField* fields
    cdef BitField* exponent_fields  # by variable
    cdef Weight* weights
    cdef tuple rows
    cdef Layout next_wider

    # Raises SizeLimitError if there is none: an exponent has passed MAX_EXPONENT.
    cdef Layout wider(self)
    # False if the monomial needs a wider layout.
    cdef bint pack(self, const uint32_t* exponents, uint64_t* out) noexcept nogil
    cdef void unpack(self, const uint64_t* monomial, uint32_t* out) noexcept nogil

    cdef inline uint32_t exponent(
        self, const uint64_t* monomial, Py_ssize_t variable
    ) noexcept nogil:
        cdef BitField* field = &self.exponent_fields[variable]
        return ((monomial[field.word] >> field.shift) ^ field.bias) & field.largest

    cdef inline bint multiply(
        self, const uint64_t* a, const uint64_t* b, uint64_t* out
    ) noexcept nogil:
        """False if the product needs a wider layout."""
        cdef uint64_t overflow = 0
        cdef Py_ssize_t i
        for i in range(self.words):
            out[i] = a[i] + b[i] - self.one[i]
            overflow |= out[i] & self.guards[i]
        return overflow == 0

    cdef inline bint divide(
        self, const uint64_t* a, const uint64_t* b, uint64_t* out
    ) noexcept nogil:
        """False if `b` does not divide `a`."""
        cdef Py_ssize_t i
        for i in range(self.words):
            out[i] = a[i] - b[i] + self.one[i]
            if out[i] & self.guards[i]:
                return False
        return True


# Raises LayoutOverflow, on which the caller starts again in a wider layout.
cdef int overflow() except -1 nogil


cdef inline int compare(const uint64_t* a, const uint64_t* b, Py_ssize_t words) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(words):
        if a[i] != b[i]:
            return 1 if a[i] > b[i] else -1
    return 0


cdef inline void copy_monomial(uint64_t* out, const uint64_t* a, Py_ssize_t words) noexcept nogil:
    cdef Py_ssize_t i
    out[0] = a[0]
    for i in range(1, words):
        out[i] = a[i]
