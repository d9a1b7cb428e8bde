cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from escalier._kernel.leads cimport LeadSet


cdef struct Pair:
    int32_t first, second  # indices of basis elements, first < second
    int64_t sugar


cdef struct Candidate:     # an old element, as a partner of the new one
    int32_t index
    int32_t rank           # twice the size of its mask beyond the new one's, +1 unless coprime


@cython.final
cdef class PairSet:
    cdef LeadSet leads            # leads.is_active(i): element i belongs to the minimal basis
    cdef bint skip_coprime        # Buchberger's product criterion; set unless you clear it
    cdef Pair* taken              # filled by take_lowest, and valid until its next call
    cdef Py_ssize_t count         # pairs that wait; some will turn out to be needless

    cdef int64_t* weights         # the grading of the sugar
    cdef int64_t* excess          # of each element: its sugar less the degree of its lead
    cdef Pair* waiting            # a binary heap, lowest sugar first
    cdef Candidate* candidates
    cdef uint32_t* lcm            # scratch, one exponent vector
    cdef uint64_t* beyond         # scratch masks
    cdef Py_ssize_t taken_capacity, excess_capacity, waiting_capacity, candidate_capacity
    cdef Py_ssize_t beyond_capacity

    # Register the next basis element (they count from 0) and make its pairs.
    cdef int add(self, const uint32_t* lead, int64_t sugar) except -1 nogil
    # The lowest sugar among the waiting pairs, if count > 0.
    cdef int64_t lowest_sugar(self) noexcept nogil
    # Move the pairs of lowest sugar that are still needed to `taken`; return how many (maybe 0).
    cdef Py_ssize_t take_lowest(self) except -1 nogil
    cdef void read_lcm(self, Pair pair, uint32_t* out) noexcept nogil
    cdef int64_t degree(self, const uint32_t* exponents) noexcept nogil

    cdef Py_ssize_t collect_candidates(self, Py_ssize_t new) except -1 nogil
    cdef bint is_chained(self, Pair pair) noexcept nogil
    cdef int push(self, Py_ssize_t first, Py_ssize_t second) except -1 nogil
    cdef Pair pop(self) noexcept nogil
