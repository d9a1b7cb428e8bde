"""A growing basis of a lattice ideal, and reduction by it.

The order compares costs, then degrees, then as grevlex does. A stored vector is oriented: its
positive part is the leading monomial.

A lattice ideal is saturated. So a binomial whose monomials share a bounded variable is a multiple
of a member of lower degree, which the finished basis reduces to zero: it is dropped at once.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memset

from escalier._kernel.memory cimport allocate, reallocate
from escalier._kernel.platform cimport (
    add_overflows,
    int128_t,
    multiply_overflows,
    trailing_zeros,
)
from escalier._kernel.toric.moves cimport fits, overflow

cdef enum:  # the outcomes of reduce_side
    IRREDUCIBLE, REDUCED, NEEDLESS

cdef enum:
    # A reduction with more steps than this may be zigzagging, so it looks for long strides.
    PATIENCE = 16


cdef inline int64_t quotient(const int64_t* vector, int sign, const int64_t* divisor,
                             Py_ssize_t width) noexcept nogil:
    """How often the lead of `divisor`, which divides it, goes into that of sign * vector."""
    cdef Py_ssize_t v
    cdef int64_t times = <int64_t>1 << 62
    for v in range(width):
        if divisor[v] > 0:
            if sign * vector[v] - divisor[v] < divisor[v]:
                return 1
            times = min(times, sign * vector[v] // divisor[v])
    return times


cdef int subtract(int64_t* vector, const int64_t* other, int64_t times,
                  Py_ssize_t length) except -1 nogil:
    cdef Py_ssize_t v
    cdef int64_t step = 0
    cdef uint64_t spill = 0
    if times == 1:
        for v in range(length):
            vector[v] -= other[v]
            spill |= <uint64_t>vector[v] + (<uint64_t>1 << 62)
        return overflow() if spill >> 63 else 0
    for v in range(length):
        if (multiply_overflows(other[v], -times, &step)
                or add_overflows(vector[v], step, &vector[v]) or not fits(vector[v])):
            overflow()
    return 0


@cython.final
cdef class Binomials:
    def __cinit__(self, Py_ssize_t length, list places, Py_ssize_t bounded,
                  Py_ssize_t cost_count, Control control):
        cdef Py_ssize_t v, width = len(places)
        self.vectors = Moves(length)
        self.width, self.bounded, self.cost_count = width, bounded, cost_count
        self.words = width // 64 + 1
        self.control = control
        self.absent = <Py_ssize_t*>allocate(2 * (width + 1), sizeof(Py_ssize_t))
        self.place = <Py_ssize_t*>allocate(width, sizeof(Py_ssize_t))
        for v in range(width):
            self.place[v] = places[v]

    def __dealloc__(self):
        free(self.place)
        free(self.masks)
        free(self.holders)
        free(self.absent)

    cdef int append(self, const int64_t* vector) except -1 nogil:
        cdef Py_ssize_t v, index = self.vectors.count, capacity = 2 * self.capacity + PAGE
        cdef Py_ssize_t page_size = (2 * self.width + 1) * PAGE_WORDS * sizeof(uint64_t)
        cdef uint64_t bit
        if index == self.capacity:
            reallocate(&self.masks, capacity, 3 * self.words * sizeof(uint64_t))
            reallocate(&self.holders, capacity // PAGE, page_size)
            self.capacity = capacity
        if index % PAGE == 0:  # places not yet filled count as retired
            memset(self.holder_word(index, 0), 0, page_size)
            memset(self.holder_word(index, self.width), 0xFF, PAGE_WORDS * sizeof(uint64_t))
        self.vectors.append(vector)
        self.holder_word(index, self.width)[0] ^= <uint64_t>1 << (index & 63)
        memset(self.lead(index), 0, 3 * self.words * sizeof(uint64_t))
        for v in range(self.width):
            bit = <uint64_t>1 << (v & 63)
            if vector[v] > 0:
                self.lead(index)[v >> 6] |= bit
                self.holder_word(index, v)[0] |= <uint64_t>1 << (index & 63)
                if vector[v] > 1:
                    self.steep(index)[v >> 6] |= bit
                    self.holder_word(index, self.width + 1 + v)[0] |= <uint64_t>1 << (index & 63)
            elif vector[v] < 0 and v < self.bounded:
                self.tail(index)[v >> 6] |= bit
        return 0

    cdef int orient(self, int64_t* vector) noexcept nogil:
        """Negate the vector if its negative part leads. Return whether its binomial is nonzero."""
        cdef Py_ssize_t v
        cdef int128_t balance = 0
        for v in range(self.width, self.width + self.cost_count):
            balance = vector[v]
            if balance:
                break
        else:
            for v in range(self.width):
                balance += vector[v]
            v = self.width
            while not balance and v:
                v -= 1
                balance = -vector[self.place[v]]
        if balance < 0:
            for v in range(self.vectors.length):
                vector[v] = -vector[v]
        return balance != 0

    cdef Py_ssize_t find_divisor(self, const int64_t* vector, int sign,
                                 bint longest) noexcept nogil:
        """A binomial whose lead divides the positive part of sign * vector, or -1.

        It is the first one or, if `longest`, the one that goes in most often.
        """
        cdef Py_ssize_t* present = self.absent + self.width + 1
        cdef Py_ssize_t i, k, v, page, index, absent_count = 0, present_count = 0
        cdef uint64_t excluded[PAGE_WORDS]
        cdef uint64_t word
        cdef const uint64_t* holders
        cdef const int64_t* divisor
        cdef bint positive
        cdef Py_ssize_t best = -1
        cdef int64_t times, most = 0
        for v in range(self.width):
            positive = sign * vector[v] > 0
            self.absent[absent_count], present[present_count] = v * PAGE_WORDS, v
            absent_count += not positive
            present_count += positive
        for page in range((self.vectors.count + PAGE - 1) // PAGE):
            holders = self.holder_word(page * PAGE, 0)
            for k in range(PAGE_WORDS):
                excluded[k] = holders[self.width * PAGE_WORDS + k]
            for i in range(absent_count):
                for k in range(PAGE_WORDS):
                    excluded[k] |= holders[self.absent[i] + k]
            for k in range(PAGE_WORDS):
                word = ~excluded[k]
                while word:
                    index = page * PAGE + 64 * k + trailing_zeros(word)
                    word &= word - 1
                    divisor = self.vectors.row(index)
                    for i in range(present_count):
                        if divisor[present[i]] > sign * vector[present[i]]:
                            break
                    else:
                        if not longest:
                            return index
                        times = quotient(vector, sign, divisor, self.width)
                        if times > most:
                            best, most = index, times
        return best

    cdef int reduce_side(self, int64_t* vector, int sign, Py_ssize_t steps) except -1 nogil:
        """Reduce the positive part of sign * vector by a whole multiple of one binomial."""
        cdef Py_ssize_t k, index = self.find_divisor(vector, sign, steps > PATIENCE)
        cdef uint64_t word
        if index < 0:
            return IRREDUCIBLE
        for k in range(self.words):
            word = self.tail(index)[k]
            while word:
                if sign * vector[64 * k + trailing_zeros(word)] < 0:
                    return NEEDLESS
                word &= word - 1
        if steps > PATIENCE:
            self.control.poll()
        cdef const int64_t* divisor = self.vectors.row(index)
        subtract(vector, divisor, sign * quotient(vector, sign, divisor, self.width),
                 self.vectors.length)
        return REDUCED

    cdef int reduce(self, int64_t* vector) except -1 nogil:
        """Orient and reduce a vector in place. Return whether the basis needs what is left."""
        cdef int outcome = REDUCED
        cdef Py_ssize_t steps = 0
        while outcome == REDUCED:
            if not self.orient(vector):
                return False
            outcome = self.reduce_side(vector, 1, steps)
            steps += 1
        if outcome == NEEDLESS:
            return False
        return self.reduce_tail(vector)

    cdef int reduce_tail(self, int64_t* vector) except -1 nogil:
        cdef int outcome = REDUCED
        cdef Py_ssize_t steps = 0
        while outcome == REDUCED:
            outcome = self.reduce_side(vector, -1, steps)
            steps += 1
        return outcome == IRREDUCIBLE
