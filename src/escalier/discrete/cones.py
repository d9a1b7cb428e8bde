"""Exact linear programming on the cone of directions that keep a point nonnegative."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from math import lcm

from escalier._kernel.control import checkpoint
from escalier.discrete.lattices import Lattice, Vector, dot, primitive


class Tableau:
    """A simplex tableau for the span of a lattice.

    ``rows`` maps each basic column to the primitive lattice vector that is positive there and
    zero in the other basic columns. A *ray* is a lattice vector that is nonnegative in the
    *active* columns, which must include the basic ones. Each question starts from the tableau
    that the last one left, and so takes few pivots.
    """

    def __init__(self, lattice: Lattice) -> None:
        self.length = lattice.length
        self.rows: dict[int, Vector] = {-1 - i: row for i, row in enumerate(lattice.basis)}
        for label in list(self.rows):
            row = self.rows[label]
            self._pivot(label, min((abs(a), j) for j, a in enumerate(row) if a)[1])

    def improving_ray(self, costs: Sequence[Vector], active: Collection[int]) -> Vector | None:
        """A ray along which the costs, compared in turn, fall; or None if there is none.

        This is the simplex method with Bland's rule, which cannot cycle.
        """
        zero = [0] * len(costs)
        while True:
            for column, row in sorted(self.rows.items()):  # noqa: B007
                if [dot(cost, row) for cost in costs] < zero:
                    break
            else:
                return None
            blocking = [j for j in active if row[j] < 0]
            if not blocking:
                return row
            self._pivot(column, min(blocking))

    def reduced_cost(self, cost: Vector) -> tuple[list[int], int]:
        """Weights w, zero outside the basic columns, and s > 0 with w = s cost on the lattice.

        They are nonnegative if `improving_ray` has just found no ray for this cost.
        """
        scale = lcm(*(row[column] for column, row in self.rows.items()))
        weights = [0] * self.length
        for column, row in self.rows.items():
            weights[column] = dot(cost, row) * scale // row[column]
        return weights, scale

    def grading(self, active: Collection[int]) -> tuple[Vector, Vector]:
        """Nonnegative degrees for which the lattice is homogeneous, and a ray.

        In each active column, exactly one of the two is positive (Tucker's theorem). The columns
        of positive degree are those that are bounded on every fibre.
        """
        total = (0,) * self.length
        while True:
            cost = tuple(-int(j in active and not total[j]) for j in range(self.length))
            ray = self.improving_ray([cost], active)
            if ray is None:
                weights, scale = self.reduced_cost(cost)
                degrees = [w - scale * c for w, c in zip(weights, cost, strict=True)]
                return primitive(degrees), total
            total = primitive([a + b for a, b in zip(total, ray, strict=True)])

    def copy(self) -> Tableau:
        twin = object.__new__(Tableau)
        twin.length, twin.rows = self.length, self.rows.copy()
        return twin

    def near_optimum(self, point: Sequence[int], cost: Vector) -> list[int] | None:
        """A point that differs by a lattice vector and is close to the best real point x >= 0.

        It is None if there is no real point. The tableau must have no improving ray for the cost
        in any column. This is the dual simplex method, again with Bland's rule.
        """
        while True:
            scale = lcm(*(row[column] for column, row in self.rows.items()))
            vertex = self._moved([scale * x for x in point])
            short = next((j for j, x in enumerate(vertex) if x < 0), None)
            if short is None:
                return self._moved(point)
            raising = {column: row for column, row in self.rows.items() if row[short] > 0}
            if not raising:
                return None
            unit = lcm(*(row[short] for row in raising.values()))
            prices = ((dot(cost, row) * unit // row[short], j) for j, row in raising.items())
            self._pivot(min(prices)[1], short)

    def _moved(self, point: Sequence[int]) -> list[int]:
        """The point with each basic coordinate as small as the rows make it, but nonnegative."""
        moved = list(point)
        for column, row in self.rows.items():
            if times := point[column] // row[column]:
                moved = [x - times * r for x, r in zip(moved, row, strict=True)]
        return moved

    def _pivot(self, leaving: int, entering: int) -> None:
        checkpoint()
        pivot = self.rows.pop(leaving)
        if pivot[entering] < 0:
            pivot = tuple([-entry for entry in pivot])
        for column, row in self.rows.items():
            if row[entering]:
                p, r = pivot[entering], row[entering]
                self.rows[column] = primitive(
                    [p * a - r * b for a, b in zip(row, pivot, strict=True)]
                )
        self.rows[entering] = pivot
