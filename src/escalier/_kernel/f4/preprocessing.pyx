"""Symbolic preprocessing: which multiples of the basis a matrix needs.

A monomial's reducer should bring few new columns. The best guess is the divisor with the least sum
of degree and logarithm of length. Ties go to the newest, which mostly has the smallest multiplier.

Unless the ideal is homogeneous, a matrix needs most reducers of the one before it. So one draft can
serve many matrices in turn, and computes only the rows that are new.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.f4.divisors cimport find_divisors
from escalier._kernel.f4.multiples cimport Product
from escalier._kernel.f4.sorting cimport Keyed, sort_keyed
from escalier._kernel.leads cimport PAGE
from escalier._kernel.memory cimport NONE, allocate, reallocate, reserve
from escalier._kernel.platform cimport prefetch


@cython.final
cdef class Draft:
    """The rows of a matrix, over monomials that are not yet sorted."""

    def __cinit__(self, Basis basis, bint tops_only=False):
        self.basis, self.multiples = basis, Multiples(basis, tops_only)
        self.table = self.multiples.table
        self.exponents = <uint32_t*>allocate(self.table.variable_count, sizeof(uint32_t))

    def __dealloc__(self):
        free(self.reducers)
        free(self.reached)
        free(self.columns)
        free(self.products)
        free(self.targets)
        free(self.exponents)

    cdef void clear(self) noexcept nogil:
        cdef Py_ssize_t i
        cdef uint32_t divisor
        cdef Product* product
        cdef int64_t cheapest_new = <int64_t>1 << 62
        for i in range(self.lead_count, self.basis.pairs.leads.count):
            cheapest_new = min(cheapest_new, self.basis.pairs.leads.costs[i])
        for i in range(self.known):
            self.reached[i], divisor = 0, self.reducers[i].divisor
            if (divisor == NONE or not self.basis.pairs.leads.is_active(divisor)
                    or self.basis.pairs.leads.costs[divisor] > cheapest_new):
                self.reducers[i] = Reducer(NONE, NONE, NONE)
        for i in range(self.product_count):
            product = self.multiples.products + self.products[i]
            product.used = product.width
        self.lead_count = self.basis.pairs.leads.count
        self.column_count = self.done = self.product_count = 0
        self.target_count = self.term_count = 0

    cdef int reach(self, const uint32_t* monomials, Py_ssize_t count) except -1 nogil:
        """Let the arrays cover the table, and make columns of these monomials."""
        cdef Py_ssize_t j, end = self.column_count
        if self.table.count >= self.monomial_capacity:
            reallocate(&self.reducers, self.table.capacity, sizeof(Reducer))
            reallocate(&self.reached, self.table.capacity, 1)
            reallocate(&self.columns, self.table.capacity, sizeof(uint32_t))
            self.monomial_capacity = self.table.capacity
        cdef uint8_t* reached = self.reached
        cdef uint32_t* columns = self.columns
        for j in range(self.known, self.table.count):
            self.reducers[j], reached[j] = Reducer(NONE, NONE, NONE), 0
        self.known = self.table.count
        for j in range(count):
            columns[end] = monomials[j]
            end += 1 - reached[monomials[j]]
            reached[monomials[j]] = 1
        self.column_count = end
        return 0

    cdef int use(self, uint32_t element, uint32_t product) except -1 nogil:
        cdef Product* own = self.multiples.products + product
        cdef uint32_t start = self.basis.elements[element].start
        if start < own.used:
            if own.used == own.width:
                reserve(&self.products, &self.product_capacity, self.product_count + 1, 4)
                self.products[self.product_count] = product
                self.product_count += 1
            self.reach(self.multiples.terms + own.offset + start, own.used - start)
            self.term_count += own.used - start
            own.used = start
        return 0

    cdef int add_target(self, uint32_t element, uint32_t lead) except -1 nogil:
        reserve(&self.targets, &self.target_capacity, self.target_count + 1, sizeof(Multiple))
        self.multiples.multiply(element, lead, self.targets + self.target_count)
        self.target_count += 1
        return self.use(element, self.targets[self.target_count - 1].product)

    cdef int add_reducer(self, uint32_t monomial, uint32_t element,
                         uint32_t divisor) except -1 nogil:
        cdef Multiple row
        self.multiples.multiply(element, monomial, &row)
        self.reducers[monomial] = Reducer(element, row.product, divisor)
        return self.use(element, row.product)

    cdef int add_pairs(self, const Pair* pairs, Py_ssize_t count, Control control) except -1 nogil:
        """Of the rows that share an lcm, the shortest becomes its reducer, the others targets."""
        cdef Keyed* halves = <Keyed*>allocate(4 * count, sizeof(Keyed))
        cdef Py_ssize_t i, first = 0, end
        cdef uint32_t lcm, element, best
        try:
            for i in range(2 * count):
                if not i & 1:
                    self.basis.pairs.read_lcm(pairs[i // 2], self.exponents)
                    lcm = self.table.insert_exponents(self.exponents)
                    self.reach(&lcm, 1)
                element = self.basis.element_of[pairs[i // 2].second if i & 1
                                                else pairs[i // 2].first]
                halves[i] = Keyed(<uint64_t>lcm << 32 | element, element)
            sort_keyed(halves, halves + 2 * count, 2 * count)
            while first < 2 * count:
                control.poll()
                lcm, best, end = halves[first].key >> 32, halves[first].item, first
                while end < 2 * count and halves[end].key >> 32 == lcm:
                    if self.basis.tail_length(halves[end].item) < self.basis.tail_length(best):
                        best = halves[end].item
                    end += 1
                self.add_reducer(lcm, best, NONE)
                for i in range(first, end):
                    element = halves[i].item
                    if element != best and (i == first or element != halves[i - 1].item):
                        self.add_target(element, lcm)
                first = end
        finally:
            free(halves)
        return 0

    cdef int copy_reducers(self, Draft other) except -1 nogil:
        cdef Py_ssize_t i, monomial
        cdef Reducer reducer
        for i in range(other.column_count):
            reducer = other.reducers[other.columns[i]]
            if reducer.element != NONE:
                monomial = self.table.insert(other.table.at(other.columns[i]))
                self.reach(NULL, 0)
                self.reducers[monomial] = Reducer(reducer.element, NONE, reducer.divisor)
        return 0

    cdef bint complete(self, Py_ssize_t limit, Control control) except -1 nogil:
        cdef uint32_t monomials[PAGE]
        cdef uint32_t leads[PAGE]
        cdef Py_ssize_t i, ahead, count
        cdef Reducer known
        self.lead_count = self.basis.pairs.leads.count
        while self.done < self.column_count:
            if self.size() > limit:
                return False
            count = 0
            while count < PAGE and self.done < self.column_count:
                if not self.done & 255:
                    control.poll()
                self.look_ahead()
                known = self.reducers[self.columns[self.done]]
                if known.element == NONE:
                    monomials[count] = self.columns[self.done]
                    count += 1
                elif known.product == NONE:
                    self.add_reducer(self.columns[self.done], known.element, known.divisor)
                else:
                    self.use(known.element, known.product)
                self.done += 1
            find_divisors(self.basis.pairs.leads, self.table, monomials, count, leads)
            for i in range(count):
                if i & 63 == 63:
                    control.poll()
                for ahead in range(i + 1, min(i + 3, count) if self.table.is_large() else 0):
                    if leads[ahead] != NONE:
                        self.multiples.expect(self.basis.element_of[leads[ahead]],
                                              monomials[ahead], ahead == i + 1)
                if leads[i] != NONE:
                    self.add_reducer(monomials[i], self.basis.element_of[leads[i]], leads[i])
        return True

    cdef void look_ahead(self) noexcept nogil:
        """Ask in turn for the reducers, products and terms of the columns that come next."""
        if self.done + 12 >= self.column_count:
            return
        cdef const uint32_t* coming = self.columns + self.done
        cdef const Product* products = self.multiples.products
        prefetch(self.reducers + coming[12])
        if self.reducers[coming[6]].product != NONE:
            prefetch(products + self.reducers[coming[6]].product)
        if self.reducers[coming[3]].product != NONE:
            products += self.reducers[coming[3]].product
            prefetch(self.multiples.terms + products.offset + products.filled)
