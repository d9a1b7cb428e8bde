"""Homomorphisms between polynomial rings."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any, overload

from escalier.errors import InputError, InputTypeError, NoAnswerError, RingMismatchError
from escalier.ideals.elimination import project, renamed
from escalier.ideals.ideal import Ideal
from escalier.ideals.provenance import Provenance
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.calculus import read_assignment
from escalier.polynomials.orders import Blocks


class RingMap:
    """The homomorphism that sends each variable of ``domain`` to a polynomial of ``target``.

    The images are a list, or a dict in which a variable left out goes to its namesake. If the
    target is an `Ideal`, the map goes to the ring modulo that ideal. Calling the map applies it to
    a polynomial or an ideal, and ``g @ f`` is f followed by g.

    >>> cusp = es.RingMap(es.Ring("x, y"), es.Ring("t"), ["t^2", "t^3"])
    >>> cusp("x*y + 1"), cusp.kernel(), cusp.preimage("t^7")
    (t^5 + 1, Ideal([x^3 - y^2]), x^2*y)
    """

    def __init__(self, domain: Ring, target: Ring | Ideal, images: Any) -> None:
        if not isinstance(domain, Ring) or not isinstance(target, Ring | Ideal):
            raise InputTypeError("a RingMap takes a Ring, then a Ring or an Ideal, then the images")
        self._domain = domain
        self._relations = target if isinstance(target, Ideal) else Ideal([], target)
        if domain.field != self.target.field:
            raise RingMismatchError(
                f"the domain is over {domain.field} and the target over {self.target.field}; "
                "a ring map needs one field"
            )
        self._images = tuple(map(self.target, _read_images(domain, images)))

    @property
    def domain(self) -> Ring:
        """The ring that is mapped.

        >>> es.RingMap(es.Ring("x"), es.Ring("t"), ["t^2"]).domain.variables
        ('x',)
        """
        return self._domain

    @property
    def target(self) -> Ring:
        """The ring of the images.

        >>> es.RingMap(es.Ring("x"), es.Ring("t"), ["t^2"]).target.variables
        ('t',)
        """
        return self._relations.ring

    @property
    def images(self) -> tuple[Polynomial, ...]:
        """The images of the variables.

        >>> es.RingMap(es.Ring("x, y"), es.Ring("x, y"), {"y": "x + y"}).images
        (x, x + y)
        """
        return self._images

    @overload
    def __call__(self, value: Ideal) -> Ideal: ...
    @overload
    def __call__(self, value: Polynomial | str | int) -> Polynomial: ...
    def __call__(self, value: object) -> Polynomial | Ideal:
        """The image of a polynomial or of an ideal."""
        if isinstance(value, Ideal):
            return self.image(value)
        f = self._domain(value)
        if not self._images:
            return self.target(f.constant_coefficient)
        image = self.target(f.substitute(dict(enumerate(self._images))))
        return self._relations.reduce(image) if self._relations else image

    def image(self, ideal: object) -> Ideal:
        """The ideal that the images of an ideal's members generate, with the target's relations.

        >>> es.RingMap(es.Ring("x, y"), es.Ring("t"), ["t^2", "t^3"]).image(["x - 1", "y"])
        Ideal([t^2 - 1, t^3])
        """
        given = Ideal([], self._domain)._operand(ideal)
        images = [self(f) for f in given]
        return self._relations._spanned([*images, *self._relations], given)

    def kernel(self) -> Ideal:
        """The relations among the images: the ideal of the closure of the parametrised set.

        >>> es.RingMap(es.Ring("x1, x2"), es.Ring("u"), ["u - 1", "u + 1"]).kernel()
        Ideal([x1 - x2 + 2])
        """
        return self._pull_back(self._relations)

    @overload
    def preimage(self, value: Ideal | list[Any] | tuple[Any, ...]) -> Ideal: ...
    @overload
    def preimage(self, value: Polynomial | str | int) -> Polynomial: ...
    def preimage(self, value: object) -> Polynomial | Ideal:
        """All that maps into an ideal or a list's ideal, or one polynomial that maps to another.

        >>> symmetric = es.RingMap(es.Ring("s, p"), es.Ring("x, y"), ["x + y", "x*y"])
        >>> symmetric.preimage("x^3 + y^3"), symmetric.preimage(["x - y"])
        (s^3 - 3*s*p, Ideal([s^2 - 4*p]))
        """
        if hasattr(value, "__iter__") and not isinstance(value, str | dict):
            return self._pull_back(self._relations + value)
        found = self._express(self.target(value))
        if found is None:
            raise NoAnswerError(f"{value!s:.60} is not in the image of the map")
        return found

    def image_contains(self, f: object) -> bool:
        """Whether f is a polynomial in the images.

        >>> es.RingMap(es.Ring("x, y"), es.Ring("t"), ["t^2", "t^3"]).image_contains("t")
        False
        """
        return self._express(self.target(f)) is not None

    def is_injective(self) -> bool:
        """Whether the images are algebraically independent.

        >>> es.RingMap(es.Ring("x"), es.Ring("t"), ["t^2"]).is_injective()
        True
        """
        return not self.kernel().generators

    def is_surjective(self) -> bool:
        """Whether every polynomial of the target is an image.

        >>> es.RingMap(es.Ring("x, y"), es.Ring("t"), ["t^2", "t^2 + t"]).is_surjective()
        True
        """
        return all(map(self.image_contains, self.target.gens))

    @cached_property
    def _both(self) -> Ring:
        """The target's variables, under fresh names, and then the domain's."""
        return self._domain.extended(len(self.target.variables), first=True, order="grevlex")

    def _graph(self, relations: Iterable[Polynomial]) -> list[Polynomial]:
        variables = self._both.gens[len(self.target.variables) :]
        graph = [x - renamed(f, self._both) for x, f in zip(variables, self._images, strict=True)]
        return graph + [renamed(f, self._both) for f in relations]

    @cached_property
    def _graph_ideal(self) -> Span:
        return Span(self._both, self._graph(self._relations))

    def _pull_back(self, ideal: Ideal) -> Ideal:
        self._domain.order._require_global("a preimage")
        with Provenance() as provenance:
            span = project(self._graph(ideal._global("a preimage").generators), self._domain)
        return Ideal._of(span, self._domain.order, provenance.proved)

    def _express(self, f: Polynomial) -> Polynomial | None:
        """Shannon and Sweedler's test: the normal form by the graph must lose the target."""
        self.target.order._require_global("a preimage")
        count = len(self.target.variables)
        basis = self._graph_ideal.basis(Blocks(count, len(self._images)))
        remainder = basis.reduce(basis.ring(renamed(f, self._both)))
        return None if any(remainder.degrees()[:count]) else self._domain(remainder)

    def __matmul__(self, first: RingMap) -> RingMap:
        if not isinstance(first, RingMap):
            return NotImplemented
        if first.target.variables != self._domain.variables:
            raise RingMismatchError(
                f"cannot follow a map to {first.target} by one from {self._domain}"
            )
        if any(self(f) for f in first._relations):
            raise InputError(
                "the second map must send the relations of the first one's target to 0"
            )
        return RingMap(first._domain, self._relations, [self(f) for f in first._images])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RingMap):
            return NotImplemented
        return (
            (self._domain, self.target) == (other._domain, other.target)
            and (not (self._relations or other._relations) or self._relations == other._relations)
            and all(self(x) == other(x) for x in self._domain.gens)
        )

    def __hash__(self) -> int:
        return hash((self._domain, self.target))

    def __repr__(self) -> str:
        pairs = zip(self._domain.variables, self._images, strict=True)
        modulo = f" modulo {self._relations}" if self._relations else ""
        return f"RingMap({', '.join(f'{x} -> {f}' for x, f in pairs)}{modulo})"


def _read_images(domain: Ring, images: Any) -> list[object]:
    if hasattr(images, "items"):
        given = read_assignment(domain, images, {})
        return [given.get(i, name) for i, name in enumerate(domain.variables)]
    if isinstance(images, str) or not hasattr(images, "__iter__"):
        raise InputTypeError(f"the images are a list or a dict, not {images!r:.60}")
    listed = list(images)
    if len(listed) != len(domain.variables):
        raise InputError(f"there are {len(listed)} images for {len(domain.variables)} variables")
    return listed
