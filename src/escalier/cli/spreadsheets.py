"""The arguments that name a spreadsheet, and reading it."""

from __future__ import annotations

from argparse import ArgumentParser, BooleanOptionalAction, Namespace

from escalier._files.text import decode
from escalier.cli.inputs import add_ring_arguments, read_file
from escalier.errors import InputError, ParseError
from escalier.points.sources import chosen_field
from escalier.points.spreadsheet import parse_spreadsheet
from escalier.points.table import Table


def add_table_arguments(parser: ArgumentParser) -> None:
    """Add FILE, the flags that settle how it is read, and those that choose the ring."""
    parser.add_argument("file", metavar="FILE", help="a table as CSV or plain text; - is stdin")
    add = parser.add_argument_group("reading FILE, where it is ambiguous").add_argument
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    add("--header", action=BooleanOptionalAction, help="whether the first row names the columns")
    add("--encoding", help="if it is neither Unicode nor Windows' Western code page")
    add_ring_arguments(parser)


def read_table(arguments: Namespace) -> Table:
    """The table that the arguments of `add_table_arguments` describe."""
    name = "standard input" if arguments.file == "-" else arguments.file
    try:
        text = decode(read_file(arguments.file), arguments.encoding)
    except ParseError as error:
        raise InputError(f"{name}, {error}") from None
    field = chosen_field(None, arguments.field)
    table = parse_spreadsheet(text, name, field, decimal=arguments.decimal, header=arguments.header)
    if not table.width and arguments.variables is None:
        raise InputError(f"{name} is empty; for no points at all, give a header or --variables")
    return table
