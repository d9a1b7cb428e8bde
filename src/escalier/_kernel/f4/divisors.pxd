from libc.stdint cimport uint32_t

from escalier._kernel.f4.table cimport MonomialTable
from escalier._kernel.leads cimport LeadSet


# For up to PAGE monomials of a table: the cheapest active divisor, or NONE.
cdef int find_divisors(LeadSet leads, MonomialTable table, const uint32_t* monomials,
                       Py_ssize_t count, uint32_t* out) except -1 nogil
