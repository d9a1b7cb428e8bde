"""The coefficient interface, and its two kinds of field: word-size residues and Python objects."""

from cpython.ref cimport Py_DECREF, Py_INCREF, PyObject
from libc.stdint cimport int64_t, uint64_t

from escalier._kernel.gmp cimport (
    mpz_clear,
    mpz_get_str,
    mpz_sizeinbase,
    mpz_srcptr,
)
from escalier._kernel.platform cimport leading_zeros, trailing_zeros, uint128_t
from escalier._kernel.words cimport modulo_word

# What one operation on Python objects costs, in the units of a Meter.
cdef Py_ssize_t OBJECT_COST = 256


def is_word_prime(uint64_t n):
    """By Miller and Rabin's test, with bases that make it exact."""
    cdef uint64_t base, power, bits, square
    cdef int k, twos
    for base in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37):
        if n <= base or not n % base:
            return n == base
        if base > 7 and n < 3215031751ULL:
            break
        twos = trailing_zeros(n - 1)
        power, bits, square = 1, (n - 1) >> twos, base
        while bits:
            power = multiply_mod(power, square, n) if bits & 1 else power
            bits, square = bits >> 1, multiply_mod(square, square, n)
        for k in range(twos):
            if power == n - 1 or (power == 1 and not k):
                break
            power = multiply_mod(power, power, n)
        else:
            return False
    return True


cdef class Domain:
    """The defaults suit a field whose coefficients own no memory."""

    def zero(self):
        """The coefficient 0, as users get it."""
        return self.to_python(0, self.one)

    cdef Coefficient copy(self, Coefficient a) noexcept nogil:
        return a

    cdef void release(self, Coefficient a) noexcept nogil:
        pass

    cdef void store(self, Coefficient* slot, Coefficient value) noexcept nogil:
        self.release(slot[0])
        slot[0] = value

    cdef bint equal(self, Coefficient a, Coefficient b) except -1 nogil:
        return a == b

    cdef Py_ssize_t size(self, Coefficient a) noexcept nogil:
        return 1

    cdef Coefficient gcd(self, Coefficient a, Coefficient b) except -1 nogil:
        return self.copy(b)

    cdef Coefficient power(self, Coefficient a, uint64_t exponent) except -1 nogil:
        if exponent <= 1:
            return self.copy(a if exponent else self.one)
        cdef Coefficient result = self.copy(a)
        cdef int bit
        try:
            for bit in range(62 - leading_zeros(exponent), -1, -1):
                self.store(&result, self.multiply(result, result))
                if exponent >> bit & 1:
                    self.store(&result, self.multiply(result, a))
            return self.copy(result)
        finally:
            self.release(result)

    cdef void discard(self, Accumulator* total) noexcept nogil:
        self.store(&total.held, 0)
        if total.large._mp_d != NULL:
            mpz_clear(&total.large)
            total.large._mp_d = NULL
        total.low = total.high = total.large._mp_size = 0

    cdef Coefficient negate(self, Coefficient a) except -1 nogil:
        raise NotImplementedError

    cdef Coefficient add(self, Coefficient a, Coefficient b) except -1 nogil:
        raise NotImplementedError

    cdef Coefficient multiply(self, Coefficient a, Coefficient b) except -1 nogil:
        raise NotImplementedError

    cdef Coefficient divide(self, Coefficient a, Coefficient b) except -1 nogil:
        raise NotImplementedError

    cdef int add_product(self, Accumulator* total, Coefficient a, Coefficient b) except -1 nogil:
        raise NotImplementedError

    cdef Coefficient take(self, Accumulator* total) except -1 nogil:
        raise NotImplementedError

    cdef Coefficient from_integer(self, mpz_srcptr value) except -1 nogil:
        raise NotImplementedError

    cdef Coefficient from_long(self, int64_t value) except -1 nogil:
        raise NotImplementedError

    cdef Coefficient from_python(self, value) except -1:
        raise NotImplementedError

    cdef object to_python(self, Coefficient numerator, Coefficient denominator):
        raise NotImplementedError


