"""The one way by which a system enters the library: whatever was given becomes polynomials."""

from __future__ import annotations

from escalier.errors import InputTypeError, ParseError, RingMismatchError
from escalier.polynomials.fields import QQ, as_field
from escalier.polynomials.orders import as_order
from escalier.polynomials.parsing import (
    in_text,
    infer_variables,
    natural_key,
    parse_many,
    variable_names,
)
from escalier.polynomials.polynomial import Polynomial
from escalier.polynomials.ring import Ring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials.fields import Field


def as_polynomials(
    items: object,
    *,
    ring: Ring | None = None,
    variables: object = None,
    field: object = None,
    order: object = None,
) -> tuple[Ring, list[Polynomial]]:
    """A ring, and ``items`` as polynomials in it.

    ``items`` is an iterable of polynomials, text, numbers and objects of SymPy or python-flint,
    or just one of them. Each text may hold any number of equations. The ring is ``ring``, or else
    that of the polynomials, or else the one that the names and coefficients suggest. Then
    ``variables``, ``field`` and ``order`` each replace their part of it.

    >>> ring, system = as_polynomials(["x10 = x2", "x2^2 - 1, 3"], field=es.GF(7))
    >>> ring == es.Ring("x2, x10", field=es.GF(7)), len(system)
    (True, 3)
    """
    if ring is not None and not isinstance(ring, Ring):
        raise InputTypeError(f"ring must be a Ring, not {type(ring).__name__}")
    listed = _as_list(items)
    rings = {id(item.ring): item.ring for item in listed if isinstance(item, Polynomial)}
    carried = getattr(items, "ring", None)
    if isinstance(carried, Ring):
        rings = {id(carried): carried, **rings}
    names = None if variables is None else variable_names(variables)
    chosen = None if field is None else as_field(field)
    if ring is None and not rings:
        target = _inferred_ring(listed, names, chosen, order)
    else:
        given = list(rings.values()) if ring is None else [ring, *rings.values()]
        _check_agreement(given, names is None, field is None, order is None and ring is None)
        target = _changed_ring(given[0], names, chosen, order)
    polynomials: list[Polynomial] = []
    for item in listed:
        if isinstance(item, Polynomial) and item.ring is target:
            polynomials.append(item)
        elif isinstance(item, str):
            try:
                polynomials += parse_many(item, target)
            except ParseError as error:
                raise in_text(error, item, len(listed)) from None
        elif isinstance(item, bool) or getattr(item, "dtype", None) == "bool":
            # The result of `x == y` would silently become the equation 0 = 0.
            raise InputTypeError(
                f"expected an equation, not {item}; `a == b` compares at once, "
                "so write a - b, or the text 'a = b'"
            )
        else:
            polynomials.append(target(item))
    return target, polynomials


def foreign_terms(obj: object, ring: Ring) -> Terms | None:
    """The terms of an object of SymPy or python-flint, or None for anything else."""
    library = _library_of(obj)
    return None if library is None else library.terms(obj, ring)


def make_ring(names: tuple[str, ...], field: Field | None, order: Any) -> Ring:
    """The ring on valid names, with the defaults in place of None."""
    return Ring._of_names(names, field or QQ, as_order("grevlex" if order is None else order))


def gaussian_field() -> Field:
    """The field for complex coefficients."""
    from escalier.polynomials import NumberField

    return NumberField("i^2 + 1")


def _library_of(obj: object) -> Any:
    """Our module for the library that made ``obj``. Neither is imported until it is met."""
    for kind in type(obj).__mro__:
        package = str(kind.__module__).partition(".")[0]
        if package == "sympy":
            from escalier.polynomials import from_sympy

            return from_sympy
        if package == "flint":
            from escalier.polynomials import from_flint

            return from_flint
    return None


def _as_list(items: Any) -> list[Any]:
    if isinstance(items, (list, tuple)):
        return list(items)
    if isinstance(items, (str, Polynomial)):
        return [items]
    if items is None or isinstance(items, (bytes, bytearray)) or hasattr(items, "__fspath__"):
        raise InputTypeError(
            f"expected polynomials, not {type(items).__name__}; read_system reads a file"
        )
    library = _library_of(items)
    if library is not None:
        return list(library.members(items))
    if isinstance(items, dict):
        raise InputTypeError("expected polynomials, not a dict; pass its values() for a system")
    if not hasattr(items, "__iter__") or getattr(items, "ndim", None) == 0:
        return [items]
    return list(items)


def _check_agreement(rings: list[Ring], by_name: bool, by_field: bool, by_order: bool) -> None:
    first = rings[0]
    for other in rings[1:]:
        if by_name and other.variables != first.variables:
            part, keyword = "variables", "variables"
        elif by_field and other.field != first.field:
            part, keyword = "fields", "field"
        elif by_order and other.order != first.order:
            part, keyword = "orders", "order"
        else:
            continue
        raise RingMismatchError(
            f"the rings {first!r} and {other!r} have different {part}; move the polynomials "
            f"into one ring R with R(f), or choose the {keyword} explicitly"
        )


def _changed_ring(
    ring: Ring, names: tuple[str, ...] | None, field: Field | None, order: object
) -> Ring:
    if names is None and field is None and order is None:
        return ring
    changed = make_ring(
        ring.variables if names is None else names,
        field or ring.field,
        ring.order if order is None else order,
    )
    return ring if changed == ring else changed


def _inferred_ring(
    items: list[Any], names: tuple[str, ...] | None, field: Field | None, order: object
) -> Ring:
    texts = [item for item in items if isinstance(item, str)]
    others = [(_library_of(item), item) for item in items if not isinstance(item, str)]
    declared: tuple[str, ...] = ()
    free: set[str] = set()
    if others:
        from escalier.polynomials.foreign import combine

        outline = combine(
            [library.outline(item) for library, item in others if library],
            need_names=names is None,
            need_field=field is None,
        )
        declared, free = outline.declared, set(outline.free)
        field = field or outline.field
        order = outline.order if order is None else order
    if names is None:
        constants = () if field is None else field.generators
        free.update(infer_variables(texts, [*declared, *free, *constants]))
        names = (*declared, *sorted(free.difference(declared, constants), key=natural_key))
    return make_ring(names, field, order)
