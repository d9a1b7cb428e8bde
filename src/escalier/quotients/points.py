"""Exact solutions from a univariate representation: the route that works for every system."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import acb, acb_poly
from gmpy2 import mpq

from escalier._kernel.control import checkpoint
from escalier.polynomials.univariate.algebraic import AlgebraicNumber
from escalier.polynomials.univariate.balls import START_BITS, Ball, precision
from escalier.polynomials.univariate.dense import RATIONAL, Dense, ResiduePolynomials
from escalier.polynomials.univariate.isolation import Roots
from escalier.quotients.separation import parametrize

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from escalier.quotients.algebra import Algebra


class Point(NamedTuple):
    """A solution as the routes find it."""

    coordinates: Sequence[Any]
    multiplicity: int
    is_real: bool
    residual: float | None = None  # only if the coordinates are floats


def points_in_field(algebra: Algebra) -> tuple[list[Point], int]:
    """Over GF(p): the solutions in the field, and the number of all."""
    dense = algebra.dense
    assert isinstance(dense, ResiduePolynomials)
    points, distinct = [], 0
    for _, (f, numerators, multiplicity) in parametrize(algebra):
        distinct += f.degree()
        roots = [root for root, _ in dense.roots(f)]
        columns = (dense.values(g, roots) for g in (f.derivative(), *numerators))
        for below, *above in zip(*columns, strict=True):
            points.append(Point([int(value / below) for value in above], multiplicity, False))
    return points, distinct


def complex_points(algebra: Algebra, digits: int) -> Iterator[Point]:
    """Over Q: all solutions."""
    factors = [partial(algebra.minimal_factors, x) for x in algebra.ring.gens]
    for _, (f, numerators, multiplicity) in parametrize(algebra):
        slope = f.derivative()
        for q, _ in RATIONAL.factor(f):
            # The roots of q are conjugate, so a coordinate is rational at all of them or none.
            below = slope % q
            rationals = [_ratio(g % q, below) for g in numerators]
            if q.degree() == 1:
                yield Point(rationals, multiplicity, True)
                continue
            orbit = _Orbit(q, numerators, slope)
            for index, root in enumerate(orbit.roots.isolated):
                coordinates = [
                    AlgebraicNumber._of(partial(orbit.enclose, index, v), factors[v], digits)
                    if value is None
                    else value
                    for v, value in enumerate(rationals)
                ]
                yield Point(coordinates, multiplicity, root.imag.is_zero())


def _ratio(f: Dense, g: Dense) -> mpq | None:
    """f / g, if that is a constant."""
    checkpoint()
    ratio = f.leading_coefficient() / g.leading_coefficient()
    return mpq(int(ratio.p), int(ratio.q)) if f == g * ratio else None


class _Orbit:
    """The solutions at the roots of an irreducible polynomial."""

    def __init__(self, q: Dense, numerators: Sequence[Dense], denominator: Dense) -> None:
        self.roots, self._quotients = Roots(q.numer()), [*numerators, denominator]
        self._rounded: tuple[int, list[Any]] = 0, []
        self._guard = START_BITS  # bits that evaluating was seen to lose
        self._best: dict[tuple[int, int], Ball] = {}

    def enclose(self, index: int, variable: int, bits: int) -> Ball:
        """A ball with that many correct bits around an irrational coordinate."""
        ball = self._best.get((index, variable))
        while ball is None or ball.rel_accuracy_bits() < bits:
            working = bits + self._guard
            root = self.roots.enclose(index, working)
            with precision(working):
                if self._rounded[0] != working:
                    self._rounded = working, list(map(acb_poly, self._quotients))
                polynomials = self._rounded[1]
                ball = polynomials[variable](root) / polynomials[-1](root)
            if ball.rel_accuracy_bits() < bits:
                self._guard *= 2
        self._best[index, variable] = ball = acb(ball.real) if self._is_real(index) else ball
        return ball

    def _is_real(self, index: int) -> bool:
        return bool(self.roots.isolated[index].imag.is_zero())
