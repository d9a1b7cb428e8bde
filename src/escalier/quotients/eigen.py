"""Approximate solutions from the eigenvectors or the Schur form of multiplication matrices.

At each solution the standard monomials form an eigenvector of all `Tables.variable_rows`, and the
eigenvalues are its coordinates.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from escalier._kernel.control import checkpoint
from escalier.errors import SizeLimitError
from escalier.quotients.blas import interruptibly
from escalier.quotients.numbers import FLOATS, Array, Numbers
from escalier.quotients.tables import Tables

if TYPE_CHECKING:
    from collections.abc import Sequence


def _rows(tables: Tables[Numbers], variable: int) -> Array:
    return FLOATS.rounded(tables.variable_rows(variable))


def combination(tables: Tables[Numbers], weights: Sequence[float]) -> Array:
    """The rows of multiplication by a linear form."""
    total = FLOATS.matrix(tables.size, tables.size)
    for variable, weight in enumerate(weights):
        total += weight * _rows(tables, variable)
    return total


def eigenvector_points(tables: Tables[Numbers], weights: Sequence[float]) -> Array:
    """Rows of rough coordinates: two guesses for each real solution or conjugate pair."""
    try:
        values, vectors = interruptibly(np.linalg.eig, combination(tables, weights))
    except np.linalg.LinAlgError:  # which includes entries that are not finite
        return np.zeros((0, len(weights)), complex)
    vectors = vectors[:, values.imag >= 0].astype(complex).T
    # Small solutions show best at the monomial 1, and large ones at the largest monomial.
    largest, each = abs(vectors).argmax(axis=1), np.arange(len(vectors))
    columns = []
    for variable in range(len(weights)):
        rows = _rows(tables, variable)
        at_largest = np.einsum("ij,ij->i", rows[largest], vectors) / vectors[each, largest]
        columns.append(np.concatenate([vectors @ rows[0] / vectors[:, 0], at_largest]))
    return np.array(columns).T


def schur_clusters(
    tables: Tables[Numbers], weights: Sequence[float], count: int
) -> list[tuple[Array, int, bool]]:
    """``count`` points, each with its multiplicity and whether it seems real.

    A Schur form of a generic combination, with equal eigenvalues side by side, makes all the
    matrices block triangular. The mean of a block's diagonal is accurate even where its single
    eigenvalues are not (Corless, Gianni and Trager, 1997).
    """
    from scipy import linalg

    matrix = combination(tables, weights)
    if not np.isfinite(matrix).all():
        raise SizeLimitError(
            "the coefficients are beyond the range of floats; leave out method='schur'"
        )
    matrix, (scale, _) = linalg.matrix_balance(matrix, permute=False, separate=True)
    triangle, unitary = linalg.rsf2csf(*interruptibly(linalg.schur, matrix))
    values = triangle.diagonal().copy()
    labels = _clusters(values, count)
    order = labels.tolist()
    for target in range(1, len(order)):
        if order[target] != order[target - 1] and order[target - 1] in order[target:]:
            checkpoint()
            source = order.index(order[target - 1], target)
            triangle, unitary, _ = linalg.lapack.ztrexc(
                triangle, unitary, source + 1, target + 1, overwrite_a=True, overwrite_q=True
            )
            order.insert(target, order.pop(source))
    diagonals = np.zeros((tables.size, len(weights)), complex)
    for variable in range(len(weights)):
        checkpoint()
        balanced = _rows(tables, variable) * scale / scale[:, None]
        diagonals[:, variable] = np.einsum("ij,ij->j", unitary.conj(), balanced @ unitary)
    centres = np.array([values[labels == label].mean() for label in range(count)])
    clusters = []
    for label, centre in enumerate(centres):
        block = diagonals[np.array(order) == label]
        is_own_mirror = abs(centres - centre.conjugate()).argmin() == label
        clusters.append((block.mean(axis=0), len(block), bool(is_own_mirror)))
    return clusters


def _clusters(values: Array, count: int) -> Array:
    """Labels from 0 to ``count`` - 1, by joining the nearest values first."""
    if count == len(values):
        return np.arange(count)
    from scipy.cluster.hierarchy import cut_tree, linkage
    from scipy.spatial.distance import pdist

    tree = linkage(pdist(np.column_stack([values.real, values.imag])), "single")
    labels: Array = cut_tree(tree, n_clusters=[count])[:, 0]
    return labels
