"""Multiplication by variables in a finite quotient ring, modulo any prime."""

from __future__ import annotations

from escalier._kernel.control import checkpoint
from escalier._kernel.modular.multiplication import Multiplication
from escalier._kernel.polynomials.building import TermsBuilder
from escalier.bases.staircase import standard_monomials
from escalier.bases.tasks import NormalForms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from escalier._kernel.control import Control
    from escalier._kernel.modular.dense import Dense
    from escalier._kernel.polynomials.terms import Terms

    Monomial = tuple[int, ...]
    Grade = tuple[int, ...]
    Step = tuple[int, Grade | None]  # a variable, and the grade of what it multiplies; None for 1

_WORTH_GRADING = 128  # standard monomials


def times(monomial: Monomial, variable: int, power: int = 1) -> Monomial:
    """The exponents of a monomial times a power of a variable."""
    return (*monomial[:variable], monomial[variable] + power, *monomial[variable + 1 :])


class GradedQuotient:
    """The standard monomials of a zero-dimensional basis other than 1, by grade, starting with 1.

    The grade of a monomial is its class modulo the lattice of the differences of exponents within
    an element of the basis. A normal form keeps the grade. So where a diagonal symmetry makes
    several grades, all matrices fall into blocks (Faugère and Svartz, 2013).
    """

    def __init__(self, basis: list[Terms]) -> None:
        self.basis, count = basis, basis[0].context.variable_count
        standard = standard_monomials([g.exponents(0) for g in basis], count)
        self._lattice: dict[int, list[int]] = {}  # in echelon form, by the place of the pivot
        self._known: dict[Monomial, Grade] = {}
        self._is_graded = len(standard) >= _WORTH_GRADING and self._find_lattice(count)
        self.by_grade: dict[Grade, list[Monomial]] = {}
        for monomial in standard:
            self.by_grade.setdefault(self._grade(monomial), []).append(monomial)
        self.standard = [monomial for part in self.by_grade.values() for monomial in part]

    def step(self, variable: int, monomial: Monomial) -> Step:
        """What multiplies the normal form of a monomial by a variable."""
        return variable, self._grade(monomial) if any(monomial) else None

    def _grade(self, monomial: Monomial) -> Grade:
        return self._residue(monomial) if self._is_graded else ()

    def _residue(self, monomial: Monomial) -> Grade:
        if monomial not in self._known:
            rest = list(monomial)
            for place, row in self._lattice.items():
                if quotient := rest[place] // row[place]:
                    rest = [a - quotient * b for a, b in zip(rest, row, strict=True)]
            self._known[monomial] = tuple(rest)
        return self._known[monomial]

    def _find_lattice(self, count: int) -> bool:
        """Return whether it leaves more than one grade."""
        for g in reversed(self.basis):
            checkpoint()
            *others, last = g.monomials_list()
            for monomial in reversed(others):
                if self._residue(monomial) != self._residue(last):
                    self._enlarge([a - b for a, b in zip(monomial, last, strict=True)])
                    if sum(row[place] == 1 for place, row in self._lattice.items()) == count:
                        return False
        return True

    def _enlarge(self, vector: list[int]) -> None:
        rows = self._lattice
        for place in range(len(vector)):
            if vector[place]:
                row = rows.get(place, [0] * len(vector))
                while vector[place]:  # Euclid's algorithm
                    quotient = row[place] // vector[place]
                    row, vector = (
                        vector,
                        [a - quotient * b for a, b in zip(row, vector, strict=True)],
                    )
                rows[place] = row if row[place] > 0 else [-a for a in row]
        self._lattice, self._known = dict(sorted(rows.items())), {}


class MultiplicationTable:
    """The products of variables and standard monomials that some steps need.

    ``by[step]`` multiplies a vector of coordinates on ``quotient.standard``. It takes the normal
    forms of the products as a matrix: ``forms`` for the prime given here, ``forms_at`` for others.
    """

    def __init__(
        self, quotient: GradedQuotient, steps: Iterable[Step], prime: int, control: Control
    ) -> None:
        context = quotient.basis[0].context
        place = {monomial: i for i, monomial in enumerate(quotient.standard)}
        builder = TermsBuilder(context)
        products: list[Terms] = []
        self.by: dict[Step, Multiplication] = {}
        for variable, grade in dict.fromkeys(steps):
            checkpoint()
            shifts, border = [], []
            factors = quotient.standard[:1] if grade is None else quotient.by_grade.get(grade, [])
            for monomial in factors:
                product = times(monomial, variable)
                if product in place:
                    shifts.append((place[monomial], place[product]))
                else:
                    border.append(place[monomial])
                    builder.add(product, 1)
                    products.append(builder.finish())
            self.by[variable, grade] = Multiplication(shifts, border, len(products) - len(border))
        task = NormalForms(context, _needed(quotient.basis, products), products)
        self._control, self._width = control, len(place)
        self._run = task.start(prime, control, record=not context.characteristic)
        self._run.advance()
        shape = self._run.shape
        self._columns = [place[shape.monomial(k)] for k in range(shape.monomial_count)]
        self.forms = shape.dense(self._run.image, prime, self._columns, self._width)

    def forms_at(self, prime: int, *, check: bool = False) -> Dense | None:
        """The normal forms modulo another prime, or None if that or the first one is unlucky.

        With ``check``, no step of the first run is taken on trust.
        """
        if check:
            shape, image = self._run.recompute(prime, self._control) or (None, None)
        else:
            shape, image = self._run.shape, self._run.replay(prime)
        if shape is not self._run.shape or image is None:
            return None
        return self._run.shape.dense(image, prime, self._columns, self._width)


def _needed(basis: list[Terms], monomials: list[Terms]) -> list[Terms]:
    """If all the monomials lead elements of the reduced basis, the others need no images."""
    wanted = {monomial.exponents(0) for monomial in monomials}
    chosen = [g for g in basis if g.exponents(0) in wanted]
    return chosen if chosen and len(chosen) == len(wanted) else basis
