"""Small tools for the real and complex balls of python-flint."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import contextmanager
from math import ceil, log2
from threading import RLock
from typing import TYPE_CHECKING, Any

from flint import arb, ctx
from gmpy2 import mpq, mpz

from escalier._kernel.control import checkpoint
from escalier.errors import InputError, InputTypeError

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

Ball = Any  # an arb or an acb
# Takes a number of bits. The balls hold one number, and shrink to it as the bits grow.
Enclosures = Callable[[int], Ball]

START_BITS = 64
_MAX_DIGITS = 10**7
_LOCK = RLock()  # python-flint has one precision for all threads


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Compute with balls at this precision."""
    checkpoint()
    with _LOCK:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def doublings(bits: int = START_BITS) -> Iterator[int]:
    """Ever higher precisions, for a loop that ends once its balls are small enough."""
    while True:
        checkpoint()
        yield bits
        bits *= 2


def read_digits(digits: Any) -> int:
    """A number of decimal digits that a user gave."""
    if isinstance(digits, bool) or not hasattr(digits, "__index__"):
        raise InputTypeError(f"digits must be an integer, not {digits!r}")
    if not 1 <= digits <= _MAX_DIGITS:
        raise InputError(f"digits must be between 1 and {_MAX_DIGITS:,}, not {digits}")
    return int(digits)


def bits_for(digits: int) -> int:
    """Enough bits to round to that many digits."""
    return ceil(digits * log2(10)) + 8


def to_ball(value: Any) -> Ball:
    """A rational number as a ball at the current precision."""
    return arb(int(value.numerator)) / int(value.denominator)


def midpoint(ball: Ball) -> mpq:
    """The centre of a real ball."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mpq(mpz(mantissa) << exponent) if exponent >= 0 else mpq(mantissa, mpz(1) << -exponent)


def ends(ball: Ball) -> tuple[mpq, mpq]:
    """The lowest and highest number in a real ball."""
    centre, radius = midpoint(ball), midpoint(ball.rad())
    return centre - radius, centre + radius


def ranks(balls: Sequence[Ball]) -> list[int]:
    """Number real balls from the lowest. Those that a chain of overlaps links share a number."""
    with precision(max((ball.bits() for ball in balls), default=0) + START_BITS):
        lows, highs = [ball.lower() for ball in balls], [ball.upper() for ball in balls]
    result, rank, reach = [0] * len(balls), -1, arb.neg_inf()
    for index in sorted(range(len(balls)), key=lows.__getitem__):
        rank += lows[index] > reach
        result[index], reach = rank, max(reach, highs[index])
    return result


def positions(boxes: Sequence[Sequence[Ball]]) -> list[tuple[int, ...]]:
    """The `ranks` of the parts of each coordinate. Boxes at different positions are disjoint."""
    columns = []
    for column in zip(*boxes, strict=True):
        checkpoint()
        columns += [ranks([z.real for z in column]), ranks([z.imag for z in column])]
    return list(zip(*columns, strict=True)) if columns else [()] * len(boxes)
