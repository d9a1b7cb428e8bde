"""Covering a variety with parts whose components all have one independent set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count

from escalier._kernel.control import checkpoint
from escalier.ideals.decomposition.fibration import Fibration
from escalier.ideals.factoring import factors, size
from escalier.ideals.saturation import saturate, saturate_by
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial
import os

MODE = os.environ.get("MODE", "h")

# An ideal, and polynomials that vanish on none of the components that it is to account for.
Branch = tuple[Span, tuple[Polynomial, ...]]

_LONGEST_TO_FACTOR = 3000  # terms; longer elements of a basis seldom repay the attempt


def unmixed_parts(ideal: Span) -> Iterator[Fibration]:
    """Contracted fibrations whose varieties make up that of the ideal, by decreasing dimension.

    Factoring splits the ideal first wherever it can, which is far cheaper than contracting.
    """
    lowest = max(0, len(ideal.ring.variables) - len(ideal.generators))  # by Krull's theorem
    queue: list[tuple[int, int, Branch]] = []
    tickets = count()
    found: list[Span] = []

    def add(branches: Iterable[Branch]) -> None:
        for part, units in branches:
            if (dimension := part.dimension()) >= lowest and len(part.outside(units)) == len(units):
                heappush(queue, (-dimension, next(tickets), (part.reduced(), units)))

    add(_factored_generators(ideal))
    while queue:
        checkpoint()
        part, units = heappop(queue)[2]
        if any(part.contains(earlier) for earlier in found):
            continue
        if (pieces := first_factors(part.generators)) is not None:
            add(_branches(part, units, pieces))
            continue
        fibration = Fibration(part)
        if not is_hypersurface(part):
            fibration, rest = _contract(fibration, units, lowest)
            add(rest)
        found.append(fibration.ideal)
        yield fibration


def first_factors(polynomials: Iterable[Polynomial]) -> list[Polynomial] | None:
    """The distinct factors of the smallest polynomial that is found to be reducible."""
    for f in sorted(polynomials, key=size):
        if len(f) <= _LONGEST_TO_FACTOR:
            found = factors(f)
            if sum(exponent for _, exponent in found) > 1:
                return [g for g, _ in found]
    return None


def is_hypersurface(ideal: Span) -> bool:
    """Whether at most one equation is left after the linear ones. Then no component is hidden."""
    return sum(sum(lead) > 1 for lead in ideal.basis().leading_exponents) <= 1


def _branches(
    ideal: Span, units: tuple[Polynomial, ...], pieces: Sequence[Polynomial]
) -> Iterator[Branch]:
    """A component belongs to the first of the pieces that vanishes on it."""
    for piece in pieces:
        if piece not in units:
            yield ideal.plus([piece]), units
            units = (*units, piece)


def _factored_generators(ideal: Span) -> Iterator[Branch]:
    pieces = None if ideal.known() is not None else first_factors(ideal.generators)
    return iter([(ideal, ())]) if pieces is None else _branches(ideal, (), pieces)


def _contract(
    fibration: Fibration, units: tuple[Polynomial, ...], lowest: int
) -> tuple[Fibration, list[Branch]]:
    """The contraction, and branches for the components that it loses."""
    ideal, rest = fibration.ideal, []
    for pole in fibration.poles:
        saturated = saturate_by(ideal, pole)
        if pole not in units:
            if not saturated.equals(ideal):
                if MODE == "h":
                    rest.append((ideal.plus([pole]), units))
                elif MODE == "s":
                    rest.append((saturate(ideal, saturated), units))
                else:
                    rest.append((saturate(ideal.plus([pole]), saturated), units))
            units = (*units, pole)
        ideal = saturated
    return fibration.replaced(ideal), rest
