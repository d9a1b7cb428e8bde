cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport int64_t, uint32_t, uint64_t

from escalier._kernel.leads cimport LeadSet
from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain
from escalier._kernel.polynomials.heap cimport ProductHeap
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport Layout
from escalier._kernel.polynomials.terms cimport Context, Terms

cdef enum:  # options of Reducer.reduce
    RECORD = 1     # keep the steps, for `quotients`
    KEEP_LEAD = 2  # leave the leading term as it is
    STOP_EARLY = 4  # stop at the first term of the remainder

cdef struct Divisor:
    PyObject* terms  # borrowed from Reducer.divisors
    int64_t weight   # of those that divide a term, the first of least weight is used

# Over Q, a step may multiply the dividend by a factor to avoid fractions. The terms that were
# already put out get all their factors at the end, in one pass.
cdef struct Scaling:
    Py_ssize_t remainder_length, step_count
    Coefficient factor  # owned


@cython.final
@cython.no_gc
cdef class Reducer:
    cdef Context context
    cdef Domain domain
    cdef Layout layout     # of the divisors and the heap. It only ever widens
    cdef Meter meter
    cdef list divisors     # nonzero and primitive
    cdef list given        # the divisors as they were given, zeros included
    cdef Divisor* table
    cdef LeadSet leads
    cdef object lock       # held by the methods that Python calls

    # The division under way, or the last one.
    cdef ProductHeap heap
    cdef Terms rest
    cdef Terms steps       # the term that each step multiplied its divisor by
    cdef Py_ssize_t* used  # and that divisor's index
    cdef Scaling* scalings
    cdef Py_ssize_t table_capacity, used_capacity, scaling_count, scaling_capacity
    cdef uint32_t* exponents
    cdef uint64_t* multiplier

    cdef int widen(self, Layout layout) except -1
    # Set the divisor at `index`, which may be one past the last. A replacement keeps the lead.
    cdef int put(self, Py_ssize_t index, Terms divisor, int64_t weight) except -1
    # The remainder of a sum of products, given as pairs of a single term and a polynomial, with
    # their denominators left out. The caller owns it, and must normalize it.
    cdef Terms reduce(self, list products, int options)
    # After `reduce` with RECORD: the nonzero quotients, by the index of their divisor.
    cdef dict quotients(self)
