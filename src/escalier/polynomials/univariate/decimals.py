"""Numbers as decimal text, with a bound on the error."""

from __future__ import annotations

from math import floor, log10
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq, mpz

from escalier.polynomials.univariate.balls import Ball, midpoint

if TYPE_CHECKING:
    from collections.abc import Iterable


class Decimals(NamedTuple):
    """The number lies within ``radius`` of ``re + im*i``."""

    re: str
    im: str
    radius: str

    def __str__(self) -> str:
        if self.im == "0":
            return self.re
        if self.re == "0":
            return f"{self.im}i"
        return f"{self.re} {'-' if self.im[0] == '-' else '+'} {self.im.lstrip('-')}i"


def of_rational(value: mpq, digits: int) -> Decimals:
    """A rational number, to at most that many significant digits."""
    text, error = _rounded(value, digits, trim=True)
    return Decimals(text, "0", _bound([error]))


def of_ball(ball: Ball, digits: int) -> Decimals:
    """A ball. A part that may be zero prints as 0, and the other with that many digits."""
    texts, errors = [], []
    for part in (ball.real, ball.imag):
        centre = midpoint(part)
        text, error = ("0", abs(centre)) if part.contains(0) else _rounded(centre, digits)
        texts.append(text)
        errors.append(error + midpoint(part.rad()))
    return Decimals(texts[0], texts[1], _bound(errors))


def _exponent(value: mpq) -> int:
    """The largest k with 10^k <= value."""
    k = floor((value.numerator.bit_length() - value.denominator.bit_length()) * log10(2)) + 1
    while mpq(10) ** k > value:
        k -= 1
    return k


def _rounded(value: mpq, digits: int, *, trim: bool = False) -> tuple[str, mpq]:
    """The text and its error. With ``trim``, text that is exact loses its trailing zeros."""
    if not value:
        return "0", value
    exponent = _exponent(abs(value))
    unit = mpq(10) ** (exponent + 1 - digits)
    count = mpz(round(abs(value) / unit))
    error, text = abs(abs(value) - count * unit), str(count)
    exponent, text = exponent + len(text) - digits, text[:digits]
    if trim and not error:
        text = text.rstrip("0")
    if -5 <= exponent < digits:
        padded = "0" * -exponent + text.ljust(exponent + 1, "0")
        point, suffix = max(exponent, 0) + 1, ""
    else:
        padded, point, suffix = text, 1, f"e{exponent:+d}"
    mantissa = f"{padded[:point]}.{padded[point:]}".rstrip(".")
    return "-" * (value < 0) + mantissa + suffix, error


def _bound(errors: Iterable[mpq]) -> str:
    """Two digits that are at least the length of a vector of one or two errors."""
    smaller, larger = sorted([mpq(0), *errors])[-2:]
    length = larger + smaller / 2
    if not length:
        return "0"
    exponent = _exponent(length)
    tenths = int(length / mpq(10) ** (exponent - 1)) + 1
    return f"{tenths // 10}.{tenths % 10}e{exponent:+d}"
