cimport cython
from libc.stdint cimport uint64_t

from escalier._kernel.polynomials.coefficients cimport Accumulator, Coefficient, Domain
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport Layout
from escalier._kernel.polynomials.terms cimport Terms

# What is left of one product: factor * multiplier * (the terms from `coefficient` to `end`).
cdef struct Stream:
    const uint64_t* monomial
    const Coefficient* coefficient
    const Coefficient* end
    Coefficient factor  # owned; 0 once the stream has run dry
    Py_ssize_t next     # another stream at the same monomial, or another dry one, or -1

cdef struct Node:
    uint64_t key        # the first word of the monomial
    Py_ssize_t stream   # the head of a chain


# A sum of products of a term and a polynomial, which gives up its terms largest first without
# ever being expanded. Multiplication and division are both built on it.
@cython.final
@cython.no_gc
cdef class ProductHeap:
    cdef Domain domain
    cdef Layout layout
    cdef Meter meter
    cdef Py_ssize_t size          # of `nodes`, which count from 1. At 0 the sum is exhausted
    cdef Node* nodes
    cdef Stream* streams
    cdef uint64_t* monomials      # two for each stream: its next product, then its multiplier
    cdef uint64_t* popped         # the monomial of the last `pop`
    cdef Py_ssize_t stream_count, capacity, first_dry, last_place
    cdef Accumulator total

    # Add factor * multiplier * (the numerators of `terms` from `start` on). `terms` must be in the
    # heap's layout and outlive the stream. This and `pop` may raise LayoutOverflow.
    cdef int add(
        self, Coefficient factor, const uint64_t* multiplier, Terms terms, Py_ssize_t start
    ) except -1 nogil
    # Remove the largest monomial, and return its coefficient, which may be zero.
    cdef Coefficient pop(self) except -1 nogil
    cdef int scale(self, Coefficient factor) except -1 nogil
    cdef void clear(self) noexcept nogil
    # Append all that is left to `result`.
    cdef int drain(self, Terms result) except -1 nogil

    cdef inline uint64_t* top(self) noexcept nogil:
        return self.monomials + 2 * self.layout.words * self.nodes[1].stream
