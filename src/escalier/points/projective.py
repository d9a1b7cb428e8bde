"""Finite sets of points in projective space."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from escalier.bases import GroebnerBasis
from escalier.bases.multiplication import times
from escalier.bases.staircase import hilbert_numerator
from escalier.bases.walk import is_corner
from escalier.errors import InputError
from escalier.ideals import HilbertSeries, Ideal
from escalier.points import linear
from escalier.points.conditions import Conditions, Exponents, Point, arithmetic
from escalier.points.modular import Space
from escalier.points.points import Points, abridged
from escalier.points.staircases import Staircase
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.orders import MonomialOrder


class ProjectivePoints:
    """Points given by homogeneous coordinates, with the arguments of `Points`.

    Proportional rows are one point. Each is scaled so that its last nonzero coordinate is 1,
    which is how iteration gives it.

    >>> X = es.points.ProjectivePoints([(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, 2)])
    >>> len(X), X.ideal(), [X.hilbert_function(d) for d in range(3)]
    (3, Ideal([x*y, x*z, y*z]), [1, 3, 3])
    """

    def __init__(self, points: object, ring: Ring | None = None, **options: object) -> None:
        given = Points(points, ring, **options)
        field, convert = given.ring.field, arithmetic(given.ring.field)
        multiplicities: dict[Point, int] = {}
        for i, row in enumerate(given.rows):
            last = next((convert(a) for a in reversed(row) if a), None)
            if last is None:
                raise InputError(f"{given._table.place(i)} is zero, which is no projective point")
            point = tuple(field(convert(a) / last) for a in row)
            multiplicities[point] = max(given._multiplicities[row], multiplicities.get(point, 0))
        self._scaled = Points._of(given.ring, list(multiplicities), list(multiplicities.values()))
        self._bases: dict[MonomialOrder, GroebnerBasis] = {}
        self._series: HilbertSeries | None = None

    @property
    def ring(self) -> Ring:
        """The ring of the homogeneous coordinates.

        >>> es.points.ProjectivePoints([(1, 2)]).ring.variables
        ('x', 'y')
        """
        return self._scaled.ring

    def groebner(self, order: MonomialOrder | str | None = None) -> GroebnerBasis:
        """The reduced basis of the homogeneous ideal, found degree by degree.

        That ends when the leading monomials have the points' Hilbert series, as in the algorithm
        of Abbott, Bigatti, Kreuzer and Robbiano (2000).

        >>> list(es.points.ProjectivePoints([(1, 1), (1, 0)]).groebner())
        [x*y - y^2]
        """
        ring = self._scaled._ordered(order)
        if ring.order not in self._bases:
            self._bases[ring.order], self._series = _basis(ring, self._conditions())
        return self._bases[ring.order]

    def ideal(self, order: MonomialOrder | str | None = None) -> Ideal:
        """The ideal of the forms that vanish at the points, which knows its basis.

        >>> es.points.ProjectivePoints([(1, 2, 3)]).ideal()
        Ideal([x - 1/3*z, y - 2/3*z])
        """
        return Ideal(self.groebner(order))

    def hilbert_series(self) -> HilbertSeries:
        """The Hilbert series of the coordinate ring. Its reduced numerator is the h-vector.

        >>> es.points.ProjectivePoints([(t, t * t, 1) for t in range(6)]).hilbert_series()
        (1 + 2*t + 2*t^2 + t^3)/(1 - t)
        """
        if self._series is None:
            self.groebner("grevlex")
        assert self._series is not None
        return self._series

    def hilbert_function(self, degree: int) -> int:
        """The number of independent conditions that the points put on forms of a degree.

        >>> es.points.ProjectivePoints([(t, t * t, 1) for t in range(6)]).hilbert_function(2)
        5
        """
        return self.hilbert_series().function(degree)

    def _conditions(self) -> Conditions:
        """By Euler's formula, no derivative is needed along the coordinate that is scaled to 1."""
        conditions = self._scaled._conditions()
        kept = [
            (point, orders)
            for point, orders in zip(conditions.points, conditions.derivatives, strict=True)
            if orders is None or not orders[max(v for v, a in enumerate(point) if a)]
        ]
        conditions.points = [point for point, _ in kept]
        conditions.derivatives = [orders for _, orders in kept]
        return conditions

    def __len__(self) -> int:
        return len(self._scaled)

    def __iter__(self) -> Iterator[Point]:
        return iter(self._scaled)

    def __repr__(self) -> str:
        return f"ProjectivePoints({abridged(list(self))}, {self.ring})"


def _basis(ring: Ring, conditions: Conditions) -> tuple[GroebnerBasis, HilbertSeries]:
    if not conditions:
        return GroebnerBasis._trusted(ring, [ring.one], True), HilbertSeries({})
    n, key = len(ring.variables), ring.order.key
    elements: list[Polynomial] = []
    leads: list[Exponents] = []
    standard, sizes = {(0,) * n}, [0, 1]
    while True:
        if sizes[-1] == len(conditions):
            series = HilbertSeries({d: b - a for d, (a, b) in enumerate(pairwise(sizes))}, [1])
            if series == HilbertSeries(hilbert_numerator(leads, n), [1] * n):
                break
        products = {times(monomial, v) for monomial in standard for v in range(n)}
        candidates = sorted((m for m in products if is_corner(m, standard)), key=key)
        if len(candidates) == sizes[-1]:  # the Hilbert function never falls
            standard = set(candidates)
        else:
            found, layer = linear.relations(ring, conditions, partial(_sort_out, candidates))
            elements += map(ring._wrap, found.all_terms())
            leads += layer.leads
            standard = set(layer.standard)
        sizes.append(len(standard))
    elements.sort(key=lambda g: key(g.leading_exponents), reverse=True)
    return GroebnerBasis._trusted(ring, elements, True), series


def _sort_out(monomials: list[Exponents], space: Space) -> Staircase:
    layer = Staircase([], [])
    for monomial, is_standard in zip(monomials, space.independent(monomials), strict=True):
        (layer.standard if is_standard else layer.leads).append(monomial)
    return layer
