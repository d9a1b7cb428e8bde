"""Lists of exponent tuples: reading them, and combining two lists pair by pair."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any

from escalier._kernel.control import checkpoint
from escalier._kernel.monomial.polarized import minimal_generators
from escalier.errors import InputError, SizeLimitError
from escalier.polynomials import Ring
from escalier.polynomials.coercion import as_polynomials

Exponents = tuple[int, ...]

MAX_EXPONENT = 2**31 - 1
_BATCH = 20_000  # products between two prunings


def read_monomials(
    generators: Any, ring: Ring | None, variables: object, field: object
) -> tuple[Ring, list[Exponents]]:
    """A ring and the exponents of monomials, which are given as such or as polynomials.

    Exponents alone get the variables x1, x2 and so on.
    """
    if getattr(generators, "ndim", None) == 2:
        generators = generators.tolist()
    elif hasattr(generators, "__next__") or isinstance(generators, set | frozenset):
        generators = list(generators)
    if isinstance(generators, list | tuple) and any(map(_is_row, generators)):
        if not all(map(_is_row, generators)):
            raise InputError("give all the generators as exponents, or all as polynomials")
        if ring is None and variables is None:
            variables = [f"x{i + 1}" for i in range(len(generators[0]))]
        ring, _ = as_polynomials([], ring=ring, variables=variables, field=field)
        return ring, [ring.monomial(row).leading_exponents for row in generators]
    ring, polynomials = as_polynomials(generators, ring=ring, variables=variables, field=field)
    for polynomial in polynomials:
        if len(polynomial) > 1:
            raise InputError(f"{polynomial!s:.60} is not a monomial; use Ideal for such generators")
    return ring, [polynomial.leading_exponents for polynomial in polynomials if polynomial]


def _is_row(item: object) -> bool:
    return isinstance(item, list | tuple) or getattr(item, "ndim", None) == 1


def products(
    left: Collection[Exponents],
    right: Collection[Exponents],
    combine: Callable[[int, int], int],
    count: int,
) -> set[Exponents]:
    """Generators of the ideal of all pairs, combined variable by variable."""
    if len(left) > len(right):
        left, right = right, left
    found: set[Exponents] = set()
    limit = _BATCH
    for first in left:
        checkpoint()
        found.update([tuple(map(combine, first, second)) for second in right])
        if len(found) > limit:
            found = set(minimal_generators(found, count))
            limit = 2 * len(found) + _BATCH
    if count and max(map(max, found), default=0) > MAX_EXPONENT:
        raise SizeLimitError(f"the product has an exponent above the limit of {MAX_EXPONENT:,}")
    return found
