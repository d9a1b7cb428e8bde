"""The arguments that name a command's input, and reading it."""

from __future__ import annotations

import os
import sys

from escalier._files.text import decode
from escalier.errors import InputError, ParseError
from escalier.io.systems import parse_equations, parse_system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

    from escalier.io import System


def add_system_arguments(parser: ArgumentParser) -> None:
    """Add FILE, ``-e`` and the flags that choose the ring, for `read_system`."""
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="plain text, msolve or PHCpack; - is stdin")
    add(
        "-e",
        dest="equations",
        action="extend",
        nargs="+",
        metavar="EQUATION",
        help="equations, in place of FILE",
    )
    add("--encoding", help="of FILE, if it is neither Unicode nor Windows' Western code page")
    add_ring_arguments(parser)


def add_ring_arguments(parser: ArgumentParser) -> None:
    """Add ``--order``, ``--field`` and ``--variables``. Each is text, or None if left out."""
    add = parser.add_argument_group("ring").add_argument
    add("--order", help="the monomial order, such as grevlex (default), grlex or lex")
    add("--field", help="QQ or GF(p), or just the characteristic (default: the file's, or QQ)")
    add("--variables", metavar="NAMES", help="such as x,y,z, the largest first")


def read_file(path: str) -> bytes:
    """The content of a file, or of standard input for ``-``."""
    try:
        if path != "-":
            with open(path, "rb") as file:
                return file.read()
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return sys.stdin.buffer.read()
    except OSError as error:
        is_equation = not os.path.lexists(path) and any(sign in path for sign in "^*=+")
        hint = "; equations go after -e" if is_equation else ""
        raise InputError(f"cannot read {path!r}: {error.strerror}{hint}") from None


def read_system(arguments: Namespace) -> System:
    """The system that the arguments of `add_system_arguments` describe."""
    if arguments.file is None and arguments.equations is None:
        raise InputError("no input: give a FILE, - for standard input, or equations after -e")
    if arguments.file is not None and arguments.equations is not None:
        raise InputError(f"give either the file {arguments.file!r} or equations after -e, not both")
    ring = {"variables": arguments.variables, "field": arguments.field, "order": arguments.order}
    try:
        if arguments.file is None:
            return parse_equations(arguments.equations, **ring)
        return parse_system(decode(read_file(arguments.file), arguments.encoding), **ring)
    except ParseError as error:
        name = "standard input" if arguments.file == "-" else arguments.file
        place = "equation" if name is None else f"{name}, line"
        raise InputError(f"{place} {error.line}, column {error.column}: {error.cause}") from None
