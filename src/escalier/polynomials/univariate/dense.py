"""Fast polynomials in one variable, behind one interface for every field.

The polynomials themselves have ``+ - * // % **``, ``==``, truth and ``degree()``. All else is
asked of their `DenseRing`.
"""

from __future__ import annotations

from itertools import count
from math import prod
from operator import mul
from typing import TYPE_CHECKING, Any

import flint
from gmpy2 import lcm, mpq, mpz

from escalier._kernel.control import checkpoint
from escalier._kernel.polynomials.building import TermsBuilder
from escalier.errors import SizeLimitError, UnsupportedError
from escalier.polynomials.extensions import Extension, NumberField
from escalier.polynomials.flattening import flatten, unflatten
from escalier.polynomials.ring import Ring
from escalier.polynomials.univariate.sparse import SparseRing
from escalier.settings import current

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

    from escalier.polynomials import Field, Polynomial

Dense = Any
Factors = list[tuple[Dense, int]]

WORD_PRIME_LIMIT = 2**63
_MAX_DEGREE = 10**7


class DenseRing:
    """The polynomials in one variable over a field. The defaults suit those of python-flint."""

    characteristic: int

    def make(self, coefficients: Sequence[Any]) -> Dense:
        """The polynomial with these elements of the field, the constant one first."""
        raise NotImplementedError

    def coefficients(self, f: Dense) -> list[Any]:
        """The inverse of `make`."""
        raise NotImplementedError

    def read(self, f: Polynomial, index: int = 0) -> Dense:
        """A polynomial in which only the variable at ``index`` occurs."""
        if f.degree() > _MAX_DEGREE:
            raise SizeLimitError(f"the degree {f.degree():,} is too high; {_MAX_DEGREE:,} at most")
        coefficients = [f.ring.field.zero] * (f.degree() + 1)
        for exponents, value in f.terms().items():
            coefficients[exponents[index] if exponents else 0] = value
        return self.make(coefficients)

    def write(self, f: Dense, ring: Ring, index: int = 0) -> Polynomial:
        """The inverse of `read`."""
        pairs = enumerate(self.coefficients(f))
        return ring._from_pairs((_power(ring, index, k), c) for k, c in pairs if c)

    def monic(self, f: Dense) -> Dense:
        """The multiple with the leading coefficient 1, or zero."""
        return f * (1 / f.leading_coefficient()) if f else f

    def derivative(self, f: Dense) -> Dense:
        """The derivative."""
        return f.derivative()

    def gcd(self, f: Dense, g: Dense) -> Dense:
        """The monic greatest common divisor."""
        return f.gcd(g)

    def invert(self, f: Dense, modulus: Dense) -> Dense:
        """The inverse modulo a coprime polynomial."""
        checkpoint()
        return (f % modulus).xgcd(modulus)[1]

    def factor(self, f: Dense) -> Factors:
        """The monic irreducible factors with their exponents."""
        checkpoint()
        return [(self.monic(part), int(exponent)) for part, exponent in f.factor()[1]]

    def square_free(self, f: Dense) -> Factors:
        """For each exponent, from the lowest, the monic product of the factors that have it."""
        checkpoint()
        return merge_exponents((self.monic(part), e) for part, e in f.factor_squarefree()[1])

    def separable_part(self, f: Dense) -> Dense:
        """The monic polynomial that has each root once."""
        part = prod((part for part, _ in self.square_free(f)), start=self.make([1]))
        if self.characteristic and self.gcd(part, self.derivative(part)).degree() > 0:
            raise UnsupportedError(
                f"this needs a {self.characteristic}-th root of a parameter, which the field "
                "lacks; write that parameter as such a power of a new one"
            )
        return part

    def with_power_sums(self, sums: Sequence[Any]) -> Dense:
        """The monic polynomial whose n roots have these sums of powers 1 to n (Newton).

        The characteristic must not be between 1 and n.
        """
        descending: list[Any] = [1]
        for k in range(1, len(sums) + 1):
            checkpoint()
            descending.append(-sum(map(mul, descending, reversed(sums[:k]))) / k)
        return self.make(descending[::-1])

    def compose(self, f: Dense, g: Dense, modulus: Dense) -> Dense:
        """f(g) modulo a polynomial."""
        value = self.make([])
        for coefficient in reversed(self.coefficients(f)):
            checkpoint()
            value = (value * g + self.make([coefficient])) % modulus
        return value


