"""What the text in a spreadsheet's cell means: a number, a word, a gap, or a variable's name."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from escalier.errors import InputError
from escalier.polynomials import QQ
from escalier.polynomials.parsing import variable_names

_SIGNS = str.maketrans("−–\xa0\u202f\u2009’⁄", "--   '/", "\u200b\u200e\u200f\ufeff")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_GAP = re.compile(
    r"|[+-]?(?:nan|inf|infinity|∞)|n/?a|<na>|null|\?|\.|#n[/.]?[av]|#(?:div/0|[a-z¡]+)[!?]|##+",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"[+-]?[0-9]+ ?/ ?[0-9]+")
_DECIMALS = {
    mark: re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?[0-9])"
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<decimals>[0-9]*))?(?P<power>[eE][+-]?[0-9]+)?(?P<percent> ?%)?"
    )
    for mark, other in (".,", ",.")
}


def tidy(text: str) -> str:
    """The text with plain signs and spaces, and without invisible characters."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_SIGNS).translate(_FULL_WIDTH)
    return text.strip()


def is_gap(text: str) -> bool:
    """Whether a cell is empty, or says that its value is missing or not finite."""
    return _GAP.fullmatch(text) is not None


def marks(text: str) -> str:
    """The decimal marks under which a cell is a number: none, one or both."""
    if (text.isascii() and text.isdigit()) or _FRACTION.fullmatch(text):
        return ".,"
    return "".join(mark for mark, pattern in _DECIMALS.items() if pattern.fullmatch(text))


def number(text: str, mark: str) -> Any:
    """The exact value of a cell that is a number under this decimal mark."""
    if len(text) < 20 and text.isdigit():
        return int(text)
    parts = _DECIMALS[mark].fullmatch(text)
    if parts is None:
        return QQ(text)
    whole = re.sub("[^0-9]", "", parts["whole"]) or "0"
    value = QQ(f"{parts['sign']}{whole}.{parts['decimals'] or 0}{parts['power'] or ''}")
    return value / 100 if parts["percent"] else value


def names_for(headers: Sequence[str]) -> list[str]:
    """Distinct names of variables for distinct headers. A header that is a name stays as it is.

    >>> names_for(["x", "Temp (°C)", "2nd dose", "%"])
    ['x', 'Temp_C', 'x_2nd_dose', 'x4']
    """
    names = [_name_for(header) or f"x{i + 1}" for i, header in enumerate(headers)]
    taken = {name for name, header in zip(names, headers, strict=True) if name == header}
    for i, (stem, header) in enumerate(zip(names, headers, strict=True)):
        if stem != header:
            copies = (f"{stem}_{k}" if k > 1 else stem for k in range(1, len(headers) + 2))
            names[i] = next(name for name in copies if name not in taken)
            taken.add(names[i])
    return names


def default_names(count: int) -> list[str]:
    """Names for columns without headers."""
    return list("xyz"[:count]) if count <= 3 else [f"x{i + 1}" for i in range(count)]


def _name_for(header: str) -> str | None:
    words = "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", header)))
    in_ascii = "_".join(re.findall("[A-Za-z0-9]+", words))
    for text in (header, words, words and f"x_{words}", in_ascii):
        with suppress(InputError):
            if len(names := variable_names(text)) == 1 and not text.endswith(","):
                return names[0]
    return None
