"""Change of order for zero-dimensional ideals (Faugère, Gianni, Lazard and Mora, 1993)."""

from __future__ import annotations

from array import array
from bisect import bisect
from heapq import heappop, heappush

from escalier._kernel.lifting.shape import Shape
from escalier._kernel.modular.dense import Dense, RowSpace
from escalier.bases.multiplication import MultiplicationTable, times
from escalier.bases.runs import UNLIMITED, Run, Task
from escalier.bases.staircase import count_standard_monomials

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.control import Control
    from escalier._kernel.polynomials.terms import Context, Terms

    Monomial = tuple[int, ...]

_BLOCK = 16  # monomials tested at once


class ChangeOfOrder(Task):
    """The reduced basis in ``context`` of a zero-dimensional ideal, from one other than 1."""

    def __init__(
        self, context: Context, basis: list[Terms], eliminated: Sequence[int] = ()
    ) -> None:
        self.context, self.basis = context, basis
        count = context.variable_count
        self.degree = count_standard_monomials([g.exponents(0) for g in basis], count)
        # Integers that add up to a sort key: no exponent that occurs is above the degree.
        self.keys = [0] * count
        for row in context.order_rows:
            span = 2 * (self.degree + _BLOCK) * sum(abs(weight) for _, weight in row) + 1
            self.keys = [key * span for key in self.keys]
            for variable, weight in row:
                self.keys[variable] += weight
        self.variables = sorted(set(range(count)) - set(eliminated), key=self.keys.__getitem__)

    def key(self, monomial: Monomial) -> int:
        return sum(map(int.__mul__, monomial, self.keys))

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        return _Walk(self, prime, control)

    def fingerprint(self) -> int:
        return hash(tuple(self.basis))


class _Walk(Run):
    """Finds the new staircase once; for each prime, one linear system then gives the basis."""

    task: ChangeOfOrder

    def __init__(self, task: ChangeOfOrder, prime: int, control: Control) -> None:
        self.task, self.prime, self._control = task, prime, control
        self._done = False

    def advance(self, work_limit: int = UNLIMITED) -> bool:
        cost = self.task.degree**3 // 16
        self.work = min(cost, work_limit + 1)
        if not self._done and work_limit >= min(cost, UNLIMITED):
            # In general position, only the smallest variable multiplies anything but 1.
            if not self._find_staircase(self.task.variables[:1]):
                self._find_staircase(self.task.variables)
            self._plan()
            image = self._solve(self._table.forms, self.prime, self._control.threads)
            assert image is not None
            self.image, self._done = image, True
        return self._done

    def _find_staircase(self, multipliers: list[int]) -> bool:
        """Go up through the monomials; one whose normal form is dependent is a leading monomial.

        A block of them is tested at once, as if all were independent. Returns False if that needs
        products by a variable that is not among the multipliers.
        """
        task, degree = self.task, self.task.degree
        self._table = table = MultiplicationTable(task.basis, multipliers, self.prime, self._control)
        vectors = self._unit_vector(degree + _BLOCK, self.prime)
        space = RowSpace(degree, self.prime, self._control)
        space.add(vectors, 0, 1)
        one = (0,) * task.context.variable_count
        row_of = {one: 0}  # the standard monomials, and those of the block being tested
        self._leads: list[Monomial] = []
        waiting = sorted((task.keys[v], times(one, v), v) for v in task.variables)
        used = 1
        while waiting:
            block: list[Monomial] = []
            while waiting and len(block) < _BLOCK:
                key, monomial, variable = heappop(waiting)
                if not self._is_corner(monomial, row_of):
                    continue
                if variable not in multipliers and sum(monomial) > 1:
                    if not block:
                        return False
                    heappush(waiting, (key, monomial, variable))
                    break
                if used == degree:
                    self._leads.append(monomial)
                    continue
                parent = row_of[times(monomial, variable, -1)]
                row_of[monomial] = used + len(block)
                table.by[variable].apply(
                    table.forms, vectors, parent, row_of[monomial], 1, self._control
                )
                block.append(monomial)
                for v in task.variables[: task.variables.index(variable) + 1]:
                    heappush(waiting, (key + task.keys[v], times(monomial, v), v))
            independent = space.add(vectors, used, used + len(block))
            for monomial in block:
                if row_of[monomial] in independent:
                    vectors.copy_row(row_of[monomial], used)
                    row_of[monomial] = used
                    used += 1
                else:
                    del row_of[monomial]
                    if self._is_corner(monomial, row_of):
                        self._leads.append(monomial)
            self._control.report(f"change of order, {used} of {degree} monomials")
        self._standard = list(row_of)
        return True

    @staticmethod
    def _is_corner(monomial: Monomial, standard: dict[Monomial, int]) -> bool:
        return all(times(monomial, v, -1) in standard for v, e in enumerate(monomial) if e)

    def _plan(self) -> None:
        """Fix the shape, and the products that give the vector of each monomial in it."""
        task, leads = self.task, self._leads[::-1]
        keys = list(map(task.key, self._standard))
        lengths = [bisect(keys, task.key(lead)) for lead in leads]
        self.shape = Shape.of_relations(task.context, self._standard, leads, lengths)
        row_of = {monomial: row for row, monomial in enumerate(self._standard + leads)}
        self._products: list[list[int]] = []  # variable, source row, first row, successive powers
        for monomial, row in list(row_of.items())[1:]:
            variable = next(v for v in task.variables if monomial[v])
            parent = row_of[times(monomial, variable, -1)]
            if self._products and (self._products[-1][0], parent) == (variable, row - 1):
                self._products[-1][3] += 1
            else:
                self._products.append([variable, parent, row, 1])

    def _unit_vector(self, height: int, prime: int) -> Dense:
        vectors = Dense(height, self.task.degree, prime)
        vectors.write(0, array("Q", [1] + [0] * (self.task.degree - 1)))
        return vectors

    def _solve(self, forms: Dense, prime: int, threads: int) -> bytes | None:
        vectors = self._unit_vector(len(self._standard) + len(self._leads), prime)
        for variable, source, target, count in self._products:
            self._table.by[variable].apply(forms, vectors, source, target, count, self._control)
        equations = vectors.transposed()
        space = RowSpace(equations.width, prime, self._control, threads)
        space.add(equations, 0, equations.height)
        pivots, _, relations = space.relations()
        if pivots != list(range(len(self._standard))):
            return None
        return self.shape.relations_image(relations)

    def replay(self, prime: int, seed: int) -> bytes | None:
        forms = self._table.forms_at(prime)
        return None if forms is None else self._solve(forms, prime, 1)
