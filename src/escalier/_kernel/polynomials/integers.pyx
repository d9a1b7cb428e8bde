"""Integers of any size as coefficients. The representation is described in integers.pxd."""

from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.math cimport log2
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from escalier._kernel.gmp cimport (
    mp_limb_t,
    mpn_add,
    mpn_cmp,
    mpn_gcd_1,
    mpn_mul,
    mpn_sub,
    mpz_add,
    mpz_addmul,
    mpz_clear,
    mpz_cmp,
    mpz_divexact,
    mpz_export,
    mpz_fits_slong_p,
    mpz_gcd,
    mpz_get_d_2exp,
    mpz_get_si,
    mpz_import,
    mpz_init,
    mpz_neg,
    mpz_ptr,
    mpz_roinit_n,
    mpz_sgn,
    mpz_size,
    mpz_srcptr,
    mpz_t,
)
from escalier._kernel.memory cimport allocate
from escalier._kernel.platform cimport fetch_add, int128_t, multiply_overflows, uint128_t
from escalier._kernel.polynomials.coefficients cimport INTEGERS, Accumulator, Coefficient, Domain
from escalier._kernel.words cimport set_word

from escalier.errors import SizeLimitError


cdef extern from * nogil:
    """
    #define es_drop_reference(counter) __atomic_sub_fetch(counter, 1, __ATOMIC_ACQ_REL)
    """
    Py_ssize_t drop_reference "es_drop_reference"(Py_ssize_t* counter)

cdef int64_t SMALL_LIMIT = <int64_t>1 << 62
cdef object mpq = None  # gmpy2's, once a user has asked for a coefficient


cdef int check_integer_bits(double bits) except -1 nogil:
    if bits > MAX_INTEGER_BITS:
        with gil:
            raise SizeLimitError(
                f"a coefficient would have about {bits * 0.30103:.3g} digits; "
                f"the limit is {MAX_INTEGER_BITS * 0.30103:.3g}"
            )
    return 0


cdef int set_from_int(mpz_ptr out, value) except -1:
    cdef int too_large = 0
    cdef int64_t small = PyLong_AsLongLongAndOverflow(value, &too_large)
    if not too_large:
        set_word(out, small)
        return 0
    value = int(value)
    check_integer_bits(value.bit_length())
    cdef Py_ssize_t words = (value.bit_length() + 63) // 64
    cdef bytes data = abs(value).to_bytes(8 * words, "little")
    mpz_import(out, words, -1, 8, -1, 0, <char*>data)
    if too_large < 0:
        mpz_neg(out, out)
    return 0


cdef object to_int(mpz_srcptr value):
    if mpz_fits_slong_p(value):
        return mpz_get_si(value)
    data = bytearray(8 * mpz_size(value))
    mpz_export(<char*>data, NULL, -1, 8, -1, 0, value)
    magnitude = int.from_bytes(data, "little")
    return -magnitude if mpz_sgn(value) < 0 else magnitude


cdef inline bint is_small(int64_t value) noexcept nogil:
    return -SMALL_LIMIT < value < SMALL_LIMIT


cdef inline Py_ssize_t limb_count(mpz_srcptr value) noexcept nogil:
    return -value._mp_size if value._mp_size < 0 else value._mp_size


cdef inline Large* new_large(Py_ssize_t limbs) except NULL nogil:
    if limbs > MAX_INTEGER_BITS // 64 + 1:
        check_integer_bits(64.0 * limbs)
    return <Large*>allocate(limbs + 2, sizeof(mp_limb_t))


cdef inline Coefficient seal(Large* large, Py_ssize_t limbs, bint negative) noexcept nogil:
    """The coefficient whose magnitude has been written to `large`, perhaps with leading zeros."""
    cdef int64_t small
    while limbs and large.limbs[limbs - 1] == 0:
        limbs -= 1
    if limbs == 0 or limbs == 1 and large.limbs[0] < <uint64_t>SMALL_LIMIT:
        small = large.limbs[0] if limbs else 0
        free(large)
        return -2 * small if negative else 2 * small
    large.references = 1
    large.size = -limbs if negative else limbs
    return <Coefficient>large + 1


