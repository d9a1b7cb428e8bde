"""Quotient rings, their univariate representations, and the solutions that they describe."""

from escalier.polynomials.univariate.algebraic import AlgebraicNumber
from escalier.quotients.element import QuotientElement
from escalier.quotients.parametrization import Parametrization
from escalier.quotients.ring import QuotientRing
from escalier.quotients.solutions import Solution, Solutions
from escalier.quotients.solving import solve

__all__ = [
    "AlgebraicNumber",
    "Parametrization",
    "QuotientElement",
    "QuotientRing",
    "Solution",
    "Solutions",
    "solve",
]
