"""Factoring in several variables over a large prime field, for when python-flint cannot.

Its version 0.9 overflows while it sorts factors that differ in a coefficient above 2^31.
"""

from __future__ import annotations

from itertools import combinations
from math import prod
from typing import Any

import flint

from escalier._kernel.control import checkpoint
from escalier.settings import current


def factor(f: Any) -> list[tuple[Any, int]]:
    """The irreducible factors, with their exponents, of one of python-flint's polynomials."""
    try:
        return list(f.factor()[1])
    except OverflowError:
        repeated = f
        for v in range(f.context().nvars()):
            repeated = repeated.gcd(f.derivative(v))
        return [(g, _exponent(g, f)) for g in _square_free_factors(f / repeated)]


def _exponent(g: Any, f: Any) -> int:
    return 0 if f % g else 1 + _exponent(g, f / g)


def _square_free_factors(f: Any) -> list[Any]:
    """Factor on a random line with the coordinate x, and lift in powers of the distance t to it."""
    context, random = f.context(), current().random()
    p, degree = int(context.modulus()), f.total_degree()
    wider = type(context).get(("v", context.nvars() + 2), ordering="lex", modulus=p)
    (x, t, *offsets), dense = wider.gens(), flint.fmpz_mod_poly_ctx(p)
    while True:
        line = [random.randrange(p) * x + random.randrange(p) for _ in offsets]
        moved = f.compose(*(a + t * y for a, y in zip(line, offsets, strict=True)), ctx=wider)
        terms = (moved % t).to_dict()
        image = dense([int(terms.get((k, 0, *[0] * len(line)), 0)) for k in range(degree + 1)])
        if image.degree() == degree and image.is_squarefree():
            break

    def sparse(g: Any) -> Any:
        return sum(int(c) * x**k for k, c in enumerate(g.coeffs()))

    moved, image = moved / int(image.leading_coefficient()), image.monic()
    pieces = [g for g, _ in image.factor()[1]]
    inverses = [sparse((image // g).inverse_mod(g)) for g in pieces]
    lifted = starts = list(map(sparse, pieces))
    for k in range(1, degree + 1):
        error = (moved - _product(lifted, t ** (k + 1))) % t ** (k + 1)
        lifted = [g + error * s % g0 for g, s, g0 in zip(lifted, inverses, starts, strict=True)]

    zero, one = context.constant(0), context.constant(1)
    back = [y - int(a(*[0] * wider.nvars())) for y, a in zip(context.gens(), line, strict=True)]
    found, size = [], 1
    while 2 * size <= len(lifted):
        for chosen in combinations(lifted, size):
            g = _product(chosen, t ** (degree + 1))
            if g.degrees()[1] <= g.degrees()[0] and not moved % g:
                found.append(g.compose(zero, one, *back, ctx=context))
                lifted = [h for h in lifted if h not in chosen]
                break
        else:
            size += 1
    return [*found, f / prod(found)]


def _product(factors: Any, modulus: Any) -> Any:
    total = 1
    for g in factors:
        checkpoint()
        total = total * g % modulus
    return total
