"""Colon ideals, saturation, and membership in the radical."""

from __future__ import annotations

from collections.abc import Callable
from itertools import compress

from escalier.ideals.elimination import project
from escalier.ideals.factoring import size
from escalier.ideals.intersection import intersect
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring

_POWERS_TRIED = 3  # by normal forms, before a saturation is computed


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
    if len(f) == 1 and ideal.is_homogeneous():
        exponents = zip(ideal.ring.variables, f.leading_exponents, strict=True)
        return _divide_out(ideal, [name for name, exponent in exponents if exponent])
    return project(_with_inverse(ideal, f), ideal.ring)


def _divide_out(ideal: Span, pending: list[str]) -> Span:
    """Saturate a homogeneous ideal by some variables. If that changes nothing, return the same.

    Under grevlex, the last variable divides a form if it divides its lead (Bayer, 1982). One that
    divides no lead is no zero divisor, so one basis often settles several.
    """
    ring = ideal.ring
    while pending:
        names = (*(name for name in ring.variables if name != pending[-1]), pending[-1])
        moved = Ring._of_names(names, ring.field, ring.order)
        basis = (ideal if moved == ring else Span(moved, ideal.generators)).basis()
        in_leads = list(compress(names, map(any, zip(*basis.leading_exponents, strict=True))))
        if pending.pop() in in_leads:
            ideal = Span(ring, [g / moved.gens[-1] ** g.leading_exponents[-1] for g in basis])
        pending = [name for name in pending if name in in_leads]
    return ideal


def colon(ideal: Span, divisor: Span) -> Span:
    """All that multiplies the divisor into the ideal."""
    return _by_each(ideal, divisor, colon_by, 1)


def saturate(ideal: Span, divisor: Span) -> Span:
    """All that a power of the divisor multiplies into the ideal."""
    return _by_each(ideal, divisor, saturate_by, _POWERS_TRIED)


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


def _by_each(
    ideal: Span, divisor: Span, divide: Callable[[Span, Polynomial], Span], exponent: int
) -> Span:
    """Intersect over the generators, except those whose power is seen to change nothing."""
    result = None
    for f in sorted(divisor.generators, key=size):
        if result is None:
            result = divide(ideal, f)
        elif not _annihilates(f, exponent, result.generators, ideal):
            result = intersect(result, divide(ideal, f))
    return ideal.whole_ring() if result is None else result


def _annihilates(f: Polynomial, exponent: int, polynomials: list[Polynomial], ideal: Span) -> bool:
    for _ in range(exponent):
        polynomials = [r for r in ideal.remainders(f * g for g in polynomials) if r]
    return not polynomials
