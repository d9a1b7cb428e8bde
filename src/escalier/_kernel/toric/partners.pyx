"""Which old elements of a basis form a necessary pair with the newest one.

The *excess* of an old element is the lcm of the two leads over the new lead. Only excesses that
no other one divides need a pair (Gebauer and Möller). Most are multiples of an excess that is a
single variable, and these are sieved out 64 elements at a time.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from escalier._kernel.memory cimport allocate, reserve
from escalier._kernel.platform cimport trailing_zeros
from escalier._kernel.toric.binomials cimport PAGE_WORDS


@cython.final
cdef class Partners:
    def __cinit__(self, Binomials basis):
        self.basis = basis
        self.linear = <Py_ssize_t*>allocate(basis.width, sizeof(Py_ssize_t))

    def __dealloc__(self):
        free(self.chosen)
        free(self.columns)
        free(self.excesses)
        free(self.linear)
        free(self.candidates)

    cdef int choose(self) except -1 nogil:
        """Fill `chosen`, and retire the elements whose lead the newest one divides."""
        cdef Py_ssize_t v, block, count = 0, width = self.basis.width
        cdef Py_ssize_t new = self.basis.vectors.count - 1, blocks = (new + 63) // 64
        cdef uint64_t word
        reserve(&self.chosen, &self.chosen_capacity, new, sizeof(int32_t))
        reserve(&self.columns, &self.column_capacity, blocks, width * sizeof(uint64_t))
        reserve(&self.excesses, &self.excess_capacity, new, self.basis.words * sizeof(uint64_t))
        reserve(&self.candidates, &self.candidate_capacity, new, sizeof(Candidate))
        self.new, self.count = new, 0
        for v in range(width):
            self.linear[v] = -1
        for block in range(blocks):
            self.tabulate(64 * block)
        for v in range(width):
            if self.linear[v] >= 0 and self.is_wanted(self.linear[v]):
                self.chosen[self.count] = self.linear[v]
                self.count += 1
        for block in range(blocks):
            word = self.basis.live_before(64 * block, new)
            for v in range(width):
                word &= ~self.columns[block * width + v] | -<uint64_t>(self.linear[v] < 0)
            while word:
                self.candidates[count] = self.candidate(64 * block + trailing_zeros(word))
                word &= word - 1
                count += 1
            self.retire_multiples(64 * block)
        self.choose_minimal(count)
        return 0

    cdef void tabulate(self, Py_ssize_t first) noexcept nogil:
        """Enter the 64 elements from `first` on in `columns` and `linear`."""
        cdef const int64_t* fresh = self.basis.vectors.row(self.new)
        cdef Py_ssize_t v, index, width = self.basis.width
        cdef uint64_t* columns = self.columns + first // 64 * width
        cdef uint64_t word, steep, once = 0, twice = 0
        cdef uint64_t live = self.basis.live_before(first, self.new)
        cdef const uint64_t* holders = self.basis.holder_word(first, 0)
        for v in range(width):
            word = holders[v * PAGE_WORDS] & live
            if fresh[v] > 0:
                steep = word = holders[(width + 1 + v) * PAGE_WORDS] & live
                while steep and fresh[v] > 1:
                    index = trailing_zeros(steep)
                    steep &= steep - 1
                    word ^= (<uint64_t>(self.basis.vectors.row(first + index)[v] <= fresh[v])
                             << index)
            columns[v] = word
            twice |= once & word
            once |= word
        if not once & ~twice:
            return
        for v in range(width):
            word = columns[v] & ~twice
            while word:
                index = first + trailing_zeros(word)
                word &= word - 1
                if (self.basis.vectors.row(index)[v] - max(fresh[v], 0) == 1
                        and (self.linear[v] < 0 or not self.is_wanted(index))):
                    self.linear[v] = index

    cdef void retire_multiples(self, Py_ssize_t first) noexcept nogil:
        cdef const int64_t* fresh = self.basis.vectors.row(self.new)
        cdef uint64_t lead, word = self.basis.live_before(first, self.new)
        cdef Py_ssize_t k, v, index
        for k in range(self.basis.words):
            lead = self.basis.lead(self.new)[k]
            while lead:
                word &= self.basis.holder_word(first, 64 * k + trailing_zeros(lead))[0]
                lead &= lead - 1
        while word:
            index = first + trailing_zeros(word)
            word &= word - 1
            for v in range(self.basis.width):
                if fresh[v] > max(self.basis.vectors.row(index)[v], 0):
                    break
            else:
                self.basis.retire(index)

    cdef inline bint is_wanted(self, Py_ssize_t index) noexcept nogil:
        """Not if the leads are coprime, nor if the tails share a bounded variable."""
        cdef uint64_t leads = 0, tails = 0
        cdef Py_ssize_t k
        for k in range(self.basis.words):
            leads |= self.basis.lead(index)[k] & self.basis.lead(self.new)[k]
            tails |= self.basis.tail(index)[k] & self.basis.tail(self.new)[k]
        return (leads != 0) & (tails == 0)

    cdef inline Candidate candidate(self, Py_ssize_t index) noexcept nogil:
        cdef const int64_t* fresh = self.basis.vectors.row(self.new)
        cdef const int64_t* old = self.basis.vectors.row(index)
        cdef Py_ssize_t k, bit
        cdef int64_t exponent
        cdef uint64_t word, excess
        cdef double size = 0
        for k in range(self.basis.words):
            word, excess = self.basis.lead(index)[k], 0
            while word:
                bit = trailing_zeros(word)
                word &= word - 1
                exponent = max(old[64 * k + bit] - max(fresh[64 * k + bit], 0), 0)
                excess |= <uint64_t>(exponent != 0) << bit
                size += exponent
            self.excesses[index * self.basis.words + k] = excess
        return Candidate(size, index, self.is_wanted(index))

    cdef void choose_minimal(self, Py_ssize_t count) noexcept nogil:
        """Take a smallest candidate and drop its multiples, until no wanted one is left."""
        cdef Candidate* candidates = self.candidates
        cdef Candidate smallest, other
        cdef Py_ssize_t i, kept, taken = -1
        cdef bint any_wanted
        while True:
            kept, any_wanted = 0, False
            for i in range(count):
                other = candidates[i]
                if taken >= 0 and self.excess_divides(taken, other.index):
                    continue
                if not kept or other.size < smallest.size or (
                    other.size == smallest.size and other.wanted < smallest.wanted
                ):
                    smallest = other
                any_wanted |= other.wanted
                candidates[kept] = other
                kept += 1
            if not any_wanted:
                return
            count, taken = kept, smallest.index
            self.chosen[self.count] = taken
            self.count += smallest.wanted

    cdef inline bint excess_divides(self, Py_ssize_t a, Py_ssize_t b) noexcept nogil:
        cdef Py_ssize_t k, v, words = self.basis.words
        cdef uint64_t word
        for k in range(words):
            if self.excesses[a * words + k] & ~self.excesses[b * words + k]:
                return False
        for k in range(words):
            word = self.excesses[a * words + k] & self.basis.steep(a)[k]
            while word:
                v = 64 * k + trailing_zeros(word)
                word &= word - 1
                if self.basis.vectors.row(a)[v] > self.basis.vectors.row(b)[v]:
                    return False
        return True
