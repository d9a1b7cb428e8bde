"""Models, and listing the independent sets among monomials or among runs."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from escalier._kernel.control import checkpoint
from escalier.bases.multiplication import times
from escalier.errors import InputError, SizeLimitError
from escalier.points.conditions import Conditions, Exponents, arithmetic
from escalier.points.exact import Echelon, subtract
from escalier.points.sources import is_listing
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.coercion import as_polynomials

_MOST_VALUES = 5 * 10**6  # of candidate monomials at runs


class Candidate(NamedTuple):
    """Something to choose. Leaving it out rules out all later ones that have all bits of its mask.

    A mask of 0 rules out nothing. A vector of None is independent of everything.
    """

    label: int
    mask: int
    vector: Any


def read_model(model: Any, ring: Ring, *, hierarchical: bool = True) -> list[Exponents]:
    """The exponents of a model's monomials, in the increasing order of the ring."""
    if isinstance(model, str):
        model = model.strip().removeprefix("{").removesuffix("}")
    elif is_listing(model):
        model = [ring.monomial(m) if is_listing(m) else ring(m) for m in model]
    terms: list[Polynomial] = as_polynomials(model, ring=ring)[1]
    for term in terms:
        if len(term) != 1 or term.leading_coefficient != 1:
            raise InputError(f"a model is a list of monomials such as '1, x, x*y', and has {term}")
    chosen = {term.leading_exponents for term in terms}
    monomials = sorted(chosen, key=ring.order.key)
    for monomial in monomials if hierarchical else ():
        for divisor in (times(monomial, v, -1) for v, e in enumerate(monomial) if e):
            if divisor not in chosen:
                raise InputError(
                    f"a model is closed under division, and this one has "
                    f"{ring.monomial(monomial)} without {ring.monomial(divisor)}; add it"
                )
    return monomials


def possible_terms(conditions: Conditions, size: int) -> tuple[list[Exponents], list[int]]:
    """The monomials that a model of this size may hold, by degree, and masks for division."""
    levels = [len(set(axis)) for axis in zip(*conditions.points, strict=True)]
    partial: list[tuple[Exponents, int]] = [((), 1)]  # each with its number of divisors
    for count in levels:
        checkpoint()
        partial = [((*m, e), d * (e + 1)) for m, d in partial for e in range(min(count, size // d))]
        if len(partial) * max(size, len(levels)) > _MOST_VALUES:
            raise SizeLimitError(
                f"a model of {size:,} terms may hold any of over {len(partial):,} monomials, "
                "so the models are too many to go through; ask for smaller ones"
            )
    monomials = sorted((m for m, _ in partial), key=lambda m: (sum(m), m[::-1]))
    offsets = list(accumulate(levels, initial=1))
    masks = [1 + sum((1 << e) - 1 << offsets[v] for v, e in enumerate(m)) for m in monomials]
    return monomials, masks


def identified_models(conditions: Conditions, size: int) -> Iterator[list[Exponents]]:
    """The models of a size whose values are independent, lazily."""
    if size > len(conditions):
        return iter(())
    monomials, masks = possible_terms(conditions, size)
    values = conditions.evaluator(arithmetic(conditions.field))
    candidates = [Candidate(i, masks[i], values(m)) for i, m in enumerate(monomials)]
    return ([monomials[i] for i in chosen] for chosen in independent_sets(candidates, size))


def identifying_runs(conditions: Conditions, model: list[Exponents]) -> Iterator[tuple[int, ...]]:
    """The sets of as many runs as the model has terms that identify it, lazily."""
    columns = map(conditions.evaluator(arithmetic(conditions.field)), model)
    rows = zip(*columns, strict=True)
    return independent_sets([Candidate(i, 0, list(row)) for i, row in enumerate(rows)], len(model))


def independent_sets(candidates: Sequence[Candidate], size: int) -> Iterator[tuple[int, ...]]:
    """The labels of all choices of ``size`` candidates with independent vectors.

    The first candidate is taken, which eliminates a coordinate from the others, and is then left
    out. When taking it led nowhere, a rank tells whether the rest is worth trying.
    """
    if not size:
        yield ()
        return
    found = 0
    # What is chosen, what is left, and how many sets were known before the last attempt here.
    stack: list[tuple[tuple[int, ...], deque[Candidate], int]] = [((), deque(candidates), found)]
    while stack:
        checkpoint()
        chosen, rest, found_before = stack.pop()
        missing = size - len(chosen)
        if len(rest) < missing:
            continue
        first = rest.popleft()
        others = deque(c for c in rest if first.mask & ~c.mask) if first.mask else rest
        if first.vector is not None and not any(first.vector):
            stack.append((chosen, others, found_before))
        elif missing == 1:
            found += 1
            yield (*chosen, first.label)
            stack.append((chosen, others, -1))
        elif found_before < found or _has_rank([first, *rest], missing):
            stack.append((chosen, others, found))
            stack.append(((*chosen, first.label), _eliminate(first.vector, rest), -1))


def _eliminate(vector: Any, rest: deque[Candidate]) -> deque[Candidate]:
    if vector is None:
        return rest.copy()
    pivot = next(i for i, entry in enumerate(vector) if entry)
    inverse, tail = 1 / vector[pivot], vector[pivot + 1 :]
    reduced: deque[Candidate] = deque()
    for label, mask, row in rest:
        end = row[pivot + 1 :]
        if row[pivot]:
            end = subtract(end, row[pivot] * inverse, tail)
        reduced.append(Candidate(label, mask, row[:pivot] + end))
    return reduced


def _has_rank(candidates: Sequence[Candidate], rank: int) -> bool:
    if candidates[0].vector is None:
        return True
    span = Echelon()
    return any(span.add(c.vector) and span.rank == rank for c in candidates)
