"""Numbers that measure a singularity or an intersection, and where the singularities are."""

from __future__ import annotations

from itertools import groupby

from escalier.errors import InputError
from escalier.geometry.certainty import flagged
from escalier.geometry.coordinates import locate
from escalier.geometry.local import LocalRing
from escalier.ideals import Ideal, jacobian, minors
from escalier.ideals.provenance import Provenance
from escalier.polynomials import Polynomial
from escalier.polynomials.coercion import _as_list, as_polynomials


def milnor_number(
    f: object, point: object = None, *, variables: object = None, field: object = None
) -> int | float:
    """The length of the local ring modulo the partial derivatives of a hypersurface's equation.

    It is 0 at a smooth point or off the hypersurface, and ``math.inf`` if the critical point is not
    isolated. The point is the origin by default.

    >>> es.geometry.milnor_number("x^5 + y^5 + x^2*y^2")
    11
    >>> es.geometry.milnor_number("x^2 - y^2*z"), es.geometry.milnor_number("x*y", (1, 1))
    (inf, 0)
    """
    equation = _hypersurface(f, variables, field, "the Milnor number")
    ring, coordinates = locate(equation.ring, point)
    if ring(equation).evaluate(coordinates):
        return 0
    return LocalRing([ring.zero, *_gradient(ring(equation))], coordinates).length()


def tjurina_number(
    f: object, point: object = None, *, variables: object = None, field: object = None
) -> int | float:
    """The length of the local ring modulo an equation and its partial derivatives.

    It is 0 at a smooth point or off the hypersurface, and ``math.inf`` if the singularity is not
    isolated. The point is the origin by default.

    >>> es.geometry.tjurina_number("x^5 + y^5 + x^2*y^2")
    10
    """
    equation = _hypersurface(f, variables, field, "the Tjurina number")
    return LocalRing([equation, *_gradient(equation)], point).length()


def intersection_multiplicity(
    first: object,
    second: object,
    point: object = None,
    *,
    variables: object = None,
    field: object = None,
) -> int | float:
    """The length of the local ring modulo two equations, or two systems.

    It is 0 unless both pass through the point, by default the origin, and ``math.inf`` if they
    share a curve through it. For n hypersurfaces in n variables, however they are divided between
    the two arguments, it is the multiplicity that Bézout's theorem counts.

    >>> es.geometry.intersection_multiplicity("y^2 - x^3", "y^3 - x^2")
    4
    """
    equations = [*_as_list(first), *_as_list(second)]
    return LocalRing(equations, point, variables=variables, field=field).length()


def singular_locus(equations: object, *, variables: object = None, field: object = None) -> Ideal:
    """An ideal of the points at which the equations do not define a smooth variety.

    There the Jacobian matrix has a rank below the local codimension. A repeated component is
    singular throughout; for the locus of the bare point set, take the radical first.

    >>> es.geometry.singular_locus(["x^2 - y^2*z"]).radical()
    Ideal([x, y])
    >>> es.geometry.singular_locus(["x*z", "y*z"]).radical()
    Ideal([x, y, z])
    """
    ideal = Ideal(equations, variables=variables, field=field)
    if not ideal.ring.order.is_global:
        ideal = Ideal(ideal, order="grevlex")
    ring, generators = ideal.ring, [f for f in ideal if f]
    if not generators:
        return ideal + 1
    matrix, count = jacobian(generators), len(ring.variables)

    def rank_drops(part: Ideal, dimension: int) -> Ideal:
        return part + list(dict.fromkeys(filter(None, minors(matrix, count - dimension))))

    with Provenance(ideal) as provenance:
        dimension = ideal.dimension()
        if dimension < 0:
            locus = ideal
        elif dimension in (0, count - len(generators)):  # so all components have that dimension
            locus = rank_drops(ideal, dimension)
        else:
            layers = [list(same) for _, same in groupby(ideal.minimal_primes(), Ideal.dimension)]
            wholes = [ideal] if len(layers) == 1 else [p.intersect(*rest) for p, *rest in layers]
            first, *others = (rank_drops(part, part.dimension()) for part in wholes)
            locus = first.intersect(*others) if others else first
    return flagged(locus, provenance.proved)


def _gradient(f: Polynomial) -> list[Polynomial]:
    return [f.derivative(name) for name in f.ring.variables]


def _hypersurface(f: object, variables: object, field: object, what: str) -> Polynomial:
    _, listed = as_polynomials(f, variables=variables, field=field)
    if len(listed) != 1:
        raise InputError(f"{what} needs one equation, and there are {len(listed)}")
    return listed[0]
