cimport cython

from escalier._kernel.gmp cimport mpz_ptr, mpz_t
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.terms cimport Terms

cdef enum:
    STEPS = 256


# A test for a power of a small odd prime: x is a multiple of it if x * inverse is at most `limit`.
cdef struct Step:
    unsigned long power, inverse, limit
    unsigned long word  # in the first of a run of steps, the product of their powers; otherwise 0


@cython.final
cdef class Chunk:
    # The factor that all its numerators share with the denominator, the denominator without it,
    # and the part of that which shares a factor with any one of them.
    cdef mpz_t shared, modulus, suspect
    cdef size_t twos            # with `steps`, the small factors that were taken out of `suspect`
    cdef Step steps[STEPS]
    cdef Py_ssize_t step_count
    cdef mpz_t top, factor      # scratch

    # Take on the terms from `start` to at most `stop`, and return where they end.
    cdef Py_ssize_t study(self, Terms terms, Py_ssize_t start, Py_ssize_t stop,
                          Meter meter) except -1 nogil
    # The coefficient of one of those terms.
    cdef void cancel(self, Terms terms, Py_ssize_t index, mpz_ptr top,
                     mpz_ptr bottom) noexcept nogil
    cdef void split_suspect(self) noexcept nogil
    cdef void add_steps(self, unsigned long prime, int exponent) noexcept nogil
