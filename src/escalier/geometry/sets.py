"""Closed sets: the zeros of polynomials in affine and projective spaces and their products."""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING, Any

from escalier.errors import InputError, NoAnswerError
from escalier.geometry import multidegrees
from escalier.geometry.certainty import flagged
from escalier.geometry.local import LocalRing
from escalier.geometry.points import is_sequence
from escalier.geometry.quasiprojective import QuasiProjectiveSet
from escalier.geometry.singularities import singular_locus
from escalier.geometry.space import Space
from escalier.ideals import HilbertSeries, Ideal
from escalier.ideals.monomial import _natural
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.parsing import variable_names

if TYPE_CHECKING:
    from escalier.quotients import QuotientRing


class AlgebraicSet(QuasiProjectiveSet):
    """A closed set: an `AffineSet`, a `ProjectiveSet`, or one in a product of both kinds.

    ``|`` is the union. The other operators are those of `QuasiProjectiveSet`.

    >>> plane, line = es.geometry.AffineSet.space(2), es.geometry.ProjectiveSet.space(1, names="u")
    >>> blow_up = plane * line & "x1*u1 = x2*u0"
    >>> blow_up.dimension(), (blow_up & "x1, x2").dimension()
    (2, 1)
    """

    def __init__(self, *arguments: object) -> None:
        raise InputError("an AlgebraicSet is an AffineSet, a ProjectiveSet, or a product of those")

    def ideal(self) -> Ideal:
        """The ideal of the equations as they were given. See also `vanishing_ideal`.

        >>> es.geometry.AffineSet("x^2").ideal()
        Ideal([x^2])
        """
        return self._ideal

    def saturated_ideal(self) -> Ideal:
        """The ideal, saturated by the irrelevant ideal of each projective factor.

        >>> (es.geometry.ProjectiveSet.space(1, 1) & "x0^2*y0, x0^2*y1").saturated_ideal()
        Ideal([x0^2])
        """
        return self._saturated()

    def coordinate_ring(self) -> QuotientRing:
        """The polynomials modulo the vanishing ideal. It has a grading for each projective factor.

        >>> es.geometry.AffineSet("(x^2 - 2)^3").coordinate_ring()("x^3")
        2*x
        """
        return self.vanishing_ideal().quotient_ring()

    def singular_locus(self) -> AlgebraicSet:
        """The points at which the set is not smooth.

        >>> es.geometry.ProjectiveSet("y^2*z = x^3").singular_locus().vanishing_ideal()
        Ideal([x, y])
        """
        return closed_set(self._space, singular_locus(self.vanishing_ideal()))

    def __or__(self, other: object) -> AlgebraicSet:
        return closed_set(self._space, self._ideal & self._closed_operand(other, "a union"))


class AffineSet(AlgebraicSet):
    """The zeros of equations in affine space. They are read as by `groebner`.

    >>> parabola = es.geometry.AffineSet("y = x^2")
    >>> parabola.dimension(), parabola.degree(), (2, 4) in parabola
    (1, 2, True)
    """

    def __init__(
        self, equations: object, *, variables: object = None, field: object = None
    ) -> None:
        ideal = Ideal(equations, variables=variables, field=field, order="grevlex")
        self._set_up(Space.of(ideal.ring, [(len(ideal.ring.variables), False)]), ideal)

    @staticmethod
    def space(dimension: int, *, field: object = None, name: str = "x") -> AffineSet:
        """Affine space, with coordinates numbered from 1.

        >>> es.geometry.AffineSet.space(2)
        <A^2(x1, x2)>
        """
        names = [f"{name}{i + 1}" for i in range(_natural("a dimension", dimension))]
        return AffineSet([], variables=names, field=field)

    def local_ring(self, point: object = None) -> LocalRing:
        """The local ring of the set at a point, by default the origin.

        >>> es.geometry.AffineSet("(y^2 - x^3)^5").local_ring().multiplicity()
        2
        """
        return LocalRing(self.vanishing_ideal(), point)

    def projective_closure(self, variable: str | None = None) -> ProjectiveSet:
        """The closure in the projective space that has one more variable, which is last.

        >>> es.geometry.AffineSet(["y = x^2", "z = x^3"]).projective_closure("w")
        <V(x^2 - y*w, x*y - z*w, y^2 - x*z) in P^3(x, y, z, w)>
        """
        return ProjectiveSet(self._ideal.homogenize(variable))


