"""The integer solutions of A x = b, whatever their signs."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from operator import mul

from flint import fmpz_mat

Vector = tuple[int, ...]


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    return sum(map(mul, left, right))


def primitive(vector: Sequence[int]) -> Vector:
    """The shortest integer vector in the same direction."""
    divisor = gcd(*vector)
    return tuple(vector) if divisor <= 1 else tuple([entry // divisor for entry in vector])


class Lattice:
    """The integer kernel of a matrix with ``length`` columns, and its cosets.

    ``basis`` is an LLL-reduced basis of the kernel.
    """

    def __init__(self, matrix: Sequence[Sequence[int]], length: int) -> None:
        # The Hermite form of [A^T | I] has rows (A u, u), of which those with A u = 0 come last.
        height = len(matrix)
        rows = [
            [row[column] for row in matrix] + [int(j == column) for j in range(length)]
            for column in range(length)
        ]
        echelon = [(row[:height], row[height:]) for row in _rows(fmpz_mat(rows).hnf())]
        kernel = [preimage for image, preimage in echelon if not any(image)]
        self.matrix, self.length = matrix, length
        self.basis = _rows(fmpz_mat(kernel).lll()) if kernel else []
        self._echelon = [
            (next(i for i, entry in enumerate(image) if entry), image, preimage)
            for image, preimage in echelon
            if any(image)
        ]

    def solution(self, rhs: Sequence[int]) -> list[int] | None:
        """Some integer x with A x = rhs, or None if there is none."""
        point = [0] * self.length
        for pivot, image, preimage in self._echelon:
            if times := rhs[pivot] // image[pivot]:
                rhs = [b - times * a for b, a in zip(rhs, image, strict=True)]
                point = [x + times * u for x, u in zip(point, preimage, strict=True)]
        return None if any(rhs) else point


def _rows(matrix: fmpz_mat) -> list[Vector]:
    return [tuple(map(int, row)) for row in matrix.tolist()]
