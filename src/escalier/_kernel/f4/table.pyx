"""A hash table that numbers packed monomials."""

cimport cython
from libc.stdlib cimport free

from escalier._kernel.memory cimport NONE, allocate_zeroed, reserve
from escalier._kernel.platform cimport scramble

from escalier.errors import SizeLimitError


class ExponentOverflow(Exception):
    """An exponent has outgrown its field: start again with more bits."""


cdef inline void insert_all(MonomialTable table, const uint64_t* factor, const uint64_t* source,
                            const uint32_t* indices, Py_ssize_t count, uint32_t* out,
                            const Py_ssize_t stride, uint64_t* guards) noexcept nogil:
    cdef uint64_t* words = table.words
    cdef uint32_t* slots = table.slots
    cdef const uint64_t* term
    cdef uint64_t* entry
    cdef uint64_t difference, slot, last = ~<uint64_t>0 >> table.shift
    cdef Py_ssize_t j, k
    cdef int shift = table.shift
    cdef Py_ssize_t fetched = count - 2 * AHEAD if table.is_large() else 0
    for j in range(count):
        if j < fetched:  # for the first ones, see `expect`
            prefetch(slots + ((factor[0] + source[indices[j + 2 * AHEAD] * stride]) >> shift))
            slot = (factor[0] + source[indices[j + AHEAD] * stride]) >> shift
            prefetch(words + <size_t>slots[slot] * stride - 1)
        term = source + indices[j] * stride
        slot = (factor[0] + term[0]) >> shift
        while slots[slot]:
            entry = words + (slots[slot] - 1) * stride
            difference = 0
            for k in range(1, stride):
                difference |= entry[k] ^ (factor[k] + term[k])
            if not difference:
                break
            slot = (slot + 1) & last
        else:
            entry = words + table.count * stride
            entry[0] = factor[0] + term[0]
            for k in range(1, stride):
                entry[k] = factor[k] + term[k]
                guards[0] |= entry[k]
            table.count += 1
            slots[slot] = table.count
        out[j] = slots[slot] - 1


@cython.final
cdef class MonomialTable:
    """With `tagged`, each entry has one more word, which the owner fills as it likes."""

    def __cinit__(self, Py_ssize_t variable_count, int bits, bint tagged=False):
        self.variable_count, self.bits = variable_count, bits
        self.stride = 1 + (variable_count * bits + 63) // 64 + tagged
        self.guards = ~<uint64_t>0 // ((<uint64_t>1 << bits) - 1) << (bits - 1)
        self.shift = 64
        self.make_room(32)

    def __dealloc__(self):
        free(self.words)
        free(self.slots)

    cdef int overflow(self) except -1 with gil:
        if self.bits < 32:
            raise ExponentOverflow
        raise SizeLimitError("the computation reached an exponent above the limit of 2^31 - 1")

    cdef int make_room(self, Py_ssize_t extra) except -1 nogil:
        cdef Py_ssize_t i, needed = self.count + extra + 1
        cdef int shift = self.shift
        cdef uint64_t slot
        reserve(&self.words, &self.capacity, needed, self.stride * sizeof(uint64_t))
        while 2 * needed + self.count > <Py_ssize_t>1 << (64 - shift):
            shift -= 1
        if shift == self.shift:
            return 0
        if needed >= NONE:
            with gil:
                raise SizeLimitError("a matrix of the computation has more than 2^31 columns")
        shift -= needed < 1 << 20  # grow fast while it is cheap
        cdef uint32_t* slots = <uint32_t*>allocate_zeroed(<size_t>1 << (64 - shift), 4)
        for i in range(self.count):
            slot = self.at(i)[0] >> shift
            while slots[slot]:
                slot = (slot + 1) & (~<uint64_t>0 >> shift)
            slots[slot] = i + 1
        free(self.slots)
        self.slots, self.shift = slots, shift
        return 0

    cdef void pack(self, const uint32_t* exponents, uint64_t* out) noexcept nogil:
        """The exponents must fit their fields."""
        cdef Py_ssize_t v
        for v in range(self.stride):
            out[v] = 0
        for v in range(self.variable_count):
            if exponents[v]:
                out[0] += exponents[v] * scramble(v + 1)
                out[1 + (v * self.bits >> 6)] |= <uint64_t>exponents[v] << (v * self.bits & 63)

    cdef void unpack(self, Py_ssize_t index, uint32_t* out) noexcept nogil:
        cdef const uint64_t* fields = self.at(index) + 1
        cdef Py_ssize_t v, bits = self.bits
        cdef uint64_t mask = (<uint64_t>1 << bits) - 1
        for v in range(self.variable_count):
            out[v] = fields[v * bits >> 6] >> (v * bits & 63) & mask

    cdef Py_ssize_t insert(self, const uint64_t* monomial) except -1 nogil:
        """The index of a monomial. It may be this table's scratch entry, after make_room(1)."""
        cdef uint64_t slot, difference
        cdef Py_ssize_t k
        self.make_room(1)
        slot = monomial[0] >> self.shift
        while self.slots[slot]:
            difference = 0
            for k in range(1, self.stride):
                difference |= self.at(self.slots[slot] - 1)[k] ^ monomial[k]
            if not difference:
                return self.slots[slot] - 1
            slot = (slot + 1) & (~<uint64_t>0 >> self.shift)
        for k in range(self.stride):
            self.at(self.count)[k] = monomial[k]
        self.count += 1
        self.slots[slot] = self.count
        return self.count - 1

    cdef Py_ssize_t insert_exponents(self, const uint32_t* exponents) except -1 nogil:
        cdef Py_ssize_t v
        for v in range(self.variable_count):
            if exponents[v] >> (self.bits - 1):
                self.overflow()
        self.make_room(1)
        self.pack(exponents, self.at(self.count))
        return self.insert(self.at(self.count))

    cdef int insert_products(self, const uint64_t* factor, MonomialTable source,
                             const uint32_t* indices, Py_ssize_t count,
                             uint32_t* out) except -1 nogil:
        """out[j] = the index of factor * source[indices[j]]."""
        cdef uint64_t guards = 0
        self.make_room(count)
        # A constant stride lets the compiler unroll the comparison.
        if self.stride == 2:
            insert_all(self, factor, source.words, indices, count, out, 2, &guards)
        elif self.stride == 3:
            insert_all(self, factor, source.words, indices, count, out, 3, &guards)
        else:
            insert_all(self, factor, source.words, indices, count, out, self.stride, &guards)
        if guards & self.guards:
            self.overflow()
        return 0
