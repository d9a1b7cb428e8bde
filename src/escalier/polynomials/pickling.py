"""Polynomials as plain data, independent of the machine and of the kernels' layout."""

from __future__ import annotations

import sys
from array import array

from escalier._kernel.polynomials.arithmetic import divide_by_constant
from escalier._kernel.polynomials.building import TermsBuilder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier.polynomials.polynomial import Polynomial
    from escalier.polynomials.ring import Ring


def _little_endian(data: bytes) -> bytes:
    """Native 32-bit integers as little-endian ones, and back."""
    if sys.byteorder == "little":
        return data
    words = array("I", data)
    words.byteswap()
    return words.tobytes()


def pack(f: Polynomial) -> tuple[object, ...]:
    """The arguments from which `unpack` makes the polynomial again."""
    return f.ring, _little_endian(f._terms.exponent_bytes()), *f._terms.fraction()


def unpack(ring: Ring, exponents: bytes, numerators: list[object], denominator: int) -> Polynomial:
    """The inverse of `pack`. Pickles refer to it by name."""
    builder = TermsBuilder(ring._context)
    builder.add_rows(_little_endian(exponents), numerators)
    return ring._wrap(divide_by_constant(builder.finish(), ring._context.constant(denominator)))
