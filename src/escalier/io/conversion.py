"""Escalier's objects as those of SymPy and python-flint, term by term."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import flint

from escalier.errors import InputTypeError, UnsupportedError
from escalier.io import names
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.from_flint import ORDER_NAMES


def to_sympy(value: object, *, symbols: Iterable[object] = (), polys: bool = False) -> Any:
    """A polynomial, number or solution as SymPy's, exactly; a collection of them as a list.

    A polynomial becomes an expression or, with ``polys``, a ``Poly``, which also keeps the
    variables and the modulus. A solution becomes a dict from symbols to numbers. Names become
    plain symbols, unless one of ``symbols`` has that name.

    >>> es.io.to_sympy(es.Ring("x, y")("x^2 - y/2"))
    x**2 - y/2
    >>> es.io.to_sympy(es.solve(["x^2 = 2", "y^3 = y + 1"], real=True)[0])
    {x: -sqrt(2), y: CRootOf(x**3 - x - 1, 0)}
    """
    try:
        from escalier.io.sympy_objects import Converter
    except ModuleNotFoundError as error:
        if error.name != "sympy":
            raise
        raise UnsupportedError("to_sympy needs SymPy: pip install 'escalier[sympy]'") from None
    return Converter(symbols, polys).convert(value)


def to_flint(value: object) -> Any:
    """A polynomial as python-flint's, or a collection of them as a list.

    The type is ``fmpq_mpoly``, ``nmod_mpoly`` or ``fmpz_mod_mpoly``. Its context has the same
    names, spelled in ASCII. It has the same order if that is lex, grlex or grevlex, and otherwise
    grevlex.

    >>> es.io.to_flint(es.Ring("x, y")("x^2 - y^2")).factor()
    (1, [(x - y, 1), (x + y, 1)])
    """
    if isinstance(value, Polynomial):
        numerators, denominator = value._terms.fraction()
        context = _flint_context(value.ring)
        result = context.from_dict(
            dict(zip(value._terms.monomials_list(), numerators, strict=True))
        )
        return result if denominator == 1 else result / denominator
    if isinstance(value, (str, bytes)) or not isinstance(value, Iterable):
        raise InputTypeError(f"to_flint needs polynomials, not {type(value).__name__}")
    return [to_flint(item) for item in value]


def _flint_context(ring: Ring) -> Any:
    if ring.field.generators:
        raise UnsupportedError(f"python-flint has no polynomials over {ring.field}")
    theirs = {ours: name for name, ours in ORDER_NAMES.items()}
    ordering = theirs.get(str(ring.order), "degrevlex")
    changes = names.renaming(ring.variables, names.for_flint)
    variables = tuple(changes.get(name, name) for name in ring.variables)
    p = ring.field.characteristic
    if p == 0:
        return flint.fmpq_mpoly_ctx.get(variables, ordering=ordering)
    kind: Any = flint.nmod_mpoly_ctx if p < 2**64 else flint.fmpz_mod_mpoly_ctx
    return kind.get(variables, ordering=ordering, modulus=p)
