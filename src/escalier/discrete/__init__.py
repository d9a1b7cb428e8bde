"""Toric ideals, integer programs, graphs and simplicial complexes."""

from escalier.discrete.complexes import SimplicialComplex
from escalier.discrete.graphs import Graph
from escalier.discrete.programs import IntegerProgram, Outcome
from escalier.discrete.toric import ToricIdeal

__all__ = ["Graph", "IntegerProgram", "Outcome", "SimplicialComplex", "ToricIdeal"]
