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
