"""Square linear systems over Q by many primes, which unlike python-flint's can be interrupted."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from operator import mul
from typing import Any

from escalier._kernel.control import Control, checkpoint
from escalier._kernel.points.evaluation import combinations_shape
from escalier._kernel.points.products import IntegerRows
from escalier._kernel.polynomials.terms import Terms
from escalier.bases.runs import Run, Task
from escalier.points.modular import System, carry_out
from escalier.polynomials import QQ, Ring


def coordinates(
    basis: Sequence[Sequence[Any]], vectors: Sequence[Sequence[Any]]
) -> list[list[Any]]:
    """The coefficients of rational vectors on a basis of the whole space, checked exactly."""
    if not basis or not vectors:
        return [[] for _ in vectors]
    task = _Coordinates(basis, vectors)
    result = []
    for f in carry_out(task, "linear system", task.is_solved_by).all_terms():
        terms = dict(zip(f.monomials_list(), f.coefficients_list(), strict=True))
        result.append([-terms.get((i,), QQ.zero) for i in range(len(basis))])
    return result


def to_integers(rows: Sequence[Sequence[Any]], width: int) -> tuple[list[Sequence[int]], list[int]]:
    """A rational matrix with each column scaled to integers, and those scales."""
    scales = [lcm(*(int(row[i].denominator) for row in rows)) for i in range(width)]
    checkpoint()
    return [list(map(int, map(mul, row, scales))) for row in rows], scales


class _Coordinates(Task):
    """For each vector, the combination of the basis that cancels it, as a polynomial in t."""

    def __init__(self, basis: Sequence[Sequence[Any]], vectors: Sequence[Sequence[Any]]) -> None:
        self.context, self.rank, self.count = Ring("t")._context, len(basis), len(vectors)
        rows = to_integers([*basis, *vectors], self.rank)[0]
        self.rows, self._hash = IntegerRows(rows, self.rank), hash(tuple(map(tuple, rows)))

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        shape = combinations_shape(self.context, [(i,) for i in range(self.rank)], self.count)
        return System(self, shape, self.rank, self.rows.columns_modulo, prime, control).solved()

    def fingerprint(self) -> int:
        return self._hash

    def is_solved_by(self, polynomials: list[Terms]) -> bool:
        control = Control()
        for row, f in enumerate(polynomials, self.rank):
            numerators, denominator = f.fraction()
            rows = [row, *(i for (i,) in f.monomials_list())]
            if any(self.rows.combine(rows, [denominator, *numerators], control)):
                return False
        return True
