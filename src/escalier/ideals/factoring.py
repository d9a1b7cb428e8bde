"""Factoring over a prime field, by python-flint."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.polynomials import Polynomial


def factors(f: Polynomial) -> list[tuple[Polynomial, int]]:
    """The monic irreducible factors of a nonzero polynomial with their exponents, smallest first."""
    checkpoint()
    if f.degree() <= 1:
        return [] if f.is_constant else [(f.monic(), 1)]
    import flint

    ring, p = f.ring, f.ring.field.characteristic
    names = ("x", len(ring.variables))
    context: Any
    if p == 0:
        context = flint.fmpz_mpoly_ctx.get(names, "lex")
    else:
        kind: Any = flint.nmod_mpoly_ctx if p < 2**63 else flint.fmpz_mod_mpoly_ctx
        context = kind.get(names, ordering="lex", modulus=p)
    terms = dict(zip(f._terms.monomials_list(), f._terms.fraction()[0], strict=True))
    found = context.from_dict(terms).factor()[1]
    if len(found) == 1 and found[0][1] == 1:
        return [(f.monic(), 1)]
    pairs = [
        (
            ring._from_pairs(zip(g.monoms(), map(int, g.coeffs()), strict=True)).monic(),
            int(exponent),
        )
        for g, exponent in found
    ]
    return sorted(pairs, key=lambda pair: size(pair[0]))


def distinct_factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """The monic irreducible factors of any of the polynomials, smallest first."""
    distinct = dict.fromkeys(f.monic() for f in polynomials)
    return sorted(dict.fromkeys(g for f in distinct for g, _ in factors(f)), key=size)


def size(f: Polynomial) -> tuple[int, int]:
    """A sort key that puts first what is cheap to compute with."""
    return f.degree(), len(f)
