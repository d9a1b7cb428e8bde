"""Jacobian matrices and minors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.errors import InputError, InputTypeError
from escalier.ideals.elimination import listed_variables
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.coercion import as_polynomials

Matrix = Sequence[Sequence[Polynomial]]


def jacobian(polynomials: object, variables: object = None) -> list[list[Polynomial]]:
    """The partial derivatives: a row for each polynomial, a column for each of the variables.

    >>> es.ideals.jacobian(["x^2*y", "x + y"])
    [[2*x*y, x^2], [1, 1]]
    >>> es.ideals.jacobian(["x^2*y"], ["y"])
    [[x^2]]
    """
    ring, listed = as_polynomials(polynomials)
    chosen = ring.variables if variables is None else listed_variables(ring, variables)
    return [[f.derivative(v) for v in chosen] for f in listed]


def minors(matrix: Any, size: int, *, ring: Ring | None = None) -> list[Polynomial]:
    """The determinants of all square submatrices of a size: by their rows, then their columns.

    The matrix is a list of rows, or an array, of polynomials, texts or numbers.

    >>> es.ideals.minors([["a", "b", "c"], ["b", "c", "d"]], 2)
    [-b^2 + a*c, -b*c + a*d, -c^2 + b*d]
    """
    if isinstance(size, bool) or not hasattr(size, "__index__"):
        raise InputTypeError(f"the size of a minor is an integer, not {size!r}")
    if size < 0:
        raise InputError(f"the size of a minor cannot be negative, and this one is {size}")
    ring, rows = _read_matrix(matrix, ring)
    if rows and size > len(rows[0]):
        return []
    return list(_expand(rows, size, 0, {(): ring.one}))


def _expand(
    rows: Matrix, size: int, start: int, known: dict[tuple[int, ...], Polynomial]
) -> Iterator[Polynomial]:
    """Add ``size`` rows from ``start`` on to those whose minors, by their columns, are known."""
    if not size:
        yield from known.values()
        return
    width, zero = len(next(iter(known))), 0 * next(iter(known.values()))
    for position in range(start, len(rows) - size + 1):
        row, larger = rows[position], {}
        for columns in combinations(range(len(row)), width + 1):
            checkpoint()
            total = zero
            for k, column in enumerate(columns):  # Laplace expansion along the new row
                if row[column]:
                    term = row[column] * known[columns[:k] + columns[k + 1 :]]
                    total = total - term if (width - k) % 2 else total + term
            larger[columns] = total
        yield from _expand(rows, size - 1, position + 1, larger)


def _read_matrix(matrix: Any, ring: Ring | None) -> tuple[Ring, Matrix]:
    rows = _items(matrix.tolist() if hasattr(matrix, "tolist") else matrix)
    rows = [_items(row) for row in rows]
    width = len(rows[0]) if rows else 0
    if any(len(row) != width for row in rows):
        raise InputError("the rows of a matrix must all have one length")
    ring, _ = as_polynomials([entry for row in rows for entry in row], ring=ring)
    return ring, [list(map(ring, row)) for row in rows]


def _items(items: Any) -> list[Any]:
    if isinstance(items, str) or not hasattr(items, "__iter__"):
        raise InputTypeError(f"a matrix is a list of rows, each a list; {items!r:.60} is no list")
    return list(items)
