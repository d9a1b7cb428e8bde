"""`solve`: the choice of route for each field and method."""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING

import numpy as np

from escalier.bases import GroebnerBasis, groebner
from escalier.errors import InputError, InputTypeError, UnsupportedError
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.extensions import NumberField, RationalFunctions
from escalier.polynomials.flattening import flatten
from escalier.polynomials.univariate.algebraic import DEFAULT_DIGITS, AlgebraicNumber
from escalier.polynomials.univariate.balls import read_digits
from escalier.polynomials.univariate.zeros import arrange, roots
from escalier.quotients.algebra import MAX_DEGREE, Algebra
from escalier.quotients.blas import floating_point
from escalier.quotients.eigen import schur_clusters
from escalier.quotients.numbers import PAIRS
from escalier.quotients.points import Point, complex_points, points_in_field
from escalier.quotients.simple import simple_points
from escalier.quotients.solutions import Solutions, rounded
from escalier.quotients.values import Evaluation
from escalier.settings import current

if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier.polynomials import Polynomial, Ring

METHODS = ("auto", "exact", "schur")
# The degrees from which floats and Newton's method are tried. A proved basis gives that up later.
_NEWTON_DEGREE, _NEWTON_DEGREE_IF_PROVED = 20, 100


def solve(
    equations: object,
    *,
    real: bool = False,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    variables: object = None,
    field: object = None,
) -> Solutions:
    """Every solution of a system, once, with its multiplicity.

    Over Q and number fields these are the complex solutions: rational coordinates are ``mpq``, and
    the others are `AlgebraicNumber`. Over GF(p) they are the solutions in that field. Infinitely
    many solutions raise `DimensionError`.

    :param equations: polynomials, equations as text, or a `GroebnerBasis`.
    :param real: list only the real solutions.
    :param digits: the significant digits that are printed. More can be had at any time.
    :param method: ``"exact"`` always goes through a rational univariate representation.
        ``"schur"`` gives floats from a Schur form, which are not certified.

    >>> es.solve(["x^2 + y^2 = 1", "x = y"])
    x                    y                    multiplicity  real
    -0.7071067811865475  -0.7071067811865475  1             yes
    0.7071067811865475   0.7071067811865475   1             yes
    >>> es.solve(["x^2 = 2", "x*y = 1"], field=es.GF(7))[0]
    Solution(x=3, y=5)
    """
    if isinstance(equations, GroebnerBasis) and variables is None and field is None:
        return solve_basis(equations, equations, real=real, digits=digits, method=method)
    ring, listed = as_polynomials(equations, variables=variables, field=field)
    request = _Request(ring, real, digits, method)
    return request.answer(listed, None)


def solve_basis(
    basis: GroebnerBasis,
    equations: Sequence[Polynomial],
    *,
    real: bool = False,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
) -> Solutions:
    """`solve` for equations whose basis is known."""
    return _Request(basis.ring, real, digits, method).answer(equations, basis)


class _Request:
    """The checked options of one call."""

    def __init__(self, ring: Ring, real: bool, digits: int, method: str | None) -> None:
        ring.order._require_global("solve")
        self.ring, self.real, self.method = ring, real, "auto" if method is None else method
        self.digits, field = read_digits(digits), ring.field
        if real not in (True, False):
            raise InputTypeError(f"real must be True or False, not {real!r}")
        if self.method not in METHODS:
            raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
        if isinstance(field, RationalFunctions):
            raise UnsupportedError(
                f"over {field} the solutions are functions of the parameters, not numbers; "
                "substitute values, or use QuotientRing(equations).rational_univariate()"
            )
        if field.characteristic and (real or method == "schur"):
            what = "real solutions" if real else "floating-point solutions by method='schur'"
            raise UnsupportedError(f"there are no {what} over {field}; leave that option out")

    def answer(self, equations: Sequence[Polynomial], basis: GroebnerBasis | None) -> Solutions:
        """The solutions of the equations, whose basis may be known."""
        field, ring, proved = self.ring.field, self.ring, basis is None or basis.proved
        if isinstance(field, NumberField):
            (ring, equations), basis = flatten(ring, equations), None
        if basis is None:
            ring = ring.with_order("grevlex")
            basis = groebner([ring.zero, *map(ring, equations)])
        algebra, copies = Algebra(basis), getattr(field, "degree", 1)
        if field.characteristic:
            points, distinct = points_in_field(algebra)
            points.sort()
        else:
            points, is_exact = self._complex_points(algebra, equations)
            proved, distinct = proved and is_exact, len(points) // copies
            if isinstance(field, NumberField):
                points = _embedded(points, field)
            points = _in_order([point for point in points if point.is_real or not self.real])
        return Solutions(
            points,
            Evaluation(self.ring, algebra, self.digits),
            degree=algebra.size // copies,
            distinct=distinct,
            proved=proved and basis.proved,
            certified=self.method != "schur",
        )

    def _complex_points(
        self, algebra: Algebra, equations: Sequence[Polynomial]
    ) -> tuple[list[Point], bool]:
        """All solutions over Q, and whether they are as sure as the basis."""
        equations = list(dict.fromkeys(algebra.ring(f).primitive() for f in equations if f))
        if self.method == "schur":
            with floating_point(algebra.size):
                return _schur_points(algebra, equations), False
        least = _NEWTON_DEGREE_IF_PROVED if algebra.basis.proved else _NEWTON_DEGREE
        if self.method == "auto" and least <= algebra.size <= MAX_DEGREE and not current().proof:
            square = _square_system(algebra, equations)
            if square and (points := simple_points(algebra, square, self.digits)):
                return points, False
        return list(complex_points(algebra, self.digits)), True


