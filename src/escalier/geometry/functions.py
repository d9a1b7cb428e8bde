"""Regular functions: morphisms to the affine line, with their arithmetic."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import Any

from escalier.errors import DivisionError, InputError, RingMismatchError
from escalier.geometry.maps import Morphism, RationalMap
from escalier.geometry.patches import Patch, show_fraction
from escalier.geometry.quasiprojective import QuasiProjectiveSet, require_set
from escalier.geometry.sets import AffineSet
from escalier.ideals.provenance import Provenance
from escalier.polynomials import Polynomial


class RegularFunction:
    """A function without poles on a set, given by one fraction or by several that agree.

    A fraction is a text, a pair or a polynomial; on a projective set, its two forms have one
    degree. Where all denominators vanish, other fractions for the same function are looked for.
    Functions on one set have ``+``, ``-``, ``*``, ``/``, ``**`` and ``==``.

    >>> U = es.geometry.ProjectiveSet("x*y = z^2") - "y"
    >>> f = es.geometry.RegularFunction(U, "x/z")
    >>> f((0, 1, 0)), f * f == "x/y"
    (mpq(0,1), True)
    """

    def __init__(self, domain: QuasiProjectiveSet, *fractions: object) -> None:
        ring = require_set(domain, "the domain").ring
        line = AffineSet([], variables=ring.extended().variables[-1:], field=ring.field)
        extended = RationalMap(domain, line, *([fraction] for fraction in fractions)).extend()
        if not isinstance(extended, Morphism):
            raise InputError(
                f"{fractions[0]} is not regular on {extended.base_locus().closure()}; "
                "remove that from the domain"
            )
        self._morphism = extended

    @property
    def morphism(self) -> Morphism:
        """The function as a morphism to the affine line, for its fibres, graph and image.

        >>> f = es.geometry.RegularFunction(es.geometry.AffineSet("x*y = 1"), "x")
        >>> f.morphism.image_contains(0)
        False
        """
        return self._morphism

    @property
    def fractions(self) -> list[tuple[Polynomial, Polynomial]]:
        """Pairs of a numerator and a denominator. At each point, some denominator is not zero.

        >>> es.geometry.RegularFunction(es.geometry.AffineSet("x*y = 1"), "1/x").fractions
        [(1, x)]
        """
        return [(top, bottom) for bottom, top in self._morphism._patches[0]]

    def zeros(self) -> QuasiProjectiveSet:
        """The points at which the function is zero.

        >>> es.geometry.RegularFunction(es.geometry.AffineSet("y = x^2"), "y - 1").zeros().degree()
        2
        """
        return self._morphism.fibre([0])

    def __call__(self, point: object) -> Any:
        """The value at a point."""
        return self._morphism(point)[0]

    def _operand(self, other: object) -> RegularFunction:
        if not isinstance(other, RegularFunction):
            return RegularFunction(self._morphism.domain, other)
        if other._morphism.domain != self._morphism.domain:
            raise RingMismatchError(
                f"one function is on {self._morphism.domain} and one on {other._morphism.domain}"
            )
        return other

    def _with(self, patches: list[Patch], proved: bool) -> RegularFunction:
        function, own = object.__new__(RegularFunction), self._morphism
        function._morphism = object.__new__(Morphism)._set_up(
            own.domain, own.target, [patches], proved and own.proved
        )
        return function

    def _combine(self, other: object, rule: Callable[..., Patch]) -> RegularFunction:
        """Apply a rule from a/b and c/d to a denominator and a numerator."""
        other = self._operand(other)
        patches = [rule(*f, *g) for f, g in product(self.fractions, other.fractions)]
        return self._with(patches, other._morphism.proved)

    def __add__(self, other: object) -> RegularFunction:
        return self._combine(
            other, lambda a, b, c, d: (b, a + c) if b == d else (b * d, a * d + b * c)
        )

    def __mul__(self, other: object) -> RegularFunction:
        return self._combine(other, lambda a, b, c, d: (b * d, a * c))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> RegularFunction:
        return self._with([(b, -a) for a, b in self.fractions], True)

    def __sub__(self, other: object) -> RegularFunction:
        return self + -self._operand(other)

    def __rsub__(self, other: object) -> RegularFunction:
        return -self + other

    def __pow__(self, exponent: int) -> RegularFunction:
        if not hasattr(exponent, "__index__"):
            return NotImplemented
        if exponent >= 0:
            return self._with([(b**exponent, a**exponent) for a, b in self.fractions], True)
        with Provenance() as provenance:
            if not (zeros := self.zeros()).is_empty():
                raise DivisionError(f"{self} has no inverse: it is zero on {zeros.closure()}")
        patches: list[Patch] = [(a * b, b * b) for a, b in self.fractions]
        return self._with(patches, provenance.proved) ** -exponent

    def __truediv__(self, other: object) -> RegularFunction:
        return self * self._operand(other) ** -1

    def __rtruediv__(self, other: object) -> RegularFunction:
        return self**-1 * other

    def __eq__(self, other: object) -> bool:
        try:
            return self._morphism == self._operand(other)._morphism
        except (InputError, TypeError):
            return False

    def __hash__(self) -> int:
        return hash(self._morphism)

    def __repr__(self) -> str:
        formulas = " = ".join(show_fraction(*fraction) for fraction in self.fractions)
        return f"<RegularFunction {formulas} on {self._morphism.domain}>"
