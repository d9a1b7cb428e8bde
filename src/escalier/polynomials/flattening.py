"""Polynomials over an extension field as polynomials over its prime field, and back.

The field's generators become the last variables, so that the fast engines can take over.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier._kernel.control import checkpoint
from escalier._kernel.polynomials.building import TermsBuilder
from escalier._kernel.polynomials.conversion import convert, split
from escalier.errors import RingMismatchError
from escalier.polynomials.elements import RationalFunction
from escalier.polynomials.extensions import Extension
from escalier.polynomials.orders import Blocks
from escalier.polynomials.ring import Ring

if TYPE_CHECKING:
    from collections.abc import Iterable

    from escalier.polynomials.polynomial import Polynomial


def flat_ring(ring: Ring) -> Ring:
    """The ring with the generators as a last block, so that it compares in ``ring``'s order first.

    A ring over a prime field is its own flat ring.
    """
    if not isinstance(ring.field, Extension):
        return ring
    inner = ring.field.ring
    order = Blocks((len(ring.variables), ring.order), len(inner.variables))
    return Ring._of_names(ring.variables + inner.variables, inner.field, order)


def flatten(ring: Ring, polynomials: Iterable[Polynomial]) -> tuple[Ring, list[Polynomial]]:
    """The flat ring, and in it the polynomials without denominators, then the field's relations.

    `unflatten` turns a Gröbner basis of the result into one over the field, though not a reduced
    one.

    >>> R = es.Ring("x", es.NumberField("i^2 + 1"))
    >>> flatten(R, [R("x - i")])[1]
    [x - i, i^2 + 1]
    """
    flat = flat_ring(ring)
    relations = ring.field.relations if isinstance(ring.field, Extension) else ()
    return flat, [*(clear_denominators(ring(f))[0] for f in polynomials), *map(flat, relations)]


def unflatten(ring: Ring, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Polynomials of the flat ring, under any order, as polynomials of ``ring``.

    Multiples of a minimal polynomial become zero.

    >>> R = es.Ring("x", es.RationalFunctions("a"))
    >>> unflatten(R, flatten(R, [R("x/a + 1/(a + 1)")])[1])
    [(a + 1)*x + a]
    """
    field, count = ring.field, len(ring.variables)
    if not isinstance(field, Extension):
        return list(map(ring, polynomials))
    inner, flat = field.ring, flat_ring(ring)
    positions = [*[-1] * count, *range(len(inner.variables))]
    builder, result = TermsBuilder(ring._context), []
    for f in polynomials:
        is_flat = (f.ring.variables, f.ring.field) == (flat.variables, flat.field)
        for exponents, part in split((f if is_flat else flat(f))._terms, range(count)).items():
            checkpoint()
            coefficient = inner._wrap(convert(part, inner._context, positions))
            builder.add(exponents, field._of_polynomial(coefficient))
        result.append(ring._wrap(builder.finish()))
    return result


def clear_denominators(f: Polynomial) -> tuple[Polynomial, Polynomial]:
    """A numerator and the least denominator, which has parameters only, both in the flat ring."""
    field, flat = f.ring.field, flat_ring(f.ring)
    if not isinstance(field, Extension):
        return f, flat.one
    coefficients, common = f.coefficients(), field.one
    for c in coefficients:
        if isinstance(c, RationalFunction):
            checkpoint()
            common *= RationalFunction(c.field, (c * common)._bottom, c.field._unit)
    builder = TermsBuilder(flat._context)
    for outer, c in zip(f._terms.monomials_list(), coefficients, strict=True):
        checkpoint()
        terms = (c * common).numerator._terms
        numerators, denominator = terms.fraction()
        for inner, numerator in zip(terms.monomials_list(), numerators, strict=True):
            builder.add(outer + inner, numerator, denominator)
    return flat._wrap(builder.finish()), flat(common.numerator)


def move_parameters(f: Polynomial, target: Ring) -> Polynomial:
    """Move by name, where a name may be a variable in one ring and a parameter in the other."""
    numerator, denominator = clear_denominators(f)
    source = f.ring.field
    if isinstance(source, Extension) and source.relations and numerator.degrees()[-1]:
        name = source.ring.variables[0]
        if name in target.field.generators and source.relations[0](target.field(name)):
            raise RingMismatchError(f"{name} is not the same number in {source} and {target.field}")
    flat = flat_ring(target)
    top, bottom = unflatten(target, [flat(numerator), flat(denominator)])
    if not bottom.is_constant:
        raise RingMismatchError(f"the denominator {denominator} cannot be inverted in {target}")
    return top / bottom
