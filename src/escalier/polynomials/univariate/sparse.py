"""Gcds, factors and resultants in any number of variables, by python-flint.

The generators of an extension field count as further variables, so over a number field only
`resultant` is right.
"""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING, Any

from escalier._kernel.control import checkpoint
from escalier.polynomials.extensions import RationalFunctions
from escalier.polynomials.flattening import clear_denominators, flat_ring, unflatten
from escalier.polynomials.univariate import hensel

if TYPE_CHECKING:
    from collections.abc import Iterable

    from escalier.polynomials import Polynomial, Ring


class SparseRing:
    """The passage between a ring that has variables and python-flint's sparse polynomials."""

    def __init__(self, ring: Ring) -> None:
        flat = flat_ring(ring)
        self._ring = ring
        self._fractions = RationalFunctions(flat.variables, flat.field)

    def _read(self, f: Polynomial) -> Any:
        checkpoint()
        return self._fractions._to_flint(clear_denominators(f)[0])

    def _write(self, f: Any) -> Polynomial:
        return unflatten(self._ring, [self._fractions._from_flint(f)])[0]

    def _monic_parts(self, parts: Iterable[tuple[Any, int]]) -> list[tuple[Polynomial, int]]:
        written = ((self._write(part), int(exponent)) for part, exponent in parts)
        return [(part.monic(), exponent) for part, exponent in written if not part.is_constant]

    def gcd(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        """The monic greatest common divisor."""
        return self._write(reduce(lambda a, b: a.gcd(b), map(self._read, polynomials))).monic()

    def factor(self, f: Polynomial) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors with their exponents."""
        return self._monic_parts(hensel.factor(self._read(f)))

    def square_free(self, f: Polynomial) -> list[tuple[Polynomial, int]]:
        """Coprime monic factors without squares, with their exponents, which may repeat."""
        return self._monic_parts(self._read(f).factor_squarefree()[1])

    def resultant(self, f: Polynomial, g: Polynomial, index: int) -> Polynomial:
        """The resultant with respect to the variable at ``index``."""
        if not f or not g:
            return self._ring.zero
        below_f, below_g = unflatten(self._ring, [clear_denominators(h)[1] for h in (f, g)])
        value = self._write(self._read(f).resultant(self._read(g), index))
        return value / (below_f ** g.degree(index) * below_g ** f.degree(index))
