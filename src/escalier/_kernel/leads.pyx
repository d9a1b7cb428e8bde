"""The leading monomials of a growing basis, indexed for divisibility.

A mask has one bit for each (variable, exponent) that occurs. So masks are exact: the lcm of two
monomials is the union of their masks, and one divides another if its mask is a subset.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from escalier._kernel.memory cimport allocate, allocate_zeroed, reallocate, reserve
from escalier._kernel.platform cimport trailing_zeros


@cython.final
cdef class LeadSet:
    def __cinit__(self, Py_ssize_t variable_count):
        self.variable_count = variable_count
        self.forbidden = <int32_t*>allocate(variable_count, sizeof(int32_t))
        self.lowest = <int32_t*>allocate(variable_count, sizeof(int32_t))
        memset(self.lowest, 0xFF, variable_count * sizeof(int32_t))
        self.floors = <int32_t*>allocate(variable_count, TABLED * sizeof(int32_t))
        memset(self.floors, 0xFF, variable_count * TABLED * sizeof(int32_t))
        self.resize(PAGE, 1)
        self.top_ends[0] = 0

    def __dealloc__(self):
        free(self.exponents)
        free(self.thresholds)
        free(self.lowest)
        free(self.floors)
        free(self.costs)
        free(self.by_cost)
        free(self.tops)
        free(self.top_ends)
        free(self.masks)
        free(self.holders)
        free(self.active)
        free(self.forbidden)

    cdef int resize(self, Py_ssize_t capacity, Py_ssize_t words) except -1 nogil:
        cdef Py_ssize_t i, page_size = PAGE * self.words
        cdef uint64_t* wider
        reallocate(&self.exponents, capacity, self.variable_count * sizeof(uint32_t))
        reallocate(&self.top_ends, capacity + 1, sizeof(Py_ssize_t))
        reallocate(&self.costs, capacity, sizeof(int64_t))
        reallocate(&self.by_cost, capacity, sizeof(uint32_t))
        reallocate(&self.thresholds, 64 * words, sizeof(Threshold))
        reallocate(&self.active, capacity // 64, sizeof(uint64_t))
        memset(self.active + self.capacity // 64, 0, (capacity - self.capacity) // 8)
        wider = <uint64_t*>allocate_zeroed(capacity, words * sizeof(uint64_t))
        for i in range(self.count):
            memcpy(wider + i * words, self.mask_of(i), self.words * sizeof(uint64_t))
        free(self.masks)
        self.masks = wider
        wider = <uint64_t*>allocate_zeroed(capacity, words * sizeof(uint64_t))
        for i in range(self.capacity // PAGE):
            memcpy(wider + i * PAGE * words, self.holders + i * page_size,
                   page_size * sizeof(uint64_t))
        free(self.holders)
        self.holders = wider
        self.capacity, self.words = capacity, words
        return 0

    cdef void set_bit(self, Py_ssize_t index, Py_ssize_t bit) noexcept nogil:
        cdef uint64_t* page = self.holders + index // PAGE * PAGE * self.words
        self.masks[index * self.words + (bit >> 6)] |= <uint64_t>1 << (bit & 63)
        page[bit * PAGE_WORDS + index % PAGE // 64] |= <uint64_t>1 << (index & 63)

    cdef int add_threshold(self, Py_ssize_t variable, uint32_t value) except -1 nogil:
        cdef Py_ssize_t i
        if self.bit_count == 64 * self.words:
            self.resize(self.capacity, self.words + 1)
        cdef int32_t below = self.floor(variable, value), higher = self.above(variable, below)
        self.thresholds[self.bit_count] = Threshold(value, higher, below)
        if below < 0:
            self.lowest[variable] = self.bit_count
        else:
            self.thresholds[below].next = self.bit_count
        if higher >= 0:
            self.thresholds[higher].previous = self.bit_count
        for i in range(value, TABLED):
            if self.floors[variable * TABLED + i] == below:
                self.floors[variable * TABLED + i] = self.bit_count
        for i in range(self.count):
            if self.exponents_of(i)[variable] >= value:
                self.set_bit(i, self.bit_count)
        self.bit_count += 1
        return 0

    cdef Py_ssize_t add(self, const uint32_t* exponents) except -1 nogil:
        """Append an active monomial, and return its index."""
        cdef Py_ssize_t v, index = self.count
        cdef int32_t bit
        if index == self.capacity:
            self.resize(2 * self.capacity, self.words)
        memcpy(self.exponents + index * self.variable_count, exponents,
               self.variable_count * sizeof(uint32_t))
        self.active[index >> 6] |= <uint64_t>1 << (index & 63)
        self.count += 1
        cdef Py_ssize_t end = self.top_ends[index]
        reserve(&self.tops, &self.top_capacity, end + self.variable_count, sizeof(int32_t))
        for v in range(self.variable_count):
            if not exponents[v]:
                continue
            bit = self.floor(v, exponents[v])
            if bit < 0 or self.thresholds[bit].value != exponents[v]:
                bit = self.bit_count
                self.add_threshold(v, exponents[v])
            self.tops[end] = bit
            end += 1
            while bit >= 0:
                self.set_bit(index, bit)
                bit = self.thresholds[bit].previous
        self.top_ends[index + 1] = end
        return index

    cdef void set_cost(self, int64_t cost) noexcept nogil:
        cdef Py_ssize_t place = self.count - 1
        self.costs[place] = cost
        while place and self.costs[self.by_cost[place - 1]] >= cost:
            self.by_cost[place] = self.by_cost[place - 1]
            place -= 1
        self.by_cost[place] = self.count - 1

    cdef void search(self, const uint32_t* exponents, Py_ssize_t start,
                     bint active_only) noexcept nogil:
        """Prepare next_divisor to list the divisors of a monomial, from index `start` on."""
        cdef Py_ssize_t v, count = 0
        cdef int32_t bit
        for v in range(self.variable_count):
            bit = self.above(v, self.floor(v, exponents[v]))
            self.forbidden[count] = bit
            count += bit >= 0
        self.forbidden_count, self.active_only = count, active_only
        self.page, self.word = start // PAGE, PAGE_WORDS
        if start < self.count and self.scan_page():
            self.word = start % PAGE // 64
            self.found[self.word] &= ~<uint64_t>0 << (start & 63)

    cdef bint scan_page(self) noexcept nogil:
        cdef const uint64_t* page = self.holders + self.page * PAGE * self.words
        cdef const uint64_t* holders
        cdef uint64_t excluded[PAGE_WORDS]
        cdef uint64_t everywhere
        cdef Py_ssize_t i, k
        for k in range(PAGE_WORDS):
            excluded[k] = ~self.active[self.page * PAGE_WORDS + k] if self.active_only else 0
        for i in range(self.forbidden_count):
            holders = page + self.forbidden[i] * PAGE_WORDS
            for k in range(PAGE_WORDS):
                excluded[k] |= holders[k]
            if i & 7 == 7:
                everywhere = excluded[0]
                for k in range(1, PAGE_WORDS):
                    everywhere &= excluded[k]
                if not ~everywhere:
                    return False
        for k in range(PAGE_WORDS):
            self.found[k] = ~excluded[k]
        return True

    cdef Py_ssize_t next_divisor(self) noexcept nogil:
        """The next index of the search in increasing order, or -1."""
        cdef Py_ssize_t index
        while True:
            while self.word < PAGE_WORDS:
                if self.found[self.word]:
                    index = (self.page * PAGE + self.word * 64
                             + trailing_zeros(self.found[self.word]))
                    self.found[self.word] &= self.found[self.word] - 1
                    return index if index < self.count else -1
                self.word += 1
            self.page += 1
            if self.page * PAGE >= self.count:
                return -1
            if self.scan_page():
                self.word = 0
