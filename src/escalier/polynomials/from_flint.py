"""The polynomials and numbers of python-flint, term by term."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import flint

from escalier.polynomials.fields import GF
from escalier.polynomials.foreign import Outline, check_characteristic, rational_terms
from escalier.polynomials.parsing import variable_names

if TYPE_CHECKING:
    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials.ring import Ring

_NUMBERS = (flint.fmpz, flint.fmpq, flint.nmod, flint.fmpz_mod)
_UNIVARIATE = (flint.fmpz_poly, flint.fmpq_poly, flint.nmod_poly, flint.fmpz_mod_poly)
_MULTIVARIATE = (flint.fmpz_mpoly, flint.fmpq_mpoly, flint.nmod_mpoly, flint.fmpz_mod_mpoly)
_VECTORS = (flint.fmpz_mpoly_vec, flint.fmpq_mpoly_vec, flint.nmod_mpoly_vec)
ORDER_NAMES = {"lex": "lex", "deglex": "grlex", "degrevlex": "grevlex"}


def members(obj: Any) -> list[Any]:
    """The polynomials of a vector, or else the object alone."""
    is_vector = isinstance(obj, (*_VECTORS, flint.fmpz_mod_mpoly_vec))
    return [obj[i] for i in range(len(obj))] if is_vector else [obj]


def outline(obj: Any) -> Outline:
    """The ring of ``obj``. A univariate polynomial is in x, as python-flint prints it."""
    modulus = _modulus(obj)
    field = GF(modulus) if modulus else None
    if isinstance(obj, _MULTIVARIATE):
        context = obj.context()
        order = ORDER_NAMES[context.ordering().value]
        return Outline(variable_names(context.names()), {}, field, order)
    return Outline((), {"x": None} if isinstance(obj, _UNIVARIATE) else {}, field)


def terms(obj: Any, ring: Ring) -> Terms | None:
    """``obj`` in ``ring``, with variables matched by name; None if it is no polynomial."""
    if not isinstance(obj, _NUMBERS + _UNIVARIATE + _MULTIVARIATE):
        return None
    check_characteristic(_modulus(obj), ring)
    if isinstance(obj, _MULTIVARIATE):
        names, pairs = variable_names(obj.context().names()), list(obj.terms())
    elif isinstance(obj, _UNIVARIATE):
        names = ring.variables if len(ring.variables) == 1 else ("x",)
        pairs = [((degree,), c) for degree, c in enumerate(obj.coeffs()) if c]
    else:
        names, pairs = (), [((), obj)]
    return rational_terms(ring, names, ((exponents, *_fraction(c)) for exponents, c in pairs))


def _fraction(number: Any) -> tuple[int, int]:
    return (int(number.p), int(number.q)) if isinstance(number, flint.fmpq) else (int(number), 1)


def _modulus(obj: Any) -> int:
    if isinstance(obj, flint.fmpz_mod):
        return int(obj * 0 - 1) + 1  # it does not show its context
    if isinstance(obj, (flint.nmod, flint.nmod_poly, flint.fmpz_mod_poly)):
        return int(obj.modulus())
    if isinstance(obj, (flint.nmod_mpoly, flint.fmpz_mod_mpoly)):
        return int(obj.context().modulus())
    return 0
