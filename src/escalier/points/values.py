"""One or many columns of values for some points, and results in the same arrangement."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from escalier.errors import InputError
from escalier.points.sources import as_table, is_listing, items_of
from escalier.points.table import Table, counted


class Values(NamedTuple):
    """Columns of a table. ``arrange`` takes a result for each, and gives what the user expects."""

    table: Table
    columns: Sequence[int]
    arrange: Callable[[list[Any]], Any]


def read_values(given: Any, own: Table, rows: int, distinct: int) -> Values:
    """A column, a matrix, named columns, or the names of columns in the points' ``own`` table."""
    if isinstance(given, str):
        return Values(own, [own.column(given)], _only)
    if hasattr(given, "columns") or isinstance(given, Mapping):
        keys = list(getattr(given, "columns", given))
        table = as_table(given)
        values = Values(table, range(table.width), lambda r: dict(zip(keys, r, strict=True)))
    else:
        items = items_of(given, "the values")
        if items and all(isinstance(a, str) and own.find(a) is not None for a in items):
            columns = list(map(own.column, items))
            return Values(own, columns, lambda results: dict(zip(items, results, strict=True)))
        table = as_table(items)
        is_matrix = any(map(is_listing, items))
        values = Values(table, range(table.width if is_matrix else 1), list if is_matrix else _only)
    if len(table.rows) not in (rows, distinct):
        noun = "row" if len(values.columns) > 1 else "value"
        repeats = f" ({distinct} distinct)" if distinct != rows else ""
        raise InputError(
            f"got {counted(len(table.rows), noun)} for {counted(rows, 'point')}{repeats}; "
            f"give one {noun} for each"
        )
    return values


def _only(results: list[Any]) -> Any:
    return results[0]
