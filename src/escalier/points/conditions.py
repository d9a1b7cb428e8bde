"""The linear conditions that points put on a polynomial: one for a value, more for derivatives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from math import comb
from operator import mul
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.errors import SizeLimitError
from escalier.polynomials import Field

Point = tuple[Any, ...]
Exponents = tuple[int, ...]
Column = Mapping[int, Any]  # what each condition is to give, with zeros left out

_MOST_CONDITIONS = 10**6  # their matrix would take 4 TB


class Conditions:
    """Condition i takes the Taylor coefficient ``derivatives[i]`` at ``points[i]``.

    None stands for the value. A point of multiplicity m has all the orders below m.
    """

    def __init__(
        self,
        field: Field,
        variable_count: int,
        points: Sequence[Point],
        multiplicities: Sequence[int] | None = None,
    ) -> None:
        self.field, self.variable_count = field, variable_count
        self.points = list(points)
        self.derivatives: list[Exponents | None] = [None] * len(points)
        if multiplicities is not None and any(m > 1 for m in multiplicities):
            count = count_conditions(variable_count, multiplicities)
            if count > _MOST_CONDITIONS:
                raise SizeLimitError(f"these multiplicities make {count:,} conditions: too many")
            for point, multiplicity in zip(points, multiplicities, strict=True):
                for orders in _derivatives(variable_count, multiplicity):
                    self.points.append(point)
                    self.derivatives.append(orders)
        self.is_simple = len(self.points) == len(points)

    def __len__(self) -> int:
        return len(self.points)

    def evaluator(self, convert: Callable[[Any], Any]) -> Callable[[Exponents], list[Any]]:
        """A function from a monomial to its values, in the arithmetic that ``convert`` leads to."""
        axes = [list(map(convert, axis)) for axis in zip(*self.points, strict=True)]
        one = convert(self.field.one)
        known: dict[tuple[int, int], list[Any]] = {}

        def factor(v: int, e: int) -> list[Any]:
            if (v, e) not in known:
                known[v, e] = [
                    _derived_power(a, e, orders[v] if orders else 0, one)
                    for a, orders in zip(axes[v], self.derivatives, strict=True)
                ]
            return known[v, e]

        def values(monomial: Exponents) -> list[Any]:
            checkpoint()
            factors = [factor(v, e) for v, e in enumerate(monomial) if e or not self.is_simple]
            result = factors.pop().copy() if factors else [one] * len(self)
            for other in factors:
                result = list(map(mul, result, other))
            return result

        return values


def count_conditions(variable_count: int, multiplicities: Sequence[int]) -> int:
    """The degree of the points' ideal."""
    return sum(
        times * comb(variable_count + m - 1, variable_count)
        for m, times in Counter(multiplicities).items()
    )


def arithmetic(field: Field) -> Callable[[Any], Any]:
    """What turns an element into an object with the field's operators. Bare ints lack them."""
    if field.generators or not field.characteristic:
        return lambda element: element
    from flint import fmpz_mod_ctx

    return fmpz_mod_ctx(field.characteristic)


def _derived_power(base: Any, exponent: int, order: int, one: Any) -> Any:
    if order >= exponent:
        return one * (order == exponent)
    return comb(exponent, order) * base ** (exponent - order) if order else base**exponent


def _derivatives(variable_count: int, multiplicity: int) -> Iterator[Exponents]:
    variables = range(variable_count)
    for degree in range(1, multiplicity if variable_count else 0):
        for chosen in combinations_with_replacement(variables, degree):
            yield tuple(map(chosen.count, variables))
