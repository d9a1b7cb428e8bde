"""Hilbert series, and the functions and polynomials that they generate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import comb, factorial, lcm, prod
from operator import index
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.errors import InputError, InputTypeError, NoAnswerError, SizeLimitError
from escalier.ideals.hilbert_grading import (
    MOST_TERMS,
    Degree,
    Grading,
    Terms,
    coefficient,
    collect,
    over_binomial,
    read_degree,
    read_grading,
    shown,
    times_binomial,
)
from escalier.polynomials import QQ, Polynomial, Ring


class HilbertSeries:
    """The sum of h(d) t^d over all degrees d, where h(d) is the dimension of a graded piece.

    It is a numerator, given as ``{degree: coefficient}``, over the product of ``1 - t^w`` for
    each w in the denominator. A degree is an integer or, in a multigrading, a tuple. Ideals make
    their own with ``hilbert_series()``. It prints with common factors cancelled.

    >>> series = es.HilbertSeries({0: 1, 2: -1}, [1, 1, 1])
    >>> series
    (1 + t)/(1 - t)^2
    >>> series.coefficients(4), series.polynomial(), series.dimension(), series.degree()
    ([1, 3, 5, 7], 2*t + 1, 2, 2)
    """

    __slots__ = ("_grading", "_proved", "_terms")

    def __init__(self, numerator: Mapping[Any, int], denominator: Iterable[Any] = ()) -> None:
        if not isinstance(numerator, Mapping) or not all(
            hasattr(value, "__index__") for value in numerator.values()
        ):
            raise InputTypeError(
                f"the numerator is a dict from degrees to integers, not {numerator!r:.60}"
            )
        self._grading = read_grading(denominator, None, len(read_degree(next(iter(numerator), 0))))
        self._terms = collect(
            (read_degree(degree, self._grading.rank), index(value))
            for degree, value in numerator.items()
        )
        self._proved = True

    @classmethod
    def _of(cls, terms: Terms, grading: Grading, proved: bool) -> HilbertSeries:
        series = object.__new__(cls)
        series._terms, series._grading, series._proved = terms, grading, proved
        return series

    @property
    def numerator(self) -> dict[Any, int]:
        """The coefficients by degree. For an ideal this is the K-polynomial: nothing is cancelled.

        >>> es.MonomialIdeal(["x*y"]).hilbert_series().numerator
        {0: 1, 2: -1}
        """
        return {shown(degree): self._terms[degree] for degree in sorted(self._terms)}

    @property
    def denominator(self) -> tuple[Any, ...]:
        """The w of each factor ``1 - t^w``. For an ideal these are the degrees of the variables.

        >>> es.MonomialIdeal(["x*y"]).hilbert_series([2, 3]).denominator
        (2, 3)
        """
        return tuple(map(shown, self._grading.degrees))

    @property
    def proved(self) -> bool:
        """False if the series comes from a Gröbner basis that is not proved.

        >>> es.MonomialIdeal(["x*y"]).hilbert_series().proved
        True
        """
        return self._proved

    def reduced(self) -> HilbertSeries:
        """The same series without the factors ``1 - t^w`` that divide its numerator.

        >>> series = es.MonomialIdeal(["x*y"]).hilbert_series().reduced()
        >>> series.numerator, series.denominator
        ({0: 1, 1: 1}, (1,))
        """
        terms = self._terms
        kept: list[Degree] = []
        for step in sorted(self._grading.degrees, key=self._grading.height, reverse=True):
            quotient = None if step in kept else over_binomial(terms, step)
            if quotient is None:
                kept.append(step)
            else:
                terms = quotient
        return self._of(terms, Grading(kept[::-1], self._grading.rank), self._proved)

    def affine(self) -> HilbertSeries:
        """The series that counts everything up to each degree.

        >>> es.MonomialIdeal(["x*y"]).hilbert_series().affine().coefficients(4)
        [1, 3, 5, 7]
        """
        self._require_single("an affine series")
        return self._of(self._terms, Grading([*self._grading.degrees, (1,)], 1), self._proved)

    def function(self, degree: int | Sequence[int]) -> int:
        """The Hilbert function: the coefficient of one degree, however large.

        >>> es.HilbertSeries({0: 1}, [2, 3]).function(6 * 10**20)
        100000000000000000001
        """
        target, count = read_degree(degree, self._grading.rank), len(self._grading.degrees)
        if self._grading.rows != [[1] * count] or not count:
            return coefficient(self._terms, self._grading, target)
        return sum(
            value * comb(target[0] - low + count - 1, count - 1)
            for (low,), value in self._terms.items()
            if low <= target[0]
        )

    def coefficients(self, count: int | None = None) -> list[int]:
        """The Hilbert function at 0, 1, ..., count - 1; by default all of a finite series.

        >>> es.MonomialIdeal(["x^2", "y^3"]).hilbert_series().coefficients()
        [1, 2, 2, 1]
        """
        self._require_single("a list of coefficients")
        weights, degrees = self._grading.rows[0], [degree for (degree,) in self._terms]
        if count is None:
            if self.dimension() > 0:
                raise NoAnswerError("the series does not end; say how many coefficients you want")
            count = max(0, max(degrees, default=-1) - sum(weights) + 1)
        if not hasattr(count, "__index__") or count < 0:
            raise InputError(f"the count must be a nonnegative integer, not {count!r}")
        start = min([0, *degrees])
        if count - start > 100 * MOST_TERMS:
            raise SizeLimitError(f"{count:,} coefficients are too many to list; use `function`")
        values = [self._terms.get((degree,), 0) for degree in range(start, count)]
        for weight in weights:
            checkpoint()
            for position in range(weight, len(values)):
                values[position] += values[position - weight]
        return values[-start:]

    def polynomial(self) -> Polynomial:
        """The Hilbert polynomial, which equals the Hilbert function in all large degrees.

        A multigrading must be that of a product of projective spaces.

        >>> es.HilbertSeries({0: 1, 2: -3, 3: 2}, [1, 1, 1, 1]).polynomial()
        3*t + 1
        """
        if all(sorted(step)[-1] == sum(map(abs, step)) == 1 for step in self._grading.degrees):
            return self._standard_polynomial()
        if self._grading.rank > 1:
            raise NoAnswerError(
                "a multigraded Hilbert polynomial needs unit vectors as the variables' degrees; "
                "use `function`"
            )
        pieces = self.quasi_polynomial()
        if len(pieces) > 1:
            raise NoAnswerError(
                f"this Hilbert function follows {len(pieces)} polynomials in turn; "
                "use `quasi_polynomial`"
            )
        return pieces[0]

    def _standard_polynomial(self) -> Polynomial:
        # Expand the series in powers of 1/(1 - t), one axis after another. The k-th of them has
        # the coefficients binomial(d + k - 1, k - 1).
        terms, ring = self._terms, Ring(self._names())
        for row in self._grading.rows:
            checkpoint()
            terms = collect(
                ((*rest, k), value * c)
                for (low, *rest), value in terms.items()
                for k, c in zip(range(sum(row), 0, -1), _at_one(low), strict=False)
            )
        binomials = [[ring.one] for _ in ring.gens]
        for axis, (variable, known) in enumerate(zip(ring.gens, binomials, strict=True)):
            for k in range(1, max((poles[axis] for poles in terms), default=0)):
                known.append(known[-1] * (variable + k) / k)
        result = ring.zero
        for poles, value in terms.items():
            checkpoint()
            result += value * prod(b[k - 1] for b, k in zip(binomials, poles, strict=True))
        return result

    def quasi_polynomial(self) -> list[Polynomial]:
        """The fewest polynomials p such that ``p[d % len(p)](d)`` is the function for large d.

        >>> es.HilbertSeries({0: 1}, [1, 2]).quasi_polynomial()
        [1/2*t + 1, 1/2*t + 1/2]
        """
        self._require_single("a quasi-polynomial")
        ring, size = Ring("t"), self.dimension()
        if size <= 0:
            return [ring.zero]
        period = lcm(*self._grading.rows[0])
        if period > MOST_TERMS:
            raise SizeLimitError(f"the period may be as long as {period:,}; use `function`")
        start = (max(0, *max(self._terms)) // period + 1) * period
        degrees = range(start, start + size * period)
        values = (
            self.coefficients(degrees.stop)[start:]
            if start <= MOST_TERMS
            else [self.function(degree) for degree in degrees]
        )
        pieces = [
            _interpolate((ring.gens[0] - start - residue) / period, values[residue::period])
            for residue in range(period)
        ]
        shortest = next(
            k for k in range(1, period + 1) if period % k == 0 and pieces[k:] == pieces[:-k]
        )
        return pieces[:shortest]

    def dimension(self) -> int:
        """The Krull dimension: the order of the pole at 1. It is -1 for the series 0.

        >>> es.MonomialIdeal(["x*y", "x*z"]).hilbert_series().dimension()
        2
        """
        return self._pole()[0]

    def degree(self) -> Any:
        """The degree: the value of ``(1 - t)^dimension`` times the series at 1.

        With weights it may be a fraction. A multidegree counts as the sum of its entries.

        >>> es.HilbertSeries({0: 1, 6: -1}, [2, 3]).degree()
        1
        """
        heights = [sum(step) for step in self._grading.degrees]
        if heights != self._grading.heights and self._grading.rank > 1:
            raise NoAnswerError("a degree needs multidegrees whose entries have a positive sum")
        value = QQ(self._pole()[1]) / prod(heights)
        return int(value) if value.denominator == 1 else value

    def _pole(self) -> tuple[int, int]:
        """The order of the pole at 1, and the first nonzero Taylor coefficient of the numerator."""
        terms = collect(((self._grading.height(d),), value) for d, value in self._terms.items())
        if not terms:
            return -1, 0
        expansions = zip(*(_at_one(degree) for (degree,) in terms), strict=True)
        order = len(self._grading.degrees)
        while True:
            checkpoint()
            if total := sum(c * v for c, v in zip(next(expansions), terms.values(), strict=True)):
                return order, total
            order -= 1

    def _require_single(self, what: str) -> None:
        if self._grading.rank > 1:
            raise NoAnswerError(f"{what} needs degrees that are integers, not tuples")

    def _names(self) -> list[str]:
        rank = self._grading.rank
        return ["t"] if rank == 1 else [f"t{i + 1}" for i in range(rank)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, HilbertSeries):
            return NotImplemented
        return self._grading.rank == other._grading.rank and (
            self._over_common_denominator(other) == other._over_common_denominator(self)
        )

    def _over_common_denominator(self, other: HilbertSeries) -> Terms:
        terms = self._terms
        for step in (Counter(other._grading.degrees) - Counter(self._grading.degrees)).elements():
            terms = times_binomial(terms, -1, step)
        return terms

    def __hash__(self) -> int:
        return hash(self.function((0,) * self._grading.rank))

    def __repr__(self) -> str:
        try:
            series = self.reduced()
        except SizeLimitError:
            series = self
        names = self._names()
        top = _text(series._terms, names)
        factors = [
            f"(1 - {_text({step: 1}, names)})" + (f"^{count}" if count > 1 else "")
            for step, count in sorted(
                Counter(series._grading.degrees).items(), key=lambda item: _rank(item[0])
            )
        ]
        if not factors:
            return top
        bottom = factors[0] if len(factors) == 1 else f"({'*'.join(factors)})"
        return f"({top})/{bottom}" if len(series._terms) > 1 else f"{top}/{bottom}"


def _at_one(exponent: int) -> Iterator[int]:
    """The endless coefficients of t^exponent as a power series in 1 - t."""
    value, k = 1, 0
    while True:
        yield value
        value, k = -value * (exponent - k) // (k + 1), k + 1


def _interpolate(position: Polynomial, values: list[int]) -> Polynomial:
    """The polynomial that takes these values where ``position`` is 0, 1, 2 and so on (Newton)."""
    checkpoint()
    result, falling = position.ring.zero, position.ring.one
    for k in range(len(values)):
        result += falling * values[0] / factorial(k)
        falling *= position - k
        values = [b - a for a, b in pairwise(values)]
    return result


def _rank(degree: Degree) -> tuple[int, list[int]]:
    return sum(degree), [-entry for entry in degree]


def _text(terms: Terms, names: Sequence[str]) -> str:
    """A polynomial from its lowest degree up. Exponents may be negative or of any size."""
    words = []
    for degree in sorted(terms, key=_rank):
        value = terms[degree]
        factors = [
            name if entry == 1 else f"{name}^{entry}" if entry > 0 else f"{name}^({entry})"
            for name, entry in zip(names, degree, strict=True)
            if entry
        ]
        if abs(value) != 1 or not factors:
            factors.insert(0, str(abs(value)))
        words += ["-" if value < 0 else "+", "*".join(factors)]
    return "0" if not words else words[0].strip("+") + " ".join(words[1:])
