"""Designs of experiments, as sets of points: factors, models, fits and the choice of fractions."""
