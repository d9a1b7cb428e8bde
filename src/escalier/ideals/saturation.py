"""Colon ideals, saturation, and membership in the radical."""

from __future__ import annotations

from collections.abc import Callable

from escalier.ideals.elimination import project
from escalier.ideals.intersection import intersect
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial


def colon_by(ideal: Span, f: Polynomial) -> Span:
    """All that f multiplies into the ideal."""
    if not ideal.outside([f]):
        return ideal.whole_ring()
    if f.is_constant:
        return ideal
    return Span(ideal.ring, [g / f for g in intersect(ideal, Span(ideal.ring, [f])).generators])


def saturate_by(ideal: Span, f: Polynomial) -> Span:
    """All that a power of f multiplies into the ideal."""
    if f.is_constant:
        return ideal if f else ideal.whole_ring()
    return project(_with_inverse(ideal, f), ideal.ring)


def colon(ideal: Span, divisor: Span) -> Span:
    """All that multiplies the divisor into the ideal."""
    return _by_each(ideal, divisor, colon_by)


def saturate(ideal: Span, divisor: Span) -> Span:
    """All that a power of the divisor multiplies into the ideal."""
    return _by_each(ideal, divisor, saturate_by)


def radical_contains(ideal: Span, f: Polynomial) -> bool:
    """Whether a power of f is a member: then f has no inverse anywhere on the variety."""
    if not ideal.outside([f]):
        return True
    generators = _with_inverse(ideal, f)
    return Span(generators[0].ring, generators).is_whole_ring()


def _with_inverse(ideal: Span, f: Polynomial) -> list[Polynomial]:
    """Rabinowitsch's trick: the generators, and t * f - 1 for a new first variable t."""
    wider = ideal.ring.extended(first=True)
    return [*map(wider, ideal.generators), wider.gens[0] * wider(f) - 1]


def _by_each(ideal: Span, divisor: Span, divide: Callable[[Span, Polynomial], Span]) -> Span:
    result = ideal.whole_ring()
    for f in sorted(divisor.generators, key=lambda f: (f.degree(), len(f))):
        if ideal.outside(f * g for g in result.generators):
            result = intersect(result, divide(ideal, f))
    return result
