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
from escalier._kernel.polynomials.conversion import dehomogenize, homogenize
from escalier._kernel.polynomials.meter import BudgetExceeded
from escalier.errors import SizeLimitError

# The work of handling one pair or element, apart from its terms.
cdef int64_t OVERHEAD = 256
# The work of an engine's first turn in a race. It doubles each round.
cdef int64_t FIRST_TURN = 1 << 15

cdef enum Task:
    INPUT
    PAIR
    TAIL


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
    """A growing basis. Element i is divisor i of the reducer and element i of the pair set.

    A task changes nothing before its last charge to the meter. So one that runs out of budget
    can be tried again.
    """

    cdef Context context
    cdef Reducer reducer
    cdef PairSet pairs
    cdef Meter meter
    cdef History history  # None unless cofactors are wanted
    cdef list numbers     # of each element, in the history
    cdef list weights
    cdef Terms one
    cdef uint32_t* exponents
    cdef dict inputs      # that wait, by degree
    cdef list tasks       # of the current batch, the next one last
    cdef int64_t sugar    # of the current batch
    cdef Py_ssize_t tidy  # the elements before this one have had their tails reduced once
    cdef bint has_unit
    cdef bint is_homogenized  # by the last variable

    def __cinit__(self, Context context not None, Control control, History history=None):
        self.context, self.history = context, history
        self.numbers, self.inputs, self.tasks = [], {}, []
        self.reducer = Reducer(context)
        self.meter = self.reducer.meter = Meter(None, control)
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
        self.meter.work += 32 * (waiting - self.pairs.count) + OVERHEAD * count
        items = []
        for k in range(count):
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

    cdef int register(self, Terms element) except -1:
        cdef Py_ssize_t v, count = self.context.variable_count
        self.meter.work += (4 + count // 8) * self.pairs.leads.count
        element.read_exponents(0, self.exponents)
        self.pairs.add(self.exponents, max(self.sugar, <int64_t>element.degree(self.weights)))
        self.has_unit = not any([self.exponents[v] for v in range(count - self.is_homogenized)])
        return 0

    cdef int adopt(self, Terms element, Py_ssize_t number) except -1:
        """Add a primitive polynomial as it is."""
        self.reducer.put(len(self.numbers), element, weight(element))
        self.numbers.append(number)
        return self.register(element)

    cdef int extend(self, list products, list sources) except -1:
        cdef Py_ssize_t index = len(self.numbers)
        if self.reduce_into(index, products, sources, 0):
            self.register(self.reducer.divisors[index])
        return 0

    cdef int reduce_tail(self, Py_ssize_t i) except -1:
        products = [(self.one, self.reducer.divisors[i])]
        return self.reduce_into(i, products, [self.numbers[i]], KEEP_LEAD)

    cdef list minimal(self, Py_ssize_t start):
        """The elements from `start` on whose leads are minimal, by increasing lead."""
        cdef Py_ssize_t i
        items = enumerate(self.reducer.divisors[start:], start)
        return self.by_lead([(f, i) for i, f in items if self.pairs.leads.is_active(i)])

    cdef int accept(self, list polynomials) except -1:
        cdef Terms f
        for f, number in self.by_lead([(f, (f, j)) for j, f in enumerate(polynomials) if f.length]):
            if self.history is not None:
                number = self.history.record([(self.one, number)], f, primitive(f))
                f = primitive(f)
            self.inputs.setdefault(f.degree(self.weights), []).append((INPUT, f, number))
        return 0

    cdef bint plan(self) except -1:
        """Set up the next batch of tasks, unless the basis is complete."""
        cdef Py_ssize_t count = len(self.numbers)
        if self.tidy < count:
            # Reduced elements are shorter, and over Q have far smaller coefficients.
            self.tasks = [(TAIL, i, None) for i in self.minimal(self.tidy) if i < count - 1]
            self.tidy = count
        elif self.inputs and (
            self.pairs.count == 0 or min(self.inputs) <= self.pairs.lowest_sugar()
        ):
            self.sugar = min(self.inputs)
            self.tasks = self.inputs.pop(self.sugar)
        elif self.pairs.count:
            self.sugar = self.pairs.lowest_sugar()
            self.tasks = [(PAIR, i, j) for i, j in self.take_pairs()]
        else:
            return False
        self.tasks.reverse()
        if self.meter.control is not None:
            self.meter.control.status = (
                f"degree {self.sugar}, {count} elements, {self.pairs.count} pairs wait"
            )
        return True

    cdef void allow(self, int64_t allowance) noexcept:
        self.meter.budget = self.meter.work + min(allowance, INT64_MAX - self.meter.work)
        self.meter.next_check = min(self.meter.next_check, self.meter.budget)

    cdef bint run(self, int64_t allowance) except -1:
        """Work until the elements are a basis, or about `allowance` more work is done."""
        self.allow(allowance)
        try:
            while not self.has_unit and (self.tasks or self.plan()):
                if self.tasks:
                    self.perform(self.tasks[len(self.tasks) - 1])
                    self.tasks.pop()
        except BudgetExceeded:
            return False
        return True

    cdef int perform(self, tuple task) except -1:
        kind, a, b = task
        if kind == INPUT:
            return self.extend([(self.one, a)], [b])
        if kind == PAIR:
            return self.extend(self.s_products(a, b), [self.numbers[a], self.numbers[b]])
        return self.reduce_tail(a)

    cdef Engine dehomogenized(self, Context context):
        """A basis in the original variables, of one that was computed in one more."""
        cdef Py_ssize_t last = context.variable_count
        cdef Engine engine = Engine(context, self.meter.control, self.history)
        cdef Terms f
        if self.history is not None:
            for entry in self.history.entries[self.history.input_count :]:
                entry[:] = [(dehomogenize(f, context, last), source) for f, source in entry]
        items = []
        for i in self.minimal(0):
            f = dehomogenize(self.reducer.divisors[i], context, last)
            items.append((f, (f, self.numbers[i])))
        for f, number in engine.by_lead(items):
            f.read_exponents(0, engine.exponents)
            engine.pairs.leads.search(engine.exponents, 0, True)
            if engine.pairs.leads.next_divisor() < 0:
                engine.adopt(f, number)
        return engine

    cdef object result(self, int64_t allowance):
        """The reduced basis of a complete one, and the cofactors if they are wanted."""
        self.allow(allowance)
        indices = self.minimal(0)
        for i in indices:
            self.reduce_tail(i)
        indices.reverse()
        elements = [self.reducer.divisors[i] for i in indices]
        basis = [monic(element) for element in elements]
        if self.history is None:
            return basis
        numbers = [
            self.history.record([(self.one, self.numbers[i])], element, wanted)
            for i, element, wanted in zip(indices, elements, basis)
        ]
        return basis, self.history.cofactors(numbers, self.context, self.meter)


cdef Engine start(Context context, list polynomials, Control control, bint cofactors):
    cdef Engine engine = Engine(context, control, History(len(polynomials)) if cofactors else None)
    engine.accept(polynomials)
    return engine


cdef Engine start_homogenized(Context context, list polynomials, Control control, bint cofactors):
    cdef Py_ssize_t last = context.variable_count
    degree = tuple([(variable, 1) for variable in range(last + 1)])
    larger = Context(last + 1, (degree, *context.order_rows), context.domain)
    homogeneous = [homogenize(f, larger, last) for f in polynomials]
    cdef Engine engine = start(larger, homogeneous, control, cofactors)
    engine.is_homogenized = True
    return engine


cdef object compute(
    Context context, list polynomials, Control control, bint cofactors, int64_t budget
):
    # Under an order such as lex, coefficients can swell enormously unless the input is
    # homogenised, while some inputs are easy only as they are. So the two take turns.
    cdef Engine rival = None, engine = start(context, polynomials, control, cofactors)
    cdef int64_t turn = FIRST_TURN, spent = 0
    cdef bint racing = engine.weights is None and any(
        [len(set(f.degree_range())) > 1 for f in polynomials]
    )
    while not engine.run(min(turn, budget - spent) if racing else budget - spent):
        if racing:
            try:
                if rival is None:
                    rival = start_homogenized(context, polynomials, control, cofactors)
                if rival.run(min(2 * turn, budget - engine.meter.work - rival.meter.work)):
                    spent = engine.meter.work + rival.meter.work
                    return rival.dehomogenized(context).result(budget - spent)
            except SizeLimitError:  # the new variable can need higher exponents than any other
                racing, rival = False, None
        spent = engine.meter.work + (0 if rival is None else rival.meter.work)
        if spent >= budget:
            return None
        turn *= 2
    return engine.result(budget - engine.meter.work - (0 if rival is None else rival.meter.work))


def buchberger(Context context not None, polynomials, *, bint cofactors=False, budget=None):
    """The reduced, monic basis under a global order, largest leading monomial first.

    With `cofactors`, the result is the basis and a matrix whose row i has the multipliers of the
    inputs that add up to element i. With a `budget`, it is None once more work than that is done.
    The count is deterministic, and a unit takes a few nanoseconds.
    """
    if budget is not None:
        try:
            return compute(context, list(polynomials), None, cofactors, int(min(budget, 2**62)))
        except BudgetExceeded:
            return None
    with Control("Buchberger") as control:
        return compute(context, list(polynomials), control, cofactors, INT64_MAX)


def is_groebner(Context context not None, polynomials):
    """Whether every S-polynomial that the pair criteria leave reduces to zero."""
    cdef Control control = Control("checking S-pairs")
    cdef Engine engine = Engine(context, control)
    cdef Terms f
    with control:
        for f in engine.by_lead([(f, f) for f in polynomials if f.length]):
            engine.adopt(primitive(f), -1)
            engine.meter.charge(OVERHEAD)
            if engine.has_unit:
                return True
        while engine.pairs.count:
            control.report(f"{engine.pairs.count} pairs wait")
            for i, j in engine.take_pairs():
                if engine.reducer.reduce(engine.s_products(i, j), STOP_EARLY).length:
                    return False
    return True
