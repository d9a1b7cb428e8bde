"""Buchberger's algorithm on sparse, fraction-free rows, with sugar (Giovini et al. 1991)."""

cimport cython
from libc.stdint cimport INT64_MAX, int64_t, uint32_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.exact.division cimport KEEP_LEAD, RECORD, STOP_EARLY, Reducer
from escalier._kernel.memory cimport allocate
from escalier._kernel.pairs cimport PairSet
from escalier._kernel.polynomials.arithmetic cimport add, monic, multiply, negate, scale
from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.terms cimport Context, Terms

from escalier._kernel.polynomials.arithmetic import primitive
from escalier._kernel.polynomials.meter import BudgetExceeded

# The work of handling one pair or element, apart from its terms.
cdef int64_t OVERHEAD = 256


cdef int64_t weight(Terms terms) noexcept:
    """The words in the coefficients, which is what using a polynomial costs."""
    cdef Py_ssize_t i
    cdef int64_t total = 0
    for i in range(terms.length):
        total += terms.domain.size(terms.coefficients[i])
    return total


cdef list sugar_weights(Context context):
    """The first row of the order if that is a positive grading, and otherwise None."""
    row = context.order_rows[0] if context.order_rows else ()
    if len(row) == context.variable_count and all([weight > 0 for _, weight in row]):
        return [weight for _, weight in sorted(row)]
    return None


@cython.final
cdef class History:
    """How each polynomial came from earlier ones. Cofactors are multiplied out only at the end.

    The inputs have the first numbers. Each later entry is a list of pairs of a polynomial and a
    number, and stands for the sum of their products.
    """

    cdef list entries
    cdef Py_ssize_t input_count

    def __cinit__(self, Py_ssize_t input_count):
        self.entries, self.input_count = [None] * input_count, input_count

    cdef Py_ssize_t record(self, list parts, Terms total, Terms wanted) except -1:
        """Number `wanted`, a constant multiple of `total`, which is the sum of `parts`."""
        cdef Terms factor
        entry = []
        for factor, source in parts:
            factor = scale(factor, wanted.coefficients[0], wanted.denominator)
            entry.append((scale(factor, total.denominator, total.coefficients[0]), source))
        self.entries.append(entry)
        return len(self.entries) - 1

    cdef list cofactors(self, list numbers, Context context, Meter meter):
        cdef Terms factor, cofactor, zero = context.zero()
        cdef dict row, rows = {j: {j: context.constant(1)} for j in range(self.input_count)}
        last_use = dict.fromkeys(numbers, -1)
        for number in range(len(self.entries) - 1, self.input_count - 1, -1):
            if number in last_use:
                for _, source in self.entries[number]:
                    last_use.setdefault(source, number)
        for number in sorted(last_use.keys() - rows.keys()):
            row = rows[number] = {}
            for factor, source in self.entries[number]:
                for j, cofactor in rows[source].items():
                    meter.charge(OVERHEAD + 2 * weight(factor) * weight(cofactor))
                    row[j] = add(row.get(j, zero), multiply(factor, cofactor))
            for _, source in self.entries[number]:
                if last_use[source] == number:
                    rows.pop(source, None)
        return [[rows[number].get(j, zero) for j in range(self.input_count)] for number in numbers]


