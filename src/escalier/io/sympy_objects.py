"""Polynomials, numbers and solutions as SymPy's objects."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import sympy

from escalier._kernel.control import checkpoint
from escalier.errors import InputTypeError
from escalier.polynomials import Field, Polynomial
from escalier.polynomials.elements import Element
from escalier.polynomials.extensions import Extension, NumberField
from escalier.polynomials.parsing import variable_names
from escalier.polynomials.univariate.algebraic import AlgebraicNumber, roots_of
from escalier.polynomials.univariate.balls import doublings, ends


class Converter:
    """Converts with one choice of symbols."""

    def __init__(self, symbols: Iterable[object], polys: bool) -> None:
        listed = list(symbols) if isinstance(symbols, Iterable) else [symbols]
        if not all(isinstance(symbol, sympy.Basic) for symbol in listed):
            raise InputTypeError("symbols must be SymPy's symbols")
        self.symbols = dict(zip(variable_names(listed), listed, strict=True))
        self.polys = polys

    def convert(self, value: Any) -> Any:
        """See `to_sympy`."""
        checkpoint()
        if isinstance(value, Polynomial):
            return self.poly(value) if self.polys else self.expression(value)
        if isinstance(value, AlgebraicNumber):
            return _algebraic(value)
        if isinstance(value, Mapping):
            return {self.symbol(str(name)): self.convert(item) for name, item in value.items()}
        if isinstance(value, Element) or hasattr(value, "denominator"):
            return self.coefficient(value)
        if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
            return [self.convert(item) for item in value]
        raise InputTypeError(
            f"to_sympy needs polynomials, exact numbers or solutions, not {type(value).__name__}"
        )

    def symbol(self, name: str) -> Any:
        """The caller's symbol of that name, or a plain one."""
        return self.symbols[name] if name in self.symbols else sympy.Symbol(name)

    def expression(self, f: Polynomial, symbols: list[Any] | None = None) -> Any:
        """The sum of the terms of ``f``."""
        symbols = symbols or [self.symbol(name) for name in f.ring.variables]
        terms = []
        for exponents, c in f.terms().items():
            checkpoint()
            powers = (symbol**e for symbol, e in zip(symbols, exponents, strict=True) if e)
            terms.append(sympy.Mul(self.coefficient(c), *powers))
        return sympy.Add(*terms)

    def poly(self, f: Polynomial) -> Any:
        """``f`` in all the variables of its ring."""
        terms = {exponents: self.coefficient(c) for exponents, c in f.terms().items()}
        symbols = map(self.symbol, f.ring.variables)
        return sympy.Poly.from_dict(terms, *symbols, domain=self.domain(f.ring.field))

    def coefficient(self, c: Any) -> Any:
        """An element of any field."""
        if not isinstance(c, Element):
            return _rational(c)
        generators = self.generators(c.field)
        return self.expression(c.numerator, generators) / self.expression(c.denominator, generators)

    def generators(self, field: Extension) -> list[Any]:
        """Symbols, since no one root is meant; but a root of i^2 + 1 is I."""
        if isinstance(field, NumberField) and field.gens[0] ** 2 == -1:
            return [sympy.I]
        return [self.symbol(name) for name in field.generators]

    def domain(self, field: Field) -> Any:
        """The domain of a ``Poly``."""
        base = sympy.GF(field.characteristic) if field.characteristic else sympy.QQ
        if not isinstance(field, Extension):
            return base
        generators = self.generators(field)
        if isinstance(field, NumberField):
            return sympy.QQ_I if generators == [sympy.I] else base.poly_ring(*generators)
        return base.frac_field(*generators)


def _rational(number: Any) -> Any:
    return sympy.Rational(int(number.numerator), int(number.denominator))


def _algebraic(number: AlgebraicNumber) -> Any:
    """A square root if that will do, and otherwise a ``CRootOf``."""
    minimal = number._polynomial()
    coefficients = [int(c) for c in reversed(minimal.numer().coeffs())]
    real_roots = [root for root in roots_of(minimal) if root.is_real]
    index = sum(root < number for root in real_roots) if number.is_real else None
    if minimal.degree() == 2:
        a, b, c = coefficients
        is_upper = number._is_above_axis() if index is None else index == 1
        return (-b + (1 if is_upper else -1) * sympy.sqrt(b * b - 4 * a * c)) / (2 * a)
    poly = sympy.PurePoly(coefficients, sympy.Symbol("x"))
    if index is not None:
        return sympy.CRootOf(poly, index)
    # SymPy numbers the other roots by boxes of its own, so find the one that is close enough.
    candidates = [sympy.CRootOf(poly, k) for k in range(len(real_roots), minimal.degree())]
    for bits in doublings(1):
        ball = number._enclose(bits)
        candidates = [root for root in candidates if _may_lie_in(root, ball, bits)]
        if len(candidates) <= 1:
            break
    return candidates[0]


def _may_lie_in(root: Any, ball: Any, bits: int) -> bool:
    checkpoint()
    scale, root = root.as_coeff_Mul()  # SymPy may give 2*CRootOf(x**3 - 2, 1)
    error = sympy.Rational(1, 2**bits)
    centre = (scale * root.eval_rational(error, error)).as_real_imag()
    margin = abs(scale) * error
    for part, interval in zip(centre, (ball.real, ball.imag), strict=True):
        low, high = map(_rational, ends(interval))
        if part + margin < low or part - margin > high:
            return False
    return True