cdef Coefficient from_limbs(mpz_srcptr value, bint negative) except -1 nogil:
    cdef Py_ssize_t limbs = limb_count(value)
    if limbs == 0:
        return 0
    if limbs == 1 and value._mp_d[0] < <uint64_t>SMALL_LIMIT:
        return (-2 if negative else 2) * <int64_t>value._mp_d[0]
    cdef Large* large = new_large(limbs)
    memcpy(large.limbs, value._mp_d, limbs * sizeof(mp_limb_t))
    return seal(large, limbs, negative)


cdef Coefficient consume(mpz_ptr value, bint negative) except -1 nogil:
    try:
        return from_limbs(value, negative)
    finally:
        mpz_clear(value)


cdef inline Py_ssize_t product_cost(Py_ssize_t a, Py_ssize_t b) noexcept nogil:
    return (a * b >> 1) + 2


cdef void spill(Accumulator* total) noexcept nogil:
    """Move the two-word part of a sum into its large part."""
    cdef uint128_t wide = (<uint128_t>total.high << 64) | total.low
    cdef bint negative = <int64_t>total.high < 0
    cdef mp_limb_t limbs[2]
    cdef mpz_t part
    if negative:
        wide = 0 - wide
    limbs[0], limbs[1] = <uint64_t>wide, <uint64_t>(wide >> 64)
    if total.large._mp_d == NULL:
        mpz_init(&total.large)
    mpz_add(&total.large, &total.large, mpz_roinit_n(part, limbs, -2 if negative else 2))
    total.low = total.high = 0


