"""From the words of a command line to a command and its arguments."""

from __future__ import annotations

import argparse

from escalier import __version__
from escalier.cli import commands
from escalier.errors import InputError
from escalier.settings import SIMD_LEVELS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import NoReturn

_SHORT_FLAGS = ("-e", "-h", "-o")
_OVERVIEW = """\
Gröbner bases, quotient rings and the solutions of polynomial systems.

commands:
{commands}

examples:
  escalier groebner system.txt --order lex
  escalier solve -e "x^2 + y^2 = 1" "x = y"

`escalier COMMAND --help` lists the flags of a command."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, program: str, usage: str | None, description: str | None) -> None:
        super().__init__(
            program,
            usage,
            description,
            allow_abbrev=False,  # an abbreviation would break when a flag is added
            # To ask the terminal for its width would load shutil and three compressors.
            formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=80),
        )
        self.register("type", None, _unshielded)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


def parse(words: Sequence[str]) -> argparse.Namespace:
    """The arguments, with the command's function as ``run``. Help raises `SystemExit`."""
    if not words or words[0] not in commands.names():
        _explain(words)
    command = commands.load(words[0])
    parser = _Parser(f"escalier {words[0]}", None, command.__doc__)
    command.configure(parser)
    _add_common_arguments(parser)
    parser.set_defaults(run=command.run)
    return parser.parse_args([_shielded(word) for word in words[1:]])


def _shielded(word: str) -> str:
    """Keep argparse from taking a value such as ``-x+1`` for a flag."""
    negative = word.startswith("-") and not word.startswith("--") and word != "-"
    return f" {word}" if negative and word not in _SHORT_FLAGS else word


def _unshielded(word: str) -> str:
    return word[1:] if word.startswith(" -") else word


def _add_common_arguments(parser: argparse.ArgumentParser) -> None:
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
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show progress on standard error (default: on a terminal)",
    )
    add("--simd", choices=SIMD_LEVELS, help="the widest instruction set to use")
    add("--scheduler", metavar="ADDRESS", help="spread primes over this Dask cluster")


def _explain(words: Sequence[str]) -> NoReturn:
    """Answer a command line that does not start with a command."""
    names = commands.names()
    if words and words[0] == "--version":
        print(f"escalier {__version__}")
        raise SystemExit(0)
    if words and words[0] in ("-h", "--help", "help"):
        if len(words) > 1 and words[1] in names:
            parse([words[1], "--help"])
        listing = "\n".join(f"  {name:<11}{_summary(name)}" for name in names)
        usage = "escalier COMMAND (FILE | -e EQUATION ...) [flags]"
        parser = _Parser("escalier", usage, _OVERVIEW.format(commands=listing))
        parser.add_argument("--version", action="store_true", help="show the version and exit")
        parser.print_help()
        raise SystemExit(0)

    from difflib import get_close_matches

    problem = f"{words[0]!r} is not a command" if words else "a command is missing"
    if words and (close := get_close_matches(words[0], names, n=1)):
        raise InputError(f"{problem}; did you mean `escalier {close[0]}`?")
    raise InputError(f"{problem}; start with one of {', '.join(names)}, or see `escalier --help`")


def _summary(name: str) -> str:
    return (commands.load(name).__doc__ or "").partition("\n")[0]
