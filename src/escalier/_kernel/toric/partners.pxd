cimport cython
from libc.stdint cimport int32_t, uint64_t

from escalier._kernel.toric.binomials cimport Binomials


cdef struct Candidate:
    double size   # the degree of its excess
    int32_t index
    bint wanted   # False if its S-vector with the new element is known to reduce to zero


@cython.final
cdef class Partners:
    cdef Binomials basis
    cdef int32_t* chosen        # the result of `choose`
    cdef Py_ssize_t count

    cdef Py_ssize_t new         # the newest element
    cdef uint64_t* columns      # [new / 64][width]: who has this variable in their excess
    cdef uint64_t* excesses     # [new][words]: the variables in the excess of a candidate
    cdef Py_ssize_t* linear     # [width]: an element whose excess is just this variable, or -1
    cdef Candidate* candidates
    cdef Py_ssize_t chosen_capacity, column_capacity, excess_capacity, candidate_capacity

    cdef int choose(self) except -1 nogil
    cdef void tabulate(self, Py_ssize_t first) noexcept nogil
    cdef void retire_multiples(self, Py_ssize_t first) noexcept nogil
    cdef bint is_wanted(self, Py_ssize_t index) noexcept nogil
    cdef Candidate candidate(self, Py_ssize_t index) noexcept nogil
    cdef void choose_minimal(self, Py_ssize_t count) noexcept nogil
    cdef bint excess_divides(self, Py_ssize_t a, Py_ssize_t b) noexcept nogil
