"""Systems in the syntax of other programs."""

from __future__ import annotations

import re
from collections.abc import Callable

from flint import fmpz_mat

from escalier.errors import InputError, UnsupportedError
from escalier.io import names
from escalier.polynomials import QQ, Polynomial, Ring, orders
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.extensions import NumberField

_SINGULAR_ORDERS = {
    "lex": "lp",
    "grlex": "Dp",
    "grevlex": "dp",
    "neglex": "ls",
    "neggrlex": "Ds",
    "neggrevlex": "ds",
}
_MACAULAY2_ORDERS = {"lex": "Lex", "grevlex": "GRevLex"}
_LONG_INTEGER = re.compile(r"(?<![\w^])\d{10,}")


def export(
    system: object,
    format: str,
    *,
    variables: object = None,
    field: object = None,
    order: object = None,
) -> str:
    """A system as input for ``"msolve"``, ``"phcpack"``, ``"singular"`` or ``"macaulay2"``.

    A name that the program might take for something else is replaced, with a comment where the
    format has comments. The variables keep their order.

    >>> print(es.io.export(["x^2 + y^2 = 1", "x = y/2"], "singular"), end="")
    ring R = 0, (x, y), dp;
    ideal I =
      x^2 + y^2 - 1,
      x - 1/2*y;
    """
    key = str(format).lower()
    if key not in _FORMATS:
        raise InputError(f"unknown format {format!r}; use one of {', '.join(_FORMATS)}")
    ring, polynomials = as_polynomials(system, variables=variables, field=field, order=order)
    if not ring.variables:
        raise UnsupportedError(f"{format} needs at least one variable; give the list of variables")
    write, adapt = _FORMATS[key]
    return "\n".join(write(_Script(ring, polynomials, adapt))) + "\n"


class _Script:
    """A system under names that suit the program."""

    def __init__(self, ring: Ring, polynomials: list[Polynomial], adapt: Callable[[str], str]):
        self.ring, self.field, self.polynomials, self.adapt = ring, ring.field, polynomials, adapt
        self.changes = names.renaming([*ring.variables, *ring.field.generators], adapt)
        self.variables = [self.text(name) for name in ring.variables]
        self.generators = [self.text(name) for name in ring.field.generators]
        self.taken = {*self.variables, *self.generators}

    def text(self, value: object) -> str:
        return names.rename(str(value), self.changes)

    def fresh(self, wish: str) -> str:
        return names.fresh(wish, self.adapt, self.taken)

    def notes(self, marker: str) -> list[str]:
        return [
            f"{marker} {new} stands for {old.encode('ascii', 'backslashreplace').decode()}"
            for old, new in self.changes.items()
        ]

    def nonzero(self, program: str) -> list[Polynomial]:
        polynomials = [f for f in self.polynomials if f]
        if not polynomials:
            raise UnsupportedError(f"{program} cannot read a system with no nonzero polynomial")
        return polynomials


def _msolve(script: _Script) -> list[str]:
    p = script.field.characteristic
    if script.generators or p >= 2**31:
        raise UnsupportedError(f"msolve has only QQ and GF(p) below 2^31, not {script.field}")
    texts = [script.text(f).replace(" ", "") for f in script.nonzero("msolve")]
    return [",".join(script.variables), str(p), ",\n".join(texts)]


def _phcpack(script: _Script) -> list[str]:
    field = script.field
    if isinstance(field, NumberField) and field.gens[0] ** 2 == -1:
        (unit,) = field.generators
        script.changes[unit] = "i"
    elif field != QQ:
        raise UnsupportedError(f"PHCpack has only rational and complex numbers, not {field}")
    texts = [_LONG_INTEGER.sub(_scientific, script.text(f)) for f in script.nonzero("PHCpack")]
    if names.in_order_of_appearance(" ".join(texts), script.variables) != script.variables:
        # Variables rank by first appearance, so all must appear first, in terms that cancel.
        cancelling = " + ".join(f"{name} - {name}" for name in script.variables)
        texts[0] = f"{cancelling} {'' if texts[0].startswith('-') else '+ '}{texts[0]}"
    counts = dict.fromkeys([len(texts), len(script.variables)])
    script.changes = {old: new for old, new in script.changes.items() if old != new}
    notes = script.notes("NOTE :")
    return [" ".join(map(str, counts)), *(f" {text};" for text in texts), *notes]


