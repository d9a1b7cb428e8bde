"""A shortcut past argparse, whose imports take as long as a small basis, for plain command lines.

It reads a file name, switches, and flags with one value. All else, errors included, is argparse's.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, NoReturn


class NotPlainError(Exception):
    """The command line or a declaration needs argparse."""


class Arguments:
    """The values, as attributes."""


class PlainParser:
    """Takes the same declarations as `argparse.ArgumentParser`."""

    def __init__(self) -> None:
        self._arguments = Arguments()
        self._declarations: dict[str, dict[str, Any]] = {}  # by flag; the file's is under ""

    def __getattr__(self, name: str) -> NoReturn:
        raise NotPlainError

    def add_argument_group(self, *texts: str) -> PlainParser:
        return self

    def add_argument(self, *names: str, **how: Any) -> None:
        flags = names if names[0].startswith("-") else ("",)
        if flags[0] in self._declarations or "required" in how or how.get("default") is not None:
            raise NotPlainError
        if flags == ("",) and how.get("nargs") != "?":
            raise NotPlainError
        name = next((name for name in names if name.startswith("--")), names[0])
        how.setdefault("dest", name.lstrip("-").replace("-", "_"))
        default = {"store_true": False, "store_false": True}.get(how.get("action", "store"))
        vars(self._arguments).setdefault(how["dest"], how.get("default", default))
        self._declarations |= dict.fromkeys(flags, how)

    def parse_args(self, words: Sequence[str]) -> Arguments:
        rest = iter(words)
        for word in rest:
            is_flag = word.startswith("-")
            how = self._declarations.get(word) if is_flag else self._declarations.pop("", None)
            if how is None:
                raise NotPlainError
            if how.get("action") in ("store_true", "store_false"):
                value: object = how["action"] == "store_true"
            elif "action" in how or (is_flag and "nargs" in how):
                raise NotPlainError
            else:
                value = _converted(next(rest, "-") if is_flag else word, how)
            setattr(self._arguments, how["dest"], value)
        return self._arguments


def _converted(word: str, how: dict[str, Any]) -> object:
    try:
        value = how.get("type", str)(word)
    except Exception:
        raise NotPlainError from None
    if word.lstrip().startswith("-") or value not in how.get("choices", [value]):
        raise NotPlainError
    return value
