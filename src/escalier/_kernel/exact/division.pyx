"""Division by a list of polynomials, in a heap and without fractions."""

cimport cython
from cpython.ref cimport PyObject
from libc.stdint cimport INT64_MAX, int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.leads cimport LeadSet
from escalier._kernel.memory cimport allocate, reallocate, reserve
from escalier._kernel.polynomials.arithmetic cimport monic, multiply, scale, subtract
from escalier._kernel.polynomials.building cimport TermsBuilder
from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain
from escalier._kernel.polynomials.heap cimport ProductHeap
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport Layout
from escalier._kernel.polynomials.terms cimport Context, Terms, wider_of

from _thread import allocate_lock

from escalier._kernel.polynomials.arithmetic import primitive
from escalier._kernel.polynomials.monomials import LayoutOverflow

# A division releases the GIL once it has done this much work.
cdef int64_t SHORT_WORK = 1 << 14


cdef Py_ssize_t choose_divisor(Reducer self, const uint64_t* monomial) noexcept nogil:
    cdef Py_ssize_t index, best
    self.layout.unpack(monomial, self.exponents)
    self.leads.search(self.exponents, 0, False)
    best = index = self.leads.next_divisor()
    while index >= 0 and self.table[best].weight > 0:
        if self.table[index].weight < self.table[best].weight:
            best = index
        index = self.leads.next_divisor()
    return best


cdef int scale_dividend(Reducer self, Coefficient factor) except -1 nogil:
    reserve(&self.scalings, &self.scaling_capacity, self.scaling_count + 1, sizeof(Scaling))
    self.scalings[self.scaling_count] = Scaling(
        self.rest.length, self.steps.length, self.domain.copy(factor)
    )
    self.scaling_count += 1
    return self.heap.scale(factor)


cdef int cancel_term(
    Reducer self, Coefficient value, Terms divisor, Py_ssize_t index, int options
) except -1 nogil:
    """Subtract the multiple of a divisor that cancels the term just popped."""
    cdef Coefficient common = 0, factor = 0, lead = divisor.coefficients[0]
    try:
        factor = self.domain.copy(value)
        if lead != self.domain.one:
            self.meter.charge(16 + 4 * self.domain.size(value) * self.domain.size(lead))
            common = self.domain.gcd(value, lead)
            self.domain.store(&factor, self.domain.divide(value, common))
            self.domain.store(&common, self.domain.divide(lead, common))
            if common != self.domain.one:
                scale_dividend(self, common)
        self.layout.divide(self.heap.popped, divisor.monomials, self.multiplier)
        if options & RECORD:
            reserve(&self.used, &self.used_capacity, self.steps.length + 1, sizeof(Py_ssize_t))
            self.used[self.steps.length] = index
            self.steps.append(self.multiplier, self.domain.copy(factor))
        self.domain.store(&factor, self.domain.negate(factor))
        return self.heap.add(factor, self.multiplier, divisor, 1)
    finally:
        self.domain.release(common)
        self.domain.release(factor)


