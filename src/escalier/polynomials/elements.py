"""The elements of extension fields: rational functions and algebraic numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self

from escalier._kernel.control import checkpoint
from escalier.errors import DivisionError, InputError, InputTypeError, SizeLimitError

if TYPE_CHECKING:
    from escalier.polynomials.extensions import Extension, NumberField, RationalFunctions
    from escalier.polynomials.polynomial import Polynomial

_MAX_NUMBER_BITS = 2**24


class Element:
    """What the elements of all extensions share. They are immutable, and mix with numbers."""

    __slots__ = ()
    field: Extension

    @property
    def numerator(self) -> Polynomial:
        """A polynomial in the generators, over the prime field."""
        raise NotImplementedError

    @property
    def denominator(self) -> Polynomial:
        """A monic polynomial that is coprime to the numerator. In a number field it is 1."""
        return self.field.ring.one

    def _add(self, other: Self) -> Self:
        raise NotImplementedError

    def _multiply(self, other: Self) -> Self:
        raise NotImplementedError

    def _invert(self) -> Self:
        raise NotImplementedError

    def _power(self, exponent: int) -> Self:
        raise NotImplementedError

    def _equals(self, other: Self) -> bool:
        raise NotImplementedError

    def __neg__(self) -> Self:
        raise NotImplementedError

    def _operand(self, other: Any) -> Any:
        if type(other) is type(self) and other.field is self.field:
            return other
        return self.field._element(other)

    def _inverse(self) -> Self:
        if not self:
            raise DivisionError("division by zero")
        return self._invert()

    def __add__(self, other: object) -> Self:
        element = self._operand(other)
        return NotImplemented if element is None else self._add(element)

    def __mul__(self, other: object) -> Self:
        element = self._operand(other)
        return NotImplemented if element is None else self._multiply(element)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: object) -> Self:
        element = self._operand(other)
        return NotImplemented if element is None else self._add(-element)

    def __rsub__(self, other: object) -> Self:
        return (-self).__add__(other)

    def __truediv__(self, other: object) -> Self:
        element = self._operand(other)
        return NotImplemented if element is None else self._multiply(element._inverse())

    def __rtruediv__(self, other: object) -> Self:
        element = self._operand(other)
        return NotImplemented if element is None else self._inverse()._multiply(element)

    def __pos__(self) -> Self:
        return self

    def __pow__(self, exponent: Any) -> Self:
        if not hasattr(exponent, "__index__"):
            raise InputTypeError(f"a power in {self.field} needs an integer, not {exponent!r}")
        return (self if exponent >= 0 else self._inverse())._power(abs(int(exponent)))

    def __eq__(self, other: object) -> bool:
        try:
            element = self._operand(other)
        except InputError:  # a number, but not one of this field
            return False
        return NotImplemented if element is None else self._equals(element)

    def __hash__(self) -> int:
        denominator = self.denominator
        return hash(self.numerator if denominator == 1 else (self.numerator, denominator))

    def __reduce__(self) -> tuple[object, ...]:
        return _rebuild, (self.field, self.numerator, self.denominator)

    def _as_factor(self) -> str:
        """Text that can begin a product, with any sign in front."""
        numerator, denominator = self.numerator, self.denominator
        text = str(numerator)
        if len(numerator) > 1:
            text = f"-({-numerator})" if text.startswith("-") else f"({text})"
        if denominator == 1:
            return text
        below = str(denominator)
        return f"{text}/({below})" if len(denominator) > 1 or "*" in below else f"{text}/{below}"

    def __repr__(self) -> str:
        return str(self.numerator) if self.denominator == 1 else self._as_factor()

    def _repr_latex_(self) -> str:
        return self.field._constants()(self)._repr_latex_()


def _rebuild(field: Extension, numerator: Polynomial, denominator: Polynomial) -> Element:
    return field._of_polynomial(numerator) / field._of_polynomial(denominator)


class RationalFunction(Element):
    """A quotient of two coprime polynomials of python-flint, of which the lower is monic."""

    __slots__ = ("_bottom", "_top", "field")
    field: RationalFunctions

    def __init__(self, field: RationalFunctions, top: Any, bottom: Any) -> None:
        self.field, self._top, self._bottom = field, top, bottom

    @property
    def numerator(self) -> Polynomial:
        """A polynomial in the parameters."""
        return self.field._from_flint(self._top)

    @property
    def denominator(self) -> Polynomial:
        """A monic polynomial in the parameters that is coprime to the numerator."""
        return self.field._from_flint(self._bottom)

    def __bool__(self) -> bool:
        return not self._top.is_zero()

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self._top, self._bottom)

    # Both follow Knuth (TAOCP 4.5.1), to take only small gcds. Those of python-flint are monic.
    def _add(self, other: RationalFunction) -> RationalFunction:
        checkpoint()  # the kernels cannot tell how long an operation on objects takes
        if self._bottom == other._bottom:
            top, common = self._top + other._top, self._bottom
            bottom = common
        else:
            common = self._bottom.gcd(other._bottom)
            mine, theirs = self._bottom / common, other._bottom / common
            top, bottom = self._top * theirs + other._top * mine, self._bottom * theirs
        if not common.is_one():
            common = top.gcd(common)
            top, bottom = top / common, bottom / common
        return RationalFunction(self.field, top, bottom)

    def _multiply(self, other: RationalFunction) -> RationalFunction:
        checkpoint()
        a, d = _cancel(self._top, other._bottom)
        c, b = _cancel(other._top, self._bottom)
        return RationalFunction(self.field, a * c, b * d)

    def _invert(self) -> RationalFunction:
        lead, p = self._top.leading_coefficient(), self.field.characteristic
        factor = pow(int(lead), -1, p) if p else 1 / lead
        return RationalFunction(self.field, self._bottom * factor, self._top * factor)

    def _power(self, exponent: int) -> RationalFunction:
        # Our own powers refuse absurd sizes and can be interrupted.
        top, bottom = self.numerator**exponent, self.denominator**exponent
        return RationalFunction(self.field, self.field._to_flint(top), self.field._to_flint(bottom))

    def _equals(self, other: RationalFunction) -> bool:
        return bool(self._top == other._top and self._bottom == other._bottom)


def _cancel(top: Any, bottom: Any) -> tuple[Any, Any]:
    if bottom.is_one():
        return top, bottom
    common = top.gcd(bottom)
    return (top, bottom) if common.is_one() else (top / common, bottom / common)


class NumberFieldElement(Element):
    """A polynomial of python-flint in the generator, of lower degree than the minimal one."""

    __slots__ = ("_value", "field")
    field: NumberField

    def __init__(self, field: NumberField, value: Any) -> None:
        self.field, self._value = field, value

    @property
    def numerator(self) -> Polynomial:
        """The element as a polynomial in the generator."""
        return self.field.ring._from_pairs(((k,), c) for k, c in enumerate(self._value.coeffs()))

    def __bool__(self) -> bool:
        return not self._value.is_zero()

    def __neg__(self) -> NumberFieldElement:
        return NumberFieldElement(self.field, -self._value)

    def _add(self, other: NumberFieldElement) -> NumberFieldElement:
        return NumberFieldElement(self.field, self._value + other._value)

    def _multiply(self, other: NumberFieldElement) -> NumberFieldElement:
        checkpoint()
        return NumberFieldElement(self.field, self._value * other._value % self.field._modulus)

    def _invert(self) -> NumberFieldElement:
        return NumberFieldElement(self.field, self._value.xgcd(self.field._modulus)[1])

    def _power(self, exponent: int) -> NumberFieldElement:
        result = self.field._of_integer(1)
        for bit in f"{exponent:b}":
            bits = result._value.numer().height_bits() + result._value.denom().bit_length()
            if 2 * bits * self.field.degree > _MAX_NUMBER_BITS:
                raise SizeLimitError(f"this power of an element of {self.field} is too large")
            result = result * result * self if bit == "1" else result * result
        return result

    def _equals(self, other: NumberFieldElement) -> bool:
        return bool(self._value == other._value)

    def __complex__(self) -> complex:
        if self._value.degree() > 0 and not self.field._is_gaussian:
            raise InputError(f"{self} has a different value at each root that defines {self.field}")
        return complex(self.numerator(1j))
