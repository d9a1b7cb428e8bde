"""The elements of a quotient ring."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from escalier.errors import InputError, InputTypeError

if TYPE_CHECKING:
    from collections.abc import Callable

    from escalier.polynomials import Polynomial
    from escalier.quotients.ring import QuotientRing

    Operation = Callable[["QuotientElement", "QuotientElement"], Polynomial]


def _operator(operation: Operation) -> Callable[[QuotientElement, Any], QuotientElement]:
    def method(self: QuotientElement, other: Any) -> QuotientElement:
        operand = self._operand(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        return self._ring(operation(self, operand))

    return method


class QuotientElement:
    """A class of polynomials, made by calling a `QuotientRing`. It mixes with numbers and those.

    >>> x = es.QuotientRing("x^2 + 1")("x")
    >>> (1 + x) ** 2, 1 / (1 + x), x**4 == 1
    (2*x, -1/2*x + 1/2, True)
    """

    __slots__ = ("_polynomial", "_ring")

    def __init__(self, ring: QuotientRing, normal_form: Polynomial) -> None:
        self._ring, self._polynomial = ring, normal_form

    @property
    def ring(self) -> QuotientRing:
        """The quotient ring.

        >>> A = es.QuotientRing("x^2 + 1")
        >>> A("x").ring is A
        True
        """
        return self._ring

    @property
    def polynomial(self) -> Polynomial:
        """The normal form.

        >>> es.QuotientRing("x^2 + 1")("x^3").polynomial
        -x
        """
        return self._polynomial

    def inverse(self) -> QuotientElement:
        """The inverse. It exists unless the element is zero at some solution.

        >>> es.QuotientRing("x*y - 1")("x^2").inverse()
        y^2
        """
        return self._ring._invert(self._polynomial)

    def _operand(self, other: Any) -> QuotientElement | None:
        if isinstance(other, (str, dict)):
            return None
        try:
            return self._ring(other)
        except InputTypeError:
            return None

    __add__ = __radd__ = _operator(lambda a, b: a.polynomial + b.polynomial)
    __mul__ = __rmul__ = _operator(lambda a, b: a.polynomial * b.polynomial)
    __sub__ = _operator(lambda a, b: a.polynomial - b.polynomial)
    __rsub__ = _operator(lambda a, b: b.polynomial - a.polynomial)
    __truediv__ = _operator(lambda a, b: a.polynomial * b.inverse().polynomial)
    __rtruediv__ = _operator(lambda a, b: b.polynomial * a.inverse().polynomial)

    def __neg__(self) -> QuotientElement:
        return QuotientElement(self._ring, -self._polynomial)

    def __pos__(self) -> QuotientElement:
        return self

    def __pow__(self, exponent: Any) -> QuotientElement:
        if not hasattr(exponent, "__index__"):
            raise InputTypeError(f"a power of an element needs an integer, not {exponent!r}")
        base, result = self if exponent >= 0 else self.inverse(), self._ring.one
        for bit in f"{abs(int(exponent)):b}":
            result *= result * base if bit == "1" else result
        return result

    def __bool__(self) -> bool:
        return bool(self._polynomial)

    def __eq__(self, other: object) -> bool:
        try:
            operand = self._operand(other)
        except InputError:  # of another ring
            return False
        return NotImplemented if operand is None else self._polynomial == operand._polynomial

    def __hash__(self) -> int:
        return hash(self._polynomial)

    def __reduce__(self) -> tuple[object, ...]:
        return QuotientElement, (self._ring, self._polynomial)

    def __repr__(self) -> str:
        return repr(self._polynomial)

    def _repr_latex_(self) -> str:
        return self._polynomial._repr_latex_()
