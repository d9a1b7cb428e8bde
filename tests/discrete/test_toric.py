"""Toric ideals against elimination, and against walks on whole fibres."""

import pickle
import random
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
import sympy

import escalier as es
from escalier._kernel.control import Control
from escalier._kernel.toric import completion
from escalier._kernel.toric.moves import Moves
from escalier.discrete.toric import binomial


def random_matrices(count, low, high, columns=5):
    rng = random.Random(count)
    for _ in range(count):
        width = rng.randint(1, columns)
        yield [[rng.randint(low, high) for _ in range(width)] for _ in range(rng.randint(1, 3))]


def by_elimination(matrix, ring):
    """The kernel of x_j -> t^(column j), with s the inverse of the product of the t."""
    m, n = len(matrix), len(ring.variables)
    names = ["s", *(f"t{i}" for i in range(m)), *ring.variables]
    big = es.Ring(names, order=es.orders.Blocks(m + 1, n))
    generators = [binomial(big, [1] * (m + 1) + [0] * n)]
    for j, column in enumerate(zip(*matrix, strict=True)):
        generators.append(binomial(big, [0, *column, *(-(k == j) for k in range(n))]))
    return [ring(g) for g in es.groebner(generators) if not any(g.degrees()[: m + 1])]


def table_margins(*sides):
    cells = list(product(*map(range, sides)))
    return [
        [int((cell[a], cell[b]) == margin) for cell in cells]
        for a, b in ((0, 1), (0, 2), (1, 2))
        for margin in product(range(sides[a]), range(sides[b]))
    ]


@pytest.mark.parametrize("low", [0, -2])
def test_bases_match_elimination(low):
    for matrix in random_matrices(40, low, 3):
        toric = es.ToricIdeal(matrix)
        expected = by_elimination(matrix, toric.ring)
        assert list(toric.groebner()) == expected
        assert all(g in toric for g in expected)
        assert toric.ring.gens[0] not in toric
        if not expected:
            assert toric.markov_basis() == []
            continue
        assert list(toric.groebner(order="lex")) == list(es.groebner(expected, order="lex"))
        minimal = [binomial(toric.ring, move) for move in toric.markov_basis()]
        assert list(es.groebner(minimal)) == expected
        for i in range(len(minimal) if len(minimal) > 1 else 0):
            assert minimal[i] not in es.groebner(minimal[:i] + minimal[i + 1 :])


def test_costs_of_any_sign_give_true_groebner_bases():
    rng, checked = random.Random(2), 0
    for matrix in random_matrices(60, -1, 4):
        toric = es.ToricIdeal(matrix)
        costs = [[rng.randint(-2, 3) for _ in matrix[0]] for _ in range(rng.randint(1, 2))]
        try:
            basis = toric.groebner(costs)
        except es.NoAnswerError:
            continue
        for move in toric.test_set(costs):
            assert list(np.dot(costs, move)) >= [0] * len(costs)
        if len(basis):
            assert list(basis) == list(es.groebner(list(toric.groebner()), order=basis.order))
            checked += 1
    assert checked > 15


def test_markov_basis_connects_the_fibres():
    matrix = [[1, 1, 1, 1, 1], [0, 1, 3, 4, 7]]
    moves = es.ToricIdeal(matrix).markov_basis()
    points = {x for x in product(range(7), repeat=5) if sum(x) == 6}
    walk = nx.Graph((x, y) for x in points for v in moves if (y := tuple(np.add(x, v))) in points)
    walk.add_nodes_from(points)
    assert nx.number_connected_components(walk) == len({np.dot(matrix[1], x) for x in points})


@pytest.mark.parametrize(("sides", "size"), [((2, 3, 3), 15), ((3, 3, 3), 81), ((3, 3, 4), 450)])
def test_published_sizes_of_markov_bases_of_tables(sides, size):
    assert len(es.ToricIdeal(table_margins(*sides)).markov_basis()) == size


def test_more_columns_than_a_mask_has_bits():
    columns = list(product(range(3), range(24)))
    matrix = [[int(column[a] == i) for column in columns] for a in (0, 1) for i in range(24)]
    assert len(es.ToricIdeal(matrix).test_set()) == 3 * (24 * 23 // 2)


def test_degenerate_matrices():
    assert list(map(str, es.ToricIdeal([[0, 1]]).groebner())) == ["x1 - 1"]
    assert es.ToricIdeal([[1, 2], [2, 4], [0, 0]]).markov_basis() == [(2, -1)]
    assert list(es.ToricIdeal([[1, 0], [0, 1]]).groebner()) == []
    assert es.ToricIdeal(np.zeros((0, 2))).test_set() == [(1, 0), (0, 1)]
    assert es.ToricIdeal([[]]).markov_basis() == []


def test_large_entries():
    big, lex = 10**12, [(1, 0, 0), (0, 1, 0)]
    assert es.ToricIdeal([[1, big, big + 1]]).markov_basis() in (
        [(1, 1, -1), (big, -1, 0)],
        [(1, 1, -1), (big + 1, 0, -1)],
    )
    with pytest.raises(es.SizeLimitError, match=r"2\^62"):
        es.ToricIdeal([[1, 2**70]]).markov_basis()
    with pytest.raises(es.SizeLimitError, match=r"2\^62"):  # only a reduction overflows
        completion.groebner(
            Moves(3, [(1, -big, 0), (0, 1, -big)]), lex, range(3), [0] * 3, Control()
        )


def test_forms_of_input_agree():
    rows = [[3, 4, 5]]
    expected = es.ToricIdeal(rows).test_set()
    for form in (np.array(rows, float), scipy.sparse.csr_array(rows), sympy.Matrix(rows)):
        assert es.ToricIdeal(form).test_set() == expected


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[1, 2], [3, 4.5]], r"matrix\[1\]\[1\] is 4.5"),
        ([[1, Fraction(1, 2)]], r"matrix\[0\]\[1\] is 1/2"),
        ([[float("nan")]], r"matrix\[0\]\[0\] is nan"),
        ([[1, "2"]], r"matrix\[0\]\[1\] is '2'"),
        ([[1, 2], [3]], r"matrix\[1\] has 1 entries"),
        ([1, 2], r"matrix\[0\] must be a list"),
        ([], "no rows"),
    ],
)
def test_errors_name_the_place(matrix, message):
    with pytest.raises((es.InputError, es.InputTypeError), match=message):
        es.ToricIdeal(matrix)


def test_unbounded_cost_is_refused():
    with pytest.raises(es.NoAnswerError, match=r"\(1, 1\)"):
        es.ToricIdeal([[1, -1]]).test_set([1, -2])


def test_usable_after_a_time_limit():
    toric = es.ToricIdeal([[1, 10**12, 10**12 + 1]])
    with pytest.raises(es.TimeLimitError), es.settings(timeout=0.05):
        toric.test_set()  # its grevlex basis has 10^12 elements
    assert len(pickle.loads(pickle.dumps(toric)).markov_basis()) == 2
