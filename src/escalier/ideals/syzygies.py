"""Relations among polynomials, and membership with a witness."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement
from operator import mul

from escalier.bases.basis import GroebnerBasis
from escalier.bases.division import divide
from escalier.errors import NoAnswerError
from escalier.ideals.elimination import project
from escalier.ideals.grading import irredundant
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring


def cofactors(
    f: Polynomial, basis: GroebnerBasis, matrix: Sequence[Sequence[Polynomial]]
) -> list[Polynomial]:
    """A nonzero member in terms of the generators; ``matrix`` gives the basis in those terms."""
    quotients, remainder = divide(f, basis)
    require_zero(remainder, f)
    columns = zip(*matrix, strict=True)
    return [sum(map(mul, quotients, column), basis.ring.zero) for column in columns]


def require_zero(remainder: Polynomial, f: Polynomial) -> None:
    """Refuse to look for the cofactors of a polynomial that leaves a remainder."""
    if remainder:
        raise NoAnswerError(f"{f!s:.60} is not in the ideal, so it has no cofactors")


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
