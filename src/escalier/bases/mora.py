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
    from escalier.polynomials import Polynomial


def ecart(
    f: object, *, variables: object = None, field: object = None, order: object = None
) -> int:
    """The degree of a polynomial less that of its leading monomial.

    Under an order of negative weights, the degree is weighted by their absolute values.

    >>> es.geometry.ecart("x - x^2*y", order="neggrevlex")
    2
    """
    ring, (polynomial,) = _in_one_ring([f], [], variables, field, order)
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
    leading monomial divides that of h (Mora, 1982). The arguments are read as by `groebner`, so
    text needs a local ``order``.

    >>> es.geometry.mora_divide("x", ["x - x^2"], order="neggrevlex")
    (1 - x, [1], 0)
    """
    ring, (remainder, *listed) = _in_one_ring([f], divisors, variables, field, order)
    reducer = MoraReducer(ring._context, record=True)
    # Each reducer, like the remainder, is kept as multipliers of f (at -1) and of the divisors.
    origins = [{i: ring.one} for i, g in enumerate(listed) if g]
    origin = {-1: ring.one}
    for g in filter(None, listed):
        reducer.append(g._terms)
    for rest in remainders(reducer, remainder._terms):
        for index, quotient in reducer.quotients().items():
            for i, multiplier in origins[index].items():
                checkpoint()
                origin[i] = origin.get(i, ring.zero) - ring._wrap(quotient) * multiplier
        origins.append(origin.copy())
        remainder = ring._wrap(rest)
    return origin[-1], [-origin.get(i, ring.zero) for i in range(len(listed))], remainder


def remainders(reducer: MoraReducer, f: Terms) -> Iterator[Terms]:
    """Each remainder that joins the reducers because of its small écart, and then the last."""
    yield (f := reducer.run(f))
    while (blocker := reducer.blocker) >= 0:
        reducer.append(f)
        yield (f := reducer.run(f, blocker))
