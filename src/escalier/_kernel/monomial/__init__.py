"""Monomial ideals as exponent vectors: Hilbert numerators, covers and standard monomials."""