@cython.final
cdef class Engine:
    """A growing basis. Element i is divisor i of the reducer and element i of the pair set."""

    cdef Context context
    cdef Reducer reducer
    cdef PairSet pairs
    cdef Meter meter
    cdef History history  # None unless cofactors are wanted
    cdef list numbers     # of each element, in the history
    cdef list weights
    cdef Terms one
    cdef uint32_t* exponents
    cdef bint has_unit

    def __cinit__(self, Context context not None, Meter meter not None, History history=None):
        self.context, self.meter, self.history, self.numbers = context, meter, history, []
        self.reducer = Reducer(context)
        self.reducer.meter = meter
        self.weights = sugar_weights(context)
        self.pairs = PairSet(context.variable_count, self.weights)
        self.one = context.constant(1)
        self.exponents = <uint32_t*>allocate(context.variable_count, sizeof(uint32_t))

    def __dealloc__(self):
        free(self.exponents)

    cdef list by_lead(self, list items):
        """The second halves of some pairs, by increasing leading monomial of the first."""
        cdef Terms terms
        cdef Py_ssize_t i
        for terms, _ in items:
            self.reducer.widen(terms.layout)
        keyed = []
        for terms, item in items:
            terms = terms.widened(self.reducer.layout)
            words = [terms.monomials[i] for i in range(terms.layout.words)]
            keyed.append((words, len(keyed), item))
        keyed.sort()
        return [item for _, _, item in keyed]

    cdef Terms term(self, Coefficient coefficient):
        """The term on `self.exponents`. It takes over the coefficient."""
        cdef Terms result
        try:
            result = Terms.create(self.context, self.reducer.layout, 1)
            while not result.layout.pack(self.exponents, result.monomials):
                result = Terms.create(self.context, result.layout.wider(), 1)
            result.append(result.monomials, self.context.domain.copy(coefficient))
            return result
        finally:
            self.context.domain.release(coefficient)

    cdef list take_pairs(self):
        """The pairs of lowest sugar that are needed, by increasing lcm."""
        cdef Domain domain = self.context.domain
        cdef Py_ssize_t k, waiting = self.pairs.count, count = self.pairs.take_lowest()
        self.meter.charge(32 * (waiting - self.pairs.count))
        items = []
        for k in range(count):
            self.meter.charge(OVERHEAD + self.context.variable_count)
            self.pairs.read_lcm(self.pairs.taken[k], self.exponents)
            pair = (self.pairs.taken[k].first, self.pairs.taken[k].second)
            items.append((self.term(domain.copy(domain.one)), pair))
        return self.by_lead(items)

    cdef Terms multiplier(self, Py_ssize_t own, Py_ssize_t other, Coefficient common):
        """What brings the lead of one element up to that of its S-polynomial with another."""
        cdef const uint32_t* a = self.pairs.leads.exponents_of(own)
        cdef const uint32_t* b = self.pairs.leads.exponents_of(other)
        cdef Terms partner = self.reducer.divisors[other]
        cdef Py_ssize_t v
        for v in range(self.context.variable_count):
            self.exponents[v] = max(a[v], b[v]) - a[v]
        return self.term(self.context.domain.divide(partner.coefficients[0], common))

    cdef list s_products(self, Py_ssize_t i, Py_ssize_t j):
        cdef Terms f = self.reducer.divisors[i], g = self.reducer.divisors[j]
        cdef Coefficient common = f.domain.gcd(f.coefficients[0], g.coefficients[0])
        try:
            return [(self.multiplier(i, j, common), f), (negate(self.multiplier(j, i, common)), g)]
        finally:
            f.domain.release(common)

    cdef int reduce_into(
        self, Py_ssize_t index, list products, list sources, int options
    ) except -1:
        """Make the remainder of a sum of products element `index`, unless it is zero."""
        cdef Terms element, rest = self.reducer.reduce(
            products, options | (0 if self.history is None else RECORD)
        )
        if rest.length == 0:
            return 0
        self.meter.charge(OVERHEAD + weight(rest) * rest.domain.size(rest.coefficients[0]))
        element = primitive(rest)
        element.normalize()
        number = -1
        if self.history is not None:
            parts = [(product[0], source) for product, source in zip(products, sources)]
            for divisor, quotient in self.reducer.quotients().items():
                parts.append((negate(quotient), self.numbers[divisor]))
            number = self.history.record(parts, rest, element)
        self.numbers[index : index + 1] = [number]
        self.reducer.put(index, element, weight(element))
        return 1

    cdef int register(self, Terms element, int64_t sugar) except -1:
        self.meter.charge((4 + self.context.variable_count // 8) * self.pairs.leads.count)
        sugar = max(sugar, <int64_t>element.degree(self.weights))
        element.read_exponents(0, self.exponents)
        self.pairs.add(self.exponents, sugar)
        self.has_unit = element.is_constant()
        return 0

    cdef int extend(self, list products, list sources, int64_t sugar) except -1:
        cdef Py_ssize_t index = len(self.numbers)
        if not self.has_unit and self.reduce_into(index, products, sources, 0):
            self.register(self.reducer.divisors[index], sugar)
        return 0

    cdef list reduce_tails(self, Py_ssize_t start):
        """Reduce the minimal elements from `start` on. Return their indices, by increasing lead."""
        cdef Py_ssize_t i, count = len(self.numbers)
        divisors = self.reducer.divisors
        indices = self.by_lead(
            [(divisors[i], i) for i in range(start, count) if self.pairs.leads.is_active(i)]
        )
        for i in indices:
            if i < count - 1:  # the last was reduced by all the others
                self.reduce_into(
                    i, [(self.one, self.reducer.divisors[i])], [self.numbers[i]], KEEP_LEAD
                )
        return indices

    cdef list complete(self, list polynomials, Control control):
        """Compute the reduced basis, and return its indices by decreasing lead."""
        cdef Terms f
        cdef int64_t sugar
        cdef Py_ssize_t start
        inputs = self.by_lead([(f, (f, j)) for j, f in enumerate(polynomials) if f.length])
        by_degree = {}
        for f, j in inputs:
            by_degree.setdefault(f.degree(self.weights), []).append((f, j))
        while (by_degree or self.pairs.count) and not self.has_unit:
            start = len(self.numbers)
            sugar = min(by_degree) if by_degree else INT64_MAX
            if self.pairs.count == 0 or sugar <= self.pairs.lowest_sugar():
                for f, j in by_degree.pop(sugar):
                    self.extend_by_input(f, j, sugar)
            else:
                sugar = self.pairs.lowest_sugar()
                for i, j in self.take_pairs():
                    self.extend(self.s_products(i, j), [self.numbers[i], self.numbers[j]], sugar)
            # Reduced elements are shorter, and over Q have far smaller coefficients.
            self.reduce_tails(start)
            if control is not None:
                control.report(
                    f"degree {sugar}, {len(self.numbers)} elements, {self.pairs.count} pairs left"
                )
        return self.reduce_tails(0)[::-1]

    cdef int extend_by_input(self, Terms f, Py_ssize_t number, int64_t sugar) except -1:
        if self.history is not None:
            number = self.history.record([(self.one, number)], f, primitive(f))
            f = primitive(f)
        return self.extend([(self.one, f)], [number], sugar)


def buchberger(Context context not None, polynomials, *, bint cofactors=False, budget=None):
    """The reduced, monic basis under a global order, largest leading monomial first.

    With `cofactors`, the result is the basis and a matrix whose row i has the multipliers of the
    inputs that add up to element i. With a `budget`, it is None once more work than that is done.
    The count is deterministic, and a unit takes a few nanoseconds.
    """
    cdef Control control = Control("Buchberger") if budget is None else None
    cdef Meter meter = Meter(budget, control)
    cdef Terms element
    polynomials = list(polynomials)
    cdef History history = History(len(polynomials)) if cofactors else None
    cdef Engine engine = Engine(context, meter, history)
    try:
        indices = engine.complete(polynomials, control)
        basis = [monic(engine.reducer.divisors[i]) for i in indices]
        if not cofactors:
            return basis
        numbers = [
            history.record([(engine.one, engine.numbers[i])], engine.reducer.divisors[i], element)
            for i, element in zip(indices, basis)
        ]
        return basis, history.cofactors(numbers, context, meter)
    except BudgetExceeded:
        return None
    finally:
        if control is not None:
            control.__exit__()


def is_groebner(Context context not None, polynomials):
    """Whether every S-polynomial that the pair criteria leave reduces to zero."""
    cdef Control control = Control("checking S-pairs")
    cdef Engine engine = Engine(context, Meter(None, control))
    cdef Terms f
    with control:
        for f in engine.by_lead([(f, f) for f in polynomials if f.length]):
            if f.is_constant():
                return True
            f = primitive(f)
            engine.reducer.put(len(engine.reducer.divisors), f, weight(f))
            engine.register(f, 0)
        while engine.pairs.count:
            control.report(f"{engine.pairs.count} pairs left")
            for i, j in engine.take_pairs():
                if engine.reducer.reduce(engine.s_products(i, j), STOP_EARLY).length:
                    return False
    return True
