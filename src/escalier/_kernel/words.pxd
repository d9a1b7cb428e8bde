# 64-bit words into and out of GMP. Its `_ui` and `_si` functions take a long, which has 32 bits
# on Windows, so they serve only for values below 2^31. A limb has 64 bits on every platform.

from libc.stdint cimport int64_t, uint64_t

from escalier._kernel.gmp cimport (
    __mpz_struct, mp_limb_t, mpn_mod_1, mpz_ptr, mpz_set, mpz_size, mpz_srcptr
)


cdef inline void set_word(mpz_ptr out, int64_t value) noexcept nogil:
    cdef mp_limb_t limb = 0 - <uint64_t>value if value < 0 else <uint64_t>value
    cdef __mpz_struct number = __mpz_struct(0, (value > 0) - (value < 0), &limb)
    mpz_set(out, &number)


cdef inline uint64_t modulo_word(mpz_srcptr value, uint64_t modulus) noexcept nogil:
    """The remainder from 0 to `modulus` - 1."""
    cdef uint64_t rest = mpn_mod_1(value._mp_d, mpz_size(value), modulus)
    return modulus - rest if rest and value._mp_size < 0 else rest
