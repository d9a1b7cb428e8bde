"""Elimination with a field's own elements: for extensions, huge primes and a few points."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.points.conditions import Conditions, Exponents, arithmetic


class Echelon:
    """The span of some vectors, which can write its members in terms of those that made it."""

    def __init__(self) -> None:
        # A pivot's position and inverse, its row, and the multiples of earlier rows taken from it.
        self._rows: list[tuple[int, Any, list[Any], list[Any]]] = []

    @property
    def rank(self) -> int:
        return len(self._rows)

    def add(self, vector: list[Any]) -> bool:
        """Take the vector in if it is independent, and say whether it was."""
        rest, multiples = self._reduce(vector)
        pivot = next((i for i, entry in enumerate(rest) if entry), None)
        if pivot is not None:
            self._rows.append((pivot, 1 / rest[pivot], rest, multiples))
        return pivot is not None

    def coordinates(self, vector: list[Any]) -> list[Any]:
        """The coefficients of a vector of the span on the independent vectors."""
        _, result = self._reduce(vector)
        for i in reversed(range(self.rank)):
            if result[i]:
                result[:i] = subtract(result[:i], result[i], self._rows[i][3])
        return result

    def _reduce(self, vector: list[Any]) -> tuple[list[Any], list[Any]]:
        multiples = []
        for pivot, inverse, row, _ in self._rows:
            multiples.append(vector[pivot] * inverse)
            if vector[pivot]:
                checkpoint()
                vector = subtract(vector, multiples[-1], row)
        return vector, multiples


class ExactSpace(Echelon):
    """The span of the values of monomials."""

    block = 1

    def __init__(self, conditions: Conditions) -> None:
        super().__init__()
        self.convert = arithmetic(conditions.field)
        self.values = conditions.evaluator(self.convert)

    def independent(self, monomials: Iterable[Exponents]) -> list[bool]:
        """Add monomials in turn, and say for each whether it was independent."""
        return [self.add(self.values(monomial)) for monomial in monomials]


def subtract(vector: Sequence[Any], multiple: Any, other: Sequence[Any]) -> list[Any]:
    """``vector - multiple * other``."""
    return [a - multiple * b if b else a for a, b in zip(vector, other, strict=True)]
