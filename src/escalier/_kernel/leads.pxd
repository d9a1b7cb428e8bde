cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

cdef enum:
    PAGE_WORDS = 8
    PAGE = 64 * PAGE_WORDS  # monomials that one step of a search looks at
    TABLED = 32             # exponents whose threshold is looked up


cdef struct Threshold:  # what one bit of a mask says: "the exponent of my variable is >= value"
    uint32_t value
    int32_t next        # the variable's next larger threshold, or -1
    int32_t previous    # its next smaller one, or -1


@cython.final
cdef class LeadSet:
    cdef Py_ssize_t variable_count, count, capacity  # capacity is a multiple of PAGE
    cdef uint32_t* exponents      # [capacity][variable_count]
    cdef Threshold* thresholds    # [64 * words], of which bit_count are in use
    cdef int32_t* lowest          # [variable_count]: each variable's smallest threshold, or -1
    cdef int32_t* floors          # [variable_count][TABLED]: see `floor`
    cdef Py_ssize_t bit_count, words
    cdef uint64_t* masks          # [capacity][words]
    cdef uint64_t* holders        # the masks transposed: [page][64 * words][PAGE_WORDS]
    cdef uint64_t* active         # one bit a monomial: clear once another one divides it
    cdef int32_t* tops            # for each monomial, the highest bit of each of its variables
    cdef Py_ssize_t* top_ends     # [capacity + 1]: monomial i has tops[top_ends[i]:top_ends[i + 1]]
    cdef Py_ssize_t top_capacity
    cdef int64_t* costs           # [capacity]: of using each monomial as a divisor
    cdef uint32_t* by_cost        # [capacity]: all monomials, cheapest first, then newest first

    # The state of the search for divisors.
    cdef int32_t* forbidden       # bits that a divisor cannot have
    cdef Py_ssize_t forbidden_count, page, word
    cdef bint active_only
    cdef uint64_t found[PAGE_WORDS]

    cdef Py_ssize_t add(self, const uint32_t* exponents) except -1 nogil
    # Price the newest monomial. Whoever uses `costs` or `by_cost` does so for each one.
    cdef void set_cost(self, int64_t cost) noexcept nogil
    cdef void search(self, const uint32_t* exponents, Py_ssize_t start,
                     bint active_only) noexcept nogil
    cdef Py_ssize_t next_divisor(self) noexcept nogil
    cdef bint scan_page(self) noexcept nogil
    cdef int add_threshold(self, Py_ssize_t variable, uint32_t value) except -1 nogil
    cdef int resize(self, Py_ssize_t capacity, Py_ssize_t words) except -1 nogil
    cdef void set_bit(self, Py_ssize_t index, Py_ssize_t bit) noexcept nogil

    cdef inline int32_t above(self, Py_ssize_t variable, int32_t bit) noexcept nogil:
        return self.lowest[variable] if bit < 0 else self.thresholds[bit].next

    cdef inline int32_t floor(self, Py_ssize_t variable, uint32_t exponent) noexcept nogil:
        """The variable's largest threshold that the exponent reaches, or -1."""
        cdef int32_t higher, bit = self.floors[variable * TABLED + min(exponent, TABLED - 1)]
        while exponent >= TABLED:
            higher = self.above(variable, bit)
            if higher < 0 or self.thresholds[higher].value > exponent:
                break
            bit = higher
        return bit

    cdef inline const uint32_t* exponents_of(self, Py_ssize_t index) noexcept nogil:
        return self.exponents + index * self.variable_count

    cdef inline const uint64_t* mask_of(self, Py_ssize_t index) noexcept nogil:
        return self.masks + index * self.words

    cdef inline bint is_active(self, Py_ssize_t index) noexcept nogil:
        return self.active[index >> 6] >> (index & 63) & 1

    cdef inline void retire(self, Py_ssize_t index) noexcept nogil:
        self.active[index >> 6] &= ~(<uint64_t>1 << (index & 63))
