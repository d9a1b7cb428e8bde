"""Mora's division (1982) and standard bases, for any monomial order and any field."""

cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate, reallocate, reserve
from escalier._kernel.pairs cimport PairSet
from escalier._kernel.polynomials.arithmetic cimport add, monic, multiply
from escalier._kernel.polynomials.building cimport TermsBuilder
from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain
from escalier._kernel.polynomials.heap cimport ProductHeap
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport Layout, compare
from escalier._kernel.polynomials.terms cimport Context, Terms, read_weights

from heapq import heappop, heappush

from escalier._kernel.monomial.covers import irreducible_components
from escalier._kernel.polynomials.arithmetic import primitive
from escalier._kernel.polynomials.meter import BudgetExceeded
from escalier._kernel.polynomials.monomials import LayoutOverflow

# The work of handling one polynomial, apart from its terms.
cdef int64_t OVERHEAD = 256

cdef struct Divisor:
    PyObject* terms  # borrowed from MoraReducer.divisors
    int64_t ecart


def local_grading(Context context not None):
    """The positive weights by whose degree the order ranks low before high, if there are such."""
    row = context.order_rows[0] if context.order_rows else ()
    weights = [-weight for _, weight in sorted(row) if weight < 0]
    return weights if len(weights) == context.variable_count else None


def highest_corner(Context context not None, leads):
    """The smallest monomial that no lead divides, if the order is local and these are finite."""
    signs, bounded = {}, set()
    for row in reversed(context.order_rows):
        signs.update(row)
    for lead in leads:
        if lead.count(0) == len(lead) - 1:
            bounded.add(lead.index(sum(lead)))
    if len(bounded) < context.variable_count or max(signs.values(), default=1) > 0:
        return None
    corners = [
        tuple([exponent - 1 for exponent in powers])
        for powers in irreducible_components(leads, context.variable_count)
    ]
    keys = [[sum([w * c[v] for v, w in row]) for row in context.order_rows] for c in corners]
    return min(zip(keys, corners))[1] if corners else None


cdef Terms monomial(Context context, exponents):
    cdef TermsBuilder builder = TermsBuilder(context)
    builder.add(exponents, 1)
    return builder.finish()


