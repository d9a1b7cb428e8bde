"""Division by a list of polynomials, S-polynomials, and Buchberger's criterion."""

from __future__ import annotations

from escalier._kernel.exact import buchberger, division
from escalier.errors import InputError
from escalier.polynomials.coercion import _as_list, as_polynomials
from escalier.polynomials.ring import Ring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier.polynomials import Polynomial


def divide(
    f: object,
    divisors: object,
    *,
    variables: object = None,
    field: object = None,
    order: object = None,
) -> tuple[list[Polynomial], Polynomial]:
    """Quotients and a remainder with ``f == sum(q * g for q, g in zip(quotients, divisors)) + r``.

    Each term is cancelled by the first divisor whose leading monomial divides it, and otherwise
    goes to the remainder (Cox, Little and O'Shea, chapter 2). A zero divisor gets a zero quotient.
    The arguments are read as by `groebner`. Divided by a basis, ``f`` takes its order.

    >>> x, y = es.Ring("x, y", order="lex").gens
    >>> es.divide(x * y**2 - x, [x * y + 1, y**2 - 1])
    ([y, 0], -x - y)
    >>> es.divide("x*y^2 - x", ["y^2 - 1", "x*y + 1"], order="lex")
    ([x, 0], 0)
    """
    ring, (dividend, *listed) = _in_one_ring([f], divisors, variables, field, order)
    ring.order._require_global("divide")
    reducer = division.Reducer(ring._context, [g._terms for g in listed])
    quotients, remainder = reducer.divide(dividend._terms)
    return list(map(ring._wrap, quotients)), ring._wrap(remainder)


def s_polynomial(
    f: object, g: object, *, variables: object = None, field: object = None, order: object = None
) -> Polynomial:
    """``m / Lt(f) * f - m / Lt(g) * g``, where m is the lcm of the leading monomials.

    >>> es.s_polynomial("x^3*y^2 - x^2*y^3 + x", "3*x^4*y + y^2", order="grlex")
    -x^3*y^3 - 1/3*y^3 + x^2
    """
    ring, pair = _in_one_ring([f, g], [], variables, field, order)
    if not all(pair):
        raise InputError("zero has no leading term, and so no S-polynomial")
    return ring._wrap(division.s_polynomial(pair[0]._terms, pair[1]._terms))


def is_groebner(
    polynomials: object, *, variables: object = None, field: object = None, order: object = None
) -> bool:
    """Whether the polynomials are a Gröbner basis of their ideal. The answer is proved.

    >>> es.is_groebner(["x - z", "y - z^2"], order="lex")
    True
    >>> es.is_groebner(["x*y - 1", "y^2 - x"])
    False
    """
    ring, listed = as_polynomials(polynomials, variables=variables, field=field, order=order)
    ring.order._require_global("is_groebner")
    return buchberger.is_groebner(ring._context, [f._terms for f in listed])


def _in_one_ring(
    singles: list[object], others: object, variables: object, field: object, order: object
) -> tuple[Ring, list[Polynomial]]:
    """Single polynomials, and then a system, as one list."""
    carried = getattr(others, "ring", None)
    given = carried if isinstance(carried, Ring) and hasattr(others, "__iter__") else None
    ring, listed = as_polynomials(
        [*singles, *_as_list(others)], ring=given, variables=variables, field=field, order=order
    )
    for single in singles:
        if isinstance(single, str):
            ring(single)  # refuses a text with more or fewer than one polynomial
    return ring, listed
