"""Certificates and hints from single fibres, which spare eliminations over rational functions.

Away from its poles, a fibration's quotient is a free module over the base. So the characteristic
polynomial of an element specialises, and with it any factors that it has. The fibres are random,
but the certificates are certain.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from escalier.bases import GroebnerBasis
from escalier.ideals.decomposition.fibration import Fibration
from escalier.ideals.decomposition.modular import images
from escalier.ideals.factoring import factors
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring
from escalier.settings import current

_ATTEMPTS = 12  # to miss the poles, which in a tiny field may be everywhere
# Over Q, nearly every fibre of a prime is prime (Hilbert). Over GF(p), only their degrees tell.
_RATIONAL_FIBRES, _MODULAR_FIBRES = 2, 10


class Fibres:
    """A few fibres of a contracted ideal, made as they are needed. There may be none."""

    def __init__(self, fibration: Fibration) -> None:
        self._fibration, self._random = fibration, current().random()
        p = fibration.ring.field.characteristic
        count = 1 if not fibration.base else _MODULAR_FIBRES if p else _RATIONAL_FIBRES
        self._supply = islice(self._over_points() if fibration.base else [fibration], count)
        self._made: list[Fibration] = []

    def __iter__(self) -> Iterator[Fibration]:
        yield from self._made
        for fibre in self._supply:
            self._made.append(fibre)
            yield fibre

    def _over_points(self) -> Iterator[Fibration]:
        fibration, ring = self._fibration, self._fibration.ring
        names = tuple(ring.variables[v] for v in fibration.unknowns)
        fibre_ring, misses = Ring._of_names(names, ring.field, ring.order), 0
        while misses < _ATTEMPTS:
            point = {v: self._number(50) for v in fibration.base}
            if all(pole.evaluate(point) for pole in fibration.poles):
                specialised = [f.substitute(point).monic() for f in fibration.elements]
                yield Fibration(Span(fibre_ring, specialised), ())
            else:
                misses += 1

    def _number(self, bound: int) -> int:
        p = self._fibration.ring.field.characteristic
        return self._random.randrange(p) if p else self._random.randint(-bound, bound)

    def show_reduced(self) -> bool:
        """True only if the ideal is radical."""
        if self._fibration.rank == 1:
            return True
        return any(_modular(fibre).algebra.seems_reduced() for fibre in islice(self, 2))

    def show_prime(self) -> bool:
        """True only if the ideal is prime: no degree of a factor suits all the fibres."""
        rank = self._fibration.rank
        possible = (1 << rank) - 2  # a bit for each degree of a proper factor
        for fibre in self if possible else ():
            form = sum((self._number(4 * rank + 16) * x for x in fibre.ring.gens), fibre.ring.zero)
            degrees = [f.degree() for f, _ in _factors_in(fibre, form)]
            if sum(degrees) == rank and not (possible := possible & _subset_sums(degrees)):
                break
        return not possible

    def likely_repeated(self, elements: Iterable[Polynomial]) -> list[Polynomial]:
        """Those whose minimal polynomial seems to have a repeated factor, lowest degree first."""
        degrees = {}
        for fibre in islice(self, 1):
            for element in elements:
                found = _factors_in(fibre, element)
                if any(exponent > 1 for _, exponent in found):
                    degrees[element] = sum(f.degree() * exponent for f, exponent in found)
        return sorted(degrees, key=degrees.__getitem__)

    def likely_reducible(self, elements: Iterable[Polynomial]) -> list[Polynomial]:
        """Those whose minimal polynomial seems to have several factors, lowest degree first."""
        degrees = {}
        for element in elements:
            possible, degree = -1, 0
            for fibre in self:
                found = [f.degree() for f, _ in _factors_in(fibre, element)]
                degree = sum(found)
                if not (possible := possible & _subset_sums(found) & (1 << degree) - 2):
                    break
            else:
                degrees[element] = degree
        return sorted(degrees, key=degrees.__getitem__)


def _modular(fibre: Fibration) -> Fibration:
    basis = fibre.ideal.basis()
    ring, listed = images(fibre.ring, list(basis))
    return Fibration(Span.of_basis(GroebnerBasis._trusted(ring, listed, basis.proved)), ())


def _factors_in(fibre: Fibration, element: Polynomial) -> list[tuple[Polynomial, int]]:
    return factors(fibre.minimal_polynomial(fibre.ring(element)))


def _subset_sums(numbers: Iterable[int]) -> int:
    """A bit for each sum of some of the numbers."""
    sums = 1
    for number in numbers:
        sums |= sums << number
    return sums
