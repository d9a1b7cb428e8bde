"""Minimal primes over a prime field."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from escalier._kernel.control import checkpoint
from escalier.bases import staircase
from escalier.ideals.decomposition import fibres, frobenius
from escalier.ideals.decomposition.fibration import Fibration
from escalier.ideals.decomposition.radicals import unmixed_radical
from escalier.ideals.decomposition.unmixed import first_factors, is_hypersurface, unmixed_parts
from escalier.ideals.factoring import distinct_factors, factors
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial
from escalier.settings import current


def minimal_primes(ideal: Span) -> list[Span]:
    """The primes of the unmixed parts that contain no other, by decreasing dimension."""
    primes: list[Span] = []
    for part in unmixed_parts(ideal):
        for prime in _primes(part):
            if not any(prime.contains(earlier) for earlier in primes):
                primes.append(prime.reduced())
    return primes


def _primes(fibration: Fibration) -> list[Span]:
    """The primes of a contracted ideal, perhaps with repeats.

    Its quotient over the rational functions is a field if and only if no element has a reducible
    minimal polynomial. One of full degree settles that.
    """
    ideal = fibration.ideal
    if is_hypersurface(ideal):
        basis = ideal.basis()
        linear = [f for f in basis if f.degree() == 1]
        pieces = distinct_factors(f for f in basis if f.degree() > 1)
        return [Span(ideal.ring, [*linear, f]) for f in pieces] or [ideal]
    if fibration.rank == 1 or (fibration.base and fibres.is_prime(fibration)):
        return [ideal]
    if fibration.base and (found := first_factors([*ideal.basis(), *fibration.elements])):
        parts = [fibration.cut([f]) for f in found]
        if all(part.rank < fibration.rank for part in parts):
            return [prime for part in parts if part.rank for prime in _primes(part)]
    for element in _elements(fibration):
        checkpoint()
        (f, exponent), *others = pairs = factors(fibration.minimal_polynomial(element))
        if others or exponent > 1:
            return [prime for g, _ in pairs for prime in _primes_on(fibration, g, element)]
        if f.degree(0) == fibration.rank:
            return [ideal]
        if not f.derivative(0):
            break
    return _inseparable_primes(fibration)


def _primes_on(fibration: Fibration, factor: Polynomial, element: Polynomial) -> list[Span]:
    """The primes on which an irreducible factor of an element's minimal polynomial vanishes."""
    part = fibration.cut([fibration.value(factor, element)])
    return [part.ideal] if part.rank == factor.degree(0) else _primes(part)


def _inseparable_primes(fibration: Fibration) -> list[Span]:
    """The p-th powers of the unknowns generate a smaller algebra that has the same primes."""
    ideal, unknowns = fibration.ideal, fibration.unknowns
    powers = dict(enumerate(frobenius.powers(ideal, unknowns)))
    smaller = Fibration(frobenius.preimage(ideal, unknowns), fibration.base)
    return [
        unmixed_radical(fibration.cut(f.substitute(powers) for f in prime.generators))
        for prime in _primes(smaller)
    ]


def _elements(fibration: Fibration) -> Iterator[Polynomial]:
    """Ever more generic elements without end, the cheapest first."""
    yield from fibres.promising_unknowns(fibration, repeated=False)
    ring, random = fibration.ring, current().random()
    p, terms = ring.field.characteristic, [ring.gens[v] for v in fibration.unknowns]
    for attempt in count(1):
        if p and attempt % 4 == 0:  # the field may have too few linear forms
            terms = _more_terms(fibration, terms)
        bound = 2 * attempt**2
        yield sum((random.randint(-bound, bound) * term for term in terms), ring.zero)


def _more_terms(fibration: Fibration, terms: list[Polynomial]) -> list[Polynomial]:
    ring = fibration.ring
    if fibration.base:
        return list(dict.fromkeys(terms + [ring.gens[fibration.base[0]] * f for f in terms]))
    standard = staircase.standard_monomials(fibration.leads, len(ring.variables))
    return list(map(ring.monomial, standard))
