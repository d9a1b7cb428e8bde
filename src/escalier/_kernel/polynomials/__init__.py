"""Packed polynomials: monomials, coefficients, arithmetic, conversion and printing."""
