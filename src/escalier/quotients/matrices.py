"""Exact ranks, linear systems and characteristic polynomials. A matrix is an array of elements."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import flint
import numpy as np
from gmpy2 import mpq

from escalier._kernel.control import Control, checkpoint
from escalier._kernel.modular import dense as modular
from escalier.polynomials.univariate.dense import WORD_PRIME_LIMIT, Dense, dense_ring

if TYPE_CHECKING:
    from escalier.polynomials import Field
    from escalier.quotients.numbers import Array


def _to_flint(field: Field, matrix: Array) -> Any:
    checkpoint()
    p, entries, (height, width) = field.characteristic, matrix.ravel().tolist(), matrix.shape
    if not p:
        fractions = [flint.fmpq(int(c.numerator), int(c.denominator)) if c else 0 for c in entries]
        return flint.fmpq_mat(height, width, fractions)
    if p < WORD_PRIME_LIMIT:
        return flint.nmod_mat(height, width, entries, p)
    return flint.fmpz_mod_mat(height, width, entries, flint.fmpz_mod_ctx(p))


def echelon_form(field: Field, matrix: Array) -> Array:
    """The nonzero rows of the reduced row echelon form."""
    if field.generators:
        return _eliminate(matrix.copy())
    form, count = _to_flint(field, matrix).rref()
    entries = form.entries()[: count * matrix.shape[1]]
    values = (
        map(int, entries) if field.characteristic else (mpq(int(c.p), int(c.q)) for c in entries)
    )
    return np.fromiter(values, object).reshape(count, matrix.shape[1])


def _eliminate(rows: Array) -> Array:
    done = 0
    for column in range(rows.shape[1]):
        pivot = next((i for i in range(done, len(rows)) if rows[i, column]), None)
        if pivot is not None:
            rows[[done, pivot]] = rows[[pivot, done]]
            rows[done] = rows[done] / rows[done, column]
            for i, row in enumerate(rows):
                checkpoint()
                if i != done and row[column]:
                    rows[i] = row - rows[done] * row[column]
            done += 1
    return rows[:done]


def rank(field: Field, matrix: Array) -> int:
    """The rank."""
    if field.generators:
        return len(echelon_form(field, matrix))
    if not 0 < field.characteristic < WORD_PRIME_LIMIT:
        return int(_to_flint(field, matrix).rank())
    rows = modular.Dense(len(matrix), matrix.shape[1], field.characteristic)
    rows.write(0, np.ascontiguousarray(matrix, np.uint64))
    space = modular.RowSpace(rows.width, field.characteristic, Control())
    return len(space.add(rows, 0, rows.height))


def solve_linear(field: Field, matrix: Array, right: Array) -> Array | None:
    """X with ``matrix @ X == right`` for a square matrix, or None if that is singular."""
    size, form = len(matrix), echelon_form(field, np.hstack([matrix, right]))
    return form[:, size:] if len(form) == size and all(form.diagonal()) else None


def characteristic_polynomial(field: Field, matrix: Array) -> Dense:
    """In any characteristic. Over an extension it is by Berkowitz's algorithm."""
    if not field.generators:
        return _to_flint(field, matrix).charpoly()
    descending = np.array([field.one])
    for k in range(len(matrix)):
        factors, column = [field.one, -matrix[k, k]], matrix[:k, k]
        for _ in range(k):
            checkpoint()
            factors.append(-(matrix[k, :k] @ column))
            column = matrix[:k, :k] @ column
        descending = np.convolve(np.array(factors), descending)[: k + 2]
    return dense_ring(field).make(descending[::-1].tolist())
