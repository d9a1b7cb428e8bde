"""Identities that need no expansion."""

from __future__ import annotations

from itertools import combinations
from math import log2, prod
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fq_default_ctx

from escalier._kernel.polynomials.coefficients import ObjectDomain
from escalier.errors import DivisionError, InputTypeError, SizeLimitError, UnsupportedError
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.fields import QQ, Field, as_field, is_prime
from escalier.polynomials.parsing import infer_variables, parse_many
from escalier.polynomials.ring import Ring
from escalier.settings import current

if TYPE_CHECKING:
    from collections.abc import Callable

_SAFETY_BITS = 80  # by which the field of evaluation is larger than the expression
_MAX_BITS = 1024


def vandermonde_determinant(nodes: object, *, field: object = None) -> Any:
    """The product of b - a over all pairs of nodes with a before b, which may be polynomials.

    >>> es.univariate.vandermonde_determinant([1, 2, 4])
    mpq(6,1)
    >>> es.univariate.vandermonde_determinant([0, "x", 1])
    -x^2 + x
    """
    ring, listed = as_polynomials(nodes, field=field)
    value = prod((b - a for a, b in combinations(listed, 2)), start=ring.one)
    return value if ring.variables else value.constant_coefficient


class ZeroTest(NamedTuple):
    """The verdict of `is_zero`, and true if that is "zero".

    >>> es.univariate.is_zero("(x + 1)^2 - x^2")
    ZeroTest(is_zero=False, error_bound=0.0)
    """

    is_zero: bool
    error_bound: float  # on the probability that a nonzero expression gets this verdict wrongly

    def __bool__(self) -> bool:
        return self.is_zero


def is_zero(expression: str, *, field: object = QQ) -> ZeroTest:
    """Test an expression or equation in any variables at a random point, without expanding it.

    The point lies in a finite field so large that, by the lemma of Schwartz and Zippel, "zero" is
    wrong with a probability below 2^-70. "Not zero" is certain.

    >>> verdict = es.univariate.is_zero("(x^2 - y^2)^100000 = (x - y)^100000 * (x + y)^100000")
    >>> bool(verdict), verdict.error_bound < 1e-21
    (True, True)
    """
    if not isinstance(expression, str):
        raise InputTypeError(f"the expression must be text, not {type(expression).__name__}")
    if (base := as_field(field)).generators:
        raise UnsupportedError(f"the test works over QQ and GF(p), not {base}; leave out `field`")
    names, random, p = infer_variables([expression]), current().random(), base.characteristic
    size = _evaluate(expression, _Size.of, 0, dict.fromkeys(names, _Size(1, 0))).above
    bits = (size.degree + size.bits).bit_length() + _SAFETY_BITS
    if bits > _MAX_BITS:
        raise SizeLimitError("the degree of the expression is too high to test")
    if p:
        degree, bad_primes = int(bits / log2(p)) + 1, 0.0
    else:
        while not is_prime(p := random.randrange(2 ** (bits - 1), 2**bits)):
            pass
        # Of over 2^bits / (4 bits) such primes, at most size.bits / (bits - 1) divide a term.
        degree, bad_primes = 1, 8 * size.bits / 2**bits
    values: Any = fq_default_ctx(p, degree, check_prime=False)
    point = {name: values([random.randrange(p) for _ in range(degree)]) for name in names}
    try:
        value = _evaluate(expression, values.zero().__add__, p, point)
    except ZeroDivisionError:
        raise DivisionError("the expression divides by zero") from None
    if not value.is_zero():
        return ZeroTest(False, 0.0)
    return ZeroTest(True, size.degree / p**degree + bad_primes)


def _evaluate(
    expression: str, lift: Callable[[Any], Any], characteristic: int, point: dict[str, Any]
) -> Any:
    """Parse with other objects in place of numbers and variables."""
    values = Field()
    values.characteristic, values._text = characteristic, f"GF({characteristic}), as {id(values)}"
    values._domain = ObjectDomain(characteristic, lift, lambda value: value, str)
    (result,) = parse_many(expression, Ring((), values), "single", constants=point)
    return result.leading_coefficient if result else lift(0)


class _Bound(NamedTuple):
    """Of an integer polynomial: on its degree, and on the log of the sum of its coefficients."""

    degree: int
    bits: int

    def times(self, other: _Bound, power: int = 1) -> _Bound:
        return _Bound(self.degree + power * other.degree, self.bits + power * other.bits)


_ONE = _Bound(0, 0)


class _Size:
    """Stands in for a quotient of integer polynomials, and keeps only a `_Bound` on each."""

    def __init__(self, degree: int, bits: int, below: _Bound = _ONE) -> None:
        self.above, self.below = _Bound(degree, bits), below

    @staticmethod
    def of(value: Any) -> _Size:
        return value if isinstance(value, _Size) else _Size(0, int(value).bit_length())

    def __add__(self, other: _Size) -> _Size:
        a, b = self.above.times(other.below), other.above.times(self.below)
        return _Size(
            max(a.degree, b.degree), max(a.bits, b.bits) + 1, self.below.times(other.below)
        )

    def __mul__(self, other: _Size) -> _Size:
        return _Size(*self.above.times(other.above), self.below.times(other.below))

    def __truediv__(self, other: _Size) -> _Size:
        return self * other**-1

    def __pow__(self, exponent: int) -> _Size:
        above, below = (self.above, self.below)[:: 1 if exponent >= 0 else -1]
        return _Size(*_ONE.times(above, abs(exponent)), _ONE.times(below, abs(exponent)))

    def __neg__(self) -> _Size:
        return self
