cimport cython
from libc.stdint cimport uint64_t

from escalier._kernel.control cimport Control
from escalier._kernel.f4.basis cimport Basis
from escalier._kernel.f4.sorting cimport Keyed


@cython.final
cdef class PairClasses:
    cdef Basis basis
    cdef uint64_t* weights         # of a random grading that the generators respect; or NULL
    cdef Keyed* classes            # of basis.pairs.taken if that is split; or NULL
    cdef Py_ssize_t done, count    # of those pairs
    cdef double columns_per_pair   # or rather per target, in the last matrix
    cdef bint scattered            # some matrix has fallen into many components

    # Begin on the first `count` of basis.pairs.taken. Returns whether they come in several parts.
    cdef bint sort(self, Py_ssize_t count, bint may_split, Py_ssize_t generator_count,
                   Control control) except -1
    # Advance `done` over the pairs of the next matrix, and return how many they are.
    cdef Py_ssize_t take(self) noexcept
    cdef void observe(self, Py_ssize_t columns, Py_ssize_t targets, Py_ssize_t components) noexcept
    cdef int find_grading(self, Py_ssize_t generator_count, Control control) except -1

    cdef inline bint remain(self) noexcept:
        return self.done < self.count
