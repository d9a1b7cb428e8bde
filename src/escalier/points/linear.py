"""The linear algebra of points in any field: each question goes to the engine that suits it.

Over Q, what many primes give is checked by evaluating it exactly, so every answer is proved.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from escalier._kernel.control import Control
from escalier._kernel.f4.engine import UnluckyPrime
from escalier._kernel.modular.dense import RowSpace
from escalier._kernel.points.products import IntegerRows
from escalier._kernel.polynomials.terms import Terms
from escalier.bases import GroebnerBasis
from escalier.bases.packed import Listed
from escalier.bases.primes import random_primes
from escalier.points.conditions import Column, Conditions, Exponents, arithmetic
from escalier.points.exact import Echelon, ExactSpace
from escalier.points.modular import (
    Combinations,
    Evaluation,
    ModularSpace,
    Relations,
    Search,
    Space,
    carry_out,
)
from escalier.points.staircases import Staircase, guess, walk
from escalier.points.systems import to_integers
from escalier.polynomials import Polynomial, Ring

FEW_CONDITIONS = 12  # over Q, so many are faster without primes
_SMALL_PRIME = 11  # below it, random points are too often not in general position to guess


def vanishing_basis(ring: Ring, conditions: Conditions) -> tuple[GroebnerBasis, Staircase]:
    """The reduced basis of the polynomials that the conditions kill, by Buchberger-Möller."""
    ring.order._require_global("the ideal of points")
    size = len(conditions)
    if not size:
        one = (0,) * len(ring.variables)
        return GroebnerBasis._trusted(ring, [ring.one], True), Staircase([], [one])

    search = partial(_walk_through, ring, size)
    if _is_large_over_number_field(ring, size):
        found = _basis_over_number_field(ring, conditions, search)
        if found is not None:
            return found
    is_predictable = ring.order == "lex" or not 0 < ring.field.characteristic < _SMALL_PRIME
    expected = guess(ring, conditions) if is_predictable and _is_modular(ring, size) else None
    # Polynomials that vanish and leave only `size` monomials standard are a basis of the ideal.
    elements, staircase = relations(ring, conditions, search, expected)
    return GroebnerBasis._of(ring, elements, True), staircase


def _walk_through(ring: Ring, size: int, space: Space) -> Staircase:
    return walk(ring, size, space.independent, space.block)


def _basis_over_number_field(
    ring: Ring, conditions: Conditions, search: Search
) -> tuple[GroebnerBasis, Staircase] | None:
    """Solve exactly on the staircase that a prime gives. None if that was the wrong one."""
    from escalier.points.number_fields import reduction

    image = reduction(conditions)
    with Control("ideal of points") as control:
        staircase = search(ModularSpace(Evaluation(image), image.field.characteristic, control))
    if len(staircase.standard) < len(conditions):
        return None
    leads = staircase.leads[::-1]
    tails = normal_forms(ring, conditions, staircase.standard, leads)
    elements = [ring.monomial(lead) - tail for lead, tail in zip(leads, tails, strict=True)]
    if [g.leading_exponents for g in elements] != leads:
        return None
    return GroebnerBasis._trusted(ring, elements, True), staircase


def generic_normal_set(ring: Ring, conditions: Conditions) -> list[Exponents] | None:
    """Over Q, the normal set if one prime shows it to be the expected one: nothing is lifted."""
    if ring.field.characteristic or not _is_modular(ring, len(conditions)):
        return None
    expected = guess(ring, conditions).standard
    return expected if _independent_at_a_prime(conditions, expected) else None


def relations(
    ring: Ring, conditions: Conditions, search: Search, expected: Staircase | None = None
) -> tuple[Listed, Staircase]:
    """For each lead that ``search`` finds, largest first, the relation that it leads."""
    if not _is_modular(ring, len(conditions)):
        space = ExactSpace(conditions)
        standard, leads = staircase = search(space)
        polynomials = []
        for lead in reversed(leads):
            tail = zip(standard, space.coordinates(space.values(lead)), strict=True)
            polynomials.append(ring._from_pairs([(lead, 1), *((m, -c) for m, c in tail if c)]))
        return Listed([f._terms for f in polynomials]), staircase
    task = Relations(ring, conditions, search, expected)
    elements = carry_out(task, "ideal of points", lambda found: _take(conditions, found, None))
    assert task.staircase is not None
    return elements, task.staircase


def combinations(
    ring: Ring, conditions: Conditions, monomials: Sequence[Exponents], columns: Sequence[Column]
) -> list[Polynomial]:
    """The polynomials on these monomials that take each column. Their values must be a basis."""
    size = len(conditions)
    if not size or not columns:
        return [ring.zero] * len(columns)
    if _is_large_over_number_field(ring, size):
        from escalier.points.number_fields import coordinates

        basis = list(map(conditions.evaluator(arithmetic(ring.field)), monomials))
        zero = ring.field.zero
        rows = coordinates(
            ring.field, basis, [[c.get(i, zero) for i in range(size)] for c in columns]
        )
        return [ring._from_pairs(zip(monomials, row, strict=True)) for row in rows]
    if not _is_modular(ring, size):
        space, zero = ExactSpace(conditions), ring.field.zero
        space.independent(monomials)
        vectors = ([space.convert(c.get(i, zero)) for i in range(size)] for c in columns)
        return [
            ring._from_pairs(zip(monomials, space.coordinates(v), strict=True)) for v in vectors
        ]
    task = Combinations(ring, conditions, sorted(monomials, key=ring.order.key), columns)
    elements = carry_out(task, "interpolation", lambda found: _take(conditions, found, columns))
    return list(map(ring._wrap, elements.all_terms()))


def normal_forms(
    ring: Ring, conditions: Conditions, monomials: Sequence[Exponents], others: Sequence[Exponents]
) -> list[Polynomial]:
    """The polynomials on these monomials that take the same values as each of the others."""
    values, field = conditions.evaluator(arithmetic(ring.field)), ring.field
    columns = [map(field, values(m)) if field.characteristic else values(m) for m in others]
    return combinations(ring, conditions, monomials, [dict(enumerate(c)) for c in columns])


def are_independent(ring: Ring, conditions: Conditions, monomials: list[Exponents]) -> bool:
    """Whether no combination of the monomials is killed by all the conditions."""
    if len(monomials) > len(conditions):
        return False
    if not _is_modular(ring, len(conditions)):
        return all(ExactSpace(conditions).independent(monomials))
    found = _independent_at_a_prime(conditions, monomials)
    if found or ring.field.characteristic:
        return found
    from flint import fmpz_mat

    return bool(fmpz_mat(integer_values(conditions, monomials)[0]).rank() == len(monomials))


def independent_conditions(
    ring: Ring, conditions: Conditions, monomials: list[Exponents]
) -> tuple[int, ...]:
    """As many conditions as monomials, on which those stay independent. They must be so on all."""
    size, p = len(monomials), ring.field.characteristic
    if not _is_modular(ring, len(conditions)):
        span, rows = Echelon(), zip(*map(ExactSpace(conditions).values, monomials), strict=True)
        return tuple(i for i, row in enumerate(rows) if span.rank < size and span.add(list(row)))
    evaluation, primes = Evaluation(conditions), random_primes()
    found: list[int] = []
    with Control("rank") as control:
        while len(found) < size:
            prime = p or next(primes)
            with suppress(UnluckyPrime):
                matrix = evaluation.matrix(evaluation.prepare(monomials), prime, control)
                found = RowSpace(size, prime, control).add(matrix, 0, matrix.height)
    return tuple(found)


def _independent_at_a_prime(conditions: Conditions, monomials: list[Exponents]) -> bool:
    evaluation, p = Evaluation(conditions), conditions.field.characteristic
    with Control("rank") as control:
        for prime in [p] if p else random_primes():
            with suppress(UnluckyPrime):
                return all(ModularSpace(evaluation, prime, control).independent(monomials))
    return False


def _is_modular(ring: Ring, size: int) -> bool:
    return not ring._context.has_objects and bool(
        ring.field.characteristic or size > FEW_CONDITIONS
    )


def _is_large_over_number_field(ring: Ring, size: int) -> bool:
    return bool(getattr(ring.field, "relations", ())) and size > FEW_CONDITIONS // 2


def _take(
    conditions: Conditions, polynomials: list[Terms], columns: Sequence[Column] | None
) -> bool:
    """Whether rational polynomials take exactly the values in the columns, or else all zeros."""
    supports = [f.monomials_list() for f in polynomials]
    monomials = list({monomial for support in supports for monomial in support})
    place = {monomial: i for i, monomial in enumerate(monomials)}
    rows, scales = integer_values(conditions, monomials)
    matrix, control = IntegerRows(rows, len(conditions)), Control()
    for k, (f, support) in enumerate(zip(polynomials, supports, strict=True)):
        numerators, denominator = f.fraction()
        wanted = [0] * len(conditions)
        for i, value in columns[k].items() if columns else ():
            wanted[i] = value * (denominator * scales[i])
        if matrix.combine(map(place.__getitem__, support), numerators, control) != wanted:
            return False
    return True


def integer_values(
    conditions: Conditions, monomials: Sequence[Exponents]
) -> tuple[list[Sequence[int]], list[int]]:
    """Over Q, a row of values for each monomial, and the integer that multiplies each column."""
    if all(a.denominator == 1 for point in conditions.points for a in point):
        return list(map(conditions.evaluator(int), monomials)), [1] * len(conditions)
    rows = list(map(conditions.evaluator(arithmetic(conditions.field)), monomials))
    return to_integers(rows, len(conditions))
