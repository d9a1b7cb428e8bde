"""Local rings and singularities, projective sets and their maps, and geometric theorems."""

from escalier.bases.mora import ecart, mora_divide
from escalier.bases.standard import StandardBasis, standard_basis
from escalier.geometry.embeddings import Embedding, rational_normal_curve, segre, veronese
from escalier.geometry.figures import (
    collinear,
    concyclic,
    equal_distance,
    midpoint,
    parallel,
    perpendicular,
)
from escalier.geometry.functions import RegularFunction
from escalier.geometry.local import LocalRing, tangent_cone
from escalier.geometry.maps import Morphism, RationalMap
from escalier.geometry.points import ProjectivePoint
from escalier.geometry.proofs import Certificate, Proof, Verdict
from escalier.geometry.quasiprojective import QuasiProjectiveSet
from escalier.geometry.sets import AffineSet, AlgebraicSet, ProjectiveSet
from escalier.geometry.singularities import (
    intersection_multiplicity,
    milnor_number,
    singular_locus,
    tjurina_number,
)
from escalier.geometry.theorems import prove

__all__ = [
    "AffineSet",
    "AlgebraicSet",
    "Certificate",
    "Embedding",
    "LocalRing",
    "Morphism",
    "ProjectivePoint",
    "ProjectiveSet",
    "Proof",
    "QuasiProjectiveSet",
    "RationalMap",
    "RegularFunction",
    "StandardBasis",
    "Verdict",
    "collinear",
    "concyclic",
    "ecart",
    "equal_distance",
    "intersection_multiplicity",
    "midpoint",
    "milnor_number",
    "mora_divide",
    "parallel",
    "perpendicular",
    "prove",
    "rational_normal_curve",
    "segre",
    "singular_locus",
    "standard_basis",
    "tangent_cone",
    "tjurina_number",
    "veronese",
]
