"""Finding the staircase of points: by linear algebra, by combinatorics, or by a guess."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from operator import lt, mul
from typing import NamedTuple

from escalier._kernel.control import checkpoint
from escalier.bases.walk import sort_weights, walk_up
from escalier.points.conditions import Conditions, Exponents, Point
from escalier.polynomials import Ring


class Staircase(NamedTuple):
    """The standard monomials and the leading monomials, both in increasing order."""

    standard: list[Exponents]
    leads: list[Exponents]


def walk(
    ring: Ring,
    size: int,
    independent: Callable[[list[Exponents]], Iterable[bool]],
    block: int = 1,
) -> Staircase:
    """The staircase of ``size`` monomials that `walk_up` finds in all the variables."""
    variables = range(len(ring.variables))
    return Staircase(*walk_up(ring._context, variables, size, independent, block))


def complete(ring: Ring, monomials: Iterable[Exponents]) -> Staircase:
    """A set that is closed under division, with the least monomials outside it."""
    chosen = set(monomials)
    return walk(ring, len(chosen), lambda batch: [m in chosen for m in batch])


def guess(ring: Ring, conditions: Conditions) -> Staircase:
    """The staircase that is to be expected. For simple points under lex it is the true one."""
    if not conditions.is_simple:
        return walk(ring, len(conditions), lambda batch: [True] * len(batch))
    if ring.order == "lex":
        return complete(ring, lex_normal_set(conditions.points))
    levels = [len(set(axis)) for axis in zip(*conditions.points, strict=True)]
    return walk(ring, len(conditions), lambda batch: [all(map(lt, m, levels)) for m in batch])


def lex_normal_set(points: Sequence[Point]) -> list[Exponents]:
    """The standard monomials of distinct points under lex (Cerlienco and Mureddu, 1995).

    x^k times a monomial in the later variables is standard exactly if that monomial is standard
    for the projections of those lines in the direction of x which hold more than k points.

    >>> lex_normal_set([(1, 1), (1, 2), (2, 2)])
    [(0, 0), (0, 1), (1, 0)]
    """
    layers: dict[Exponents, Sequence[Point]] = {(): points} if points else {}
    for _ in points[0] if points else ():
        finer = defaultdict(list)
        for exponents, layer in layers.items():
            checkpoint()
            for projection, count in Counter(point[1:] for point in layer).items():
                for k in range(count):
                    finer[*exponents, k].append(projection)
        layers = dict(finer)
    return sorted(layers)


def sort_key(ring: Ring, degree: int) -> Callable[[Exponents], int]:
    """A quick key by which the monomials up to a degree sort as in the ring."""
    weights = sort_weights(ring._context, degree)
    return lambda monomial: sum(map(mul, monomial, weights))
