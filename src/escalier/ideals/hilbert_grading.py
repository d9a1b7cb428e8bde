"""Gradings of a polynomial ring, and sparse polynomials whose exponents are their degrees."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from operator import add, index, mul, sub
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.bases.staircase import hilbert_numerator
from escalier.errors import InputError, InputTypeError, SizeLimitError

Degree = tuple[int, ...]
Terms = dict[Degree, int]

MOST_TERMS = 10**6


class Grading:
    """A degree in Z^rank for each variable, such that each degree has finitely many monomials.

    ``rows`` are the ``rank`` weight vectors. ``heights`` is a positive combination of them.
    """

    def __init__(self, degrees: Sequence[Degree], rank: int) -> None:
        self.degrees = tuple(degrees)
        self.rank = rank
        self.rows = [[degree[i] for degree in degrees] for i in range(rank)]
        self._form = self._positive_form()
        self.heights = [self.height(degree) for degree in degrees]

    def height(self, degree: Degree) -> int:
        """A linear function of degrees that is positive on every variable."""
        return sum(map(mul, self._form, degree))

    def _positive_form(self) -> list[int]:
        form = [1] * self.rank
        if all(sum(degree) > 0 for degree in self.degrees):
            return form
        # Settle the variables in turns, each with a row that is nonnegative on those left.
        turns, left = [], list(self.degrees)
        while left:
            for i in range(self.rank):
                if min(d[i] for d in left) >= 0 < max(d[i] for d in left):
                    break
            else:
                raise InputError(
                    "weights must be positive, and multidegrees must have a positive sum or a "
                    f"positive first entry in some order of the entries; {shown(left[0])} is "
                    "among those for which that fails"
                )
            turns.append((i, left))
            left = [degree for degree in left if not degree[i]]
        form = [0] * self.rank
        for i, degrees in reversed(turns):
            form[i] = 1 + max(abs(sum(map(mul, form, degree))) for degree in degrees)
        return form

    def numerator(self, leads: Sequence[tuple[int, ...]]) -> Terms:
        """The numerator of the Hilbert series of a monomial ideal.

        The kernel gets each multidegree as one integer, whose signed digits are its entries.
        """
        highest = [max(column) for column in zip(*leads, strict=True)]
        bounds = [sum(map(mul, map(abs, row), highest)) for row in self.rows]
        weights, offset, unit = [0] * len(self.degrees), 0, 1
        for row, bound in zip(self.rows, bounds, strict=True):
            weights = [weight + unit * entry for weight, entry in zip(weights, row, strict=True)]
            offset += unit * bound
            unit *= 2 * bound + 1

        def unpack(rest: int) -> Degree:
            entries = []
            for bound in bounds:
                rest, digit = divmod(rest, 2 * bound + 1)
                entries.append(digit - bound)
            return tuple(entries)

        packed = hilbert_numerator(leads, len(weights), weights)
        return {unpack(degree + offset): value for degree, value in packed.items()}


def read_grading(weights: Any, count: int | None, rank: int = 1) -> Grading:
    """The grading that gives each of ``count`` variables a weight or a multidegree, or else 1."""
    if weights is None:
        return Grading([(1,)] * (count or 0), 1)
    if isinstance(weights, str | Mapping) or not hasattr(weights, "__iter__"):
        raise InputTypeError(f"weights are a list with a degree for each variable, not {weights!r}")
    degrees = [read_degree(weight) for weight in weights]
    if count is not None and len(degrees) != count:
        raise InputError(
            f"there are {len(degrees)} weights for {count} variables; "
            "give one integer, or one tuple of integers, for each variable"
        )
    rank = len(degrees[0]) if degrees else rank
    return Grading([read_degree(degree, rank) for degree in degrees], rank)


def read_degree(value: Any, rank: int | None = None) -> Degree:
    """An integer or a sequence of them, as a tuple of ``rank`` entries."""
    try:
        degree = tuple(map(index, value)) if hasattr(value, "__len__") else (index(value),)
    except TypeError:
        raise InputTypeError(f"a degree is an integer or a tuple of them, not {value!r}") from None
    if not degree or rank not in (None, len(degree)):
        raise InputError(f"the degree {value!r} has {len(degree)} entries, not {rank or 1}")
    return degree


def shown(degree: Degree) -> int | Degree:
    """A degree as users write it."""
    return degree[0] if len(degree) == 1 else degree


def collect(pairs: Iterable[tuple[Degree, int]]) -> Terms:
    """The sum of some terms."""
    total: Terms = {}
    for degree, value in pairs:
        total[degree] = total.get(degree, 0) + value
    return {degree: value for degree, value in total.items() if value}


def times_binomial(terms: Terms, sign: int, step: Degree) -> Terms:
    """terms * (1 + sign t^step)."""
    checkpoint()
    moved = ((tuple(map(add, degree, step)), sign * value) for degree, value in terms.items())
    return collect([*terms.items(), *moved])


def over_binomial(terms: Terms, step: Degree) -> Terms | None:
    """terms / (1 - t^step), or None if that is no polynomial: running sums along each line."""
    checkpoint()
    axis = next(i for i, entry in enumerate(step) if entry)
    lines = defaultdict(list)
    for degree, value in terms.items():
        k = degree[axis] // step[axis]
        lines[tuple(d - k * s for d, s in zip(degree, step, strict=True))].append((k, value))
    if any(sum(value for _, value in line) for line in lines.values()):
        return None
    quotient: Terms = {}
    for start, line in lines.items():
        total = 0
        for (first, value), (end, _) in pairwise(sorted(line)):
            if total := total + value:
                if len(quotient) + end - first > MOST_TERMS:
                    raise SizeLimitError(
                        f"the reduced numerator has more than {MOST_TERMS:,} terms; "
                        "use the series as it is"
                    )
                for k in range(first, end):
                    quotient[tuple(d + k * s for d, s in zip(start, step, strict=True))] = total
    return quotient


def coefficient(terms: Terms, grading: Grading, target: Degree) -> int:
    """The coefficient of t^target in terms / prod(1 - t^w), in time logarithmic in the target.

    Each round makes the denominator even, keeps the terms of the target's parity, and halves all
    degrees (Bostan and Mori, "A simple and fast algorithm for computing the N-th term of a
    linearly recurrent sequence", 2021). Degrees are measured from the target.
    """
    monotone = [i for i, row in enumerate(grading.rows) if min(row, default=0) >= 0]

    def within_reach(terms: Terms) -> Terms:
        return {
            degree: value
            for degree, value in terms.items()
            if grading.height(degree) <= 0 and all(degree[i] <= 0 for i in monotone)
        }

    terms = within_reach({tuple(map(sub, d, target)): value for d, value in terms.items()})
    steps = list(grading.degrees)
    while any(map(grading.height, terms)):
        for i, step in enumerate(steps):
            if any(entry & 1 for entry in step):
                terms = within_reach(times_binomial(terms, 1, step))
            else:
                steps[i] = tuple(entry // 2 for entry in step)
        terms = {
            tuple(entry // 2 for entry in degree): value
            for degree, value in terms.items()
            if not any(entry & 1 for entry in degree)
        }
    return terms.get((0,) * grading.rank, 0)
