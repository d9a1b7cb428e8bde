"""What the objects of other libraries say about the ring that they belong in.

The modules `from_sympy` and `from_flint` each provide three functions: ``members(obj)`` lists the
polynomials of a collection, ``outline(obj)`` describes one, and ``terms(obj, ring)`` converts it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from escalier._kernel.polynomials.building import TermsBuilder
from escalier.errors import InputError, RingMismatchError

if TYPE_CHECKING:
    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials.fields import Field
    from escalier.polynomials.ring import Ring


class Outline(NamedTuple):
    """A ring, as far as it is known."""

    declared: tuple[str, ...]  # variables whose ranking is given
    free: Mapping[str, object]  # variables that merely occur, and the symbol behind each
    field: Field | None = None  # None if the coefficients are rational, and so fit any field
    order: str | None = None


def combine(outlines: Sequence[Outline], *, need_names: bool, need_field: bool) -> Outline:
    """One outline for a whole system. Parts that are needed must not conflict."""
    rankings = {outline.declared for outline in outlines}
    declared = max(rankings, key=len, default=())
    if any(ranking != tuple(n for n in declared if n in ranking) for ranking in rankings):
        if need_names and len({frozenset(ranking) for ranking in rankings}) < len(rankings):
            raise RingMismatchError(
                "the polynomials rank the same variables in different ways; "
                "give the list of variables"
            )
        declared = ()
    fields = {outline.field for outline in outlines} - {None}
    if need_field and len(fields) > 1:
        names = " and ".join(sorted(map(str, fields)))
        raise RingMismatchError(f"the polynomials have different fields: {names}")
    orders = {outline.order for outline in outlines} - {None}
    free: dict[str, object] = {}
    for outline in outlines:
        for name, symbol in outline.free.items():
            note_symbol(free, name, symbol)
    return Outline(
        declared,
        {name: None for ranking in rankings for name in ranking} | free,
        fields.pop() if fields else None,
        orders.pop() if len(orders) == 1 else None,
    )


def note_symbol(symbols: dict[str, object], name: str, symbol: object) -> None:
    """Record what ``name`` stands for, which is None if it is just a name."""
    if symbols.get(name) is None:
        symbols[name] = symbol
    elif symbol is not None and symbols[name] != symbol:
        raise InputError(f"two different SymPy symbols are both called {name}; rename one")


def check_characteristic(characteristic: int, ring: Ring) -> None:
    """Rational coefficients reduce into any field, but residues stay in their own."""
    if characteristic and characteristic != ring.field.characteristic:
        raise RingMismatchError(
            f"coefficients modulo {characteristic} have no meaning in {ring.field}"
        )


def unknown_variable(name: str, ring: Ring) -> InputError:
    """The error for a name that ``ring`` lacks."""
    return RingMismatchError(f"{name} is not one of the variables of {ring!r}")


def rational_terms(
    ring: Ring, names: Sequence[str], terms: Iterable[tuple[Sequence[int], int, int]]
) -> Terms:
    """The sum of (exponents, numerator, denominator), whose exponents follow ``names``."""
    builder = TermsBuilder(ring._context)
    positions = [ring._places.get(name) for name in names]
    for exponents, numerator, denominator in terms:
        moved = [0] * len(ring.variables)
        for name, position, exponent in zip(names, positions, exponents, strict=True):
            if exponent:
                if position is None:
                    raise unknown_variable(name, ring)
                moved[position] += int(exponent)
        builder.add(moved, numerator, denominator)
    return builder.finish()
