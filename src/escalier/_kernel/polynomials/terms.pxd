cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from escalier._kernel.gmp cimport mpz_ptr
from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain
from escalier._kernel.polynomials.monomials cimport Layout


# All that the kernels know of a ring. Contexts made from equal arguments are interchangeable.
@cython.final
cdef class Context:
    cdef readonly Py_ssize_t variable_count
    cdef readonly object characteristic
    cdef readonly tuple order_rows   # of tuples of (variable, weight)
    cdef readonly Domain domain
    cdef readonly bint has_objects   # the field is neither Q nor GF(p) below 2^63
    cdef Layout layout               # the narrowest


# A polynomial: nonzero coefficients, on monomials in decreasing order, over one denominator.
# That is 1, except over Q, where it is positive and coprime to the gcd of the coefficients.
# Only the function that creates a Terms may change it.
@cython.final
@cython.no_gc
cdef class Terms:
    cdef readonly Context context
    cdef readonly Py_ssize_t length
    cdef Domain domain
    cdef Layout layout
    cdef uint64_t* monomials
    cdef Coefficient* coefficients  # owned, as is the denominator
    cdef Coefficient denominator
    cdef Py_ssize_t capacity

    cdef void read_exponents(self, Py_ssize_t i, uint32_t* out) noexcept nogil
    # These three are not for a context that has objects. `out` is initialised by the caller.
    cdef uint64_t residue(self, Py_ssize_t i, uint64_t p) noexcept nogil
    cdef void read_numerator(self, Py_ssize_t i, mpz_ptr out) noexcept nogil
    cdef void read_denominator(self, mpz_ptr out) noexcept nogil

    # The same polynomial in a layout at least as wide as its own.
    cdef Terms widened(self, Layout layout)

    # For the creator. `append` takes over the coefficient, even on failure, and skips a zero.
    @staticmethod
    cdef Terms create(Context context, Layout layout, Py_ssize_t capacity)
    cdef int resize(self, Py_ssize_t capacity) except -1 nogil
    cdef int append(self, const uint64_t* monomial, Coefficient coefficient) except -1 nogil
    # Divide the coefficients by their gcd with the owned value in `other`, and that too.
    cdef int cancel(self, Coefficient* other) except -1 nogil
    # Bring the denominator to its canonical form, and give back spare memory.
    cdef int normalize(self) except -1 nogil

    cdef inline uint64_t* monomial(self, Py_ssize_t i) noexcept nogil:
        return self.monomials + i * self.layout.words


cdef inline Layout wider_of(Layout a, Layout b):
    return a if a.bits >= b.bits else b


cdef inline bint is_long(Terms terms, Py_ssize_t passes) noexcept:
    """Whether it pays to release the GIL for that many passes over a polynomial."""
    return not terms.context.has_objects and <double>terms.length * passes > 4096


# A new array, for the caller to free, of the first `count` weights; all 1 if `weights` is None.
cdef int64_t* read_weights(weights, Py_ssize_t count) except NULL
cdef int64_t weighted_degree(Terms terms, Py_ssize_t i, const int64_t* weights) noexcept nogil
