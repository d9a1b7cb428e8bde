"""Reading the number types of Python and of other libraries exactly, without importing them."""

from __future__ import annotations

from escalier.errors import InputError, RingMismatchError, SizeLimitError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAX_DECIMAL_EXPONENT = 10**7


def as_fraction(value: Any, characteristic: int = 0) -> tuple[int, int] | None:
    """The numerator and denominator of a real number, or None if the value is no such thing.

    A float counts as the decimal that it prints as. A residue must be modulo ``characteristic``.
    """
    if isinstance(value, int):
        return int(value), 1
    if isinstance(value, float):
        return _read_decimal(float.__repr__(value))
    library, kind = type(value).__module__.partition(".")[0], type(value).__name__
    if library == "flint" and kind in ("nmod", "fmpz_mod"):
        if int(value * 0 - 1) + 1 != characteristic:
            raise RingMismatchError(
                f"a residue modulo {int(value * 0 - 1) + 1} is not in a field of "
                f"characteristic {characteristic}"
            )
        return int(value), 1
    if library == "numpy" and kind == "bool":
        return int(value), 1
    numerator, denominator = getattr(value, "numerator", None), getattr(value, "denominator", None)
    if hasattr(numerator, "__index__") and hasattr(denominator, "__index__"):
        return int(numerator), int(denominator)  # type: ignore[arg-type]
    if hasattr(value, "as_integer_ratio"):  # Decimal, and the floats of NumPy and gmpy2
        if kind == "mpfr" and value.precision == 53:
            return _read_decimal(repr(float(value)) if float(value) == value else str(value))
        return _read_decimal(str(value))
    return None


def is_complex(value: object) -> bool:
    """Whether the value has a complex type of Python, NumPy or gmpy2."""
    return isinstance(value, complex) or type(value).__name__ in ("complex64", "clongdouble", "mpc")


def _read_decimal(text: str) -> tuple[int, int]:
    mantissa, _, power = text.lower().partition("e")
    whole, _, decimals = mantissa.partition(".")
    digits = whole + decimals
    if not digits.lstrip("+-").isdigit():
        raise InputError(f"a coefficient must be a finite number, not {text}")
    exponent = int(power or 0) - len(decimals)
    if abs(exponent) > _MAX_DECIMAL_EXPONENT:
        raise SizeLimitError(f"a number of the size 1e{exponent} has too many digits to hold")
    if len(digits) > 600 or abs(exponent) > 600:  # int is slow there, and may refuse
        from gmpy2 import mpz

        numerator, scale = int(mpz(digits)), int(mpz(10) ** abs(exponent))
    else:
        numerator, scale = int(digits), 10 ** abs(exponent)
    return (numerator * scale, 1) if exponent >= 0 else (numerator, scale)
