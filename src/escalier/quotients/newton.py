"""The interval Newton method for n equations in n variables: proofs of roots, and more digits."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import acb, acb_mat, arb, arb_mat, fmpz_mat

from escalier.polynomials.univariate.balls import START_BITS, Ball, precision
from escalier.quotients.monomials import Monomials

if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier.polynomials import Polynomial

Box = list[Ball]  # all arb, or all acb


class _Evaluator:
    """Polynomials with integer coefficients, as a matrix times their monomials."""

    def __init__(self, polynomials: Sequence[Polynomial]) -> None:
        rows = [{m: int(c) for m, c in f.terms().items()} for f in polynomials]
        count = len(polynomials[0].ring.variables)
        self._monomials = Monomials(count, (m for terms in rows for m in terms))
        exact = fmpz_mat(list(map(self._monomials.row, rows)))
        self._matrices: dict[type, Any] = {arb: arb_mat(exact), acb: acb_mat(exact)}

    def __call__(self, box: Box) -> Any:
        kind = type(box[0])
        matrix = self._matrices[kind]
        return matrix * type(matrix)(matrix.ncols(), 1, self._monomials.at(box, kind(1)))


class SquareSystem:
    """n equations over Q in n variables."""

    def __init__(self, equations: Sequence[Polynomial]) -> None:
        equations, self.size = [f.primitive() for f in equations], len(equations)
        self._values = _Evaluator(equations)
        self._jacobian = _Evaluator([f.derivative(v) for f in equations for v in range(self.size)])

    def image(self, box: Box) -> Box:
        """The interval Newton operator. Its value holds every root in the box, and may be NaN."""
        centre = [z.mid() for z in box]
        values = self._values(centre)
        jacobian = type(values)(self.size, self.size, self._jacobian(box).entries())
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
                shrinks = all(256 * z.rad() < r for z, r in zip(image, radii, strict=True))
                if shrinks and all(map(kind.contains_interior, box, image)):
                    return SimpleRoot(self, image)
                # The point is too far from the root for its conditioning: improve it.
                moved = [z.mid() for z in self.image([z.mid() for z in self.image(centre)])]
                if not all(z.is_finite() for z in moved):
                    return None
                centre, radii = moved, [radius * arb(2) ** -30 for radius in radii]
        return None


def _widen(centre: Box, radii: Sequence[Ball]) -> Box:
    errors: Box = [arb(0, radius.abs_upper()) for radius in radii]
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
