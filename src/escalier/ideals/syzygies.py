"""Relations among polynomials, and membership with a witness."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement

from escalier.bases.division import divide
from escalier.bases.basis import GroebnerBasis
from escalier.ideals.elimination import project
from escalier.ideals.grading import irredundant
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring


def cofactors(
    f: Polynomial, basis: GroebnerBasis, matrix: Sequence[Sequence[Polynomial]], count: int
) -> list[Polynomial]:
    """A member in terms of ``count`` generators; ``matrix`` gives the basis in those terms."""
    result = [basis.ring.zero] * count
    for quotient, row in zip(divide(f, basis)[0], matrix, strict=True):
        if quotient:
            result = [total + quotient * entry for total, entry in zip(result, row, strict=True)]
    return result


def syzygies(ring: Ring, polynomials: Sequence[Polynomial]) -> list[list[Polynomial]]:
    """Generators of the relations, as few as possible if the polynomials are homogeneous.

    A free module is the part of degree 1 in new variables e whose products vanish. The relations
    are the combinations of the vectors e0 * f_i + e_i that are free of e0.
    """
    if not polynomials:
        return []
    module = ring.extended(len(polynomials), stem="e", order="grevlex")
    wider = module.extended(first=True, stem="e")
    count = len(ring.variables)
    units = [wider.gens[0], *wider.gens[count + 1 :]]
    products = [a * b for a, b in combinations_with_replacement(units, 2)]
    vectors = [units[0] * wider(f) + e for f, e in zip(polynomials, units[1:], strict=True)]
    found = project([*vectors, *products], module).generators
    relations = [g for g in found if sum(g.leading_exponents[count:]) == 1]
    if all(f.is_homogeneous() for f in polynomials):
        weights = [1] * count + [max(f.degree(), 0) + 1 for f in polynomials]
        squares = [a * b for a, b in combinations_with_replacement(module.gens[count:], 2)]
        relations = irredundant(relations, Span(module, squares), weights)
    return [[ring(g.derivative(e)) for e in module.variables[count:]] for g in relations]
