"""Polynomials as rows of a matrix: exact, in floating point, or modulo any prime."""

cimport cython
from libc.math cimport ldexp
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.gmp cimport (
    mpz_clear, mpz_get_d, mpz_init, mpz_mul_2exp, mpz_ptr, mpz_sizeinbase, mpz_t, mpz_tdiv_q,
    mpz_tdiv_q_2exp, mpz_tdiv_r_2exp
)
from escalier._kernel.memory cimport allocate
from escalier._kernel.modular.lanes cimport Modulus, centred, invert, modulus_for, multiply
from escalier._kernel.polynomials.monomials cimport Layout, compare
from escalier._kernel.polynomials.terms cimport Terms, wider_of
from escalier._kernel.solving.pairs cimport Pair, pair_of
from escalier._kernel.words cimport modulo_word

cdef enum:
    ABSENT = -1
    KEPT_BITS = 96  # of a quotient that becomes a pair
    FLOAT_RANGE = 4000  # binary exponents beyond this give zero or infinity alike


@cython.final
cdef class Coordinates:
    """The coefficients of `polynomials` on the monomials of `staircase`, the smallest first.

    Terms on other monomials are left out. Each method fills a matrix of zeros, a row for each
    polynomial.
    """

    cdef readonly Py_ssize_t count, width
    cdef list polynomials
    cdef Py_ssize_t* columns  # of all terms, one polynomial after another

    def __cinit__(self, Terms staircase not None, polynomials):
        cdef Terms terms, wide
        cdef Layout layout
        cdef Py_ssize_t i, j, position = 0
        cdef int sign
        self.polynomials = list(polynomials)
        self.count, self.width = len(self.polynomials), staircase.length
        self.columns = <Py_ssize_t*>allocate(
            sum(map(len, self.polynomials)) + 1, sizeof(Py_ssize_t)
        )
        for terms in self.polynomials:
            layout = wider_of(terms.layout, staircase.layout)
            wide, staircase = terms.widened(layout), staircase.widened(layout)
            j = 0
            for i in range(terms.length):
                sign = 1
                while j < self.width:
                    sign = compare(staircase.monomial(j), wide.monomial(i), layout.words)
                    if sign <= 0:
                        break
                    j += 1
                self.columns[position] = self.width - 1 - j if sign == 0 else ABSENT
                position += 1

    def __dealloc__(self):
        free(self.columns)

    cdef int check_shape(self, Py_ssize_t rows, Py_ssize_t columns) except -1:
        if rows != self.count or columns != self.width:
            raise ValueError("the matrix has the wrong shape")
        return 0

    def fill_exact(self, object[:, :] out not None):
        """Write elements of the field."""
        cdef Terms terms
        cdef Py_ssize_t row, i
        cdef const Py_ssize_t* columns = self.columns
        self.check_shape(out.shape[0], out.shape[1])
        for row, terms in enumerate(self.polynomials):
            for i, value in enumerate(terms.coefficients_list()):
                if columns[i] != ABSENT:
                    out[row, columns[i]] = value
            columns += terms.length

    def fill_pairs(self, double complex[:, :] out not None):
        """Write pairs of doubles, as in pairs.pxd. The field must be Q."""
        cdef Terms terms
        cdef Py_ssize_t row, i
        cdef const Py_ssize_t* columns = self.columns
        cdef Pair* target
        cdef long below
        cdef mpz_t numerator, denominator, scratch
        self.check_shape(out.shape[0], out.shape[1])
        mpz_init(numerator)
        mpz_init(denominator)
        mpz_init(scratch)
        for row, terms in enumerate(self.polynomials):
            terms.read_denominator(denominator)
            below = keep_top(denominator, KEPT_BITS)
            for i in range(terms.length):
                if columns[i] != ABSENT:
                    terms.read_numerator(i, numerator)
                    target = <Pair*>&out[row, columns[i]]
                    target[0] = quotient(numerator, denominator, below, scratch)
            columns += terms.length
        mpz_clear(numerator)
        mpz_clear(denominator)
        mpz_clear(scratch)

    def fill_residues(self, int64_t[:, :] out not None, uint64_t prime):
        """Write centred residues, from Q or GF(prime). False if a denominator is not invertible."""
        cdef Terms terms
        cdef Py_ssize_t row, i
        cdef const Py_ssize_t* columns = self.columns
        cdef Modulus modulus = modulus_for(prime)
        cdef Control control = Control()
        cdef int64_t scale
        cdef mpz_t denominator
        self.check_shape(out.shape[0], out.shape[1])
        for row, terms in enumerate(self.polynomials):
            control.poll()
            mpz_init(denominator)
            terms.read_denominator(denominator)
            scale = centred(&modulus, modulo_word(denominator, prime))
            mpz_clear(denominator)
            if scale == 0:
                return False
            scale = invert(&modulus, scale)
            for i in range(terms.length):
                if columns[i] != ABSENT:
                    out[row, columns[i]] = multiply(
                        &modulus, scale, centred(&modulus, terms.residue(i, prime))
                    )
            columns += terms.length
        return True


cdef long keep_top(mpz_ptr number, long bits) noexcept:
    """Shift a number until it has so many bits, and return by how many it went to the right."""
    cdef long excess = <long>mpz_sizeinbase(number, 2) - bits
    if excess > 0:
        mpz_tdiv_q_2exp(number, number, excess)
    else:
        mpz_mul_2exp(number, number, -excess)
    return excess


cdef Pair quotient(mpz_ptr numerator, mpz_ptr denominator, long below, mpz_ptr scratch) noexcept:
    """numerator / (denominator * 2^below), for a denominator of KEPT_BITS. It ruins the first."""
    cdef long exponent = keep_top(numerator, 2 * KEPT_BITS) - below
    exponent = max(-FLOAT_RANGE, min(exponent, FLOAT_RANGE))
    mpz_tdiv_q(scratch, numerator, denominator)
    mpz_tdiv_r_2exp(numerator, scratch, KEPT_BITS // 2)
    mpz_tdiv_q_2exp(scratch, scratch, KEPT_BITS // 2)
    return pair_of(
        ldexp(mpz_get_d(scratch), exponent + KEPT_BITS // 2), ldexp(mpz_get_d(numerator), exponent)
    )
