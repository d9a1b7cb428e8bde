cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class Moves:
    cdef Py_ssize_t count, capacity, length
    cdef int64_t* entries  # [capacity][length]

    cdef int append(self, const int64_t* vector) except -1 nogil
    cdef Py_ssize_t longest_stride(self, const int64_t* clamped, const int64_t* sizes,
                                   const int64_t* active, Py_ssize_t active_count) noexcept

    cdef inline int64_t* row(self, Py_ssize_t index) noexcept nogil:
        return self.entries + index * self.length


# Entries lie in [-2^62, 2^62), so that the sum or difference of two cannot wrap round.
cdef inline bint fits(int64_t value) noexcept nogil:
    return -(<int64_t>1 << 62) <= value < <int64_t>1 << 62


cdef int64_t to_entry(value) except? -1
cdef int overflow() except -1 with gil
