"""A finite quotient ring as the algorithms see it, and the choice of the numbers to compute in."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from escalier.bases import groebner
from escalier.bases.staircase import count_standard_monomials, dimension, unbounded_variables
from escalier.errors import DimensionError, DivisionError, SizeLimitError
from escalier.polynomials import QQ
from escalier.polynomials.fields import is_prime
from escalier.polynomials.univariate.dense import Dense, dense_ring
from escalier.quotients import matrices
from escalier.quotients.lifting import lift_monic
from escalier.quotients.numbers import Exact, Residues, numbers_of
from escalier.quotients.powers import Multiplier, Powers
from escalier.quotients.tables import Kind, Staircase, Tables
from escalier.settings import current, settings

if TYPE_CHECKING:
    from collections.abc import Iterable

    from escalier.bases import GroebnerBasis
    from escalier.polynomials import Polynomial

SMALL = 10  # up to this degree, computing over Q itself beats using primes
MAX_DEGREE = 50_000  # one matrix of this size takes 20 GB


def require_finite(basis: GroebnerBasis) -> None:
    """Refuse an ideal with infinitely many solutions."""
    leads, names = basis.leading_exponents, basis.ring.variables
    if unbounded := unbounded_variables(leads, len(names)):
        size = dimension(leads, len(names))
        raise DimensionError(
            f"there are infinitely many solutions: the ideal has dimension {size}, and no power of "
            f"{names[unbounded[-1]]} is a leading monomial. Add {size} more "
            f"equation{'s' * (size > 1)}, split the solutions with Ideal.minimal_primes() "
            "or `escalier primes`, or keep the isolated ones with Ideal.isolated_points()",
            size,
        )


class Algebra:
    """The quotient by a basis with finitely many solutions.

    If the basis is proved, so is every result. Otherwise those over Q may rest on random primes.
    """

    def __init__(self, basis: GroebnerBasis) -> None:
        require_finite(basis)
        self.basis, self.ring, self.field = basis, basis.ring, basis.ring.field
        self.size = count_standard_monomials(basis.leading_exponents, len(self.ring.variables))
        self.dense, self.numbers = dense_ring(self.field), numbers_of(self.field)
        self.uses_primes = self.field == QQ and self.size > SMALL
        # Otherwise a multiplicity may be zero in the field, and traces would miss that solution.
        self.traces_suffice = not 0 < self.field.characteristic <= self.size
        self._minimal: dict[Polynomial, Dense] = {}
        self._factors: dict[Polynomial, list[Dense]] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return Algebra, (self.basis,)

    @cached_property
    def staircase(self) -> Staircase:
        """The standard monomials."""
        return Staircase(self.basis)

    def tables_over(self, numbers: Kind) -> Tables[Kind]:
        """New tables."""
        if self.size > MAX_DEGREE:
            raise SizeLimitError(
                f"the ideal has degree {self.size:,}, and matrices can have {MAX_DEGREE:,} rows"
            )
        return Tables(self.staircase, numbers)

    @cached_property
    def tables(self) -> Tables[Exact]:
        """Over the field itself."""
        return self.tables_over(self.numbers)

    @cached_property
    def sample(self) -> Tables[Exact]:
        """The cheapest tables that most likely tell the truth: over Q, modulo a 62-bit prime."""
        random = current().random()
        while self.uses_primes:
            if is_prime(prime := random.randrange(2**61, 2**62)):
                try:
                    return self.tables_over(Residues(prime))
                except DivisionError:
                    continue
        return self.tables

    def multiplier(self, f: Polynomial) -> Multiplier:
        """A polynomial as an element."""
        variable = self.ring.gens.index(f) if f in self.ring.gens else None
        return Multiplier(self.staircase.coordinates([self.basis.reduce(f)]), variable)

    def minimal_polynomial(self, f: Polynomial) -> Dense:
        """That of multiplication by f."""
        if f not in self._minimal:
            self._minimal[f] = self._find_minimal(f) if self.size else self.dense.make([1])
        return self._minimal[f]

    def _find_minimal(self, f: Polynomial) -> Dense:
        if self.ring.gens == (f,):
            return self.dense.read(self.basis[0])
        element = self.multiplier(f)
        if self.uses_primes:
            (found,) = lift_monic(self, f, _minimal)
            # No prime can give too high a degree, so it is enough that the result vanishes.
            if not self.basis.proved or not Powers(self.tables, element).substitute_in(found).any():
                return found
        return Powers(self.tables, element).minimal_polynomial()

    def minimal_factors(self, f: Polynomial) -> list[Dense]:
        """The irreducible polynomials of the values that f takes at the solutions."""
        if f not in self._factors:
            self._factors[f] = [q for q, _ in self.dense.factor(self.minimal_polynomial(f))]
        return self._factors[f]

    def characteristic_polynomial(self, f: Polynomial) -> Dense:
        """That of multiplication by f."""
        if not self.size or self.ring.gens == (f,):
            return self.minimal_polynomial(f)
        if self.uses_primes and not self.basis.proved:
            return lift_monic(self, f, _characteristic)[0]
        return Powers(self.tables, self.multiplier(f)).characteristic_polynomial()

    @cached_property
    def _sample_rank(self) -> int:
        return trace_rank(self.sample) if self.size else 0

    def seems_reduced(self) -> bool:
        """Whether all solutions are simple. Yes is certain, and no may rest on a random prime."""
        return self._sample_rank == self.size

    @cached_property
    def distinct(self) -> int:
        """The number of solutions over the algebraic closure."""
        if self.seems_reduced():
            return self.size
        if not self.traces_suffice:
            return self.radical.size
        return (
            trace_rank(self.tables) if self.uses_primes and self.basis.proved else self._sample_rank
        )

    @cached_property
    def radical(self) -> Algebra:
        """By Seidenberg's lemma: add the square-free minimal polynomial of each variable."""
        if self.seems_reduced():
            return self
        extra = []
        for x in self.ring.gens:
            minimal = self.minimal_polynomial(x)
            if (part := self.dense.separable_part(minimal)) != minimal:
                extra.append(self.dense.write(part, self.ring, self.ring.index(x)))
        return self.modulo(extra)

    def substitute(self, polynomial: Dense, f: Polynomial) -> Polynomial:
        """The normal form of polynomial(f)."""
        if not self.size:
            return self.ring.zero
        vector = Powers(self.tables, self.multiplier(f)).substitute_in(polynomial)
        return self.staircase.polynomial(self.numbers.elements(vector))

    def modulo(self, polynomials: Iterable[Polynomial]) -> Algebra:
        """The quotient by a larger ideal, which is proved just if this one is."""
        with settings(proof=self.basis.proved or None):
            larger = groebner([*self.basis, *polynomials])
        return Algebra(larger._trusted(self.ring, larger, self.basis.proved))


def _minimal(powers: Powers) -> list[Dense]:
    return [powers.minimal_polynomial()]


def _characteristic(powers: Powers) -> list[Dense]:
    return [powers.characteristic_polynomial()]


def trace_rank(tables: Tables[Exact]) -> int:
    """The rank of Hermite's form. In every field it is full just if all solutions are simple."""
    numbers = tables.numbers
    return matrices.rank(numbers.field, numbers.elements(tables.bilinear_form(tables.trace)))
