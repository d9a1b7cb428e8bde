"""The kernels on exponent tuples, against brute force and closed forms."""

import random
from collections import Counter
from itertools import combinations, combinations_with_replacement, islice, product
from math import comb, prod
from operator import le, mul

import pytest

import escalier as es
from escalier._kernel.monomial.covers import irreducible_components
from escalier._kernel.monomial.polarized import minimal_generators
from escalier.bases import staircase


def in_ideal(monomial, leads):
    return any(all(map(le, lead, monomial)) for lead in leads)


def random_ideals(count, *, variables=5, generators=9, top=3):
    rng = random.Random(count)
    for _ in range(count):
        n = rng.randint(1, variables)
        size = rng.randint(0, generators)
        exponents = [0] * rng.randint(1, top) + list(range(1, top + 1))
        yield [tuple(rng.choices(exponents, k=n)) for _ in range(size)], n


def inclusion_exclusion(leads, n, weights):
    terms = Counter()
    for size in range(len(leads) + 1):
        for subset in combinations(leads, size):
            lcm = [max(column) for column in zip((0,) * n, *subset, strict=True)]
            terms[sum(map(mul, lcm, weights))] += (-1) ** size
    return {degree: value for degree, value in terms.items() if value}


def squarefree(n, *variables):
    return tuple(int(v in variables) for v in range(n))


@pytest.mark.parametrize("top", [1, 3, 60])
@pytest.mark.parametrize("scale", [1, 2**70])
def test_numerator_matches_inclusion_exclusion(top, scale):
    rng = random.Random(top)
    for leads, n in random_ideals(60, variables=14, generators=8, top=top):
        weights = [rng.randint(-2, 4) * scale for _ in range(n)]
        expected = inclusion_exclusion(leads, n, weights)
        assert staircase.hilbert_numerator(leads, n, weights) == expected


def test_numerator_with_coefficients_beyond_64_bits():
    n = 150
    star = [squarefree(n + 1, v, n) for v in range(n)]
    expected = {0: 1} | {k + 1: (-1) ** k * comb(n, k) for k in range(1, n + 1)}
    assert staircase.hilbert_numerator(star, n + 1) == expected


def test_huge_exponents_stay_sparse():
    e = 2**31 - 1
    leads = [(e, 0), (1, 1), (0, e)]
    assert staircase.hilbert_numerator(leads, 2) == {0: 1, 2: -1, e: -2, e + 1: 2}
    assert staircase.count_standard_monomials(leads, 2) == 2 * e - 1
    with pytest.raises(es.SizeLimitError, match="too many"):
        staircase.standard_monomials(leads, 2)


def test_count_of_a_box_with_unrelated_sides():
    sides = random.Random(1).sample(range(2, 2**31), 60)
    leads = [tuple(side * (u == v) for u in range(60)) for v, side in enumerate(sides)]
    assert staircase.count_standard_monomials(leads, 60) == prod(sides)


def test_power_of_the_maximal_ideal():
    n, d = 7, 6
    leads = [tuple(map(c.count, range(n))) for c in combinations_with_replacement(range(n), d)]
    assert staircase.count_standard_monomials(leads, n) == comb(n + d - 1, n)
    assert len(set(staircase.standard_monomials(leads, n))) == comb(n + d - 1, n)
    assert len(irreducible_components(leads, n)) == comb(n + d - 2, n - 1)


def test_standard_monomials_match_the_box():
    for leads, n in random_ideals(80, variables=4):
        leads += [tuple(4 * (u == v) for u in range(n)) for v in range(n)]
        expected = [m for m in product(range(4), repeat=n) if not in_ideal(m, leads)]
        assert sorted(staircase.standard_monomials(leads, n)) == expected
        assert staircase.count_standard_monomials(leads, n) == len(expected)


def test_layers_of_an_infinite_staircase():
    for leads, n in random_ideals(40, variables=3):
        layers = islice(staircase.standard_monomials_by_degree(leads, n), 6)
        box = sorted(product(range(5, -1, -1), repeat=n), key=sum)
        expected = [m for m in box if sum(m) < 6 and not in_ideal(m, leads)]
        assert [m for layer in layers for m in layer] == expected


def test_infinite_staircase_is_refused_with_its_dimension():
    with pytest.raises(es.DimensionError) as caught:
        staircase.standard_monomials([(1, 1, 0)], 3)
    assert caught.value.dimension == 2


def test_independent_sets_match_brute_force():
    rng = random.Random(5)
    for _ in range(120):
        n = rng.randint(3, 8)
        edges = [rng.sample(range(n), rng.choice([2, 2, 3])) for _ in range(rng.randint(0, 16))]
        leads = [squarefree(n, *edge) for edge in edges]
        subsets = [set(c) for k in range(n + 1) for c in combinations(range(n), k)]
        free = [s for s in subsets if not any(map(s.issuperset, edges))]
        maximal = {tuple(sorted(s)) for s in free if not any(s < t for t in free)}
        assert sorted(staircase.independent_sets(leads, n)) == sorted(maximal)
        assert staircase.largest_independent_set(leads, n) in maximal
        assert staircase.dimension(leads, n) == max(map(len, free))


def test_irreducible_components_are_the_outer_corners():
    for leads, n in random_ideals(100, variables=4):
        outside = {m for m in product(range(4), repeat=n) if not in_ideal(m, leads)}
        corners = [
            tuple((e + 1) % 4 for e in m)
            for m in outside
            if not any((*m[:v], m[v] + 1, *m[v + 1 :]) in outside for v in range(n))
        ]
        assert sorted(irreducible_components(leads, n)) == sorted(corners)


def test_minimal_generators():
    for leads, n in random_ideals(12, variables=8, generators=200, top=30):
        expected = {m for m in leads if not in_ideal(m, set(leads) - {m})}
        assert sorted(minimal_generators(leads, n)) == sorted(expected)


@pytest.mark.parametrize("n", [0, 2])
def test_unit_ideal(n):
    leads = [(0,) * n]
    assert staircase.hilbert_numerator(leads, n) == {}
    assert staircase.dimension(leads, n) == -1
    assert staircase.standard_monomials(leads, n) == []
    assert staircase.count_standard_monomials(leads, n) == 0
    assert staircase.independent_sets(leads, n) == []


def test_time_limit_stops_a_hard_ideal():
    rng = random.Random(0)
    leads = [squarefree(200, *rng.sample(range(200), 3)) for _ in range(2000)]
    for function in (staircase.hilbert_numerator, staircase.dimension, staircase.independent_sets):
        with pytest.raises(es.TimeLimitError), es.settings(timeout=0.05):
            function(leads, 200)
