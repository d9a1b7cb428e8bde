cimport cython
from libc.stdint cimport int64_t, uint32_t

from escalier._kernel.f4.table cimport MonomialTable
from escalier._kernel.pairs cimport PairSet
from escalier._kernel.polynomials.terms cimport Terms


# Polynomials that come from one matrix mostly have the same monomials. They form a family, which
# stores those once; each member's tail covers a suffix of them, with zeros where needed.
cdef struct Family:
    size_t first     # in Basis.supports
    uint32_t width
    uint32_t members
    uint32_t top     # monomials of the degree of the leads; NONE until a member is activated


# The polynomial tail - lead, read as a rule that rewrites the lead to the tail. Within a family,
# a smaller lead never has a smaller start. The numbers of the tail are in Values.
cdef struct Element:
    uint32_t lead    # NONE for a plain polynomial, which is all tail
    uint32_t family
    uint32_t start


@cython.final
cdef class Basis:
    cdef MonomialTable table
    cdef PairSet pairs
    cdef uint32_t* supports    # for each family, its monomials in decreasing order
    cdef Family* families
    cdef Element* elements     # every polynomial that the computation has kept
    cdef uint32_t* element_of  # for each monomial of pairs.leads
    cdef uint32_t* exponents   # scratch, one vector
    cdef Py_ssize_t support_count, family_count, element_count
    cdef Py_ssize_t term_count, top_count  # in the tails of all reducers; those within `top`
    cdef Py_ssize_t support_capacity, family_capacity, element_capacity, lead_capacity

    # Begin a family. The caller fills in the monomials that this returns.
    cdef uint32_t* add_family(self, Py_ssize_t width) except NULL nogil
    # Add a member to the newest family.
    cdef Py_ssize_t add_element(self, uint32_t lead, uint32_t start) except -1 nogil
    cdef Py_ssize_t add_input(self, Terms terms, bint with_lead) except -1
    # Make an element a reducer; and give it pairs, unless `sugar` is negative.
    cdef int activate(self, Py_ssize_t element, int64_t sugar) except -1 nogil
    cdef Py_ssize_t top_width(self, Py_ssize_t element) noexcept nogil
    cdef bint is_reducible(self, uint32_t monomial) noexcept nogil
    cdef int64_t degree(self, uint32_t monomial) noexcept nogil

    cdef inline Py_ssize_t tail_length(self, Py_ssize_t element) noexcept nogil:
        return self.families[self.elements[element].family].width - self.elements[element].start

    cdef inline const uint32_t* tail(self, Py_ssize_t element) noexcept nogil:
        cdef Element* own = self.elements + element
        return self.supports + self.families[own.family].first + own.start
