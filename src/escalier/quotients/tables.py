"""Multiplication in a finite quotient ring, as linear algebra over any `Numbers`.

A vector holds an element's coefficients on the standard monomials, and a functional holds the
values of a linear map on them.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from escalier._kernel.control import checkpoint
from escalier._kernel.solving.coordinates import Coordinates
from escalier.bases.multiplication import times
from escalier.bases.staircase import standard_monomials
from escalier.quotients.numbers import Array, Numbers, Shift

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from escalier.bases import GroebnerBasis
    from escalier.polynomials import Polynomial

Monomial = tuple[int, ...]
Kind = TypeVar("Kind", bound=Numbers)


class Staircase:
    """The finitely many standard monomials of a basis, in ascending order, and their border."""

    def __init__(self, basis: GroebnerBasis) -> None:
        self.basis, self.ring = basis, basis.ring
        self.variables = range(len(self.ring.variables))
        standard = standard_monomials(basis.leading_exponents, len(self.variables))
        self._sum = self.ring(dict.fromkeys(standard, 1))._terms
        self.monomials: list[Monomial] = self._sum.monomials_list()[::-1]
        self.size = len(self.monomials)
        self._place = {monomial: i for i, monomial in enumerate(self.monomials)}

    def coordinates(self, normal_forms: Iterable[Polynomial]) -> Coordinates:
        """Polynomials as vectors, for any `Numbers` to load."""
        return Coordinates(self._sum, [f._terms for f in normal_forms])

    def polynomial(self, elements: Array) -> Polynomial:
        """The normal form with these coefficients."""
        return self.ring._from_pairs(zip(self.monomials, elements.tolist(), strict=True))

    @cached_property
    def parents(self) -> list[tuple[int, int]]:
        """Each monomial but 1, as a variable and the position of the monomial that it multiplies.

        It is the last variable possible, whose products are mostly the cheapest.
        """
        last = ((m, max(v for v in self.variables if m[v])) for m in self.monomials[1:])
        return [(v, self._place[times(m, v, -1)]) for m, v in last]

    @cached_property
    def shifts(self) -> list[Shift]:
        """For each variable."""
        places = (
            [self._place.get(times(m, v), -1) for m in self.monomials] for v in self.variables
        )
        return list(map(Shift, places))

    @cached_property
    def border(self) -> dict[Monomial, list[tuple[int, int]]]:
        """In ascending order, each with every variable and place in its `Shift` that lead to it."""
        origins: dict[Monomial, list[tuple[int, int]]] = {}
        for v, shift in enumerate(self.shifts):
            checkpoint()
            for row, position in enumerate(shift.leaving):
                origins.setdefault(times(self.monomials[position], v), []).append((v, row))
        descending = self.ring(dict.fromkeys(origins, 1))._terms.monomials_list()
        return {monomial: origins[monomial] for monomial in reversed(descending)}

    @cached_property
    def tails(self) -> Coordinates:
        """The basis without its leading terms."""
        return self.coordinates(self.basis)

    @cached_property
    def recipe(self) -> list[tuple[int, tuple[int, int] | None]]:
        """For each monomial of the `border`, how to get its normal form.

        That is the index of a basis element and None, or a variable and the origin of the earlier
        monomial of the border that it multiplies.
        """
        leads = {lead: i for i, lead in enumerate(self.basis.leading_exponents)}
        steps: list[tuple[int, tuple[int, int] | None]] = []
        for monomial in self.border:
            if monomial in leads:
                steps.append((leads[monomial], None))
            else:
                v = next(v for v in self.variables[::-1] if times(monomial, v, -1) in self.border)
                steps.append((v, self.border[times(monomial, v, -1)][0]))
        return steps


class Tables(Generic[Kind]):
    """The normal forms of the border of a staircase that is not empty, and what they can do."""

    def __init__(self, staircase: Staircase, numbers: Kind) -> None:
        self.staircase, self.numbers, self.size = staircase, numbers, staircase.size
        self._shifts = staircase.shifts
        self._forms = [numbers.matrix(len(shift.leaving), self.size) for shift in self._shifts]
        negated = -numbers.load(staircase.tails)
        zero = numbers.vector(self.size)
        # As in FGLM: a product needs the forms of smaller monomials only.
        for origins, (index, source) in zip(
            staircase.border.values(), staircase.recipe, strict=True
        ):
            if source is None:
                form = numbers.add(zero, negated[index])
            else:
                form = self.multiply(index, self._forms[source[0]][source[1]])
            for v, row in origins:
                self._forms[v][row] = form

    def unit(self, position: int = 0) -> Array:
        """The vector of a standard monomial, by default of 1."""
        vector = self.numbers.vector(self.size)
        vector[position] = self.numbers.one
        return vector

    def multiply(self, variable: int, vector: Array) -> Array:
        """The vector of a variable times an element."""
        checkpoint()
        return self.numbers.shift(vector, self._shifts[variable], self._forms[variable])

    @cached_property
    def _transposed(self) -> list[Array]:
        return [self.numbers.stack(forms.T) for forms in self._forms]

    def pull_back(self, variable: int, functional: Array) -> Array:
        """The functional that first multiplies by a variable."""
        checkpoint()
        return self.numbers.unshift(functional, self._shifts[variable], self._transposed[variable])

    def variable_rows(self, variable: int) -> Array:
        """Row j is the vector of a variable times standard monomial j."""
        shift, rows = self._shifts[variable], self.numbers.matrix(self.size, self.size)
        rows[shift.staying, shift.targets] = self.numbers.one
        rows[shift.leaving] = self._forms[variable]
        return rows

    def multiples(self, vector: Array) -> Array:
        """Row j is the vector of an element times standard monomial j."""
        return self._spread(vector, self.multiply)

    def bilinear_form(self, functional: Array) -> Array:
        """Entry i, j is the value on the product of standard monomials i and j."""
        return self._spread(functional, self.pull_back)

    def _spread(self, first: Array, step: Callable[[int, Array], Array]) -> Array:
        rows = self.numbers.matrix(self.size, self.size)
        rows[0] = first
        for row, (variable, parent) in enumerate(self.staircase.parents, 1):
            rows[row] = step(variable, rows[parent])
        return rows

    @cached_property
    def trace(self) -> Array:
        """The functional that takes f to the sum over j of coefficient j of f times monomial j."""
        waiting: dict[int, Array] = {}  # Horner's rule on the tree of `parents`
        for position in range(self.size - 1, 0, -1):
            variable, parent = self.staircase.parents[position - 1]
            part = self.pull_back(variable, self._with_unit(waiting.pop(position, None), position))
            waiting[parent] = self.numbers.add(waiting[parent], part) if parent in waiting else part
        return self._with_unit(waiting.get(0), 0)

    def _with_unit(self, vector: Array | None, position: int) -> Array:
        unit = self.unit(position)
        return unit if vector is None else self.numbers.add(vector, unit)
