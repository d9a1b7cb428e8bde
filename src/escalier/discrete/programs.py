"""Integer programs, solved for many right-hand sides with one test set."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from escalier._kernel.toric.moves import Moves
from escalier.discrete.arrays import read_matrix, read_vector
from escalier.discrete.cones import Tableau
from escalier.discrete.fibres import Fibres
from escalier.discrete.lattices import Lattice, Vector, dot, primitive
from escalier.errors import InputError, InputTypeError

# The coefficient of each relation's slack variable.
_SLACK = {"=": 0, "==": 0, "<=": 1, "≤": 1, ">=": -1, "≥": -1}


@dataclass(frozen=True)
class Outcome:
    """The answer for one right-hand side. It is true if there is an optimum.

    ``x`` and ``cost`` are None unless ``status`` is ``"optimal"``. If it is ``"unbounded"``, then
    ``start + k * ray`` is feasible for every k >= 0, and better as k grows.

    >>> es.IntegerProgram([[1, -1]], [-1, 0]).solve([2])
    Outcome(status='unbounded', start=(2, 0), ray=(1, 1))
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    x: Vector | None = None
    cost: int | None = None
    start: Vector | None = None
    ray: Vector | None = None

    def __bool__(self) -> bool:
        return self.status == "optimal"

    def __repr__(self) -> str:
        fields = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"Outcome({', '.join(fields)})"


class IntegerProgram:
    """Minimise ``cost . x`` over the integer vectors x >= 0 with ``matrix x = rhs``.

    The first question computes a test set: a Gröbner basis of the matrix's toric ideal (Conti and
    Traverso, 1991). Each right-hand side is then one reduction, in exact integers of any size.

    :param relations: ``"="``, ``"<="`` or ``">="``, for all rows or in a list with one for each.
    :param maximize: look for the largest cost.

    >>> program = es.IntegerProgram([[4, 5, 6, 1], [1, 2, 7, 3]], [1, 2, 3, 4])
    >>> program.solve([750, 980])
    Outcome(status='optimal', x=(0, 8, 106, 74), cost=630)
    >>> es.IntegerProgram([[3, 4]], [4, 5], relations="<=", maximize=True).solve([11]).x
    (1, 2)
    """

    def __init__(
        self,
        matrix: object,
        cost: object,
        *,
        relations: str | Iterable[str] = "=",
        maximize: bool = False,
    ) -> None:
        self._matrix, length = read_matrix(matrix)
        self._cost = read_vector(cost, "cost", length, "columns")
        self._slacks = _read_relations(relations, len(self._matrix))
        self._inequalities = [i for i, slack in enumerate(self._slacks) if slack]
        signed = [-c if maximize else c for c in self._cost]
        self._objective = primitive(signed + [0] * len(self._inequalities))

    @cached_property
    def _fibres(self) -> Fibres:
        equations = [
            (*row, *(self._slacks[i] * (i == k) for k in self._inequalities))
            for i, row in enumerate(self._matrix)
        ]
        return Fibres(Lattice(equations, len(self._objective)))

    @cached_property
    def _relaxation(self) -> tuple[Tableau, Vector | None]:
        return self._fibres.optimise([self._objective])

    @cached_property
    def _test_set(self) -> Moves:
        return self._fibres.test_set([self._objective])

    def solve(self, rhs: object) -> Outcome:
        """The optimum for one right-hand side, or the reason that there is none.

        >>> coins = es.IntegerProgram([[6, 9, 20]], [1, 1, 1])
        >>> coins.solve([43]).status, coins.solve([10**30]).cost
        ('infeasible', 50000000000000000000000000000)
        """
        target = self._read_rhs(rhs)
        point = self._fibres.lattice.solution(target)
        return Outcome("infeasible") if point is None else self._optimum(point)

    def improve(self, x0: object, rhs: object = None) -> Outcome:
        """The optimum, starting from a feasible point. Only inequalities need ``rhs``.

        >>> program = es.IntegerProgram([[4, 5, 6, 1], [1, 2, 7, 3]], [1, 2, 3, 4])
        >>> program.improve([0, 30, 80, 120]).x
        (0, 8, 106, 74)
        """
        point = list(read_vector(x0, "x0", len(self._cost), "columns"))
        for j, entry in enumerate(point):
            if entry < 0:
                raise InputError(f"x0[{j}] is {entry}, but a feasible point is nonnegative")
        if rhs is None and self._inequalities:
            raise InputError("a point does not determine the rhs of an inequality; pass rhs too")
        values = [dot(row, point) for row in self._matrix]
        target = values if rhs is None else self._read_rhs(rhs)
        for i, (value, bound, slack) in enumerate(zip(values, target, self._slacks, strict=True)):
            if slack * (bound - value) != abs(bound - value):
                raise InputError(
                    f"x0 is not feasible: matrix[{i}] gives {value}, and rhs[{i}] is {bound}; "
                    "`solve` needs no starting point"
                )
        return self._optimum(point + [abs(target[i] - values[i]) for i in self._inequalities])

    def _read_rhs(self, rhs: object) -> Vector:
        return read_vector(rhs, "rhs", len(self._matrix), "rows")

    def _optimum(self, solution: list[int]) -> Outcome:
        """The outcome for the fibre of an integer solution, which may have negative entries."""
        length, (tableau, ray) = len(self._cost), self._relaxation
        # Near the real optimum, the number of steps that remain does not depend on the size of b.
        point = solution if ray else tableau.copy().near_optimum(solution, self._objective)
        if point is None or not self._fibres.lift(point):
            return Outcome("infeasible")
        if ray:
            return Outcome("unbounded", start=tuple(point[:length]), ray=ray[:length])
        self._test_set.descend(point, self._fibres.columns)
        return Outcome("optimal", tuple(point[:length]), dot(self._cost, point))

    def __repr__(self) -> str:
        return f"<IntegerProgram with {len(self._matrix)} rows and {len(self._cost)} variables>"


def _read_relations(relations: Any, count: int) -> list[int]:
    if not hasattr(relations, "__iter__"):
        raise InputTypeError(f"relations must be a text or a list of them, not {relations!r}")
    words = [relations] * count if isinstance(relations, str) else list(relations)
    if len(words) != count:
        raise InputError(f"there are {len(words)} relations, but the matrix has {count} rows")
    for i, word in enumerate(words):
        if str(word) not in _SLACK:
            raise InputError(f"the relation of matrix[{i}] is {word!r}; use '=', '<=' or '>='")
    return [_SLACK[word] for word in words]
