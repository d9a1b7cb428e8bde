"""The files of a 4ti2 project: NAME.mat, and beside it NAME.cost, NAME.rhs and so on."""

from __future__ import annotations

import os
from argparse import ArgumentParser
from collections.abc import Callable

from escalier.cli.inputs import read_file
from escalier.errors import InputError, ParseError
from escalier.io.matrices import Entry, Rows, parse_matrix, parse_relations


def add_project_argument(parser: ArgumentParser) -> None:
    """Add FILE, for `Project`."""
    parser.add_argument("file", metavar="FILE", help="the matrix: NAME.mat or NAME; - is stdin")


class Project:
    """A matrix, and the way to the files that go with it."""

    def __init__(self, path: str) -> None:
        if not os.path.isfile(path) and os.path.isfile(f"{path}.mat"):
            path = f"{path}.mat"
        self._stem = path.removesuffix(".mat") if path.endswith(".mat") else None
        self.matrix = _read(path, parse_matrix)
        self.height, self.width = self.matrix.shape
        self._refuse_bounds()

    def find(self, suffix: str, given: str | None = None) -> str | None:
        """The path given by a flag, or else that of the project's file if it has one."""
        if given is None and self._stem is not None and os.path.exists(self._stem + suffix):
            return self._stem + suffix
        return given

    def relations(self, given: str | None = None) -> list[str]:
        """One for each row: equations, unless a file says otherwise."""
        path = self.find(".rel", given)
        if path is None:
            return ["="] * self.height
        return [word for row in _read(path, parse_relations) for word in row]

    def _refuse_bounds(self) -> None:
        """To ignore these files would be to answer another question."""
        for suffix in (".sign", ".lb", ".ub"):
            path = self.find(suffix)
            if path is None:
                continue
            if suffix != ".sign" or any(e != 1 for row in _read(path, parse_matrix) for e in row):
                raise InputError(
                    f"{path} sets signs or bounds, but all variables are nonnegative here; write "
                    "a bound as a row of the matrix, and a free variable as a difference of two"
                )


def read_vectors(path: str, length: int, unit: str) -> list[list[int]]:
    """The rows of a file, or its single column, each as long as the matrix has rows or columns."""
    rows = _read(path, parse_matrix)
    if rows.shape == (length, 1) and length != 1:
        return [[entry for (entry,) in rows]]
    if rows.shape[1] != length:
        raise InputError(f"{path} has {rows.shape[1]} columns, but the matrix has {length} {unit}")
    if not rows:
        raise InputError(f"{path} has no rows")
    return rows


def _read(path: str, parse: Callable[[bytes], Rows[Entry]]) -> Rows[Entry]:
    try:
        return parse(read_file(path))
    except ParseError as error:
        raise InputError(f"{'standard input' if path == '-' else path}, {error}") from None
