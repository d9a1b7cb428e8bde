"""Change of order for zero-dimensional ideals (Faugère, Gianni, Lazard and Mora, 1993)."""

from __future__ import annotations

from array import array
from bisect import bisect

from escalier._kernel.lifting.shape import Shape
from escalier._kernel.modular.dense import Dense, RowSpace
from escalier._kernel.modular.multiplication import Multiplication
from escalier.bases.multiplication import GradedQuotient, MultiplicationTable, times
from escalier.bases.race import Modular
from escalier.bases.runs import UNLIMITED, Run, Task
from escalier.bases.staircase import count_standard_monomials
from escalier.bases.walk import sort_weights, walk_up

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.control import Control
    from escalier._kernel.polynomials.terms import Context, Terms
    from escalier.bases.multiplication import Monomial, Step

_BLOCK = 16  # monomials tested at once
_WORTH_SHORTENING = 120  # solutions
_TO_ZERO = Multiplication([], [], 0)  # for a grade without standard monomials


class ChangeOfOrder(Task):
    """The reduced basis in ``context`` of a zero-dimensional ideal, from one other than 1."""

    def __init__(
        self, context: Context, basis: list[Terms], eliminated: Sequence[int] = ()
    ) -> None:
        self.context, self.basis = context, basis
        count = context.variable_count
        self.degree = count_standard_monomials([g.exponents(0) for g in basis], count)
        self.keys = sort_weights(context, self.degree + 1)
        self.variables = sorted(set(range(count)) - set(eliminated), key=self.keys.__getitem__)

    def key(self, monomial: Monomial) -> int:
        return sum(map(int.__mul__, monomial, self.keys))

    def has_shape(self, run: Run) -> bool:
        """Whether the leads of a finished run are those of the shape lemma."""
        *others, last = run.shape.leads()
        return last[self.variables[0]] == self.degree and all(sum(lead) == 1 for lead in others)

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        return _Walk(self, prime, control)

    def fingerprint(self) -> int:
        return hash(tuple(self.basis))


class Conversion(Modular):
    """A change of order in a race. Over Q, a large basis in shape position has a shorter way."""

    task: ChangeOfOrder

    def lift(self, run: Run) -> list[Terms]:
        task = self.task
        if task.degree < _WORTH_SHORTENING or run.shape.count < 2 or not task.has_shape(run):
            return super().lift(run)
        from escalier.bases.parametrization import lift_in_shape

        return lift_in_shape(task, run, self._control, self._attempt)


