"""Factors, in the forms that decomposition wants them."""

from __future__ import annotations

from collections.abc import Iterable

from escalier._kernel.control import checkpoint
from escalier.polynomials import Polynomial

_LONGEST = 3000  # terms; longer elements of a basis seldom repay an attempt to factor them


class Splitter:
    """Looks for reducible polynomials, and remembers those that are not."""

    def __init__(self) -> None:
        self._irreducible: set[Polynomial] = set()

    def first_factors(self, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        """The distinct factors of the smallest polynomial found to be reducible, if any is."""
        for f in sorted(polynomials, key=size):
            if len(f) <= _LONGEST and f not in self._irreducible:
                found = factors(f)
                if sum(exponent for _, exponent in found) > 1:
                    return [g for g, _ in found]
                self._irreducible.add(f)
        return []


def factors(f: Polynomial) -> list[tuple[Polynomial, int]]:
    """The monic irreducible factors of a nonzero polynomial and their exponents, small first."""
    checkpoint()
    if f.is_constant:
        return []
    if _is_plainly_irreducible(f):
        return [(f.monic(), 1)]
    from escalier.polynomials.univariate import factor  # python-flint is slow to load

    return factor(f)[1]


def _is_plainly_irreducible(f: Polynomial) -> bool:
    """True if no variable divides f, and f is a * x + b for a variable x, with a or b one term."""
    if f.degree() == 1:
        return True
    columns = list(zip(*f._terms.monomials_list(), strict=True))
    return not any(map(all, columns)) and any(
        max(column) == 1 and sum(column) in (1, len(f) - 1) for column in columns
    )


def distinct_factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """The monic irreducible factors of any of the polynomials, smallest first."""
    distinct = dict.fromkeys(f.monic() for f in polynomials)
    return sorted(dict.fromkeys(g for f in distinct for g, _ in factors(f)), key=size)


def square_free(f: Polynomial) -> Polynomial:
    """The product of the distinct monic irreducible factors of a nonzero polynomial."""
    if f.is_constant or _is_plainly_irreducible(f):
        return f.monic()
    from escalier.polynomials.univariate import square_free_part

    return square_free_part(f)


def size(f: Polynomial) -> tuple[int, int]:
    """A sort key that puts first what is cheap to compute with."""
    return f.degree(), len(f)
