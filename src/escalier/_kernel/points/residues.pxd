# Scalar arithmetic on values in 0..p-1, for a prime below 2^63.

from libc.stdint cimport uint64_t

from escalier._kernel.platform cimport uint128_t


cdef struct Prime:
    uint64_t value
    uint64_t reciprocal  # (2^64 - 1) / value


cdef inline Prime prime_of(uint64_t value) noexcept nogil:
    cdef Prime prime
    prime.value, prime.reciprocal = value, ~<uint64_t>0 // value
    return prime


cdef inline uint64_t remainder(Prime prime, uint64_t x) noexcept nogil:
    """By Barrett's method, whose quotient is at most one too small."""
    x -= <uint64_t>(<uint128_t>x * prime.reciprocal >> 64) * prime.value
    return x - prime.value if x >= prime.value else x


cdef inline uint64_t product(Prime prime, uint64_t a, uint64_t b) noexcept nogil:
    if prime.value >> 32:
        return <uint64_t>(<uint128_t>a * b % prime.value)
    return remainder(prime, a * b)


cdef inline uint64_t power(Prime prime, uint64_t base, uint64_t exponent) noexcept nogil:
    cdef uint64_t result = base if exponent & 1 else 1
    while exponent > 1:
        exponent >>= 1
        base = product(prime, base, base)
        if exponent & 1:
            result = product(prime, result, base)
    return result
