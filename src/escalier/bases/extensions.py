"""Bases over number fields and rational functions, by way of the engines for the prime field.

The generators of the field become the last block of variables. A basis there is one over the
field too, once it is reduced again (Gianni, Trager and Zacharias, 1988).
"""

from __future__ import annotations

from escalier._kernel.exact.buchberger import buchberger
from escalier.bases import routes
from escalier.bases.packed import Listed, interreduce, minimal, with_same_leads
from escalier.bases.race import Exact, full_pace, long_shot
from escalier.errors import UnsupportedError
from escalier.polynomials.extensions import RationalFunctions
from escalier.polynomials.flattening import flatten, unflatten

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.control import Control
    from escalier.bases.race import Entrant, Result
    from escalier.polynomials import Polynomial, Ring

_WORK_RATIO = 16  # the exact engine counts so much more for these fields than F4 in the same time
_SMALL = 100_000 * _WORK_RATIO
_MANY_PARAMETERS = 3  # from which a flat basis is mostly about their special values


def compute(
    ring: Ring,
    generators: list[Polynomial],
    method: str,
    control: Control,
    eliminated: Sequence[int] = (),
) -> Result:
    """The reduced basis, less its elements with ``eliminated`` variables."""
    context, generators = ring._context, [f for f in generators if f]
    terms = [f._terms for f in generators]
    has_parameters = isinstance(ring.field, RationalFunctions)
    if method == "fglm" and has_parameters:
        raise UnsupportedError(
            "method='fglm' does not work with parameters; leave the method out, or use 'hilbert'"
        )
    flat, flattened = flatten(ring, generators)
    if method == "buchberger" or not terms or flat._context.has_objects:
        return routes.compute(context, terms, method, control, eliminated)
    problem = routes.Problem(flat._context, control, eliminated)
    if method == "auto" and (basis := buchberger(context, terms, budget=_SMALL)) is not None:
        return problem.kept(basis), True
    rivals: list[Entrant] = []
    if has_parameters:
        pace = full_pace if len(ring.field.generators) >= _MANY_PARAMETERS else long_shot
        rivals.append(Exact(context, terms, lambda lap: _WORK_RATIO * pace(lap), _SMALL))
    found, proved = problem.solve([f._terms for f in flattened], method, rivals)
    return _over_field(ring, flat, found), proved


def change_order(ring: Ring, source: Ring, basis: list[Polynomial], control: Control) -> Result:
    """The reduced basis, from that in the ring ``source``, which has another order."""
    if (same := with_same_leads([g._terms for g in basis], ring._context)) is not None:
        return Listed(same), True
    if isinstance(ring.field, RationalFunctions):
        return compute(ring, list(map(ring, basis)), "auto", control)
    # With the minimal polynomial, the basis is the reduced one of the flat ring.
    flat, flattened = flatten(ring, [])[0], flatten(source, basis)[1]
    found, proved = routes.change_order(flat._context, [g._terms for g in flattened], control)
    return _over_field(ring, flat, found), proved


def _over_field(ring: Ring, flat: Ring, found: Listed) -> Listed:
    """The reduced basis over the field, from a basis of the flat ring or that of a rival."""
    basis, count = found.all_terms(), len(ring.variables)
    if not basis or basis[0].context.has_objects:
        return found
    relations = {g._terms for g in flatten(ring, [])[1]}
    needed = minimal([g for g in basis if g not in relations], count)
    elements = unflatten(ring, map(flat._wrap, needed))
    return Listed(interreduce(ring._context, [g._terms for g in elements]))
