"""Numbers as decimal text, with a bound on the error."""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Decimal
from math import floor, log10
from typing import NamedTuple

from gmpy2 import mpq, mpz

from escalier.polynomials.univariate.balls import Ball

_GUARD_DIGITS = 4
_FLOAT_DIGITS, _FLOAT_EXPONENT = 15, 300  # that a float is sure to hold
_SPECIFICATION = re.compile(
    r"(?P<align>.?[<>=^])?(?P<sign>[-+ ]?)(?P<width>\d*)"
    r"(?P<style>,?(?:\.(?P<places>\d+))?(?P<kind>[eEfFgG%]?))"
)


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


class _Rounded(NamedTuple):
    """A real number lies within ``error * 10^exponent`` of the text."""

    text: str
    error: mpz
    exponent: int


def of_rational(value: mpq, digits: int) -> Decimals:
    """A rational number, to at most that many significant digits."""
    size = floor((value.numerator.bit_length() - value.denominator.bit_length()) * log10(2))
    exponent = size - digits - _GUARD_DIGITS
    scaled = value / mpq(10) ** exponent
    part = _round(mpz(scaled), mpz(scaled.denominator > 1), exponent, digits, trim=True)
    return Decimals(part.text, "0", _bound([part]))


def of_ball(ball: Ball, digits: int) -> Decimals:
    """A ball. A part that may be zero prints as 0, and the others with that many digits."""
    parts = []
    for part in (ball.real, ball.imag):
        centre, radius, exponent = map(int, part.mid_rad_10exp(digits + _GUARD_DIGITS))
        parts.append(_round(mpz(centre), mpz(radius), exponent, digits))
    return Decimals(parts[0].text, parts[1].text, _bound(parts))


def formatted(digits_of: Callable[[int], Decimals], specification: str) -> str:
    """As `format` writes a float or a complex number, but with true digits beyond theirs."""
    parts = real, imag = [Decimal(text) for text in digits_of(2 * _FLOAT_DIGITS)[:2]]
    if match := _SPECIFICATION.fullmatch(specification):
        digits = int(match["places"] or 6) + 1
        if match["kind"] in ("f", "F", "%"):
            digits += max(part.adjusted() for part in parts) + 2 * (match["kind"] == "%")
        if digits > _FLOAT_DIGITS or any(abs(part.adjusted()) > _FLOAT_EXPONENT for part in parts):
            real, imag = map(Decimal, digits_of(max(digits, 0) + _FLOAT_DIGITS)[:2])
            style = match["style"]
            if (
                match["places"] is None and match["kind"]
            ):  # unlike a float, a Decimal has no default
                style = f"{style[:-1]}.6{match['kind']}"
            layout = f"{match['align'] or ''}{match['sign']}{match['width']}"
            if not imag:
                return format(real, layout + style)
            text = f"{real:{match['sign']}{style}}{imag:+{style}}j"
            return format(text, f"{match['align'] or '>'}{match['width']}")
    return format(complex(float(real), float(imag)) if imag else float(real), specification)


def _round(centre: mpz, radius: mpz, exponent: int, digits: int, *, trim: bool = False) -> _Rounded:
    """A ball in units of 10^exponent. With ``trim``, exact text loses its trailing zeros."""
    size = abs(centre)
    if size <= radius:
        return _Rounded("0", size + radius, exponent)
    dropped = max(len(str(size)) - digits, 0)
    unit = mpz(10) ** dropped
    count = (size + unit // 2) // unit
    text, error = str(count), abs(size - count * unit) + radius
    leading, text = exponent + dropped + len(text) - 1, text[:digits]
    if trim and not error:
        text = text.rstrip("0")
    if -5 <= leading < digits:
        text, point, suffix = "0" * -leading + text.ljust(leading + 1, "0"), max(leading, 0) + 1, ""
    else:
        point, suffix = 1, f"e{leading:+d}"
    mantissa = f"{text[:point]}.{text[point:]}".rstrip(".")
    return _Rounded("-" * (centre < 0) + mantissa + suffix, error, exponent)


def _bound(parts: list[_Rounded]) -> str:
    """Two digits that are at least the length of the vector of one or two errors."""
    parts = [part for part in parts if part.error]
    if not parts:
        return "0"
    unit = max(len(str(part.error)) + part.exponent for part in parts) - _GUARD_DIGITS
    errors = [0, *(_in_units(part.error, part.exponent - unit) for part in parts)]
    smaller, larger = sorted(errors)[-2:]
    length = str(larger + smaller // 2 + 1)
    tenths = str(int(length[:2]) + 1)
    return f"{tenths[0]}.{tenths[1]}e{unit + len(length) + len(tenths) - 3:+d}"


def _in_units(count: mpz, exponent: int) -> int:
    """count * 10^exponent, rounded up."""
    if exponent >= 0:
        return int(count * 10**exponent)
    return int(str(count)[:exponent] or 0) + 1
