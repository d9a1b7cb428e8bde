"""Local rings and singularities, projective sets and their maps, and geometric theorems."""

from escalier.bases.mora import ecart, mora_divide
from escalier.bases.standard import StandardBasis, standard_basis
from escalier.geometry.local import LocalRing, tangent_cone
from escalier.geometry.singularities import (
    intersection_multiplicity,
    milnor_number,
    singular_locus,
    tjurina_number,
)
