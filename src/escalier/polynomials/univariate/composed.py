"""Polynomials that vanish at the sum, product or quotient of the roots of two others."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import fmpq_mpoly_ctx, fmpq_poly

from escalier._kernel.control import checkpoint
from escalier.errors import SizeLimitError
from escalier.polynomials.univariate.dense import RATIONAL, Dense

if TYPE_CHECKING:
    from collections.abc import Callable

    Relation = Callable[[Any, Any, Any], Any]

_MAX_DEGREE = 1024


def composed_factors(relation: Relation, f: Dense, g: Dense) -> list[Dense]:
    """The minimal polynomials of all z with relation(a, b, z) = 0 at roots a of f and b of g."""
    if min(f.degree(), g.degree()) > 1 and f.degree() * g.degree() > _MAX_DEGREE:
        raise SizeLimitError(
            f"exact arithmetic on numbers of degrees {f.degree()} and {g.degree()} is too large; "
            "use Solution.evaluate for the coordinates of one solution, or complex() or .ball()"
        )
    variables = fmpq_mpoly_ctx.get(("a", "b", "z"), "lex").gens()
    eliminant = relation(*variables)
    for index, polynomial in ((1, g), (0, f)):
        checkpoint()
        sparse = sum(c * variables[index] ** k for k, c in enumerate(polynomial.coeffs()))
        eliminant = eliminant.resultant(sparse, index)
    terms = eliminant.to_dict()
    dense = fmpq_poly([terms.get((0, 0, k), 0) for k in range(eliminant.total_degree() + 1)])
    return [q for q, _ in RATIONAL.factor(dense)]
