"""The polynomials of a basis as the engines leave them."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier._kernel.lifting.shape import Shape
    from escalier._kernel.polynomials.terms import Terms


class Listed:
    """Polynomials in a list."""

    def __init__(self, polynomials: list[Terms]) -> None:
        self._polynomials = polynomials
        self.count = len(polynomials)

    def terms(self, index: int) -> Terms:
        return self._polynomials[index]

    def leads(self) -> tuple[tuple[int, ...], ...]:
        return tuple(f.exponents(0) for f in self._polynomials)

    def all_terms(self) -> list[Terms]:
        return [self.terms(index) for index in range(self.count)]


class Packed(Listed):
    """Polynomials over GF(p) as bare residues, which become terms only when they are asked for."""

    def __init__(self, shape: Shape, image: bytes) -> None:
        self._shape, self._image = shape, image
        self.count = shape.count

    def terms(self, index: int) -> Terms:
        return self._shape.polynomial(index, self._image)

    def leads(self) -> tuple[tuple[int, ...], ...]:
        return self._shape.leads()


def by_leads(polynomials: list[Terms]) -> list[Terms]:
    """Non-zero polynomials in the sequence of a basis: largest leading monomial first."""

    def key(f: Terms) -> list[int]:
        lead = f.exponents(0)
        return [sum(weight * lead[v] for v, weight in row) for row in f.context.order_rows]

    return sorted(polynomials, key=key, reverse=True)
