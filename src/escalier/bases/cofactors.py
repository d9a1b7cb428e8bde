"""A Gröbner basis together with the way it comes from the generators."""

from __future__ import annotations

from escalier._kernel.exact.buchberger import buchberger
from escalier.bases.basis import GroebnerBasis
from escalier.polynomials.coercion import as_polynomials

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier.polynomials import Polynomial


def groebner_with_cofactors(
    polynomials: object, *, variables: object = None, field: object = None, order: object = None
) -> tuple[GroebnerBasis, list[list[Polynomial]]]:
    """The reduced basis, and for each element its cofactors: one for each of the polynomials.

    The exact engine computes both, so the basis is proved.

    >>> x, y = es.Ring("x, y").gens
    >>> G, cofactors = groebner_with_cofactors([x * y - 1, x**2])
    >>> list(G), cofactors
    ([1], [[-x*y - 1, y^2]])
    """
    ring, listed = as_polynomials(polynomials, variables=variables, field=field, order=order)
    ring.order._require_global("a Gröbner basis")
    basis, matrix = buchberger(ring._context, [f._terms for f in listed], cofactors=True)
    return (
        GroebnerBasis._trusted(ring, list(map(ring._wrap, basis)), True),
        [list(map(ring._wrap, row)) for row in matrix],
    )
