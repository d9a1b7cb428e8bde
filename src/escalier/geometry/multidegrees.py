"""Degrees in a product of projective spaces, read from the multigraded Hilbert series."""

from __future__ import annotations

from itertools import product
from math import comb, factorial, prod

from escalier._kernel.control import checkpoint
from escalier.geometry.space import Space
from escalier.ideals import HilbertSeries, Ideal


def multigraded_series(space: Space, ideal: Ideal) -> HilbertSeries:
    """The Hilbert series with one degree for each factor."""
    if len(space.factors) == 1:
        return ideal.hilbert_series()
    return ideal.hilbert_series(list(zip(*map(space.weights, space.factors), strict=True)))


def multidegree(space: Space, ideal: Ideal) -> dict[tuple[int, ...], int]:
    """The lowest terms of K(1 - t), for the numerator K of a saturated ideal's series."""
    codimension = len(space.ring.variables) - ideal.dimension()
    numerator = multigraded_series(space, ideal).numerator
    terms = [((d,) if isinstance(d, int) else d, c) for d, c in numerator.items()]
    found = {}
    for powers in product(*(reversed(range(size)) for size, _ in space.shape)):
        checkpoint()
        if sum(powers) == codimension:
            found[powers] = abs(sum(c * prod(map(comb, degrees, powers)) for degrees, c in terms))
    return {powers: count for powers, count in found.items() if count}


def segre_degree(space: Space, ideal: Ideal) -> int:
    """The number of points in which hypersurfaces of degree (1, ..., 1) cut the set."""
    total = 0
    for powers, count in multidegree(space, ideal).items():
        cuts = [size - 1 - power for (size, _), power in zip(space.shape, powers, strict=True)]
        total += count * factorial(sum(cuts)) // prod(map(factorial, cuts))
    return total
