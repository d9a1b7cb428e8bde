cimport cython
from libc.stdint cimport uint8_t, uint32_t

from escalier._kernel.control cimport Control
from escalier._kernel.f4.basis cimport Basis
from escalier._kernel.f4.multiples cimport Multiple, Multiples
from escalier._kernel.f4.table cimport MonomialTable
from escalier._kernel.pairs cimport Pair


cdef struct Reducer:
    uint32_t element   # NONE if the monomial has no reducer, or none yet
    uint32_t product   # NONE until the row is needed
    uint32_t divisor   # its index among the leads, or NONE if it serves this matrix only


@cython.final
cdef class Draft:
    cdef Basis basis
    cdef Multiples multiples
    cdef MonomialTable table   # that of `multiples`
    cdef Reducer* reducers     # for each monomial of the table
    cdef uint8_t* reached      # for each monomial of the table: it is a column
    cdef uint32_t* columns     # those before `done` have been given their reducer, if there is one
    cdef uint32_t* products    # those that the rows use
    cdef Multiple* targets     # the rows to reduce
    cdef uint32_t* exponents   # scratch
    cdef Py_ssize_t column_count, done, product_count, target_count, term_count
    cdef Py_ssize_t known      # monomials that the arrays cover
    cdef Py_ssize_t lead_count  # when the reducers were chosen
    cdef Py_ssize_t monomial_capacity, product_capacity, target_capacity

    # Begin the next matrix, keeping the reducers that are still the best.
    cdef void clear(self) noexcept nogil
    cdef int add_pairs(self, const Pair* pairs, Py_ssize_t count, Control control) except -1 nogil
    cdef int add_target(self, uint32_t element, uint32_t lead) except -1 nogil
    # Reduce with the same rows as another draft, wherever that has one.
    cdef int copy_reducers(self, Draft other) except -1 nogil
    # Find a reducer for every column; or stop, returning False, once `size` is past the limit.
    cdef bint complete(self, Py_ssize_t limit, Control control) except -1 nogil

    cdef int add_reducer(self, uint32_t monomial, uint32_t element,
                         uint32_t divisor) except -1 nogil
    cdef int use(self, uint32_t element, uint32_t product) except -1 nogil
    cdef int reach(self, const uint32_t* monomials, Py_ssize_t count) except -1 nogil
    cdef void look_ahead(self) noexcept nogil

    cdef inline Py_ssize_t size(self) noexcept nogil:
        return self.term_count + self.column_count
