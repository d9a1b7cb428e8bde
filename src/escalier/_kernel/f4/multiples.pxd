cimport cython
from libc.stdint cimport uint32_t, uint64_t

from escalier._kernel.f4.basis cimport Basis
from escalier._kernel.f4.table cimport MonomialTable


cdef struct Product:  # a family times a monomial
    size_t offset     # in Multiples.terms, where its whole support has room
    uint32_t width
    uint32_t filled   # the positions from here on are computed
    uint32_t used     # and those from here on belong to the current draft


cdef struct Multiple:  # a row
    uint32_t element, product
    uint32_t lead      # a monomial, or NONE


@cython.final
cdef class Multiples:
    cdef Basis basis
    cdef bint tops_only             # leave out the terms of lower degree than the lead
    cdef MonomialTable table
    cdef MonomialTable shared       # multipliers tagged with a family of several members
    cdef uint32_t* shared_products  # for each entry of `shared`
    cdef Product* products
    cdef uint32_t* terms            # monomials
    cdef uint64_t* multiplier       # scratch, with room for a tag
    cdef Py_ssize_t product_count, term_count
    cdef Py_ssize_t shared_capacity, product_capacity, term_capacity

    # The multiple of an element that has this lead; or, for NONE, its bare tail.
    cdef int multiply(self, uint32_t element, uint32_t lead, Multiple* row) except -1 nogil
    # Ask for the memory that this product will need: first the slots, later the entries.
    cdef void expect(self, uint32_t element, uint32_t lead, bint entries) noexcept nogil
