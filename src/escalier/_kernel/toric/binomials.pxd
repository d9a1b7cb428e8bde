cimport cython
from libc.stdint cimport int64_t, uint64_t

from escalier._kernel.control cimport Control
from escalier._kernel.toric.moves cimport Moves

cdef enum:
    PAGE_WORDS = 4
    PAGE = 64 * PAGE_WORDS  # binomials that one step of a search looks at


@cython.final
cdef class Binomials:
    # A vector has `width` active coordinates, then `cost_count` costs, then the other coordinates.
    # The first `bounded` coordinates are those with a positive degree.
    cdef Moves vectors
    cdef Py_ssize_t width, bounded, cost_count
    cdef Py_ssize_t* place  # [width]: where the active coordinates are, in the order of grevlex
    cdef Py_ssize_t words, capacity
    cdef uint64_t* masks    # [capacity][3][words]: see lead, steep and tail
    # [page][2 * width + 1][PAGE_WORDS]: rows for `lead` transposed, the retired, and `steep`
    cdef uint64_t* holders
    cdef Py_ssize_t* absent  # scratch: the rows of a page that rule out a divisor
    cdef Control control

    cdef int append(self, const int64_t* vector) except -1 nogil
    cdef int orient(self, int64_t* vector) noexcept nogil
    cdef Py_ssize_t find_divisor(self, const int64_t* vector, int sign,
                                 bint longest) noexcept nogil
    cdef int reduce_side(self, int64_t* vector, int sign, Py_ssize_t steps) except -1 nogil
    cdef int reduce(self, int64_t* vector) except -1 nogil
    cdef int reduce_tail(self, int64_t* vector) except -1 nogil

    cdef inline uint64_t* lead(self, Py_ssize_t index) noexcept nogil:
        """The variables of the leading monomial."""
        return self.masks + 3 * index * self.words

    cdef inline uint64_t* steep(self, Py_ssize_t index) noexcept nogil:
        """Those among them with an exponent above 1."""
        return self.lead(index) + self.words

    cdef inline uint64_t* tail(self, Py_ssize_t index) noexcept nogil:
        """The bounded variables of the other monomial."""
        return self.lead(index) + 2 * self.words

    cdef inline uint64_t* holder_word(self, Py_ssize_t index, Py_ssize_t row) noexcept nogil:
        return (self.holders + (index // PAGE * (2 * self.width + 1) + row) * PAGE_WORDS
                + index % PAGE // 64)

    cdef inline bint is_retired(self, Py_ssize_t index) noexcept nogil:
        return self.holder_word(index, self.width)[0] >> (index & 63) & 1

    cdef inline uint64_t live_before(self, Py_ssize_t first, Py_ssize_t end) noexcept nogil:
        """Which of the 64 elements from `first` on come before `end` and are not retired."""
        cdef uint64_t live = ~self.holder_word(first, self.width)[0]
        return live if end - first >= 64 else live & ((<uint64_t>1 << (end - first)) - 1)

    cdef inline void retire(self, Py_ssize_t index) noexcept nogil:
        self.holder_word(index, self.width)[0] |= <uint64_t>1 << (index & 63)


cdef int subtract(int64_t* vector, const int64_t* other, int64_t times,
                  Py_ssize_t length) except -1 nogil