class ProjectiveSet(AlgebraicSet):
    """The zeros of forms in projective space. They are read as by `groebner`.

    For a product of projective spaces, part the factors' ``variables`` with semicolons. The
    equations must then be homogeneous in each group.

    >>> conic = es.geometry.ProjectiveSet("x*y = z^2")
    >>> conic.dimension(), conic.degree(), "[1 : 4 : 2]" in conic
    (1, 2, True)
    >>> es.geometry.ProjectiveSet("s*x^2 = t*y^2", variables="s, t; x, y").bidegree()
    (1, 2)
    """

    def __init__(
        self, equations: object, *, variables: object = None, field: object = None
    ) -> None:
        groups = []
        if isinstance(variables, str):
            groups = [variable_names(group) for group in variables.split(";")]
            variables = [name for group in groups for name in group]
        ideal = Ideal(equations, variables=variables, field=field, order="grevlex")
        space = Space.of(ideal.ring, [(len(g), True) for g in groups or [ideal.ring.variables]])
        self._set_up(space, space.read_ideal(ideal))

    @staticmethod
    def space(*dimensions: int, field: object = None, names: str = "x, y, z, w") -> ProjectiveSet:
        """A projective space, or a product of several. Each numbers one of the names from 0.

        >>> es.geometry.ProjectiveSet.space(1, 2)
        <P^1(x0, x1) x P^2(y0, y1, y2)>
        """
        stems = variable_names(names)
        if len(stems) < len(dimensions):
            stems = tuple(f"{(*stems, 'x')[0]}{k + 1}_" for k in range(len(dimensions)))
        groups = [
            ", ".join(f"{stem}{i}" for i in range(_natural("a dimension", dimension) + 1))
            for stem, dimension in zip(stems, dimensions, strict=False)
        ]
        return ProjectiveSet([], variables="; ".join(groups), field=field)

    def chart(self, *variables: object) -> AffineSet:
        """The affine part on which one variable of each factor is 1, in the other variables.

        >>> es.geometry.ProjectiveSet("x*y = z^2").chart("z")
        <V(x*y - 1) in A^2(x, y)>
        """
        ring, chosen = self.ring, sorted(map(self.ring.index, variables))
        factors = self._space.factors
        if len(chosen) != len(factors) or any(
            v not in factor.places for v, factor in zip(chosen, factors, strict=True)
        ):
            raise InputError(f"a chart of {self._space} needs one variable of each factor")
        smaller = Ring([x for v, x in enumerate(ring.variables) if v not in chosen], ring.field)
        equations = [smaller(f.substitute(dict.fromkeys(chosen, 1))) for f in self._ideal]
        return AffineSet(flagged(Ideal(equations, smaller), self.proved))

    def degree_of(self, form: object) -> tuple[int, ...]:
        """The degree of a form in each factor's variables: in a product of two, its bidegree.

        >>> es.geometry.ProjectiveSet.space(1, 1).degree_of("x0^2*y0 - x1^2*y1")
        (2, 1)
        """
        return self._space.degree_of(self.ring(form))

    def multidegree(self) -> dict[tuple[int, ...], int]:
        """The class of the top-dimensional part, in powers of the factors' hyperplane classes.

        The number at (a, b) counts its points in a general product of linear spaces P^a x P^b.

        >>> (es.geometry.ProjectiveSet.space(1, 1) & "x0^2*y0 - x1^2*y1").multidegree()
        {(1, 0): 2, (0, 1): 1}
        """
        return multidegrees.multidegree(self._space, self.vanishing_ideal())

    def bidegree(self) -> tuple[int, int]:
        """For a hypersurface in a product of two spaces, the degrees of its square-free equation.

        >>> (es.geometry.ProjectiveSet.space(1, 1) & "(x0^2*y0 - x1^2*y1)^2").bidegree()
        (2, 1)
        """
        equations = self.vanishing_ideal().groebner()
        if len(self._space.factors) != 2 or len(equations) != 1 or equations[0].is_constant:
            raise NoAnswerError(
                f"{self} is no hypersurface in a product of two spaces; use multidegree()"
            )
        first, second = self.degree_of(equations[0])
        return first, second

    def hilbert_series(self) -> HilbertSeries:
        """The series of the coordinate ring, with one degree for each factor.

        >>> es.geometry.ProjectiveSet.space(1, 2).hilbert_series().function((1, 2))
        12
        """
        return multidegrees.multigraded_series(self._space, self.vanishing_ideal())

    def forms(self, degree: Any) -> list[Polynomial]:
        """Monomials that are a basis of the coordinate ring in one degree, or one multidegree.

        >>> (es.geometry.ProjectiveSet.space(1, 1) & "x0*y1 = x1*y0").forms((1, 1))
        [x0*y0, x0*y1, x1*y1]
        """
        degrees = [_natural("a degree", d) for d in (degree if is_sequence(degree) else [degree])]
        if len(degrees) != len(self._space.factors):
            raise InputError(f"{self._space} needs one degree for each factor, not {degree}")
        leads, gens = self.vanishing_ideal().leading_ideal(), self.ring.gens
        monomials = (
            prod((gens[v] for v in variables), start=self.ring.one)
            for variables in self._space.monomials(degrees)
        )
        return [monomial for monomial in monomials if monomial not in leads]


def closed_set(space: Space, ideal: Ideal) -> AlgebraicSet:
    """The zeros of an ideal that is known to be homogeneous, in the class that suits the space."""
    kinds = {factor.is_projective for factor in space.factors}
    kind = ProjectiveSet if kinds == {True} else AffineSet if kinds == {False} else AlgebraicSet
    return object.__new__(kind)._set_up(space, ideal)
