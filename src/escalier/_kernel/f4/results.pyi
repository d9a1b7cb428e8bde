"""Choosing elements of a basis, and handing their monomials out."""
