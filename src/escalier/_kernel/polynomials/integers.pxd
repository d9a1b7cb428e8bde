# Integers in one word. An even word is twice a small value, one of magnitude below 2^62. An odd
# word is 1 + the address of a Large. Those never change, and are shared by counting references.

from libc.stdint cimport int64_t

from escalier._kernel.gmp cimport __mpz_struct, mp_limb_t, mpz_ptr, mpz_srcptr
from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain

cdef enum:
    MAX_INTEGER_BITS = 0x8000000  # 2^27, about 40 million digits

cdef struct Large:
    Py_ssize_t references
    Py_ssize_t size  # the number of limbs, negated for a negative number
    mp_limb_t limbs[1]

# Room for a read-only mpz that borrows its limbs.
cdef struct View:
    __mpz_struct number
    mp_limb_t limb


cdef class IntegerDomain(Domain):
    pass


# Raises SizeLimitError above MAX_INTEGER_BITS.
cdef int check_integer_bits(double bits) except -1 nogil
# Copies across the border with Python, in linear time.
cdef int set_from_int(mpz_ptr out, value) except -1
cdef object to_int(mpz_srcptr value)


cdef inline mpz_srcptr view(Coefficient a, View* room) noexcept nogil:
    """`a` as an mpz, valid for as long as both `a` and `room` are."""
    cdef int64_t small = a >> 1
    room.number._mp_alloc = 0
    if a & 1:
        room.number._mp_size = (<Large*>(a - 1)).size
        room.number._mp_d = (<Large*>(a - 1)).limbs
    else:
        room.limb = -small if small < 0 else small
        room.number._mp_size = (small > 0) - (small < 0)
        room.number._mp_d = &room.limb
    return &room.number
