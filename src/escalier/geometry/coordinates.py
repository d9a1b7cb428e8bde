"""Reading the coordinates of a point, in a larger field if they are algebraic numbers."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import TYPE_CHECKING, Any

from escalier._kernel.control import checkpoint
from escalier.errors import InputError
from escalier.geometry.points import entries
from escalier.polynomials import QQ, Ring
from escalier.polynomials.calculus import read_point

if TYPE_CHECKING:
    from escalier.polynomials import Field


def locate(ring: Ring, point: object) -> tuple[Ring, tuple[Any, ...]]:
    """The ring over a field that holds the coordinates, and those. None is the origin."""
    if point is None:
        return ring, (ring.field.zero,) * len(ring.variables)
    given = read_point(ring, entries(point, "a point") if isinstance(point, str) else point)
    for v, name in enumerate(ring.variables):
        if v not in given:
            raise InputError(f"the point has no coordinate for {name}")
    values = [given[v] for v in range(len(ring.variables))]
    if ring.field == QQ and any(map(_is_irrational, values)):
        field, values = _in_one_field(values, ring.extended(stem="a").variables[-1])
        ring = ring.with_field(field)
    return ring, tuple(map(ring.field, values))


def _is_irrational(value: object) -> bool:
    return hasattr(value, "minimal_polynomial")


def _in_one_field(values: Sequence[Any], name: str) -> tuple[Field, list[Any]]:
    """The number field that rational and algebraic numbers generate, and those as its elements.

    If g generates the field so far, then a = g + c*b generates the one with b for almost all c:
    whenever b is the only common root of its minimal polynomial and that of g taken at a - c*x.
    """
    from escalier.polynomials import NumberField
    from escalier.polynomials.univariate import gcd

    line = Ring([name])
    field: Field = QQ
    generator, found = 0, []
    for value in values:
        if not _is_irrational(value):
            found.append(line(value))
            continue
        for c in count(1):
            checkpoint()
            if not _is_irrational(candidate := generator + c * value):
                continue
            larger = NumberField(candidate.minimal_polynomial(name))
            (x,), (a,) = Ring([f"{name}_x"], larger).gens, larger.gens
            old = getattr(field, "minimal_polynomial", line.gens[0])
            common = gcd(value.minimal_polynomial()(x), old(a - c * x))
            if common.degree() == 1:
                break
        root = -common.monic().constant_coefficient
        found = [line(f((a - c * root).numerator)) for f in found] + [root.numerator]
        field, generator = larger, candidate
    return field, found
