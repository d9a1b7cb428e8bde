"""The embeddings of Segre and Veronese: by all monomials of one degree, or one multidegree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import chain, combinations, combinations_with_replacement, product
from math import comb, prod

from escalier._kernel.control import checkpoint
from escalier.errors import InputError, InputTypeError, SizeLimitError
from escalier.geometry.certainty import flagged
from escalier.geometry.maps import Morphism
from escalier.geometry.quasiprojective import QuasiProjectiveSet
from escalier.geometry.sets import AlgebraicSet, ProjectiveSet, closed_set
from escalier.geometry.space import Space
from escalier.ideals import Ideal
from escalier.ideals.monomial import _natural
from escalier.polynomials import Polynomial, Ring

_MOST_COORDINATES = 10_000


class Embedding(Morphism):
    """A `Morphism` that `segre` or `veronese` made. It knows its image and its inverse.

    >>> s = es.geometry.segre(1, 1)
    >>> s([(1, 2), (1, 3)]), s.inverse()((1, 3, 2, 6))
    ([1 : 3 : 2 : 6], ([1 : 2], [1 : 3]))
    """

    _degrees: list[int]
    _coordinates: dict[tuple[int, ...], Polynomial]  # by monomial, given as its sorted variables

    def __init__(self, *arguments: object) -> None:
        raise InputTypeError("an Embedding comes from es.geometry.segre or es.geometry.veronese")

    @staticmethod
    def _of(domain: QuasiProjectiveSet, degrees: list[int], names: Sequence[str]) -> Embedding:
        target = ProjectiveSet([], variables=names, field=domain.ring.field)
        monomials, ring = domain._space.monomials(degrees), domain.ring
        patch = tuple(_monomial(ring, variables) for variables in monomials)
        embedding = object.__new__(Embedding)._set_up(domain, target, [[patch]], True)
        embedding._degrees = degrees
        embedding._coordinates = dict(zip(monomials, target.ring.gens, strict=True))
        return embedding

    def ideal(self) -> Ideal:
        """The prime ideal of the image of the domain's whole space, by its quadratic binomials.

        For two factors in degree (1, 1), those are the 2 x 2 minors of the matrix of coordinates.

        >>> es.geometry.segre(1, 1).ideal()
        Ideal([-z01*z10 + z00*z11])
        """
        first: dict[tuple[int, ...], Polynomial] = {}
        quadrics = []
        for (a, y), (b, z) in combinations_with_replacement(self._coordinates.items(), 2):
            checkpoint()
            if quadric := first.setdefault(tuple(sorted(a + b)), y * z) - y * z:
                quadrics.append(quadric)
        return Ideal(quadrics, self._target.ring)

    def image(self, subset: object = None) -> QuasiProjectiveSet:
        """The image of the domain, or of its part in a set or on equations. Nothing is eliminated.

        >>> es.geometry.segre(1, 1).image("x0*y1 = x1*y0")
        <V(-z01*z10 + z00*z11, z01 - z10) in P^3(z00, z01, z10, z11)>
        """
        part = self._domain if subset is None else self._domain & subset
        removed = None if part._removed is None else self._pushed(part._removed)
        image = part._of(self._target._space, self.ideal() + self._pushed(part._ideal), removed)
        if removed is None and not any(part._ideal):
            image._known.update(saturated=image._ideal, radical=image._ideal)
        return image

    def image_closure(self) -> AlgebraicSet:
        """The closure of `image`.

        >>> es.geometry.segre(2, 2).image_closure().degree()
        6
        """
        image = self.image()
        return image if isinstance(image, AlgebraicSet) else image.closure()

    def _pushed(self, ideal: Ideal) -> Ideal:
        """Forms with the same zeros on the image. Powers of variables make the degrees fit."""
        space, pushed = self._domain._space, []
        for f in filter(None, ideal):
            degrees = list(zip(space.degree_of(f), self._degrees, strict=True))
            count = max(-(-own // step) for own, step in degrees)
            paddings = [
                dict.fromkeys(x ** (count * step - own) for x in space.gens(factor))
                for factor, (own, step) in zip(space.factors, degrees, strict=True)
            ]
            pushed += [
                self._rewritten(prod(powers, start=f), count) for powers in product(*paddings)
            ]
        return flagged(Ideal(pushed, self._target.ring), ideal.proved)

    def _rewritten(self, f: Polynomial, count: int) -> Polynomial:
        """A form whose monomials are products of ``count`` coordinates, written in those."""
        ring = self._target.ring
        total = ring.zero
        for exponents, coefficient in f.terms().items():
            checkpoint()
            variables = tuple(Counter(dict(enumerate(exponents))).elements())
            # Dealt out in turn, the variables of each factor go to all coordinates alike.
            factors = (self._coordinates[variables[k::count]] for k in range(count))
            total += prod(factors, start=ring(coefficient))
        return total

    def inverse(self) -> Morphism:
        """The morphism from the image back to the domain.

        >>> es.geometry.veronese(1, 3).inverse()((1, 2, 4, 8))
        [1 : 2]
        """
        factors, patches = self._domain._space.factors, []
        for own in factors:
            # All monomials that are one variable of this factor times a fixed product of powers.
            powers = [
                dict.fromkeys((v,) * (degree - (factor == own)) for v in factor.places)
                for factor, degree in zip(factors, self._degrees, strict=True)
            ]
            patches.append(
                [
                    tuple(self._coordinates[tuple(sorted(chain([v], *rest)))] for v in own.places)
                    for rest in product(*powers)
                ]
            )
        return object.__new__(Morphism)._set_up(self.image(), self._domain, patches, self._proved)


def segre(*factors: object, field: object = None) -> Embedding:
    """The Segre embedding of a product, by the products of one coordinate of each factor.

    The factors are the dimensions of projective spaces, or sets. One set that lies in a product
    will do as well. The coordinates are named z00, z01 and so on, or z0_0 if indices pass 9.

    >>> image = es.geometry.segre(2, 2).image()
    >>> len(image.ideal()), image.dimension(), image.degree()
    (9, 4, 6)
    """
    domain = _domain(factors, field)
    sizes = [size for size, _ in domain._space.shape]
    if len(sizes) < 2:
        raise InputError(f"a Segre embedding needs a product of spaces, not {domain._space}")
    _check_size(prod(sizes))
    separator = "_" * (max(sizes) > 10)
    names = ["z" + separator.join(map(str, index)) for index in product(*map(range, sizes))]
    return Embedding._of(domain, [1] * len(sizes), names)


def veronese(domain: object, degree: int, *, field: object = None) -> Embedding:
    """The Veronese embedding of a set, or of the projective space of some dimension.

    The coordinates z0, z1 and so on are the monomials of the degree, in descending lex order. On a
    product of spaces, they have that degree in each factor.

    >>> surface = es.geometry.veronese(2, 2).image()
    >>> surface.dimension(), surface.degree()
    (2, 4)
    """
    source, degree = _domain([domain], field), _natural("a degree", degree)
    if not degree:
        raise InputError("a Veronese embedding needs a degree of at least 1")
    count = prod(comb(size - 1 + degree, size - 1) for size, _ in source._space.shape)
    _check_size(count)
    degrees = [degree] * len(source._space.factors)
    return Embedding._of(source, degrees, [f"z{i}" for i in range(count)])


def rational_normal_curve(degree: int, *, field: object = None) -> AlgebraicSet:
    """The Veronese image of the line, by the 2 x 2 minors of (x0 ... x_{d-1}) over (x1 ... x_d).

    >>> es.geometry.rational_normal_curve(3)
    <V(-x1^2 + x0*x2, -x1*x2 + x0*x3, -x2^2 + x1*x3) in P^3(x0, x1, x2, x3)>
    """
    if not _natural("a degree", degree):
        raise InputError("a rational normal curve has a degree of at least 1")
    _check_size(degree + 1)
    space: Space = ProjectiveSet.space(degree, field=field)._space
    x, minors = space.ring.gens, []
    for i, j in combinations(range(degree), 2):
        checkpoint()
        minors.append(x[i] * x[j + 1] - x[i + 1] * x[j])
    curve = closed_set(space, Ideal(minors, space.ring))
    curve._known.update(saturated=curve.ideal(), radical=curve.ideal())
    return curve


def _domain(factors: Sequence[object], field: object) -> QuasiProjectiveSet:
    sets = [factor for factor in factors if isinstance(factor, QuasiProjectiveSet)]
    if not sets:
        return ProjectiveSet.space(*(_natural("a dimension", n) for n in factors), field=field)
    if len(sets) < len(factors) or field is not None:
        raise InputTypeError("give either sets, which have their field, or dimensions and a field")
    domain = reduce(QuasiProjectiveSet.__mul__, sets)
    if len(domain._space.projective) < len(domain._space.factors):
        raise InputError(
            f"{domain._space} has an affine factor; embed its projective_closure() instead"
        )
    return domain


def _monomial(ring: Ring, variables: Sequence[int]) -> Polynomial:
    return ring.monomial(map(variables.count, range(len(ring.variables))))


def _check_size(count: int) -> None:
    if count > _MOST_COORDINATES:
        raise SizeLimitError(
            f"the embedding would have {count:,} coordinates; the limit is {_MOST_COORDINATES:,}"
        )
