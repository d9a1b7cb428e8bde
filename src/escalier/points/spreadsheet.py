"""Text files as spreadsheets save them: finding the separator, the header and the decimal mark."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from escalier._kernel.control import checkpoint
from escalier.errors import InputError, LimitError
from escalier.points import cells
from escalier.points.table import Table, is_element
from escalier.polynomials import QQ, Field

_SEPARATORS = "\t;|,"  # each is more telling than the next
_DECLARATION = re.compile(r'\A"?sep=(.)"?[^\S\n]*(?=\n)')
_COMMENT = re.compile(
    r"^[ \t]*#(?![,;|\t]|(?:N[/.]?[AV]|DIV/0!|[A-Z¡]+[!?]|#+)(?:[,;|\t]|$)).*", re.M
)
_FENCE = re.compile(r"^```\w*$", re.M)
_BRACKETED = re.compile(r"^ *[(\[]([^()\[\]\n]*)[)\]],? *$", re.M)
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE = 1 << 16  # characters that decide on the separator


class _Line(NamedTuple):
    number: int
    cells: list[str]


def parse_spreadsheet(
    text: str,
    source: str,
    field: Field = QQ,
    *,
    decimal: str | None = None,
    header: bool | None = None,
) -> Table:
    r"""The table in a text. Numbers become exact, and the other cells stay text.

    >>> table = parse_spreadsheet("Trial 7\n\ndose (mg);kind\n1,5;new\n", "trial.csv")
    >>> table.names, table.rows
    (['dose_mg', 'kind'], [[mpq(3,2), 'new']])
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is '.' or ',', not {decimal!r}")
    declared = _DECLARATION.match(text)
    for ignored in (_DECLARATION, _COMMENT, _FENCE):
        text = ignored.sub("", text)
    text = _BRACKETED.sub(r"\1", text)
    separator = declared[1] if declared else _separator(text, decimal)
    lines = _split(text, separator, source)

    def is_value(cell: str) -> bool:
        return bool(cell and (cells.marks(cell) or cells.is_gap(cell) or is_element(cell, field)))

    if separator == "," and decimal is None and not declared:
        _refuse_split_decimals(text, lines, source)
    lines = _without_margins(_without_titles(lines, is_value))
    if header is None:
        header = bool(lines) and _starts_with_header(lines, is_value, source)
    headers = _take_header(lines, source) if header and lines else None
    rows: list[list[Any]] = [line.cells for line in lines]
    table = Table(rows, headers, [line.number for line in lines], source)
    _read_numbers(table, rows, decimal or _decimal_mark(table, separator))
    return table


def _separator(text: str, decimal: str | None) -> str:
    """The first separator that half of the lines have. A space stands for any white space."""
    lines = [line for line in _QUOTED.sub("q", text[:_SAMPLE]).split("\n") if line.strip()]
    for separator in _SEPARATORS:
        if separator == decimal and '"' not in text:
            continue
        # Tabs may also pad the cells between other separators.
        bare = (re.sub(r"\s*([;|]|,(?![0-9]))\s*", r"\1", line).strip() for line in lines)
        having = [separator in line for line in bare]
        if any(having) and 2 * sum(having) + having[-1] > len(lines):
            return separator
    spaced = [line.split() for line in lines]
    numeric = sum(len(words) > 1 and any(map(cells.marks, words)) for words in spaced)
    aligned = len({len(words) for words in spaced}) == 1
    return " " if aligned or 2 * numeric >= len(lines) else "\t"


def _split(text: str, separator: str, source: str) -> list[_Line]:
    """The rows that are not blank."""
    pieces = text.split("\n")
    if separator == " ":
        pieces = [piece.replace("\t", " ").strip() for piece in pieces]
    reader = csv.reader((f"{p}\n" for p in pieces), delimiter=separator, skipinitialspace=True)
    lines, number = [], 1
    try:
        for row in reader:
            checkpoint()
            if row and row[-1].endswith("\n") and reader.line_num == len(pieces):
                raise InputError(f"{source}, row {number}: a quotation mark is never closed")
            if any(row := list(map(cells.tidy, row))):
                lines.append(_Line(number, row))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, row {number} cannot be split into cells: {error}") from None
    return lines


def _refuse_split_decimals(text: str, lines: list[_Line], source: str) -> None:
    """One word over lines such as 1,5 is a header, or it is a title over two columns."""
    first, *rest = [line.strip() for line in text.split("\n") if line.strip()] or [""]
    has_one_word = len(lines) > 1 and len(lines[0].cells) == 1 and not cells.marks(first)
    if has_one_word and all(re.fullmatch(r"[+−-]?[0-9]+(,[0-9]+)?", line) for line in rest):
        example = next((line for line in rest if "," in line), rest[0])
        raise InputError(
            f"{source}: {example!r:.60} may be one number with a decimal comma, or two numbers; "
            "give the decimal mark, or a header for each column"
        )


