"""Membership in a monomial ideal, and the monomials outside it."""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.leads cimport LeadSet
from escalier._kernel.memory cimport allocate


@cython.final
cdef class Staircase:
    """An index of the generators of a monomial ideal, given as exponent tuples."""

    cdef LeadSet leads
    cdef Py_ssize_t variable_count
    cdef uint32_t* exponents  # scratch

    def __cinit__(self, monomials, Py_ssize_t variable_count):
        cdef Control control = Control()
        self.variable_count = variable_count
        self.leads = LeadSet(variable_count)
        self.exponents = <uint32_t*>allocate(variable_count, sizeof(uint32_t))
        for monomial in monomials:
            control.poll()
            self.load(monomial)
            self.leads.add(self.exponents)

    def __dealloc__(self):
        free(self.exponents)

    cdef int load(self, monomial) except -1:
        cdef Py_ssize_t v
        for v in range(self.variable_count):
            self.exponents[v] = monomial[v]
        return 0

    cdef bint has_divisor(self) noexcept:
        self.leads.search(self.exponents, 0, False)
        return self.leads.next_divisor() >= 0

    def __contains__(self, monomial):
        self.load(monomial)
        return self.has_divisor()

    def next_degree(self, list layer):
        """From all the standard monomials of one degree, those of the next.

        Each comes from its quotient by its last variable, which keeps a descending lex order.
        """
        cdef Control control = Control()
        cdef Py_ssize_t v, last
        cdef list result = [], raised
        for monomial in layer:
            control.poll()
            self.load(monomial)
            last = self.variable_count - 1
            while last > 0 and not self.exponents[last]:
                last -= 1
            for v in range(max(last, 0), self.variable_count):
                self.exponents[v] += 1
                if not self.has_divisor():
                    raised = list(monomial)
                    raised[v] = self.exponents[v]
                    result.append(tuple(raised))
                self.exponents[v] -= 1
        return result
