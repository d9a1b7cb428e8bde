"""Fields with named elements: rational functions in parameters, and number fields."""

from __future__ import annotations

from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import flint

from escalier._kernel.polynomials.coefficients import ObjectDomain
from escalier.errors import DivisionError, InputError, RingMismatchError, SizeLimitError
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.elements import Element, NumberFieldElement, RationalFunction
from escalier.polynomials.fields import QQ, Field, as_field
from escalier.polynomials.ring import Ring
from escalier.polynomials.scalars import is_complex

if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping

    from escalier.polynomials.polynomial import Polynomial

_MAX_NUMBER_FIELD_DEGREE = 2000  # factoring, which cannot be interrupted, must stay short


class Extension(Field):
    """A field that comes from ``ring``, the polynomials in its generators over a prime field.

    Take those modulo the ``relations``, and then fractions.
    """

    ring: Ring
    relations: tuple[Polynomial, ...] = ()

    def _set_up(self, text: str) -> None:
        self._text, self.characteristic = text, self.ring.field.characteristic
        self._domain = ObjectDomain(self.characteristic, self._lift, _same, Element._as_factor)
        elements = map(self._of_polynomial, self.ring.gens)
        self._generators = MappingProxyType(dict(zip(self.ring.variables, elements, strict=True)))

    @property
    def generators(self) -> Mapping[str, Any]:
        """The parameters or the generator, by name.

        >>> es.RationalFunctions("a, b").generators["b"] ** -2
        1/b^2
        """
        return self._generators

    @property
    def gens(self) -> tuple[Any, ...]:
        """The parameters or the generator, in order.

        >>> a, b = es.RationalFunctions("a, b").gens
        >>> 1 / a + 1 / b
        (a + b)/(a*b)
        """
        return tuple(self._generators.values())

    def _of_polynomial(self, f: Polynomial) -> Element:
        """The element that a polynomial of ``ring`` stands for."""
        raise NotImplementedError

    def _of_integer(self, value: int) -> Element:
        raise NotImplementedError

    def _lift(self, value: int | Element) -> Any:
        return value if isinstance(value, Element) else self._of_integer(value)

    def _element(self, value: object) -> Element | None:
        """The element that a number stands for, or None if the value is not a number."""
        fraction = self._fraction(value)
        if fraction is None:
            return None
        numerator, denominator = map(self._lift, fraction)
        if not denominator:
            raise DivisionError(f"the denominator of {value} is zero in {self}")
        element: Element = numerator if fraction[1] == 1 else numerator / denominator
        return element

    def _fraction(self, value: Any) -> tuple[Any, Any] | None:
        if not isinstance(value, Element):
            return super()._fraction(value)
        if value.field != self:
            raise RingMismatchError(f"{value} is an element of {value.field}, not of {self}")
        return value, 1


def _same(element: Element) -> Element:
    return element


class RationalFunctions(Extension):
    """The quotients of polynomials in some parameters, over Q or GF(p).

    Elements have a ``numerator`` and a monic ``denominator``, which are polynomials of ``ring``.

    >>> K = es.RationalFunctions("a, b")
    >>> es.Ring("x", K)("(a*x + b) / (a + b)")
    a/(a + b)*x + b/(a + b)
    >>> K("(a^2 - b^2) / (2*a + 2*b)").numerator
    1/2*a - 1/2*b
    """

    def __init__(self, parameters: str | Iterable[object], field: Field | str | int = QQ) -> None:
        base = as_field(field)
        if base.generators:
            raise InputError(f"parameters need QQ or GF(p) below them, not {base}")
        self.ring = Ring(parameters, base)
        names, p = self.ring.variables, base.characteristic
        if not names:
            raise InputError("a field of rational functions needs at least one parameter")
        self._flint: Any
        if p == 0:
            self._flint = flint.fmpq_mpoly_ctx.get(("p", len(names)), "degrevlex")
        else:
            kind: Any = flint.nmod_mpoly_ctx if p < 2**63 else flint.fmpz_mod_mpoly_ctx
            self._flint = kind.get(("p", len(names)), ordering="degrevlex", modulus=p)
        self._unit = self._flint.constant(1)
        # QQ(i) is the name of the Gaussian field.
        listed = "i," if (p, names) == (0, ("i",)) else ", ".join(names)
        self._set_up(f"{base}({listed})")

    def _to_flint(self, f: Polynomial) -> Any:
        numerators, denominator = f._terms.fraction()
        terms = dict(zip(f._terms.monomials_list(), numerators, strict=True))
        result = self._flint.from_dict(terms)
        return result if denominator == 1 else result / denominator

    def _from_flint(self, f: Any) -> Polynomial:
        coefficients = map(int, f.coeffs()) if self.characteristic else f.coeffs()
        return self.ring._from_pairs(zip(f.monoms(), coefficients, strict=True))

    def _of_polynomial(self, f: Polynomial) -> RationalFunction:
        return RationalFunction(self, self._to_flint(f), self._unit)

    def _of_integer(self, value: int) -> RationalFunction:
        value = value % self.characteristic if self.characteristic else value
        return RationalFunction(self, self._flint.constant(value), self._unit)


