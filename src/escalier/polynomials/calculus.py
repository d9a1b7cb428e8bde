"""The longer methods of Polynomial: substitution, evaluation, homogenising and division."""

from __future__ import annotations

from escalier._kernel.control import checkpoint
from escalier._kernel.polynomials import conversion
from escalier._kernel.polynomials.arithmetic import divide_by_constant
from escalier.errors import DivisionError, InputError, InputTypeError, RingMismatchError
from escalier.polynomials.fields import QQ
from escalier.polynomials.scalars import is_complex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from typing import Any

    from escalier.polynomials.polynomial import Polynomial
    from escalier.polynomials.ring import Ring


def read_weights(weights: Any, ring: Ring) -> list[int] | None:
    """One integer for each variable, or None."""
    if weights is None:
        return None
    items: list[Any] = list(weights) if hasattr(weights, "__iter__") else [None]
    if not all(hasattr(weight, "__index__") for weight in items):
        raise InputTypeError(f"weights are a list of integers, not {weights!r}")
    if len(items) != len(ring.variables):
        raise InputError(f"there are {len(items)} weights for {len(ring.variables)} variables")
    return [int(weight) for weight in items]


def read_assignment(ring: Ring, values: Any, named: Mapping[str, object]) -> dict[int, Any]:
    """Values by the position of their variable."""
    if values is not None and not hasattr(values, "items"):
        raise InputTypeError(f"expected a dict from variables to values, not {values!r:.60}")
    assignment = {}
    for variable, value in (*(() if values is None else values.items()), *named.items()):
        index = ring.index(variable)
        if index in assignment:
            raise InputError(f"{ring.variables[index]} is given two values")
        assignment[index] = value
    return assignment


def read_point(ring: Ring, point: Any) -> dict[int, Any]:
    """Coordinates by the position of their variable."""
    if hasattr(point, "items"):
        return read_assignment(ring, point, {})
    if isinstance(point, str) or not hasattr(point, "__iter__"):
        raise InputTypeError(f"a point is a list or dict of coordinates, not {point!r}")
    coordinates = dict(enumerate(point))
    if len(coordinates) != len(ring.variables):
        raise InputError(
            f"the point has {len(coordinates)} coordinates for {len(ring.variables)} variables"
        )
    return coordinates


def horner(coefficients: Mapping[tuple[int, ...], Any], values: Sequence[Any]) -> Any:
    """The sum of coefficient * values^exponents, of which there is at least one."""
    for value in reversed(values):
        powers = {1: value}
        groups: dict[tuple[int, ...], list[tuple[int, Any]]] = {}
        for exponents in sorted(coefficients, reverse=True):
            groups.setdefault(exponents[:-1], []).append((exponents[-1], coefficients[exponents]))
        sums = {}
        for rest, terms in groups.items():
            total = None
            for k, (exponent, coefficient) in enumerate(terms):
                checkpoint()
                total = coefficient if total is None else total + coefficient
                gap = exponent - (terms[k + 1][0] if k + 1 < len(terms) else 0)
                if gap:
                    if gap not in powers:
                        powers[gap] = value**gap
                    total = total * powers[gap]
            sums[rest] = total
        coefficients = sums
    return coefficients[()]


def substitute(f: Polynomial, values: Mapping[int, Any]) -> Polynomial:
    """Replace the variables at some positions."""
    rings = {value.ring for value in values.values() if isinstance(value, type(f))}
    target = f.ring if f.ring in rings or not rings else min(rings, key=str)
    if any((ring.variables, ring.field) != (target.variables, target.field) for ring in rings):
        raise RingMismatchError("the polynomials to substitute must all be from one ring")
    images = {index: target(value) for index, value in values.items()}
    used = [index for index, degree in enumerate(f.degrees()) if degree and index in images]
    if not used:
        return target(f)
    parts = conversion.split(f._terms, used)
    coefficients = {key: target(f.ring._wrap(part)) for key, part in parts.items()}
    result: Polynomial = horner(coefficients, [images[index] for index in used])
    return result