cdef class IntegerDomain(Domain):
    """The integers, as numerators of rational coefficients."""

    def __cinit__(self):
        self.kind, self.one = INTEGERS, 2
        self.characteristic = 0

    cdef Coefficient copy(self, Coefficient a) noexcept nogil:
        if a & 1:
            fetch_add(&(<Large*>(a - 1)).references, 1)
        return a

    cdef void release(self, Coefficient a) noexcept nogil:
        if a & 1 and drop_reference(&(<Large*>(a - 1)).references) == 0:
            free(<Large*>(a - 1))

    cdef bint equal(self, Coefficient a, Coefficient b) except -1 nogil:
        cdef View x, y
        return a == b or a & b & 1 and mpz_cmp(view(a, &x), view(b, &y)) == 0

    cdef Py_ssize_t size(self, Coefficient a) noexcept nogil:
        cdef View x
        return limb_count(view(a, &x)) if a & 1 else 1

    cdef Coefficient negate(self, Coefficient a) except -1 nogil:
        cdef View x
        if a & 1:
            return from_limbs(view(a, &x), (<Large*>(a - 1)).size > 0)
        return -a

    cdef Coefficient add(self, Coefficient a, Coefficient b) except -1 nogil:
        if not (a | b) & 1:
            return self.from_long((a >> 1) + (b >> 1))
        if a == 0 or b == 0:
            return self.copy(a | b)
        cdef View left, right
        cdef mpz_srcptr x = view(a, &left), y = view(b, &right)
        cdef Py_ssize_t m = limb_count(x), n = limb_count(y)
        if m < n or m == n and mpn_cmp(x._mp_d, y._mp_d, m) < 0:
            x, y, m, n = y, x, n, m
        cdef Large* total = new_large(m + 1)
        if (x._mp_size < 0) == (y._mp_size < 0):
            total.limbs[m] = mpn_add(total.limbs, x._mp_d, m, y._mp_d, n)
        else:
            total.limbs[m] = mpn_sub(total.limbs, x._mp_d, m, y._mp_d, n)
        return seal(total, m + 1, x._mp_size < 0)

    cdef Coefficient multiply(self, Coefficient a, Coefficient b) except -1 nogil:
        cdef int64_t small = 0
        if not (a | b) & 1 and not multiply_overflows(a >> 1, b >> 1, &small):
            return self.from_long(small)
        if a == 0 or b == 0:
            return 0
        if a == self.one or b == self.one:
            return self.copy(b if a == self.one else a)
        cdef View left, right
        cdef mpz_srcptr x = view(a, &left), y = view(b, &right)
        cdef Py_ssize_t m = limb_count(x), n = limb_count(y)
        if m < n:
            x, y, m, n = y, x, n, m
        cdef Large* product = new_large(m + n)
        mpn_mul(product.limbs, x._mp_d, m, y._mp_d, n)
        return seal(product, m + n, (x._mp_size < 0) != (y._mp_size < 0))

    cdef Coefficient divide(self, Coefficient a, Coefficient b) except -1 nogil:
        cdef View x, y
        cdef mpz_t quotient
        if b == self.one:
            return self.copy(a)
        if not (a | b) & 1:
            return 2 * (a // b)
        mpz_init(quotient)
        mpz_divexact(quotient, view(a, &x), view(b, &y))
        return consume(quotient, mpz_sgn(quotient) < 0)

    cdef Coefficient gcd(self, Coefficient a, Coefficient b) except -1 nogil:
        if a == 0 or b == self.one:
            return self.copy(b)
        cdef View left, right
        cdef mpz_srcptr x = view(a, &left), y = view(b, &right)
        cdef mpz_t common
        if not b & 1:
            return mpz_sgn(y) * 2 * <int64_t>mpn_gcd_1(x._mp_d, limb_count(x), y._mp_d[0])
        mpz_init(common)
        mpz_gcd(common, x, y)
        return consume(common, mpz_sgn(y) < 0)

    cdef Coefficient power(self, Coefficient a, uint64_t exponent) except -1 nogil:
        cdef View x
        cdef long bits = 0
        cdef double mantissa = mpz_get_d_2exp(&bits, view(a, &x))
        if a:
            check_integer_bits(exponent * (bits + log2(abs(mantissa))))
        return Domain.power(self, a, exponent)

    cdef int add_product(self, Accumulator* total, Coefficient a, Coefficient b) except -1 nogil:
        cdef uint128_t wide
        if not (a | b) & 1:
            wide = (<uint128_t>total.high << 64) | total.low
            wide += <uint128_t>(<int128_t>(a >> 1) * (b >> 1))
            total.low, total.high = <uint64_t>wide, <uint64_t>(wide >> 64)
            if not is_small(<int64_t>total.high):
                spill(total)
            return 0
        cdef View left, right
        cdef mpz_srcptr x = view(a, &left), y = view(b, &right)
        if total.large._mp_d == NULL:
            mpz_init(&total.large)
        if limb_count(x) + limb_count(y) > MAX_INTEGER_BITS // 64 + 1:
            check_integer_bits(64.0 * (limb_count(x) + limb_count(y)))
        total.work += product_cost(limb_count(x), limb_count(y))
        mpz_addmul(&total.large, x, y)
        return 0

    cdef Coefficient take(self, Accumulator* total) except -1 nogil:
        cdef int64_t small = <int64_t>total.low
        if total.large._mp_size == 0 and <int64_t>total.high == small >> 63:
            total.low = total.high = 0
            return self.from_long(small)
        if total.low or total.high:
            spill(total)
        cdef Coefficient result = self.from_integer(&total.large)
        total.large._mp_size = 0
        return result

    cdef Coefficient from_integer(self, mpz_srcptr value) except -1 nogil:
        return from_limbs(value, value._mp_size < 0)

    cdef Coefficient from_long(self, int64_t value) except -1 nogil:
        if is_small(value):
            return 2 * value
        cdef Large* large = new_large(1)
        large.limbs[0] = 0 - <uint64_t>value if value < 0 else <uint64_t>value
        return seal(large, 1, value < 0)

    cdef Coefficient from_python(self, value) except -1:
        cdef int too_large = 0
        cdef int64_t small = PyLong_AsLongLongAndOverflow(value, &too_large)
        if not too_large:
            return self.from_long(small)
        cdef mpz_t large
        mpz_init(large)
        try:
            set_from_int(large, value)
            return self.from_integer(large)
        finally:
            mpz_clear(large)

    cdef object to_python(self, Coefficient numerator, Coefficient denominator):
        global mpq
        cdef View x
        if mpq is None:
            from gmpy2 import mpq
        if denominator == self.one:
            return mpq(to_int(view(numerator, &x)))
        top = to_int(view(numerator, &x))
        return mpq(top, to_int(view(denominator, &x)))
