"""The polynomials of a basis as the engines leave them, and how to put others in that form."""

from __future__ import annotations

from escalier._kernel.control import checkpoint
from escalier._kernel.exact.division import Reducer
from escalier._kernel.polynomials.arithmetic import add, monic
from escalier._kernel.polynomials.conversion import convert

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier._kernel.lifting.shape import Shape
    from escalier._kernel.polynomials.terms import Context, Terms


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


def with_same_leads(basis: list[Terms], context: Context) -> list[Terms] | None:
    """A reduced basis under another order, if no lead changes: then neither does the staircase."""
    resorted = []
    for g in basis:
        resorted.append(convert(g, context))
        if resorted[-1].exponents(0) != g.exponents(0):
            return None
    return by_leads(resorted)


def minimal(polynomials: list[Terms], count: int) -> list[Terms]:
    """The shortest one for each minimal leading monomial, in the first ``count`` variables."""
    chosen: dict[tuple[int, ...], Terms] = {}
    for f in sorted(polynomials, key=lambda f: (sum(f.exponents(0)[:count]), f.length)):
        checkpoint()
        lead = f.exponents(0)[:count]
        if not any(all(map(int.__le__, other, lead)) for other in chosen):
            chosen[lead] = f
    return list(chosen.values())


def interreduce(context: Context, basis: list[Terms]) -> list[Terms]:
    """The reduced basis, from a Gröbner basis without zeros."""
    elements = list(map(monic, by_leads(minimal(basis, context.variable_count))))
    reducer = Reducer(context, elements, any_order=True)
    tails = reducer.remainders([g.slice(1, g.length) for g in elements])
    return [add(g.slice(0, 1), tail) for g, tail in zip(elements, tails, strict=True)]
