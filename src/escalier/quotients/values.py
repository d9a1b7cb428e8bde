"""The values and signs of polynomials at solutions."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from flint import acb
from gmpy2 import mpq

from escalier.errors import InputError, UnsupportedError
from escalier.polynomials.flattening import clear_denominators
from escalier.polynomials.univariate.algebraic import AlgebraicNumber, enclose, exact_number
from escalier.polynomials.univariate.balls import START_BITS, Ball, precision

if TYPE_CHECKING:
    from escalier.polynomials import Polynomial, Ring
    from escalier.quotients.algebra import Algebra
    from escalier.quotients.points import Point


class Evaluation:
    """What the solutions of one system share.

    Over a number field, the algebra is over Q and has the field's generator as its last variable,
    and the points have that coordinate too.
    """

    def __init__(self, ring: Ring, algebra: Algebra, digits: int) -> None:
        self.ring, self._algebra, self.digits = ring, algebra, digits

    def _flat(self, f: Polynomial) -> Polynomial:
        return self._algebra.ring(clear_denominators(f)[0])

    def value(self, f: Polynomial, point: Point) -> Any:
        """An element of a prime field, an `AlgebraicNumber`, or at a point of floats, a float."""
        f = self._flat(f)
        if not any(isinstance(z, AlgebraicNumber) for z in _used(f, point).values()):
            return f.evaluate(_used(f, point))
        candidates = self._algebra.minimal_factors(f)
        return exact_number(candidates, partial(_enclose, f, point), self.digits)

    def sign(self, f: Polynomial, point: Point) -> int:
        """Balls show most signs at once. Only a zero, or nearly one, needs exact data."""
        if point.residual is not None:
            raise UnsupportedError("method='schur' gives no exact signs; solve without it")
        flat = self._flat(f)
        for bits in (START_BITS, 8 * START_BITS):
            ball = _enclose(flat, point, bits)
            if ball.imag.is_zero() and not ball.real.contains(0):
                return 1 if ball.real > 0 else -1
        value = self.value(f, point)
        if isinstance(value, AlgebraicNumber) and not value.is_real:
            raise InputError(f"the value {value} of the polynomial is not real, so has no sign")
        return int(value > mpq(0)) - int(value < mpq(0))


def _used(f: Polynomial, point: Point) -> dict[int, Any]:
    return {v: point.coordinates[v] for v, degree in enumerate(f.degrees()) if degree}


def _enclose(f: Polynomial, point: Point, bits: int) -> Ball:
    balls = {v: enclose(z, bits) for v, z in _used(f, point).items()}
    if not balls:
        return enclose(f.constant_coefficient, bits)
    with precision(bits + START_BITS):
        return acb(f.evaluate(balls))
