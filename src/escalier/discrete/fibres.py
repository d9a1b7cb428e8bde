"""Moves that connect the fibres {x >= 0 : A x = b} of a matrix, by project-and-lift.

At first only as many coordinates as the lattice has dimensions must be nonnegative, and moves
that connect such fibres are easy to write down. The other coordinates are then *lifted*, or
required to be nonnegative, one at a time (Hemmecke and Malkin, "Computing generating sets of
lattice ideals and Markov bases of lattices", 2009). The same steps lead to a point of any fibre.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from escalier._kernel.control import Control
from escalier._kernel.toric import completion
from escalier._kernel.toric.moves import Moves
from escalier.discrete.cones import Tableau
from escalier.discrete.lattices import Lattice, Vector


class RayLift(NamedTuple):
    """A coordinate that a ray raises at will, lowering none that was lifted before."""

    column: int
    ray: Vector

    def apply(self, point: list[int]) -> None:
        times = -(point[self.column] // self.ray[self.column])
        point[:] = [x + times * r for x, r in zip(point, self.ray, strict=True)]


class BoundedLift(NamedTuple):
    """A bounded coordinate, with the Gröbner basis that maximises it."""

    column: int
    active: Vector
    moves: Moves

    def apply(self, point: list[int]) -> None:
        self.moves.descend(point, self.active, self.column)


class Fibres:
    """All that does not depend on a cost. ``generators`` connect every fibre."""

    def __init__(self, lattice: Lattice) -> None:
        self.lattice = lattice
        self.columns = range(lattice.length)
        self._tableau = Tableau(lattice)
        self._lifts: list[RayLift | BoundedLift] = []
        with Control("toric ideal") as control:
            self.generators = self._project_and_lift(control)
        self.grading, self.ray = self._tableau.grading(self.columns)

    def _project_and_lift(self, control: Control) -> Moves:
        tableau, length = self._tableau, self.lattice.length
        active = set(tableau.rows)
        self._lifts += [RayLift(*entry) for entry in tableau.rows.items()]
        # The rays make every active variable invertible, so a lattice basis does the rest.
        moves = Moves(length, [*self.lattice.basis, *tableau.rows.values()])

        def maximise(column: int) -> list[Vector]:
            return [tuple(-int(j == column) for j in self.columns)]

        for column in self.columns:
            if column not in active and (ray := tableau.improving_ray(maximise(column), active)):
                moves.extend([ray])
                self._lifts.append(RayLift(column, ray))
                active.add(column)
        while bounded := [column for column in self.columns if column not in active]:
            control.report(f"{len(moves):,} moves, {len(bounded)} variables to lift")
            column = min(bounded, key=moves.occurrences)
            lifted, (grading, _) = tuple(sorted(active)), tableau.grading(active)
            moves = completion.groebner(moves, maximise(column), lifted, grading, control)
            self._lifts.append(BoundedLift(column, lifted, moves))
            active.add(column)
        return moves

    def lift(self, point: list[int]) -> bool:
        """Move an integer point into its fibre, in place. Return False if the fibre is empty."""
        for lift in self._lifts:
            if point[lift.column] < 0:
                lift.apply(point)
                if point[lift.column] < 0:
                    return False
        return True

    def optimise(self, costs: Sequence[Vector]) -> tuple[Tableau, Vector | None]:
        """The simplex method's last tableau, and a ray if the costs fall without end along one."""
        tableau = self._tableau.copy()
        return tableau, tableau.improving_ray(costs, self.columns)

    def test_set(self, costs: Sequence[Vector]) -> Moves:
        """The reduced Gröbner basis for bounded costs, with ties broken by grevlex."""
        with Control("test set") as control:
            return completion.groebner(self.generators, costs, self.columns, self.grading, control)

    def markov_basis(self) -> list[Vector]:
        """As few moves as possible that connect every fibre.

        The bounded coordinates have a positive grading, so their minimal generators can be found
        degree by degree. For the others, a lattice basis that includes a positive vector is
        enough (Charalambous, Thoma and Vladoiu, "Minimal generating sets of lattice ideals").
        """
        bounded = [column for column in self.columns if self.grading[column]]
        with Control("Markov basis") as control:
            moves = completion.minimal_generators(self.generators, bounded, self.grading, control)
        if not any(self.ray):
            return moves.vectors()
        length = self.lattice.length
        # The ray is primitive, so some linear form is 1 on it; its kernel completes the basis.
        form = Lattice([self.ray], length).solution([1])
        assert form is not None
        fixed = [[int(j == column) for j in self.columns] for column in bounded]
        rest = Lattice([*self.lattice.matrix, *fixed, form], length).basis
        return [self.ray, *rest, *moves.vectors()]
