cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t

from escalier._kernel.modular.lanes cimport Modulus
from escalier._kernel.polynomials.building cimport MonomialList
from escalier._kernel.polynomials.terms cimport Context, Terms


cdef struct Entry:
    uint32_t lead    # a monomial with coefficient 1 before the others, or NONE
    int32_t length   # of the others
    size_t first     # where they start in Shape.indices
    size_t offset    # where their residues start in an image


# The monomials of a list of polynomials. An image of it is a bytes object that holds the
# coefficients modulo a prime, as the residues of simd.h.
@cython.final
cdef class Shape:
    cdef readonly Context context
    cdef readonly Py_ssize_t count       # polynomials
    cdef readonly Py_ssize_t size        # residues in an image
    cdef Entry* entries
    cdef uint32_t* indices               # monomials; entries may overlap
    cdef uint32_t* exponents             # of the monomials
    cdef MonomialList monomials          # made by `seal`
    cdef readonly Py_ssize_t monomial_count
    cdef Py_ssize_t index_count
    cdef Py_ssize_t entry_capacity, index_capacity, exponent_capacity

    cdef Py_ssize_t add_monomial(self, const uint32_t* exponents) except -1 nogil
    cdef int add_index(self, uint32_t monomial) except -1 nogil
    cdef int add_entry(self, uint32_t lead, size_t first, Py_ssize_t length) except -1 nogil
    cdef int seal(self) except -1
    # The monomials of a polynomial, lead included, in a new array for the caller to free.
    cdef uint32_t* list_monomials(self, Py_ssize_t index) except NULL


cdef int64_t denominator_residue(Terms terms, const Modulus* modulus) noexcept nogil
# A new array, for the caller to free, of exactly `count` values.
cdef uint32_t* new_indices(values, Py_ssize_t count) except NULL
