"""The field interface, and the prime fields."""

from __future__ import annotations

from escalier._kernel.polynomials.coefficients import ObjectDomain, ResidueDomain, is_word_prime
from escalier._kernel.polynomials.integers import IntegerDomain
from escalier.errors import InputError, InputTypeError, SizeLimitError
from escalier.polynomials.scalars import as_fraction, is_complex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping
    from typing import Any

    from escalier._kernel.polynomials.coefficients import Domain
    from escalier.polynomials.ring import Ring

_WORD_PRIME_LIMIT = 2**63
_MAX_PRIME_BITS = 2**14  # beyond, the test for primality alone takes too long to interrupt


class Field:
    """The base of the coefficient fields. Calling a field makes one of its elements.

    ``str(field)`` is accepted wherever a field is.

    >>> es.QQ(0.25), es.GF(7)("1/2"), es.GF(7).characteristic
    (mpq(1,4), 4, 7)
    """

    characteristic: int
    _text: str
    _domain: Domain
    _without_variables: Ring | None = None

    @property
    def generators(self) -> Mapping[str, Any]:
        """The elements that have names, such as parameters. A prime field has none.

        >>> es.NumberField("i^2 + 1").generators["i"] ** 3
        -i
        """
        return {}

    @property
    def zero(self) -> Any:
        """The element 0.

        >>> es.QQ.zero
        mpq(0,1)
        """
        return self(0)

    @property
    def one(self) -> Any:
        """The element 1.

        >>> es.GF(7).one
        1
        """
        return self(1)

    def __call__(self, value: object) -> Any:
        """The element that a number, a text or a constant polynomial stands for."""
        if not getattr(value, "is_constant", True) and not self.generators:
            raise InputError(f"{value!s:.60} is not a constant, so it is no element of {self}")
        terms = self._constants()(value)._terms
        return terms.coefficient(0) if terms else self._domain.zero()

    def _constants(self) -> Ring:
        if self._without_variables is None:
            from escalier.polynomials.ring import Ring

            self._without_variables = Ring((), self)
        return self._without_variables

    def _read(self, value: object) -> tuple[Any, Any]:
        """Whatever stands for an element, as the kernels take it."""
        fraction = self._fraction(value) or self._fraction(self(value))
        assert fraction is not None
        return fraction

    def _fraction(self, value: Any) -> tuple[Any, Any] | None:
        """A number as the kernels take it, or None if the value is not a number."""
        if type(value) is int:
            return value, 1
        if not is_complex(value):
            return as_fraction(value, self.characteristic)
        if value.imag:
            raise InputError(
                f"{value} is not in {self}; for complex coefficients use NumberField('i^2 + 1')"
            )
        return as_fraction(value.real)

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[object, ...]:
        return as_field, (self._text,)


class _Rationals(Field):
    """The rational numbers. Their elements are gmpy2's ``mpq``."""

    characteristic = 0
    _text = "QQ"
    _domain = IntegerDomain()


QQ: Field = _Rationals()


class GF(Field):
    """The integers modulo a prime of any size. Their elements are the ints from 0 to p - 1.

    Primes below 2^63 are by far the fastest.

    >>> es.Ring("x", es.GF(7))("x/2 - 1")
    4*x + 6
    """

    def __init__(self, p: int) -> None:
        if isinstance(p, bool) or not hasattr(p, "__index__"):
            raise InputTypeError(f"the modulus of GF must be an integer, not {p!r}")
        self.characteristic = p = int(p)
        if p.bit_length() > _MAX_PRIME_BITS:
            raise SizeLimitError(f"the modulus of GF can have {_MAX_PRIME_BITS} bits at most")
        self._text = f"GF({_decimal(p)})"
        if not is_prime(p):
            raise InputError(
                f"{self._text} needs a prime modulus, and {_decimal(p)} is not prime; "
                "choose a prime such as 32003, or QQ for characteristic 0"
            )
        self._domain = ResidueDomain(p) if p < _WORD_PRIME_LIMIT else _large_residues(p)


def _large_residues(p: int) -> Domain:
    from flint import fmpz_mod_ctx

    return ObjectDomain(p, fmpz_mod_ctx(p), int, str)


def _decimal(number: int) -> str:
    if number.bit_length() < 2000:
        return str(number)
    from gmpy2 import mpz  # str may refuse so many digits

    return str(mpz(number))


def is_prime(n: int) -> bool:
    """By Miller and Rabin's test, which is exact below 2^64, and by Baillie-PSW above."""
    if n < 2**64:
        return n > 1 and is_word_prime(n)
    from gmpy2 import is_strong_bpsw_prp

    return bool(is_strong_bpsw_prp(n))


def as_field(field: Any) -> Field:
    """The field itself, the prime field of a characteristic, or the field that a text names."""
    if isinstance(field, Field):
        return field
    if hasattr(field, "__index__") and not isinstance(field, bool):
        return GF(field) if field else QQ
    if not isinstance(field, str):
        raise InputTypeError(f"a field is an object such as QQ or GF(7), not {field!r}")
    text = "".join(field.split())
    if text.upper() in ("QQ", "Q"):
        return QQ
    digits = text[3:-1] if text.upper().startswith("GF(") and text.endswith(")") else text
    if digits.isascii() and digits.isdigit():
        number = _integer(digits)
        return as_field(number) if digits == text else GF(number)
    if text.endswith((")", "]")) and text.upper().startswith(("Q", "GF(")):
        from escalier.polynomials.extensions import parse_extension

        extension = parse_extension(field)
        if extension is not None:
            return extension
    raise InputError(
        f"unknown field {field!r}; write QQ or 0, a prime p or GF(p), QQ(a, b) for parameters, "
        "or QQ[i]/(i^2 + 1) for a number field"
    )


def _integer(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    from gmpy2 import mpz

    return int(mpz(digits))