def _without_titles(lines: list[_Line], is_value: Callable[[str], bool]) -> list[_Line]:
    """The table proper. A title has one cell; other notes stand above a wider header."""

    def filled(line: _Line) -> int:
        return sum(map(bool, line.cells))

    def is_words(line: _Line) -> bool:
        return not any(map(is_value, line.cells))

    if len(lines) < 2:
        return lines
    width = Counter(map(filled, reversed(lines[1:]))).most_common(1)[0][0]
    start = 0
    for i, line in enumerate(lines[:-1]):
        first, following = next(filter(None, line.cells)), lines[i + 1]
        if is_value(first):
            break
        if filled(line) == 1 < width:
            if start == i and not (len(line.cells) == 2 == width and line.cells[1]):
                start = i + 1
        elif filled(line) >= width:
            # A title as wide as the table shows by its spaces, above a header and numbers.
            is_title = " " in first or following.number > line.number + 1
            below = list(filter(None, lines[i + 2].cells)) if i + 2 < len(lines) else []
            if not (is_title and is_words(following) and below and all(map(is_value, below))):
                break
        is_wide = filled(following) >= width - (not following.cells[0])
        if is_wide and is_words(following) and not _repeated(following, lines[i + 2 :]):
            start = i + 1
    return lines[start:]


def _without_margins(lines: list[_Line]) -> list[_Line]:
    """The rows without the columns that are empty throughout."""
    used = {j for line in lines for j, cell in enumerate(line.cells) if cell}
    return [_Line(n, [cell for j, cell in enumerate(row) if j in used]) for n, row in lines]


def _starts_with_header(lines: list[_Line], is_value: Callable[[str], bool], source: str) -> bool:
    (number, first), rest = lines[0], lines[1:]
    if any(map(is_value, first)):
        return False
    repeated = _repeated(lines[0], rest)
    if not repeated or any(is_value(cell) for _, row in rest[:1] for cell in row):
        return True
    if len(repeated) < len(first):
        raise InputError(
            f"{source}, row {number} may be a header or a run, as {repeated[0]!r:.60} occurs below "
            "it too; say whether there is a header"
        )
    return False


def _repeated(line: _Line, rest: list[_Line]) -> list[str]:
    """The cells of a line that occur again in their columns."""
    filled = ((j, cell) for j, cell in enumerate(line.cells) if cell)
    return [cell for j, cell in filled if any(row[j : j + 1] == [cell] for _, row in rest)]


def _take_header(lines: list[_Line], source: str) -> list[str]:
    """Remove the header, and a column of row numbers without one, as data frames write."""
    number, headers = lines.pop(0)
    counters = [line.cells[0] for line in lines]
    counting = (list(map(str, range(first, first + len(lines)))) for first in (0, 1))
    if lines and not headers[0] and counters in counting:
        for row in (headers, *(line.cells for line in lines)):
            del row[0]
    if "" in headers:
        raise InputError(
            f"{source}, row {number}: column {headers.index('') + 1} has no header; "
            "name it or remove it"
        )
    return headers


def _decimal_mark(table: Table, separator: str) -> str:
    """The mark that the cells show. One such as 1,234 shows none."""
    shown: dict[str, tuple[int, int]] = {}
    doubtful: dict[str, tuple[int, int]] = {}
    for i, row in enumerate(table.rows):
        for j, cell in enumerate(row):
            if ("." in cell or "," in cell) and (possible := cells.marks(cell)):
                if len(possible) == 1:
                    shown.setdefault(possible, (i, j))
                else:
                    doubtful.setdefault("." if "." in cell else ",", (i, j))
    if len(shown) == 2:
        (i, j), (k, m) = shown.values()
        raise InputError(
            f"{table.place(k, m)} is {table.rows[k][m]}, but row {table.numbers[i]} has "
            f"{table.rows[i][j]}: use either decimal points or decimal commas"
        )
    if shown:
        return next(iter(shown))
    usual = "," if separator == ";" else "."
    for mark, (i, j) in doubtful.items():
        if mark != usual:
            raise InputError(
                f"{table.place(i, j)}: in {table.rows[i][j]}, the {mark!r} may mark decimals or "
                "thousands; give the decimal mark"
            )
    return usual


def _read_numbers(table: Table, rows: list[list[Any]], mark: str) -> None:
    for i, row in enumerate(rows):
        checkpoint()
        for j, cell in enumerate(row):
            possible = cells.marks(cell)
            try:
                if mark in possible:
                    row[j] = cells.number(cell, mark)
                elif possible:
                    raise InputError(f"{cell} is not a number with the decimal mark {mark!r}")
            except (InputError, LimitError) as error:
                cause = getattr(error, "cause", error)
                raise InputError(f"{table.place(i, j)}: {cause}") from None
