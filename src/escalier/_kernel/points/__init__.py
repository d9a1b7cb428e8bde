"""Monomials evaluated at points modulo a prime, and the models that sets of points identify."""