class NumberField(Extension):
    """Q with a root of an irreducible polynomial, named after that polynomial's variable.

    An element's ``numerator`` is the polynomial of ``ring``, of least degree, that it equals.

    >>> K = es.NumberField("i^2 + 1")
    >>> es.Ring("x", K)("(x + i)^2 / (1 + i)")
    -(1/2*i - 1/2)*x^2 + (i + 1)*x + (1/2*i - 1/2)
    >>> K.minimal_polynomial, K.degree, complex(K("1/i"))
    (i^2 + 1, 2, -1j)
    """

    def __init__(self, minimal_polynomial: object) -> None:
        ring, listed = as_polynomials(minimal_polynomial)
        degrees = listed[0].degrees() if len(listed) == 1 else ()
        names = [name for name, degree in zip(ring.variables, degrees, strict=False) if degree]
        if len(names) != 1 or ring.field != QQ:
            raise InputError(
                "a number field needs one polynomial over QQ in one variable, such as 'i^2 + 1', "
                f"not {minimal_polynomial!r}"
            )
        self.ring = Ring(names)
        self.minimal_polynomial = self.ring(listed[0]).monic()
        self.degree = self.minimal_polynomial.degree()
        if self.degree > _MAX_NUMBER_FIELD_DEGREE:
            raise SizeLimitError(
                f"a number field can have degree {_MAX_NUMBER_FIELD_DEGREE} at most"
            )
        self.relations = (self.minimal_polynomial,)
        self._modulus = _dense(self.minimal_polynomial)
        factor = self._modulus.factor()[1][0][0]
        if factor.degree() < self.degree:
            raise InputError(
                f"{self.minimal_polynomial} has the factor "
                f"{NumberFieldElement(self, factor).numerator}, so it defines no field; "
                "use one of its irreducible factors"
            )
        self._is_gaussian = self._modulus == flint.fmpq_poly([1, 0, 1])
        self._set_up(f"QQ[{names[0]}]/({self.minimal_polynomial})")

    def _of_polynomial(self, f: Polynomial) -> NumberFieldElement:
        if f.degree() <= max(_MAX_NUMBER_FIELD_DEGREE, 4 * len(f)):
            return NumberFieldElement(self, _dense(f) % self._modulus)
        root = NumberFieldElement(self, flint.fmpq_poly([0, 1]))
        return sum((root**k * c for (k,), c in f.terms().items()), self._of_integer(0))

    def _of_integer(self, value: int) -> NumberFieldElement:
        return NumberFieldElement(self, flint.fmpq_poly([value]))

    def _fraction(self, value: Any) -> tuple[Any, Any] | None:
        if self._is_gaussian and is_complex(value):
            return value.real + self.gens[0] * value.imag, 1
        return super()._fraction(value)


def _dense(f: Polynomial) -> Any:
    numerators, denominator = f._terms.fraction()
    coefficients = [0] * (f.degree() + 1)
    for (exponent,), numerator in zip(f._terms.monomials_list(), numerators, strict=True):
        coefficients[exponent] = numerator
    return flint.fmpq_poly(coefficients, denominator)


def parse_extension(text: str) -> Extension | None:
    """The field that prints as ``text``, or None if the text has no such form."""
    compact = "".join(text.split())
    if compact in ("QQ(i)", "Q(i)", "QQ[i]", "Q[i]"):
        return NumberField("i^2 + 1")
    head, bracket, polynomial = text.partition("]/")
    if bracket and head.strip().startswith(("QQ[", "Q[")):
        return NumberField(Ring(head.partition("[")[2])(polynomial))
    base, _, parameters = text.strip().removesuffix(")").rpartition("(")
    if compact.endswith(")") and base.strip().upper() not in ("", "GF") and base.count("(") <= 1:
        return RationalFunctions(parameters.rstrip(", "), base)
    return None
