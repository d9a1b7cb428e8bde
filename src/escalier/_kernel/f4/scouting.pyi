"""Finding the useful pairs of a step from the terms of highest degree alone."""
