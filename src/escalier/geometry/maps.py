"""Rational maps and morphisms between quasi-projective sets."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations, product
from typing import Any, Self

from escalier.errors import InputError, InputTypeError, NoAnswerError, RingMismatchError
from escalier.geometry.certainty import flagged
from escalier.geometry.patches import (
    Patch,
    all_patches,
    disagreement,
    pull_back,
    read_patch,
    show,
    support,
)
from escalier.geometry.points import divided
from escalier.geometry.quasiprojective import QuasiProjectiveSet, require_set
from escalier.geometry.sets import AffineSet, AlgebraicSet, closed_set
from escalier.geometry.space import Factor
from escalier.ideals import Ideal, RingMap
from escalier.ideals.provenance import Provenance
from escalier.polynomials import Polynomial


class RationalMap:
    """A map that may be undefined on a closed part of its domain, the base locus.

    Each patch gives the coordinates of the image: forms of one degree for a projective target,
    polynomials or fractions for an affine one, and one such tuple for each factor of a product. The
    patches must agree where they overlap, and land in the target. ``g @ f`` is f followed by g.

    >>> conic, line = es.geometry.ProjectiveSet("x*y = z^2"), es.geometry.ProjectiveSet.space(1)
    >>> f = es.geometry.RationalMap(conic, line, "[x : z]")
    >>> f((1, 4, 2)), f.base_locus().vanishing_ideal(), f.extend()((0, 1, 0))
    ([1 : 2], Ideal([x, z]), [0 : 1])
    """

    _domain: QuasiProjectiveSet
    _target: QuasiProjectiveSet
    _patches: list[list[Patch]]  # for each factor of the target
    _proved: bool

    def __init__(
        self, domain: QuasiProjectiveSet, target: QuasiProjectiveSet, *patches: object
    ) -> None:
        source, space = require_set(domain, "the domain")._space, require_set(target, "the target")
        if domain.ring.field != target.ring.field:
            raise RingMismatchError(
                f"the domain is over {domain.ring.field} and the target over {target.ring.field}"
            )
        if not patches:
            raise InputError("a map needs at least one patch: the coordinates of the image")
        read = [read_patch(source, space._space, patch) for patch in patches]
        self._set_up(domain, target, zip(*read, strict=True), True)
        with Provenance(domain, target) as provenance:
            self._check_agreement()
            self._check_cover()
            self._check_landing(target)
        self._proved = provenance.proved

    def _set_up(
        self,
        domain: QuasiProjectiveSet,
        target: QuasiProjectiveSet,
        patches: Iterable[Iterable[Patch]],
        proved: bool,
    ) -> Self:
        self._domain, self._target = domain, target
        self._patches = [list(dict.fromkeys(each)) for each in patches]
        self._proved = proved and domain.proved and target.proved
        return self

    def _by_factor(self) -> list[tuple[Factor, list[Patch]]]:
        return list(zip(self._target._space.factors, self._patches, strict=True))

    def _check_agreement(self) -> None:
        for factor, patches in self._by_factor():
            for first, second in combinations(patches, 2):
                witness = self._domain._first_nonzero(disagreement(factor, first, second))
                if witness is not None:
                    raise InputError(
                        f"the patches {show(factor, first)} and {show(factor, second)} disagree: "
                        f"{witness!s:.80} does not vanish on the domain"
                    )

    def _check_cover(self) -> None:
        if self._defined().is_empty() and not self._domain.is_empty():
            raise InputError(f"{self._formulas()} is defined at no point of the domain")

    def _check_landing(self, target: QuasiProjectiveSet) -> None:
        defined = self._defined()
        for equation in target._ideal:
            if defined._first_nonzero(self._pulled([equation])) is not None:
                raise InputError(
                    f"{self._formulas()} does not land in {target}: "
                    f"{equation!s:.80} does not vanish on the image"
                )
        if target._removed is not None and not (defined & self._pulled(target._removed)).is_empty():
            raise InputError(
                f"{self._formulas()} does not land in {target}: the image meets the removed set"
            )

    def _pulled(self, equations: Iterable[Polynomial]) -> Ideal:
        """Equations for the preimage of their zeros, right wherever the map is defined."""
        spaces = self._domain._space, self._target._space
        pulled = (f for g in equations for (f,) in pull_back([g], *spaces, self._patches))
        ideal = Ideal(list(dict.fromkeys(filter(None, pulled))), self._domain.ring)
        return flagged(ideal, self._proved and getattr(equations, "proved", True))

    def _base_ideal(self, patches: Sequence[Sequence[Patch]]) -> Ideal:
        ideals = (
            Ideal([f for patch in each for f in support(factor, patch)], self._domain.ring)
            for factor, each in zip(self._target._space.factors, patches, strict=True)
        )
        return reduce(Ideal.__mul__, ideals)

    def _defined(self) -> QuasiProjectiveSet:
        return self._domain - self._base_ideal(self._patches)

    @property
    def domain(self) -> QuasiProjectiveSet:
        """The set that is mapped, base locus included.

        >>> es.geometry.veronese(1, 2).domain
        <P^1(x0, x1)>
        """
        return self._domain

    @property
    def target(self) -> QuasiProjectiveSet:
        """The set into which it is mapped.

        >>> es.geometry.veronese(1, 2).target
        <P^2(z0, z1, z2)>
        """
        return self._target

    @property
    def proved(self) -> bool:
        """False if the sets, or the checks of the patches, rest on a basis that is not proved.

        >>> es.geometry.veronese(1, 2).proved
        True
        """
        return self._proved

    def __call__(self, point: object) -> tuple[Any, ...]:
        """The image of a point of the domain."""
        source, field = self._domain._space, self._domain.ring.field
        coordinates = source.read_point(point)
        if coordinates not in self._domain:
            raise InputError(f"{_text(source.point(coordinates))} is not in {self._domain}")
        image = []
        for factor, patches in self._by_factor():
            for patch in patches:
                values = [f.evaluate(coordinates) for f in patch]
                if factor.is_projective and any(values):
                    image += values
                    break
                if not factor.is_projective and values[0]:
                    image += [divided(value, values[0], field) for value in values[1:]]
                    break
            else:
                raise NoAnswerError(
                    f"{self._formulas()} is undefined at {_text(source.point(coordinates))}; "
                    "extend() finds further patches if there are any"
                )
        return self._target._space.point(image)

    def base_locus(self) -> QuasiProjectiveSet:
        """The points of the domain at which no patch is defined.

        >>> plane = es.geometry.ProjectiveSet.space(2)
        >>> cremona = es.geometry.RationalMap(plane, plane, "[x1*x2 : x0*x2 : x0*x1]")
        >>> cremona.base_locus().degree()
        3
        """
        return (self._domain & self._base_ideal(self._patches))._flagged(self._proved)

    def extend(self) -> RationalMap:
        """The same map, defined wherever it can be. It is a `Morphism` if that is everywhere.

        >>> line = es.geometry.ProjectiveSet.space(1)
        >>> es.geometry.RationalMap(line, line, "[x0^2 : x0*x1]").extend()
        <Morphism [x0 : x1] from <P^1(x0, x1)> to <P^1(x0, x1)>>
        """
        domain, target = self._domain, self._target
        extended = object.__new__(RationalMap)._set_up(domain, target, self._patches, self._proved)
        with Provenance(self) as provenance:
            if not extended.base_locus().is_empty():
                ideal = domain.vanishing_ideal()
                extended._patches = [
                    all_patches(domain._space, ideal, *pair) for pair in self._by_factor()
                ]
                if target._removed is not None:  # what would land there stays undefined
                    pairs = product(extended._pulled(target._removed), extended._patches[0])
                    extended._patches[0] = [tuple(g * f for f in patch) for g, patch in pairs]
            kind = Morphism if extended.base_locus().is_empty() else RationalMap
        return object.__new__(kind)._set_up(domain, target, extended._patches, provenance.proved)

    def restrict(self, subset: object) -> RationalMap:
        """The map on the part of the domain that lies in a set, or that satisfies equations.

        >>> es.geometry.veronese(1, 2).restrict("x0").image_closure().vanishing_ideal()
        Ideal([z0, z1])
        """
        kind = Morphism if isinstance(self, Morphism) else RationalMap
        smaller = self._domain & subset
        return object.__new__(kind)._set_up(smaller, self._target, self._patches, self._proved)

    def graph(self) -> QuasiProjectiveSet:
        """The pairs of a point and its image, closed up over the base locus.

        A name that domain and target share gets a prime in the target.

        >>> es.geometry.veronese(1, 1).graph()
        <V(-x1*z0 + x0*z1) in P^1(x0, x1) x P^1(z0, z1)>
        """
        whole = self._domain * self._target.ambient_space
        space, start = whole._space, len(self._domain.ring.variables)
        equations: list[Polynomial] = []
        for factor, patches in self._by_factor():
            identity = tuple(space.ring.gens[start + v] for v in factor.places)
            if not factor.is_projective:
                identity = (space.ring.one, *identity)
            for patch in patches:
                placed = tuple(space.placed(f, 0) for f in patch)
                equations += filter(None, disagreement(factor, placed, identity))
        graph = (whole & equations)._flagged(self._proved)
        if isinstance(self, Morphism):
            return graph
        closure = (graph - space.placed_ideal(self._base_ideal(self._patches), 0)).closure()
        return graph._of(space, closure.ideal(), graph._removed)

    def preimage(self, subset: object) -> QuasiProjectiveSet:
        """The points that are mapped into a set in the target's space, or to zeros of equations.

        >>> es.geometry.veronese(1, 2).preimage("z0 = z2")
        <V(x0^2 - x1^2) in P^1(x0, x1)>
        """
        wanted = self._target._operand(subset)
        inside = self._defined() & self._pulled(wanted._ideal)
        return inside if wanted._removed is None else inside - self._pulled(wanted._removed)

    def fibre(self, point: object) -> QuasiProjectiveSet:
        """The preimage of a point.

        >>> es.geometry.veronese(1, 2).fibre((1, 2, 4)).vanishing_ideal()
        Ideal([x0 - 1/2*x1])
        """
        space = self._target._space
        return self.preimage(space.point_ideal(space.read_point(point)))

    def image_contains(self, point: object) -> bool:
        """Whether some point over the algebraic closure is mapped to this one.

        >>> hyperbola, line = es.geometry.AffineSet("x*y = 1"), es.geometry.AffineSet.space(1)
        >>> shadow = es.geometry.Morphism(hyperbola, line, ["x"])
        >>> shadow.image_contains([0]), shadow.image_closure() == line
        (False, True)
        """
        return not self.fibre(point).is_empty()

    def image_closure(self) -> AlgebraicSet:
        """The closure of the image. For a morphism on a `ProjectiveSet`, it is the image itself.

        >>> es.geometry.veronese(1, 2).restrict("0").image_closure()
        <V(z1^2 - z0*z2) in P^2(z0, z1, z2)>
        """
        image = closed_set(self._target._space, Ideal([1], self._target.ring))
        with Provenance(self) as provenance:
            rest = self._domain
            for choice in product(*self._patches):
                if rest.is_empty():
                    break
                piece = closed_set(image._space, self._kernel(rest._saturated(), choice))
                if image.is_empty() or not piece <= image:
                    image = piece if image.is_empty() else image | piece
                rest = rest & self._base_ideal([[patch] for patch in choice])
        return closed_set(image._space, flagged(image.ideal(), provenance.proved))

    def _kernel(self, ideal: Ideal, choice: Sequence[Patch]) -> Ideal:
        """The forms that vanish where one patch for each factor takes the zeros of an ideal."""
        source, target = self._domain._space, self._target._space
        ring = source.ring.extended(len(target.factors))
        relations, images = list(map(ring, ideal)), []
        scales = ring.gens[len(source.ring.variables) :]
        for factor, patch, scale in zip(target.factors, choice, scales, strict=True):
            forms = list(map(ring, patch))
            if not factor.is_projective:
                relations.append(scale * forms.pop(0) - 1)
            # Scaling the point already scales forms of positive degree, but in all factors at once.
            is_cone = target.projective == [factor] and max(
                (d for f in patch for d in source.degree_of(f)), default=0
            )
            images += forms if is_cone else [scale * f for f in forms]
        return RingMap(target.ring, Ideal(relations, ring), images).kernel()

    def __matmul__(self, first: RationalMap) -> RationalMap:
        if not isinstance(first, RationalMap):
            return NotImplemented
        middle = first._target._space
        if (middle.shape, middle.ring.field) != (
            self._domain._space.shape,
            self._domain.ring.field,
        ):
            raise RingMismatchError(f"cannot follow a map to {middle} by one from {self._domain}")
        source, patches = first._domain._space, []
        for factor, outer in self._by_factor():
            renamed = ([middle.placed(f, 0) for f in patch] for patch in outer)
            composed = [p for f in renamed for p in pull_back(f, source, middle, first._patches)]
            patches.append([p for p in composed if support(factor, p)] or composed[:1])
        is_total = isinstance(self, Morphism) and isinstance(first, Morphism)
        result = object.__new__(Morphism if is_total else RationalMap)
        result._set_up(first._domain, self._target, patches, True)
        with Provenance(self, first) as provenance:
            if first._target is not self._domain:
                first._check_landing(self._domain._moved_to(middle))
            if not is_total:
                result._check_cover()
        result._proved = provenance.proved
        return result

    def __eq__(self, other: object) -> bool:
        """Whether the maps have one domain, and agree wherever both are defined."""
        if not isinstance(other, RationalMap):
            return NotImplemented
        if self._target._space != other._target._space or self._domain != other._domain:
            return False
        return all(
            self._domain._first_nonzero(disagreement(factor, *pair)) is None
            for (factor, ours), theirs in zip(self._by_factor(), other._patches, strict=True)
            for pair in product(ours, theirs)
        )

    def __hash__(self) -> int:
        return hash((self._domain, self._target._space))

    def _formulas(self) -> str:
        parts = [
            " = ".join([show(factor, p) for p in patches[:4]] + ["..."] * (len(patches) > 4))
            for factor, patches in self._by_factor()
        ]
        return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._formulas()} from {self._domain} to {self._target}>"


class Morphism(RationalMap):
    """A `RationalMap` whose patches cover the domain.

    >>> conic, line = es.geometry.ProjectiveSet("x*y = z^2"), es.geometry.ProjectiveSet.space(1)
    >>> f = es.geometry.Morphism(conic, line, "[x : z]", "[z : y]")
    >>> f("[0 : 1 : 0]"), f.image_closure() == line
    ([0 : 1], True)
    """

    def _check_cover(self) -> None:
        if not (locus := self.base_locus()).is_empty():
            raise InputError(
                f"{self._formulas()} does not cover the domain: it is undefined on "
                f"{locus.closure()}; add a patch, or use RationalMap(...).extend()"
            )

    def _defined(self) -> QuasiProjectiveSet:
        return self._domain

    def ring_map(self) -> RingMap:
        """Between affine sets, the map of coordinate rings, which goes the other way.

        >>> hyperbola, line = es.geometry.AffineSet("x*y = 1"), es.geometry.AffineSet.space(1)
        >>> es.geometry.Morphism(hyperbola, line, ["1/x"]).ring_map()
        RingMap(x1 -> y modulo Ideal([x*y - 1]))
        """
        if not isinstance(self._domain, AffineSet) or not isinstance(self._target, AffineSet):
            raise InputTypeError(
                "only a morphism between two AffineSets has a map of coordinate rings, "
                f"and this one goes from {self._domain} to {self._target}"
            )
        ideal, (patches,) = flagged(self._domain.vanishing_ideal(), self._proved), self._patches
        # The denominators have no common zero, so their squares are a partition of unity.
        shares = (Ideal([patch[0] ** 2 for patch in patches], ideal.ring) + ideal).cofactors(1)
        terms = [[c * p[0] * f for f in p[1:]] for c, p in zip(shares, patches, strict=False)]
        images = [ideal.reduce(sum(column)) for column in zip(*terms, strict=True)]
        return RingMap(self._target.ring, ideal, images)


def _text(point: tuple[Any, ...]) -> str:
    if type(point) is not tuple:
        return str(point)
    return f"({', '.join(_text(c) if isinstance(c, tuple) else str(c) for c in point)})"
