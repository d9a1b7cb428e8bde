"""Rows of data, wherever they came from, with what it takes to name a row in a message."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.errors import InputError, InputTypeError, UnknownNameError
from escalier.points import cells
from escalier.polynomials import Field


class Table:
    """Rows of equal length. ``names`` are the headers as variables; both may be None.

    ``numbers`` has each row's place in its source, from 1, and ``source`` is a file's name.
    ``width`` counts only if there is neither a row nor a header.
    """

    def __init__(
        self,
        rows: Sequence[Sequence[Any]],
        headers: Sequence[str] | None = None,
        numbers: Sequence[int] | None = None,
        source: str | None = None,
        width: int = 0,
    ) -> None:
        self.rows, self.headers, self.source = rows, headers, source
        self.numbers = range(1, len(rows) + 1) if numbers is None else numbers
        self.width = len(headers) if headers is not None else len(rows[0]) if rows else width
        for i, row in enumerate(rows):
            if len(row) != self.width:
                model = "the header" if headers is not None else f"row {self.numbers[0]}"
                raise InputError(
                    f"{self.place(i)} has {counted(len(row), 'cell')}, but {model} has {self.width}"
                )
        for j, header in enumerate(headers or ()):
            if headers is not None and header in headers[:j]:
                raise InputError(f"two columns have the header {header!r}; rename one of them")
        self.names = None if headers is None else cells.names_for(headers)

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row or a cell is, in words."""
        text = f"row {self.numbers[row]}"
        if column is not None:
            text += f", column {repr(self.headers[column]) if self.headers else column + 1}"
        return f"{self.source}, {text}" if self.source else text

    def find(self, name: object) -> int | None:
        """The column with this header, or this name as a variable, or else in another case."""
        for known in (self.headers, self.names):
            if known is not None and (text := cells.tidy(str(name))) in known:
                return known.index(text)
        folded = [header.casefold() for header in self.headers or ()]
        return folded.index(key) if folded.count(key := str(name).casefold()) == 1 else None

    def column(self, name: object) -> int:
        """Like `find`, but the column must exist."""
        index = self.find(name)
        if index is None:
            known = f"the columns are {self.headers}" if self.headers else "there is no header"
            raise UnknownNameError(f"no column is called {str(name)!r}: {known:.300}")
        return index

    def columns_for(self, variables: Sequence[str], skipped: Sequence[int] = ()) -> list[int]:
        """The column of each variable: by name if there are such headers, or else by position."""
        found = [self.find(name) for name in variables]
        if None not in found:
            if len(set(found)) < len(found):
                raise InputError(f"two of the variables {variables} would share a column")
            return [j for j in found if j is not None]
        columns = [j for j in range(self.width) if j not in skipped]
        if not self.rows and self.headers is None:
            return list(range(len(variables)))
        if len(columns) == len(variables):
            if all(j in (None, k) for j, k in zip(found, columns, strict=True)):
                return columns
        elif self.headers is None:
            raise InputError(
                f"{self.place(0)} has {counted(len(columns), 'coordinate')}, "
                f"but the variables are {', '.join(variables):.200}"
            )
        return [self.column(name) for name in variables]

    def cell(self, row: int, column: int) -> Any:
        """A cell that is not a gap."""
        value = self.rows[row][column]
        if type(value) is int:
            return value
        is_text = isinstance(value, str)
        if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
            value, is_text = "", True
        if is_text and not value.strip():
            raise InputError(f"{self.place(row, column)} is empty; fill it in or remove the row")
        if (is_text or hasattr(value, "is_integer")) and cells.is_gap(f"{value!s:.20}".strip()):
            raise InputError(
                f"{self.place(row, column)} is {value}, which is missing or not finite; "
                "fill it in or remove the row"
            )
        return value

    def element(self, row: int, column: int, field: Field) -> Any:
        """A cell as an element of a field."""
        value = self.cell(row, column)
        if type(value) is int and field.characteristic and not field.generators:
            return value % field.characteristic
        # The parser would work out a date such as 2024-01-02.
        if self.source and isinstance(value, str) and not is_element(value, field):
            raise InputError(
                f"{self.place(row, column)}: {value!r:.60} is not a number in {field}; correct it, "
                "or list the variables to leave the column out"
            )
        try:
            return field(value)
        except (InputError, InputTypeError) as error:
            kind = InputTypeError if isinstance(error, InputTypeError) else InputError
            cause = getattr(error, "cause", error)
            raise kind(
                f"{self.place(row, column)}: {value!r:.60} is not a number in {field} ({cause})"
            ) from None

    def elements(self, columns: Sequence[int], field: Field) -> list[tuple[Any, ...]]:
        """Some columns of all rows, as elements of a field."""
        result = []
        for i in range(len(self.rows)):
            checkpoint()
            result.append(tuple(self.element(i, j, field) for j in columns))
        return result


def is_element(text: str, field: Field) -> bool:
    """Whether a text is an expression in the named elements of a field."""
    if not any(name in text for name in field.generators):
        return False
    try:
        field(text)
    except InputError:
        return False
    return True


def counted(count: int, noun: str) -> str:
    """A number with its noun."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
