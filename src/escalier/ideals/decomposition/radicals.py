"""Radicals over a prime field."""

from __future__ import annotations

from math import prod

from escalier.ideals.decomposition import frobenius
from escalier.ideals.decomposition.fibration import Fibration
from escalier.ideals.decomposition.fibres import Fibres
from escalier.ideals.decomposition.unmixed import is_hypersurface, unmixed_parts
from escalier.ideals.factoring import factors, square_free
from escalier.ideals.intersection import intersect_all
from escalier.ideals.span import Span

_MOST_POINTS = 3000  # for which matrices are cheaper than splitting and intersecting again


def radical(ideal: Span) -> Span:
    """The intersection of the radicals of the unmixed parts (Krick and Logar, 1991)."""
    if ideal.known() is None:
        simpler = list(map(square_free, ideal.generators))
        if any(f.degree() < g.degree() for f, g in zip(simpler, ideal.generators, strict=True)):
            ideal = Span(ideal.ring, simpler)
    if _has_square_free_leads(ideal):
        return ideal
    whole = Fibration(ideal)
    if is_hypersurface(ideal) or (not whole.base and whole.rank <= _MOST_POINTS):
        return reduced(whole).ideal
    return intersect_all([reduced(part).ideal for part in unmixed_parts(ideal)])


def reduced(fibration: Fibration) -> Fibration:
    """With the radical of a contracted ideal.

    By Seidenberg's lemma it is reached once each unknown has a separable minimal polynomial.
    """
    ring, base = fibration.ring, fibration.base
    if is_hypersurface(fibration.ideal):
        return Fibration(Span(ring, map(square_free, fibration.ideal.basis())), base)
    fibres = Fibres(fibration)
    if _has_square_free_leads(fibration.ideal) or fibres.show_reduced():
        return fibration
    unknowns = [ring.gens[v] for v in reversed(fibration.unknowns)]
    for x in dict.fromkeys((fibres.likely_repeated(unknowns) if base else []) + unknowns):
        found = factors(fibration.minimal_polynomial(x))
        if any(exponent > 1 for _, exponent in found):
            part = prod((f for f, _ in found[1:]), start=found[0][0])
            fibration = fibration.cut([fibration.value(part, x)])
            if Fibres(fibration).show_reduced():
                break
        if not all(f.derivative(0) for f, _ in found):
            return Fibration(frobenius.radical(fibration.ideal), base)
    return fibration


def _has_square_free_leads(ideal: Span) -> bool:
    """If the leading monomials generate a radical ideal, so does the basis."""
    return all(max(lead, default=0) <= 1 for lead in ideal.basis().leading_exponents)
