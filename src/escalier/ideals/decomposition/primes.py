"""Minimal primes over a prime field."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, count, islice
from math import prod

from escalier._kernel.control import checkpoint
from escalier.bases import staircase
from escalier.ideals.decomposition import frobenius
from escalier.ideals.decomposition.fibration import Fibration
from escalier.ideals.decomposition.fibres import Fibres
from escalier.ideals.decomposition.radicals import reduced
from escalier.ideals.decomposition.unmixed import is_hypersurface, unmixed_parts
from escalier.ideals.factoring import Splitter, distinct_factors, size
from escalier.ideals.saturation import saturate, saturate_by
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial
from escalier.settings import current

_SMALL_RANK = 10  # of points, up to which exact arithmetic beats many primes
_MOST_PAIRS = 45  # of unknowns, whose sums and products are tried in the fibres


def minimal_primes(ideal: Span) -> list[Span]:
    """The primes of the unmixed parts that contain no other, by decreasing dimension."""
    primes: list[Span] = []
    for part in unmixed_parts(ideal):
        earlier = primes.copy()
        primes += [p for p in _primes_of_part(part) if not any(map(p.contains, earlier))]
    return primes


def _primes_of_part(part: Fibration) -> list[Span]:
    ring = part.ring
    is_exact = ring._context.has_objects or (current().proof and not ring.field.characteristic)
    if part.base or is_exact or part.rank <= _SMALL_RANK or is_hypersurface(part.ideal):
        return _primes(reduced(part))
    from escalier.ideals.decomposition.points import maximal_ideals  # NumPy is slow to load

    return maximal_ideals(part.ideal, part.algebra)


def _primes(fibration: Fibration) -> list[Span]:
    """The primes of a contracted radical ideal.

    Its quotient over the rational functions is a product of fields. It is just one if no element
    has a reducible minimal polynomial, and one of full degree settles that.
    """
    ideal = fibration.ideal
    if is_hypersurface(ideal):
        linear = [f for f in ideal.basis() if f.degree() == 1]
        pieces = distinct_factors(f for f in ideal.basis() if f.degree() > 1)
        return [Span(ideal.ring, [*linear, f]) for f in pieces] if len(pieces) > 1 else [ideal]
    if fibration.rank == 1:
        return [ideal]
    fibres = Fibres(fibration)
    if fibration.base and fibres.show_prime():
        return [ideal]
    if fibration.base and (pieces := Splitter().first_factors(ideal.basis())):
        halves = _parts(fibration, [pieces[0], prod(pieces[2:], start=pieces[1])])
        return [prime for half in halves for prime in _primes(Fibration(half, fibration.base))]
    for element in _elements(fibration, fibres):
        checkpoint()
        minimal = fibration.minimal_polynomial(element)
        pieces, is_primitive = distinct_factors([minimal]), minimal.degree(0) == fibration.rank
        if len(pieces) > 1:
            parts = _parts(fibration, [fibration.value(f, element) for f in pieces])
            if is_primitive:
                return parts
            return [prime for part in parts for prime in _primes(Fibration(part, fibration.base))]
        if is_primitive:
            return [ideal]
        if not minimal.derivative(0):
            break
    return _inseparable_primes(fibration)


def _parts(fibration: Fibration, pieces: Sequence[Polynomial]) -> list[Span]:
    """The components, by the first piece that vanishes there. Points must have just one."""
    ideal = fibration.ideal
    if not fibration.base:
        return [ideal.reduced().plus([piece]) for piece in pieces]
    parts = []
    *smaller, _ = sorted(pieces, key=size)
    for piece in smaller:
        rest = saturate_by(ideal, piece)
        parts.append(saturate(ideal, rest))
        ideal = rest
    return [*parts, ideal]


def _inseparable_primes(fibration: Fibration) -> list[Span]:
    """The p-th powers of the unknowns generate a smaller algebra that has the same primes."""
    ideal, unknowns = fibration.ideal, fibration.unknowns
    powers = dict(enumerate(frobenius.powers(ideal, unknowns)))
    smaller = Fibration(frobenius.preimage(ideal, unknowns), fibration.base)
    return [
        reduced(fibration.cut(f.substitute(powers) for f in prime.generators)).ideal
        for prime in _primes(smaller)
    ]


def _elements(fibration: Fibration, fibres: Fibres) -> Iterator[Polynomial]:
    """Ever more generic elements without end, the cheapest first."""
    ring, random = fibration.ring, current().random()
    terms = [ring.gens[v] for v in reversed(fibration.unknowns)]
    if fibration.base:
        yield from fibres.likely_reducible(terms)
        pairs = islice(combinations(terms, 2), _MOST_PAIRS)
        yield from fibres.likely_reducible(f for x, y in pairs for f in (x + y, x * y))[:1]
    else:
        yield from terms
    for attempt in count(1):
        if ring.field.characteristic and attempt % 4 == 0:  # it may have too few linear forms
            terms = _more_terms(fibration, terms)
        bound = 2 * attempt**2
        yield sum((random.randint(-bound, bound) * term for term in terms), ring.zero)


def _more_terms(fibration: Fibration, terms: list[Polynomial]) -> list[Polynomial]:
    ring = fibration.ring
    if fibration.base:
        return list(dict.fromkeys(terms + [ring.gens[fibration.base[0]] * f for f in terms]))
    standard = staircase.standard_monomials(fibration.leads, len(ring.variables))
    return list(map(ring.monomial, standard))
