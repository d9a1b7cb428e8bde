"""Rational reconstruction: a small fraction shows as a huge quotient in Euclid's algorithm."""
