"""Fitting a model to responses, exactly."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import mul
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.errors import UnsupportedError
from escalier.points import linear, systems
from escalier.points.conditions import Conditions, Exponents, Point, arithmetic
from escalier.polynomials import QQ, Polynomial, Ring


class Fit:
    """A model fitted by least squares. The ``polynomial`` takes the coded levels.

    ``coefficients`` has one for each term, ``residuals`` one for each response, and
    ``degrees_of_freedom`` is the difference of those numbers. ``sum_of_squares`` is the residuals'.

    >>> fit = es.Design([0, 1, 1, 2]).fit([1, 2, 4, 5], "1, x")
    >>> fit.polynomial, [int(r) for r in fit.residuals], fit.degrees_of_freedom
    (2*x + 1, [0, -1, 1, 0], 2)
    """

    def __init__(
        self,
        polynomial: Polynomial,
        model: Sequence[Exponents],
        residuals: Sequence[Any],
        encode: Callable[[object], Point],
    ) -> None:
        ring, terms = polynomial.ring, polynomial.terms()
        self.polynomial, self.residuals, self._encode = polynomial, tuple(residuals), encode
        self.coefficients = {ring.monomial(m): terms.get(m, ring.field.zero) for m in model}
        self.degrees_of_freedom = len(residuals) - len(model)
        self.sum_of_squares = ring.field(sum(r * r for r in residuals))

    def predict(self, run: object) -> Any:
        """The fitted response at a run, whose levels may be words or lie between the design's.

        >>> es.Design(["low", "high"]).fit([3, 7]).predict("high")
        mpq(7,1)
        """
        return self.polynomial.evaluate(self._encode(run))

    def __repr__(self) -> str:
        return f"Fit({self.polynomial})"


def least_squares(
    ring: Ring, model: list[Exponents], rows: Sequence[Point], responses: Sequence[Any]
) -> tuple[Polynomial, list[Any]]:
    """The polynomial on an identified model that is closest to the responses, and the residuals."""
    field, convert = ring.field, arithmetic(ring.field)
    replicates: dict[Point, list[Any]] = {}
    for row, response in zip(rows, responses, strict=True):
        replicates.setdefault(row, []).append(response)
    conditions = Conditions(field, len(ring.variables), list(replicates))
    groups = list(replicates.values())
    is_saturated = len(model) == len(groups)
    if is_saturated and not (field.characteristic and any(len(set(g)) > 1 for g in groups)):
        fitted = [g[0] if len(set(g)) == 1 else sum(g) / len(g) for g in groups]
        (polynomial,) = linear.combinations(ring, conditions, model, [dict(enumerate(fitted))])
    elif field is QQ:
        polynomial = _solve_normal_equations(ring, conditions, model, groups)
        fitted = list(map(polynomial.evaluate, replicates))
    else:
        raise UnsupportedError(
            f"least squares needs the field QQ; over {field}, fit a model with a term for each "
            "distinct run, and one response for each"
        )
    at = dict(zip(replicates, fitted, strict=True))
    pairs = zip(rows, responses, strict=True)
    return polynomial, [field(convert(response) - at[row]) for row, response in pairs]


def _solve_normal_equations(
    ring: Ring, conditions: Conditions, model: list[Exponents], groups: list[list[Any]]
) -> Polynomial:
    values = list(map(conditions.evaluator(arithmetic(QQ)), model))
    counts, totals = list(map(len, groups)), list(map(sum, groups))
    products = []
    for row in values:
        checkpoint()
        weighted = list(map(mul, row, counts))
        products.append([sum(map(mul, weighted, other)) for other in values])
    (solution,) = systems.coordinates(products, [[sum(map(mul, row, totals)) for row in values]])
    return ring._from_pairs(zip(model, solution, strict=True))