def _scientific(integer: re.Match[str]) -> str:
    """PHCpack drops the digits of a long integer without a word, but rounds a decimal rightly."""
    digits = integer[0]
    return f"{digits[0]}.{digits[1:]}E+{len(digits) - 1}"


def _singular(script: _Script) -> list[str]:
    field, order = script.field, script.ring.order
    p = field.characteristic
    if p < 2**29 or (p < 2**31 and not script.generators):
        coefficients = f"({p}, {', '.join(script.generators)})" if script.generators else str(p)
    elif not script.generators:
        coefficients = f"(integer, {p})"
    else:
        raise UnsupportedError(f"Singular has parameters only for p below 2^29, not in {field}")
    blocks = _named_blocks(order, len(script.variables), _SINGULAR_ORDERS)
    if blocks is None:
        entries = [str(entry) for row in _square_matrix(script.ring) for entry in row]
        parts = [f"M({', '.join(entries)})"]
    else:
        parts = [name if len(blocks) == 1 else f"{name}({size})" for name, size in blocks]
    if any(f.degree() >= 2**15 for f in script.polynomials):
        parts.append(f"L({2**31 - 1})")  # the bound on exponents, which is otherwise 16 bits
    ordering = parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
    lines = [
        *script.notes("//"),
        f"ring {script.fresh('R')} = {coefficients}, ({', '.join(script.variables)}), {ordering};",
    ]
    if isinstance(field, NumberField):
        lines.append(f"minpoly = {script.text(field.minimal_polynomial)};")
    generators = ",\n  ".join(map(script.text, script.polynomials)) or "0"
    return [*lines, f"ideal {script.fresh('I')} =\n  {generators};"]


def _macaulay2(script: _Script) -> list[str]:
    field, order = script.field, script.ring.order
    p = field.characteristic
    if p >= 2**64:
        raise UnsupportedError(f"Macaulay2 has prime fields only below 2^64, not {field}")
    coefficients = f"(ZZ/{p})" if p else "QQ"
    if script.generators:
        below = f"{coefficients}[{', '.join(script.generators)}]"
        coefficients = f"(frac({below}))"
        if isinstance(field, NumberField):
            coefficients = f"(toField({below}/({script.text(field.minimal_polynomial)})))"
    blocks = _named_blocks(order, len(script.variables), _MACAULAY2_ORDERS)
    if blocks is None:
        rows = _square_matrix(script.ring)
        parts = [f"Weights => {{{', '.join(map(str, row))}}}" for row in rows]
    else:
        parts = [f"{name} => {size}" for name, size in blocks]
    options = f"MonomialOrder => {{{', '.join(parts)}}}"
    if not order.is_global:
        options += ", Global => false"
    ring = script.fresh("R")
    generators = ",\n  ".join(map(script.text, script.polynomials)) or "0"
    return [
        *script.notes("--"),
        f"{ring} = {coefficients}[{', '.join(script.variables)}, {options}];",
        f"{script.fresh('I')} = ideal matrix({ring}, {{{{\n  {generators}\n}}}});",
    ]


def _named_blocks(
    order: orders.MonomialOrder, count: int, spelling: dict[str, str]
) -> list[tuple[str, int]] | None:
    """The name and size of each block, or None if the program has no name for one of them."""
    blocks = order.blocks if isinstance(order, orders.Blocks) else ((count, order),)
    if any(str(inner) not in spelling for _, inner in blocks):
        return None
    return [(spelling[str(inner)], size) for size, inner in blocks]


def _square_matrix(ring: Ring) -> list[list[int]]:
    """The rows of the order, less those that depend on earlier ones and so never break a tie."""
    count = len(ring.variables)
    rows = [[row.get(i, 0) for i in range(count)] for row in map(dict, ring.order.rows(count))]
    echelon = fmpz_mat(rows).transpose().rref()[0].tolist()
    return [rows[next(j for j, entry in enumerate(row) if entry)] for row in echelon]


_FORMATS = {
    "msolve": (_msolve, names.for_msolve),
    "phcpack": (_phcpack, names.for_phcpack),
    "singular": (_singular, names.for_singular),
    "macaulay2": (_macaulay2, names.for_macaulay2),
}
