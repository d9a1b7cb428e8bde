"""The equations of elementary relations between points, for `prove`.

A point is a tuple of coordinates, each a polynomial, a number or a text. Every function returns a
list of polynomials that are all zero exactly when the relation holds.
"""

from __future__ import annotations

from collections.abc import Sequence

from escalier.errors import InputError
from escalier.geometry.points import entries
from escalier.ideals import minors
from escalier.polynomials import Polynomial
from escalier.polynomials.coercion import as_polynomials

Vector = Sequence[Polynomial]


def midpoint(middle: object, a: object, b: object) -> list[Polynomial]:
    """The first point lies halfway between the other two.

    >>> es.geometry.midpoint(("x", "y"), (0, 0), ("u", "v"))
    [-u + 2*x, -v + 2*y]
    """
    return [2 * m - p - q for m, p, q in zip(*_read(middle, a, b), strict=True)]


def collinear(a: object, b: object, c: object) -> list[Polynomial]:
    """Three points lie on one line.

    >>> es.geometry.collinear((0, 0), (1, 2), ("x", "y"))
    [-2*x + y]
    """
    a, b, c = _read(a, b, c)
    return parallel(a, b, a, c)


def parallel(a: object, b: object, c: object, d: object) -> list[Polynomial]:
    """The segment from a to b is parallel to that from c to d, or one of them is a point.

    >>> es.geometry.parallel((0, 0), (1, 2), (1, 0), ("x", "y"))
    [-2*x + y + 2]
    """
    return minors(_segments(a, b, c, d), 2)


def perpendicular(a: object, b: object, c: object, d: object) -> list[Polynomial]:
    """The segment from a to b is at right angles to that from c to d, or one of them is a point.

    >>> es.geometry.perpendicular((0, 0), (1, 2), (0, 0), ("x", "y"))
    [x + 2*y]
    """
    return [_dot(*_segments(a, b, c, d))]


def equal_distance(a: object, b: object, c: object, d: object) -> list[Polynomial]:
    """The segment from a to b is as long as that from c to d.

    >>> es.geometry.equal_distance((0, 0), ("x", "y"), (0, 0), (3, 4))
    [x^2 + y^2 - 25]
    """
    first, second = _segments(a, b, c, d)
    return [_dot(first, first) - _dot(second, second)]


def concyclic(a: object, b: object, c: object, d: object) -> list[Polynomial]:
    """Four points lie on one circle, or on one line.

    >>> es.geometry.concyclic((0, 0), (1, 0), (0, 1), ("x", "y"))
    [x^2 + y^2 - x - y]
    """
    origin, *others = _read(a, b, c, d)
    vectors = [_difference(point, origin) for point in others]
    return minors([[*vector, _dot(vector, vector)] for vector in vectors], 3)


def _read(*points: object) -> list[Vector]:
    """The points, with all their coordinates in one ring."""
    listed = [entries(point, "a point") for point in points]
    if len(sizes := {len(point) for point in listed}) > 1 or not listed[0]:
        raise InputError(f"the points need one number of coordinates, and have {sorted(sizes)}")
    ring, _ = as_polynomials([coordinate for point in listed for coordinate in point])
    return [list(map(ring, point)) for point in listed]


def _segments(*ends: object) -> list[Vector]:
    a, b, c, d = _read(*ends)
    return [_difference(b, a), _difference(d, c)]


def _difference(head: Vector, tail: Vector) -> Vector:
    return [p - q for p, q in zip(head, tail, strict=True)]


def _dot(u: Vector, v: Vector) -> Polynomial:
    return sum((p * q for p, q in zip(u, v, strict=True)), u[0].ring.zero)
