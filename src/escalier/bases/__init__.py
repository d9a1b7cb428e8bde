"""Gröbner bases: the choice of method, many primes, changes of order, and proofs."""

from escalier.bases.basis import GroebnerBasis
from escalier.bases.division import divide, is_groebner, s_polynomial
from escalier.bases.methods import eliminate, groebner

__all__ = ["GroebnerBasis", "divide", "eliminate", "groebner", "is_groebner", "s_polynomial"]