def _square_system(algebra: Algebra, equations: list[Polynomial]) -> list[Polynomial] | None:
    """As many polynomials as variables, at least two, for `simple_points`.

    They generate the ideal, or else Bézout's theorem leaves them no room for other solutions.
    """
    count = len(algebra.ring.variables)
    for candidates in (equations, list(algebra.basis)) if count > 1 else ():
        lowest = sorted(candidates, key=lambda f: f.degree())[:count]
        if len(candidates) == count or prod(f.degree() for f in lowest) == algebra.size:
            return lowest
    return None


def _schur_points(algebra: Algebra, equations: Sequence[Polynomial]) -> list[Point]:
    if not algebra.size:
        return []
    random = current().random()
    weights = [random.choice((-1, 1)) * random.uniform(0.2, 1) for _ in algebra.ring.variables]
    points = []
    for mean, size, is_real in schur_clusters(
        algebra.tables_over(PAIRS), weights, algebra.distinct
    ):
        coordinates = (mean.real if is_real else mean).tolist()
        residual = max(
            (_residual(f, mean.real if is_real else mean) for f in equations), default=0.0
        )
        points.append(Point(coordinates, size, is_real, residual))
    return points


def _residual(f: Polynomial, point: np.ndarray) -> float:
    """|f| as a share of the sum of its terms' sizes, where coordinates count as 1 at least."""
    exponents, coefficients = f.to_arrays()
    scaled = (coefficients / max(abs(coefficients))).astype(float)
    with np.errstate(all="ignore"):
        sizes = np.maximum(abs(point), 1)
        terms = scaled * (sizes**exponents).prod(axis=1)
        return float(abs(terms @ ((point / sizes) ** exponents).prod(axis=1)) / abs(terms).sum())


def _embedded(points: list[Point], field: NumberField) -> list[Point]:
    """The points at which the generator is the number that it stands for.

    That is its polynomial's largest real root. Failing that, it is the last in the order of
    `roots`, which lies furthest to the right and above the real axis.
    """
    conjugates = list(roots(field.minimal_polynomial))
    real = [root for root in conjugates if getattr(root, "is_real", True)]
    chosen, kept = (real or conjugates)[-1], []
    for point in points:
        *coordinates, generator = point.coordinates
        if point.residual is not None:
            if min(conjugates, key=lambda root: abs(rounded(root) - generator)) is chosen:
                is_real = all(abs(z.imag) <= 1e-9 * (1 + abs(z)) for z in coordinates)
                values = [z.real for z in coordinates] if is_real else coordinates
                kept.append(point._replace(coordinates=[*values, generator], is_real=is_real))
        elif _is_same_root(generator, chosen):
            is_real = all(z.is_real for z in coordinates if isinstance(z, AlgebraicNumber))
            kept.append(point._replace(is_real=is_real))
    return kept


def _is_same_root(value: object, chosen: object) -> bool:
    """Whether two roots of one irreducible polynomial are the same."""
    if isinstance(value, AlgebraicNumber) and isinstance(chosen, AlgebraicNumber):
        value._minimal = chosen._polynomial()
    return value == chosen


def _in_order(points: list[Point]) -> list[Point]:
    if any(point.residual is not None for point in points):
        keys: Sequence[object] = [
            [(float(f"{z.real:.8f}"), float(f"{z.imag:.8f}")) for z in point.coordinates]
            for point in points
        ]
    else:
        keys = arrange([point.coordinates for point in points])
    order = sorted(range(len(points)), key=lambda i: (not points[i].is_real, keys[i]))
    return [points[i] for i in order]
