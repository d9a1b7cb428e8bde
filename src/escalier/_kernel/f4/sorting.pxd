cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from escalier._kernel.f4.table cimport MonomialTable


cdef struct Keyed:
    uint64_t key
    uint32_t item


cdef struct Weight:  # an entry of the order's matrix
    uint32_t variable
    bint ends_row
    int64_t value


cdef struct KeyPart:  # a key word is the sum of exponent * factor + bias over its parts
    uint32_t word, shift
    bint ends_key
    uint64_t factor, bias


# Stable, by increasing key. `scratch` has room for `count` entries.
cdef void sort_keyed(Keyed* entries, Keyed* scratch, Py_ssize_t count) noexcept nogil


@cython.final
cdef class Sorter:
    cdef Weight* weights
    cdef KeyPart* parts
    cdef uint32_t* bounds
    cdef Py_ssize_t weight_count, part_count

    # Size the keys for the monomials that the table has now.
    cdef int fit(self, MonomialTable table) except -1 nogil
    # Sort entries whose items are monomials, largest first. Pass 0 as `part`.
    cdef void sort(self, MonomialTable table, Keyed* entries, Keyed* scratch, Py_ssize_t count,
                   Py_ssize_t part) noexcept nogil
