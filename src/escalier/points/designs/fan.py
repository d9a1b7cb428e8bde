"""The models that come from monomial orders, each with the cone of weights that give it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from math import gcd
from operator import mul, sub

from escalier._kernel.control import checkpoint
from escalier.points import linear
from escalier.points.conditions import Conditions, Exponents
from escalier.points.staircases import complete
from escalier.polynomials import Ring
from escalier.polynomials.orders import MonomialOrder, Weights

Vector = tuple[int, ...]


class Cone:
    """The nonnegative weights under which no lead is lighter than a monomial of its tail."""

    def __init__(self, n: int, polynomials: Iterable[tuple[Exponents, list[Exponents]]]) -> None:
        differences = {tuple(map(sub, lead, m)) for lead, tail in polynomials for m in tail}
        normals = {_primitive(d) for d in differences if min(d, default=0) < 0}
        self.n, self.normals = n, sorted(normals, key=lambda d: (sum(d), d))
        self.rays = _extreme_rays(n, self.normals)

    def weights(self) -> Vector | None:
        """Small positive weights under which each lead is strictly heaviest, if there are any."""
        centre = _sum(self.rays, self.n)
        if not self._is_inside(centre):
            return None
        top = max(centre, default=1)
        rounded = (tuple((2 * k * w + top) // (2 * top) or 1 for w in centre) for k in count(1))
        return next(filter(self._is_inside, rounded))

    def crossings(self) -> Iterator[tuple[Vector, Vector]]:
        """For each facet with positive weights, a point inside it and its outward direction.

        The cone on the other side gives the same point.
        """
        bits = [1 << k for k in range(self.n, self.n + len(self.normals))]
        faces = {
            frozenset(ray for ray, tight in self.rays.items() if tight & bit): normal
            for bit, normal in zip(bits, self.normals, strict=True)
        }
        for face, normal in faces.items():
            point = _sum(face, self.n)
            if all(point) and not any(face < other for other in faces):
                yield _primitive(point), tuple(-a for a in normal)

    def _is_inside(self, weights: Vector) -> bool:
        return all(weights) and all(_dot(normal, weights) > 0 for normal in self.normals)


def algebraic_models(
    ring: Ring, conditions: Conditions
) -> Iterator[tuple[list[Exponents], Vector]]:
    """Every normal set with weights for it, by crossing the walls of the Gröbner fan."""
    waiting: deque[tuple[Vector, MonomialOrder]] = deque([((), ring.order)])
    walls: dict[Vector, int] = {(): 1}  # how many of its two sides are known
    while waiting:
        wall, order = waiting.popleft()
        if walls[wall] == 2:
            continue
        basis, staircase = linear.vanishing_basis(ring.with_order(order), conditions)
        supports = (g._terms.monomials_list() for g in basis)
        cone = Cone(len(ring.variables), ((lead, tail) for lead, *tail in supports))
        weights = cone.weights()
        assert weights is not None
        yield staircase.standard, weights
        for point, outward in cone.crossings():
            walls[point] = walls.get(point, 0) + 1
            if walls[point] == 1:
                waiting.append((point, Weights(point, Weights(outward))))


def weights_for(ring: Ring, conditions: Conditions, model: list[Exponents]) -> Vector | None:
    """Weights that make a saturated, identified model the normal set, if there are any."""
    corners = complete(ring, model).leads
    forms = linear.normal_forms(ring, conditions, model, corners)
    tails = (f._terms.monomials_list() for f in forms)
    return Cone(len(ring.variables), zip(corners, tails, strict=True)).weights()


def _extreme_rays(n: int, normals: Sequence[Vector]) -> dict[Vector, int]:
    """By Motzkin's double description. Each ray has a bit for each inequality that is tight."""
    rays = {tuple(int(u == v) for u in range(n)): (1 << n) - 1 - (1 << v) for v in range(n)}
    for k, normal in enumerate(normals, n):
        sides = {ray: _dot(normal, ray) for ray in rays}
        kept = {ray: rays[ray] | (not side) << k for ray, side in sides.items() if side >= 0}
        for outer in rays.keys() - kept.keys():
            checkpoint()
            for inner in (ray for ray, side in sides.items() if side > 0):
                common = rays[inner] & rays[outer]
                if common.bit_count() < n - 2:
                    continue
                if sum(tight & common == common for tight in rays.values()) == 2:  # an edge
                    pairs = zip(outer, inner, strict=True)
                    ray = tuple(sides[inner] * a - sides[outer] * b for a, b in pairs)
                    kept[_primitive(ray)] = common | 1 << k
        rays = kept
    return rays


def _dot(a: Vector, b: Vector) -> int:
    return sum(map(mul, a, b))


def _sum(vectors: Iterable[Vector], n: int) -> Vector:
    return tuple(map(sum, zip((0,) * n, *vectors, strict=True)))


def _primitive(vector: Vector) -> Vector:
    common = gcd(*vector)
    return tuple(a // common for a in vector)
