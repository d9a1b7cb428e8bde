"""Covering a variety with parts whose components all have one independent set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from math import prod

from escalier._kernel.control import checkpoint
from escalier.ideals.decomposition.fibration import Fibration, localized
from escalier.ideals.factoring import Splitter, distinct_factors, size
from escalier.ideals.saturation import saturate
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial

# An ideal, and polynomials that vanish on none of the components that it is to account for.
Branch = tuple[Span, tuple[Polynomial, ...]]

_FIRST_SPLITS = 3
_FEW_POINTS = 300


def unmixed_parts(ideal: Span) -> Iterator[Fibration]:
    """Contracted fibrations whose varieties make up that of the ideal, by decreasing dimension.

    Factoring splits the ideal first wherever it can, which is far cheaper than contracting.
    """
    lowest = max(0, len(ideal.ring.variables) - len(ideal.generators))  # by Krull's theorem
    queue: list[tuple[int, int, Branch]] = []
    tickets, splitter = count(), Splitter()
    found: list[Span] = []

    def add(branches: Iterable[Branch], *, finite: bool = False) -> None:
        for whole, units in branches:
            # Points that are counted twice cost less than the saturation that removes them.
            part = whole if finite else localized(whole, units)
            if finite and len(part.outside(units)) < len(units):
                continue
            if (dimension := part.dimension()) >= lowest:
                heappush(queue, (-dimension, next(tickets), (part, units)))

    add([(ideal, ())] if ideal.known() else _split_generators(ideal))
    while queue:
        checkpoint()
        part, units = heappop(queue)[2]
        if any(part.contains(earlier) for earlier in found):
            continue
        if not has_few_points(part) and (pieces := splitter.first_factors(part.basis())):
            add(_branches(part, units, pieces), finite=part.dimension() == 0)
            continue
        fibration = Fibration(part)
        if fibration.base and not is_hypersurface(part):
            fibration = fibration.contracted()
            if fibration.ideal is not part:
                add([(saturate(part, fibration.ideal), units)])
        found.append(fibration.ideal)
        yield fibration


def has_few_points(ideal: Span) -> bool:
    """Whether the solutions are finite in number, and so few that their matrices are small."""
    return ideal.dimension() <= 0 and Fibration(ideal, ()).rank <= _FEW_POINTS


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


def _split_generators(ideal: Span) -> list[Branch]:
    """Split along a few products of the highest degree, before any basis is computed.

    Without bases nothing prunes the branches, and those for variables are mostly redundant.
    """
    ring = ideal.ring
    factored = [distinct_factors([f]) for f in sorted(ideal.generators, key=size, reverse=True)]
    products = [pieces for pieces in factored if sum(len(f) > 1 for f in pieces) > 1][
        :_FIRST_SPLITS
    ]
    rest = [prod(pieces, start=ring.one) for pieces in factored if pieces not in products]
    branches: list[Branch] = [(Span(ring, rest), ())]
    for pieces in products:
        branches = [smaller for branch in branches for smaller in _branches(*branch, pieces)]
    return branches
