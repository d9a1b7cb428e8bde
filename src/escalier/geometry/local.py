"""What a system looks like near one point."""

from __future__ import annotations

from math import inf
from typing import Any

from escalier._kernel.control import Control
from escalier.bases import GroebnerBasis
from escalier.bases.packed import interreduce
from escalier.bases.standard import StandardBasis, adds_no_lead, local_leads, standard_basis
from escalier.bases.standard_routes import standard_elements
from escalier.geometry.coordinates import locate
from escalier.ideals import HilbertSeries, Ideal, MonomialIdeal
from escalier.ideals.provenance import rely_on
from escalier.polynomials import Polynomial
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.orders import grevlex, neggrevlex
from escalier.settings import current


class LocalRing:
    """The local ring of a system at a point, by default the origin.

    The equations are read as by `groebner`, and the point is a list or a dict of coordinates, or a
    `Solution`. ``f in O`` asks whether f is in the ideal there, that is, zero in the local ring.
    Polynomials that come back have their origin at the point. Off the variety the ring is zero:
    its dimension is -1, and its multiplicity and length are 0.

    >>> O = es.geometry.LocalRing(["y^2 = x^2*(x + 1)"])
    >>> O.dimension(), O.multiplicity(), O.tangent_cone()
    (1, 2, Ideal([x^2 - y^2]))
    >>> "y" in es.geometry.LocalRing(["x*y"], (1, 0))
    True
    """

    def __init__(
        self,
        equations: object,
        point: object = None,
        *,
        variables: object = None,
        field: object = None,
    ) -> None:
        given, listed = as_polynomials(equations, variables=variables, field=field)
        given, self._point = locate(given, point)
        self._given = given if given.order.is_global else given.with_order(grevlex)
        self._ring = given.with_order(neggrevlex)
        self._generators = [self._moved(f) for f in listed if f]
        self._trusted: bool = getattr(equations, "proved", True)
        self._leads: MonomialIdeal | None = None

    def _moved(self, polynomial: object) -> Polynomial:
        ring = self._ring
        shifts = {v: ring.gens[v] + c for v, c in enumerate(self._point) if c}
        return ring(polynomial).substitute(shifts)

    @property
    def point(self) -> tuple[Any, ...]:
        """The coordinates of the point.

        >>> es.geometry.LocalRing(["x*y"], {"x": 8, "y": 0}, field=7).point
        (1, 0)
        """
        return self._point

    def leading_ideal(self) -> MonomialIdeal:
        """The leading monomials under neggrevlex. All the numbers here are as proved as it is.

        Over Q it needs two primes only, which makes it much cheaper than `standard_basis`.

        >>> leads = es.geometry.LocalRing(["y^2 - x^3", "x*y"]).leading_ideal()
        >>> leads, leads.proved
        (MonomialIdeal([x^4, x*y, y^2]), True)
        """
        if self._leads is None or (current().proof and self._trusted and not self._leads.proved):
            leads, proved = local_leads(self._ring, self._generators)
            self._leads = MonomialIdeal._from_exponents(
                self._given, leads, proved and self._trusted
            )
        return rely_on(self._leads)

    def standard_basis(self) -> StandardBasis:
        """A minimal standard basis under neggrevlex.

        >>> list(es.geometry.LocalRing(["y = x^2"], (1, 1)).standard_basis())
        [x - 1/2*y + 1/2*x^2]
        """
        basis = standard_basis(self._generators or [self._ring.zero], order=neggrevlex)
        return rely_on(StandardBasis._of(self._ring, basis, basis.proved and self._trusted))

    def tangent_cone(self) -> Ideal:
        """The ideal of the members' forms of lowest degree.

        >>> es.geometry.LocalRing(["y^2 - x*z", "x^3 - y*z", "z^2 - x^2*y"]).tangent_cone()
        Ideal([y^2 - x*z, y*z, z^2])
        """
        graded, generators = self._ring.with_order(grevlex), [f._terms for f in self._generators]
        with Control("tangent cone") as control:
            elements, proved = standard_elements(
                self._ring._context, generators, control, initial_forms=True
            )
        # The lowest forms have the same leads under grevlex, so they are a Gröbner basis.
        forms = [graded(_lowest_form(self._ring._wrap(f)))._terms for f in elements]
        reduced = list(map(graded._wrap, interreduce(graded._context, forms)))
        reduced.sort(key=lambda f: grevlex.key(f.leading_exponents), reverse=True)
        basis = GroebnerBasis._trusted(graded, reduced, proved and self._trusted)
        return Ideal(basis, self._given)

    def dimension(self) -> int:
        """The largest dimension of a component through the point.

        >>> es.geometry.LocalRing(["x*z", "y*z"], (0, 0, 1)).dimension()
        1
        """
        return self.leading_ideal().dimension()

    def multiplicity(self) -> int:
        """The Hilbert-Samuel multiplicity: the degree of the tangent cone.

        >>> es.geometry.LocalRing(["y^2 - x^3"]).multiplicity()
        2
        """
        return self.leading_ideal().degree()

    def length(self) -> int | float:
        """The dimension as a vector space, which is ``math.inf`` unless the point is isolated.

        >>> es.geometry.LocalRing(["y^2 - x^3", "x*y"]).length()
        5
        """
        return inf if self.dimension() > 0 else self.multiplicity()

    def hilbert_series(self) -> HilbertSeries:
        """The Hilbert series of the tangent cone.

        >>> es.geometry.LocalRing(["y^2 - x^3"]).hilbert_series()
        (1 + t)/(1 - t)
        """
        return self.leading_ideal().hilbert_series()

    def hilbert_samuel_function(self, degree: int) -> int:
        """The length of the ring modulo the power ``degree + 1`` of its maximal ideal.

        >>> [es.geometry.LocalRing(["y^2 - x^3"]).hilbert_samuel_function(k) for k in range(4)]
        [1, 3, 5, 7]
        """
        return self.hilbert_series().affine().function(degree)

    def hilbert_samuel_polynomial(self) -> Polynomial:
        """The polynomial that `hilbert_samuel_function` equals in all large degrees.

        >>> es.geometry.LocalRing(["y^2 - x^3"]).hilbert_samuel_polynomial()
        2*t + 1
        """
        return self.hilbert_series().affine().polynomial()

    def is_regular(self) -> bool:
        """Whether the point lies on the variety, and the equations make it smooth there.

        >>> [es.geometry.LocalRing(["y^2 - x^3"], p).is_regular() for p in [(0, 0), (1, 1)]]
        [False, True]
        """
        return all(sum(lead) == 1 for lead in self._lead_exponents())

    def _lead_exponents(self) -> list[tuple[int, ...]]:
        return [lead.leading_exponents for lead in self.leading_ideal().generators]

    def __contains__(self, polynomial: object) -> bool:
        larger = [*self._generators, self._moved(polynomial)]
        return adds_no_lead(self._ring, larger, self._lead_exponents())

    def __repr__(self) -> str:
        place = ", ".join(map(str, self._point))
        return f"<LocalRing of {len(self._generators)} equation(s) at ({place})>"


def tangent_cone(
    equations: object, point: object = None, *, variables: object = None, field: object = None
) -> Ideal:
    """The ideal of the tangent cone at a point, by default the origin, with its vertex at 0.

    >>> es.geometry.tangent_cone(["y^2 - x*z", "x^3 - y*z", "z^2 - x^2*y"])
    Ideal([y^2 - x*z, y*z, z^2])
    """
    return LocalRing(equations, point, variables=variables, field=field).tangent_cone()


def _lowest_form(f: Polynomial) -> Polynomial:
    return next(iter(f.homogeneous_parts().values()))
