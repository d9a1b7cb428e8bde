cimport cython
from libc.stdint cimport uint32_t, uint64_t

from escalier._kernel.gmp cimport __mpz_struct, mpz_srcptr
from escalier._kernel.polynomials.coefficients cimport Coefficient
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.terms cimport Context, Terms


# Collects terms in any order, with repeats and zeros, and sums them in O(n log n).
@cython.final
@cython.no_gc
cdef class TermsBuilder:
    cdef Context context
    cdef Terms pending              # unsorted
    cdef Coefficient* denominators  # over Q, one for each pending term; owned
    cdef Py_ssize_t denominator_count, denominator_capacity
    cdef uint64_t* packed           # room for one monomial
    cdef Meter meter

    # A NULL denominator is 1. Raises DivisionError if the denominator is zero in the field, and
    # SizeLimitError for an exponent above MAX_EXPONENT.
    cdef int add_fraction(
        self, const uint32_t* exponents, mpz_srcptr numerator, mpz_srcptr denominator
    ) except -1
    # The same for coefficients of the context's domain, which are borrowed.
    cdef int add_term(
        self, const uint32_t* exponents, Coefficient numerator, Coefficient denominator
    ) except -1
    cpdef add_terms(self, Terms terms, bint negated=*)
    # The sum. The builder is then empty, and can be used again.
    cpdef Terms finish(self)

    cdef int push(
        self, const uint64_t* monomial, Coefficient numerator, Coefficient denominator
    ) except -1
    cdef int clear_denominators(self) except -1 nogil


# Monomials packed once, from which many polynomials draw by index. The indices must be in
# decreasing order of their monomials. Zero coefficients are skipped.
@cython.final
cdef class MonomialList:
    cdef Terms packed  # only its monomials are used

    @staticmethod
    cdef MonomialList create(Context context, const uint32_t* exponents, Py_ssize_t count)
    cdef Terms with_residues(
        self, const uint32_t* indices, const uint64_t* residues, Py_ssize_t length
    )
    # The denominator must be positive, and coprime to the gcd of the numerators.
    cdef Terms with_integers(
        self,
        const uint32_t* indices,
        const __mpz_struct* numerators,
        const __mpz_struct* denominator,
        Py_ssize_t length,
    )
