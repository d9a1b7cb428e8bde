"""Quotient rings: polynomials modulo an ideal."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from escalier.bases import GroebnerBasis, groebner
from escalier.bases.staircase import unbounded_variables
from escalier.errors import (
    DivisionError,
    InputError,
    InputTypeError,
    NoAnswerError,
    RingMismatchError,
    UnsupportedError,
)
from escalier.polynomials import Ring
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.univariate.arguments import require_rationals
from escalier.polynomials.univariate.real import sign_changes
from escalier.polynomials.univariate.zeros import roots
from escalier.quotients import matrices, separation, structure
from escalier.quotients.algebra import Algebra
from escalier.quotients.element import QuotientElement
from escalier.quotients.interpolation import rounded_vandermonde
from escalier.quotients.parametrization import Parametrization, parameter_ring
from escalier.quotients.solutions import as_array, as_floats
from escalier.quotients.solving import solve_basis

if TYPE_CHECKING:
    from collections.abc import Mapping

    from numpy.typing import DTypeLike, NDArray

    from escalier.polynomials import Polynomial
    from escalier.polynomials.orders import MonomialOrder
    from escalier.polynomials.univariate.dense import Dense
    from escalier.quotients.solutions import Solutions


class QuotientRing:
    """The polynomials modulo an ideal, given by a `GroebnerBasis` or by equations.

    Calling it makes an element. Arithmetic works for any ideal, and the linear algebra needs
    finitely many solutions. ``ring`` is the polynomial ring. Every result is ``proved`` if the
    ideal's basis is.

    >>> A = es.QuotientRing(["x^2 - y", "y^2 - 2"])
    >>> A.basis, A("x") ** 5, A.minimal_polynomial("x + y")
    ((1, y, x, x*y), 2*x, t^4 - 4*t^2 - 8*t + 2)
    """

    def __init__(
        self, ideal: object, *, variables: object = None, field: object = None, order: object = None
    ) -> None:
        self._equations: Any = ideal
        if not isinstance(ideal, GroebnerBasis) or (variables, field, order) != (None,) * 3:
            ring, listed = as_polynomials(ideal, variables=variables, field=field, order=order)
            self._equations, ideal = listed, groebner([ring.zero, *listed])
        self._groebner, self.ring, self.proved = ideal, ideal.ring, ideal.proved

    def __call__(self, value: object) -> QuotientElement:
        """The class of a polynomial, or of anything that the polynomial ring takes."""
        if not isinstance(value, QuotientElement):
            return QuotientElement(self, self._groebner.reduce(self.ring(value)))
        if value.ring != self:
            raise RingMismatchError(
                "the element belongs to another quotient ring; move it with A(element.polynomial)"
            )
        return value

    def _lift(self, value: object) -> Polynomial:
        return self(value).polynomial if isinstance(value, QuotientElement) else self.ring(value)

    def groebner(self, order: MonomialOrder | str | None = None) -> GroebnerBasis:
        """The ideal's reduced basis, by default for the ring's order.

        >>> A = es.QuotientRing(["x - y^2", "y^3 - 2"])
        >>> list(A.groebner()), list(A.groebner("lex"))
        ([x^2 - 2*y, x*y - 2, y^2 - x], [x - y^2, y^3 - 2])
        """
        return self._groebner if order is None else self._groebner.convert(order)

    @property
    def gens(self) -> tuple[QuotientElement, ...]:
        """The classes of the variables.

        >>> es.QuotientRing("x - y^2", order="lex").gens
        (y^2, y)
        """
        return tuple(map(self, self.ring.gens))

    @property
    def zero(self) -> QuotientElement:
        """The class of 0.

        >>> es.QuotientRing("x^2").zero
        0
        """
        return self(0)

    @property
    def one(self) -> QuotientElement:
        """The class of 1.

        >>> es.QuotientRing("x^2").one
        1
        """
        return self(1)

    @property
    def unbounded_variables(self) -> tuple[str, ...]:
        """The variables of which every power is a standard monomial.

        >>> es.QuotientRing(["x^2", "x*y"]).unbounded_variables
        ('y',)
        """
        names, leads = self.ring.variables, self._groebner.leading_exponents
        return tuple(names[v] for v in unbounded_variables(leads, len(names)))

    def is_zero_dimensional(self) -> bool:
        """Whether there are finitely many solutions, which includes none.

        >>> es.QuotientRing(["x^2", "x*y"]).is_zero_dimensional()
        False
        """
        return not self.unbounded_variables

    @cached_property
    def _algebra(self) -> Algebra:
        return Algebra(self._groebner)

    @cached_property
    def _solutions(self) -> Solutions:
        method = "exact" if self.proved else None
        return solve_basis(self._groebner, self._equations, method=method)

    def degree(self) -> int:
        """The dimension as a vector space: the number of solutions, with multiplicities.

        >>> es.QuotientRing(["x^1000", "y^1000"]).degree()
        1000000
        """
        return self._algebra.size

    @cached_property
    def basis(self) -> tuple[Polynomial, ...]:
        """The standard monomials in ascending order. All vectors and matrices refer to them.

        >>> es.QuotientRing(["x^2", "y^2"]).basis
        (1, y, x, x*y)
        """
        return tuple(map(self.ring.monomial, self._algebra.staircase.monomials))

    def _export(self, array: NDArray[Any], dtype: DTypeLike | None) -> NDArray[Any]:
        if dtype is None:
            return array
        return as_array(array.ravel().tolist(), dtype).reshape(array.shape)

    def _rows(self, polynomials: list[Polynomial]) -> NDArray[Any]:
        numbers, forms = (
            self._algebra.numbers,
            self._groebner.reduce_all([self.ring.zero, *polynomials]),
        )
        return numbers.elements(numbers.load(self._algebra.staircase.coordinates(forms[1:])))

    def coordinates(self, f: object, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """The coefficients of an element on the `basis`: exact, or of type ``dtype``.

        >>> es.QuotientRing("x^2 - 2").coordinates("x^3 + 1/2", float)
        array([0.5, 2. ])
        """
        return self._export(self._rows([self._lift(f)])[0], dtype)

    def from_coordinates(self, coordinates: Any) -> QuotientElement:
        """The element with these coefficients on the `basis`.

        >>> es.QuotientRing("x^2 - 2").from_coordinates([1, 3])
        3*x + 1
        """
        if np.ndim(coordinates) != 1 or len(coordinates) != self.degree():
            raise InputError(f"the coordinates must be a list of {self.degree()} numbers")
        return self(self._algebra.staircase.polynomial(np.asarray(coordinates, object)))

    def multiplication_matrix(self, f: object, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """Column j holds the `coordinates` of ``f * basis[j]``: exact, or of type ``dtype``.

        >>> es.QuotientRing("x^2 - 2").multiplication_matrix("x + 1", float)
        array([[1., 2.],
               [1., 1.]])
        """
        factor = self(f).polynomial
        return self._export(self._rows([factor * b for b in self.basis]).T, dtype)

    def _invert(self, f: Polynomial) -> QuotientElement:
        if f and f.is_constant:
            return self(1 / f)
        if self.is_zero_dimensional():
            matrix, one = self.multiplication_matrix(f), self._rows([self.ring.one]).T
            if (column := matrices.solve_linear(self.ring.field, matrix, one)) is not None:
                return self.from_coordinates(column[:, 0])
        elif 1 in groebner([f, *self._groebner]):
            from escalier.bases.cofactors import groebner_with_cofactors

            return self(groebner_with_cofactors([f, *self._groebner])[1][0][0])
        raise DivisionError(f"{f!s:.80} has no inverse, since it is zero at a solution")

    def trace(self, f: object) -> Any:
        """The sum of the values of f at the solutions, with multiplicities.

        >>> es.QuotientRing("x^2 - 2").trace("x^2 + x")
        mpq(4,1)
        """
        return self.ring.field(sum(self.multiplication_matrix(f).diagonal()))

    def norm(self, f: object) -> Any:
        """The product of the values of f at the solutions, with multiplicities.

        >>> es.QuotientRing("x^2 - 2").norm("x + 1")
        mpq(-1,1)
        """
        return self.characteristic_polynomial(-self._lift(f)).constant_coefficient

    def _univariate(self, f: Dense, variable: object) -> Polynomial:
        if variable is None:
            return self._algebra.dense.write(f, parameter_ring(self.ring.field))
        name = str(variable)
        ring = self.ring if name in self.ring.variables else Ring([name], self.ring.field)
        return self._algebra.dense.write(f, ring, ring.index(name))

    def minimal_polynomial(self, f: object, variable: object = None) -> Polynomial:
        """The monic polynomial of least degree that f is a root of, in t or in ``variable``.

        >>> es.QuotientRing(["x^2 - 2", "y^2 - 3"]).minimal_polynomial("x*y")
        t^2 - 6
        """
        return self._univariate(self._algebra.minimal_polynomial(self._lift(f)), variable)

    def characteristic_polynomial(self, f: object, variable: object = None) -> Polynomial:
        """The product of t - f(solution) over the solutions, with multiplicities.

        >>> es.QuotientRing(["x^2 - 2", "y^2 - 3"]).characteristic_polynomial("x*y")
        t^4 - 12*t^2 + 36
        """
        return self._univariate(self._algebra.characteristic_polynomial(self._lift(f)), variable)

    def jordan_blocks(self, f: object) -> dict[Polynomial, tuple[int, ...]]:
        """For each irreducible polynomial of eigenvalues of f, the block sizes at each root.

        >>> es.QuotientRing(["(x^2 - 2)^3", "y^2"]).jordan_blocks("x + y")
        {t^2 - 2: (4, 2)}
        """
        blocks = structure.jordan_blocks(self._algebra, self._lift(f))
        return {self._univariate(q, None): sizes for q, sizes in blocks}

    def eigenvalues(self, f: object) -> dict[Any, tuple[int, ...]]:
        """The Jordan block sizes by eigenvalue: all over Q, and otherwise those in the field.

        >>> es.QuotientRing("(x - 1)^3 * (x^2 - 2)").eigenvalues("x")
        {mpq(1,1): (3,), -1.414213562373095: (1,), 1.414213562373095: (1,)}
        """
        return {root: sizes for q, sizes in self.jordan_blocks(f).items() for root in roots(q)}

    def jordan_chevalley(self, f: object) -> tuple[QuotientElement, QuotientElement]:
        """The semisimple and the nilpotent element that add up to f.

        >>> es.QuotientRing("(x - 1)^2").jordan_chevalley("x")
        (1, x - 1)
        """
        semisimple = self(structure.semisimple_part(self._algebra, self._lift(f)))
        return semisimple, self(f) - semisimple

    def is_radical(self) -> bool:
        """Whether no element but zero is nilpotent, so that every solution is simple.

        >>> es.QuotientRing(["x^2", "y - 1"]).is_radical()
        False
        """
        return self._algebra.seems_reduced() or self.count_distinct() == self.degree()

    def radical(self) -> QuotientRing:
        """The quotient by the radical, which has each solution once.

        >>> list(es.QuotientRing(["x^2", "y - 1"]).radical().groebner())
        [x, y - 1]
        """
        return QuotientRing(self._algebra.radical.basis)

    def trace_form(self, weight: object = 1, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """Hermite's matrix, whose entry i, j is the trace of ``weight * basis[i] * basis[j]``.

        >>> es.QuotientRing("x^2 - 3").trace_form(dtype=int)
        array([[2, 0],
               [0, 6]])
        """
        algebra, numbers = self._algebra, self._algebra.numbers
        if not self.degree():
            return self._export(self._rows([]), dtype)
        tables, (vector,) = algebra.tables, numbers.load(algebra.multiplier(self._lift(weight))[0])
        functional = numbers.product(vector, tables.bilinear_form(tables.trace))
        return self._export(numbers.elements(tables.bilinear_form(functional)), dtype)

    def signature(self, weight: object = 1) -> int:
        """That of the `trace_form`: the sum of the weight's signs at the distinct real solutions.

        >>> es.QuotientRing("x^3 - x").signature("2*x + 1")
        1
        """
        require_rationals(self.ring, "a signature")
        # The eigenvalues are real, so Descartes' rule is exact.
        polynomial = matrices.characteristic_polynomial(self.ring.field, self.trace_form(weight))
        mirrored = (-c if k % 2 else c for k, c in enumerate(polynomial.coeffs()))
        return sign_changes(polynomial.coeffs()) - sign_changes(mirrored)

    def count_distinct(self) -> int:
        """The number of distinct solutions over the algebraic closure.

        >>> es.QuotientRing("x^2 * (x^2 + 1)").count_distinct()
        3
        """
        return self._algebra.distinct

    def count_real(self, signs: Mapping[Any, int] | None = None) -> int:
        """The number of distinct real solutions at which some polynomials have given ``signs``.

        >>> A = es.QuotientRing(["x^2 + y^2 = 2", "x^2 = y^2"])
        >>> A.count_real(), A.count_real({"x": 1}), A.count_real({"x": 1, "x + y": 0})
        (4, 2, 1)
        """
        if self.ring.field.characteristic:
            raise UnsupportedError(f"there are no real solutions over {self.ring.field}")
        if signs is not None and not hasattr(signs, "items"):
            raise InputTypeError("signs must be a dict from polynomials to -1, 0 or 1")
        conditions = [(self._lift(f), sign) for f, sign in (signs or {}).items()]
        if any(sign not in (-1, 0, 1) for _, sign in conditions):
            raise InputError("each sign must be -1, 0 or 1")
        real = (s for s in self._solutions if s.is_real)
        return sum(all(s.sign(f) == sign for f, sign in conditions) for s in real)

    def separating_form(self) -> Polynomial:
        """A linear form that is verified to take another value at each solution.

        >>> es.QuotientRing(["x^2 - 1", "y - 1"]).separating_form()
        x
        """
        form = separation.separating_form(self._algebra) if self.degree() else self.ring.zero
        if form is None:
            raise NoAnswerError(
                f"no linear form over {self.ring.field} was found to separate the solutions; "
                "rational_univariate() works without one"
            )
        return form

    def rational_univariate(self) -> list[Parametrization]:
        """The solutions as a `Parametrization` for each multiplicity, from the lowest.

        All have the same linear form. Only if the field is too small to hold one are there more
        parts, each with a form of its own, which need not be linear.

        >>> [part.polynomial for part in es.QuotientRing("x^2 * (x^2 - 2)").rational_univariate()]
        [t^2 - 2, t]
        """
        return [Parametrization(*pair) for pair in separation.parametrize(self._algebra)]

    def vandermonde_matrix(self, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """Row i holds the `basis` at solution i of `solve`: exact, or of type ``dtype``.

        >>> es.QuotientRing("x^2 - 4").vandermonde_matrix(float)
        array([[ 1., -2.],
               [ 1.,  2.]])
        """
        if (
            dtype is not None
            and np.dtype(dtype).kind in "fc"
            and not self.ring.field.characteristic
        ):
            return as_floats(
                rounded_vandermonde(self._solutions, self._algebra.staircase.monomials), dtype
            )
        values = [s.evaluate(b) for s in self._solutions for b in self.basis]
        return as_array(values, dtype or object).reshape(len(self._solutions), self.degree())

    def lagrange_matrix(self, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """The inverse of the `vandermonde_matrix`, whose columns are the `lagrange_basis`.

        It is exact if the coordinates lie in the prime field. Otherwise ask for floats or complex.

        >>> es.QuotientRing("x^2 - 2").lagrange_matrix(float)
        array([[ 0.5       ,  0.5       ],
               [-0.35355339,  0.35355339]])
        """
        solutions, field = self._solutions, self.ring.field
        if len(solutions) < self.degree():
            cause = "lie in extensions of the field" if self.is_radical() else "are multiple"
            raise NoAnswerError(f"there is no Lagrange basis, since some solutions {cause}")
        if dtype is not None and np.dtype(dtype).kind in "fc" and not field.characteristic:
            monomials = self._algebra.staircase.monomials
            return as_floats(rounded_vandermonde(solutions, monomials, inverse=True), dtype)
        if not all(hasattr(z, "denominator") for s in solutions for z in s.coordinates):
            raise NoAnswerError(
                "the Lagrange basis has irrational coefficients; use lagrange_matrix(complex)"
            )
        matrix = np.vectorize(field, [object])(self.vandermonde_matrix())
        inverse = matrices.solve_linear(field, matrix, self._rows(list(self.basis)))
        assert inverse is not None
        return self._export(inverse, dtype)

    def lagrange_basis(self) -> list[Polynomial]:
        """For each solution of `solve`, the normal form that is 1 there and 0 at the others.

        >>> es.QuotientRing("x^2 - 4").lagrange_basis()
        [-1/4*x + 1/2, 1/4*x + 1/2]
        """
        return list(map(self._algebra.staircase.polynomial, self.lagrange_matrix().T))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QuotientRing):
            return NotImplemented
        return self is other or self._groebner == other._groebner

    def __hash__(self) -> int:
        return hash(self._groebner)

    def __reduce__(self) -> tuple[object, ...]:
        return QuotientRing, (self._groebner,)

    def __repr__(self) -> str:
        return f"QuotientRing({self._groebner!r})"
