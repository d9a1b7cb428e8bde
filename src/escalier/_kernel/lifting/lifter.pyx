"""Rational polynomials from their images modulo many primes."""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.gmp cimport (
    __mpz_struct, mpz_clear, mpz_cmp_ui, mpz_divexact, mpz_divisible_p, mpz_gcd, mpz_init, mpz_mul,
    mpz_ptr, mpz_set, mpz_set_ui, mpz_sizeinbase
)
from escalier._kernel.lifting.fractions cimport find_denominator
from escalier._kernel.lifting.remainders cimport DEPTH, Factor, Remainders
from escalier._kernel.lifting.shape cimport Entry, Shape
from escalier._kernel.memory cimport NONE, reallocate
from escalier._kernel.platform cimport leading_zeros
from escalier._kernel.polynomials.integers cimport set_from_int, to_int
from escalier._kernel.polynomials.terms cimport Terms

# Numbers are often tried with fewer primes than they need, so that test must be stricter.
cdef size_t EXTRA_MARGIN = 16


@cython.final
cdef class Lifter:
    """Collects images of a shape. A number counts as found once `margin` bits are to spare.

    Several threads may lift at once, while none adds an image.
    """

    cdef Shape shape
    cdef Control control
    cdef public size_t margin
    cdef readonly list primes
    cdef list images
    cdef dict remainders  # for the first so many primes
    cdef list spare       # attempts, whose integers have their memory already

    def __cinit__(self, Shape shape not None, Control control not None, size_t margin):
        self.shape, self.control, self.margin = shape, control, margin
        self.primes, self.images, self.remainders, self.spare = [], [], {}, []

    def add(self, prime, bytes image not None):
        if not 2 < prime < 2**31 or len(image) != 4 * self.shape.size:
            raise ValueError("the image does not fit")
        self.remainders.pop(len(self.primes), None)
        self.primes.append(prime)
        self.images.append(image)

    cdef Remainders for_bits(self, size_t bits):
        """About the fewest primes that hold so many bits; all of them if there are no more."""
        count = 2 * (bits // 61 + 1)
        count = min(count + -count % (1 << max(count.bit_length() - 4, 0)), len(self.primes))
        if count not in self.remainders:
            self.remainders[count] = Remainders(self.primes[:count])
        return self.remainders[count]

    def lift(self, Py_ssize_t index, guess=1):
        """A polynomial and its common denominator, or None if it needs more primes.

        A `guess` at the denominator is tried as a start. It may lack factors, or have too many.
        """
        if not 0 <= index < self.shape.count:
            raise IndexError(index)
        cdef Attempt attempt = self.spare.pop() if self.spare else Attempt()
        cdef bint found = False
        attempt.begin(self, index)
        if guess > 1:
            set_from_int(attempt.denominator, guess)
            found = attempt.run()
        if not found:
            mpz_set_ui(attempt.denominator, 1)
        result = None
        if found or attempt.run():
            result = attempt.polynomial(), to_int(attempt.denominator)
        attempt.lifter = None
        self.spare.append(attempt)
        return result

    def sample(self, Py_ssize_t index, Py_ssize_t count):
        """Up to `count` different non-zero coefficients of a polynomial, and their modulus."""
        if not 0 <= index < self.shape.count:
            raise IndexError(index)
        cdef Attempt attempt = Attempt()
        cdef Remainders every = self.for_bits(<size_t>1 << 60)
        cdef Py_ssize_t j
        attempt.begin(self, index)
        mpz_set_ui(attempt.denominator, 1)
        every.prepare(attempt.denominator, attempt.factors)
        residues = set()
        for j in range(attempt.entry.length - 1, -1, -1):
            every.combine(attempt.images, j, attempt.factors, attempt.words, attempt.scratch,
                          attempt.numerators)
            residues.add(abs(to_int(attempt.numerators)))
            residues.discard(0)
            if len(residues) == count:
                break
        return sorted(residues), to_int(&every.nodes.modulus)


@cython.final
@cython.internal
cdef class Attempt:
    """The numerators of one polynomial over a common denominator, which grows as they need."""

    cdef Lifter lifter
    cdef Py_ssize_t index, pending    # numerators before `pending` are not yet found
    cdef Entry entry
    cdef __mpz_struct* numbers        # the denominator, the numerators, then scratch
    cdef Py_ssize_t number_count
    cdef mpz_ptr denominator, numerators, scratch
    cdef const int32_t** images
    cdef Factor* factors
    cdef uint64_t* words

    cdef int begin(self, Lifter lifter, Py_ssize_t index) except -1:
        cdef Py_ssize_t i, count = len(lifter.primes)
        self.lifter, self.index, self.entry = lifter, index, lifter.shape.entries[index]
        reallocate(&self.images, count, sizeof(int32_t*))
        reallocate(&self.factors, count, sizeof(Factor))
        reallocate(&self.words, count, sizeof(uint64_t))
        for i in range(count):
            self.images[i] = <const int32_t*><const char*>lifter.images[i] + self.entry.offset
        count = 1 + self.entry.length + DEPTH
        if count > self.number_count:
            reallocate(&self.numbers, count, sizeof(__mpz_struct))
            for i in range(self.number_count, count):
                mpz_init(self.numbers + i)
            self.number_count = count
        self.denominator, self.numerators = self.numbers, self.numbers + 1
        self.scratch = self.numerators + self.entry.length
        return 0

    def __dealloc__(self):
        cdef Py_ssize_t i
        for i in range(self.number_count):
            mpz_clear(self.numbers + i)
        free(self.numbers)
        free(self.images)
        free(self.factors)
        free(self.words)

    cdef bint run(self) except -1:
        """Work from the last term, mostly the largest, so that too few primes show at once."""
        cdef Remainders every = self.lifter.for_bits(<size_t>1 << 60), enough
        cdef size_t bits = 0
        cdef bint found = True
        self.pending = self.entry.length
        while self.pending and found:
            with nogil:
                found = self.find_next(every)
            if found:
                bits = max(bits, mpz_sizeinbase(self.numerators + self.pending, 2))
                enough = self.lifter.for_bits(bits + self.lifter.margin + 2 * EXTRA_MARGIN)
                with nogil:
                    self.find_integers(enough, 0, 0 if enough is every else EXTRA_MARGIN)
        return found

    cdef bint find_next(self, Remainders remainders) except -1 nogil:
        """Find one more numerator, with a larger denominator if it needs one."""
        cdef Py_ssize_t j, last = self.pending - 1
        self.find_integers(remainders, last, 0)
        if self.pending == last:
            return True
        # Each step of Euclid's algorithm is a chance for a false find.
        cdef size_t margin = self.lifter.margin + max(56 - leading_zeros(remainders.bits), 0)
        if not find_denominator(self.scratch, self.numerators + last, &remainders.nodes.modulus,
                                margin, self.lifter.control):
            return False
        mpz_mul(self.denominator, self.denominator, self.scratch)
        for j in range(self.pending, self.entry.length):
            mpz_mul(self.numerators + j, self.numerators + j, self.scratch)
        self.find_integers(remainders, last, 0)
        return self.pending == last

    cdef int find_integers(self, Remainders remainders, Py_ssize_t stop,
                           size_t extra_margin) except -1 nogil:
        """Find numerators down to `stop`, as long as the denominator and the primes suffice."""
        cdef mpz_ptr numerator
        cdef size_t margin = self.lifter.margin + extra_margin
        remainders.prepare(self.denominator, self.factors)
        while self.pending > stop:
            numerator = self.numerators + self.pending - 1
            remainders.combine(self.images, self.pending - 1, self.factors, self.words,
                               self.scratch, numerator)
            if mpz_sizeinbase(numerator, 2) + margin > <size_t>remainders.bits:
                break
            self.pending -= 1
            if remainders.count > 500 or not self.pending & 255:
                self.lifter.control.poll()
        return 0

    cdef void cancel(self) noexcept nogil:
        cdef Py_ssize_t j
        cdef mpz_ptr common = self.scratch
        mpz_set(common, self.denominator)
        for j in range(self.entry.length - 1, -1, -1):
            if not mpz_divisible_p(self.numerators + j, common):
                mpz_gcd(common, common, self.numerators + j)
            if not mpz_cmp_ui(common, 1):
                return
        for j in range(1 + self.entry.length):
            mpz_divexact(self.numbers + j, self.numbers + j, common)

    cdef Terms polynomial(self):
        cdef bint has_lead = self.entry.lead != NONE  # whose numerator is the denominator
        with nogil:
            self.cancel()
        cdef uint32_t* monomials = self.lifter.shape.list_monomials(self.index)
        try:
            return self.lifter.shape.monomials.with_integers(
                monomials, self.numerators - has_lead, self.denominator,
                self.entry.length + has_lead,
            )
        finally:
            free(monomials)
