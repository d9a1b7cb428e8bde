cimport cython
from libc.stdint cimport uint32_t, uint64_t

from escalier._kernel.control cimport Control
from escalier._kernel.f4.basis cimport Basis
from escalier._kernel.f4.table cimport MonomialTable
from escalier._kernel.pairs cimport Pair


cdef struct Product:  # a family times a monomial
    size_t offset     # in Draft.terms, where its whole support has room
    uint32_t filled   # the positions from here on are computed
    uint32_t width


cdef struct Multiple:  # a row
    uint32_t element, product
    uint32_t lead      # a monomial, or NONE


@cython.final
cdef class Draft:
    cdef Basis basis
    cdef MonomialTable table        # the columns
    cdef MonomialTable shared       # multipliers tagged with a family of several members
    cdef uint32_t* shared_products  # for each entry of `shared`
    cdef Product* products
    cdef uint32_t* terms            # monomials
    cdef Multiple* targets          # the rows to reduce
    cdef Multiple* reducers         # for each monomial before `done`; element is NONE if it is free
    cdef uint64_t* multiplier       # scratch, with room for a tag
    cdef Py_ssize_t done, product_count, term_count, target_count
    cdef Py_ssize_t shared_capacity, product_capacity, term_capacity, target_capacity
    cdef Py_ssize_t reducer_capacity

    # This comes before all else.
    cdef int add_pairs(self, const Pair* pairs, Py_ssize_t count, Control control) except -1 nogil
    cdef int add_tail(self, uint32_t element) except -1 nogil
    # Find a reducer for every monomial; or stop, returning False, once there are `limit` terms.
    cdef bint complete(self, Py_ssize_t limit, Control control) except -1 nogil

    cdef int add_target(self, Multiple row) except -1 nogil
    cdef int add_reducer(self, Multiple row) except -1 nogil
    cdef int multiply(self, uint32_t element, uint32_t lead, Multiple* row) except -1 nogil
    cdef void expect(self, uint32_t lead, uint32_t monomial, bint entries) noexcept nogil
