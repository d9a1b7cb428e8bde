"""The monomials of a growing basis. They do not depend on the prime."""

cimport cython
from libc.stdlib cimport free

from escalier._kernel.memory cimport NONE, allocate, reserve
from escalier._kernel.platform cimport leading_zeros


@cython.final
cdef class Basis:
    def __cinit__(self, Py_ssize_t variable_count, int bits, weights):
        self.table = MonomialTable(variable_count, bits)
        self.pairs = PairSet(variable_count, weights)
        self.exponents = <uint32_t*>allocate(variable_count, sizeof(uint32_t))

    def __dealloc__(self):
        free(self.supports)
        free(self.families)
        free(self.elements)
        free(self.element_of)
        free(self.exponents)

    cdef uint32_t* add_family(self, Py_ssize_t width) except NULL nogil:
        reserve(&self.families, &self.family_capacity, self.family_count + 1, sizeof(Family))
        reserve(&self.supports, &self.support_capacity, self.support_count + width + 1, 4)
        self.families[self.family_count] = Family(self.support_count, width, 0, NONE)
        self.family_count += 1
        self.support_count += width
        return self.supports + self.support_count - width

    cdef Py_ssize_t add_element(self, uint32_t lead, uint32_t start) except -1 nogil:
        reserve(&self.elements, &self.element_capacity, self.element_count + 1, sizeof(Element))
        self.elements[self.element_count] = Element(lead, self.family_count - 1, start)
        self.families[self.family_count - 1].members += 1
        self.element_count += 1
        return self.element_count - 1

    cdef Py_ssize_t add_input(self, Terms terms, bint with_lead) except -1:
        cdef uint32_t* support = self.add_family(terms.length - with_lead)
        cdef uint32_t lead = NONE
        cdef Py_ssize_t i
        for i in range(terms.length):
            terms.read_exponents(i, self.exponents)
            if i < with_lead:
                lead = self.table.insert_exponents(self.exponents)
            else:
                support[i - with_lead] = self.table.insert_exponents(self.exponents)
        return self.add_element(lead, 0)

    cdef int activate(self, Py_ssize_t element, int64_t sugar) except -1 nogil:
        reserve(&self.element_of, &self.lead_capacity, self.pairs.leads.count + 1, 4)
        self.element_of[self.pairs.leads.count] = element
        self.table.unpack(self.elements[element].lead, self.exponents)
        if sugar < 0:
            self.pairs.leads.add(self.exponents)
        else:
            self.pairs.add(self.exponents, sugar)
        self.pairs.leads.set_cost(
            self.pairs.degree(self.exponents) + 63 - leading_zeros(1 + self.tail_length(element))
        )
        self.term_count += self.tail_length(element)
        self.top_count += max(self.top_width(element) - self.elements[element].start, 0)
        return 0

    cdef Py_ssize_t top_width(self, Py_ssize_t element) noexcept nogil:
        """Set `top` for the element's family. It means something only under a graded order."""
        cdef Family* family = self.families + self.elements[element].family
        cdef Py_ssize_t middle, low = 0, high = family.width
        cdef int64_t degree
        if family.top == NONE:
            degree = self.degree(self.elements[element].lead)
            while low < high:
                middle = (low + high) // 2
                if self.degree(self.supports[family.first + middle]) < degree:
                    high = middle
                else:
                    low = middle + 1
            family.top = low
        return family.top

    cdef int64_t degree(self, uint32_t monomial) noexcept nogil:
        self.table.unpack(monomial, self.exponents)
        return self.pairs.degree(self.exponents)

    cdef bint is_reducible(self, uint32_t monomial) noexcept nogil:
        self.table.unpack(monomial, self.exponents)
        self.pairs.leads.search(self.exponents, 0, True)
        return self.pairs.leads.next_divisor() >= 0