def _power(ring: Ring, index: int, exponent: int) -> tuple[int, ...]:
    return tuple(exponent * (i == index) for i in range(len(ring.variables)))


def merge_exponents(factors: Iterable[tuple[Dense, int]]) -> Factors:
    """Multiply the factors that have the same exponent, and sort by that."""
    merged: dict[int, Dense] = {}
    for part, exponent in factors:
        merged[int(exponent)] = merged[exponent] * part if exponent in merged else part
    return [(merged[exponent], exponent) for exponent in sorted(merged)]


class RationalPolynomials(DenseRing):
    """Over Q, as ``fmpq_poly``."""

    characteristic = 0

    def make(self, coefficients: Sequence[Any]) -> Dense:
        """Put all over one denominator."""
        common = lcm(*(c.denominator for c in coefficients))
        numerators = [int(c.numerator * (common // c.denominator)) for c in coefficients]
        return flint.fmpq_poly(numerators, int(common))

    def coefficients(self, f: Dense) -> list[Any]:
        """As ``mpq``."""
        common = mpz(int(f.denom()))
        return [mpq(int(c), common) for c in f.numer().coeffs()]

    def write(self, f: Dense, ring: Ring, index: int = 0) -> Polynomial:
        """Divide only once."""
        builder = TermsBuilder(ring._context)
        for k, c in enumerate(f.numer().coeffs()):
            builder.add(_power(ring, index, k), int(c))
        return ring._wrap(builder.finish()) / int(f.denom())


class ResiduePolynomials(DenseRing):
    """Over GF(p), as ``nmod_poly`` or ``fmpz_mod_poly``."""

    def __init__(self, prime: int) -> None:
        self.characteristic = prime
        self._any_size = flint.fmpz_mod_poly_ctx(prime)

    def make(self, coefficients: Sequence[Any]) -> Dense:
        """From integers of any size."""
        if self.characteristic < WORD_PRIME_LIMIT:
            return flint.nmod_poly(list(coefficients), self.characteristic)
        return self._any_size(list(coefficients))

    def coefficients(self, f: Dense) -> list[Any]:
        """As ints from 0 to p - 1."""
        return list(map(int, f.coeffs()))

    def with_power_sums(self, sums: Sequence[Any]) -> Dense:
        """Its reverse is the exponential of a series, of which each step doubles the terms."""
        logarithm, reverse, known = -self.make(sums).integral(), self.make([1]), 1
        while known <= len(sums):
            known = min(2 * known, len(sums) + 1)
            quotient = reverse.derivative().mul_low(reverse.inverse_series_trunc(known), known - 1)
            reverse = reverse.mul_low(1 + logarithm - quotient.integral(), known)
        return self.make([0] * (known - reverse.length()) + reverse.coeffs()[::-1])

    def recurrence(self, sequence: list[int]) -> Dense:
        """The polynomial of the shortest linear recurrence of a sequence."""
        return self.make(self.coefficients(self._any_size.minpoly(sequence)))

    def roots(self, f: Dense) -> list[tuple[int, int]]:
        """The roots in the field, from the smallest, with their multiplicities."""
        return sorted((root, e) for part, e in self.square_free(f) for root in self._roots(part))

    def _roots(self, f: Dense) -> Iterator[int]:
        """By Cantor and Zassenhaus. python-flint would factor fully, and not stop at a limit."""
        p, t, random = self.characteristic, self.make([0, 1]), current().random()
        products = [f.gcd((t % f).pow_mod(p, f) - t)]  # of distinct linear factors
        while products:
            checkpoint()
            g = products.pop()
            if g.degree() == 1:
                yield int(-g[0])
            elif g.degree() > 1:
                part = g.gcd((t + random.randrange(p)).pow_mod(p // 2, g) - 1)
                products += [part, g // part]

    def values(self, f: Dense, points: list[int]) -> list[Any]:
        """At many points at once, as residues of python-flint."""
        checkpoint()
        return list(self._any_size(self.coefficients(f)).multipoint_evaluate(points))


class ExtensionPolynomials(DenseRing):
    """Over a field with generators, as a `Polynomial` in one variable."""

    def __init__(self, field: Extension) -> None:
        self.characteristic = field.characteristic
        self._ring = Ring((), field).extended()
        self._sparse = SparseRing(self._ring)

    def make(self, coefficients: Sequence[Any]) -> Dense:
        """From elements of the field or numbers."""
        return self._ring._from_pairs(((k,), c) for k, c in enumerate(coefficients))

    def coefficients(self, f: Dense) -> list[Any]:
        """As elements of the field."""
        return [c.constant_coefficient for c in f.dense(0)]

    def monic(self, f: Dense) -> Dense:
        """As a `Polynomial` does it."""
        return f.monic()

    def derivative(self, f: Dense) -> Dense:
        """As a `Polynomial` does it."""
        return f.derivative(0)

    def gcd(self, f: Dense, g: Dense) -> Dense:
        """With the parameters as variables."""
        return self._sparse.gcd([f, g])

    def invert(self, f: Dense, modulus: Dense) -> Dense:
        """By the extended Euclidean algorithm."""
        remainder, cofactor = modulus, self._ring.zero
        f, inverse = f % modulus, self._ring.one
        while f.degree() > 0:
            quotient, rest = divmod(remainder, f)
            remainder, cofactor, f, inverse = f, inverse, rest, cofactor - quotient * inverse
        return inverse / f

    def factor(self, f: Dense) -> Factors:
        """With the parameters as variables."""
        return self._sparse.factor(f)

    def square_free(self, f: Dense) -> Factors:
        """With the parameters as variables."""
        return merge_exponents(self._sparse.square_free(f))


class NumberFieldPolynomials(ExtensionPolynomials):
    """Over a number field."""

    def gcd(self, f: Dense, g: Dense) -> Dense:
        """By Euclid's algorithm."""
        while g:
            f, g = g, (f % g).monic()
        return f.monic()

    def square_free(self, f: Dense) -> Factors:
        """By Musser's algorithm."""
        parts, repeated = [], self.gcd(f, f.derivative(0))
        rest, exponent = (f // repeated).monic(), 1
        while rest.degree() > 0:
            later = self.gcd(rest, repeated)
            if later.degree() < rest.degree():
                parts.append((rest // later, exponent))
            rest, repeated, exponent = later, repeated // later, exponent + 1
        return parts

    def factor(self, f: Dense) -> Factors:
        """By Trager's algorithm."""
        return [(q, e) for part, e in self.square_free(f) for q in self._irreducibles(part)]

    def _irreducibles(self, f: Dense) -> list[Dense]:
        """Shift until the norm has no squares: its factors then match those of f."""
        (t,), (generator,) = self._ring.gens, self._ring.field.generators.values()
        for shift in count():
            flat, (moved, relation) = flatten(
                self._ring, [f.substitute({0: t - shift * generator})]
            )
            sparse = SparseRing(flat)
            factors = sparse.factor(sparse.resultant(moved, relation, 1))
            if all(exponent == 1 for _, exponent in factors):
                break
        norms = unflatten(self._ring, [q for q, _ in factors])
        return [self.gcd(f, q.substitute({0: t + shift * generator})) for q in norms]


RATIONAL = RationalPolynomials()


def dense_ring(field: Field) -> DenseRing:
    """The fastest polynomials over a field."""
    if isinstance(field, NumberField):
        return NumberFieldPolynomials(field)
    if isinstance(field, Extension):
        return ExtensionPolynomials(field)
    return ResiduePolynomials(field.characteristic) if field.characteristic else RATIONAL
