"""Elimination modulo a word-sized prime, and the tasks that lift its results to Q."""

from __future__ import annotations

from array import array
from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import count
from typing import Any, Protocol

from escalier._kernel.control import Control
from escalier._kernel.f4.engine import UnluckyPrime
from escalier._kernel.lifting.shape import Shape
from escalier._kernel.modular.dense import Dense, RowSpace
from escalier._kernel.points.evaluation import Monomials, combinations_shape, set_column
from escalier._kernel.polynomials.terms import Terms
from escalier.bases.lifting import lift
from escalier.bases.packed import Listed, Packed
from escalier.bases.runs import UNLIMITED, Run, Task
from escalier.points.conditions import Column, Conditions, Exponents
from escalier.points.staircases import Staircase, sort_key
from escalier.polynomials import Ring

_LANES = 16  # rows that the kernels reduce at once
_ROUND = 768  # rows between two reports of progress


class Space(Protocol):
    """The span of the values of monomials, modulo a prime or exactly."""

    block: int  # how many monomials it likes at once

    def independent(self, monomials: list[Exponents]) -> list[bool]:
        """Add monomials in turn, and say for each whether it was independent."""


Search = Callable[[Space], Staircase]


class Fractions:
    """Elements of a prime field, ready to be reduced modulo many primes."""

    def __init__(self, elements: Iterable[Any]) -> None:
        self._pairs = [(int(a.numerator), int(a.denominator)) for a in elements]
        self._own = None  # small natural numbers are their own residues
        if all(b == 1 and 0 <= a < 2**62 for a, b in self._pairs):
            self._own = array("Q", [a for a, _ in self._pairs])
            self._largest = max(self._own, default=0)

    def modulo(self, prime: int) -> array[int]:
        """The residues. Raises `UnluckyPrime` if it divides a denominator."""
        if self._own is not None and self._largest < prime:
            return self._own
        try:
            return array(
                "Q", [(a if b == 1 else a * pow(b, -1, prime)) % prime for a, b in self._pairs]
            )
        except ValueError:
            raise UnluckyPrime from None


class Evaluation:
    """Conditions over a prime field, as matrices modulo primes."""

    def __init__(self, conditions: Conditions) -> None:
        self.conditions = conditions
        self.coordinates = Fractions(a for point in conditions.points for a in point)

    def prepare(self, monomials: Iterable[Exponents]) -> Monomials:
        return Monomials(monomials, self.conditions.variable_count)

    def matrix(self, monomials: Monomials, prime: int, control: Control, spare: int = 0) -> Dense:
        """A row for each condition and a column for each monomial, then some of zeros."""
        matrix = Dense(len(self.conditions), monomials.count + spare, prime)
        coordinates = self.coordinates.modulo(prime)
        monomials.evaluate(matrix, coordinates, self.conditions.derivatives, control)
        return matrix


class ModularSpace:
    """The span of the values of monomials modulo a prime."""

    def __init__(self, evaluation: Evaluation, prime: int, control: Control) -> None:
        self._evaluation, self._prime, self._control = evaluation, prime, control
        self._coordinates = evaluation.coordinates.modulo(prime)
        self._space = RowSpace(len(evaluation.conditions), prime, control, control.threads)
        self.block = _LANES * (control.threads if self._space.width > _ROUND else 1)

    def independent(self, monomials: list[Exponents]) -> list[bool]:
        """Add monomials in turn, and say for each whether it was independent."""
        space, derivatives = self._space, self._evaluation.conditions.derivatives
        rows = Dense(len(monomials), space.width, self._prime)
        self._evaluation.prepare(monomials).evaluate(
            rows, self._coordinates, derivatives, self._control, transposed=True
        )
        new = set(space.add(rows, 0, len(monomials)))
        self._control.report(f"{space.rank} of {space.width} standard monomials")
        return [row in new for row in range(len(monomials))]


class _PointsTask(Task):
    def __init__(self, ring: Ring, conditions: Conditions) -> None:
        self.ring, self.context = ring, ring._context
        self.evaluation = Evaluation(conditions)

    def fingerprint(self) -> int:
        return hash(tuple(self.evaluation.conditions.points))