cdef int advance(Reducer self, int options, int64_t until) except -1 nogil:
    """Divide until nothing is left, or the meter reaches `until`."""
    cdef Coefficient value = 0
    cdef Py_ssize_t index
    try:
        while self.heap.size and self.meter.work < until:
            self.domain.store(&value, self.heap.pop())
            if value == 0:
                continue
            self.meter.charge(8 + self.layout.variable_count + self.leads.count // 64)
            index = -1
            if self.rest.length or not options & KEEP_LEAD:
                index = choose_divisor(self, self.heap.popped)
            if index >= 0:
                cancel_term(self, value, <Terms>self.table[index].terms, index, options)
                continue
            self.rest.append(self.heap.popped, self.domain.copy(value))
            if options & STOP_EARLY:
                self.heap.clear()
    finally:
        self.domain.release(value)
    return 0


cdef int scale_range(
    Terms terms, Py_ssize_t start, Py_ssize_t stop, Coefficient factor, Meter meter
) except -1 nogil:
    cdef Py_ssize_t i
    cdef Coefficient* slot
    for i in range(start, stop):
        slot = &terms.coefficients[i]
        meter.charge(4 + terms.domain.size(slot[0]) * terms.domain.size(factor))
        terms.domain.store(slot, terms.domain.multiply(slot[0], factor))
    return 0


cdef int apply_scalings(Reducer self) except -1 nogil:
    """Put the remainder and the steps over the product of all the factors."""
    cdef Py_ssize_t k
    cdef Scaling before, scaling
    cdef Coefficient* product = &self.rest.denominator
    for k in range(self.scaling_count - 1, -1, -1):
        before, scaling = self.scalings[k - 1] if k else Scaling(0, 0, 0), self.scalings[k]
        self.meter.charge(self.domain.size(product[0]) * self.domain.size(scaling.factor))
        self.domain.store(product, self.domain.multiply(product[0], scaling.factor))
        scale_range(
            self.rest, before.remainder_length, scaling.remainder_length, product[0], self.meter
        )
        scale_range(self.steps, before.step_count, scaling.step_count, product[0], self.meter)
    self.domain.store(&self.steps.denominator, self.domain.copy(product[0]))
    return 0


cdef void forget_scalings(Reducer self) noexcept:
    cdef Py_ssize_t k
    for k in range(self.scaling_count):
        self.domain.release(self.scalings[k].factor)
    self.scaling_count = 0


cdef Terms reduce_in_layout(Reducer self, list products, int options):
    cdef Terms term, polynomial, result
    self.rest = result = Terms.create(self.context, self.layout, 8)
    if options & RECORD or self.steps is None or self.steps.length:
        self.steps = Terms.create(self.context, self.layout, 0)
    self.heap.meter = self.meter
    try:
        for term, polynomial in products:
            self.heap.add(term.coefficients[0], term.monomials, polynomial, 0)
        advance(self, options, self.meter.work + SHORT_WORK)
        if self.heap.size and not self.context.has_objects:
            with nogil:
                advance(self, options, INT64_MAX)
                apply_scalings(self)
        else:
            advance(self, options, INT64_MAX)
            apply_scalings(self)
        return result
    finally:
        self.heap.clear()
        self.rest = None
        forget_scalings(self)


cdef Terms over(Terms terms, Coefficient denominator):
    """Divide a result of `Reducer.reduce` by the denominator that it left out."""
    terms.domain.store(&terms.denominator, terms.domain.multiply(terms.denominator, denominator))
    terms.normalize()
    return terms


@cython.final
@cython.no_gc
cdef class Reducer:
    """Divides by an ordered list of polynomials, any number of times. The order must be global.

    Each term is cancelled by the first divisor that can, or with `any_order` by the shortest,
    which is faster and leaves the same remainder if the list is a Gröbner basis.
    """

    def __cinit__(self, Context context not None, divisors=(), bint any_order=False):
        cdef Terms divisor
        self.context, self.domain = context, context.domain
        self.divisors, self.given = [], list(divisors)
        self.leads, self.meter = LeadSet(context.variable_count), Meter()
        self.lock = allocate_lock()
        self.exponents = <uint32_t*>allocate(context.variable_count, sizeof(uint32_t))
        self.widen(context.layout)
        for divisor in self.given:
            if divisor.length:
                self.meter.charge(divisor.length + context.variable_count)
                self.put(len(self.divisors), primitive(divisor), divisor.length * any_order)

    def __dealloc__(self):
        free(self.table)
        free(self.used)
        free(self.scalings)
        free(self.exponents)
        free(self.multiplier)

    cdef int widen(self, Layout layout) except -1:
        cdef Py_ssize_t i
        if self.layout is not None and layout.bits <= self.layout.bits:
            return 0
        widened = [(<Terms>divisor).widened(layout) for divisor in self.divisors]
        reallocate(&self.multiplier, layout.words, sizeof(uint64_t))
        self.heap = ProductHeap(self.context, layout, self.meter)
        self.layout, self.divisors = layout, widened
        for i in range(len(widened)):
            self.table[i].terms = <PyObject*>self.divisors[i]
        return 0

    cdef int put(self, Py_ssize_t index, Terms divisor, int64_t weight) except -1:
        self.widen(divisor.layout)
        divisor = divisor.widened(self.layout)
        if index == len(self.divisors):
            reserve(&self.table, &self.table_capacity, index + 1, sizeof(Divisor))
            divisor.read_exponents(0, self.exponents)
            self.leads.add(self.exponents)
            self.divisors.append(None)
        self.divisors[index] = divisor
        self.table[index] = Divisor(<PyObject*>divisor, weight)
        return 0

    cdef Terms reduce(self, list products, int options):
        cdef Terms term, polynomial
        for term, polynomial in products:
            self.widen(wider_of(term.layout, polynomial.layout))
        while True:
            widened = []
            for term, polynomial in products:
                widened.append((term.widened(self.layout), polynomial.widened(self.layout)))
            try:
                return reduce_in_layout(self, widened, options)
            except LayoutOverflow:
                pass
            self.widen(self.layout.wider())

    cdef dict quotients(self):
        cdef Domain domain = self.domain
        cdef Terms quotient, steps = self.steps
        cdef Py_ssize_t i
        cdef dict result = {}
        self.steps = None
        for i in range(steps.length):
            quotient = result.get(self.used[i])
            if quotient is None:
                quotient = result[self.used[i]] = Terms.create(self.context, steps.layout, 1)
            quotient.append(steps.monomial(i), domain.copy(steps.coefficients[i]))
        for quotient in result.values():
            self.meter.charge(quotient.length * domain.size(steps.denominator) ** 2)
            over(quotient, steps.denominator)
        return result

    def remainder(self, Terms dividend not None):
        """The remainder of one polynomial."""
        return self.remainders([dividend])[0]

    def remainders(self, dividends):
        """The remainder of each polynomial."""
        cdef Terms dividend
        one, result = self.context.constant(1), []
        dividends = list(dividends)
        with self.lock:
            self.meter = Meter()
            for dividend in dividends:
                self.meter.charge(64)
                result.append(over(self.reduce([(one, dividend)], 0), dividend.denominator))
        return result

    def divide(self, Terms dividend not None):
        """A list with a quotient for each divisor, and the remainder."""
        return divide(self, dividend, RECORD)

    def exact_quotient(self, Terms dividend not None):
        """The quotient by the only divisor, or None if there is a remainder."""
        (quotient,), remainder = divide(self, dividend, RECORD | STOP_EARLY)
        return None if remainder else quotient


cdef tuple divide(Reducer self, Terms dividend, int options):
    cdef Terms given, divisor, quotient, rest
    cdef Py_ssize_t index = 0
    with self.lock:
        self.meter = Meter()
        rest = self.reduce([(self.context.constant(1), dividend)], options)
        found = self.quotients()
    quotients, zero = [], self.context.zero()
    for given in self.given:
        quotient = found.get(index) if given.length else None
        if quotient is not None:
            divisor = self.divisors[index]
            quotient = scale(quotient, divisor.coefficients[0], dividend.denominator)
            quotient = scale(quotient, given.denominator, given.coefficients[0])
        quotients.append(zero if quotient is None else quotient)
        index += given.length > 0
    return quotients, over(rest, dividend.denominator)


def s_polynomial(Terms f not None, Terms g not None):
    """The difference of the monic multiples of two nonzero polynomials that lead with their lcm."""
    lcm = list(map(max, f.exponents(0), g.exponents(0)))
    return subtract(multiple_leading_with(f, lcm), multiple_leading_with(g, lcm))


cdef Terms multiple_leading_with(Terms f, list exponents):
    cdef TermsBuilder builder = TermsBuilder(f.context)
    builder.add([wanted - own for wanted, own in zip(exponents, f.exponents(0))], 1)
    return multiply(builder.finish(), monic(f))
