"""The monomials of some polynomials at a point, each at the cost of one product."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from escalier.bases.multiplication import times

if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping

    from escalier.quotients.tables import Monomial


class Monomials:
    """A list of monomials that holds the given ones, and a divisor of each but 1."""

    def __init__(self, variable_count: int, wanted: Iterable[Monomial]) -> None:
        self._places = {(0,) * variable_count: 0}
        self._products: list[tuple[int, int]] = []  # an earlier monomial, and a variable
        for monomial in sorted(set(wanted), key=lambda m: (sum(m), m)):
            self._add(monomial)

    def _add(self, monomial: Monomial) -> None:
        missing = []
        while monomial not in self._places:
            used = [v for v, exponent in enumerate(monomial) if exponent]
            variable = next((v for v in used if times(monomial, v, -1) in self._places), used[-1])
            missing.append((monomial, variable))
            monomial = times(monomial, variable, -1)
        for product, variable in reversed(missing):
            self._products.append((self._places[monomial], variable))
            self._places[product], monomial = len(self._places), product

    def row(self, terms: Mapping[Monomial, Any]) -> list[Any]:
        """The coefficients of a polynomial on the list."""
        return [terms.get(monomial, 0) for monomial in self._places]

    def at(self, point: Any, one: Any) -> list[Any]:
        """The values of the list, in the arithmetic of the coordinates."""
        values = [one]
        for earlier, variable in self._products:
            values.append(values[earlier] * point[variable])
        return values
