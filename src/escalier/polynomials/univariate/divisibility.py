"""Gcds, factors and resultants. Except over a number field, these take several variables too."""

from __future__ import annotations

from functools import reduce
from math import prod
from typing import TYPE_CHECKING, Any

from escalier.errors import InputError
from escalier.polynomials.extensions import NumberField
from escalier.polynomials.univariate.arguments import Arguments
from escalier.polynomials.univariate.dense import merge_exponents
from escalier.polynomials.univariate.sparse import SparseRing

if TYPE_CHECKING:
    from escalier.polynomials import Polynomial


def _is_dense(given: Arguments) -> bool:
    return len(given.used) <= 1 or isinstance(given.ring.field, NumberField)


def gcd(f: object, *others: object) -> Polynomial:
    """The monic greatest common divisor. That of zeros is zero.

    >>> es.univariate.gcd("x^4 - 1", "2*x^6 - 2", "x^2 + x")
    x + 1
    """
    given = Arguments(f, *others)
    if not _is_dense(given):
        return SparseRing(given.ring).gcd(given.polynomials)
    return given.write(reduce(given.dense.gcd, given.read())).monic()


def factor(f: object) -> tuple[Any, list[tuple[Polynomial, int]]]:
    """The leading coefficient, and the monic irreducible factors with their exponents.

    >>> es.univariate.factor("2*x^5 - 2*x^3")
    (mpq(2,1), [(x, 3), (x + 1, 1), (x - 1, 1)])
    """
    given = Arguments(f)
    given.require_nonzero("factorisation")
    (whole,) = given.polynomials
    if _is_dense(given):
        factors = [(given.write(q), e) for q, e in given.dense.factor(*given.read())]
    else:
        factors = SparseRing(given.ring).factor(whole)
    factors.sort(key=lambda pair: (pair[0].degree(), len(pair[0]), str(pair[0])))
    return whole.leading_coefficient, factors


def square_free_decomposition(f: object) -> tuple[Any, list[tuple[Polynomial, int]]]:
    """The leading coefficient, and for each exponent the product of the factors that have it.

    >>> es.univariate.square_free_decomposition("3*(x^2 - 1)*(x - 2)^3")
    (mpq(3,1), [(x^2 - 1, 1), (x - 2, 3)])
    """
    given = Arguments(f)
    given.require_nonzero("square-free decomposition")
    (whole,) = given.polynomials
    if _is_dense(given):
        parts = [(given.write(q), e) for q, e in given.dense.square_free(*given.read())]
    else:
        parts = merge_exponents(SparseRing(given.ring).square_free(whole))
    return whole.leading_coefficient, parts


def square_free_part(f: object) -> Polynomial:
    """The product of the distinct monic irreducible factors.

    >>> es.univariate.square_free_part("(x - 1)^3 * (x - 2)")
    x^2 - 3*x + 2
    """
    given = Arguments(f)
    parts = square_free_decomposition(*given.polynomials)[1]
    return prod((part for part, _ in parts), start=given.ring.one)


def resultant(f: object, g: object, variable: object = None) -> Polynomial:
    """The determinant of Sylvester's matrix. Name the variable if several occur.

    >>> es.univariate.resultant("x^2 + 1", "x - 2")
    5
    >>> es.univariate.resultant("x^2 + y^2 - 1", "x - y", "x")
    2*y^2 - 1
    """
    given = Arguments(f, g)
    if variable is None and not given.used:
        return given.ring(int(all(given.polynomials)))
    first, second = given.polynomials
    return SparseRing(given.ring).resultant(first, second, _eliminated(given, variable))


def discriminant(f: object, variable: object = None) -> Polynomial:
    """The discriminant, which is zero if a root is multiple. Name the variable if several occur.

    >>> es.univariate.discriminant("a*x^2 + b*x + c", "x")
    b^2 - 4*a*c
    """
    given = Arguments(f)
    (whole,), index = given.polynomials, _eliminated(given, variable)
    if index not in given.used:
        raise InputError(f"a discriminant needs degree 1 or more, and {whole} has not")
    n, slope = whole.degree(index), whole.derivative(index)
    lead = whole.recursive(index)[n]
    # In characteristic p the derivative can fall short of degree n - 1.
    value = resultant(whole, slope, index) * lead ** (n - 1 - slope.degree(index))
    return value / lead if n % 4 < 2 else -value / lead


def _eliminated(given: Arguments, variable: object) -> int:
    if variable is None:
        return given.index("; say with `variable` which to eliminate")
    return given.ring.index(variable)


def is_power(g: object, f: object) -> bool:
    """Whether g is f^k for some k = 0, 1, 2, ...

    >>> es.univariate.is_power("x^2 + 2*x + 1", "x + 1"), es.univariate.is_power("2*x^2", "x")
    (True, False)
    """
    given = Arguments(g, f)
    power, base = given.polynomials
    if power in (given.ring.one, base):
        return True
    if not power or not base:
        return False
    if base.is_constant:
        return power.is_constant and _is_constant_power(power, base)
    exponent, rest = divmod(power.degree(), base.degree())
    return (
        not rest
        and power.degrees() == tuple(exponent * d for d in base.degrees())
        and (power == base**exponent)
    )


def _is_constant_power(power: Polynomial, base: Polynomial) -> bool:
    field = base.ring.field
    if field.characteristic or field.generators:
        raise InputError(f"over {field}, the base of a power must not be constant")
    target, step = power.constant_coefficient, base.constant_coefficient
    if abs(step) == 1:
        return False
    value = step
    while abs(value.numerator) <= abs(target.numerator) and value.denominator <= target.denominator:
        if value == target:
            return True
        value *= step
    return False