cdef class ResidueDomain(Domain):
    """The integers modulo a prime below 2^63."""

    def __cinit__(self, int64_t prime):
        self.kind, self.one = RESIDUES, 1
        self.characteristic = prime
        self.modulus = prime

    cdef Coefficient negate(self, Coefficient a) except -1 nogil:
        return self.modulus - a if a else 0

    cdef Coefficient add(self, Coefficient a, Coefficient b) except -1 nogil:
        cdef uint64_t total = <uint64_t>a + <uint64_t>b
        return total - self.modulus if total >= self.modulus else total

    cdef Coefficient multiply(self, Coefficient a, Coefficient b) except -1 nogil:
        return multiply_mod(a, b, self.modulus)

    cdef Coefficient divide(self, Coefficient a, Coefficient b) except -1 nogil:
        cdef int64_t quotient, larger = self.modulus, inverse = 1, previous = 0
        while b > 1:  # Euclid's algorithm
            quotient = larger // b
            larger, b = b, larger - quotient * b
            previous, inverse = inverse, previous - quotient * inverse
        return multiply_mod(a, inverse + self.modulus if inverse < 0 else inverse, self.modulus)

    cdef int add_product(self, Accumulator* total, Coefficient a, Coefficient b) except -1 nogil:
        cdef uint128_t wide = (<uint128_t>total.high << 64) | total.low
        wide += <uint128_t>(<uint64_t>a) * <uint64_t>b
        cdef uint64_t high = <uint64_t>(wide >> 64)
        total.low = <uint64_t>wide
        total.high = high - self.modulus if high >= self.modulus else high
        return 0

    cdef Coefficient take(self, Accumulator* total) except -1 nogil:
        cdef uint64_t low = total.low, high = total.high
        total.low = total.high = 0
        if high == 0:
            return low % self.modulus
        return <uint64_t>(((<uint128_t>high << 64) | low) % self.modulus)

    cdef Coefficient from_integer(self, mpz_srcptr value) except -1 nogil:
        return modulo_word(value, self.modulus)

    cdef Coefficient from_long(self, int64_t value) except -1 nogil:
        value %= <int64_t>self.modulus
        return value + self.modulus if value < 0 else value

    cdef Coefficient from_python(self, value) except -1:
        return value % self.characteristic

    cdef object to_python(self, Coefficient numerator, Coefficient denominator):
        return numerator


cdef inline Coefficient hold(element) except -1:
    if not element:
        return 0
    Py_INCREF(element)
    return <Coefficient><PyObject*>element


cdef inline object held(Coefficient a):
    return <object><PyObject*>a if a else 0


cdef class ObjectDomain(Domain):
    """A field whose elements are Python objects, with ``+ - * /``, ``==`` and a truth value.

    `lift` makes an element of an int or an element, `lower` makes what users get of an element,
    and `describe` gives text that can stand as the first factor of a product.
    """

    def __cinit__(self, characteristic, lift, lower, describe):
        self.kind, self.characteristic = OBJECTS, characteristic
        self.lower, self.describe = lower, describe
        # `one` borrows from this closure, where the cycle through the field can be collected.
        unit = lift(1)
        self.lift = lambda value: unit if type(value) is int and value == 1 else lift(value)
        self.one = <Coefficient><PyObject*>unit

    cdef Coefficient copy(self, Coefficient a) noexcept nogil:
        if a:
            with gil:
                Py_INCREF(<object><PyObject*>a)
        return a

    cdef void release(self, Coefficient a) noexcept nogil:
        if a:
            with gil:
                Py_DECREF(<object><PyObject*>a)

    cdef bint equal(self, Coefficient a, Coefficient b) except -1 nogil:
        if a == b or a == 0 or b == 0:
            return a == b
        with gil:
            return held(a) == held(b)

    cdef Py_ssize_t size(self, Coefficient a) noexcept nogil:
        return OBJECT_COST

    cdef Coefficient negate(self, Coefficient a) except -1 nogil:
        with gil:
            return hold(-held(a))

    cdef Coefficient add(self, Coefficient a, Coefficient b) except -1 nogil:
        if a == 0 or b == 0:
            return self.copy(a | b)
        with gil:
            return hold(held(a) + held(b))

    cdef Coefficient multiply(self, Coefficient a, Coefficient b) except -1 nogil:
        if a == 0 or b == 0:
            return 0
        if a == self.one or b == self.one:
            return self.copy(b if a == self.one else a)
        with gil:
            return hold(held(a) * held(b))

    cdef Coefficient divide(self, Coefficient a, Coefficient b) except -1 nogil:
        if a == 0 or b == self.one:
            return self.copy(a)
        if a == b:
            return self.copy(self.one)
        with gil:
            return hold(held(a) / held(b))

    cdef Coefficient power(self, Coefficient a, uint64_t exponent) except -1 nogil:
        if exponent <= 2 or a == 0 or a == self.one:
            return Domain.power(self, a, exponent)
        with gil:  # the element knows when a power is too large
            return hold(held(a) ** <object>exponent)

    cdef int add_product(self, Accumulator* total, Coefficient a, Coefficient b) except -1 nogil:
        total.work += OBJECT_COST
        with gil:
            product = held(a) * held(b)
            self.store(&total.held, hold(held(total.held) + product if total.held else product))
        return 0

    cdef Coefficient take(self, Accumulator* total) except -1 nogil:
        cdef Coefficient result = total.held
        total.held = 0
        return result

    cdef Coefficient from_integer(self, mpz_srcptr value) except -1 nogil:
        with gil:
            digits = bytearray(mpz_sizeinbase(value, 16) + 2)
            return self.from_python(int(<bytes>mpz_get_str(digits, 16, value), 16))

    cdef Coefficient from_long(self, int64_t value) except -1 nogil:
        with gil:
            return self.from_python(value)

    cdef Coefficient from_python(self, value) except -1:
        return hold(self.lift(value))

    cdef object to_python(self, Coefficient numerator, Coefficient denominator):
        return self.lower(held(numerator) if numerator else self.lift(0))
