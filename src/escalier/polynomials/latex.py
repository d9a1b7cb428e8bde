"""Polynomials and rings in LaTeX."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from escalier.polynomials.polynomial import Polynomial
    from escalier.polynomials.ring import Ring

_SHOWN_TERMS = 24
_SHOWN_DIGITS = 40
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK_NAMES.split(), strict=True))
_INDEXED = re.compile(r"([^\W\d_]+)(?:_?(\d+(?:_\d+)*)|_([^\W_]+)|\[([\w,]+)\])")


def name_latex(name: str) -> str:
    r"""A variable's name, with its index lowered. No name becomes a command, Greek letters aside.

    >>> print(*map(name_latex, ["x1", "alpha_2", "z[1,2]", "end", "a_b_c"]))
    x_{1} \alpha_{2} z_{1,2} \mathit{end} \mathit{a\_b\_c}
    """
    indexed = _INDEXED.fullmatch(name)
    if indexed is None:
        return _word(name)
    stem, digits, word, listed = indexed.groups()
    index = _word(word) if word else (digits or listed).replace("_", ",")
    return f"{_word(stem)}_{{{index}}}"


def _word(word: str) -> str:
    word = _GREEK.get(word, word)
    if word in _GREEK.values():
        return f"\\{word}"
    if len(word) == 1 and word.isascii() and word.isalnum():
        return word
    escaped = re.sub(r"[_#$%&{}]", r"\\\g<0>", word)
    return f"\\mathit{{{escaped}}}" if word.isascii() else f"\\textit{{{escaped}}}"


def polynomial_latex(f: Polynomial, *, shorten: bool = False) -> str:
    """To ``shorten`` is to leave out the middle of a long sum and of a long number."""
    if not f:
        return "0"
    hidden = len(f) - _SHOWN_TERMS if shorten else 0
    half = _SHOWN_TERMS // 2
    shown = [*range(half), *range(len(f) - half, len(f))] if hidden > 1 else range(len(f))
    names = [name_latex(name) for name in f.ring.variables]
    pieces = []
    for i in shown:
        negative, coefficient = _coefficient(f._terms.coefficient(i), shorten)
        powers = [
            name if exponent == 1 else f"{name}^{{{exponent}}}"
            for name, exponent in zip(names, f._terms.exponents(i), strict=True)
            if exponent
        ]
        factors = powers if powers and coefficient == "1" else [coefficient, *powers]
        pieces.append((" - " if negative else " + ") + " ".join(factors))
    if hidden > 1:
        pieces.insert(half, rf" + \underbrace{{\cdots}}_{{{hidden} \text{{ terms}}}}")
    text = "".join(pieces)
    return text[3:] if text.startswith(" + ") else f"-{text[3:]}"


def _coefficient(value: Any, shorten: bool) -> tuple[bool, str]:
    """Whether a coefficient is written with a minus sign, and what follows that."""
    top, bottom = value.numerator, value.denominator
    if hasattr(value, "field"):
        negative = top.leading_coefficient < 0
        above, below = (
            polynomial_latex(g, shorten=shorten) for g in (top * (-1) ** negative, bottom)
        )
        if below == "1" and len(top) > 1:
            above = rf"\left({above}\right)"
    else:
        negative, above, below = top < 0, _digits(abs(top), shorten), _digits(bottom, shorten)
    return negative, above if below == "1" else rf"\frac{{{above}}}{{{below}}}"


def _digits(number: int, shorten: bool) -> str:
    from gmpy2 import mpz

    text, half = str(mpz(number)), _SHOWN_DIGITS // 4
    if not shorten or len(text) <= _SHOWN_DIGITS:
        return text
    return rf"\underbrace{{{text[:half]}\ldots{text[-half:]}}}_{{{len(text)} \text{{ digits}}}}"


def field_latex(field: Any) -> str:
    """The usual symbol for a field."""
    if field.generators:
        return f"{field_latex(field.ring.field)}({_names(field.ring.variables)})"
    p = field.characteristic
    return rf"\mathbb{{F}}_{{{_digits(p, True)}}}" if p else r"\mathbb{Q}"


def ring_latex(ring: Ring) -> str:
    """The field, and the variables in square brackets."""
    return f"{field_latex(ring.field)}[{_names(ring.variables)}]"


def _names(names: tuple[str, ...]) -> str:
    if len(names) > _SHOWN_TERMS:
        return rf"{_names(names[:3])}, \ldots, {name_latex(names[-1])}"
    return ", ".join(map(name_latex, names))
