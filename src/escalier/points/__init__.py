"""Ideals of points, interpolation, and the design of experiments."""

from escalier.points.designs.design import Design
from escalier.points.designs.fitting import Fit
from escalier.points.designs.search import FractionSearch
from escalier.points.points import Points, ShapeBasis
from escalier.points.projective import ProjectivePoints

__all__ = ["Design", "Fit", "FractionSearch", "Points", "ProjectivePoints", "ShapeBasis"]
