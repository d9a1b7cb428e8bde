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

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier import bases as bases
    from escalier import discrete as discrete
    from escalier import geometry as geometry
    from escalier import ideals as ideals
    from escalier import io as io
    from escalier import plot as plot
    from escalier import points as points
    from escalier import polynomials as polynomials
    from escalier import quotients as quotients
    from escalier import sympy as sympy
    from escalier.bases import GroebnerBasis, Sweep, divide, groebner, is_groebner, s_polynomial
    from escalier.discrete import IntegerProgram, ToricIdeal
    from escalier.geometry import prove
    from escalier.ideals import HilbertSeries, Ideal, MonomialIdeal, RingMap
    from escalier.io import System, load, read_system, save
    from escalier.points import Design, Points
    from escalier.polynomials import (
        GF,
        QQ,
        Field,
        NumberField,
        Polynomial,
        RationalFunctions,
        Ring,
        orders,
        univariate,
    )
    from escalier.quotients import AlgebraicNumber, QuotientRing, Solution, Solutions, solve

__version__ = "0.1.0"

# The subpackages are left out, so that `import *` neither hides `io` nor needs the extras.
__all__ = [
    "GF",
    "QQ",
    "AlgebraicNumber",
    "Design",
    "DimensionError",
    "DivisionError",
    "EscalierError",
    "Field",
    "GroebnerBasis",
    "HilbertSeries",
    "Ideal",
    "InputError",
    "InputTypeError",
    "IntegerProgram",
    "LimitError",
    "MemoryLimitError",
    "MonomialIdeal",
    "NoAnswerError",
    "NumberField",
    "ParseError",
    "Points",
    "Polynomial",
    "QuotientRing",
    "RationalFunctions",
    "Ring",
    "RingMap",
    "RingMismatchError",
    "SizeLimitError",
    "Solution",
    "Solutions",
    "Sweep",
    "System",
    "TimeLimitError",
    "ToricIdeal",
    "UnknownNameError",
    "UnsupportedError",
    "divide",
    "groebner",
    "is_groebner",
    "load",
    "orders",
    "prove",
    "read_system",
    "s_polynomial",
    "save",
    "settings",
    "solve",
    "univariate",
]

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
_MODULES = {package: package for package in (*_EXPORTS, "plot", "sympy")} | {
    "orders": "polynomials.orders",
    "univariate": "polynomials.univariate",
}


def __dir__() -> list[str]:
    return sorted({*__all__, *_MODULES, "__version__"})


if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            value = _import_module(f"escalier.{_MODULES[name]}")
        elif name in _HOME:
            value = getattr(_import_module(f"escalier.{_HOME[name]}"), name)
        else:
            raise AttributeError(f"module 'escalier' has no attribute {name!r}")
        globals()[name] = value
        return value