def evaluate(f: Polynomial, values: Mapping[int, Any]) -> Any:
    """The value at a point, whose coordinates are given by position."""
    ring, field, context = f.ring, f.ring.field, f.ring._context
    if len(values) < len(ring.variables):
        for index, degree in enumerate(f.degrees()):
            if degree and index not in values:
                raise InputError(
                    f"no value is given for {ring.variables[index]}; "
                    "to keep it as a variable, use `substitute`"
                )
    if any(isinstance(value, type(f)) for value in values.values()):
        return substitute(f, values)
    is_rational = field is QQ
    exact, foreign = {}, {}
    for index, value in values.items():
        if is_rational and _has_own_arithmetic(value):
            foreign[index] = value
        else:
            exact[index] = context.constant(*field._read(value))
    if foreign:
        rest = substitute(f, {index: ring._wrap(terms) for index, terms in exact.items()})
        return _evaluate_foreign(rest, foreign)
    zero = context.zero()
    point = [exact.get(index, zero) for index in range(len(ring.variables))]
    result = conversion.evaluate(f._terms, point)
    return result.coefficient(0) if result else field._domain.zero()


def _has_own_arithmetic(value: object) -> bool:
    is_exact = hasattr(getattr(value, "denominator", None), "__index__")
    if is_exact or isinstance(value, (str, list, tuple)) or type(value).__name__ == "Decimal":
        return False
    return hasattr(value, "__pow__")


def _evaluate_foreign(f: Polynomial, values: Mapping[int, Any]) -> Any:
    """Over Q, in the arithmetic of the values."""
    arguments = list(values.values())
    kinds = [
        "f"
        if isinstance(v, float) or is_complex(v)
        else getattr(getattr(v, "dtype", 0), "kind", "O")
        for v in arguments
    ]
    if "O" in kinds:
        coefficients, denominator = f._terms.fraction()
    else:  # integer arrays would wrap around, and numerators overflow
        arguments = [value * 1.0 for value in arguments]
        coefficients, denominator = [float(c) for c in f.coefficients()], 1
    keys = [tuple(exponents[i] for i in values) for exponents in f._terms.monomials_list()]
    # A zero of the values' own kind and shape, for those that do not occur.
    zero = sum(value**0 * 0 for value in arguments)
    total = horner(dict(zip(keys, coefficients, strict=True)), arguments) + zero if f else zero
    return total if denominator == 1 else total / denominator


def homogenize(f: Polynomial, variable: object, weights: object) -> Polynomial:
    """Homogenise with a variable of the ring, a new one, or a fresh one if it is None."""
    ring, grading = f.ring, read_weights(weights, f.ring)
    if variable is None:
        ring = ring.extended(stem="h")
    elif isinstance(variable, str) and variable not in ring.variables:
        ring = ring._with_variables((variable,))
    index = len(f.ring.variables) if ring is not f.ring else ring.index(variable)
    if ring is f.ring and f.degrees()[index]:
        raise InputError(f"cannot homogenise with {variable}, which occurs in the polynomial")
    return ring._wrap(conversion.homogenize(f._terms, ring._context, index, grading))


def divide_exactly(f: Polynomial, divisor: Polynomial) -> Polynomial:
    """The quotient of two polynomials of one ring, if there is no remainder."""
    if divisor.is_constant:
        return f.ring._wrap(divide_by_constant(f._terms, divisor._terms))
    from escalier._kernel.exact.division import Reducer

    ring = f.ring if f.ring.order.is_global else f.ring.with_order("grevlex")
    quotient = None
    if not f or all(a >= b for a, b in zip(f.degrees(), divisor.degrees(), strict=True)):
        quotient = Reducer(ring._context, [ring(divisor)._terms]).exact_quotient(ring(f)._terms)
    if quotient is None:
        raise DivisionError("the division is not exact; for a remainder, use divmod or `divide`")
    return f.ring(ring._wrap(quotient))


def divide_with_remainder(f: Polynomial, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient and remainder of two polynomials of one ring."""
    from escalier._kernel.exact.division import Reducer

    f.ring.order._require_global("division with a remainder")
    if not divisor:
        raise DivisionError("division by zero")
    (quotient,), remainder = Reducer(f.ring._context, [divisor._terms]).divide(f._terms)
    return f.ring._wrap(quotient), f.ring._wrap(remainder)
