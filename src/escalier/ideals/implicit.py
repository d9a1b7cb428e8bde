"""Implicit equations of parametrised sets."""

from __future__ import annotations

from math import prod
from typing import Any

from escalier.errors import DivisionError, InputError, InputTypeError
from escalier.ideals.elimination import project, renamed
from escalier.ideals.ideal import Ideal
from escalier.ideals.provenance import Provenance
from escalier.polynomials import QQ, Polynomial, Ring
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.fields import as_field
from escalier.polynomials.parsing import infer_variables, natural_key


def implicitize(coordinates: Any, variables: Any = None, *, field: Any = None) -> Ideal:
    """The ideal of the smallest variety that holds all points of a parametrisation.

    A coordinate is a polynomial, a rational function, the text of either, or a pair of numerator
    and denominator. They are named by ``variables``, by the keys of a dict, or else x1, x2 and so
    on. Over GF(p) the parameters run through its algebraic closure.

    >>> es.ideals.implicitize({"x": "(1 - t^2)/(1 + t^2)", "y": "2*t/(1 + t^2)"})
    Ideal([x^2 + y^2 - 1])
    >>> es.ideals.implicitize(["s*t", "s", "t^2"], "x, y, z")
    Ideal([y^2*z - x^2])
    """
    if hasattr(coordinates, "items"):
        if variables is not None:
            raise InputError("the keys of the dict name the coordinates; leave out `variables`")
        variables, coordinates = list(coordinates), coordinates.values()
    if isinstance(coordinates, str) or not hasattr(coordinates, "__iter__"):
        raise InputTypeError(f"the coordinates are a list or a dict, not {coordinates!r:.60}")
    source, fractions = _read_fractions(list(coordinates), field)
    if variables is None:
        variables = [f"x{i + 1}" for i in range(len(fractions))]
    ring = Ring(variables, source.field)
    if len(ring.variables) != len(fractions):
        raise InputError(f"there are {len(ring.variables)} names for {len(fractions)} coordinates")

    count = len(source.variables)
    wider = ring.extended(count + 1, first=True)
    inverse, unknowns = wider.gens[count], wider.gens[count + 1 :]
    pairs = [(renamed(top, wider), renamed(bottom, wider)) for top, bottom in fractions]
    graph = [bottom * x - top for x, (top, bottom) in zip(unknowns, pairs, strict=True)]
    graph.append(inverse * prod({bottom.monic() for _, bottom in pairs}) - 1)
    with Provenance() as provenance:
        span = project(graph, ring)
    return Ideal._of(span, ring.order, provenance.proved)


def _read_fractions(items: list[Any], field: Any) -> tuple[Ring, list[tuple[Polynomial, ...]]]:
    pairs = [_as_pair(item, field) for item in items]
    ring, listed = as_polynomials([part for pair in pairs for part in pair], field=field)
    if len(listed) != 2 * len(pairs):
        raise InputError("each coordinate must be one expression")
    if not all(listed[1::2]):
        raise DivisionError("the denominator of a coordinate is zero")
    return ring, list(zip(listed[::2], listed[1::2], strict=True))


def _as_pair(item: Any, field: Any) -> tuple[object, object]:
    if isinstance(item, list | tuple):
        if len(item) != 2:
            raise InputError(f"a fraction is a numerator and a denominator, not {item!r:.60}")
        return item[0], item[1]
    if hasattr(item, "as_numer_denom"):  # SymPy's
        return _as_pair(item.as_numer_denom(), field)
    if isinstance(item, str) and "/" in item:
        from escalier.polynomials import RationalFunctions

        base = QQ if field is None else as_field(field)
        names = sorted(infer_variables([item], []), key=natural_key)
        if names and not base.generators:
            value = RationalFunctions(names, base)(item)
            return str(value.numerator), str(value.denominator)
    if isinstance(getattr(item, "denominator", None), Polynomial):
        return item.numerator, item.denominator
    return item, 1
