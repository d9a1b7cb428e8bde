"""F4 (Faugère, 1999) modulo a prime, one degree at a time."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from escalier._kernel.control cimport Control
from escalier._kernel.f4.basis cimport Basis
from escalier._kernel.f4.classes cimport PairClasses
from escalier._kernel.f4.matrix cimport Component, Matrix, Output
from escalier._kernel.f4.preprocessing cimport Draft
from escalier._kernel.f4.results cimport by_lead, minimal_elements, reducible, shape_of
from escalier._kernel.f4.schedule cimport CERTAIN, FAST, RECORD, Mode
from escalier._kernel.f4.scouting cimport draft_useful, is_worth_scouting
from escalier._kernel.f4.stage cimport Stage
from escalier._kernel.f4.trace cimport Trace
from escalier._kernel.f4.values cimport Values
from escalier._kernel.leads cimport LeadSet
from escalier._kernel.memory cimport NONE
from escalier._kernel.pairs cimport PairSet
from escalier._kernel.platform cimport scramble
from escalier._kernel.polynomials.terms cimport Context, Terms

cdef Py_ssize_t UNLIMITED = <Py_ssize_t>1 << 61
cdef Py_ssize_t REUSE = 4  # a draft is dropped once it holds so many times the terms that it uses
cdef Py_ssize_t PARTS_PER_THREAD = 8  # in one round of a split step


class UnluckyPrime(Exception):
    """The prime divides a denominator or a leading coefficient of the input."""


@cython.final
cdef class F4:
    """One computation. It is of no use after an exception.

    `weights` grade the pairs. With `sugar`, a new element inherits the degree of its matrix, as
    orders that do not refine the grading need. With `record`, the result can be replayed. With
    `certain`, nothing is recorded and no random mixtures are used.
    """

    cdef Context context
    cdef Control control
    cdef Mode mode
    cdef uint64_t seed
    cdef Basis basis
    cdef Values values
    cdef Trace trace
    cdef PairClasses classes
    cdef dict generators       # by degree, the elements not yet reduced
    cdef bint sugar, inhomogeneous, certified
    cdef readonly bint degree_fell  # some new element had a lower degree than its matrix
    cdef Stage main            # for a whole step, with all threads
    cdef list side_stages      # for the parts of a split step, with one thread each
    cdef Stage scout           # for its terms of highest degree
    cdef Draft spare           # a used draft, whose reducers the next matrix may share

    # The step under way, if there are `busy` stages.
    cdef list busy
    cdef int64_t step_degree
    cdef Py_ssize_t step_rank, first_new

    def __cinit__(self, Context context not None, uint64_t prime, Control control not None, *,
                  int bits, weights, bint sugar, bint record, bint certain, uint64_t seed):
        self.context, self.control, self.sugar = context, control, sugar
        self.mode, self.seed = CERTAIN if certain else RECORD if record else FAST, seed
        self.basis = Basis(context.variable_count, bits, weights)
        self.values, self.trace, self.classes = Values(prime), Trace(), PairClasses(self.basis)
        self.main = Stage(context, self.values, control, control.threads, self.mode, seed)
        self.generators, self.side_stages, self.busy = {}, [], []
        self.scout = Stage(context, self.values, control, control.threads, CERTAIN, 0)

    @property
    def guessed(self):
        """Whether random linear algebra has decided anything."""
        stages = [self.main, *self.side_stages]
        return not self.certified and any([(<Stage>stage).elimination.guessed for stage in stages])

    @property
    def work(self):
        """The effort so far, in units of a few nanoseconds."""
        return sum([(<Stage>stage).work() for stage in [self.main, self.scout, *self.side_stages]])

    @property
    def degree(self):
        """The degree of the next step, or None if the basis is complete."""
        if self.busy:
            return self.step_degree
        degrees = list(self.generators)
        if self.basis.pairs.count:
            degrees.append(self.basis.pairs.lowest_sugar())
        return min(degrees, default=None)

    @property
    def paused(self):
        """Whether a step has stopped at its limit. The next call goes on with it."""
        return bool(self.busy)

    @property
    def status(self):
        return (f"degree {self.step_degree}, {self.basis.pairs.leads.count} polynomials, "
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

        `rank` is a bound on the number of new elements, if one is known.
        """
        cdef Py_ssize_t allowance

        def reduce(Stage stage):
            return stage.reduce(False, self.step_rank, stage.work() + allowance)

        if not self.busy:
            self.begin_step(rank)
        while self.busy:
            allowance = work_limit - self.work
            if not all(self.control.map(reduce, self.busy)):
                return
            if self.busy[0] is self.scout:
                self.follow_scout()
                continue
            for stage in self.busy:
                self.deliver(stage)
            self.busy = self.next_parts()
        self.activate()

    cdef int begin_step(self, Py_ssize_t rank) except -1:
        cdef Py_ssize_t count = 0
        self.step_degree, self.first_new = self.degree, self.basis.element_count
        if self.basis.pairs.count and self.basis.pairs.lowest_sugar() == self.step_degree:
            with nogil:
                count = self.basis.pairs.take_lowest()
        generators = self.generators.pop(self.step_degree, ())
        if not rank or not (count or generators):
            return 0
        if self.classes.sort(count, not generators, len(self.trace.inputs), self.control):
            self.busy, self.step_rank, self.spare = self.next_parts(), -1, None
            return 0
        self.busy, self.step_rank = [self.main], max(rank, -1)
        if not generators and is_worth_scouting(self.basis, count, rank):
            self.busy, self.scout.draft = [self.scout], Draft(self.basis, tops_only=True)
            self.scout.pairs, self.scout.pair_count = self.basis.pairs.taken, count
            return 0
        self.draft_pairs(self.main)
        for element in generators:
            self.main.draft.add_target(element, NONE)
        return 0

    cdef int follow_scout(self) except -1:
        """Draft the pairs that the scout found useful; or all, if those fall short of the bound."""
        if self.scout.elimination.rank() == self.step_rank:
            self.classes.take()
            self.begin_draft(self.main)
            draft_useful(self.main.draft, self.scout.draft, self.scout.matrix)
        else:
            self.draft_pairs(self.main)
        self.scout.discard()
        self.busy = [self.main]
        return 0

    cdef list next_parts(self):
        """Stages with the drafts of the next classes of a split step."""
        cdef Py_ssize_t count = 0, threads = self.control.threads
        while self.classes.remain() and count < (PARTS_PER_THREAD * threads if threads > 1 else 1):
            if count == len(self.side_stages):
                self.side_stages.append(Stage(self.context, self.values, self.control, 1,
                                              self.mode, scramble(self.seed + count)))
            self.draft_pairs(self.side_stages[count])
            count += 1
        return self.side_stages[:count]

    cdef int begin_draft(self, Stage stage) except -1:
        if self.spare is None:
            stage.draft = Draft(self.basis)
        else:
            stage.draft, self.spare = self.spare, None
            stage.draft.clear()
        return 0

    cdef int draft_pairs(self, Stage stage) except -1:
        stage.pairs = self.basis.pairs.taken + self.classes.done
        stage.pair_count = self.classes.take()
        return self.begin_draft(stage)

    cdef Matrix deliver(self, Stage stage):
        cdef Draft draft = stage.draft
        cdef Matrix matrix = stage.deliver()
        self.classes.observe(draft.column_count, draft.target_count, matrix.component_count)
        if (stage is self.main and self.inhomogeneous
                and draft.multiples.term_count < REUSE * draft.term_count):
            self.spare = draft
        if self.mode == RECORD and (matrix.output_count or not matrix.full_rank):
            self.trace.matrices.append(matrix)
        return matrix

    cdef int activate(self) except -1:
        """Make reducers and pairs of the step's new elements."""
        cdef int64_t degree
        elements = range(self.first_new, self.basis.element_count)
        for element in reversed(by_lead(self.basis, self.main.sorter, elements)):
            degree = self.basis.degree(self.basis.elements[element].lead)
            self.degree_fell |= degree < self.step_degree
            self.basis.activate(element, max(degree, self.step_degree) if self.sugar else degree)
            self.control.poll()
            if not degree:  # the ideal is the whole ring
                self.basis.pairs.count = 0
                self.generators.clear()
                break
        return 0

    cdef list reduce_tails(self, list elements):
        """For each element, one with the same lead and the normal form of its tail."""
        cdef Component* component
        cdef Output output
        cdef Py_ssize_t c, i
        self.begin_draft(self.main)
        for element in elements:
            if self.basis.tail_length(element):
                self.main.draft.add_target(element, NONE)
        self.main.reduce(True, -1, UNLIMITED)
        cdef Matrix matrix = self.deliver(self.main)
        reduced = {}
        for c in range(matrix.component_count):
            component = matrix.components + c
            for i in range(component.output_count):
                output = matrix.outputs[component.first_output + i]
                reduced[matrix.rows[component.first_row + output.key].element] = output.element
        return [reduced.get(element, element) for element in elements]

    def certify(self):
        """Note that the leading monomials alone prove the basis complete, in a replay too."""
        cdef Matrix matrix
        self.certified = True
        for matrix in self.trace.matrices:
            matrix.full_rank = True
        self.trace.matrices = [matrix for matrix in self.trace.matrices if matrix.output_count]

    def dehomogenize(self):
        """Set the last variable of a homogeneous basis to 1. It must come last in the order too."""
        cdef Py_ssize_t i, last = self.basis.table.variable_count - 1
        elements = minimal_elements(self.basis)
        for i in range(self.basis.table.count):  # from here on the table may hold repeats
            self.basis.table.unpack(i, self.basis.exponents)
            self.basis.exponents[last] = 0
            self.basis.table.pack(self.basis.exponents, self.basis.table.at(i))
        self.basis.pairs = PairSet(last + 1)
        for element in reversed(by_lead(self.basis, self.main.sorter, elements)):
            if not self.basis.is_reducible(self.basis.elements[element].lead):
                self.basis.activate(element, -1)

    def reduced_basis(self, Context context not None, eliminated=()):
        """A trace and its first image: the reduced basis, less elements led by these variables."""
        elements = []
        for element in by_lead(self.basis, self.main.sorter, minimal_elements(self.basis)):
            self.basis.table.unpack(self.basis.elements[element].lead, self.basis.exponents)
            if not any([self.basis.exponents[<Py_ssize_t>variable] for variable in eliminated]):
                elements.append(element)
        stale = reducible(self.basis, elements)
        reduced = dict(zip(stale, self.reduce_tails(stale))) if stale else {}
        return self.finish(context, [reduced.get(element, element) for element in elements])

    def normal_forms(self, Context context not None, polynomials):
        """A trace and its first image: the normal forms of these polynomials."""
        elements = [self.add_input(terms, False) for terms in polynomials]
        return self.finish(context, self.reduce_tails(elements))

    cdef tuple finish(self, Context context, list elements):
        self.spare = None
        self.trace.finish(shape_of(self.basis, context, elements), elements,
                          self.basis.element_count)
        return self.trace, self.trace.image(self.values)
