"""Critical pairs, thinned by the criteria of Gebauer and Möller (1988) and ranked by sugar."""

cimport cython
from libc.stdlib cimport free, qsort
from libc.string cimport memset

from escalier._kernel.memory cimport allocate, reserve
from escalier._kernel.platform cimport count_ones, is_subset, trailing_zeros

# Degrees stay below 2^62 (weights sum to less than 2^31), so a sugar capped here cannot wrap.
cdef int64_t MAX_EXCESS = <int64_t>1 << 61


cdef int compare_candidates(const void* left, const void* right) noexcept nogil:
    cdef const Candidate* a = <const Candidate*>left
    cdef const Candidate* b = <const Candidate*>right
    return a.rank - b.rank if a.rank != b.rank else a.index - b.index


@cython.final
cdef class PairSet:
    """`weights` are non-negative and sum to less than 2^31. By default all are 1."""

    def __cinit__(self, Py_ssize_t variable_count, weights=None):
        self.leads = LeadSet(variable_count)
        self.skip_coprime = True
        self.lcm = <uint32_t*>allocate(variable_count, sizeof(uint32_t))
        self.weights = <int64_t*>allocate(variable_count, sizeof(int64_t))
        for v in range(variable_count):
            self.weights[v] = 1 if weights is None else weights[v]

    def __dealloc__(self):
        free(self.taken)
        free(self.weights)
        free(self.excess)
        free(self.waiting)
        free(self.candidates)
        free(self.lcm)
        free(self.beyond)

    cdef int64_t degree(self, const uint32_t* exponents) noexcept nogil:
        cdef int64_t total = 0
        cdef Py_ssize_t v
        for v in range(self.leads.variable_count):
            total += self.weights[v] * exponents[v]
        return total

    cdef void read_lcm(self, Pair pair, uint32_t* out) noexcept nogil:
        cdef const uint32_t* a = self.leads.exponents_of(pair.first)
        cdef const uint32_t* b = self.leads.exponents_of(pair.second)
        cdef Py_ssize_t v
        for v in range(self.leads.variable_count):
            out[v] = max(a[v], b[v])

    cdef int add(self, const uint32_t* lead, int64_t sugar) except -1 nogil:
        cdef Py_ssize_t new = self.leads.add(lead), words = self.leads.words
        cdef Py_ssize_t i, j, k, kept = 0
        cdef const uint64_t* mask
        cdef uint64_t overlap
        reserve(&self.excess, &self.excess_capacity, new + 1, sizeof(int64_t))
        self.excess[new] = min(sugar - self.degree(lead), MAX_EXCESS)
        cdef Py_ssize_t count = self.collect_candidates(new)
        # Keep one pair for each minimal lcm, and none if a coprime pair has that lcm.
        qsort(self.candidates, count, sizeof(Candidate), compare_candidates)
        reserve(&self.beyond, &self.beyond_capacity, (count + 1) * words, sizeof(uint64_t))
        cdef uint64_t* seen = self.beyond + count * words  # the union of what is kept
        memset(seen, 0, words * sizeof(uint64_t))
        for i in range(count):
            mask = self.leads.mask_of(self.candidates[i].index)
            overlap = self.candidates[0].rank < 2
            for k in range(words):
                overlap |= mask[k] & seen[k]
            for j in range(kept if overlap else 0):
                if is_subset(self.beyond + j * words, mask, words):
                    break
            else:
                for k in range(words):
                    self.beyond[kept * words + k] = mask[k] & ~self.leads.mask_of(new)[k]
                    seen[k] |= self.beyond[kept * words + k]
                kept += 1
                if self.candidates[i].rank & 1:
                    self.push(self.candidates[i].index, new)
        if count and self.candidates[0].rank < 2:  # an older lead divides the new one
            self.leads.retire(new)
        return 0

    cdef Py_ssize_t collect_candidates(self, Py_ssize_t new) except -1 nogil:
        """List the partners that may give a minimal lcm, and retire multiples of the new lead.

        An lcm one bit above the new lead is minimal, and most other lcms are multiples of one.
        """
        cdef Py_ssize_t words = self.leads.words, count = 0, kept = 0, page, i, k
        reserve(&self.candidates, &self.candidate_capacity, new + 1, sizeof(Candidate))
        reserve(&self.beyond, &self.beyond_capacity, words, sizeof(uint64_t))
        cdef const uint64_t* own = self.leads.mask_of(new)
        cdef const uint64_t* mask
        cdef uint64_t* single = self.beyond
        cdef uint64_t pending, blocked, shared, missing
        cdef int size
        memset(single, 0, words * sizeof(uint64_t))
        for page in range(new >> 6, -1, -1):
            pending = self.leads.active[page]
            if page == new >> 6:
                pending ^= <uint64_t>1 << (new & 63)
            while pending:
                i = 64 * page + trailing_zeros(pending)
                pending &= pending - 1
                mask = self.leads.masks + i * words
                size = blocked = shared = missing = 0
                for k in range(words):
                    size += count_ones(mask[k] & ~own[k])
                    blocked |= mask[k] & single[k]
                    shared |= mask[k] & own[k]
                    missing |= own[k] & ~mask[k]
                if not missing and size:
                    self.leads.retire(i)
                if size == 1:
                    for k in range(words):
                        single[k] |= mask[k] & ~own[k]
                elif blocked:
                    continue
                self.candidates[count] = Candidate(
                    i, 2 * size + (shared != 0 or not self.skip_coprime)
                )
                count += 1
        for i in range(count):
            mask = self.leads.mask_of(self.candidates[i].index)
            blocked = 0
            for k in range(words):
                blocked |= mask[k] & single[k]
            if not blocked or self.candidates[i].rank < 4:
                self.candidates[kept] = self.candidates[i]
                kept += 1
        return kept

    cdef bint is_chained(self, Pair pair) noexcept nogil:
        """Whether a later element splits the pair into two with smaller lcms."""
        cdef const uint64_t* a = self.leads.mask_of(pair.first)
        cdef const uint64_t* b = self.leads.mask_of(pair.second)
        cdef const uint64_t* c
        cdef uint64_t only_a, only_b
        cdef Py_ssize_t k, third
        self.read_lcm(pair, self.lcm)
        self.leads.search(self.lcm, pair.second + 1, False)
        while True:
            third = self.leads.next_divisor()
            if third < 0:
                return False
            c = self.leads.mask_of(third)
            only_a = only_b = 0
            for k in range(self.leads.words):
                only_a |= a[k] & ~(b[k] | c[k])
                only_b |= b[k] & ~(a[k] | c[k])
            if only_a and only_b:
                return True

    cdef int64_t lowest_sugar(self) noexcept nogil:
        return self.waiting[0].sugar

    cdef Py_ssize_t take_lowest(self) except -1 nogil:
        cdef Py_ssize_t count = 0
        cdef int64_t sugar = self.lowest_sugar() if self.count else 0
        cdef Pair pair
        while self.count and self.lowest_sugar() == sugar:
            pair = self.pop()
            if not self.is_chained(pair):
                reserve(&self.taken, &self.taken_capacity, count + 1, sizeof(Pair))
                self.taken[count] = pair
                count += 1
        return count

    cdef int push(self, Py_ssize_t first, Py_ssize_t second) except -1 nogil:
        cdef Pair pair = Pair(first, second, 0)
        cdef Py_ssize_t slot = self.count
        self.read_lcm(pair, self.lcm)
        pair.sugar = self.degree(self.lcm) + max(self.excess[first], self.excess[second])
        reserve(&self.waiting, &self.waiting_capacity, slot + 1, sizeof(Pair))
        while slot and self.waiting[(slot - 1) // 2].sugar > pair.sugar:
            self.waiting[slot] = self.waiting[(slot - 1) // 2]
            slot = (slot - 1) // 2
        self.waiting[slot] = pair
        self.count += 1
        return 0

    cdef Pair pop(self) noexcept nogil:
        self.count -= 1
        cdef Pair lowest = self.waiting[0], last = self.waiting[self.count]
        cdef Py_ssize_t slot = 0, child = 1
        while child < self.count:
            if child + 1 < self.count and self.waiting[child + 1].sugar < self.waiting[child].sugar:
                child += 1
            if self.waiting[child].sugar >= last.sugar:
                break
            self.waiting[slot] = self.waiting[child]
            slot, child = child, 2 * child + 1
        self.waiting[slot] = last
        return lowest
