"""Grouping new polynomials with nearly the same monomials into families."""
