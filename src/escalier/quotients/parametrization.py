"""The rational univariate representation of solutions, as users get it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier.polynomials import Ring
from escalier.polynomials.univariate.dense import Dense, dense_ring
from escalier.quotients.powers import Part

if TYPE_CHECKING:
    from escalier.polynomials import Field, Polynomial


def parameter_ring(field: Field) -> Ring:
    """The ring in t, or in t1 if the field has a t."""
    return Ring((), field).extended()


class Parametrization:
    """Solutions of one multiplicity, one for each root t of a square-free ``polynomial``.

    There, each variable is its numerator over the ``denominator``, and ``form`` has the value t.
    `QuotientRing.rational_univariate` makes them.

    >>> (part,) = es.QuotientRing(["x^2 + y^2 = 1", "x = 2*y"]).rational_univariate()
    >>> part.form, part.polynomial, part.numerators, part.denominator, part.multiplicity
    (y, t^2 - 1/5, {'x': 4/5, 'y': 2/5}, 2*t, 1)
    """

    def __init__(self, form: Polynomial, part: Part) -> None:
        self.form, self.multiplicity = form, part.multiplicity
        self.polynomial = self._write(part.polynomial)
        self.denominator = self.polynomial.derivative(0)
        self.numerators = dict(
            zip(form.ring.variables, map(self._write, part.numerators), strict=True)
        )

    def _write(self, f: Dense) -> Polynomial:
        field = self.form.ring.field
        return dense_ring(field).write(f, parameter_ring(field))

    def shape(self) -> dict[str, Polynomial]:
        """Each variable as a polynomial in t. Over Q the coefficients are much longer.

        >>> es.QuotientRing(["x^2 + y^2 = 1", "x = 2*y"]).rational_univariate()[0].shape()
        {'x': 2*t, 'y': t}
        """
        dense = dense_ring(self.form.ring.field)
        f = dense.read(self.polynomial)
        inverse = dense.invert(dense.derivative(f), f)
        return {x: self._write(dense.read(g) * inverse % f) for x, g in self.numerators.items()}

    def factors(self) -> list[Parametrization]:
        """The same solutions in parts with irreducible polynomials: one for each maximal ideal.

        >>> (part,) = es.QuotientRing("x^3 - 1").rational_univariate()
        >>> [factor.polynomial for factor in part.factors()]
        [t - 1, t^2 + t + 1]
        """
        dense = dense_ring(self.form.ring.field)
        f, numerators = dense.read(self.polynomial), list(map(dense.read, self.numerators.values()))
        result = []
        for q, _ in sorted(dense.factor(f), key=lambda pair: pair[0].degree()):
            scale = dense.invert(f // q, q)  # since f' = (f / q) q' at the roots of q
            part = Part(q, [g % q * scale % q for g in numerators], self.multiplicity)
            result.append(Parametrization(self.form, part))
        return result

    def __repr__(self) -> str:
        return (
            f"Parametrization(form={self.form}, degree={self.polynomial.degree()}, "
            f"multiplicity={self.multiplicity})"
        )
