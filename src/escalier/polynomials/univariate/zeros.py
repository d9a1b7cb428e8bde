"""Roots as exact numbers, and the matrix that has them as eigenvalues."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Any

from escalier.errors import InputError
from escalier.polynomials.univariate.algebraic import enclose, roots_of
from escalier.polynomials.univariate.arguments import Arguments
from escalier.polynomials.univariate.balls import START_BITS, doublings, positions
from escalier.polynomials.univariate.dense import RATIONAL, ResiduePolynomials
from escalier.polynomials.univariate.divisibility import gcd

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import NDArray


def roots(f: object) -> dict[Any, int]:
    """Each root with its multiplicity.

    Over Q these are all the complex roots, as ``mpq`` or `AlgebraicNumber`: first the real ones,
    in ascending order. Over another field they are the roots in that field.

    >>> es.univariate.roots("(2*x - 1)^3 * (x^2 + 2)")
    {mpq(1,2): 3, -1.414213562373095i: 1, 1.414213562373095i: 1}
    """
    given = Arguments(f)
    given.require_nonzero("finite set of roots")
    dense, (whole,) = given.dense, given.read()
    if isinstance(dense, ResiduePolynomials):
        return dict(dense.roots(whole))
    factors = dense.factor(whole)
    if dense is not RATIONAL:
        return {-dense.coefficients(q)[0]: e for q, e in factors if q.degree() == 1}
    found = [(root, e) for q, e in factors for root in roots_of(q)]
    places = arrange([[root] for root, _ in found])
    is_real = [getattr(root, "is_real", True) for root, _ in found]
    return dict(
        found[i] for i in sorted(range(len(found)), key=lambda i: (not is_real[i], places[i]))
    )


def arrange(points: Sequence[Sequence[Any]]) -> list[tuple[int, ...]]:
    """Sort keys for distinct points: by each coordinate in turn, the real part first.

    Values count as equal if they agree to the accuracy that tells the points apart, which is at
    least 19 digits.
    """
    boxes = [[enclose(value, START_BITS) for value in point] for point in points]
    for bits in doublings(2 * START_BITS):
        keys = positions(boxes)
        counts = Counter(keys)
        if len(counts) == len(keys):
            break
        for index, key in enumerate(keys):
            # Any wide ball can link two narrow ones, so in the end all must shrink.
            if counts[key] > 1 or bits > 2 * START_BITS:
                boxes[index] = [enclose(value, bits) for value in points[index]]
    return keys


def common_roots(f: object, *others: object) -> dict[Any, int]:
    """The `roots` that all the polynomials have, each with its least multiplicity.

    >>> es.univariate.common_roots("x^3 - x^2", "x^4 - x^2", "x^5 - x^4")
    {mpq(0,1): 2, mpq(1,1): 1}
    """
    return roots(gcd(f, *others))


def companion_matrix(f: object) -> NDArray[Any]:
    """The matrix of multiplication by x modulo f, on 1, x, x^2, ..., as exact numbers.

    >>> es.univariate.companion_matrix("x^3 - 5*x + 3").astype(int)
    array([[ 0,  0, -3],
           [ 1,  0,  5],
           [ 0,  1,  0]])
    """
    import numpy as np

    given = Arguments(f)
    given.require_nonzero("companion matrix")
    (whole,), field = given.polynomials, given.ring.field
    n = whole.degree()
    if n > 2**14:
        raise InputError(f"a companion matrix of size {n:,} is too large")
    column = given.dense.coefficients(given.dense.read(-whole.monic(), given.index()))
    matrix = np.full((n, n), field.zero, dtype=object)
    matrix[range(1, n), range(n - 1)] = field.one
    for row in range(n):
        matrix[row, n - 1] = column[row]
    return matrix
