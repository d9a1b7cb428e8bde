"""Lattice ideals, with each binomial kept as one integer vector."""
