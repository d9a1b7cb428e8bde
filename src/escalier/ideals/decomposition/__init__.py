"""Radicals, minimal primes and primary decomposition, over every field.

The algorithms work over Q and GF(p). The generators of any other field become variables, and
monomial ideals need no algorithm of these.
"""

from __future__ import annotations

from collections.abc import Callable

from escalier.ideals.decomposition import primary, primes, radicals
from escalier.ideals.decomposition.fibration import Fibration
from escalier.ideals.decomposition.unmixed import unmixed_parts
from escalier.ideals.monomial import MonomialIdeal
from escalier.ideals.saturation import saturate
from escalier.ideals.span import Span


def radical(ideal: Span) -> Span:
    """All that has a power in the ideal."""
    if ideal.is_monomial():
        return Span(ideal.ring, _monomial(ideal).radical())
    flat, back = _flattened(ideal)
    return back(radicals.radical(flat))


def minimal_primes(ideal: Span) -> list[Span]:
    """The smallest primes that contain the ideal."""
    if ideal.is_monomial():
        return sorted((Span(ideal.ring, p) for p in _monomial(ideal).minimal_primes()), key=_rank)
    flat, back = _flattened(ideal)
    return sorted(map(back, primes.minimal_primes(flat)), key=_rank)


def primary_decomposition(ideal: Span) -> list[primary.Component]:
    """The fewest primary ideals that intersect to the ideal, each with its prime."""
    if ideal.is_monomial():
        parts = _monomial(ideal).primary_decomposition()
        pairs = [(Span(ideal.ring, q), Span(ideal.ring, q.radical())) for q in parts]
    else:
        flat, back = _flattened(ideal)
        pairs = [(back(q), back(p)) for q, p in primary.primary_decomposition(flat)]
    return sorted(pairs, key=lambda pair: _rank(pair[1]))


def isolated_points(ideal: Span) -> Span:
    """The intersection of the isolated components of dimension zero."""
    if ideal.dimension() > 0:
        flat, back = _flattened(ideal)
        for part in unmixed_parts(flat):
            if ideal.dimension() <= 0:
                break
            if (component := back(part.ideal)).dimension() > 0:
                ideal = saturate(ideal, component)
    return ideal


def _monomial(ideal: Span) -> MonomialIdeal:
    return MonomialIdeal(ideal.generators, ideal.ring)


def _flattened(ideal: Span) -> tuple[Span, Callable[[Span], Span]]:
    """An ideal over the prime field that has the same components, and the way back."""
    ring = ideal.ring
    if not ring.field.generators:
        return ideal, lambda part: part
    from escalier.polynomials import RationalFunctions
    from escalier.polynomials.flattening import flatten, unflatten

    flat = Span(*flatten(ring, ideal.generators))
    if isinstance(ring.field, RationalFunctions):
        parameters = range(len(ring.variables), len(flat.ring.variables))
        flat = Fibration(flat, parameters).contracted().ideal
    return flat, lambda part: Span(ring, unflatten(ring, part.generators))


def _rank(prime: Span) -> tuple[int, list[tuple[int, ...]], list[str]]:
    """A sort key that does not depend on the random choices: the largest dimension first."""
    basis = prime.basis()
    leads = [(sum(lead), *(-e for e in lead)) for lead in basis.leading_exponents]
    return -prime.dimension(), leads, list(map(str, basis))
