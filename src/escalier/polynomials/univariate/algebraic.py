"""Irrational algebraic numbers: balls of any accuracy at once, and exact data on demand."""

from __future__ import annotations

import operator
from functools import lru_cache, partial
from math import floor, inf, isfinite, isnan
from typing import TYPE_CHECKING, Any

from flint import acb, arb, fmpq_poly

from escalier.errors import DivisionError, InputTypeError, SizeLimitError
from escalier.polynomials.fields import QQ
from escalier.polynomials.ring import Ring
from escalier.polynomials.univariate import decimals
from escalier.polynomials.univariate.balls import (
    START_BITS,
    Ball,
    Enclosures,
    bits_for,
    doublings,
    ends,
    midpoint,
    precision,
    read_digits,
    to_ball,
)
from escalier.polynomials.univariate.composed import composed_factors
from escalier.polynomials.univariate.dense import RATIONAL, Dense
from escalier.polynomials.univariate.isolation import Roots

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from escalier.polynomials import Polynomial
    from escalier.polynomials.univariate.composed import Relation

DEFAULT_DIGITS = 16
_MAX_EXPONENT = 10_000


def _comparison(holds: Callable[[int, int], bool]) -> Callable[[AlgebraicNumber, Any], bool]:
    def method(self: AlgebraicNumber, other: Any) -> bool:
        if not isinstance(other, AlgebraicNumber) and not hasattr(other, "as_integer_ratio"):
            if not hasattr(other, "__index__"):
                return NotImplemented  # type: ignore[no-any-return]
            other = int(other)
        if isinstance(other, float) and isnan(other):
            return False
        return holds(self._compare(other), 0)

    return method


def _arithmetic(
    operation: Callable[[Any, Any], Any], *, reflected: bool = False
) -> Callable[[AlgebraicNumber, Any], Any]:
    def method(self: AlgebraicNumber, other: Any) -> Any:
        first: Any = self
        if isinstance(other, (float, complex)):
            first = float(self) if self.is_real else complex(self)
            return operation(other, first) if reflected else operation(first, other)
        if not isinstance(other, AlgebraicNumber):
            if not hasattr(getattr(other, "denominator", None), "__index__"):
                return NotImplemented
            other = QQ(other)
        return _combine(operation, *((other, first) if reflected else (first, other)))

    return method


