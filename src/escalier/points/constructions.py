"""What is built from points with little or no elimination."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice, product
from math import prod
from operator import le, mul
from typing import Any

from escalier._kernel.control import checkpoint
from escalier._kernel.exact.division import Reducer
from escalier.bases import GroebnerBasis
from escalier.bases.multiplication import times
from escalier.errors import NoAnswerError, SizeLimitError
from escalier.points.conditions import Point, arithmetic
from escalier.points.staircases import Staircase
from escalier.polynomials import Field, Polynomial, Ring
from escalier.settings import current

_MOST_FORMS = 20_000  # tried over a finite field


def add_point(
    basis: GroebnerBasis, staircase: Staircase, point: Point
) -> tuple[GroebnerBasis, Staircase, Polynomial]:
    """The basis and the staircase with one more point, and that point's separator.

    The least element that misses the point gives its lead to the staircase. It corrects the
    others, and its multiples by the x - a of the point supply the new corners.
    """
    ring, elements = basis.ring, list(basis)[::-1]
    values = [g.evaluate(point) for g in elements]
    first = next(i for i, value in enumerate(values) if value)
    pivot, value = elements.pop(first), values.pop(first)
    separator, step = pivot / value, pivot.leading_exponents
    kept = [g - separator * a if a else g for g, a in zip(elements, values, strict=True)]
    leads = [g.leading_exponents for g in kept]
    new = [
        (x - a) * pivot
        for v, (x, a) in enumerate(zip(ring.gens, point, strict=True))
        if not any(all(map(le, lead, times(step, v))) for lead in leads)
    ]
    reducer = Reducer(ring._context, [g._terms for g in kept + new], any_order=True)
    tails = reducer.remainders([(g - g.leading_term)._terms for g in new])
    kept += [g.leading_term + ring._wrap(tail) for g, tail in zip(new, tails, strict=True)]
    kept.sort(key=lambda g: ring.order.key(g.leading_exponents))
    standard = sorted([*staircase.standard, step], key=ring.order.key)
    grown = Staircase(standard, [g.leading_exponents for g in kept])
    return GroebnerBasis._trusted(ring, kept[::-1], True), grown, separator


def lagrange_polynomials(ring: Ring, points: Sequence[Point]) -> list[Polynomial]:
    """For each point, a product of linear factors that is 1 there and 0 at the others."""
    branches: dict[Point, dict[Any, None]] = {}  # the coordinates that follow each beginning
    for point in points:
        for v, a in enumerate(point):
            branches.setdefault(point[:v], {})[a] = None
    result = []
    for point in points:
        parts = [
            lagrange_factor(x, a, list(branches[point[:v]]))
            for v, (x, a) in enumerate(zip(ring.gens, point, strict=True))
        ]
        result.append(prod(parts, start=ring.one))
    return result


def lagrange_factor(x: Polynomial, node: Any, nodes: Sequence[Any]) -> Polynomial:
    """The polynomial in x of least degree that is 1 at one of the nodes and 0 at the others."""
    result = x.ring.one
    for other in nodes:
        checkpoint()
        if other != node:
            result *= (x - other) / (node - other)
    return result


def separating_form(field: Field, n: int, points: Sequence[Point]) -> tuple[list[Any], list[Any]]:
    """The coefficients and the values of a linear form that tells the points apart."""
    size = _size(field)
    if size is None or len(points) <= size:
        convert = arithmetic(field)
        vectors = [list(map(convert, point)) for point in points]
        for form in _forms(field, n):
            checkpoint()
            values: dict[Any, None] = {}
            for known, vector in enumerate(vectors):
                values[sum(map(mul, vector, form))] = None
                if len(values) == known:
                    break
            else:
                return form, list(values)
    raise NoAnswerError(
        f"no linear form over {field} takes different values at all {len(points)} points; "
        "use a larger field"
    )


def _forms(field: Field, n: int) -> Iterator[list[Any]]:
    """The variables from the last, and then other forms: all of them, if the field is finite."""
    yield from ([int(u == v) for u in range(n)] for v in reversed(range(n)))
    size = _size(field)
    if size is None:  # each pair of points rules out fewer than n of these
        for k in count(1):
            yield [_element(field, k) ** e for e in reversed(range(n))]
    elif size ** (n - 1) <= _MOST_FORMS:
        for v in reversed(range(1, n)):
            for start in islice(product(range(size), repeat=v), 1, None):
                yield [*start, 1, *[0] * (n - v - 1)]
    else:
        random = current().random()
        for _ in range(_MOST_FORMS):
            yield [*(random.randrange(size) for _ in range(n - 1)), 1]
        raise SizeLimitError(
            f"none of {_MOST_FORMS:,} random linear forms over {field} tells the points apart, "
            "and there are too many to try them all; use a larger field"
        )


def _size(field: Field) -> int | None:
    """The number of elements, if it is finite."""
    return None if field.generators else field.characteristic or None


def _element(field: Field, k: int) -> Any:
    """The k-th element of a field, in a numbering without repeats."""
    p = field.characteristic
    if not p or k < p:
        return field(k)
    return k % p + next(iter(field.generators.values())) * _element(field, k // p)
