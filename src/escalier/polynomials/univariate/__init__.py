"""Polynomials in one variable: gcds, factors, resultants, and real and complex roots.

Each function takes polynomials or text. The one variable may be any of a larger ring.

>>> es.univariate.count_real_roots("x^3 - x", 0, 1)
2
"""

from escalier.polynomials.univariate.divisibility import (
    discriminant,
    factor,
    gcd,
    is_power,
    resultant,
    square_free_decomposition,
    square_free_part,
)
from escalier.polynomials.univariate.identities import (
    ZeroTest,
    is_zero,
    vandermonde_determinant,
)
from escalier.polynomials.univariate.real import (
    count_real_roots,
    isolating_intervals,
    sturm_sequence,
)
from escalier.polynomials.univariate.zeros import common_roots, companion_matrix, roots

__all__ = [
    "ZeroTest",
    "common_roots",
    "companion_matrix",
    "count_real_roots",
    "discriminant",
    "factor",
    "gcd",
    "is_power",
    "is_zero",
    "isolating_intervals",
    "resultant",
    "roots",
    "square_free_decomposition",
    "square_free_part",
    "sturm_sequence",
    "vandermonde_determinant",
]
