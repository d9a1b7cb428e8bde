"""What the powers of an element reveal: its minimal and characteristic polynomials, and more.

All of this runs on `Tables` over an exact field. Over Q it mostly runs on those modulo primes.
"""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from escalier._kernel.control import checkpoint
from escalier.polynomials.univariate.dense import Dense, ResiduePolynomials
from escalier.quotients import matrices
from escalier.settings import current

if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.solving.coordinates import Coordinates
    from escalier.quotients.numbers import Array, Exact
    from escalier.quotients.tables import Tables


class Multiplier(NamedTuple):
    """An element of the ring, for any `Tables`."""

    normal_form: Coordinates
    variable: int | None  # if the element is one


class Part(NamedTuple):
    """Solutions of one multiplicity: numerators[i](t) / polynomial'(t), at the roots t."""

    polynomial: Dense
    numerators: Sequence[Dense]
    multiplicity: int


class Powers:
    """The vectors of 1, f, f^2, ... for an element f."""

    def __init__(self, tables: Tables[Exact], element: Multiplier) -> None:
        self._tables, self._numbers, self.dense = tables, tables.numbers, tables.numbers.dense
        self._variable, self._vectors = element.variable, [tables.unit()]
        if self._variable is None:
            self._rows = tables.multiples(self._numbers.load(element.normal_form)[0])

    def _first(self, count: int) -> list[Array]:
        while len(self._vectors) < count:
            checkpoint()
            if self._variable is None:
                self._vectors.append(self._numbers.product(self._vectors[-1], self._rows))
            else:
                self._vectors.append(self._tables.multiply(self._variable, self._vectors[-1]))
        return self._vectors[:count]

    def _values(self, functionals: Sequence[Array], count: int) -> list[list[Any]]:
        """Each functional on the first so many powers."""
        numbers = self._numbers
        columns = numbers.stack(np.array(self._first(count)).T)
        return [numbers.elements(numbers.product(f, columns)).tolist() for f in functionals]

    def substitute_in(self, polynomial: Dense) -> Array:
        """The vector of polynomial(f)."""
        numbers, coefficients = self._numbers, self.dense.coefficients(polynomial) or [0]
        rows = numbers.stack(self._first(len(coefficients)))
        return numbers.product(numbers.from_elements(coefficients), rows)

    def minimal_polynomial(self) -> Dense:
        """The monic polynomial of least degree that vanishes at f."""
        if isinstance(self.dense, ResiduePolynomials):
            return self._minimal_by_projection(self.dense)
        count = 2
        while True:
            form = matrices.echelon_form(self._numbers.field, np.array(self._first(count)).T)
            if len(form) < count:
                return self.dense.make([*-form[:, len(form)], self._numbers.one])
            count = min(count + count // 2, self._tables.size + 1)

    def _minimal_by_projection(self, dense: ResiduePolynomials) -> Dense:
        """By Wiedemann's method. The result is tested, so only the time is random."""
        random, size = current().random(), self._tables.size
        count, found = 16, dense.make([1])
        while True:
            count = min(2 * count, 2 * size)
            weights = [random.randrange(dense.characteristic) for _ in range(size)]
            candidate = dense.recurrence(
                *self._values([self._numbers.from_elements(weights)], count)
            )
            if count == 2 * size:  # only now is it sure to divide the minimal polynomial
                candidate = found = found * candidate // dense.gcd(found, candidate)
            if not self.substitute_in(candidate).any():
                return candidate

    def characteristic_polynomial(self) -> Dense:
        """By Newton's identities from the traces of the powers, if the characteristic allows."""
        numbers, size = self._numbers, self._tables.size
        if 0 < numbers.field.characteristic <= size:
            matrix = numbers.elements(self._tables.multiples(self._first(2)[1]))
            return matrices.characteristic_polynomial(numbers.field, matrix)
        (traces,) = self._values([self._tables.trace], size + 1)
        return self.dense.with_power_sums(traces[1:])

    def parts(self, factors: Sequence[tuple[Dense, int]]) -> list[Part]:
        """Rouillier's representation (1999), if f separates the solutions.

        ``factors`` is the square-free decomposition of the characteristic polynomial. The field's
        characteristic must divide no multiplicity in the ring of these tables.
        """
        tables, dense = self._tables, self.dense
        whole = prod((factor for factor, _ in factors), start=dense.make([1]))
        degree, trace = whole.degree(), tables.trace
        functionals = [trace, *(tables.pull_back(v, trace) for v in tables.staircase.variables)]
        # Each is the sum of multiplicity * coordinate * whole / (t - root) over the solutions.
        weights, *sums = (
            dense.make(dense.coefficients(whole * dense.make(traces[::-1]))[degree:])
            for traces in self._values(functionals, degree)
        )
        parts = []
        for factor, multiplicity in factors:
            slope = dense.derivative(factor)
            if weights == slope:
                parts.append(Part(factor, sums, multiplicity))
            else:
                scale = slope * dense.invert(weights, factor) % factor
                parts.append(Part(factor, [g * scale % factor for g in sums], multiplicity))
        return parts