class _Walk(Run):
    """Finds the new staircase once; for each prime, one linear system then gives the basis."""

    task: ChangeOfOrder
    _standard: list[Monomial]  # increasing, like the next
    _leads: list[Monomial]

    def __init__(self, task: ChangeOfOrder, prime: int, control: Control) -> None:
        self.task, self.prime, self._control = task, prime, control
        self._done = False

    def advance(self, work_limit: int = UNLIMITED) -> bool:
        degree = self.task.degree
        cost = degree**3 // 64 + 16 * degree**2
        self.work = min(cost, work_limit + 1)
        if not self._done and work_limit >= min(cost, UNLIMITED):
            self.image, self._done = self._first_image(), True
        return self._done

    def _first_image(self) -> bytes:
        self._quotient, threads = GradedQuotient(self.task.basis), self._control.threads
        if self._assume_shape():
            self._table = self._table_for(self._plan())
            if (image := self._solve(self._table.forms, self.prime, threads)) is not None:
                return image
        grades = [None, *self._quotient.by_grade]
        self._table = self._table_for([(v, grade) for v in self.task.variables for grade in grades])
        self._find_staircase()
        steps = self._plan()
        if not self.task.context.characteristic:  # a smaller table is replayed faster
            self._table = self._table_for(steps)
        image = self._solve(self._table.forms, self.prime, threads)
        assert image is not None
        return image

    def _table_for(self, steps: list[Step]) -> MultiplicationTable:
        return MultiplicationTable(self._quotient, steps, self.prime, self._control)

    def _assume_shape(self) -> bool:
        """Guess the staircase of the shape lemma, if the order allows it. `_solve` will tell."""
        task, one = self.task, (0,) * self.task.context.variable_count
        if not task.variables:
            return False
        last, *others = task.variables
        self._standard = [times(one, last, power) for power in range(task.degree)]
        self._leads = [times(one, last, task.degree), *(times(one, v) for v in others)]
        return not others or task.key(self._leads[0]) < task.keys[others[0]]

    def _find_staircase(self) -> None:
        """Go up through the monomials; one whose normal form is dependent is a leading monomial.

        A block of them is tested at once, as if all were independent.
        """
        task, table, degree = self.task, self._table, self.task.degree
        vectors = self._unit_vector(degree + _BLOCK, self.prime)
        space = RowSpace(degree, self.prime, self._control)
        row_of: dict[Monomial, int] = {}  # the standard monomials, and the block being tested

        def independent(block: list[Monomial]) -> list[bool]:
            used = len(row_of)
            for row, monomial in enumerate(block, used):
                row_of[monomial] = row
                if row:
                    step, parent = self._last_step(monomial)
                    product = table.by.get(step, _TO_ZERO)
                    product.apply(table.forms, vectors, row_of[parent], row, 1, self._control)
            new_rows = space.add(vectors, used, used + len(block))
            for monomial in block:
                if (row := row_of.pop(monomial)) in new_rows:
                    vectors.copy_row(row, used)
                    row_of[monomial] = used
                    used += 1
            self._control.report(f"change of order, {used} of {degree} monomials")
            return [monomial in row_of for monomial in block]

        self._standard, self._leads = walk_up(
            task.context, task.variables[::-1], degree, independent, _BLOCK
        )

    def _last_step(self, monomial: Monomial) -> tuple[Step, Monomial]:
        """A divisor, and the step from it. That is by the least variable, mostly the cheapest."""
        variable = next(v for v in self.task.variables if monomial[v])
        parent = times(monomial, variable, -1)
        return self._quotient.step(variable, parent), parent

    def _plan(self) -> list[Step]:
        """Fix the shape and the products that give its monomials' vectors, and list their steps."""
        task, leads = self.task, self._leads[::-1]
        keys = list(map(task.key, self._standard))
        lengths = [bisect(keys, task.key(lead)) for lead in leads]
        self.shape = Shape.of_relations(task.context, self._standard, leads, lengths)
        row_of = {monomial: row for row, monomial in enumerate(self._standard + leads)}
        self._products: list[tuple[Step, int, int, int]] = []  # source row, first row, powers
        for monomial, row in list(row_of.items())[1:]:
            step, parent = self._last_step(monomial)
            source = row_of[parent]
            if self._products and (self._products[-1][0], source) == (step, row - 1):
                _, source, first, count = self._products.pop()
                self._products.append((step, source, first, count + 1))
            else:
                self._products.append((step, source, row, 1))
        return [step for step, *_ in self._products]

    def _unit_vector(self, height: int, prime: int) -> Dense:
        vectors = Dense(height, self.task.degree, prime)
        vectors.write(0, array("Q", [1] + [0] * (self.task.degree - 1)))
        return vectors

    def _solve(self, forms: Dense, prime: int, threads: int) -> bytes | None:
        vectors = self._unit_vector(len(self._standard) + len(self._leads), prime)
        for step, source, target, count in self._products:
            self._table.by[step].apply(forms, vectors, source, target, count, self._control)
        equations = vectors.transposed()
        space = RowSpace(equations.width, prime, self._control, threads)
        space.add(equations, 0, equations.height)
        pivots, _, relations = space.relations()
        if pivots != list(range(len(self._standard))):
            return None
        return self.shape.relations_image(relations)

    def replay(self, prime: int) -> bytes | None:
        forms = self._table.forms_at(prime)
        return None if forms is None else self._solve(forms, prime, 1)

    def recompute(self, prime: int, control: Control) -> tuple[Shape, bytes] | None:
        """`_solve` takes nothing on trust: it tests that the staircase is the one for its prime."""
        forms = self._table.forms_at(prime, check=True)
        image = None if forms is None else self._solve(forms, prime, control.threads)
        return None if image is None else (self.shape, image)
