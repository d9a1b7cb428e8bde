cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from escalier._kernel.f4.table cimport MonomialTable, Power


cdef struct Keyed:
    uint64_t key
    uint32_t item


cdef struct Weight:  # an entry of the order's matrix
    uint32_t variable
    bint ends_row
    int64_t value


cdef struct KeyPart:  # each unit of a variable's exponent adds `factor` to one word of the key
    Py_ssize_t word
    uint64_t factor


# Stable, by increasing key. `scratch` has room for `count` entries.
cdef void sort_keyed(Keyed* entries, Keyed* scratch, Py_ssize_t count) noexcept nogil


@cython.final
cdef class Sorter:
    cdef Weight* weights
    cdef Py_ssize_t weight_count
    cdef uint64_t* first_factors   # what each variable adds to the first word, often the only one
    cdef KeyPart* parts            # for the other words, grouped by variable
    cdef Py_ssize_t* part_starts   # [variable_count + 1]
    cdef Py_ssize_t* part_ends     # [variable_count]
    cdef uint64_t* biases          # the key of the monomial 1
    cdef Py_ssize_t key_words
    cdef uint64_t* keys            # [monomials of the table][key_words]
    cdef Py_ssize_t key_capacity
    cdef uint32_t* bounds          # scratch
    cdef Power* powers             # scratch

    # Size the keys for the monomials that are the items of these entries.
    cdef int fit(self, MonomialTable table, const Keyed* entries, Py_ssize_t count) except -1 nogil
    # Sort entries whose items are monomials, largest first.
    cdef void sort(self, MonomialTable table, Keyed* entries, Keyed* scratch,
                   Py_ssize_t count) noexcept nogil
    cdef void sort_from(self, Keyed* entries, Keyed* scratch, Py_ssize_t count,
                        Py_ssize_t word) noexcept nogil
