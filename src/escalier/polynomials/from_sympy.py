"""The expressions, equations and polynomials of SymPy, term by term."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import sympy
from sympy.polys.rings import PolyElement

from escalier._kernel.control import checkpoint
from escalier._kernel.polynomials.arithmetic import divide_by_constant, multiply, subtract
from escalier._kernel.polynomials.building import TermsBuilder
from escalier._kernel.polynomials.powers import power
from escalier.errors import InputError, SizeLimitError
from escalier.polynomials.coercion import gaussian_field
from escalier.polynomials.fields import GF
from escalier.polynomials.foreign import (
    Outline,
    check_characteristic,
    note_symbol,
    rational_terms,
    unknown_variable,
)
from escalier.polynomials.parsing import variable_names

if TYPE_CHECKING:
    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials.ring import Ring

_SYMBOLS = (sympy.Symbol, sympy.Indexed)
_COMPOUNDS = (sympy.Add, sympy.Mul, sympy.Pow, sympy.Eq)
_MAX_FLOAT_BITS = 10**7


def members(obj: Any) -> list[Any]:
    """The polynomials of a matrix, tuple, set or basis, or else the object alone."""
    if isinstance(obj, sympy.GroebnerBasis):
        return list(obj.polys)
    if isinstance(obj, (sympy.MatrixBase, sympy.Tuple, sympy.FiniteSet, sympy.NDimArray)):
        return list(obj)
    return list(obj.args) if isinstance(obj, sympy.And) else [obj]


def outline(obj: Any) -> Outline:
    """The ring of ``obj``. Symbols in the coefficients of a ``Poly`` count as variables."""
    if not isinstance(obj, (sympy.Poly, PolyElement)):
        leaves = {node for node in _nodes(obj) if isinstance(node, _SYMBOLS) or node is sympy.I}
        field = gaussian_field() if sympy.I in leaves else None
        free: dict[str, object] = {}
        for symbol in leaves - {sympy.I}:
            note_symbol(free, _name(symbol), symbol)
        return Outline((), free, field)
    symbols, domain = _symbols_and_domain(obj)
    declared = variable_names([symbol for symbol in symbols if isinstance(symbol, _SYMBOLS)])
    rest = Outline((), {}) if _is_plain(obj) else outline(obj.as_expr())
    modulus = _characteristic(domain)
    return Outline(declared, rest.free, GF(modulus) if modulus else rest.field)


def terms(obj: Any, ring: Ring) -> Terms | None:
    """``obj`` in ``ring``, with variables matched by name; None if it is no expression."""
    if isinstance(obj, (sympy.Poly, PolyElement)):
        symbols, domain = _symbols_and_domain(obj)
        check_characteristic(_characteristic(domain), ring)
        names = variable_names(list(symbols)) if _is_plain(obj) else None
        if names is not None and not any(name in ring.field.generators for name in names):
            pairs = obj.rep.to_dict() if isinstance(obj, sympy.Poly) else obj
            return rational_terms(ring, names, ((m, *fraction(c)) for m, c in pairs.items()))
        obj = obj.as_expr()
    return _Evaluator(ring).evaluate(obj) if isinstance(obj, sympy.Basic) else None


def fraction(element: Any) -> tuple[int, int]:
    """An element of SymPy's ZZ, QQ or GF(p), as a numerator and a denominator."""
    if hasattr(element, "denominator"):
        return int(element.numerator), int(element.denominator)
    return int(element), 1


def _name(symbol: Any) -> str:
    if not symbol.is_commutative:
        raise InputError(f"the SymPy symbol {symbol} does not commute, as a variable must")
    return variable_names([symbol])[0]


def _symbols_and_domain(obj: Any) -> tuple[Any, Any]:
    if isinstance(obj, sympy.Poly):
        return obj.gens, obj.domain
    return obj.ring.symbols, obj.ring.domain


def _characteristic(domain: Any) -> int:
    while domain.is_Composite:
        domain = domain.domain
    return int(domain.characteristic()) if domain.is_FiniteField else 0