@cython.final
cdef class MoraReducer:
    """Cancels leading terms for as long as that does not raise the degree. For one thread.

    The écart of a polynomial is its degree less that of its lead. A run ends at zero, at a lead
    that nothing divides, or at one whose divisors all have too large an écart: then `blocker` is
    the best of those, and otherwise -1. With `record`, `quotients` holds the run's, by divisor.
    """

    cdef Context context
    cdef Domain domain
    cdef Layout layout  # of the divisors, the corner and the heap. It only ever widens
    cdef Meter meter
    cdef list divisors, grading
    cdef Divisor* table
    cdef Py_ssize_t count, capacity
    cdef int64_t* weights
    cdef Terms corner   # all smaller monomials are in the ideal, and are dropped
    cdef bint finite    # so few monomials are left that the écart is needless: tails are reduced
    cdef bint record

    # The run under way: the dividend is (rest + heap) / rest.denominator.
    cdef ProductHeap heap
    cdef Terms rest
    cdef dict steps
    cdef uint32_t* exponents
    cdef uint64_t* multiplier
    cdef readonly Py_ssize_t blocker

    def __cinit__(self, Context context not None, *, bint record=False, budget=None):
        self.context, self.domain, self.record = context, context.domain, record
        self.divisors, self.grading, self.meter = [], local_grading(context), Meter(budget)
        self.weights = read_weights(self.grading, context.variable_count)
        self.exponents = <uint32_t*>allocate(context.variable_count, sizeof(uint32_t))
        self.steps = {}
        self.widen(context.layout)

    def __dealloc__(self):
        free(self.table)
        free(self.weights)
        free(self.exponents)
        free(self.multiplier)

    cdef int widen(self, Layout layout) except -1:
        cdef Py_ssize_t i
        if self.layout is not None and layout.bits <= self.layout.bits:
            return 0
        widened = [(<Terms>divisor).widened(layout) for divisor in self.divisors]
        corner = None if self.corner is None else self.corner.widened(layout)
        reallocate(&self.multiplier, layout.words, sizeof(uint64_t))
        self.heap = ProductHeap(self.context, layout, self.meter)
        self.layout, self.divisors, self.corner = layout, widened, corner
        for i in range(self.count):
            self.table[i].terms = <PyObject*>self.divisors[i]
        return 0

    cdef int64_t degree(self, Layout layout, const uint64_t* packed) noexcept nogil:
        cdef int64_t total = 0
        cdef Py_ssize_t v
        for v in range(layout.variable_count):
            total += self.weights[v] * layout.exponent(packed, v)
        return total

    cpdef Py_ssize_t append(self, Terms divisor) except -1:
        """Add a nonzero divisor, and return its index."""
        if divisor is None or not divisor.length:
            raise ZeroDivisionError
        self.widen(divisor.layout)
        divisor = divisor.widened(self.layout)
        reserve(&self.table, &self.capacity, self.count + 1, sizeof(Divisor))
        ecart = divisor.degree(self.grading) - self.degree(self.layout, divisor.monomials)
        self.table[self.count] = Divisor(<PyObject*>divisor, ecart)
        self.divisors.append(divisor)
        self.count += 1
        return self.count - 1

    def cut_at(self, exponents):
        """From now on, drop the monomials below the highest corner of the divisors."""
        cdef Terms corner = monomial(self.context, exponents)
        self.widen(corner.layout)
        self.corner, self.finite = corner.widened(self.layout), self.grading is not None

    cpdef Terms run(self, Terms dividend, Py_ssize_t first=-1):
        """What is left of a polynomial. A `first` divisor cancels the lead whatever its écart."""
        cdef int64_t degree = dividend.degree(self.grading)
        if first >= self.count:
            raise IndexError(first)
        self.meter.charge(OVERHEAD + dividend.length)
        self.widen(dividend.layout)
        while True:
            dividend = dividend.widened(self.layout)
            self.rest, self.steps = Terms.create(self.context, self.layout, 8), {}
            self.domain.store(&self.rest.denominator, self.domain.copy(dividend.denominator))
            try:
                self.heap.add(self.domain.one, self.layout.one, dividend, 0)
                if self.context.has_objects or self.record:
                    self.advance(degree, first)
                else:
                    with nogil:
                        self.advance(degree, first)
                self.rest.normalize()
                return self.rest
            except LayoutOverflow:
                pass
            finally:
                self.heap.clear()
            self.widen(self.layout.wider())

    cdef int advance(self, int64_t degree, Py_ssize_t first) except -1 nogil:
        cdef Coefficient value = 0
        cdef Py_ssize_t index
        cdef int64_t room
        self.blocker = -1
        try:
            while self.heap.size and not self.is_cut(self.heap.top()):
                self.domain.store(&value, self.heap.pop())
                if value == 0:
                    continue
                room = degree - self.degree(self.layout, self.heap.popped)
                index = first
                if first >= 0:
                    degree += max(0, self.table[first].ecart - room)
                # A blocked remainder will be a divisor: a reduced tail keeps its numbers small.
                elif self.finite or self.blocker >= 0 or not self.rest.length:
                    self.meter.charge(8 + self.count // 2)
                    index = self.choose_divisor(0 if self.finite else room)
                    if index >= 0 and not self.finite and self.table[index].ecart > room:
                        self.blocker, index = self.blocker if self.rest.length else index, -1
                if index >= 0:
                    self.cancel(value, <Terms>self.table[index].terms, index)
                else:
                    self.rest.append(self.heap.popped, self.domain.copy(value))
                first = -1
        finally:
            self.domain.release(value)
        return 0

    cdef inline bint is_cut(self, const uint64_t* packed) noexcept nogil:
        if self.corner is None:
            return False
        return compare(packed, self.corner.monomials, self.layout.words) < 0

    cdef Py_ssize_t choose_divisor(self, int64_t room) noexcept nogil:
        """Of the divisors of the last monomial, the first whose écart fits, or else the best."""
        cdef Py_ssize_t i, best = -1
        for i in range(self.count):
            if (best < 0 or self.table[i].ecart < self.table[best].ecart) and self.layout.divide(
                self.heap.popped, (<Terms>self.table[i].terms).monomials, self.multiplier
            ):
                best = i
                if self.table[i].ecart <= room:
                    break
        return best

    cdef int cancel(self, Coefficient value, Terms divisor, Py_ssize_t index) except -1 nogil:
        """Subtract, without fractions, the multiple of a divisor that leads with the last term."""
        cdef Coefficient common = 0, factor = 0, lead = divisor.coefficients[0]
        if not self.layout.divide(self.heap.popped, divisor.monomials, self.multiplier):
            with gil:
                raise ValueError("the first divisor does not divide the lead")
        try:
            self.meter.charge(16 + 4 * self.domain.size(value) * self.domain.size(lead))
            common = self.domain.gcd(value, lead)
            factor = self.domain.divide(value, common)
            self.domain.store(&common, self.domain.divide(lead, common))
            if common != self.domain.one:
                self.scale(common)
            if self.record:
                with gil:
                    self.note_step(factor, divisor, index)
            self.domain.store(&factor, self.domain.negate(factor))
            return self.heap.add(factor, self.multiplier, divisor, 1)
        finally:
            self.domain.release(common)
            self.domain.release(factor)

    cdef int scale(self, Coefficient factor) except -1 nogil:
        cdef Py_ssize_t i
        cdef Coefficient* slot
        for i in range(self.rest.length + 1):
            slot = &self.rest.coefficients[i - 1] if i else &self.rest.denominator
            self.meter.charge(4 + self.domain.size(slot[0]) * self.domain.size(factor) // 2)
            self.domain.store(slot, self.domain.multiply(slot[0], factor))
        return self.heap.scale(factor)

    cdef int note_step(self, Coefficient factor, Terms divisor, Py_ssize_t index) except -1:
        cdef TermsBuilder quotient = self.steps.get(index)
        if quotient is None:
            quotient = self.steps[index] = TermsBuilder(self.context)
        self.layout.unpack(self.multiplier, self.exponents)
        factor = self.domain.multiply(factor, divisor.denominator)
        try:
            return quotient.add_term(self.exponents, factor, self.rest.denominator)
        finally:
            self.domain.release(factor)

    def quotients(self):
        """The nonzero quotients of the last run, by the index of their divisor."""
        steps, self.steps = self.steps, {}
        return {index: quotient.finish() for index, quotient in steps.items()}


@cython.final
cdef class Mora:
    """A standard basis in the making. `start` are polynomials that join it unreduced.

    A blocked remainder becomes a divisor and waits until its higher degree is due, by which time
    a better divisor may have turned up.
    """

    cdef Context context
    cdef MoraReducer reducer
    cdef PairSet pairs
    cdef list places   # of each element, among the reducer's divisors
    cdef list waiting  # a heap of (degree, serial number, multiplier, divisor to multiply, first)
    cdef Py_ssize_t serial
    cdef bint has_unit

    def __cinit__(self, Context context not None, polynomials, Control control, start=()):
        self.context, self.places, self.waiting = context, [], []
        self.reducer = MoraReducer(context)
        self.reducer.meter.control = control
        self.pairs = PairSet(context.variable_count, self.reducer.grading)
        for f in start:
            self.adopt(primitive(f))
        self.find_corner()
        for f in polynomials:
            self.postpone(f.degree(self.reducer.grading), None, primitive(f), -1)

    @property
    def work(self):
        """The effort so far, in units of a few nanoseconds."""
        return self.reducer.meter.work

    cdef int postpone(self, degree, exponents, Terms f, Py_ssize_t first) except -1:
        self.serial += 1
        heappush(self.waiting, (degree, self.serial, exponents, f, first))
        return 0

    cdef int adopt(self, Terms element) except -1:
        cdef MoraReducer reducer = self.reducer
        self.places.append(reducer.append(element))
        element.read_exponents(0, reducer.exponents)
        self.pairs.add(reducer.exponents, element.degree(reducer.grading))
        self.has_unit |= not any(element.exponents(0))
        reducer.meter.work += (8 + self.context.variable_count) * len(self.places)
        return 0

    cdef int find_corner(self) except -1:
        if not self.has_unit and len(self.places) >= self.context.variable_count:
            corner = highest_corner(self.context, self.leads())
            if corner is not None:
                self.reducer.cut_at(corner)
        return 0

    cdef int take_pairs(self) except -1:
        cdef Py_ssize_t k
        degree = self.pairs.lowest_sugar()
        for k in range(self.pairs.take_lowest()):
            f = self.reducer.divisors[self.places[self.pairs.taken[k].second]]
            partner = self.places[self.pairs.taken[k].first]
            leads = zip(f.exponents(0), self.reducer.divisors[partner].exponents(0))
            self.postpone(degree, [max(0, theirs - own) for own, theirs in leads], f, partner)
        return 0

    cdef int step(self) except -1:
        """Do the task that is due. It stays on the heap if the budget runs out meanwhile."""
        cdef MoraReducer reducer = self.reducer
        cdef Terms f, rest
        _, _, exponents, f, first = self.waiting[0]
        if exponents is not None:
            f = multiply(monomial(self.context, exponents), f)
        rest = primitive(reducer.run(f, first))
        heappop(self.waiting)
        if rest.length:
            reducer.meter.work += rest.length * rest.domain.size(rest.coefficients[0]) ** 2
            if reducer.blocker < 0:
                self.adopt(rest)
                return self.find_corner()
            reducer.append(rest)
            ecart = reducer.table[reducer.blocker].ecart
            degree = reducer.degree(rest.layout, rest.monomials) + ecart
            self.postpone(degree, None, rest, reducer.blocker)
        return 0

    def advance(self, int64_t work_limit):
        """Go on until the basis is complete or `work` is at the limit. Return whether it is."""
        cdef Meter meter = self.reducer.meter
        meter.budget, meter.next_check = work_limit, min(meter.next_check, work_limit)
        try:
            while not self.has_unit and (self.waiting or self.pairs.count):
                if self.pairs.count and (
                    not self.waiting or self.pairs.lowest_sugar() < self.waiting[0][0]
                ):
                    self.take_pairs()
                else:
                    self.step()
        except BudgetExceeded:
            return False
        meter.budget = 1 << 62
        return True

    cdef list minimal(self):
        cdef Py_ssize_t i
        divisors, places = self.reducer.divisors, enumerate(self.places)
        return [divisors[place] for i, place in places if self.pairs.leads.is_active(i)]

    def leads(self):
        """The exponents of the minimal leading monomials so far."""
        return [f.exponents(0) for f in self.minimal()]

    def elements(self, bint cut):
        """The minimal, monic basis. If `cut`, tails end at the highest corner if there is one."""
        if self.has_unit:
            return [self.context.constant(1)]
        elements = self.minimal()
        if cut and self.reducer.corner is not None:
            elements = [add(f.slice(0, 1), self.reducer.run(f.slice(1, len(f)))) for f in elements]
        return [monic(f) for f in elements]
