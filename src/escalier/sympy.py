"""A replacement for ``sympy.groebner``: change the import, and keep the rest of the code."""

from __future__ import annotations

from typing import Any

import sympy
from sympy.polys import polyoptions
from sympy.polys.polyerrors import ComputationFailed, PolificationFailed
from sympy.polys.rings import PolyRing

from escalier import bases
from escalier.io.sympy_domains import matching_coefficients, matching_order
from escalier.polynomials import Ring

__all__ = ["groebner"]


def groebner(F: Any, *gens: Any, **args: Any) -> Any:
    """The `sympy.GroebnerBasis` that ``sympy.groebner`` returns, computed by Escalier.

    The arguments and their errors are SymPy's, and so is the default order, lex. Over domains
    that Escalier has no field for, such as ``RR`` and ``EX``, SymPy does the work itself.

    >>> from sympy.abc import x, y
    >>> groebner([x*y - 2*y, 2*y**2 - x**2], x, y, order="grevlex")
    GroebnerBasis([y**3 - 2*y, x**2 - 2*y**2, x*y - 2*y], x, y, domain='ZZ', order='grevlex')
    """
    polyoptions.allowed_flags(args, ["polys", "method"])
    F = list(F)
    try:
        polys, options = sympy.parallel_poly_from_expr(F, *gens, **args)
    except PolificationFailed as failure:
        raise ComputationFailed("groebner", len(F), failure) from None
    order = matching_order(options.order, len(options.gens))
    coefficients = matching_coefficients(options.domain)
    if order is None or coefficients is None or options.method not in (None, "buchberger", "f5b"):
        return sympy.groebner(F, *gens, **args)

    ring = Ring([f"x{i}" for i in range(len(options.gens))], coefficients.field, order)
    system = [
        ring({m: coefficients.ours(c) for m, c in poly.to_field().rep.to_dict().items()})
        for poly in polys
    ]
    over_field = PolyRing(options.gens, coefficients.domain, options.order)
    found = []
    for g in bases.groebner([*system, ring.zero]):
        terms = over_field.from_dict({m: coefficients.theirs(c) for m, c in g.terms().items()})
        if options.domain != coefficients.domain:  # as SymPy does over a ring such as ZZ
            terms = terms.clear_denoms()[1].set_ring(over_field.clone(domain=options.domain))
        found.append(sympy.Poly._from_dict(terms, options))
    return sympy.GroebnerBasis._new(found, options)
