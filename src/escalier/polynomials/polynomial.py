"""Polynomials: a thin, immutable front for the kernel's Terms."""

from __future__ import annotations

from escalier._kernel.polynomials import arithmetic, conversion
from escalier._kernel.polynomials.powers import power
from escalier.errors import (
    DivisionError,
    InputError,
    InputTypeError,
    RingMismatchError,
    SizeLimitError,
)
from escalier.polynomials import calculus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping
    from typing import Any

    from numpy.typing import NDArray

    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials.ring import Ring

_MAX_DENSE_DEGREE = 10**8


def _operator(
    operation: Callable[[Terms, Terms], Terms], *, reflected: bool = False
) -> Callable[[Polynomial, object], Polynomial]:
    def method(self: Polynomial, other: object) -> Polynomial:
        terms = self._operand(other)
        if terms is None:
            return NotImplemented  # type: ignore[no-any-return]
        result = operation(terms, self._terms) if reflected else operation(self._terms, terms)
        return self._ring._wrap(result)

    return method


class Polynomial:
    """An element of a `Ring`, which makes it. It is immutable and hashable, and can be pickled.

    ``/`` divides exactly or raises. ``//``, ``%`` and ``divmod`` divide with a remainder.
    Operands may differ in their order only, and the result then has that of the left one.

    >>> x, y = es.Ring("x, y").gens
    >>> f = (x + y) * (x - y)
    >>> f, len(f), f / (x + y), f % (x - 1)
    (x^2 - y^2, 2, x - y, -y^2 + 1)
    """

    __slots__ = ("_hash", "_ring", "_terms")
    _hash: int
    _ring: Ring
    _terms: Terms

    def __init__(self, *arguments: object) -> None:
        raise InputTypeError("polynomials are made by their ring, as in Ring('x, y')('x + y')")

    @property
    def ring(self) -> Ring:
        """The ring of the polynomial.

        >>> es.Ring("x")("x").ring
        Ring('x', field=QQ, order='grevlex')
        """
        return self._ring

    @property
    def is_constant(self) -> bool:
        """Whether no variable occurs.

        >>> es.Ring("x")("3").is_constant
        True
        """
        return self._terms.is_constant()

    @property
    def leading_term(self) -> Polynomial:
        """The largest term in the ring's order. That of zero is zero.

        >>> es.Ring("x, y")("x + 3*y^2").leading_term
        3*y^2
        """
        return self._ring._wrap(self._terms.slice(0, 1))

    @property
    def leading_coefficient(self) -> Any:
        """The coefficient of the leading term.

        >>> es.Ring("x, y")("x + 3*y^2").leading_coefficient
        mpq(3,1)
        """
        return self._terms.coefficient(0) if self else self._ring.field.zero

    @property
    def leading_monomial(self) -> Polynomial:
        """The leading term without its coefficient. Zero has none.

        >>> es.Ring("x, y")("x + 3*y^2").leading_monomial
        y^2
        """
        return self._ring._wrap(self._nonzero_terms().monomial_at(0))

    @property
    def leading_exponents(self) -> tuple[int, ...]:
        """The exponents of the leading monomial.

        >>> es.Ring("x, y")("x + 3*y^2").leading_exponents
        (0, 2)
        """
        return self._nonzero_terms().exponents(0)

    def _nonzero_terms(self) -> Terms:
        if not self:
            raise InputError("the zero polynomial has no leading monomial")
        return self._terms

    @property
    def constant_coefficient(self) -> Any:
        """The value at the origin.

        >>> es.Ring("x", es.GF(7))("x - 1").constant_coefficient
        6
        """
        return self.coefficient(self._ring.one)

    def coefficient(self, monomial: object) -> Any:
        """The coefficient of a monomial, which may be given as a tuple of exponents.

        >>> es.Ring("x, y")("x/2 + y").coefficient("x")
        mpq(1,2)
        """
        ring = self._ring
        wanted = ring.monomial(monomial) if isinstance(monomial, (tuple, list)) else ring(monomial)
        if len(wanted) != 1 or wanted != wanted.leading_monomial:
            raise InputError(f"{wanted} is not a monomial")
        index = self._terms.find(wanted._terms)
        return self._terms.coefficient(index) if index >= 0 else ring.field._domain.zero()

    def coefficients(self) -> list[Any]:
        """The nonzero coefficients, from the leading one down.

        >>> es.Ring("x", es.GF(7))("2*x^2 + 3").coefficients()
        [2, 3]
        """
        return self._terms.coefficients_list()

    def monomials(self) -> list[Polynomial]:
        """The monomials that occur, from the leading one down.

        >>> es.Ring("x")("2*x^2 + 3").monomials()
        [x^2, 1]
        """
        return [self._ring._wrap(self._terms.monomial_at(i)) for i in range(len(self))]

    def terms(self) -> dict[tuple[int, ...], Any]:
        """The coefficients by their exponents, from the leading one down. The ring reads it back.

        >>> es.Ring("x, y", es.GF(7))("2*x*y + 3").terms()
        {(1, 1): 2, (0, 0): 3}
        """
        return dict(zip(self._terms.monomials_list(), self.coefficients(), strict=True))

    def to_arrays(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """A matrix with a row of exponents for each term, and the exact coefficients as objects.

        `Ring.from_arrays` reads them back.

        >>> es.Ring("x, y", es.GF(7))("2*x*y + 3").to_arrays()
        (array([[1, 1],
               [0, 0]]), array([2, 3], dtype=object))
        """
        import numpy as np

        flat = np.frombuffer(self._terms.exponent_bytes(), np.uint32).astype(np.int64)
        exponents = flat.reshape(len(self), len(self._ring.variables))
        return exponents, np.fromiter(self.coefficients(), object, len(self))

    def recursive(self, variable: object) -> dict[int, Polynomial]:
        """The nonzero coefficients as a polynomial in one variable, from the highest power down.

        >>> es.Ring("x, y")("x^3*y + x^3 + y").recursive("x")
        {3: y + 1, 0: y}
        """
        parts = conversion.split(self._terms, [self._ring.index(variable)])
        return {key[0]: self._ring._wrap(parts[key]) for key in sorted(parts, reverse=True)}

    def dense(self, variable: object) -> list[Polynomial]:
        """The coefficients as a polynomial in one variable: item k is that of its k-th power.

        >>> es.Ring("x, y")("x^3*y + x^3 + y").dense("x")
        [y, 0, 0, y + 1]
        """
        degree = self.degree(variable)
        if degree > _MAX_DENSE_DEGREE:
            raise SizeLimitError(f"a dense list of degree {degree} is too long; use `recursive`")
        result = [self._ring.zero] * (degree + 1)
        for exponent, coefficient in self.recursive(variable).items():
            result[exponent] = coefficient
        return result

    def degree(self, variable: object = None, *, weights: Iterable[int] | None = None) -> int:
        """The total degree, that in one variable, or that under weights. Zero has degree -1.

        >>> f = es.Ring("x, y")("x^2*y + y^2")
        >>> f.degree(), f.degree("y"), f.degree(weights=[1, 5])
        (3, 2, 10)
        """
        if variable is None:
            return self._terms.degree(calculus.read_weights(weights, self._ring))
        if weights is not None:
            raise InputError("give a variable or weights, not both")
        index = self._ring.index(variable)
        return self._terms.degrees()[index] if self else -1

    def degrees(self) -> tuple[int, ...]:
        """The highest exponent of each variable: 0 for those that do not occur.

        >>> es.Ring("x, y, z")("x^2*y + y^3").degrees()
        (2, 3, 0)
        """
        return self._terms.degrees()

    def is_homogeneous(self, weights: Iterable[int] | None = None) -> bool:
        """Whether all terms have one degree.

        >>> f = es.Ring("x, y")("x^2 + y")
        >>> f.is_homogeneous(), f.is_homogeneous([1, 2])
        (False, True)
        """
        lowest, highest = self._terms.degree_range(calculus.read_weights(weights, self._ring))
        return lowest == highest

    def homogeneous_parts(self, weights: Iterable[int] | None = None) -> dict[int, Polynomial]:
        """The nonzero homogeneous parts by their degree, from the lowest up.

        >>> es.Ring("x, y")("x^2 + x*y + y").homogeneous_parts()
        {1: y, 2: x^2 + x*y}
        """
        parts = conversion.graded_parts(self._terms, calculus.read_weights(weights, self._ring))
        return {degree: self._ring._wrap(parts[degree]) for degree in sorted(parts)}

    def homogenize(
        self, variable: object = None, weights: Iterable[int] | None = None
    ) -> Polynomial:
        """Bring every term to the highest degree with a variable of weight 1.

        The variable may be one of the ring that does not occur. Otherwise the result is in a ring
        that has it last, by default under a fresh name.

        >>> es.Ring("x, y")("x^2 + y + 1").homogenize()
        x^2 + y*h + h^2
        """
        return calculus.homogenize(self, variable, weights)

    def dehomogenize(self, variable: object) -> Polynomial:
        """Set a variable to 1. The result stays in the ring.

        >>> es.Ring("x, y, h")("x^2 + y*h + h^2").dehomogenize("h")
        x^2 + y + 1
        """
        positions = list(range(len(self._ring.variables)))
        positions[self._ring.index(variable)] = -1
        return self._ring._wrap(conversion.convert(self._terms, self._ring._context, positions))

    def monic(self) -> Polynomial:
        """The multiple whose leading coefficient is 1. Zero stays zero.

        >>> es.Ring("x")("2*x + 1").monic()
        x + 1/2
        """
        return self._ring._wrap(arithmetic.monic(self._terms))

    def primitive(self) -> Polynomial:
        """Over Q, the multiple with coprime integer coefficients and a positive leading one.

        Over other fields it is the monic one.

        >>> es.Ring("x")("-x/2 + 1/3").primitive()
        3*x - 2
        """
        return self._ring._wrap(arithmetic.primitive(self._terms))

    def derivative(self, variable: object, *more: object) -> Polynomial:
        """The partial derivative by each of the variables in turn.

        >>> es.Ring("x, y")("x^3*y").derivative("x", "x")
        6*x*y
        """
        terms = self._terms
        for each in (variable, *more):
            terms = conversion.derivative(terms, self._ring.index(each))
        return self._ring._wrap(terms)

    def substitute(
        self, values: Mapping[Any, object] | None = None, /, **named: object
    ) -> Polynomial:
        """Replace variables, all at once, by numbers, texts or polynomials.

        If the polynomials are from another ring, so is the result.

        >>> es.Ring("x, y")("x^2 + y").substitute(x="y + 1", y=2)
        y^2 + 2*y + 3
        """
        return calculus.substitute(self, calculus.read_assignment(self._ring, values, named))

    def evaluate(self, point: Iterable[object] | Mapping[Any, object]) -> Any:
        """The value at a point: a coordinate for each variable, or a dict for those that occur.

        Exact coordinates give an element of the field. Over Q, floats, complex numbers, NumPy
        arrays and balls give a result of their own kind. Calling the polynomial does the same.

        >>> f = es.Ring("x, y")("x^2 + y/2")
        >>> f.evaluate([1, 3]), f(1, 3.0), f(x=1j, y=0)
        (mpq(5,2), 2.5, (-1+0j))
        """
        return calculus.evaluate(self, calculus.read_point(self._ring, point))

    def __call__(self, /, *coordinates: object, **named: object) -> Any:
        """The value at a point, as in `evaluate`."""
        if coordinates and named:
            raise InputError("give the coordinates either in order or by name, not both ways")
        return self.evaluate(named or coordinates)

    def latex(self) -> str:
        r"""The polynomial in LaTeX.

        >>> print(es.Ring("x1, alpha")("x1^2 - 3/2*alpha").latex())
        x_{1}^{2} - \frac{3}{2} \alpha
        """
        from escalier.polynomials.latex import polynomial_latex

        return polynomial_latex(self)

    def _repr_latex_(self) -> str:
        from escalier.polynomials.latex import polynomial_latex

        return f"${polynomial_latex(self, shorten=True)}$"

    def _operand(self, other: object) -> Terms | None:
        ring = self._ring
        if not isinstance(other, Polynomial):
            return None if isinstance(other, (str, dict)) else ring._coerce(other)
        if other._ring is ring:
            return other._terms
        if not self._is_comparable(other):
            raise RingMismatchError(
                f"cannot combine a polynomial of {ring} with one of {other._ring}; "
                "move one to the other's ring by calling that ring on it"
            )
        return ring._adopt(other)

    def _is_comparable(self, other: Polynomial) -> bool:
        return self._ring.variables == other._ring.variables and (
            self._ring.field == other._ring.field
        )

    __add__ = __radd__ = _operator(arithmetic.add)
    __mul__ = __rmul__ = _operator(arithmetic.multiply)
    __sub__ = _operator(arithmetic.subtract)
    __rsub__ = _operator(arithmetic.subtract, reflected=True)

    def __neg__(self) -> Polynomial:
        return self._ring._wrap(arithmetic.negate(self._terms))

    def __pos__(self) -> Polynomial:
        return self

    def __pow__(self, exponent: Any) -> Polynomial:
        if not hasattr(exponent, "__index__"):
            raise InputTypeError(f"a power of a polynomial needs an integer, not {exponent!r}")
        if exponent < 0:
            if not self.is_constant:
                raise DivisionError("a negative power of a variable is not a polynomial")
            return (1 / self) ** -int(exponent)
        return self._ring._wrap(power(self._terms, int(exponent)))

    def __xor__(self, other: object) -> Polynomial:
        raise InputTypeError("in Python code, write powers with **; ^ is for texts only")

    def __truediv__(self, other: object) -> Polynomial:
        terms = self._operand(other)
        if terms is None:
            return NotImplemented
        return calculus.divide_exactly(self, self._ring._wrap(terms))

    def __rtruediv__(self, other: object) -> Polynomial:
        terms = self._operand(other)
        return NotImplemented if terms is None else self._ring._wrap(terms) / self

    def __divmod__(self, other: object) -> tuple[Polynomial, Polynomial]:
        terms = self._operand(other)
        if terms is None:
            return NotImplemented
        return calculus.divide_with_remainder(self, self._ring._wrap(terms))

    def __floordiv__(self, other: object) -> Polynomial:
        return NotImplemented if self._operand(other) is None else divmod(self, other)[0]

    def __mod__(self, other: object) -> Polynomial:
        return NotImplemented if self._operand(other) is None else divmod(self, other)[1]

    def __len__(self) -> int:
        return self._terms.length

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            return self._is_comparable(other) and self._terms == self._operand(other)
        try:
            fraction = self._ring.field._fraction(other)
            if fraction is None:
                return NotImplemented
            return self._terms == self._ring._context.constant(*fraction)
        except InputError:  # a number, but not one of this field
            return False

    def __hash__(self) -> int:
        if not hasattr(self, "_hash"):
            self._hash = hash(self.constant_coefficient if self.is_constant else self._terms)
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        from escalier.polynomials.pickling import pack, unpack

        return unpack, pack(self)

    def __repr__(self) -> str:
        return self._ring._printer().text(self._terms).decode()
