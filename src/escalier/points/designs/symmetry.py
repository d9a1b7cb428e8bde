"""The symmetries of a design that keep the number of models of each of its fractions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import gcd, lcm
from operator import itemgetter

from escalier._kernel.control import checkpoint
from escalier.points.conditions import Point
from escalier.polynomials import QQ, Field

Permutation = tuple[int, ...]

_MOST_IMAGES = 2**20  # in a listed group: its order times the number of runs


def centred(points: Sequence[Point]) -> list[Point]:
    """Rational points with each coordinate shifted and scaled to small integers around 0.

    Models are closed under division, so the same fractions identify them as before.
    """
    axes = []
    for axis in zip(*points, strict=True):
        middle = (min(axis) + max(axis)) / 2
        scale = lcm(*((a - middle).denominator for a in axis))
        whole = [int((a - middle) * scale) for a in axis]
        common = gcd(*whole) or 1
        axes.append([QQ(a // common) for a in whole])
    return list(zip(*axes, strict=True)) or list(points)


def largest_order(run_count: int) -> int:
    """A bound on the size of what `symmetries` returns."""
    return max(_MOST_IMAGES // run_count, 1)


def symmetries(points: Sequence[Point], field: Field) -> list[Permutation]:
    """A group of permutations of the runs, from reversing factors and exchanging them."""
    group = [tuple(range(len(points)))]
    generators: list[Permutation] = []
    for generator in _generators(points, field):
        larger = _extend(group, [*generators, generator], largest_order(len(points)))
        if larger is not None and len(larger) > len(group):
            group = larger
            generators.append(generator)
    return group


def _generators(points: Sequence[Point], field: Field) -> Iterator[Permutation]:
    place = {point: i for i, point in enumerate(points)}
    axes = list(zip(*points, strict=True))
    negated = [tuple(field(-a) for a in axis) for axis in axes]
    changes = [{v: negated[v]} for v in range(len(axes))] + [dict(enumerate(negated))]
    for u, v in combinations(range(len(axes)), 2):
        changes += [{u: axes[v], v: axes[u]}, {u: negated[v], v: negated[u]}]
        changes.append({u: negated[u], v: negated[v]})
    for change in changes:
        checkpoint()
        moved = zip(*(change.get(v, axis) for v, axis in enumerate(axes)), strict=True)
        images = tuple(place.get(point, -1) for point in moved)
        if images and -1 not in images:
            yield images


def _extend(
    group: list[Permutation], generators: list[Permutation], limit: int
) -> list[Permutation] | None:
    """The group of the generators, coset by coset (Dimino), or None if it is above the limit."""
    elements, cosets = dict.fromkeys(group), [group[0]]
    for representative in cosets:
        for generator in generators:
            product = tuple(representative[i] for i in generator)
            if product not in elements:
                if len(elements) + len(group) > limit:
                    return None
                checkpoint()
                cosets.append(product)
                elements.update(dict.fromkeys(map(itemgetter(*product), group)))
    return list(elements)
