"""Sorting monomials by integer keys, which costs the same for every order."""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from escalier._kernel.memory cimport allocate
from escalier._kernel.platform cimport leading_zeros, trailing_zeros


cdef void sort_keyed(Keyed* entries, Keyed* scratch, Py_ssize_t count) noexcept nogil:
    """A radix sort on the highest bits in which keys differ, then on the rest of each bucket."""
    cdef Py_ssize_t i, j
    cdef uint64_t varying = 0
    cdef uint32_t ends[257]
    cdef Keyed entry
    if count <= 24:
        for i in range(1, count):
            entry, j = entries[i], i
            while j and entries[j - 1].key > entry.key:
                entries[j] = entries[j - 1]
                j -= 1
            entries[j] = entry
        return
    for i in range(1, count):
        varying |= entries[i].key ^ entries[0].key
    if not varying:
        return
    cdef int shift = max(56 - leading_zeros(varying), 0)
    memset(ends, 0, sizeof(ends))
    for i in range(count):
        ends[(entries[i].key >> shift & 255) + 1] += 1
    for i in range(256):
        ends[i + 1] += ends[i]
    for i in range(count):
        j = entries[i].key >> shift & 255
        scratch[ends[j]] = entries[i]
        ends[j] += 1
    memcpy(entries, scratch, count * sizeof(Keyed))
    if shift > trailing_zeros(varying):
        j = 0
        for i in range(256):
            if ends[i] - j > 1:
                sort_keyed(entries + j, scratch, ends[i] - j)
            j = ends[i]


@cython.final
cdef class Sorter:
    """The rows of an order are packed into key words, each as tightly as its range allows."""

    def __cinit__(self, Py_ssize_t variable_count, tuple rows):
        count = sum([len(row) for row in rows])
        self.weights = <Weight*>allocate(count, sizeof(Weight))
        self.parts = <KeyPart*>allocate(count, sizeof(KeyPart))
        self.bounds = <uint32_t*>allocate(variable_count, sizeof(uint32_t))
        for row in rows:
            for position, (variable, value) in enumerate(row, 1):
                self.weights[self.weight_count] = Weight(variable, position == len(row), value)
                self.weight_count += 1

    def __dealloc__(self):
        free(self.weights)
        free(self.parts)
        free(self.bounds)

    cdef int fit(self, MonomialTable table) except -1 nogil:
        cdef Py_ssize_t i, k, first = 0
        cdef uint64_t span = 0
        cdef int free_bits = 64, bits
        cdef Weight weight
        cdef uint64_t* union = table.at(table.count)
        memset(union, 0, table.stride * sizeof(uint64_t))
        for i in range(table.count):
            for k in range(1, table.stride):
                union[k] |= table.at(i)[k]
        table.unpack(table.count, self.bounds)
        self.part_count = 0
        for i in range(self.weight_count):
            weight = self.weights[i]
            span += max(weight.value, -weight.value) * self.bounds[weight.variable]
            if not weight.ends_row:
                continue
            if span:
                bits = 64 - leading_zeros(span)
                if bits > free_bits:
                    self.parts[self.part_count - 1].ends_key = True
                    free_bits = 64
                free_bits -= bits
                for k in range(first, i + 1):
                    weight = self.weights[k]
                    if self.bounds[weight.variable]:
                        self.parts[self.part_count] = KeyPart(
                            1 + (weight.variable * table.bits >> 6),
                            weight.variable * table.bits & 63,
                            False,
                            <uint64_t>weight.value << free_bits,
                            <uint64_t>max(-weight.value, 0) * self.bounds[weight.variable]
                            << free_bits,
                        )
                        self.part_count += 1
            first, span = i + 1, 0
        if self.part_count:
            self.parts[self.part_count - 1].ends_key = True
        return 0

    cdef void sort(self, MonomialTable table, Keyed* entries, Keyed* scratch, Py_ssize_t count,
                   Py_ssize_t part) noexcept nogil:
        if count < 2 or part == self.part_count:
            return
        cdef Py_ssize_t i, k, end = part, tie = 0
        cdef uint64_t key, bias = 0, mask = (<uint64_t>1 << table.bits) - 1
        cdef const uint64_t* monomial
        while end == part or not self.parts[end - 1].ends_key:
            bias += self.parts[end].bias
            end += 1
        for i in range(count):
            monomial, key = table.at(entries[i].item), bias
            for k in range(part, end):
                key += (monomial[self.parts[k].word] >> self.parts[k].shift & mask
                        ) * self.parts[k].factor
            entries[i].key = ~key
        sort_keyed(entries, scratch, count)
        if end < self.part_count:
            for i in range(1, count + 1):
                if i == count or entries[i].key != entries[tie].key:
                    self.sort(table, entries + tie, scratch, i - tie, end)
                    tie = i
