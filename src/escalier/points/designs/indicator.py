"""The indicator function of a fraction (Fontana, Pistone and Rogantin, 2000)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import prod

from escalier._kernel.control import checkpoint
from escalier.errors import SizeLimitError
from escalier.points.conditions import Point
from escalier.points.constructions import lagrange_factor
from escalier.points.designs.factors import Factor
from escalier.polynomials import Polynomial, Ring

_MOST_TERMS = 2**24


def on_full_factorial(
    ring: Ring, factors: Sequence[Factor], values: Mapping[Point, int]
) -> Polynomial:
    """The reduced polynomial that takes these values, and 0 at all other combinations of levels.

    It interpolates along one factor at a time, from the last.
    """
    if (size := prod(len(factor.codes) for factor in factors)) > _MOST_TERMS:
        raise SizeLimitError(
            f"the indicator function may have {size:,} terms: too many; "
            "`aliases` and `ideal` describe the fraction too"
        )
    parts = {point: ring(value) for point, value in values.items()}
    for x, factor in zip(reversed(ring.gens), reversed(factors), strict=True):
        nodes = list(factor.labels)
        selectors = {a: lagrange_factor(x, a, nodes) for a in {point[-1] for point in parts}}
        merged: dict[Point, Polynomial] = {}
        for point, part in parts.items():
            checkpoint()
            merged[point[:-1]] = merged.get(point[:-1], 0) + selectors[point[-1]] * part
        parts = merged
    return parts.get((), ring.zero)
