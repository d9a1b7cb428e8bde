"""Real roots of polynomials over Q, by exact arithmetic alone."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING, Any

from flint import fmpz_poly
from gmpy2 import mpq

from escalier._kernel.control import checkpoint
from escalier.errors import InputError
from escalier.polynomials.fields import QQ
from escalier.polynomials.univariate.arguments import Arguments, require_rationals
from escalier.polynomials.univariate.dense import RATIONAL, Dense

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from escalier.polynomials import Polynomial


def sturm_sequence(f: object) -> list[Polynomial]:
    """f, its derivative, and the negated remainders of Euclid's algorithm on the two.

    >>> es.univariate.sturm_sequence("x^3 - 3*x + 1")
    [x^3 - 3*x + 1, 3*x^2 - 3, 2*x - 1, 9/4]
    """
    given = Arguments(f)
    require_rationals(given.ring, "a Sturm sequence")
    given.require_nonzero("Sturm sequence")
    sequence = given.read()
    following = sequence[0].derivative()
    while following:
        checkpoint()
        sequence.append(following)
        following = -(sequence[-2] % following)
    return list(map(given.write, sequence))


def count_real_roots(
    f: object, lower: object = None, upper: object = None, *, multiplicities: bool = False
) -> int:
    """The number of distinct real roots from ``lower`` to ``upper``, both included.

    An end that is None or infinite sets no limit.

    >>> f = "x^2 * (x^2 - 2)"
    >>> es.univariate.count_real_roots(f), es.univariate.count_real_roots(f, 0, "3/2")
    (3, 2)
    >>> es.univariate.count_real_roots(f, upper=0, multiplicities=True)
    3
    """
    ends = _read_ends(lower, upper)
    return sum(
        len(list(_isolate(part, *ends))) * (exponent if multiplicities else 1)
        for part, exponent in RATIONAL.square_free(_read(f))
    )


def isolating_intervals(
    f: object, lower: object = None, upper: object = None, *, width: object = None
) -> list[tuple[mpq, mpq]]:
    """Disjoint closed intervals, in ascending order, that each hold one distinct real root.

    The ends of an interval are equal, or else neither is a root. None is wider than ``width``.

    >>> for a, b in es.univariate.isolating_intervals("x^3 - 2*x", width="1/8"):
    ...     print(a, b)
    -3/2 -11/8
    0 0
    11/8 3/2
    """
    part, limit = RATIONAL.separable_part(_read(f)), inf if width is None else QQ(width)
    if not limit > 0:
        raise InputError(f"the width must be positive, not {width}")
    intervals = sorted(_isolate(part, *_read_ends(lower, upper)))
    return [_shrink(part, a, b, limit) for a, b in intervals]


def _read(f: object) -> Dense:
    given = Arguments(f)
    require_rationals(given.ring, "real roots")
    given.require_nonzero("finite set of roots")
    return given.read()[0]


def _read_ends(lower: object, upper: object) -> tuple[Any, Any]:
    def read(end: Any, default: float) -> Any:
        return default if end is None else end if end in (inf, -inf) else QQ(end)

    a, b = read(lower, -inf), read(upper, inf)
    if a > b:
        raise InputError(f"the lower end {a} is above the upper end {b}")
    return a, b


def sign_changes(coefficients: Iterable[Any]) -> int:
    """How often the sign changes, zeros aside."""
    signs = [c > 0 for c in coefficients if c]
    return sum(map(bool.__ne__, signs, signs[1:]))


def _sign(f: Dense, x: mpq) -> int:
    value = f(RATIONAL.make([x])[0])
    return int(value > 0) - int(value < 0)


def _isolate(f: Dense, lower: Any, upper: Any) -> Iterator[tuple[mpq, mpq]]:
    """The roots of a square-free polynomial, as points or open intervals, by Descartes' rule."""
    sizes = [int(c.bit_length()) for c in f.numer().coeffs()]
    # Fujiwara's bound, as a power of two.
    excess = ((size - sizes[-1]) // k + 1 for k, size in enumerate(sizes[-2::-1], 1) if size)
    bound = mpq(2) ** (max(excess, default=0) + 2)
    lower, upper = max(lower, -bound), min(upper, bound)
    if lower > upper:
        return
    yield from ((end, end) for end in {lower, upper} if not _sign(f, end))
    shift = fmpz_poly([1, 1])
    # Each polynomial on the stack has on (0, 1) the roots that f has on its interval.
    stack = [(f(RATIONAL.make([lower, upper - lower])).numer(), lower, upper)]
    while stack and lower < upper:
        checkpoint()
        g, a, b = stack.pop()
        descending = g.coeffs()[::-1]
        changes = sign_changes(fmpz_poly(descending)(shift).coeffs())
        if changes == 1:
            yield a, b
        elif changes:
            left = fmpz_poly([c << k for k, c in enumerate(descending)][::-1])
            left //= left.content()
            right, middle = left(shift), (a + b) / 2
            if not right[0]:
                yield middle, middle
            stack += [(right, middle, b), (left, a, middle)]


def _shrink(f: Dense, a: mpq, b: mpq, width: Any) -> tuple[mpq, mpq]:
    """Bisect until the interval is narrow and has left both ends, which others may share."""
    ends = a, b
    sign_after_a = _sign(f, a) or _sign(f.derivative(), a)
    while a < b and (a in ends or b in ends or b - a > width):
        checkpoint()
        middle = (a + b) / 2
        sign = _sign(f, middle) * sign_after_a
        a, b = middle if sign >= 0 else a, middle if sign <= 0 else b
    return a, b
