"""F4 (Faugère, 1999) modulo a prime, one degree at a time."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.f4.arrangement cimport arrange
from escalier._kernel.f4.basis cimport Basis, Element, Family
from escalier._kernel.f4.classes cimport PairClasses
from escalier._kernel.f4.elimination cimport RECORD, Elimination, Mode
from escalier._kernel.f4.families cimport form_families
from escalier._kernel.f4.matrix cimport Component, Matrix, Output
from escalier._kernel.f4.preprocessing cimport Draft
from escalier._kernel.f4.sorting cimport Keyed, Sorter
from escalier._kernel.f4.trace cimport Trace
from escalier._kernel.f4.values cimport Values
from escalier._kernel.leads cimport LeadSet
from escalier._kernel.lifting.shape cimport Shape
from escalier._kernel.memory cimport NONE, allocate, allocate_zeroed
from escalier._kernel.pairs cimport PairSet
from escalier._kernel.polynomials.terms cimport Context, Terms

cdef Py_ssize_t UNLIMITED = <Py_ssize_t>1 << 62
cdef Py_ssize_t TERM_COST = 6  # a term of symbolic preprocessing, in entries of elimination
cdef Py_ssize_t REUSE = 4  # a draft is dropped once it holds so many times the terms that it uses


class UnluckyPrime(Exception):
    """The prime divides a denominator or a leading coefficient of the input."""


@cython.final
cdef class F4:
    """One computation. It is of no use after an exception.

    `weights` grade the pairs. With `sugar`, a new element inherits the degree of its matrix, as
    orders that do not refine the grading need. With `record`, the result can be replayed.
    """

    cdef Control control
    cdef Basis basis
    cdef Values values
    cdef Sorter sorter
    cdef Elimination elimination
    cdef Trace trace
    cdef bint sugar, record, connected
    cdef dict generators       # by degree, the elements not yet reduced
    cdef PairClasses classes
    cdef Draft draft           # of the step under way, if any
    cdef Draft spare           # a used one, whose reducers the next matrix may share
    cdef bint inhomogeneous
    cdef int64_t draft_degree
    cdef Py_ssize_t draft_rank, first_new
    cdef Py_ssize_t terms_done
    cdef readonly bint degree_fell  # some new element had a lower degree than its matrix

    def __cinit__(self, Context context, uint64_t prime, Control control, *, int bits, weights,
                  bint sugar, Mode mode, uint64_t seed):
        self.control, self.sugar, self.record = control, sugar, mode == RECORD
        self.basis = Basis(context.variable_count, bits, weights)
        self.values = Values(prime)
        self.sorter = Sorter(context.variable_count, context.order_rows)
        self.elimination = Elimination(control, control.threads, mode, seed)
        self.trace = Trace()
        self.generators = {}
        self.classes = PairClasses(self.basis)

    @property
    def guessed(self):
        """Whether random linear algebra has decided anything."""
        return self.elimination.guessed

    @property
    def work(self):
        """The effort so far, in units of a nanosecond or two."""
        drafted = 0 if self.draft is None else self.draft.size()
        return TERM_COST * (self.terms_done + drafted) + self.elimination.cost()

    @property
    def degree(self):
        """The degree of the next step, or None if the basis is complete."""
        if self.draft is not None:
            return self.draft_degree
        degrees = list(self.generators)
        if self.basis.pairs.count:
            degrees.append(self.basis.pairs.lowest_sugar())
        return min(degrees, default=None)

    @property
    def paused(self):
        """Whether a step has stopped at its limit. The next call goes on with it."""
        return self.draft is not None

    @property
    def status(self):
        return (f"degree {self.degree}, {self.basis.pairs.leads.count} polynomials, "
                f"{self.basis.pairs.count} pairs")

    def leads(self):
        """The exponents of the minimal leading monomials so far."""
        cdef LeadSet leads = self.basis.pairs.leads
        cdef Py_ssize_t i, v
        return [
            tuple([leads.exponents_of(i)[v] for v in range(leads.variable_count)])
            for i in range(leads.count) if leads.is_active(i)
        ]

    cdef Py_ssize_t add_input(self, Terms terms, bint with_lead) except -1:
        self.control.poll()
        element = self.basis.add_input(terms, with_lead)
        if not self.values.read_input(element, terms, with_lead):
            raise UnluckyPrime
        self.trace.inputs.append((element, with_lead))
        return element

    def add_generators(self, polynomials):
        """Add non-zero generators of the ideal."""
        cdef Py_ssize_t element, j
        for terms in polynomials:
            element = self.add_input(terms, False)
            degrees = {self.basis.degree(self.basis.tail(element)[j])
                       for j in range(self.basis.tail_length(element))}
            self.inhomogeneous |= len(degrees) > 1
            self.generators.setdefault(max(degrees), []).append(element)

    def add_basis(self, polynomials):
        """Start from a reduced basis, largest leading monomial first."""
        elements = [self.add_input(terms, True) for terms in polynomials]
        for element in reversed(self.reduce_tails(elements)):  # which only groups them
            self.basis.activate(element, -1)

    def step(self, Py_ssize_t rank=-1, Py_ssize_t work_limit=UNLIMITED):
        """Reduce the pairs and generators of the next degree, or pause once `work` is at its limit.

        `rank` is the number of new elements that this will give, if it is known.
        """
        cdef bint complete
        cdef Py_ssize_t limit
        cdef Matrix matrix
        if self.draft is None:
            self.begin_step(rank)
        while self.draft is not None:
            limit = (work_limit - self.elimination.cost()) // TERM_COST - self.terms_done
            with nogil:
                complete = self.draft.complete(limit, self.control)
            if not complete:
                return
            matrix = self.eliminate(self.draft, False, self.draft_rank)
            self.classes.observe(self.draft.column_count, matrix.component_count)
            self.draft = self.next_draft() if self.classes.remain() else None
        self.activate(self.first_new)

    cdef int begin_step(self, Py_ssize_t rank) except -1:
        cdef Py_ssize_t count = 0
        self.draft_degree, self.first_new = self.degree, self.basis.element_count
        if self.basis.pairs.count and self.basis.pairs.lowest_sugar() == self.draft_degree:
            with nogil:
                count = self.basis.pairs.take_lowest()
        generators = self.generators.pop(self.draft_degree, ())
        if rank:
            split = self.classes.sort(count, not generators, len(self.trace.inputs), self.control)
            self.draft, self.draft_rank = self.next_draft(), -1 if split else max(rank, -1)
            for element in generators:
                self.draft.add_target(element, NONE)
        return 0

    cdef Draft empty_draft(self):
        cdef Draft draft = self.spare
        self.spare = None
        if draft is None:
            return Draft(self.basis)
        draft.clear()
        return draft

    cdef Draft next_draft(self):
        cdef Draft draft = self.empty_draft()
        cdef Py_ssize_t first = self.classes.done, count = self.classes.take()
        with nogil:
            draft.add_pairs(self.basis.pairs.taken + first, count, self.control)
        return draft

    cdef Matrix eliminate(self, Draft draft, bint normal_forms, Py_ssize_t rank):
        # Looking for components costs a pass over all terms. Stop once a large matrix has one.
        cdef Matrix matrix = arrange(draft, self.sorter, not self.connected, self.control)
        if draft.target_count > 30 and not normal_forms:
            self.connected = matrix.component_count == 1
        matrix.normal_forms = normal_forms
        self.terms_done += draft.size() + 100
        self.elimination.run(matrix, self.values, rank)
        form_families(self.elimination, draft)
        with nogil:
            self.values.extend(self.basis.element_count)
            self.elimination.deliver()
            self.elimination.release()
        self.elimination.matrix = None
        if self.inhomogeneous and not self.classes.scattered and (
            draft.multiples.term_count < REUSE * draft.term_count
        ):
            self.spare = draft
        matrix.full_rank = matrix.output_count in (rank, draft.target_count)
        if self.record and (matrix.output_count or not matrix.full_rank):
            self.trace.matrices.append(matrix)
        return matrix

    cdef int activate(self, Py_ssize_t first) except -1:
        """Make reducers and pairs of the elements from `first` on."""
        cdef Py_ssize_t element
        cdef int64_t degree
        for element in reversed(self.by_lead(range(first, self.basis.element_count))):
            degree = self.basis.degree(self.basis.elements[element].lead)
            self.degree_fell |= degree < self.draft_degree
            self.basis.activate(element, max(degree, self.draft_degree) if self.sugar else degree)
            self.control.poll()
            if not degree:  # the ideal is the whole ring
                self.basis.pairs.count = 0
                self.generators.clear()
                break
        return 0

    cdef list by_lead(self, elements):
        """The elements with the largest lead first."""
        cdef dict element_of = {self.basis.elements[e].lead: e for e in elements}
        cdef Py_ssize_t i, count = len(element_of)
        if count < 2:
            return list(element_of.values())
        cdef Keyed* leads = <Keyed*>allocate(2 * count, sizeof(Keyed))
        try:
            for i, lead in enumerate(element_of):
                leads[i].item = lead
            self.sorter.fit(self.basis.table)
            self.sorter.sort(self.basis.table, leads, leads + count, count)
            return [element_of[leads[i].item] for i in range(count)]
        finally:
            free(leads)

    cdef list reduce_tails(self, list elements):
        """For each element, one with the same lead and the normal form of its tail."""
        cdef Draft draft = self.empty_draft()
        cdef Component* component
        cdef Output output
        cdef Py_ssize_t c, i
        for element in elements:
            if self.basis.tail_length(element):
                draft.add_target(element, NONE)
        with nogil:
            draft.complete(UNLIMITED, self.control)
        cdef Matrix matrix = self.eliminate(draft, True, -1)
        reduced = {}
        for c in range(matrix.component_count):
            component = matrix.components + c
            for i in range(component.output_count):
                output = matrix.outputs[component.first_output + i]
                reduced[matrix.rows[component.first_row + output.key].element] = output.element
        return [reduced.get(element, element) for element in elements]

    cdef list reducible(self, list elements):
        """Those of the elements whose tails may have a reducible monomial."""
        cdef LeadSet leads = self.basis.pairs.leads
        cdef char* state = <char*>allocate_zeroed(self.basis.table.count, 1)  # 1 free, 2 reducible
        cdef const uint32_t* tail
        cdef Py_ssize_t j
        found = []
        try:
            for element in elements:
                self.control.poll()
                tail = self.basis.tail(element)
                for j in range(self.basis.tail_length(element)):
                    if not state[tail[j]]:
                        self.basis.table.unpack(tail[j], self.basis.exponents)
                        leads.search(self.basis.exponents, 0, True)
                        state[tail[j]] = 1 + (leads.next_divisor() >= 0)
                    if state[tail[j]] == 2:
                        found.append(element)
                        break
        finally:
            free(state)
        return found

    cdef list minimal_elements(self):
        cdef Py_ssize_t i
        return [self.basis.element_of[i] for i in range(self.basis.pairs.leads.count)
                if self.basis.pairs.leads.is_active(i)]

    def dehomogenize(self):
        """Set the last variable of a homogeneous basis to 1. It must not take part in the order."""
        cdef Py_ssize_t i, last = self.basis.table.variable_count - 1
        elements = self.minimal_elements()
        for i in range(self.basis.table.count):  # from here on the table may hold repeats
            self.basis.table.unpack(i, self.basis.exponents)
            self.basis.exponents[last] = 0
            self.basis.table.pack(self.basis.exponents, self.basis.table.at(i))
        self.basis.pairs = PairSet(last + 1)
        for element in reversed(self.by_lead(elements)):
            self.basis.table.unpack(self.basis.elements[element].lead, self.basis.exponents)
            self.basis.pairs.leads.search(self.basis.exponents, 0, True)
            if self.basis.pairs.leads.next_divisor() < 0:
                self.basis.activate(element, -1)

    def reduced_basis(self, Context context, eliminated=()):
        """A trace and its first image: the reduced basis, less elements led by these variables."""
        elements = []
        for element in self.by_lead(self.minimal_elements()):
            self.basis.table.unpack(self.basis.elements[element].lead, self.basis.exponents)
            for variable in eliminated:
                if self.basis.exponents[<Py_ssize_t>variable]:
                    break
            else:
                elements.append(element)
        stale = self.reducible(elements)
        reduced = dict(zip(stale, self.reduce_tails(stale))) if stale else {}
        return self.finish(context, [reduced.get(element, element) for element in elements])

    def normal_forms(self, Context context, polynomials):
        """A trace and its first image: the normal forms of these polynomials."""
        elements = [self.add_input(terms, False) for terms in polynomials]
        return self.finish(context, self.reduce_tails(elements))

    cdef tuple finish(self, Context context, list elements):
        cdef Shape shape = Shape(context)
        cdef uint32_t* known = <uint32_t*>allocate_zeroed(self.basis.table.count, 4)
        cdef Element element
        cdef Family family
        cdef Py_ssize_t j
        starts, origins = {}, {}
        try:
            for index in elements:
                element = self.basis.elements[index]
                starts[element.family] = min(element.start, starts.get(element.family, NONE))
            for index, start in starts.items():
                family = self.basis.families[index]
                origins[index] = shape.index_count - start
                for j in range(start, family.width):
                    shape.add_index(
                        self.export(shape, known, self.basis.supports[family.first + j])
                    )
            for index in elements:
                element = self.basis.elements[index]
                shape.add_entry(
                    NONE if element.lead == NONE else self.export(shape, known, element.lead),
                    origins[element.family] + element.start, self.basis.tail_length(index),
                )
        finally:
            free(known)
        shape.seal()
        self.trace.shape, self.trace.results = shape, elements
        self.trace.element_count = self.basis.element_count
        return self.trace, self.trace.image(self.values)

    cdef inline Py_ssize_t export(self, Shape shape, uint32_t* known, uint32_t monomial) except -1:
        if not known[monomial]:
            self.basis.table.unpack(monomial, self.basis.exponents)
            known[monomial] = shape.add_monomial(self.basis.exponents) + 1
        return known[monomial] - 1
