"""From the words of a command line to a command and its arguments."""

from __future__ import annotations

from escalier.cli import commands
from escalier.cli.plain_parser import NotPlainError, PlainParser
from escalier.settings import SIMD_LEVELS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace
    from collections.abc import Sequence
    from types import ModuleType
    from typing import Any


def parse(words: Sequence[str]) -> Namespace:
    """The arguments, with the command's function as ``run``. Help raises `SystemExit`."""
    if not words or words[0] not in commands.names():
        from escalier.cli.full_parser import explain

        words = explain(words)
    command = commands.load(words[0])
    try:
        return parse_with(PlainParser(), command, words[1:])
    except NotPlainError:
        from escalier.cli.full_parser import FullParser

        return parse_with(FullParser(f"escalier {words[0]}", command.__doc__), command, words[1:])


def parse_with(parser: Any, command: ModuleType, words: Sequence[str]) -> Namespace:
    """The arguments of a command, as one of the two parsers reads them."""
    command.configure(parser)
    _add_common_arguments(parser)
    arguments: Namespace = parser.parse_args(words)
    arguments.run = command.run
    return arguments


def _add_common_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object")
    add("-o", "--output", metavar="OUT", help="write to OUT, replacing it once the result is whole")
    add = parser.add_argument_group("limits and settings").add_argument
    add("--threads", type=int, metavar="N", help="threads to use (default: all cores)")
    add("--timeout", type=float, metavar="SECONDS", help="give up after this time")
    add("--memory", metavar="SIZE", help="give up at this much memory, such as 8GB")
    add("--seed", type=int, metavar="N", help="make the random choices repeatable")
    add("--proof", action="store_true", help="use only methods whose results are proved")
    add(
        "--progress", action="store_true", default=None, help="show progress (default on terminals)"
    )
    add("--no-progress", action="store_false", dest="progress", help="never show it")
    add("--simd", choices=SIMD_LEVELS, help="the widest instruction set to use")
    add("--scheduler", metavar="ADDRESS", help="spread primes over this Dask cluster")
