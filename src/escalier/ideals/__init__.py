"""Ideals and their operations, Hilbert series, decomposition and ring maps."""

from escalier.ideals.determinants import jacobian, minors
from escalier.ideals.hilbert import HilbertSeries
from escalier.ideals.ideal import Ideal
from escalier.ideals.implicit import implicitize
from escalier.ideals.monomial import MonomialIdeal
from escalier.ideals.ring_map import RingMap

__all__ = [
    "HilbertSeries",
    "Ideal",
    "MonomialIdeal",
    "RingMap",
    "implicitize",
    "jacobian",
    "minors",
]
