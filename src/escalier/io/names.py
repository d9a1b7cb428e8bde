"""Names that another program will take for variables, and for nothing else."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import count

# Each program has hundreds of words of its own, and more in each release. So a name passes only
# if it has a shape that they leave to users: up to two letters or a Greek letter, then an index.
_GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|"
    "xi|rho|sigma|tau|phi|chi|psi|omega"
)
_STEM = f"(?:[A-Za-z]{{1,2}}|{_GREEK})"
_SINGULAR_WORDS = "IN NF QQ ZZ if or"
_MACAULAY2_WORDS = "CC GF HH OO QQ RR Up ZZ chi dd do gb hh id if ii in of on oo or pi to zeta"
_WORD = re.compile(r"[^-+*/^() ]+")  # a name or a number, in a polynomial that we printed


def for_singular(name: str) -> str:
    """``name``, or something like it that Singular can take."""
    name = _ascii(name)
    is_free = re.fullmatch(rf"{_STEM}[0-9_]*|\w+_\d*", name)
    return name if is_free and name not in _SINGULAR_WORDS.split() else name + "_"


def for_macaulay2(name: str) -> str:
    """The same for Macaulay2, where _ is an operator, and o1, o2, ... hold the outputs."""
    stem = re.sub(r"(?<=\d)_(?=\d)", "'", _ascii(name.rstrip("'"))).replace("_", "")
    name = stem + "'" * (len(name) - len(name.rstrip("'")))
    is_free = re.fullmatch(rf"(?!o\d+$){_STEM}[0-9']*|.*'", name)
    return name if is_free and name not in _MACAULAY2_WORDS.split() else name + "'"


def for_phcpack(name: str) -> str:
    """The same for PHCpack, which takes a leading e or i for part of a number."""
    name = _ascii(name)[:64]
    return "v" + name if name[0] in "eEiI" else name


def for_msolve(name: str) -> str:
    """The same for msolve, which splits its list of variables at every comma."""
    return _ascii(name) if "," in name else name


def for_flint(name: str) -> str:
    """The same for python-flint, which has only ASCII."""
    return name if name.isascii() else _ascii(name)


def renaming(names: Sequence[str], adapt: Callable[[str], str]) -> dict[str, str]:
    """A distinct new name for each of ``names`` that ``adapt`` changes."""
    taken = {name for name in names if adapt(name) == name}
    changed = {}
    for name in names:
        if adapt(name) != name:
            changed[name] = fresh(name, adapt, taken)
    return changed


def fresh(wish: str, adapt: Callable[[str], str], taken: set[str]) -> str:
    """A name like ``wish`` that is not yet ``taken``, and now is."""
    name, stem = adapt(wish), _ascii(wish)[:50]
    for number in count(1):
        if name not in taken:
            break
        name = adapt(f"{stem}_{number}")
    taken.add(name)
    return name


def rename(text: str, changes: dict[str, str]) -> str:
    """The text of a polynomial under new names."""
    if not changes:
        return text
    return _WORD.sub(lambda word: changes.get(word[0], word[0]), text)


def in_order_of_appearance(text: str, names: Sequence[str]) -> list[str]:
    """Those of ``names`` that occur in the text of some polynomials."""
    wanted = set(names)
    return list(dict.fromkeys(word[0] for word in _WORD.finditer(text) if word[0] in wanted))


def _ascii(name: str) -> str:
    """Letters, digits and _, starting with a letter: α[1,2] is alpha_1_2."""
    letters = "".join(map(_spell, unicodedata.normalize("NFD", name)))
    return letters if letters[:1].isalpha() else "v" + letters


def _spell(character: str) -> str:
    if character.isascii():
        return {"[": "_", ",": "_", "]": "", "'": "p"}.get(character, character)
    if unicodedata.combining(character):
        return ""
    words = unicodedata.name(character, "").split()
    if words[:1] != ["GREEK"] or not words[-1].isalpha():
        return f"u{ord(character):x}"
    spelled = words[-1].lower().replace("lamda", "lambda")
    return spelled.capitalize() if character.isupper() else spelled
