# A pair of doubles stands for their sum, and is stored like a complex number. The head has 26
# bits, so that the product of two heads is exact, and arithmetic on pairs keeps about 78 bits.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy

cdef enum:
    HEAD_BITS = 26

cdef struct Pair:
    double head, tail


cdef inline Pair pair_of(double large, double small) noexcept nogil:
    cdef double head = large + small
    cdef uint64_t bits
    memcpy(&bits, &head, 8)
    bits &= ~<uint64_t>0 << (53 - HEAD_BITS)
    memcpy(&head, &bits, 8)
    return Pair(head, (large - head) + small)


cdef inline void accumulate(Pair* total, double large, double small) noexcept nogil:
    """Add without losing the rounding error (Knuth's two-sum). The head may get all 53 bits."""
    cdef double rounded = total.head + large
    cdef double taken = rounded - total.head
    total.tail += (total.head - (rounded - taken)) + (large - taken) + small
    total.head = rounded
