"""The coefficients of a polynomial in lowest terms, with a product for each in place of a gcd."""

cimport cython
from libc.limits cimport ULONG_MAX

from escalier._kernel.gmp cimport (
    mpz_clear, mpz_cmp_ui, mpz_divexact, mpz_divexact_ui, mpz_divisible_p, mpz_divisible_ui_p,
    mpz_gcd, mpz_init, mpz_mul, mpz_scan1, mpz_set, mpz_set_ui, mpz_sgn, mpz_size, mpz_srcptr,
    mpz_tdiv_q_2exp, mpz_tdiv_r, mpz_tdiv_ui
)
from escalier._kernel.polynomials.integers cimport View, view

cdef enum:
    SMALL_PRIMES = 256
    MANY_TERMS = 24  # that pay for the search for small factors


cdef mpz_srcptr without(mpz_srcptr value, mpz_srcptr factor, mpz_ptr room) noexcept nogil:
    if mpz_cmp_ui(factor, 1) == 0:
        return value
    mpz_divexact(room, value, factor)
    return room


@cython.final
cdef class Chunk:
    """Consecutive terms of a polynomial over Q."""

    def __cinit__(self):
        mpz_init(self.shared)
        mpz_init(self.modulus)
        mpz_init(self.suspect)
        mpz_init(self.top)
        mpz_init(self.factor)

    def __dealloc__(self):
        mpz_clear(self.shared)
        mpz_clear(self.modulus)
        mpz_clear(self.suspect)
        mpz_clear(self.top)
        mpz_clear(self.factor)

    cdef Py_ssize_t study(self, Terms terms, Py_ssize_t start, Py_ssize_t stop,
                          Meter meter) except -1 nogil:
        """It ends early if a term shares much less than those before it."""
        cdef View room
        cdef Py_ssize_t i, size = terms.domain.size(terms.denominator)
        cdef mpz_srcptr numerator
        terms.read_denominator(self.modulus)
        mpz_set(self.suspect, self.modulus)
        mpz_set_ui(self.shared, 1)
        if terms.length == 1:  # in lowest terms already
            mpz_set_ui(self.suspect, 1)
        elif mpz_size(self.modulus) > 1:
            mpz_gcd(self.shared, view(terms.coefficients[start], &room), self.modulus)
            for i in range(start + 1, stop):
                meter.charge(size * size)
                numerator = view(terms.coefficients[i], &room)
                if not mpz_divisible_p(numerator, self.shared):
                    mpz_gcd(self.factor, numerator, self.shared)
                    if mpz_size(self.factor) + 1 < mpz_size(self.shared):
                        stop = i
                        break
                    mpz_set(self.shared, self.factor)
            mpz_divexact(self.modulus, self.modulus, self.shared)
            mpz_set_ui(self.suspect, 1)
            for i in range(start + (stop == start + 1), stop):
                meter.charge(size * size)
                numerator = without(view(terms.coefficients[i], &room), self.shared, self.top)
                mpz_mul(self.factor, self.suspect, numerator)
                mpz_tdiv_r(self.suspect, self.factor, self.modulus)
                if not mpz_sgn(self.suspect):
                    break
            mpz_gcd(self.suspect, self.suspect, self.modulus)
        self.twos = self.step_count = 0
        if stop - start >= MANY_TERMS:
            self.split_suspect()
        return stop

    cdef void split_suspect(self) noexcept nogil:
        """Take the small factors out of `suspect`: testing for them is far quicker than a gcd."""
        cdef unsigned long prime = 3, word = 1
        cdef Py_ssize_t first = 0  # of the run
        cdef int exponent
        self.twos = mpz_scan1(self.suspect, 0)
        mpz_tdiv_q_2exp(self.suspect, self.suspect, self.twos)
        while prime < SMALL_PRIMES and self.step_count + 8 < STEPS and mpz_cmp_ui(self.suspect, 1):
            exponent = 0
            while mpz_divisible_ui_p(self.suspect, prime) and word <= ULONG_MAX // prime:
                mpz_divexact_ui(self.suspect, self.suspect, prime)
                word, exponent = word * prime, exponent + 1
            self.add_steps(prime, exponent)
            self.steps[first].word = word
            if mpz_divisible_ui_p(self.suspect, prime):
                first, word = self.step_count, 1
            else:
                prime += 2

    cdef void add_steps(self, unsigned long prime, int exponent) noexcept nogil:
        """Each step tries half of the exponent that is left, so together they find any part."""
        cdef unsigned long power, inverse
        while exponent:
            inverse = power = prime ** <unsigned>((exponent + 1) // 2)
            while inverse * power != 1:  # Newton's iteration
                inverse *= 2 - inverse * power
            self.steps[self.step_count] = Step(power, inverse, ULONG_MAX // power, 0)
            self.step_count += 1
            exponent //= 2

    cdef void cancel(self, Terms terms, Py_ssize_t index, mpz_ptr top,
                     mpz_ptr bottom) noexcept nogil:
        cdef View room
        cdef const Step* step = self.steps
        cdef const Step* end = self.steps + self.step_count
        cdef unsigned long rest, common, divides
        cdef mpz_srcptr whole = without(view(terms.coefficients[index], &room), self.shared, top)
        cdef size_t twos = min(self.twos, mpz_scan1(whole, 0))
        mpz_tdiv_q_2exp(top, whole, twos)
        mpz_tdiv_q_2exp(bottom, self.modulus, twos)
        while step < end:
            rest, common = mpz_tdiv_ui(top, step.word), 1
            while True:
                divides = rest * step.inverse <= step.limit  # at random, so this does not branch
                rest *= 1 + (step.inverse - 1 & -divides)
                common *= 1 + (step.power - 1 & -divides)
                step += 1
                if step == end or step.word:
                    break
            if common != 1:
                mpz_divexact_ui(top, top, common)
                mpz_divexact_ui(bottom, bottom, common)
        if mpz_cmp_ui(self.suspect, 1):
            mpz_gcd(self.factor, top, self.suspect)
            without(top, self.factor, top)
            without(bottom, self.factor, bottom)
