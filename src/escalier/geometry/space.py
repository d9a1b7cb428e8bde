"""The spaces in which sets lie: products of affine and projective spaces."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from typing import Any, NamedTuple

from escalier._kernel.control import checkpoint
from escalier._kernel.polynomials.conversion import convert
from escalier.errors import InputError, RingMismatchError
from escalier.geometry.certainty import flagged
from escalier.geometry.coordinates import locate
from escalier.geometry.points import ProjectivePoint, entries, is_sequence
from escalier.ideals import Ideal
from escalier.polynomials import Polynomial, Ring


class Factor(NamedTuple):
    """One space of a product, by the positions of its coordinates among all variables."""

    places: range
    is_projective: bool

    def __str__(self) -> str:
        return f"P^{len(self.places) - 1}" if self.is_projective else f"A^{len(self.places)}"


@dataclass(frozen=True)
class Space:
    """A ring under grevlex whose variables are divided among the factors."""

    ring: Ring
    factors: tuple[Factor, ...]

    @classmethod
    def of(cls, ring: Ring, shape: Iterable[tuple[int, bool]]) -> Space:
        """From each factor's number of variables and kind. Affine neighbours become one."""
        factors: list[Factor] = []
        stop = 0
        for size, is_projective in shape:
            start, stop = stop, stop + size
            if is_projective and not size:
                raise InputError("a projective space needs at least one variable")
            if factors and not is_projective and not factors[-1].is_projective:
                start = factors.pop().places.start
            factors.append(Factor(range(start, stop), is_projective))
        return cls(ring.with_order("grevlex"), tuple(factors))

    @property
    def shape(self) -> list[tuple[int, bool]]:
        return [(len(factor.places), factor.is_projective) for factor in self.factors]

    @property
    def projective(self) -> list[Factor]:
        return [factor for factor in self.factors if factor.is_projective]

    def gens(self, factor: Factor) -> tuple[Polynomial, ...]:
        return self.ring.gens[factor.places.start : factor.places.stop]

    def weights(self, factor: Factor) -> list[int]:
        """The grading by the degree in one factor's variables."""
        return [int(v in factor.places) for v in range(len(self.ring.variables))]

    def degree_of(self, f: Polynomial) -> tuple[int, ...]:
        """The degree of a form in each projective factor. Anything else is refused."""
        degrees = []
        for factor in self.projective:
            parts = f.homogeneous_parts(self.weights(factor))
            if len(parts) > 1:
                low, high = min(parts), max(parts)
                raise InputError(
                    f"{f!s:.80} is not homogeneous in {_listed(self.gens(factor))}: "
                    f"{parts[high].leading_term} has degree {high} and {parts[low].leading_term} "
                    f"has degree {low}; homogenise it, or use an affine set"
                )
            degrees.append(max(parts, default=-1))
        return tuple(degrees)

    def monomials(self, degrees: Sequence[int]) -> list[tuple[int, ...]]:
        """In a projective product, those of one multidegree as sorted variables, in lex order."""
        pairs = zip(self.factors, degrees, strict=True)
        found = []
        for parts in product(*(combinations_with_replacement(f.places, d) for f, d in pairs)):
            checkpoint()
            found.append(sum(parts, ()))
        return found

    def read_ideal(self, equations: object) -> Ideal:
        """Equations, which must be homogeneous in each projective factor."""
        ideal = Ideal(equations, self.ring, variables=self.ring.variables)
        for f in ideal:
            self.degree_of(f)
        return ideal

    def without_irrelevant(self, ideal: Ideal) -> Ideal:
        """The saturation by each projective factor's irrelevant ideal: that of its variables."""
        for factor in self.projective if any(ideal) else ():
            ideal = ideal.saturate(list(self.gens(factor)))
        return ideal

    def times(self, other: Space) -> Space:
        """The product. A name of the second space that is taken becomes x', or x_[1]."""
        if self.ring.field != other.ring.field:
            raise RingMismatchError(
                f"a product needs one field, not {self.ring.field} and {other.ring.field}"
            )
        names = list(self.ring.variables)
        for name in other.ring.variables:
            fresh = name
            while fresh in names or (fresh != name and fresh in other.ring.variables):
                stem, bracket, subscript = fresh.partition("[")
                fresh = f"{stem}_[{subscript}" if bracket else f"{stem}'"
            names.append(fresh)
        return Space.of(Ring(names, self.ring.field), self.shape + other.shape)

    def placed(self, f: Polynomial, start: int) -> Polynomial:
        """A polynomial of another ring in this one's variables from ``start`` on."""
        positions = range(start, start + len(f.ring.variables))
        return self.ring._wrap(convert(f._terms, self.ring._context, positions))

    def placed_ideal(self, ideal: Ideal, start: int) -> Ideal:
        return flagged(Ideal([self.placed(f, start) for f in ideal], self.ring), ideal.proved)

    def read_point(self, point: object) -> tuple[Any, ...]:
        """The coordinates of a point over the space's own field."""
        ring, coordinates = self.locate(point)
        if ring != self.ring:
            raise InputError(
                f"the point has coordinates outside {self.ring.field}; "
                f"make the sets over a field that holds them, such as {ring.field}"
            )
        return coordinates

    def locate(self, point: Any) -> tuple[Ring, tuple[Any, ...]]:
        """A ring over the point's field, and all coordinates, which may come factor by factor."""
        if not hasattr(point, "items"):
            lone = len(self.ring.variables) == 1 and not is_sequence(point)
            parts = [point] if lone and not isinstance(point, str) else entries(point, "a point")
            nested = [p if _is_number(p) else entries(p, "a point") for p in parts]
            sizes = [len(part) for part in nested if isinstance(part, list)]
            if len(sizes) == len(self.factors) > 1 and sizes != [n for n, _ in self.shape]:
                raise InputError(f"the point has parts of {_listed(sizes)} coordinates for {self}")
            point = [c for part in nested for c in (part if isinstance(part, list) else [part])]
        ring, coordinates = locate(self.ring, point)
        Space(ring, self.factors).point(coordinates)  # refuses [0 : ... : 0]
        return ring, coordinates

    def point(self, coordinates: Sequence[Any]) -> tuple[Any, ...]:
        """A point as users get it: in a product, a tuple of the factors' points."""
        parts: list[tuple[Any, ...]] = []
        for places, is_projective in self.factors:
            part = tuple(coordinates[places.start : places.stop])
            parts.append(ProjectivePoint(part, self.ring.field) if is_projective else part)
        return parts[0] if len(parts) == 1 else tuple(parts)

    def point_ideal(self, coordinates: Sequence[Any]) -> Ideal:
        gens, equations = self.ring.gens, []
        for places, is_projective in self.factors:
            unit = self.ring.one
            if is_projective:
                pivot = next(v for v in places if coordinates[v])
                unit = gens[pivot] / coordinates[pivot]
            equations += [gens[v] - unit * coordinates[v] for v in places]
        return Ideal([f for f in equations if f], self.ring)

    def __str__(self) -> str:
        return " x ".join(f"{factor}({_listed(self.gens(factor))})" for factor in self.factors)


def _is_number(value: object) -> bool:
    return (
        ":" not in value and "," not in value if isinstance(value, str) else not is_sequence(value)
    )


def _listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items if len(items) <= 8 else (*items[:2], "...", items[-1])))
