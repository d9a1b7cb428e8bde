"""Primary decomposition over a prime field.

The isolated components come first. While they intersect to more than the ideal, the minimal primes
of the colon by that intersection are the next embedded ones, so no component is ever redundant
(Kawazoe and Noro, 2011).
"""

from __future__ import annotations

from collections.abc import Sequence

from escalier.ideals.decomposition.fibration import Fibration
from escalier.ideals.decomposition.primes import minimal_primes
from escalier.ideals.decomposition.radicals import radical
from escalier.ideals.factoring import size
from escalier.ideals.intersection import intersect, intersect_all
from escalier.ideals.saturation import colon, saturate, saturate_by
from escalier.ideals.span import Span

Component = tuple[Span, Span]  # a primary ideal and its prime


def primary_decomposition(ideal: Span) -> list[Component]:
    """The components of an irredundant decomposition."""
    primes = minimal_primes(ideal)
    if ideal.contains(radical(ideal)):
        return [(prime, prime) for prime in primes]
    components = _isolated(ideal, primes)
    if ideal.dimension() == 0:
        return components
    covered = intersect_all([primary for primary, _ in components])
    missing = colon(ideal, covered)
    while not missing.is_whole_ring():
        for prime in minimal_primes(missing):
            exponent = 1
            while prime.contains(missing):
                exponent += 1 + exponent // 4
                primary = _hull(ideal.reduced().plus(f**exponent for f in prime.generators), prime)
                smaller = intersect(covered, primary)
                missing = colon(ideal, smaller)
            components.append((primary, prime))
            covered = smaller
    return components


def _isolated(ideal: Span, primes: Sequence[Span]) -> list[Component]:
    """The components for all the minimal primes, which saturation sets apart half by half."""
    if len(primes) == 1:
        return [(_hull(ideal, primes[0]), primes[0])]
    candidates = sorted({f for prime in primes for f in prime.generators[-3:]}, key=size)
    candidates.append(primes[1].outside(primes[0].generators)[-1])
    missed = [set(prime.outside(candidates)) for prime in primes]
    separator = min(candidates, key=lambda f: abs(2 * sum(f in m for m in missed) - len(primes)))
    away = saturate_by(ideal, separator)
    halves: dict[bool, list[Span]] = {True: [], False: []}
    for prime, outside in zip(primes, missed, strict=True):
        halves[separator in outside].append(prime)
    return _isolated(away, halves[True]) + _isolated(saturate(ideal, away), halves[False])


def _hull(ideal: Span, prime: Span) -> Span:
    """The component of an ideal at its only minimal prime."""
    return Fibration(ideal, Fibration(prime).base).contracted().ideal
