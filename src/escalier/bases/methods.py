"""The functions that compute a basis."""

from __future__ import annotations

from escalier._kernel.control import Control
from escalier.bases.basis import GroebnerBasis
from escalier.bases.routes import METHODS, compute
from escalier.errors import InputError
from escalier.polynomials import Ring, orders
from escalier.polynomials.coercion import as_polynomials

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def groebner(
    polynomials: object,
    *,
    variables: object = None,
    field: object = None,
    order: object = None,
    method: str | None = None,
) -> GroebnerBasis:
    """The reduced Gröbner basis of the ideal that the polynomials generate.

    :param polynomials: polynomials, or equations as text.
    :param variables: from the largest to the smallest. By default, those of the polynomials' ring,
        or the names in the text in natural order.
    :param field: by default that of the ring, or `QQ`.
    :param order: by default that of the ring, or grevlex.
    :param method: ``"buchberger"`` (exact), ``"f4"`` (directly in the order), ``"fglm"`` or
        ``"hilbert"`` (both by way of grevlex). By default the library chooses.

    Larger inputs use random choices, and the result then has ``proved == False``. For a proof, see
    `settings`.

    >>> x, y, z = es.Ring("x, y, z").gens
    >>> list(es.groebner([x * y - z, y * z - x, z * x - y], order="lex"))
    [x - y*z, y^2 - z^2, y*z^2 - y, z^3 - z]
    >>> list(es.groebner(["x^2 + y = 3", "2*x*y = 1"], field=es.GF(7)))
    [x^2 + y + 4, x*y + 3, y^2 + 4*x + 4*y]
    """
    if method is not None and method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    ring, generators = as_polynomials(polynomials, variables=variables, field=field, order=order)
    ring.order._require_global("a Gröbner basis")
    with Control("Gröbner basis") as control:
        elements, proved = compute(ring, [f._terms for f in generators], method or "auto", control)
    return GroebnerBasis._of(ring, elements, proved)


def eliminate(polynomials: object, variables: Iterable[object]) -> GroebnerBasis:
    """The grevlex basis of the ideal's polynomials that are free of the variables.

    Its ring has the other variables only. Over Q, only this part of the whole basis is lifted.

    >>> list(es.bases.eliminate(["x = t^2", "y = t^3"], ["t"]))
    [x^3 - y^2]
    """
    ring, generators = as_polynomials(polynomials)
    dropped = {ring.index(variable) for variable in variables}
    first = tuple(name for i, name in enumerate(ring.variables) if i in dropped)
    rest = tuple(name for i, name in enumerate(ring.variables) if i not in dropped)
    order = orders.Blocks(len(first), len(rest)) if first and rest else orders.grevlex
    blocked, small = Ring(first + rest, ring.field, order), Ring(rest, ring.field)
    terms = [blocked(f)._terms for f in generators]
    with Control("elimination") as control:
        elements, proved = compute(blocked, terms, "auto", control, range(len(first)))
    kept = [small(blocked._wrap(g)) for g in elements.all_terms()]
    return GroebnerBasis._trusted(small, kept, proved)
