"""Certified complex roots of an irreducible integer polynomial, to any precision."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations
from math import pi
from typing import TYPE_CHECKING, Any

from flint import acb, arb

from escalier._kernel.control import checkpoint
from escalier.polynomials.univariate.balls import START_BITS, Ball, doublings, precision, ranks

if TYPE_CHECKING:
    from collections.abc import Sequence

_SMALL_DEGREE = 16  # up to here python-flint isolates, which is quick but cannot be interrupted
# Degree times coefficient bits. Beyond it, roots can be so close that python-flint takes minutes.
_SMALL_SIZE = 2048
_NEAR = 1e-9  # floats cannot tell the distance of roots that are relatively closer


class Roots:
    """The roots of an irreducible ``fmpz_poly`` of degree 2 or more.

    ``isolated`` holds disjoint balls, one around each. Those of real roots have an imaginary part
    that is exactly zero, and the others miss the real axis.
    """

    def __init__(self, polynomial: Any) -> None:
        self._polynomial, self._slope = polynomial, polynomial.derivative()
        self._guard = START_BITS  # bits that evaluating the polynomial was seen to lose
        self.isolated = self._isolate(START_BITS)
        self._best = list(self.isolated)

    def _isolate(self, bits: int) -> list[Ball]:
        degree = self._polynomial.degree()
        if degree > _SMALL_DEGREE or degree * self._polynomial.height_bits() > _SMALL_SIZE:
            return _aberth(self._polynomial, bits)
        with precision(bits):
            return [root for root, _ in self._polynomial.complex_roots()]

    def enclose(self, index: int, bits: int) -> Ball:
        """A ball around one root, with that many correct bits."""
        while self._best[index].rel_accuracy_bits() < bits:
            if not self._improve(index, bits):
                for root in self._isolate(2 * self._best[index].rel_accuracy_bits() + START_BITS):
                    self._accept(root)
        return self._best[index]

    def _improve(self, index: int, bits: int) -> bool:
        """Take a step of Newton's method. False if that did not help."""
        old = self._best[index]
        accuracy = max(old.rel_accuracy_bits(), START_BITS)
        goal = min(2 * accuracy, bits + START_BITS)
        z = old.real.mid() if old.imag.is_zero() else old.mid()
        while True:
            with precision(goal + self._guard):
                step = self._polynomial(z) / self._slope(z)
                if step.is_finite() and step.rad() < z.abs_lower() * arb(2) ** -goal:
                    z = (z - step).mid()
                    new = _disc(z, self._polynomial(z) / self._slope(z), self._polynomial.degree())
                    break
            self._guard *= 2
        self._accept(new)
        return bool(self._best[index].rel_accuracy_bits() > old.rel_accuracy_bits())

    def _accept(self, ball: Ball) -> None:
        """Keep a ball that holds some root, if it is clear which and it is the best so far."""
        met = [index for index, root in enumerate(self.isolated) if root.overlaps(ball)]
        if len(met) == 1 and ball.rel_accuracy_bits() > self._best[met[0]].rel_accuracy_bits():
            self._best[met[0]] = acb(ball.real) if self.isolated[met[0]].imag.is_zero() else ball


def _disc(z: Ball, newton_step: Ball, degree: int) -> Ball:
    """A ball that holds a root, since f'/f is the sum of 1 / (z - root)."""
    error = arb(0, (degree * newton_step).abs_upper())
    return z + acb(error, error)


def _aberth(polynomial: Any, accuracy: int) -> list[Ball]:
    """Move all approximations at once (Aberth, 1973), until their discs are disjoint."""
    # Integer polynomials evaluate much faster than those of balls, and lose fewer bits.
    degree, slope = polynomial.degree(), polynomial.derivative()
    points = _starting_points([int(c.bit_length()) for c in polynomial.coeffs()])
    discs, unsettled = list(points), set(range(degree))
    for bits in doublings(2 * accuracy):
        with precision(bits):
            moving = sorted(unsettled)
            for _ in range(bits + degree):
                steps = {}
                for i in moving:
                    checkpoint()
                    step = polynomial(points[i]) / slope(points[i])
                    discs[i] = _disc(points[i], step, degree)
                    if step.rel_accuracy_bits() > 4 and discs[i].rel_accuracy_bits() < bits // 2:
                        steps[i] = step.mid()
                moving = list(steps)
                if not moving:
                    break
                for i, repulsion in zip(moving, _repulsions(points, moving), strict=True):
                    moved = points[i] - steps[i] / (1 - steps[i] * repulsion)
                    if not moved.is_finite():  # two points coincide
                        moved = points[i] + steps[i] * acb(0, i).exp()
                    points[i] = moved.mid()
            unsettled = {i for i in range(degree) if discs[i].rel_accuracy_bits() < accuracy}
            unsettled = unsettled or _crowded(discs)
        if not unsettled:
            break
    return [acb(disc.real) if disc.imag.contains(0) else disc for disc in discs]


def _crowded(discs: Sequence[Ball]) -> set[int]:
    """The discs that may meet another. One that meets the real axis is joined by its mirror image.

    If there are none, such a disc holds the conjugate of its one root, which is therefore real.
    """
    heights = [arb(0, z.imag.abs_upper()) if z.imag.contains(0) else z.imag for z in discs]
    groups = defaultdict(list)
    for index, place in enumerate(zip(ranks([z.real for z in discs]), ranks(heights), strict=True)):
        groups[place].append(index)
    return {
        index
        for group in groups.values()
        for i, j in combinations(group, 2)
        if discs[i].real.overlaps(discs[j].real) and heights[i].overlaps(heights[j])
        for index in (i, j)
    }


def _starting_points(sizes: list[int]) -> list[Ball]:
    """Points on circles whose radii the Newton polygon of the coefficients gives (Bini, 1996)."""
    points: list[Ball] = []
    while (low := len(points)) < len(sizes) - 1:
        later = (k for k in range(low + 1, len(sizes)) if sizes[k])
        slope, high = max(((sizes[k] - sizes[low]) / (k - low), k) for k in later)
        angles = (2 * pi * k / (high - low) + low + 0.7 for k in range(high - low))
        points += [(arb(2) ** -slope * acb(0, angle).exp()).mid() for angle in angles]
    return points


def _repulsions(points: Sequence[Ball], chosen: Sequence[int]) -> list[Ball]:
    """For each chosen point z, the sum of 1 / (z - w) over the others, in floats where they do."""
    import numpy as np

    floats, sums = np.array(list(map(complex, points))), []
    with np.errstate(all="ignore"):
        for i in chosen:
            checkpoint()
            gaps = floats[i] - floats
            is_far = np.isfinite(gaps) & (abs(gaps) > _NEAR * abs(floats[i]) + 1e-290)
            near = (points[j] for j in np.flatnonzero(~is_far).tolist() if j != i)
            far = acb(complex((1 / gaps[is_far]).sum()))
            sums.append(sum((1 / (points[i] - w) for w in near), far))
    return sums
