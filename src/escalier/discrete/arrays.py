"""Integer vectors and matrices from lists and arrays, with errors that name the place."""

from __future__ import annotations

from collections.abc import Mapping, Set
from typing import Any

from escalier.discrete.lattices import Vector
from escalier.errors import InputError, InputTypeError


def read_vector(values: Any, name: str, length: int | None = None, unit: str = "") -> Vector:
    """A vector, with ``length`` entries if that is the matrix's number of rows or columns."""
    items = _listed(values, name, "a list of integers")
    if length is not None and len(items) != length:
        raise InputError(f"{name} has {len(items)} entries, but the matrix has {length} {unit}")
    return tuple(
        [x if type(x) is int else _integer(x, f"{name}[{i}]") for i, x in enumerate(items)]
    )


def read_matrix(values: Any, name: str = "matrix") -> tuple[tuple[Vector, ...], int | None]:
    """The rows, and the number of columns unless an empty list leaves it open."""
    rows = _listed(values, name, "a list of rows")
    matrix = tuple(read_vector(row, f"{name}[{i}]") for i, row in enumerate(rows))
    if not matrix:
        shape: tuple[int, ...] = getattr(values, "shape", ())
        return (), int(shape[1]) if len(shape) == 2 else None
    for i, row in enumerate(matrix):
        if len(row) != len(matrix[0]):
            raise InputError(
                f"{name}[{i}] has {len(row)} entries, but {name}[0] has {len(matrix[0])}"
            )
    return matrix, len(matrix[0])


def read_costs(values: Any, length: int) -> list[Vector]:
    """No cost, one vector, or the rows of a matrix."""
    if values is None:
        return []
    items = _listed(values, "cost", "a list of integers")
    if items and not hasattr(items[0], "__iter__"):
        return [read_vector(items, "cost", length, "columns")]
    if not items and length:
        raise InputError(f"cost has 0 entries, but the matrix has {length} columns")
    return [read_vector(row, f"cost[{i}]", length, "columns") for i, row in enumerate(items)]


def _listed(values: Any, name: str, expected: str) -> list[Any]:
    for conversion in ("toarray", "to_numpy", "tolist"):  # SciPy, pandas, NumPy and others
        if hasattr(values, conversion):
            values = getattr(values, conversion)()
    if isinstance(values, str | bytes | Mapping | Set) or not hasattr(values, "__iter__"):
        raise InputTypeError(f"{name} must be {expected}, not {values!r:.60}")
    return list(values)


def _integer(value: Any, place: str) -> int:
    if isinstance(value, str | bytes) or not hasattr(value, "__int__"):
        raise InputTypeError(f"{place} is {value!r:.60}, which is not an integer")
    try:
        whole = int(value)
    except (ValueError, OverflowError, TypeError):
        whole = None
    if whole is None or value - whole != 0:
        raise InputError(
            f"{place} is {value}, which is not an integer; scale the problem to clear fractions"
        )
    if isinstance(value, float) and abs(whole) > 2**53:
        raise InputError(
            f"{place} is the float {value}, which is too large to be exact; "
            "write it as an integer, as in 10**30"
        )
    return whole
