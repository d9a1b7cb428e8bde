"""Symbolic preprocessing: which multiples of the basis a matrix needs."""

cimport cython
from libc.stdlib cimport free

from escalier._kernel.f4.basis cimport Element, Family
from escalier._kernel.f4.divisors cimport find_divisors
from escalier._kernel.f4.sorting cimport Keyed, sort_keyed
from escalier._kernel.leads cimport PAGE
from escalier._kernel.memory cimport NONE, allocate, reserve
from escalier._kernel.platform cimport scramble


@cython.final
cdef class Draft:
    """The rows of a matrix, over monomials that are not yet sorted."""

    def __cinit__(self, Basis basis):
        self.basis = basis
        self.table = MonomialTable(basis.table.variable_count, basis.table.bits)
        self.shared = MonomialTable(basis.table.variable_count, basis.table.bits, True)
        self.multiplier = <uint64_t*>allocate(self.shared.stride, sizeof(uint64_t))

    def __dealloc__(self):
        free(self.shared_products)
        free(self.products)
        free(self.terms)
        free(self.targets)
        free(self.reducers)
        free(self.multiplier)

    cdef int multiply(self, uint32_t element, uint32_t lead, Multiple* row) except -1 nogil:
        """The multiple of an element that has this lead; or its bare tail, for NONE."""
        cdef Element own = self.basis.elements[element]
        cdef Family family = self.basis.families[own.family]
        cdef Py_ssize_t k, known, index = self.product_count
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
            reserve(&self.terms, &self.term_capacity, self.term_count + family.width + 1, 4)
            self.products[index] = Product(self.term_count, family.width, family.width)
            self.product_count += 1
            self.term_count += family.width
        cdef Product* product = self.products + index
        if own.start < product.filled:
            self.table.insert_products(
                self.multiplier, self.basis.table, self.basis.tail(element),
                product.filled - own.start, self.terms + product.offset + own.start,
            )
            product.filled = own.start
        row[0] = Multiple(element, index, lead)
        return 0

    cdef int add_target(self, Multiple row) except -1 nogil:
        reserve(&self.targets, &self.target_capacity, self.target_count + 1, sizeof(Multiple))
        self.targets[self.target_count] = row
        self.target_count += 1
        return 0

    cdef int add_reducer(self, Multiple row) except -1 nogil:
        reserve(&self.reducers, &self.reducer_capacity, self.done + 1, sizeof(Multiple))
        self.reducers[self.done] = row
        self.done += 1
        return 0

    cdef int add_tail(self, uint32_t element) except -1 nogil:
        cdef Multiple row
        self.multiply(element, NONE, &row)
        return self.add_target(row)

    cdef int add_pairs(self, const Pair* pairs, Py_ssize_t count, Control control) except -1 nogil:
        """Of the rows that share an lcm, one becomes its reducer and the others are targets."""
        cdef Keyed* halves = <Keyed*>allocate(4 * count, sizeof(Keyed))
        cdef Py_ssize_t i, first = 0, end, best
        cdef uint64_t lcm
        cdef Pair pair
        cdef Multiple row
        try:
            for i in range(count):
                pair = pairs[i]
                self.basis.pairs.read_lcm(pair, self.basis.exponents)
                lcm = self.table.insert_exponents(self.basis.exponents)
                halves[2 * i].item = self.basis.element_of[pair.first]
                halves[2 * i + 1].item = self.basis.element_of[pair.second]
                halves[2 * i].key = lcm << 32 | halves[2 * i].item
                halves[2 * i + 1].key = lcm << 32 | halves[2 * i + 1].item
            sort_keyed(halves, halves + 2 * count, 2 * count)
            while first < 2 * count:
                lcm, best, end = halves[first].key >> 32, first, first
                while end < 2 * count and halves[end].key >> 32 == lcm:
                    if (self.basis.tail_length(halves[end].item)
                            < self.basis.tail_length(halves[best].item)):
                        best = end
                    end += 1
                for i in range(first, end):
                    if i == best:
                        self.multiply(halves[i].item, lcm, &row)
                        self.add_reducer(row)
                    elif halves[i].item != halves[best].item and (
                        i == first or halves[i].item != halves[i - 1].item
                    ):
                        self.multiply(halves[i].item, lcm, &row)
                        self.add_target(row)
                if not lcm & 63:
                    control.poll()
                first = end
        finally:
            free(halves)
        return 0

    cdef void expect(self, uint32_t lead, uint32_t monomial, bint entries) noexcept nogil:
        if lead == NONE:
            return
        cdef uint32_t element = self.basis.element_of[lead]
        cdef Element own = self.basis.elements[element]
        self.table.expect(self.table.at(monomial)[0] - self.basis.table.at(own.lead)[0],
                          self.basis.table, self.basis.tail(element),
                          self.basis.tail_length(element), entries)

    cdef bint complete(self, Py_ssize_t limit, Control control) except -1 nogil:
        """Of a monomial's divisors, those of lowest degree are mostly the shortest polynomials.

        Among them the largest lead has the smallest multiplier, and so brings the fewest columns.
        """
        cdef uint32_t leads[PAGE]
        cdef Py_ssize_t i, count
        cdef Multiple row
        while self.done < self.table.count:
            count = min(self.table.count - self.done, PAGE)
            find_divisors(self.basis.pairs.leads, self.table, self.done, count, leads)
            for i in range(count):
                if not self.done & 63:
                    control.poll()
                if self.term_count + self.done > limit:
                    return False
                if self.table.is_large() and i + 2 < count:
                    self.expect(leads[i + 2], self.done + 2, False)
                    self.expect(leads[i + 1], self.done + 1, True)
                row.element = NONE
                if leads[i] != NONE:
                    self.multiply(self.basis.element_of[leads[i]], self.done, &row)
                self.add_reducer(row)
        return True
