"""Mora's division, which ends under every monomial order."""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier._kernel.control import checkpoint
from escalier._kernel.exact.mora import MoraReducer, local_grading
from escalier.bases.division import _in_one_ring
from escalier.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Iterator

    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials import Polynomial, Ring


def ecart(
    f: object, *, variables: object = None, field: object = None, order: object = None
) -> int:
    """The degree of a polynomial less that of its leading monomial.

    The order is chosen as by `standard_basis`. If it begins with negative weights, the degree is
    weighted by their absolute values.

    >>> es.geometry.ecart("x - x^2*y")
    2
    """
    ring, (polynomial,) = localized(*_in_one_ring([f], [], variables, field, order), order)
    if not polynomial:
        raise InputError("zero has no leading monomial, and so no écart")
    weights = local_grading(ring._context)
    return polynomial.degree(weights=weights) - polynomial.leading_term.degree(weights=weights)


def mora_divide(
    f: object,
    divisors: object,
    *,
    variables: object = None,
    field: object = None,
    order: object = None,
) -> tuple[Polynomial, list[Polynomial], Polynomial]:
    """A unit u, quotients and a remainder h with ``u*f == sum(q*g for q, g in ...) + h``.

    The leading term of u is 1, no ``q*g`` leads with a larger monomial than f, and no divisor's
    leading monomial divides that of h (Mora, 1982). The arguments are read as by
    `standard_basis`.

    >>> es.geometry.mora_divide("x", ["x - x^2"])
    (1 - x, [1], 0)
    """
    ring, (dividend, *listed) = localized(
        *_in_one_ring([f], divisors, variables, field, order), order
    )
    reducer = MoraReducer(ring._context, record=True)
    places = {i: reducer.append(g._terms) for i, g in enumerate(listed) if g}
    runs = [(rest, reducer.quotients()) for rest in remainders(reducer, dividend._terms)]
    # Each run takes multiples of reducers from the remainder before. Going back through them,
    # the last remainder is `unit` times a run's dividend, less `multiples` of the reducers.
    unit, multiples = ring.one, [ring.zero] * (len(places) + len(runs))
    for _, quotients in reversed(runs):
        unit -= multiples.pop()
        for index, quotient in quotients.items():
            checkpoint()
            multiples[index] += unit * ring._wrap(quotient)
    found = [multiples[places[i]] if g else ring.zero for i, g in enumerate(listed)]
    return unit, found, ring._wrap(runs[-1][0])


def localized(
    ring: Ring, polynomials: list[Polynomial], order: object
) -> tuple[Ring, list[Polynomial]]:
    """The same under neggrevlex, if their order is global and no ``order`` was asked for."""
    if order is None and ring.order.is_global:
        ring = ring.with_order("neggrevlex")
    return ring, list(map(ring, polynomials))


def remainders(reducer: MoraReducer, f: Terms) -> Iterator[Terms]:
    """Each remainder that joins the reducers because of its small écart, and then the last."""
    yield (f := reducer.run(f))
    while (blocker := reducer.blocker) >= 0:
        reducer.append(f)
        yield (f := reducer.run(f, blocker))
