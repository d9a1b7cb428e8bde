cimport cython
from libc.stdint cimport uint32_t, uint64_t

from escalier._kernel.platform cimport prefetch, trailing_zeros

cdef enum:
    CACHED_WORDS = 40000  # about what the second-level cache keeps of a table
    AHEAD = 10            # look-ups between asking for memory and using it


cdef struct Power:
    uint32_t variable, exponent


# A monomial is `stride` words: a hash that is linear in the exponents, then the exponents in
# fields of `bits` bits whose top bit is a guard. So a product is a sum of words, hash included.
@cython.final
cdef class MonomialTable:
    cdef Py_ssize_t variable_count, stride, count, capacity
    cdef int bits
    cdef uint64_t guards      # the top bit of every field of a word
    cdef uint64_t* words      # [capacity][stride]; the entry at `count` is scratch
    cdef uint32_t* slots      # open addressing: an index plus one, or 0
    cdef int shift            # a hash's slot is hash >> shift

    cdef int make_room(self, Py_ssize_t extra) except -1 nogil
    cdef int overflow(self) except -1 with gil
    cdef void pack(self, const uint32_t* exponents, uint64_t* out) noexcept nogil
    cdef void unpack(self, Py_ssize_t index, uint32_t* out) noexcept nogil
    cdef Py_ssize_t insert(self, const uint64_t* monomial) except -1 nogil
    cdef Py_ssize_t insert_exponents(self, const uint32_t* exponents) except -1 nogil
    cdef int insert_products(self, const uint64_t* factor, MonomialTable source,
                             const uint32_t* indices, Py_ssize_t count,
                             uint32_t* out) except -1 nogil

    cdef inline uint64_t* at(self, Py_ssize_t index) noexcept nogil:
        return self.words + index * self.stride

    cdef inline bint is_large(self) noexcept nogil:
        return self.count * self.stride > CACHED_WORDS

    cdef inline void expect(self, uint64_t factor_hash, MonomialTable source,
                            const uint32_t* indices, Py_ssize_t count,
                            bint entries) noexcept nogil:
        """Ask for the first slots that `insert_products` will read; or, later, their entries."""
        cdef Py_ssize_t j
        cdef const uint32_t* slot
        for j in range(min(count, 2 * AHEAD)):
            slot = self.slots + ((factor_hash + source.at(indices[j])[0]) >> self.shift)
            if entries:
                prefetch(self.at(slot[0]) - 1)
            else:
                prefetch(slot)

    cdef inline Py_ssize_t read_powers(self, Py_ssize_t index, Power* out) noexcept nogil:
        """List the variables that occur in a monomial, and return how many there are."""
        cdef const uint64_t* fields = self.at(index) + 1
        cdef Py_ssize_t k, count = 0
        cdef int shift, bits = self.bits, log = trailing_zeros(bits)
        cdef uint64_t word, present, guards = self.guards, mask = (<uint64_t>1 << bits) - 1
        for k in range(self.stride - 1):
            word = fields[k]
            present = (word + ~guards) & guards
            while present:
                shift = trailing_zeros(present) + 1 - bits
                present &= present - 1
                out[count] = Power((64 * k + shift) >> log, word >> shift & mask)
                count += 1
        return count
