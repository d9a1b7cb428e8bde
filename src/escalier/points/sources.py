"""From tuples, arrays, data frames and files to a table, and from its columns to a ring."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

from escalier._files.text import read_text
from escalier.errors import InputError, InputTypeError
from escalier.points import cells
from escalier.points.spreadsheet import parse_spreadsheet
from escalier.points.table import Table, counted
from escalier.polynomials import QQ, Field, Polynomial, Ring
from escalier.polynomials.fields import as_field

_FILE_OPTIONS = ("decimal", "encoding", "header")


def as_table(data: Any, field: Field = QQ, options: Mapping[str, Any] | None = None) -> Table:
    """The table that some data stand for. The ``options`` are for files."""
    options = dict(options or {})
    for name in options.keys() - _FILE_OPTIONS:
        raise InputTypeError(f"unknown argument {name!r}; those for files are {_FILE_OPTIONS}")
    if isinstance(data, Table):
        return data
    if isinstance(data, (str, os.PathLike)) or hasattr(data, "readline"):
        name = getattr(data, "name", "the file") if hasattr(data, "readline") else os.fspath(data)
        text = read_text(data, options.pop("encoding", None))
        return parse_spreadsheet(text, str(name), field, **options)
    if hasattr(data, "columns"):
        if len(set(data.columns)) < len(data.columns):
            raise InputError("two columns of the data frame have the same name; rename one")
        return _of_columns({name: data[name] for name in data.columns})
    if getattr(getattr(data, "dtype", None), "names", None):
        return _of_columns({name: data[name] for name in data.dtype.names})
    if isinstance(data, Mapping):
        return _of_columns(data)
    rows = items_of(data, "points")
    if not rows and getattr(data, "ndim", 0) == 2:
        return Table(rows, width=data.shape[1])
    if rows and all(map(is_record, rows)):
        return _of_records(rows)
    return Table([items_of(row, "a row") if is_listing(row) else [row] for row in rows])


def items_of(values: Any, what: str) -> list[Any]:
    """The items of an array or any iterable. Short floats keep the decimals they print as."""
    if not is_listing(values):
        raise InputTypeError(f"{what} must be a list or an array, not {values!r:.60}")
    dtype = getattr(values, "dtype", None)
    if getattr(dtype, "kind", None) in ("f", "c") and getattr(dtype, "char", "d") not in "dD":
        return list(values.to_numpy() if hasattr(values, "to_numpy") else _rows_of(values))
    return list(values.tolist() if hasattr(values, "tolist") else values)


def is_listing(value: object) -> bool:
    """Whether a value holds others, rather than being a number or a word."""
    if isinstance(value, (str, bytes, Polynomial)) or getattr(value, "ndim", 1) == 0:
        return False
    return hasattr(value, "__iter__") or hasattr(value, "tolist")


def is_record(value: object) -> bool:
    """Whether a value gives its coordinates by name."""
    return isinstance(value, Mapping)


def chosen_field(ring: object, field: Any) -> Field:
    """The field that the arguments of a constructor ask for."""
    if ring is not None and not isinstance(ring, Ring):
        raise InputTypeError(f"expected a Ring, not {ring!r:.60}; names go in `variables`")
    return as_field(field) if field is not None else QQ if ring is None else ring.field


def ring_and_columns(
    table: Table,
    ring: Ring | None,
    variables: Any,
    field: Field,
    order: Any,
    skipped: Sequence[int] = (),
) -> tuple[Ring, list[int]]:
    """The ring for a table, and the column of each of its variables."""
    if ring is not None and variables is not None:
        raise InputError("give either a ring or variables, not both")
    order = order if order is not None else "grevlex" if ring is None else ring.order
    if ring is None and variables is None:
        columns = [j for j in range(table.width) if j not in skipped]
        names = table.names
        chosen = cells.default_names(len(columns)) if names is None else [names[j] for j in columns]
        return Ring(chosen, field, order), columns
    if ring is not None:
        variables = ring.variables
    elif table.names is not None:
        asked = variables.split(",") if isinstance(variables, str) else variables
        variables = list(asked) if is_listing(asked) else [asked]
        if None not in map(table.find, variables):
            variables = [table.names[table.column(header)] for header in variables]
        elif all(isinstance(name, str) for name in variables):
            variables = ",".join(variables)
    ring = Ring(variables, field, order)
    return ring, table.columns_for(ring.variables, skipped)


def _rows_of(array: Any) -> Any:
    """An array whose iteration gives plain rows, as that of NumPy's matrices does not."""
    return getattr(array, "A", array)


def _of_columns(columns: Mapping[Any, Any]) -> Table:
    lists = [items_of(column, f"the column {name!r}") for name, column in columns.items()]
    for name, column in zip(columns, lists, strict=True):
        if len(column) != len(lists[0]):
            raise InputError(
                f"row {min(len(column), len(lists[0])) + 1} is incomplete: the column {name!r} has "
                f"{counted(len(column), 'cell')}, and the first has {len(lists[0])}"
            )
    is_unnamed = list(map(str, columns)) == list(map(str, range(len(lists))))
    headers = None if is_unnamed else [cells.tidy(str(name)) for name in columns]
    return Table(list(zip(*lists, strict=True)), headers, width=len(lists))


def _of_records(records: list[Mapping[Any, Any]]) -> Table:
    names = dict.fromkeys(name for record in records for name in record)
    return _of_columns({name: [record.get(name) for record in records] for name in names})
