"""SymPy's coefficient domains and orders, matched with Escalier's."""

from __future__ import annotations

from typing import Any

from sympy.polys import orderings

from escalier.polynomials import GF, QQ, Field, Polynomial, Ring, orders
from escalier.polynomials.extensions import NumberField, RationalFunctions
from escalier.polynomials.fields import is_prime
from escalier.polynomials.foreign import rational_terms
from escalier.polynomials.from_sympy import fraction

_ORDERS = {orderings.lex: "lex", orderings.grlex: "grlex", orderings.grevlex: "grevlex"}


def matching_order(order: Any, count: int) -> orders.MonomialOrder | str | None:
    """Our form of a SymPy order on ``count`` variables, if there is one."""
    if not isinstance(order, orderings.ProductOrder):
        return _ORDERS.get(order)
    parts = [(inner, tuple(select(tuple(range(count))))) for inner, select in order.args]
    covered = [index for _, indices in parts for index in indices]
    if covered != list(range(count)) or any(inner not in _ORDERS for inner, _ in parts):
        return None
    return orders.Blocks(*((len(indices), _ORDERS[inner]) for inner, indices in parts))


def matching_coefficients(domain: Any) -> Coefficients | None:
    """The translation for the fractions of a SymPy domain, if we have that field."""
    if domain.is_ZZ or domain.is_QQ:
        return Coefficients(domain.get_field(), QQ)
    if domain.is_FiniteField:
        p = int(domain.characteristic())
        return Coefficients(domain, GF(p)) if is_prime(p) else None
    if domain.is_GaussianRing or domain.is_GaussianField:
        return _Gaussian(domain.get_field(), NumberField("i^2 + 1"))
    if domain.is_AlgebraicField:
        line = Ring("a")
        modulus = _from_dense(domain.mod.to_list(), line)
        return _Algebraic(domain, NumberField(modulus))
    if domain.is_PolynomialRing or domain.is_FractionField:
        base = matching_coefficients(domain.domain)
        if type(base) is Coefficients and hasattr(domain.get_field(), "field"):
            names = [f"p{i}" for i in range(len(domain.symbols))]
            return _Parametric(domain.get_field(), RationalFunctions(names, base.field))
    return None


class Coefficients:
    """Translates between the elements of SymPy's field ``domain`` and those of our ``field``."""

    def __init__(self, domain: Any, field: Field) -> None:
        self.domain = domain
        self.field: Any = field

    def ours(self, element: Any) -> Any:
        """The element of ``field``."""
        numerator, denominator = fraction(element)
        return numerator if denominator == 1 else self.field(numerator) / denominator

    def theirs(self, element: Any) -> Any:
        """The element of ``domain``."""
        return _rational(element, self.domain)


class _Gaussian(Coefficients):
    def ours(self, element: Any) -> Any:
        return self.field._of_polynomial(_from_dense([element.y, element.x], self.field.ring))

    def theirs(self, element: Any) -> Any:
        parts = (element.numerator.coefficient((k,)) for k in (0, 1))
        return self.domain(*(_rational(part, self.domain.dom) for part in parts))


class _Algebraic(Coefficients):
    def ours(self, element: Any) -> Any:
        return self.field._of_polynomial(_from_dense(element.to_list(), self.field.ring))

    def theirs(self, element: Any) -> Any:
        f = element.numerator
        dense = (f.coefficient((k,)) for k in range(f.degree(), -1, -1))
        return self.domain([_rational(c, self.domain.dom) for c in dense])


class _Parametric(Coefficients):
    def ours(self, element: Any) -> Any:
        top, bottom = map(self._our_polynomial, (element.numer, element.denom))
        return top / bottom

    def theirs(self, element: Any) -> Any:
        return self._their_polynomial(element.numerator) / self._their_polynomial(
            element.denominator
        )

    def _our_polynomial(self, f: Any) -> Any:
        ring = self.field.ring
        terms = rational_terms(ring, ring.variables, ((m, *fraction(c)) for m, c in f.items()))
        return self.field._of_polynomial(ring._wrap(terms))

    def _their_polynomial(self, f: Polynomial) -> Any:
        fractions = self.domain.field
        numerators, denominator = f._terms.fraction()
        terms = dict(zip(f._terms.monomials_list(), numerators, strict=True))
        return fractions(fractions.ring.from_dict(terms)) / fractions(denominator)


def _rational(number: Any, domain: Any) -> Any:
    numerator, denominator = fraction(number)
    return domain(numerator) if denominator == 1 else domain(numerator, denominator)


def _from_dense(coefficients: list[Any], ring: Ring) -> Polynomial:
    """From SymPy's rationals, the leading one first."""
    terms = (((k,), *fraction(c)) for k, c in enumerate(reversed(coefficients)))
    return ring._wrap(rational_terms(ring, ring.variables, terms))
