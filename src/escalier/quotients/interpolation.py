"""The generalised Vandermonde matrix of a finite quotient ring, and its inverse."""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING

import numpy as np
from flint import acb, acb_mat

from escalier.polynomials.univariate.algebraic import enclose
from escalier.polynomials.univariate.balls import Ball, doublings, precision

if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier.quotients.numbers import Array
    from escalier.quotients.solutions import Solutions
    from escalier.quotients.tables import Monomial

_FLOAT_ERROR = 2.0**-60


def rounded_vandermonde(
    solutions: Solutions, monomials: Sequence[Monomial], *, inverse: bool = False
) -> Array:
    """The matrix or its inverse in floats. However ill-conditioned it is, only they are rounded."""
    for bits in doublings():
        boxes = [[enclose(z, bits) for z in s.coordinates] for s in solutions]
        with precision(bits):
            entries = [prod(map(pow, box, m), start=acb(1)) for box in boxes for m in monomials]
            matrix = acb_mat(len(boxes), len(monomials), entries)
            rows = (matrix.inv(nonstop=True) if inverse else matrix).tolist()
            if all(map(_is_accurate, rows)):
                break
    values = np.array([list(map(complex, row)) for row in rows], complex)
    values = values.reshape(len(boxes), len(monomials))
    return values.real if all(s.is_real for s in solutions) else values


def _is_accurate(row: Sequence[Ball]) -> bool:
    size = max(z.abs_lower() for z in row)
    return all(z.is_finite() and z.rad() <= _FLOAT_ERROR * size for z in row)
