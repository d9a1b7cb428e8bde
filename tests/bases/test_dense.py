"""Echelon forms modulo a prime, on wide matrices."""

import numpy as np
import pytest

from escalier._kernel.control import Control
from escalier._kernel.modular.dense import Dense, RowSpace

PRIME = 32003


@pytest.mark.parametrize("density", [1, 0.002])
def test_the_relations_of_a_wide_matrix_span_its_kernel(density):
    rng = np.random.default_rng(0)
    rank, width = 70, 10_000
    rows = rng.integers(PRIME, size=(rank, width)) * (rng.random((rank, width)) < density)
    for row, start in zip(rows, rng.permutation(rank) * 140, strict=True):
        row[:start], row[start] = 0, 1  # pivots far apart, in no order
    mixtures = rng.integers(PRIME, size=(20, rank)) @ rows % PRIME
    rows = np.vstack([mixtures[:5], rows, mixtures[5:]])
    matrix = Dense(len(rows), width, PRIME)
    matrix.write(0, rows)
    space = RowSpace(width, PRIME, Control())
    assert len(space.add(matrix, 0, len(rows))) == rank
    pivots, others, relations = space.relations()
    assert pivots == [140 * k for k in range(rank)]
    kernel = np.frombuffer(relations.read(), np.int64).reshape(len(others), rank)
    assert not ((rows[:, others] + rows[:, pivots] @ kernel.T) % PRIME).any()
