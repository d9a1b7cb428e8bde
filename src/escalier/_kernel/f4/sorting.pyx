"""Sorting monomials by integer keys, which costs the same for every order."""

cimport cython
from libc.stdlib cimport free, llabs
from libc.string cimport memcpy, memset

from escalier._kernel.memory cimport allocate, allocate_zeroed, reserve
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
        cdef Py_ssize_t v, count = sum([len(row) for row in rows])
        self.weights = <Weight*>allocate(count, sizeof(Weight))
        self.first_factors = <uint64_t*>allocate(variable_count, sizeof(uint64_t))
        self.parts = <KeyPart*>allocate(count, sizeof(KeyPart))
        self.part_starts = <Py_ssize_t*>allocate_zeroed(variable_count + 1, sizeof(Py_ssize_t))
        self.part_ends = <Py_ssize_t*>allocate(variable_count, sizeof(Py_ssize_t))
        self.biases = <uint64_t*>allocate(len(rows) + 1, sizeof(uint64_t))
        self.bounds = <uint32_t*>allocate(variable_count, sizeof(uint32_t))
        self.powers = <Power*>allocate(variable_count, sizeof(Power))
        for row in rows:
            for position, (v, value) in enumerate(row, 1):
                self.weights[self.weight_count] = Weight(v, position == len(row), value)
                self.weight_count += 1
                self.part_starts[v + 1] += 1
        for v in range(variable_count):
            self.part_starts[v + 1] += self.part_starts[v]

    def __dealloc__(self):
        free(self.weights)
        free(self.first_factors)
        free(self.parts)
        free(self.part_starts)
        free(self.part_ends)
        free(self.biases)
        free(self.keys)
        free(self.bounds)
        free(self.powers)

    cdef int fit(self, MonomialTable table, const Keyed* entries, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t i, k, first = 0, word = 0
        cdef uint64_t span = 0
        cdef int free_bits = 64, bits
        cdef uint64_t* union = table.at(table.count)
        memset(union, 0, table.stride * sizeof(uint64_t))
        for i in range(count):
            for k in range(1, table.stride):
                union[k] |= table.at(entries[i].item)[k]
        table.unpack(table.count, self.bounds)
        memcpy(self.part_ends, self.part_starts, table.variable_count * sizeof(Py_ssize_t))
        memset(self.first_factors, 0, table.variable_count * sizeof(uint64_t))
        self.biases[0] = 0
        for i in range(self.weight_count):
            span += llabs(self.weights[i].value) * self.bounds[self.weights[i].variable]
            if not self.weights[i].ends_row:
                continue
            if span:
                bits = 64 - leading_zeros(span)
                if bits > free_bits:
                    word, free_bits = word + 1, 64
                    self.biases[word] = 0
                free_bits -= bits
                for k in range(first, i + 1):
                    add_part(self, self.weights[k], word, free_bits)
            first, span = i + 1, 0
        self.key_words = word + 1
        if word:
            reserve(&self.keys, &self.key_capacity, table.count * self.key_words, 8)
        return 0

    cdef void sort(self, MonomialTable table, Keyed* entries, Keyed* scratch,
                   Py_ssize_t count) noexcept nogil:
        cdef Py_ssize_t i, j, k, variable
        cdef uint64_t first_word
        cdef uint64_t* key = NULL
        for i in range(count):
            first_word = self.biases[0]
            if self.key_words > 1:
                key = self.keys + entries[i].item * self.key_words
                for k in range(1, self.key_words):
                    key[k] = self.biases[k]
            for j in range(table.read_powers(entries[i].item, self.powers)):
                variable = self.powers[j].variable
                first_word += self.first_factors[variable] * self.powers[j].exponent
                if key != NULL:
                    for k in range(self.part_starts[variable], self.part_ends[variable]):
                        key[self.parts[k].word] += self.parts[k].factor * self.powers[j].exponent
            entries[i].key = ~first_word
        self.sort_from(entries, scratch, count, 0)

    cdef void sort_from(self, Keyed* entries, Keyed* scratch, Py_ssize_t count,
                        Py_ssize_t word) noexcept nogil:
        """Sort by the word that the entries hold, and their ties by the following ones."""
        cdef Py_ssize_t i, k, tie = 0
        sort_keyed(entries, scratch, count)
        if word + 1 == self.key_words:
            return
        for i in range(1, count + 1):
            if i == count or entries[i].key != entries[tie].key:
                if i - tie > 1:
                    for k in range(tie, i):
                        entries[k].key = ~self.keys[entries[k].item * self.key_words + word + 1]
                    self.sort_from(entries + tie, scratch, i - tie, word + 1)
                tie = i


cdef void add_part(Sorter sorter, Weight weight, Py_ssize_t word, int shift) noexcept nogil:
    cdef Py_ssize_t variable = weight.variable, end = sorter.part_ends[variable]
    sorter.biases[word] += <uint64_t>max(-weight.value, 0) * sorter.bounds[variable] << shift
    if not word:
        sorter.first_factors[variable] += <uint64_t>weight.value << shift
        return
    if end == sorter.part_starts[variable] or sorter.parts[end - 1].word != word:
        sorter.parts[end] = KeyPart(word, 0)
        end = sorter.part_ends[variable] = end + 1
    sorter.parts[end - 1].factor += <uint64_t>weight.value << shift
