"""Finding the staircase of points: by linear algebra, by combinatorics, or by a guess."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from heapq import heappop, heappush
from operator import lt, mul
from typing import NamedTuple

from escalier._kernel.control import checkpoint
from escalier.bases.multiplication import times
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
    """Go up through the monomials, as Buchberger and Möller (1982) do.

    ``independent`` tells, for up to ``block`` monomials in turn, whether their values are
    independent of all that it has seen. It is no longer asked once ``size`` monomials are.
    """
    count = len(ring.variables)
    steps = _steps(ring, size + block + 1)
    standard: dict[Exponents, None] = {}  # includes a block while that is under test
    leads = []
    waiting = [(0, (0,) * count, -1)]  # a key, a monomial, and the variable to multiply it by
    while waiting:
        checkpoint()
        batch: list[Exponents] = []
        while waiting and len(batch) < block:
            key, parent, last = heappop(waiting)
            monomial = parent if last < 0 else times(parent, last)
            if not is_corner(monomial, standard):
                continue
            if len(standard) - len(batch) == size:
                leads.append(monomial)
                checkpoint()
                continue
            standard[monomial] = None
            batch.append(monomial)
            for variable in range(max(last, 0), count):
                heappush(waiting, (key + steps[variable], monomial, variable))
        for monomial, is_standard in zip(batch, independent(batch), strict=True):
            if not is_standard:
                del standard[monomial]
                if is_corner(monomial, standard):
                    leads.append(monomial)
    return Staircase(list(standard), leads)


def is_corner(monomial: Exponents, standard: Container[Exponents]) -> bool:
    """Whether all proper divisors of a monomial are in a set that is closed under division."""
    divisor = list(monomial)
    for v, exponent in enumerate(monomial):
        if exponent:
            divisor[v] -= 1
            if tuple(divisor) not in standard:
                return False
            divisor[v] = exponent
    return True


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
    steps = _steps(ring, degree)
    return lambda monomial: sum(map(mul, monomial, steps))


def _steps(ring: Ring, degree: int) -> list[int]:
    """A weight for each variable that sorts the monomials up to a degree as the ring does."""
    steps, scale = [0] * len(ring.variables), 1
    for row in reversed(ring._context.order_rows):
        for variable, weight in row:
            steps[variable] += scale * weight
        scale *= 2 * degree * max(abs(weight) for _, weight in row) + 1
    return steps