class Relations(_PointsTask):
    """For each lead of a staircase, the polynomial with a standard tail that the conditions kill.

    The ``expected`` staircase is tried first, as a wrong one never fits; then ``search`` finds it.
    """

    def __init__(
        self, ring: Ring, conditions: Conditions, search: Search, expected: Staircase | None
    ) -> None:
        super().__init__(ring, conditions)
        self.search, self.staircase = search, expected

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        if self.staircase is not None:
            run = self._system(self.staircase, prime, control)
            if run.advance():
                return run
        self.staircase = self.search(ModularSpace(self.evaluation, prime, control))
        run = self._system(self.staircase, prime, control)
        run.advance()
        return run

    def _system(self, staircase: Staircase, prime: int, control: Control) -> System:
        standard, leads = staircase.standard, staircase.leads[::-1]
        key = sort_key(self.ring, max(map(sum, standard + leads), default=0))
        keys = list(map(key, standard))
        lengths = [bisect(keys, key(lead)) for lead in leads]
        shape = Shape.of_relations(self.context, standard, leads, lengths)
        monomials = self.evaluation.prepare(standard + leads)
        matrix = partial(self.evaluation.matrix, monomials, control=control)
        return System(self, shape, len(standard), matrix, prime, control)


class Combinations(_PointsTask):
    """For each column, the combination of some increasing monomials on which it is taken."""

    def __init__(
        self,
        ring: Ring,
        conditions: Conditions,
        monomials: list[Exponents],
        columns: Sequence[Column],
    ) -> None:
        super().__init__(ring, conditions)
        self.monomials = monomials
        # Negated, because the kernel finds the combination that cancels a column.
        self.columns = [(list(c), Fractions(-value for value in c.values())) for c in columns]

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        shape = combinations_shape(self.context, self.monomials, len(self.columns))
        matrix = partial(self._matrix, self.evaluation.prepare(self.monomials), control)
        return System(self, shape, len(self.monomials), matrix, prime, control).solved()

    def _matrix(self, monomials: Monomials, control: Control, prime: int) -> Dense:
        matrix = self.evaluation.matrix(monomials, prime, control, len(self.columns))
        for index, (rows, values) in enumerate(self.columns, monomials.count):
            set_column(matrix, index, rows, values.modulo(prime))
        return matrix


class System(Run):
    """The later columns of a matrix in terms of the first ``rank``, modulo any prime."""

    def __init__(
        self,
        task: Task,
        shape: Shape,
        rank: int,
        matrix: Callable[[int], Dense],
        prime: int,
        control: Control,
    ) -> None:
        self.task, self.shape, self.prime = task, shape, prime
        self._rank, self._matrix, self._control = rank, matrix, control
        self.work = rank**2 * (rank + shape.count) // 8
        self._solved = False

    def solved(self) -> System:
        """This run, finished. Only an unlucky prime can keep it from fitting its shape."""
        if not self.advance():
            raise UnluckyPrime
        return self

    def advance(self, work_limit: int = UNLIMITED) -> bool:
        """Solve the system, and return whether it fits the shape."""
        if not self._solved:
            image = self._solve(self.prime, self._control.threads, report=True)
            if image is not None:
                self.image, self._solved = image, True
        return self._solved

    def replay(self, prime: int) -> bytes | None:
        try:
            return self._solve(prime, 1, report=False)
        except UnluckyPrime:
            return None

    def _solve(self, prime: int, threads: int, *, report: bool) -> bytes | None:
        control, matrix = self._control, self._matrix(prime)
        space = RowSpace(matrix.width, prime, control, threads)
        for begin in range(0, matrix.height, _ROUND):
            if report:
                control.report(f"{begin} of {matrix.height} points")
            space.add(matrix, begin, min(begin + _ROUND, matrix.height))
        del matrix
        pivots, _, relations = space.relations()
        return self.shape.relations_image(relations) if pivots == list(range(self._rank)) else None


def carry_out(task: Task, title: str, is_right: Callable[[list[Terms]], bool]) -> Listed:
    """The result of a task over GF(p), or else the first one over Q that is right."""
    with Control(title) as control:
        if prime := task.context.characteristic:
            run = task.start(prime, control, record=False)
            return Packed(run.shape, run.image)
        attempts = (lift(task, control, attempt=n) for n in count())
        return Listed(next(filter(is_right, attempts)))