class AlgebraicNumber:
    """An irrational root of a polynomial over Q. Solving makes them; rational roots are ``mpq``.

    Comparisons and arithmetic are exact, with one another and with rational numbers. Arithmetic
    with a float gives a float. On the coordinates of one solution, `Solution.evaluate` is faster.

    >>> a = es.solve("x^2 = 2")[1]["x"]
    >>> a, float(a), a.minimal_polynomial()
    (1.414213562373095, 1.4142135623730951, t^2 - 2)
    >>> 1 < a < 2, a == float(a), a == es.solve("y^4 = 4", real=True)[1]["y"]
    (True, False, True)
    >>> a * a, 1 / (a + 1)
    (mpq(2,1), 0.4142135623730950)
    """

    __slots__ = ("_candidates", "_digits", "_enclosures", "_minimal", "_part_of", "_real")
    _enclosures: Enclosures
    _candidates: Callable[[], Sequence[Dense]]
    _minimal: Dense | None
    _part_of: tuple[str, AlgebraicNumber] | None  # lets equal parts meet without a polynomial
    _real: bool | None
    _digits: int

    def __init__(self, *arguments: object) -> None:
        raise InputTypeError("algebraic numbers are made by `solve` and `univariate.roots`")

    @classmethod
    def _of(
        cls,
        enclosures: Enclosures,
        candidates: Callable[[], Sequence[Dense]],
        digits: int = DEFAULT_DIGITS,
    ) -> AlgebraicNumber:
        """``candidates`` gives distinct monic irreducibles, the minimal polynomial among them."""
        number = object.__new__(cls)
        number._enclosures, number._candidates, number._digits = enclosures, candidates, digits
        number._minimal = number._part_of = number._real = None
        return number

    def _enclose(self, bits: int) -> Ball:
        """An ``acb`` with that many correct bits."""
        balls = map(self._enclosures, doublings(bits))
        return acb(next(ball for ball in balls if ball.rel_accuracy_bits() >= bits))

    def _polynomial(self) -> Dense:
        if self._minimal is None:
            self._minimal = vanishing(self._candidates(), self._enclosures)
        return self._minimal

    def minimal_polynomial(self, variable: str = "t") -> Polynomial:
        """The monic polynomial over Q of least degree that has this root.

        >>> es.solve(["x^2 = 2", "y^2 = 3", "z = x + y"])[0]["z"].minimal_polynomial("z")
        z^4 - 10*z^2 + 1
        """
        return RATIONAL.write(self._polynomial(), Ring([variable]))

    @property
    def is_real(self) -> bool:
        """Whether the number is real, decided exactly.

        >>> [value.is_real for value in es.solve(["x^2 = 2", "y^2 = -1"])[0].values()]
        [True, False]
        """
        if self._real is None:
            height = self._enclose(START_BITS).imag
            self._real = height.is_zero() or (height.contains(0) and self == self.conjugate())
        return self._real

    @property
    def real(self) -> Any:
        """The exact real part, an ``mpq`` or an `AlgebraicNumber`.

        >>> es.solve("x^2 + x + 1")[1]["x"].real
        mpq(-1,2)
        """
        if self.is_real:
            return self
        rational = self._rational_candidate("real")
        if rational is not None and 2 * rational - self == self.conjugate():
            return rational
        upper = self if self._is_above_axis() else self.conjugate()
        return upper._irrational_part("real", lambda a, b, z: 2 * z - a - b)

    @property
    def imag(self) -> Any:
        """The exact imaginary part, an ``mpq`` or an `AlgebraicNumber`.

        >>> es.solve("x^2 + x + 1")[1]["x"].imag.minimal_polynomial()
        t^2 - 3/4
        """
        if self.is_real:
            return QQ.zero
        rational = self._rational_candidate("imag")
        if rational and _has_imaginary_part(self, rational):
            return rational
        return self._irrational_part("imag", lambda a, b, z: 4 * z**2 + (a - b) ** 2)

    def _rational_candidate(self, part: str) -> Any:
        """The one rational value that a part can have, or None.

        Times twice the denominator of the minimal polynomial, a part is an algebraic integer.
        """
        scale = 2 * int(self._polynomial().denom())
        for bits in doublings(scale.bit_length() + 2 * START_BITS):
            low, high = (scale * end for end in ends(getattr(self._enclose(bits), part)))
            if (high - low) * 2**START_BITS < 1:
                break
        return QQ(high // 1) / scale if high // 1 >= low else None

    def _irrational_part(self, part: str, relation: Relation) -> AlgebraicNumber:
        number = self._of(
            lambda bits: acb(getattr(self._enclose(bits), part)),
            lambda: composed_factors(relation, self._polynomial(), self._polynomial()),
            self._digits,
        )
        number._part_of = part, self
        return number

    def _is_above_axis(self) -> bool:
        """Of a number that is not real."""
        heights = (self._enclose(bits).imag for bits in doublings())
        return bool(next(y for y in heights if not y.contains(0)) > 0)

    def conjugate(self) -> AlgebraicNumber:
        """The complex conjugate.

        >>> es.solve("x^2 = -2")[0]["x"].conjugate()
        1.414213562373095i
        """
        return self._of(
            lambda bits: self._enclose(bits).conjugate(exact=True),
            lambda: [self._polynomial()],
            self._digits,
        )

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, reflected=True)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(operator.truediv, reflected=True)

    def __pos__(self) -> AlgebraicNumber:
        return self

    def __neg__(self) -> Any:
        return self * -1

    def __pow__(self, exponent: Any) -> Any:
        if not hasattr(exponent, "__index__"):
            raise InputTypeError(f"a power needs an integer, not {exponent!r}; use complex()")
        if exponent < 0:
            return 1 / self**-exponent
        if exponent > _MAX_EXPONENT:
            raise SizeLimitError(f"the exponent can be {_MAX_EXPONENT:,} at most")
        return _combine(lambda a, _: a ** int(exponent), self, QQ.one, irrational=False)

    def __abs__(self) -> Any:
        """Exact for a real number, and otherwise a float."""
        return abs(complex(self)) if not self.is_real else self if self > 0 else -self

    def __round__(self, places: int | None = None) -> Any:
        """An exact integer, or with ``places`` a float."""
        self._require_real("rounded")
        return floor(self + QQ("1/2")) if places is None else round(float(self), places)

    def __floor__(self) -> int:
        self._require_real("rounded")
        intervals = (ends(self._enclose(bits).real) for bits in doublings())
        return next(int(low // 1) for low, high in intervals if low // 1 == high // 1)

    def __ceil__(self) -> int:
        return floor(self) + 1

    def __int__(self) -> int:
        below = floor(self)
        return below + (below < 0)

    __trunc__ = __int__

    def ball(self, digits: int | None = None) -> Ball:
        """An ``acb`` of python-flint that holds the number, with that many correct digits.

        >>> es.solve("x^2 = 2")[1]["x"].ball(30).real.str(30, radius=False)
        '1.41421356237309504880168872421'
        """
        return self._enclose(bits_for(self._digits if digits is None else read_digits(digits)))

    def decimal(self, digits: int | None = None) -> str:
        """Text with that many significant digits, of which the last may be off by one.

        >>> es.solve("x^2 + x + 1")[1]["x"].decimal(5)
        '-0.50000 + 0.86603i'
        """
        return str(self._decimals(self._digits if digits is None else read_digits(digits)))

    def _decimals(self, digits: int) -> decimals.Decimals:
        return decimals.of_ball(self._sharp(bits_for(digits)), digits)

    def _sharp(self, bits: int) -> Ball:
        """A ball of which each part has that many correct bits of its own, or may be zero."""
        return next(
            ball
            for ball in map(self._enclose, doublings(bits))
            if all(x.rel_accuracy_bits() >= bits or x.contains(0) for x in (ball.real, ball.imag))
        )

    def __complex__(self) -> complex:
        ball = self._sharp(START_BITS)
        return complex(*(0.0 if x.contains(0) else _nearest(x) for x in (ball.real, ball.imag)))

    def __float__(self) -> float:
        self._require_real("made a float; use complex()")
        return _nearest(self._enclose(START_BITS).real)

    def _require_real(self, action: str) -> None:
        if not self.is_real:
            raise InputTypeError(f"{self} is not real, so it cannot be {action}")

    def __eq__(self, other: object) -> bool:
        if isinstance(other, complex) and other.imag:
            return self._equals_gaussian(other)
        if not isinstance(other, AlgebraicNumber):
            return NotImplemented  # and so False, as all other numbers are rational
        if self is other or (self._part_of and self._part_of == other._part_of):
            return True
        for bits in doublings():
            a, b = self._enclose(bits), other._enclose(bits)
            if not a.overlaps(b) or self._polynomial() != other._polynomial():
                return False
            with precision(2 * bits):
                if self._isolates(a.union(b)):
                    break
        return True

    def _isolates(self, ball: Ball) -> bool:
        """Whether the minimal polynomial is one-to-one on a ball, so has one root there at most."""
        return not self._polynomial().numer().derivative()(ball).contains(0)

    def _equals_gaussian(self, other: complex) -> bool:
        ball = self._enclose(START_BITS)
        if not (isfinite(other.real) and isfinite(other.imag) and ball.contains(acb(other))):
            return False
        re, im = (midpoint(part) for part in (acb(other).real, acb(other).imag))
        polynomial = RATIONAL.make([re * re + im * im, -2 * re, 1])
        if self._polynomial() != polynomial:
            return False
        return self._is_above_axis() == bool(im > 0)

    def __hash__(self) -> int:
        if self == (rounded := complex(self)):
            return hash(rounded)
        for bits in doublings():
            ball = self._enclose(bits)
            with precision(2 * bits):  # by pi, no algebraic number lies on the edge of a cell
                cell = ((ball.real + (ball.imag + arb.pi()) * arb.pi()) * 2**30).floor()
                if (index := cell.unique_fmpz()) is not None:
                    break
        return hash(int(index))

    def _compare(self, other: Any) -> int:
        self._require_real("ordered")
        if isinstance(other, AlgebraicNumber):
            other._require_real("ordered")
        elif other in (inf, -inf):
            return -1 if other > 0 else 1
        for bits in doublings():
            low, high = ends(self._enclose(bits).real)
            if isinstance(other, AlgebraicNumber):
                other_low, other_high = ends(other._enclose(bits).real)
            else:
                other_low = other_high = type(low)(*other.as_integer_ratio())
            if high < other_low or low > other_high or self == other:
                break
        return int(low > other_high) - int(high < other_low)

    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __reduce__(self) -> tuple[object, ...]:
        for bits in doublings():
            centre = self._enclose(bits + 2).mid()
            parts = [tuple(map(int, part.man_exp())) for part in (centre.real, centre.imag)]
            with precision(2 * bits):
                if self._isolates(_around(parts, bits)):
                    break
        coefficients = tuple(map(int, self._polynomial().numer().coeffs()))
        return _rebuild, (coefficients, parts, bits, self._digits)

    def __format__(self, specification: str) -> str:
        return decimals.formatted(self._decimals, specification) if specification else str(self)

    def __repr__(self) -> str:
        return self.decimal()


def _combine(
    operation: Callable[[Any, Any], Any], a: Any, b: Any, *, irrational: bool = True
) -> Any:
    """An operation on two numbers, of which one may be rational.

    With a nonzero rational, the four basic ones leave an ``irrational`` number so.
    """
    if operation is operator.truediv and not b:
        raise DivisionError("division by zero")

    def enclosures(bits: int) -> Ball:
        first, second = enclose(a, bits), enclose(b, bits)
        with precision(bits + START_BITS):
            return operation(first, second)

    def relation(x: Any, y: Any, z: Any) -> Any:
        return z * y - x if operation is operator.truediv else z - operation(x, y)

    def candidates() -> list[Dense]:
        return composed_factors(relation, _polynomial_of(a), _polynomial_of(b))

    algebraic = [x for x in (a, b) if isinstance(x, AlgebraicNumber)]
    digits = max(x._digits for x in algebraic)
    if irrational and len(algebraic) == 1 and a and b:
        return AlgebraicNumber._of(enclosures, candidates, digits)
    return exact_number(candidates(), enclosures, digits)


def _has_imaginary_part(number: AlgebraicNumber, value: Any) -> bool:
    """Whether a nonzero rational is the imaginary part, so that taking it off leaves a real."""
    pair = roots_of(RATIONAL.make([value * value, 0, 1]))
    rest = number - next(z for z in pair if z._is_above_axis() == (value > 0))
    return not isinstance(rest, AlgebraicNumber) or rest.is_real


def _polynomial_of(value: Any) -> Dense:
    return value._polynomial() if isinstance(value, AlgebraicNumber) else RATIONAL.make([-value, 1])


def _nearest(ball: Ball) -> float:
    centre = midpoint(ball)
    try:
        return int(centre.numerator) / int(centre.denominator)
    except OverflowError:
        return inf if centre > 0 else -inf


def vanishing(candidates: Sequence[Dense], enclosures: Enclosures) -> Dense:
    """Of some coprime polynomials, the one that has a number as a root."""
    for bits in doublings():
        if len(candidates) <= 1:
            break
        ball = enclosures(bits)
        with precision(2 * bits):
            candidates = [f for f in candidates if f.numer()(ball).contains(0)]
    return candidates[0]


def exact_number(
    candidates: Sequence[Dense], enclosures: Enclosures, digits: int = DEFAULT_DIGITS
) -> Any:
    """A root of one of some monic irreducibles, as an ``mpq`` or an `AlgebraicNumber`."""
    minimal = vanishing(candidates, enclosures)
    if minimal.degree() == 1:
        return -RATIONAL.coefficients(minimal)[0]
    return AlgebraicNumber._of(enclosures, lambda: [minimal], digits)


def roots_of(irreducible: Dense) -> list[Any]:
    """All roots of a monic irreducible polynomial over Q."""
    if irreducible.degree() == 1:
        return [-RATIONAL.coefficients(irreducible)[0]]
    roots = Roots(irreducible.numer())
    return [
        AlgebraicNumber._of(partial(roots.enclose, index), lambda: [irreducible])
        for index in range(irreducible.degree())
    ]


def enclose(value: Any, bits: int) -> Ball:
    """An ``acb`` with that many correct bits around a rational or algebraic number."""
    if isinstance(value, AlgebraicNumber):
        return value._enclose(bits)
    with precision(bits + 8):
        return acb(to_ball(value))


def _around(parts: list[Any], bits: int) -> Ball:
    """The ball with that many correct bits, whose centre has these mantissas and exponents."""
    centre = acb(*map(arb, parts))
    error = arb(0, centre.abs_upper() * arb(2) ** -bits)
    return centre + acb(error, error)


@lru_cache(maxsize=32)
def _conjugates(coefficients: tuple[int, ...]) -> list[AlgebraicNumber]:
    return roots_of(RATIONAL.monic(fmpq_poly(list(coefficients))))


def _rebuild(
    coefficients: tuple[int, ...], parts: list[Any], bits: int, digits: int
) -> AlgebraicNumber:
    """The one root of a polynomial in a ball."""
    with precision(2 * bits):
        ball = _around(parts, bits)
    found = _conjugates(coefficients)
    for finer in doublings():
        found = [root for root in found if root._enclose(finer).overlaps(ball)]
        if len(found) == 1:
            break
    return AlgebraicNumber._of(found[0]._enclosures, found[0]._candidates, digits)