def _is_plain(obj: Any) -> bool:
    symbols, domain = _symbols_and_domain(obj)
    exact = domain.is_ZZ or domain.is_QQ or domain.is_FiniteField
    return exact and all(isinstance(symbol, _SYMBOLS) for symbol in symbols)


def _nodes(expression: Any) -> Iterator[Any]:
    """The sums, products, powers and leaves of an expression. A shared part comes once."""
    stack, seen = [expression], set()
    while stack:
        node = stack.pop()
        if id(node) not in seen:
            seen.add(id(node))
            yield node
            if isinstance(node, _COMPOUNDS):
                stack += node.args


class _Evaluator:
    """Evaluates an expression in a ring from its leaves up, with no recursion."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.context = ring._context
        self.values: dict[int, Terms] = {}  # by id: the expression keeps its nodes alive
        self.symbols: dict[str, Any] = {}

    def evaluate(self, expression: Any) -> Terms:
        stack = [expression]
        while stack:
            node = stack.pop()
            if id(node) in self.values:
                continue
            operands = node.args if isinstance(node, _COMPOUNDS) else ()
            if isinstance(node, sympy.Pow):
                operands = (node.base,)
            missing = [operand for operand in operands if id(operand) not in self.values]
            if missing:
                stack += [node, *missing]
                continue
            self.values[id(node)] = self.apply(node, [self.values[id(a)] for a in operands])
            if len(self.values) % 1024 == 0:
                checkpoint()
        return self.values[id(expression)]

    def apply(self, node: Any, operands: list[Terms]) -> Terms:
        if isinstance(node, sympy.Add):
            total = TermsBuilder(self.context)
            for operand in operands:
                total.add_terms(operand)
            return total.finish()
        if isinstance(node, sympy.Mul):
            product = operands.pop()
            for operand in operands:
                product = multiply(product, operand)
            return product
        if isinstance(node, sympy.Pow):
            return self.power(node, operands[0])
        return subtract(*operands) if isinstance(node, sympy.Eq) else self.leaf(node)

    def power(self, node: Any, base: Terms) -> Terms:
        exponent = node.exp
        if not (exponent.is_Integer or (exponent.is_Float and float(exponent).is_integer())):
            raise _not_polynomial(node, "for a square root of 2, add a variable r and r**2 - 2")
        if exponent < 0:
            if not base.is_constant():
                raise _not_polynomial(node, "multiply the equation by its denominators")
            base = divide_by_constant(self.context.constant(1), base)
        return power(base, abs(int(exponent)))

    def leaf(self, node: Any) -> Terms:
        if isinstance(node, _SYMBOLS):
            return self.symbol(node)
        if isinstance(node, sympy.Rational):
            return self.context.constant(int(node.p), int(node.q))
        if isinstance(node, sympy.Float):
            return self.context.constant(*_decimal(node).as_integer_ratio())
        if node is sympy.true or node is sympy.false:  # what Eq(x, x) and Eq(0, 1) turn into
            return self.context.constant(0 if node else 1)
        if node is sympy.I:
            for generator in self.ring.field.generators.values():
                if generator * generator == -1:
                    return self.context.constant(generator)
            raise InputError(f"{self.ring.field} has no imaginary unit; use NumberField('i^2 + 1')")
        raise _not_polynomial(node, "put a variable in its place")

    def symbol(self, node: Any) -> Terms:
        name = _name(node)
        note_symbol(self.symbols, name, node)
        if name in self.ring._places:
            return self.context.variable(self.ring._places[name])
        if name in self.ring.field.generators:
            return self.context.constant(self.ring.field.generators[name])
        raise unknown_variable(name, self.ring)


def _decimal(number: Any) -> Decimal:
    """The decimal that was typed: 0.1 is 1/10, as it is in text."""
    _, _, exponent, bits = number._mpf_
    if abs(exponent + bits) > _MAX_FLOAT_BITS:
        raise SizeLimitError("a SymPy Float has too many digits to be made exact")
    is_double = number._prec == 53 and abs(exponent + bits) < 1000
    return Decimal(repr(float(number)) if is_double else str(number))


def _not_polynomial(node: Any, advice: str) -> InputError:
    return InputError(f"{node!s:.80} cannot be part of a polynomial; {advice}")
