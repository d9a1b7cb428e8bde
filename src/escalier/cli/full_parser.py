"""Every command line, with help and error messages, by argparse."""

from __future__ import annotations

import argparse

from escalier import __version__
from escalier.cli import commands
from escalier.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, NoReturn

_SHORT_FLAGS = ("-e", "-h", "-o")
_OVERVIEW = """\
Gröbner bases, quotient rings and the solutions of polynomial systems.

commands:
{commands}

examples:
  escalier groebner system.txt --order lex
  escalier solve -e "x^2 + y^2 = 1" "x = y"

`escalier COMMAND --help` lists the flags of a command."""


class FullParser(argparse.ArgumentParser):
    """Raises `InputError`, and lets values start with a minus sign."""

    def __init__(self, program: str, description: str | None, usage: str | None = None) -> None:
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

    def parse_args(self, args: Any = None, namespace: Any = None) -> Any:
        return super().parse_args([_shielded(word) for word in args], namespace)


def _shielded(word: str) -> str:
    """Keep argparse from taking a value such as ``-x+1`` for a flag."""
    negative = word.startswith("-") and not word.startswith("--") and word != "-"
    return f" {word}" if negative and word not in _SHORT_FLAGS else word


def _unshielded(word: str) -> str:
    return word[1:] if word.startswith(" -") else word


def explain(words: Sequence[str]) -> list[str]:
    """Answer a line that does not start with a command, or turn ``help X`` into ``X --help``."""
    names = commands.names()
    if words and words[0] == "--version":
        print(f"escalier {__version__}")
        raise SystemExit(0)
    if words and words[0] in ("-h", "--help", "help"):
        if len(words) > 1 and words[1] in names:
            return [words[1], "--help"]
        listing = "\n".join(f"  {name:<11}{_summary(name)}" for name in names)
        usage = "escalier COMMAND (FILE | -e EQUATION ...) [flags]"
        parser = FullParser("escalier", _OVERVIEW.format(commands=listing), usage)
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
