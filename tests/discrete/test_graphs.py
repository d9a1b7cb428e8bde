"""Graphs and simplicial complexes against brute force."""

import random
from collections import Counter
from itertools import combinations, product
from math import comb, prod

import networkx as nx
import pytest

import escalier as es
from escalier.discrete import Graph, SimplicialComplex

T = es.Ring("t").gens[0]


def random_graphs(count, largest):
    rng = random.Random(count)
    for _ in range(count):
        nodes, density = range(rng.randint(1, largest)), rng.random()
        edges = [edge for edge in combinations(nodes, 2) if rng.random() < density]
        yield nodes, edges + [(v, v) for v in nodes if rng.random() < 0.04]


def subsets(items):
    return [frozenset(c) for k in range(len(items) + 1) for c in combinations(items, k)]


def test_textbook_graph():
    graph = Graph([(1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (1, 6), (1, 5), (3, 5)])
    assert graph.independence_polynomial() == 1 + 6 * T + 7 * T**2 + T**3
    assert graph.stable_set_ideal().hilbert_series().coefficients() == [1, 6, 7, 1]
    assert (graph.stability_number(), graph.largest_stable_set()) == (3, {2, 4, 6})


@pytest.mark.parametrize("n", [0, 5, 100])
def test_no_edges(n):
    assert Graph([], range(n)).independence_polynomial() == (1 + T) ** n


def test_long_path_has_binomial_counts():
    n = 200
    expected = sum(comb(n + 1 - k, k) * T**k for k in range(n // 2 + 1))
    assert Graph(nx.path_graph(n)).independence_polynomial() == expected


def test_stable_sets_and_covers_match_brute_force():
    for nodes, edges in random_graphs(60, 8):
        graph = Graph(edges, nodes)
        stable = [s for s in subsets(nodes) if not any(map(s.issuperset, edges))]
        assert graph.independence_polynomial() == sum(T ** len(s) for s in stable)
        assert graph.largest_stable_set() in stable
        assert len(graph.largest_stable_set()) == graph.stability_number() == len(stable[-1])
        covers = [prod(graph.variable(v) for v in nodes if v not in s) for s in stable]
        assert graph.cover_ideal() == es.MonomialIdeal(covers, graph.ring)


def test_ideals_count_stable_sets_and_colourings():
    for nodes, edges in random_graphs(25, 5):
        graph = Graph(edges, nodes)
        assert graph.stable_set_ideal().degree() == graph.independence_polynomial()(1)
        for k in (1, 2, 3):
            colourings = product(range(k), repeat=len(nodes))
            proper = sum(all(c[u] != c[v] for u, v in edges) for c in colourings)
            assert graph.colouring_ideal(k).degree() == proper
            assert graph.is_colourable(k) == (proper > 0)


def test_colouring_backtracks():
    for seed in range(40):
        edges = list(nx.gnm_random_graph(8, 14, seed).edges)
        found = Graph(edges, range(8)).colouring(3)
        candidates = [found] if found else ((0, *c) for c in product(range(3), repeat=7))
        assert any(all(c[u] != c[v] for u, v in edges) for c in candidates) == bool(found)
        assert not found or set(found.values()) <= {0, 1, 2}
    grotzsch = Graph(nx.mycielski_graph(4))
    assert [grotzsch.is_colourable(k) for k in (3, 4)] == [False, True]


def test_any_labels_and_forms():
    edges = [("a", (0, 1)), ((0, 1), 2.5), (2.5, "a")]
    multi = nx.MultiDiGraph(edges + edges)
    neighbours = nx.to_dict_of_lists(multi)
    for form in (edges, iter(edges), multi, nx.Graph(edges).edges, neighbours):
        assert Graph(form, ["alone"]).independence_polynomial() == (1 + 3 * T) * (1 + T)
    assert Graph(nx.empty_graph(3)).stability_number() == 3


def test_bad_graphs():
    with pytest.raises(es.InputError, match=r"edges\[1\]"):
        Graph([(1, 2), (1, 2, 3)])
    with pytest.raises(es.InputTypeError, match=r"edges\[0\].*hashable"):
        Graph([([], 2)])
    with pytest.raises(es.UnknownNameError):
        Graph([(1, 2)]).variable(3)
    with pytest.raises(es.InputError, match="characteristic"):
        Graph([(1, 2)], ring=es.Ring("a, b", es.GF(3))).colouring_ideal(3)


def test_complexes_match_brute_force():
    rng = random.Random(3)
    for _ in range(50):
        vertices = range(rng.randint(0, 6))
        given = rng.choices(subsets(vertices), k=rng.randint(0, 5))
        faces = {s for s in subsets(vertices) if any(map(s.issubset, given))}
        shape = SimplicialComplex(given, vertices)
        ideal = shape.stanley_reisner_ideal()
        for s in subsets(vertices):
            assert (tuple(int(v in s) for v in vertices) in ideal) == (s not in faces)
        sizes = Counter(map(len, faces))
        assert shape.f_vector() == tuple(sizes[k] for k in range(len(sizes)))
        d = shape.dimension() + 1
        from_faces = sum(f * T**k * (1 - T) ** (d - k) for k, f in sizes.items())
        assert sum(h * T**k for k, h in enumerate(shape.h_vector())) == from_faces
        assert SimplicialComplex.from_ideal(ideal, vertices) == shape


def test_octahedron():
    sphere = SimplicialComplex.from_ideal(["a*b", "c*d", "e*f"])
    assert (sphere.f_vector(), sphere.h_vector()) == ((1, 6, 12, 8), (1, 3, 3, 1))
    with pytest.raises(es.InputError, match="squarefree"):
        SimplicialComplex.from_ideal(["a^2"])


def test_hard_squares_on_a_shuffled_grid():
    """The published number of stable sets of the 10 x 10 grid (OEIS A006506)."""
    grid = nx.grid_2d_graph(10, 10)
    nodes = random.Random(0).sample(list(grid), 100)
    assert Graph(grid, nodes).independence_polynomial()(1) == 2030049051145980050
