"""Matrix files as 4ti2 has them: the numbers of rows and columns, then the entries row by row."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from escalier._files.disk import file_error, read_file, write_file
from escalier._files.text import decode
from escalier.discrete.arrays import read_matrix as checked_matrix
from escalier.errors import InputTypeError, ParseError

if TYPE_CHECKING:
    from escalier._files.disk import Source

Entry = TypeVar("Entry")

_WORD = re.compile(r"\S+")
_INTEGER = re.compile(r"([-+]?[0-9]+)(\.0+)?")
_RELATIONS = {"=": "=", "<": "<=", "<=": "<=", ">": ">=", ">=": ">="}
_LONGEST_SIDE = 10**6


class _Word(NamedTuple):
    text: str
    line: int
    column: int

    def error(self, cause: str) -> ParseError:
        return ParseError(cause, self.line, self.column)


class Rows(list[list[Entry]]):
    """A list of rows that knows its ``shape``, even if it is empty."""

    shape: tuple[int, int]


def read_matrix(source: Source) -> list[list[int]]:
    """The rows of the integer matrix in a file of 4ti2's format, given by path or open.

    >>> es.io.write_matrix([[1, 1, 1], [0, 1, 2]], "conic.mat")
    >>> es.ToricIdeal(es.io.read_matrix("conic.mat")).markov_basis()
    [(1, -2, 1)]
    """
    return parse_matrix(read_file(source))


def write_matrix(matrix: object, path: str | os.PathLike[str]) -> None:
    """Write an integer matrix in 4ti2's format. An old file is replaced once the new is whole.

    >>> es.io.write_matrix([[1, -20], [300, 4]], "small.mat")
    >>> es.io.read_matrix("small.mat")
    [[1, -20], [300, 4]]
    """
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"expected a path, not {type(path).__name__}")
    rows, width = checked_matrix(matrix)
    try:
        write_file(os.fspath(path), (f"{x}\n".encode() for x in matrix_lines(rows, width or 0)))
    except OSError as error:
        raise file_error("write", path, error) from None


def matrix_lines(rows: Sequence[Sequence[int]], width: int) -> Iterator[str]:
    """The lines of a matrix file, with aligned columns."""
    yield f"{len(rows)} {width}"
    sizes = [max(len(str(min(c))), len(str(max(c)))) for c in zip(*rows, strict=True)]
    template = " ".join(f"%{size}d" for size in sizes)
    for row in rows:
        yield template % tuple(row)


def parse_matrix(data: str | bytes) -> Rows[int]:
    """The integers of a matrix file. A ``#`` starts a comment."""
    return _parse(data, _integer)


def parse_relations(data: str | bytes) -> Rows[str]:
    """The entries of a ``.rel`` file, in which ``<`` and ``>`` include equality."""
    return _parse(data, _relation)


def _parse(data: str | bytes, read_entry: Callable[[_Word], Entry]) -> Rows[Entry]:
    lines = list(_lines(decode(data)))
    words = [word for line in lines for word in line]
    if len(words) < 2:
        raise ParseError("a matrix file starts with its numbers of rows and columns", 1, 1)
    height, width = _size(words[0]), _size(words[1])
    entries = [read_entry(word) for word in words[2:]]
    # Line breaks are free, but with one line for each row a ragged one is a slip.
    if len(lines[0]) == 2 and len(lines) == height + 1:
        for line in lines[1:]:
            if len(line) != width:
                raise line[0].error(f"this row has {len(line)} entries, not {width}")
    if len(entries) != height * width:
        raise words[min(len(words) - 1, height * width + 2)].error(
            f"the file starts with the size {height} x {width}, which calls for "
            f"{height * width} entries, but {len(entries)} follow"
        )
    rows = Rows(entries[i * width : (i + 1) * width] for i in range(height))
    rows.shape = height, width
    return rows


def _lines(text: str) -> Iterable[list[_Word]]:
    for number, line in enumerate(text.replace("\N{MINUS SIGN}", "-").split("\n"), 1):
        matches = _WORD.finditer(line.partition("#")[0])
        if words := [_Word(match[0], number, match.start() + 1) for match in matches]:
            yield words


def _size(word: _Word) -> int:
    if not re.fullmatch("[0-9]{1,7}", word.text) or int(word.text) > _LONGEST_SIDE:
        raise word.error(
            f"a matrix file starts with its numbers of rows and columns, such as '2 4', "
            f"not {word.text!r:.40}"
        )
    return int(word.text)


def _integer(word: _Word) -> int:
    match = _INTEGER.fullmatch(word.text)
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}\.000", word.text):
        raise word.error(f"{word.text!r} is ambiguous; write integers without a point")
    if not match:
        hint = "; separate entries by spaces only" if set(word.text) & set(",;") else ""
        raise word.error(f"{word.text!r:.40} is not an integer{hint}")
    try:
        return int(match[1])
    except ValueError:
        raise word.error("this integer has more digits than Python is set to read") from None


def _relation(word: _Word) -> str:
    if word.text not in _RELATIONS:
        raise word.error(f"{word.text!r:.40} is not a relation; use =, < or >")
    return _RELATIONS[word.text]
