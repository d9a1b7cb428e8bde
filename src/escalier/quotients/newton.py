"""Newton's method for as many equations as variables: in floats, and rigorously in balls."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, fmpz_mat

from escalier._kernel.control import checkpoint
from escalier.bases.multiplication import times
from escalier.polynomials.univariate.balls import START_BITS, Ball, precision

if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier.polynomials import Polynomial
    from escalier.quotients.numbers import Array
    from escalier.quotients.tables import Monomial

Box = list[Ball]  # all arb, or all acb

_FLOAT_STEPS = 40
_CONVERGED = 1e-10  # a relative step after which a float is about as good as it gets


class Evaluator:
    """Integer polynomials, as a matrix times monomials that each cost one product."""

    def __init__(self, polynomials: Sequence[Polynomial]) -> None:
        self._places = {(0,) * len(polynomials[0].ring.variables): 0}
        self._products: list[tuple[int, int]] = []  # an earlier monomial, and a variable
        rows = [{self._place(m): int(c) for m, c in f.terms().items()} for f in polynomials]
        self._integers = [[row.get(k, 0) for k in range(len(self._places))] for row in rows]
        exact = fmpz_mat(self._integers)
        self._matrices = {arb: arb_mat(exact), acb: acb_mat(exact)}

    def _place(self, monomial: Monomial) -> int:
        missing = []
        while monomial not in self._places:
            used = [v for v, exponent in enumerate(monomial) if exponent]
            variable = next((v for v in used if times(monomial, v, -1) in self._places), used[-1])
            missing.append((monomial, variable))
            monomial = times(monomial, variable, -1)
        for product, variable in reversed(missing):
            self._products.append((self._places[monomial], variable))
            self._places[product], monomial = len(self._places), product
        return self._places[monomial]

    def _monomials(self, one: Any, point: Any) -> list[Any]:
        values = [one]
        for earlier, variable in self._products:
            values.append(values[earlier] * point[variable])
        return values

    def in_floats(self, points: Array, scales: Sequence[int]) -> Array:
        """A row of values for each row of coordinates. Each polynomial is divided by its scale."""
        matrix = [
            [c / scale for c in row] for row, scale in zip(self._integers, scales, strict=True)
        ]
        monomials = np.array(self._monomials(np.ones(len(points)), points.T))
        values: Array = (np.array(matrix) @ monomials).T
        return values

    def in_balls(self, box: Box) -> Any:
        """A column of values."""
        kind = type(box[0])
        matrix = self._matrices[kind]
        return matrix * type(matrix)(matrix.ncols(), 1, self._monomials(kind(1), box))


class SquareSystem:
    """n equations over Q in n variables."""

    def __init__(self, equations: Sequence[Polynomial]) -> None:
        equations, self.size = [f.primitive() for f in equations], len(equations)
        self._values = Evaluator(equations)
        self._jacobian = Evaluator([f.derivative(v) for f in equations for v in range(self.size)])
        self._scales = [int(max(map(abs, f.coefficients()))) for f in equations]

    def polish(self, starts: Array) -> Array:
        """The points to which Newton's method converges from some rows of complex coordinates."""
        n, points, found = self.size, starts, []
        for _ in range(_FLOAT_STEPS):
            checkpoint()
            jacobians = self._jacobian.in_floats(
                points, np.repeat(np.array(self._scales, object), n)
            )
            jacobians = jacobians.reshape(-1, n, n)
            regular = np.isfinite(np.linalg.slogdet(jacobians)[1])
            points, values = points[regular], self._values.in_floats(points[regular], self._scales)
            steps = np.linalg.solve(jacobians[regular], values[..., None])[..., 0]
            points = points - steps
            done = abs(steps).max(axis=1) <= _CONVERGED * abs(points).max(axis=1) + 1e-200
            found.append(points[done])
            points = points[~done]
            if not len(points):
                break
        result: Array = np.concatenate(found)
        return result[np.isfinite(result).all(axis=1)]

    def image(self, box: Box) -> Box:
        """The interval Newton operator. Its value holds every root in the box, and may be NaN."""
        centre = [z.mid() for z in box]
        values = self._values.in_balls(centre)
        jacobian = type(values)(self.size, self.size, self._jacobian.in_balls(box).entries())
        steps = jacobian.solve(values, nonstop=True, algorithm="precond").entries()
        return [z - step for z, step in zip(centre, steps, strict=True)]

    def certify(self, point: Sequence[Any]) -> SimpleRoot | None:
        """Prove that a root lies near a point. If the coordinates are floats, it is real."""
        kind = acb if isinstance(point[0], complex) else arb
        centre, size = list(map(kind, point)), max(map(abs, point))
        radii = [arb(2) ** -44 * (abs(z) + size / 2**10 + 1e-200) for z in point]
        for bits in (2 * START_BITS, 3 * START_BITS, 4 * START_BITS):
            with precision(bits):
                box = _widen(centre, radii)
                image = self.image(box)
                if all(map(kind.contains_interior, box, image)):
                    return SimpleRoot(self, image)
                # The point is too far from the root for its conditioning: improve it.
                moved = [z.mid() for z in self.image([z.mid() for z in self.image(centre)])]
                if not all(z.is_finite() for z in moved):
                    return None
                centre, radii = moved, [radius * arb(2) ** -30 for radius in radii]
        return None


def _widen(centre: Box, radii: Sequence[Ball]) -> Box:
    errors = [arb(0, radius.abs_upper()) for radius in radii]
    if isinstance(centre[0], acb):
        errors = [acb(error, error) for error in errors]
    return [z + error for z, error in zip(centre, errors, strict=True)]


class SimpleRoot:
    """A box around one root, on which the Jacobian is regular."""

    def __init__(self, system: SquareSystem, box: Box) -> None:
        self._system, self.box = system, box
        self.is_real = isinstance(box[0], arb)
        self._guard = START_BITS  # bits that a step was seen to lose

    def accuracy(self) -> int:
        """The correct bits, as measured against the larger of 1 and each coordinate."""
        return int(min(z.rel_one_accuracy_bits() for z in self.box))

    def refine(self, bits: int) -> Box:
        """Shrink the box until it has that `accuracy`."""
        while (accuracy := self.accuracy()) < bits:
            with precision(min(2 * max(accuracy, START_BITS), bits) + self._guard):
                before, after = self.box, self._system.image(self.box)
            self.box = [
                new if new.rad() < old.rad() else old
                for old, new in zip(before, after, strict=True)
            ]
            if self.accuracy() < min(accuracy + 8, bits):
                self._guard *= 2
        return self.box

    def enclose(self, variable: int, conjugate: bool, bits: int) -> Ball:
        """A ball around a coordinate, or around its conjugate."""
        ball = acb(self.refine(bits)[variable])
        return ball.conjugate(exact=True) if conjugate else ball
