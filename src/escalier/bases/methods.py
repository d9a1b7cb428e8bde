"""The functions that compute a basis."""

from __future__ import annotations

from collections.abc import Iterable

from escalier._kernel.control import Control
from escalier.bases.basis import GroebnerBasis
from escalier.bases.routes import METHODS, compute
from escalier.errors import InputError
from escalier.polynomials import Polynomial, Ring, orders
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.orders import as_order
from escalier.polynomials.parsing import variable_names
from escalier.settings import current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier.bases.race import Result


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
    if (
        isinstance(polynomials, GroebnerBasis)
        and variables is field is method is None
        and (polynomials.proved or not current().proof)
    ):
        return polynomials if order is None else polynomials.convert(as_order(order))
    ring, generators = as_polynomials(polynomials, variables=variables, field=field, order=order)
    ring.order._require_global("a Gröbner basis")
    with Control("Gröbner basis") as control:
        elements, proved = _compute(ring, generators, method or "auto", control)
    return GroebnerBasis._of(ring, elements, proved)


def eliminate(polynomials: object, variables: object) -> GroebnerBasis:
    """The grevlex basis of the ideal's polynomials that are free of the variables.

    The variables are names as for `Ring`, or polynomials. The ring of the result has the others
    only. Over Q, only this part of the whole basis is lifted.

    >>> list(es.bases.eliminate(["x = t^2", "y = t^3"], ["t"]))
    [x^3 - y^2]
    """
    ring, generators = as_polynomials(polynomials)
    if isinstance(variables, str):
        variables = variable_names(variables)
    if isinstance(variables, Polynomial) or not isinstance(variables, Iterable):
        variables = [variables]
    dropped = set(map(ring.index, variables))
    first = tuple(name for i, name in enumerate(ring.variables) if i in dropped)
    rest = tuple(name for i, name in enumerate(ring.variables) if i not in dropped)
    order = orders.Blocks(len(first), len(rest)) if first and rest else orders.grevlex
    blocked, small = Ring(first + rest, ring.field, order), Ring(rest, ring.field)
    generators = list(map(blocked, generators))
    with Control("elimination") as control:
        elements, proved = _compute(blocked, generators, "auto", control, range(len(first)))
    kept = [small(blocked._wrap(g)) for g in elements.all_terms()]
    return GroebnerBasis._trusted(small, kept, proved)


def _compute(
    ring: Ring,
    generators: list[Polynomial],
    method: str,
    control: Control,
    eliminated: Sequence[int] = (),
) -> Result:
    if ring.field.generators:
        from escalier.bases import extensions

        return extensions.compute(ring, generators, method, control, eliminated)
    return compute(ring._context, [f._terms for f in generators], method, control, eliminated)
