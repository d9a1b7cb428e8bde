"""Bases over number fields and rational functions, by way of the engines for the prime field.

The generators of the field become the last block of variables. A basis there is one over the
field too, once it is reduced again (Gianni, Trager and Zacharias, 1988).
"""

from __future__ import annotations

from escalier._kernel.exact.buchberger import buchberger
from escalier._kernel.polynomials.conversion import dehomogenize
from escalier.bases import routes
from escalier.bases.packed import Listed
from escalier.bases.proofs import interreduce
from escalier.errors import UnsupportedError
from escalier.polynomials.extensions import NumberField
from escalier.polynomials.flattening import flatten, unflatten

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.control import Control
    from escalier._kernel.polynomials.terms import Terms
    from escalier.bases.race import Result
    from escalier.polynomials import Polynomial, Ring

_SMALL = 100_000


def compute(
    ring: Ring,
    generators: list[Polynomial],
    method: str,
    control: Control,
    eliminated: Sequence[int] = (),
) -> Result:
    """The reduced basis, less its elements with ``eliminated`` variables."""
    generators = [f for f in generators if f]
    terms = [f._terms for f in generators]
    if method == "buchberger" or not terms or ring.field.characteristic >= 2**63:
        return routes.compute(ring._context, terms, method, control, eliminated)
    if method == "auto" and (basis := buchberger(ring._context, terms, budget=_SMALL)) is not None:
        return routes.Problem(ring._context, control, eliminated).kept(basis), True
    flat, flattened = flatten(ring, generators)
    found, proved = routes.compute(
        flat._context, [f._terms for f in flattened], method, control, eliminated
    )
    return _reduced(ring, flat, found.all_terms()), proved


def change_order(ring: Ring, source: Ring, basis: list[Polynomial], control: Control) -> Result:
    return compute(ring, list(map(ring, basis)), "auto", control)


def _reduced(ring: Ring, flat: Ring, basis: list[Terms]) -> Listed:
    """The reduced basis over the field, from a basis in the flat ring."""
    elements = unflatten(ring, map(flat._wrap, basis))
    return Listed(interreduce(ring._context, [g._terms for g in elements]))
