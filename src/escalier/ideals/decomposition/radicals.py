"""Radicals over a prime field."""

from __future__ import annotations

from math import prod

from escalier.ideals.decomposition import fibres, frobenius
from escalier.ideals.decomposition.fibration import Fibration
from escalier.ideals.decomposition.unmixed import is_hypersurface, unmixed_parts
from escalier.ideals.factoring import distinct_factors, factors
from escalier.ideals.intersection import intersect_all
from escalier.ideals.span import Span


def radical(ideal: Span) -> Span:
    """The intersection of the radicals of the unmixed parts (Krick and Logar, 1991)."""
    if ideal.dimension() == 0 or is_hypersurface(ideal):
        return unmixed_radical(Fibration(ideal))
    return intersect_all([ideal.whole_ring(), *map(unmixed_radical, unmixed_parts(ideal))])


def unmixed_radical(fibration: Fibration) -> Span:
    """The radical of a contracted ideal.

    By Seidenberg's lemma it is reached once each unknown has a separable minimal polynomial.
    """
    ring = fibration.ring
    if is_hypersurface(fibration.ideal):
        basis = fibration.ideal.basis()
        return Span(ring, [prod(distinct_factors([f]), start=ring.one) for f in basis])
    if fibres.is_reduced(fibration):
        return fibration.ideal
    promising = fibres.promising_unknowns(fibration, repeated=True)
    for x in dict.fromkeys([*promising, *(ring.gens[v] for v in fibration.unknowns)]):
        found = factors(fibration.minimal_polynomial(x))
        if any(exponent > 1 for _, exponent in found):
            squarefree = prod((f for f, _ in found[1:]), start=found[0][0])
            fibration = fibration.cut([fibration.value(squarefree, x)])
            if fibres.is_reduced(fibration):
                break
        if not all(f.derivative(0) for f, _ in found):
            return frobenius.radical(fibration.ideal)
    return fibration.ideal
