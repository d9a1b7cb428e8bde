"""What replaces separability in a small characteristic: preimages under the p-th power."""

from __future__ import annotations

from collections.abc import Collection

from escalier.ideals.elimination import project, renamed
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial


def powers(ideal: Span, raised: Collection[int]) -> list[Polynomial]:
    """The variables, with those at some positions raised to the p-th power."""
    p = ideal.ring.field.characteristic
    return [x**p if v in raised else x for v, x in enumerate(ideal.ring.gens)]


def preimage(ideal: Span, raised: Collection[int]) -> Span:
    """The relations that hold between the `powers` modulo the ideal."""
    count = len(ideal.ring.variables)
    both = ideal.ring.extended(count, first=True)
    images = zip(both.gens[count:], powers(ideal, raised), strict=True)
    graph = [x - renamed(image, both) for x, image in images]
    return project([*graph, *(renamed(f, both) for f in ideal.basis())], ideal.ring)


def radical(ideal: Span) -> Span:
    """Over GF(p), f(x^p) is f^p: take p-th roots until nothing changes (Matsumoto, 2001)."""
    while not (roots := preimage(ideal, range(len(ideal.ring.variables)))).equals(ideal):
        ideal = roots
    return ideal
