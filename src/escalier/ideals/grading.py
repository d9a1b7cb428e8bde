"""What depends on degrees: homogenising, minimal generators and Hilbert series."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.bases import GroebnerBasis
from escalier.errors import InputError, InputTypeError, NoAnswerError
from escalier.ideals.hilbert_grading import read_grading
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial
from escalier.polynomials.orders import Weights


def is_homogeneous(ideal: Span, weights: object = None) -> bool:
    """Whether the ideal has generators that are homogeneous, if not those at hand."""
    rows = read_grading(weights, len(ideal.ring.variables)).rows
    return all(f.is_homogeneous(row) for f in ideal.generators for row in rows) or all(
        f.is_homogeneous(row) for f in ideal.any_basis() for row in rows
    )


def graded_basis(ideal: Span, weights: object = None) -> GroebnerBasis:
    """A basis whose leading monomials have the ideal's Hilbert series under these weights."""
    grading = read_grading(weights, len(ideal.ring.variables))
    if grading.rank == 1 and len(set(grading.heights)) <= 1:
        return ideal.basis()
    if is_homogeneous(ideal, grading.degrees):
        return ideal.any_basis()
    if grading.rank > 1:
        raise NoAnswerError(
            "a multigraded Hilbert series needs an ideal that is homogeneous in that grading; "
            "use one positive weight for each variable"
        )
    return ideal.basis(Weights(grading.heights))


def homogenize(ideal: Span, name: object = None, weights: object = None) -> Span:
    """The ideal of the homogenised members, in a ring with one more variable, which is last."""
    ring, heights = ideal.ring, _single_grading(ideal, weights)
    if name is not None and not isinstance(name, str):
        raise InputTypeError(f"the new variable is given by its name, not by {name!r}")
    if name in ring.variables:
        raise InputError(f"{name} is a variable of the ring already; homogenise with a new one")
    wider = ring.extended(stem="h") if name is None else ring._with_variables((name,))
    basis = graded_basis(ideal, heights)
    generators = [wider(f).homogenize(wider.variables[-1], [*heights, 1]) for f in basis]
    if set(heights) - {1}:
        return Span(wider, generators)
    # Grevlex with the new variable last keeps the leading terms, and so the basis.
    return Span.of_basis(GroebnerBasis._trusted(wider, generators, basis.proved))


def minimal_generators(ideal: Span, weights: object = None) -> list[Polynomial]:
    """The fewest generators, by increasing degree; from those at hand if they are graded."""
    grading = read_grading(weights, len(ideal.ring.variables))
    if not is_homogeneous(ideal, grading.degrees):
        raise NoAnswerError(
            "minimal generators need a homogeneous ideal; give weights that make it so, "
            "or use its Gröbner basis"
        )
    candidates = ideal.generators
    if not all(f.is_homogeneous(row) for f in candidates for row in grading.rows):
        candidates = list(map(ideal.ring, ideal.any_basis()))
    return irredundant(candidates, Span(ideal.ring, ()), grading.heights)


def irredundant(
    candidates: Sequence[Polynomial], modulo: Span, weights: Sequence[int]
) -> list[Polynomial]:
    """Those that are linearly independent modulo an ideal and the candidates of lower degree."""

    def degree(f: Polynomial) -> int:
        return f.degree(weights=weights)

    kept: list[Polynomial] = []
    for _, group in groupby(sorted(candidates, key=degree), degree):
        layer = list(group)
        new = [layer[i] for i in _independent(modulo.remainders(layer))]
        if new:
            kept += new
            modulo = modulo.reduced().plus(new)
    return kept


def _independent(vectors: Sequence[Polynomial]) -> list[int]:
    """The positions of those that are no linear combination of earlier ones."""
    pivots: dict[tuple[int, ...], Polynomial] = {}
    positions = []
    for position, vector in enumerate(vectors):
        f = vector
        while f and f.leading_exponents in pivots:
            checkpoint()
            f -= f.leading_coefficient * pivots[f.leading_exponents]
        if f:
            pivots[f.leading_exponents] = f.monic()
            positions.append(position)
    return positions


def _single_grading(ideal: Span, weights: Any) -> list[int]:
    grading = read_grading(weights, len(ideal.ring.variables))
    if grading.rank > 1 or grading.heights != grading.rows[0]:
        raise InputError("homogenising needs one positive weight for each variable")
    return grading.heights
