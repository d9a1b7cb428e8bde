"""Gröbner bases, the quotient rings under their staircases, and the points they describe.

>>> import escalier as es
>>> print(es.groebner(["x^2 + y^2 = 1", "x = y"], order="lex"))
x - y
y^2 - 1/2
"""

from importlib import import_module as _import_module

from escalier.errors import (
    DimensionError,
    DivisionError,
    EscalierError,
    InputError,
    InputTypeError,
    LimitError,
    MemoryLimitError,
    NoAnswerError,
    ParseError,
    RingMismatchError,
    SizeLimitError,
    TimeLimitError,
    UnknownNameError,
    UnsupportedError,
)
from escalier.settings import settings

__version__ = "0.1.0"

# Each subpackage loads when one of its names is first used.
_EXPORTS = {
    "polynomials": "Field GF NumberField Polynomial QQ RationalFunctions Ring",
    "bases": "GroebnerBasis Sweep divide groebner is_groebner s_polynomial",
    "quotients": "AlgebraicNumber QuotientRing Solution Solutions solve",
    "ideals": "HilbertSeries Ideal MonomialIdeal RingMap",
    "points": "Design Points",
    "geometry": "prove",
    "discrete": "IntegerProgram ToricIdeal",
    "io": "System load read_system save",
}
_HOME = {name: package for package, names in _EXPORTS.items() for name in names.split()}
_MODULES = {package: package for package in (*_EXPORTS, "plot")} | {
    "orders": "polynomials.orders",
    "univariate": "polynomials.univariate",
}


def __getattr__(name: str) -> object:
    if name in _MODULES:
        value = _import_module(f"escalier.{_MODULES[name]}")
    elif name in _HOME:
        value = getattr(_import_module(f"escalier.{_HOME[name]}"), name)
    else:
        raise AttributeError(f"module 'escalier' has no attribute {name!r}")
    globals()[name] = value
    return value
