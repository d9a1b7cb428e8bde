"""Echelon forms modulo a prime, on wide matrices."""

import numpy as np
import pytest

import escalier as es
from escalier._kernel.control import Control
from escalier._kernel.modular.dense import Dense, RowSpace
from escalier._kernel.modular.lanes import supported_levels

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


@pytest.mark.parametrize("level", supported_levels())
@pytest.mark.parametrize("prime", [3, 32749, 32771, 131071, 2**31 - 1, 2**61 - 1])
def test_the_largest_residues_do_not_overflow(level, prime):
    """The last rows are all p / 2 in the pivot columns, and so are the rows that clear those."""
    rank, free = 67, 203
    rows = [[int(i == j) for j in range(rank)] + [prime // 2] * free for i in range(rank)]
    for factor in [prime // 2, prime - prime // 2] * 9:
        rows.append([factor] * rank + [rank * factor * (prime // 2) % prime] * free)
    with es.settings(simd=level):
        matrix = Dense(len(rows), rank + free, prime)
        matrix.write(0, np.array(rows, np.uint64))
        space = RowSpace(rank + free, prime, Control())
        assert space.add(matrix, 0, len(rows)) == list(range(rank))
