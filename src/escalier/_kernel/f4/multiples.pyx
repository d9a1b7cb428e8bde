"""The monomials of multiples of basis elements, each product computed once."""

cimport cython
from libc.stdlib cimport free

from escalier._kernel.f4.basis cimport Element, Family
from escalier._kernel.memory cimport NONE, allocate, reserve
from escalier._kernel.platform cimport scramble


@cython.final
cdef class Multiples:
    def __cinit__(self, Basis basis, bint tops_only):
        self.basis, self.tops_only = basis, tops_only
        self.table = MonomialTable(basis.table.variable_count, basis.table.bits)
        self.shared = MonomialTable(basis.table.variable_count, basis.table.bits, True)
        self.multiplier = <uint64_t*>allocate(self.shared.stride, sizeof(uint64_t))

    def __dealloc__(self):
        free(self.shared_products)
        free(self.products)
        free(self.terms)
        free(self.multiplier)

    cdef int multiply(self, uint32_t element, uint32_t lead, Multiple* row) except -1 nogil:
        cdef Element own = self.basis.elements[element]
        cdef Family family = self.basis.families[own.family]
        cdef Py_ssize_t k, known, index = self.product_count
        cdef uint32_t width = family.top if self.tops_only else family.width
        for k in range(self.table.stride):
            self.multiplier[k] = (
                0 if lead == NONE else self.table.at(lead)[k] - self.basis.table.at(own.lead)[k]
            )
        if family.members > 1:
            known = self.shared.count
            self.multiplier[self.table.stride] = own.family
            self.multiplier[0] += scramble(~<uint64_t>own.family)
            k = self.shared.insert(self.multiplier)
            self.multiplier[0] -= scramble(~<uint64_t>own.family)
            if k == known:
                reserve(&self.shared_products, &self.shared_capacity, k + 1, sizeof(uint32_t))
                self.shared_products[k] = index
            index = self.shared_products[k]
        if index == self.product_count:
            reserve(&self.products, &self.product_capacity, index + 1, sizeof(Product))
            reserve(&self.terms, &self.term_capacity, self.term_count + width + 1, 4)
            self.products[index] = Product(self.term_count, width, width, width)
            self.product_count += 1
            self.term_count += width
        cdef Product* product = self.products + index
        if own.start < product.filled:
            self.table.insert_products(
                self.multiplier, self.basis.table, self.basis.tail(element),
                product.filled - own.start, self.terms + product.offset + own.start,
            )
            product.filled = own.start
        row[0] = Multiple(element, index, lead)
        return 0

    cdef void expect(self, uint32_t element, uint32_t lead, bint entries) noexcept nogil:
        cdef uint64_t own_hash = self.basis.table.at(self.basis.elements[element].lead)[0]
        self.table.expect(self.table.at(lead)[0] - own_hash, self.basis.table,
                          self.basis.tail(element), self.basis.tail_length(element), entries)
