"""Parameters: what a basis over rational functions says about particular values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from escalier._kernel.monomial.polarized import minimal_generators
from escalier._kernel.polynomials.conversion import split
from escalier.bases import GroebnerBasis
from escalier.errors import DivisionError, InputError, UnsupportedError
from escalier.ideals.factoring import distinct_factors, size
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.calculus import read_point

if TYPE_CHECKING:
    from escalier.polynomials import RationalFunctions

Exponents = tuple[int, ...]


def generic_basis(
    basis: GroebnerBasis, unknowns: Sequence[int]
) -> dict[Exponents, tuple[Polynomial, Polynomial]]:
    """A minimal basis over the rational functions in all variables but the ``unknowns``.

    The order must compare those first. Each leading monomial in them gives an element and its
    leading coefficient. Wherever none of these vanishes, the elements specialise to a Gröbner
    basis of the specialised ideal (Kalkbrener, 1997).
    """
    leads = [tuple([lead[v] for v in unknowns]) for lead in basis.leading_exponents]
    minimal = set(minimal_generators(leads, len(unknowns)))
    found: dict[Exponents, tuple[Polynomial, Polynomial]] = {}
    for position, lead in enumerate(leads):
        if lead in minimal:
            f = basis[position]
            coefficient = basis.ring._wrap(split(f._terms, unknowns)[lead])
            if lead not in found or size(coefficient) <= size(found[lead][1]):
                found[lead] = f, coefficient
    return found


def conditions(ring: Ring, generators: Iterable[Polynomial]) -> list[Polynomial]:
    """Irreducible polynomials in the parameters, off which the basis in this order specialises."""
    from escalier.polynomials.flattening import clear_denominators, flat_ring

    field, flat = _parametric_field(ring), flat_ring(ring)
    fractions = [clear_denominators(ring(f)) for f in generators]
    basis = Span(flat, [numerator for numerator, _ in fractions]).basis(flat.order)
    generic = generic_basis(basis, range(len(ring.variables)))
    return distinct_factors(field.ring(c) for _, c in [*fractions, *generic.values()])


def specialize(
    ring: Ring, polynomials: Iterable[Polynomial], values: Any
) -> tuple[Ring, list[Polynomial]]:
    """The polynomials with numbers for some parameters, in a ring whose field has the others."""
    from escalier.polynomials import RationalFunctions
    from escalier.polynomials.flattening import clear_denominators

    inner = _parametric_field(ring).ring
    point = {inner.variables[i]: inner.field(c) for i, c in read_point(inner, values).items()}
    if not point:
        raise InputError("give a value to at least one parameter")
    others = [name for name in inner.variables if name not in point]
    target = ring.with_field(RationalFunctions(others, inner.field) if others else inner.field)
    result = []
    for f in polynomials:
        numerator, denominator = (g.substitute(point) for g in clear_denominators(f))
        if not denominator:
            raise DivisionError(f"a denominator of {f!s:.60} vanishes at these values")
        result.append(target(numerator) / target(denominator))
    return target, result


def _parametric_field(ring: Ring) -> RationalFunctions:
    from escalier.polynomials import RationalFunctions

    if not isinstance(ring.field, RationalFunctions):
        raise UnsupportedError(
            f"specialising needs a field with parameters, and {ring.field} has none; "
            "use one such as RationalFunctions('a, b')"
        )
    return ring.field
