"""One closed set minus another: what all the sets here have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Self

from escalier.errors import InputTypeError, RingMismatchError, UnsupportedError
from escalier.geometry.certainty import flagged
from escalier.geometry.space import Space
from escalier.ideals import Ideal
from escalier.ideals.provenance import rely_on
from escalier.polynomials import Polynomial, Ring
from escalier.settings import current

if TYPE_CHECKING:
    from escalier.geometry.sets import AlgebraicSet


class QuasiProjectiveSet:
    """A closed set minus another, also written ``X - Y``. Every `AlgebraicSet` is one.

    Its points are those over the algebraic closure of the field, and ``point in X`` tests one,
    exactly. ``&`` is the intersection, ``*`` the product, ``<=`` containment and ``==`` equality.
    In place of a second set in the same space, equations will do.

    >>> U = es.geometry.ProjectiveSet("x*y") - "x"
    >>> U, (1, 0) in U, (0, 1) in U, U == U.closure()
    (<V(x*y) - V(x) in P^1(x, y)>, True, False, True)
    """

    _space: Space
    _ideal: Ideal
    _removed: Ideal | None
    _known: dict[str, Ideal]

    def __init__(self, closed: QuasiProjectiveSet, removed: object) -> None:
        difference = require_set(closed, "what a set is removed from") - removed
        self._set_up(difference._space, difference._ideal, difference._removed)

    def _set_up(self, space: Space, ideal: Ideal, removed: Ideal | None = None) -> Self:
        self._space, self._ideal, self._removed, self._known = space, ideal, removed, {}
        return self

    @staticmethod
    def _of(space: Space, ideal: Ideal, removed: Ideal | None) -> QuasiProjectiveSet:
        if removed is None:
            return _closed(space, ideal)
        return object.__new__(QuasiProjectiveSet)._set_up(space, ideal, removed)

    @property
    def ring(self) -> Ring:
        """The ring of the coordinates, under grevlex.

        >>> es.geometry.ProjectiveSet.space(1, 1).ring.variables
        ('x0', 'x1', 'y0', 'y1')
        """
        return self._space.ring

    @property
    def ambient_space(self) -> AlgebraicSet:
        """The whole space in which the set lies.

        >>> es.geometry.ProjectiveSet("x*y - z^2").ambient_space
        <P^2(x, y, z)>
        """
        return _closed(self._space, Ideal([], self.ring))

    @property
    def closed(self) -> AlgebraicSet:
        """The closed set from which something is removed.

        >>> (es.geometry.AffineSet("x*y") - "x").closed
        <V(x*y) in A^2(x, y)>
        """
        return _closed(self._space, self._ideal)

    @property
    def removed(self) -> AlgebraicSet:
        """The closed set that is removed.

        >>> (es.geometry.AffineSet("x*y") - "x").removed
        <V(x) in A^2(x, y)>
        """
        return _closed(
            self._space, Ideal([1], self.ring) if self._removed is None else self._removed
        )

    @property
    def proved(self) -> bool:
        """False if the equations come from a computation that is not proved.

        >>> es.geometry.AffineSet("x*y").proved
        True
        """
        return self._ideal.proved and (self._removed is None or self._removed.proved)

    def _remember(self, name: str, compute: Callable[[], Ideal]) -> Ideal:
        known = self._known.get(name)
        if known is None or (current().proof and self.proved and not known.proved):
            known = self._known[name] = compute()
        return rely_on(known)

    def _saturated(self) -> Ideal:
        """An ideal of the closure, with no component that is removed or that has no points."""

        def compute() -> Ideal:
            ideal = self._space.without_irrelevant(self._ideal)
            return ideal if self._removed is None else ideal.saturate(self._removed)

        return self._remember("saturated", compute)

    def _first_nonzero(self, forms: Iterable[Polynomial]) -> Polynomial | None:
        """The first of the forms that does not vanish on the whole set."""
        return next((f for f in forms if f and not self._saturated().radical_contains(f)), None)

    def closure(self) -> AlgebraicSet:
        """The smallest closed set that contains this one.

        >>> (es.geometry.AffineSet("x*y") - "x").closure()
        <V(y) in A^2(x, y)>
        """
        return _closed(self._space, self._saturated())

    def vanishing_ideal(self) -> Ideal:
        """The ideal of all forms that vanish on the set: the radical of the saturation.

        >>> es.geometry.ProjectiveSet(["x^3", "x^2*y"], variables="x, y").vanishing_ideal()
        Ideal([x])
        """
        return self._remember("radical", lambda: self._saturated().radical())

    def components(self) -> list[QuasiProjectiveSet]:
        """The components that are irreducible over the field, the largest dimension first.

        >>> es.geometry.ProjectiveSet(["x*z", "y*z"]).components()
        [<V(z) in P^2(x, y, z)>, <V(x, y) in P^2(x, y, z)>]
        """
        return [self._of(self._space, p, self._removed) for p in self._saturated().minimal_primes()]

    def dimension(self) -> int:
        """The largest dimension of a component, or -1 for the empty set.

        >>> es.geometry.ProjectiveSet("x*y - z^2").dimension()
        1
        """
        scalings = len(self._space.projective)
        # In one projective space, only the empty set has the irrelevant ideal's dimension.
        is_plain = self._removed is None and len(self._space.factors) == 1
        return max(-1, (self._ideal if is_plain else self._saturated()).dimension() - scalings)

    def degree(self) -> int:
        """The degree of the closure's top-dimensional part, each component counted once.

        In a product of projective spaces it is the degree of the Segre image.

        >>> es.geometry.ProjectiveSet("(x*y - z^2)^2").degree()
        2
        """
        if len(self._space.factors) == 1:
            return self.vanishing_ideal().degree()
        if len(self._space.projective) < len(self._space.factors):
            raise UnsupportedError(
                f"{self._space} mixes affine and projective factors, so its sets have no degree; "
                "take the projective closure of the affine ones first"
            )
        from escalier.geometry.multidegrees import segre_degree

        return segre_degree(self._space, self.vanishing_ideal())

    def is_empty(self) -> bool:
        """Whether there is no point, even over the algebraic closure.

        >>> es.geometry.ProjectiveSet(["x", "y"]).is_empty()
        True
        """
        return self.dimension() < 0

    def _operand(self, other: object) -> QuasiProjectiveSet:
        if not isinstance(other, QuasiProjectiveSet):
            return _closed(self._space, self._space.read_ideal(other))
        if other._space != self._space:
            raise RingMismatchError(
                f"one set lies in {self._space} over {self.ring.field}, "
                f"and the other in {other._space} over {other.ring.field}"
            )
        return other

    def _closed_operand(self, other: object, operation: str) -> Ideal:
        operand = self._operand(other)
        if operand._removed is not None:
            raise UnsupportedError(
                f"{operation} needs a closed set, and {operand} has a part removed; "
                "use its closure()"
            )
        return operand._ideal

    def _flagged(self, proved: bool) -> QuasiProjectiveSet:
        return self if proved else self._of(self._space, flagged(self._ideal, False), self._removed)

    def _moved_to(self, space: Space, start: int = 0) -> QuasiProjectiveSet:
        """The set with the same equations in another space's variables from ``start`` on."""
        removed = None if self._removed is None else space.placed_ideal(self._removed, start)
        return self._of(space, space.placed_ideal(self._ideal, start), removed)

    def __contains__(self, point: object) -> bool:
        ring, coordinates = self._space.locate(point)
        return not any(ring(f).evaluate(coordinates) for f in self._ideal) and (
            self._removed is None or any(ring(f).evaluate(coordinates) for f in self._removed)
        )

    def __and__(self, other: object) -> QuasiProjectiveSet:
        other = self._operand(other)
        removed = _either(self._removed, other._removed)
        return self._of(self._space, self._ideal + other._ideal, removed)

    def __sub__(self, other: object) -> QuasiProjectiveSet:
        removed = _either(self._removed, self._closed_operand(other, "a difference"))
        return self._of(self._space, self._ideal, removed)

    def __mul__(self, other: QuasiProjectiveSet) -> QuasiProjectiveSet:
        space = self._space.times(require_set(other, "a factor of a product")._space)
        return self._moved_to(space) & other._moved_to(space, len(self.ring.variables))

    def __le__(self, other: object) -> bool:
        other = self._operand(other)
        if self._first_nonzero(rely_on(other._ideal)) is not None:
            return False
        return other._removed is None or (self & other.removed).is_empty()

    def __ge__(self, other: object) -> bool:
        return self._operand(other).__le__(self)  # `<=` would ask a subclass's __ge__ first

    def __lt__(self, other: object) -> bool:
        return self <= other and not self >= other

    def __gt__(self, other: object) -> bool:
        return self >= other and not self <= other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QuasiProjectiveSet):
            return NotImplemented
        return self is other or (self._space == other._space and self <= other <= self)

    def __hash__(self) -> int:
        return hash(self._space)

    def __repr__(self) -> str:
        if self._removed is None and not any(self._ideal):
            return f"<{self._space}>"
        removed = "" if self._removed is None else f" - {_zeros(self._removed)}"
        return f"<{_zeros(self._ideal)}{removed} in {self._space}>"


def require_set(value: object, role: str) -> QuasiProjectiveSet:
    """The value, which must be a set."""
    if not isinstance(value, QuasiProjectiveSet):
        raise InputTypeError(
            f"{role} must be a set, such as an AffineSet or a ProjectiveSet, not {value!r:.60}"
        )
    return value


def _closed(space: Space, ideal: Ideal) -> AlgebraicSet:
    from escalier.geometry.sets import closed_set

    return closed_set(space, ideal)


def _either(first: Ideal | None, second: Ideal | None) -> Ideal | None:
    """An ideal of the union of two removed sets."""
    return second if first is None else first if second is None else first * second


def _zeros(ideal: Ideal) -> str:
    shown = [f"{f!s:.200}" + "..." * (len(str(f)) > 200) for f in ideal.generators[:10]]
    more = [f"... {len(ideal) - 10} more"] * (len(ideal) > 10)
    return f"V({', '.join(shown + more) or 0})"
