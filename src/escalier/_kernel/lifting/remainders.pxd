cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from escalier._kernel.gmp cimport __mpz_struct, mp_limb_t, mpz_ptr, mpz_srcptr

cdef enum:
    DEPTH = 32  # scratch integers that `combine` needs


cdef struct Node:              # a run of words, each the product of two primes
    Py_ssize_t first, count
    Py_ssize_t left, right     # nodes, or 0 in a leaf
    __mpz_struct modulus
    mp_limb_t* cofactors       # in a leaf: modulus / word for each word, `count` limbs each


cdef struct Factor:            # a constant modulo a prime, with Shoup's quotient
    uint32_t value, quotient


@cython.final
cdef class Remainders:
    cdef Py_ssize_t count      # primes
    cdef Py_ssize_t bits       # of their product
    cdef uint64_t* primes      # padded with a 1 to an even number
    cdef uint32_t* inverses    # of the product of the other primes
    cdef double* reciprocals
    cdef Node* nodes           # the root is first
    cdef Py_ssize_t node_count

    cdef Py_ssize_t build(self, Py_ssize_t first, Py_ssize_t count) except -1
    # The `count` factors with which `combine` multiplies by `scale`.
    cdef void prepare(self, mpz_srcptr scale, Factor* factors) noexcept nogil
    # The integer nearest zero that is scale * images[i][position] modulo each prime i.
    # `words` has room for `count` words.
    cdef void combine(self, const int32_t** images, size_t position, const Factor* factors,
                      uint64_t* words, __mpz_struct* scratch, mpz_ptr out) noexcept nogil
    cdef void sum_node(self, const Node* node, const uint64_t* words, __mpz_struct* scratch,
                       mpz_ptr out) noexcept nogil
