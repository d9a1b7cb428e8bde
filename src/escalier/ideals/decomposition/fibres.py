"""Certificates from single fibres, which spare the eliminations over rational functions.

Away from its poles, a fibration's quotient is a free module over the base. So the characteristic
polynomial of an element specialises, and with it any factors that it has. The fibres are random,
but what they show is certain.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random

from escalier.ideals.decomposition.fibration import Fibration, minimal_polynomial
from escalier.ideals.factoring import factors
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring
from escalier.settings import current

_ATTEMPTS = 12  # to miss the poles, which in a tiny field may be everywhere
_PATIENCE = 8  # fibres over GF(p) in a row that rule out no degree of a factor


def is_reduced(fibration: Fibration) -> bool:
    """True only if a contracted ideal is radical."""
    if fibration.rank == 1:
        return True
    return any(sum(degrees) == fibration.rank for degrees in islice(_patterns(fibration), 2))


def is_prime(fibration: Fibration) -> bool:
    """True only if a contracted ideal is prime: no degree of a factor suits all the fibres."""
    rank = fibration.rank
    possible = (1 << rank) - 2  # a bit for each degree of a proper factor
    patience = _PATIENCE if fibration.ring.field.characteristic else 2
    patterns, idle = _patterns(fibration), 0
    while possible and idle < patience and (degrees := next(patterns, None)) is not None:
        before, sums = possible, 1
        if sum(degrees) == rank:
            for degree in degrees:
                sums |= sums << degree
            possible &= sums
        idle = idle + 1 if possible == before else 0
    return not possible


def promising_unknowns(fibration: Fibration, *, repeated: bool) -> list[Polynomial]:
    """The unknowns whose minimal polynomial in one fibre has several factors, or a repeated one.

    The lowest degree comes first. Without a fibre to go by, they are all the unknowns.
    """
    ring = fibration.ring
    unknowns = [ring.gens[v] for v in reversed(fibration.unknowns)]
    fibre = next(_fibres(fibration, current().random()), None) if fibration.base else None
    if fibre is None:
        return unknowns
    degrees = {}
    for x in unknowns:
        found = _factors_of(fibre, fibre.ring(x))
        if any(exponent > 1 for _, exponent in found) or (len(found) > 1 and not repeated):
            degrees[x] = sum(f.degree() * exponent for f, exponent in found)
    return sorted(degrees, key=degrees.__getitem__)


def _patterns(fibration: Fibration) -> Iterator[list[int]]:
    """For each fibre, the degrees of the distinct factors for a random linear form."""
    random = current().random()
    for fibre in _fibres(fibration, random):
        bound = fibre.ring.field.characteristic or 4 * fibration.rank + 16
        form = sum((random.randrange(bound) * x for x in fibre.ring.gens), fibre.ring.zero)
        yield [f.degree() for f, _ in _factors_of(fibre, form)]


def _factors_of(fibre: Span, element: Polynomial) -> list[tuple[Polynomial, int]]:
    line = Ring._of_names(fibre.ring.variables[:1], fibre.ring.field, fibre.ring.order)
    return factors(minimal_polynomial(fibre, element, line))


def _fibres(fibration: Fibration, random: Random) -> Iterator[Span]:
    """The ideals over random points of the base, until too many in a row have hit a pole."""
    ring, p = fibration.ring, fibration.ring.field.characteristic
    names = tuple(ring.variables[v] for v in fibration.unknowns)
    fibre_ring = Ring._of_names(names, ring.field, ring.order)
    misses = 0
    while misses < _ATTEMPTS:
        point = {v: random.randrange(p) if p else random.randint(-50, 50) for v in fibration.base}
        if all(pole.evaluate(point) for pole in fibration.poles):
            misses = 0
            yield (
                Span(fibre_ring, [f.substitute(point) for f in fibration.elements])
                if point
                else fibration.ideal
            )
        else:
            misses += 1
