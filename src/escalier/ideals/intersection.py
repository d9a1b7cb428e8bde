"""Sums, products, powers and intersections."""

from __future__ import annotations

from collections.abc import Sequence

from escalier._kernel.control import checkpoint
from escalier.ideals.elimination import project
from escalier.ideals.monomial import MonomialIdeal
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial


def product(left: Sequence[Polynomial], right: Sequence[Polynomial]) -> list[Polynomial]:
    """The distinct products of a polynomial from each list."""
    products: dict[Polynomial, None] = {}
    for f in left:
        checkpoint()
        products.update(dict.fromkeys(f * g for g in right))
    return list(products)


def power(generators: Sequence[Polynomial], exponent: int) -> list[Polynomial]:
    """The distinct products of ``exponent`` generators, which is at least 1."""
    if len(generators) <= 1:
        return [f**exponent for f in generators]
    # Each product is made once, by appending only factors from its last one on.
    last = {f: i for i, f in reversed(list(enumerate(generators)))}
    for _ in range(exponent - 1):
        longer: dict[Polynomial, int] = {}
        for f, start in last.items():
            checkpoint()
            for i in range(start, len(generators)):
                g = f * generators[i]
                longer[g] = min(i, longer.get(g, i))
        last = longer
    return list(last)


def intersect_all(ideals: Sequence[Span]) -> Span:
    """The intersection of one or more ideals, in a balanced tree, which keeps most steps small."""
    if len(ideals) == 1:
        return ideals[0]
    middle = len(ideals) // 2
    return intersect(intersect_all(ideals[:middle]), intersect_all(ideals[middle:]))


def intersect(left: Span, right: Span) -> Span:
    """The members of t * left + (1 - t) * right that are free of t."""
    if left.is_monomial() and right.is_monomial():
        monomials = MonomialIdeal(left.generators, left.ring) & right.generators
        return Span(left.ring, monomials.generators)
    if left.contains(right):
        return right
    if right.contains(left):
        return left
    wider = left.ring.extended(first=True)
    t = wider.gens[0]
    generators = [t * wider(f) for f in left.basis()] + [(1 - t) * wider(g) for g in right.basis()]
    return project(generators, left.ring)
