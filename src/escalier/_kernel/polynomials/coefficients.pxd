# The one interface through which every algorithm handles coefficients.
#
# A Coefficient is one word whose meaning belongs to a Domain. In every domain 0 is zero and -1 is
# no value. Arguments are borrowed; a result is owned by the caller, who must `release` it.

from libc.stdint cimport int64_t, uint64_t

from escalier._kernel.gmp cimport __mpz_struct, mpz_srcptr
from escalier._kernel.platform cimport uint128_t

ctypedef int64_t Coefficient

cdef enum DomainKind:
    RESIDUES  # GF(p) below 2^63: the word is the residue
    INTEGERS  # the numerators of Q: see integers.pxd
    OBJECTS   # any other field: the word is a reference to a Python object

# A sum of products. It starts as zero bytes, and ends with Domain.discard.
cdef struct Accumulator:
    uint64_t low, high
    Coefficient held
    __mpz_struct large
    Py_ssize_t work  # grows by the cost of each product beyond the cheapest


cdef class Domain:
    cdef DomainKind kind
    cdef readonly object characteristic
    cdef uint64_t modulus  # 0 unless the kind is RESIDUES
    cdef Coefficient one

    cdef Coefficient copy(self, Coefficient a) noexcept nogil
    cdef void release(self, Coefficient a) noexcept nogil
    cdef bint equal(self, Coefficient a, Coefficient b) except -1 nogil
    cdef Py_ssize_t size(self, Coefficient a) noexcept nogil  # in words, as a measure of cost
    cdef Coefficient negate(self, Coefficient a) except -1 nogil
    cdef Coefficient add(self, Coefficient a, Coefficient b) except -1 nogil
    cdef Coefficient multiply(self, Coefficient a, Coefficient b) except -1 nogil
    # The quotient must exist.
    cdef Coefficient divide(self, Coefficient a, Coefficient b) except -1 nogil
    # A greatest common divisor, chosen so that b / gcd(a, b) is 1 in a field and else positive.
    cdef Coefficient gcd(self, Coefficient a, Coefficient b) except -1 nogil
    cdef Coefficient power(self, Coefficient a, uint64_t exponent) except -1 nogil

    cdef int add_product(self, Accumulator* total, Coefficient a, Coefficient b) except -1 nogil
    cdef Coefficient take(self, Accumulator* total) except -1 nogil  # and reset it to zero
    cdef void discard(self, Accumulator* total) noexcept nogil

    cdef Coefficient from_integer(self, mpz_srcptr value) except -1 nogil
    cdef Coefficient from_long(self, int64_t value) except -1 nogil
    # `value` is a Python int or, for OBJECTS, an element of the field.
    cdef Coefficient from_python(self, value) except -1
    # What users get: an int, an mpq or an element of the field.
    cdef object to_python(self, Coefficient numerator, Coefficient denominator)

    # Replace the owned value in `slot` by `value`, which is then owned by the slot.
    cdef void store(self, Coefficient* slot, Coefficient value) noexcept nogil


cdef class ResidueDomain(Domain):
    pass


cdef class ObjectDomain(Domain):
    cdef object lift, lower, describe


cdef inline uint64_t multiply_mod(uint64_t a, uint64_t b, uint64_t modulus) noexcept nogil:
    if (a | b) >> 32 == 0:
        return a * b % modulus
    return <uint64_t>(<uint128_t>a * b % modulus)
