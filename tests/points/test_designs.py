import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, islice, product
from math import comb, prod

import numpy as np
import pytest
from flint import fmpz_mat, nmod_mat

import escalier as es
from escalier.points.designs import search

GRID = es.Design.full_factorial({"x": 3, "y": 3})
FIVE = es.Design([(0, 0), (0, -1), (1, 0), (1, 1), (-1, 1)])
STUDY = es.Design.full_factorial(dict.fromkeys("abcde", 3))


def exponents(model):
    return frozenset(m.leading_exponents for m in model)


def all_models(n, size):
    """By adding monomials to smaller models in every way."""
    models = {frozenset([(0,) * n])}
    for _ in range(size - 1):
        models = {
            model | {m}
            for model in models
            for m in {(*a[:v], a[v] + 1, *a[v + 1 :]) for a in model for v in range(n)} - model
            if all((*m[:v], e - 1, *m[v + 1 :]) in model for v, e in enumerate(m) if e)
        }
    return models


def is_identified(runs, model, p=0):
    rows = [[prod(map(pow, map(int, run), m)) for m in model] for run in runs]
    return (nmod_mat(rows, p) if p else fmpz_mat(rows)).rank() == len(model)


def test_five_runs_identify_a_model_that_no_order_gives():
    R = FIVE.ring
    named = [
        [*map(R, ["1", "x", "y", *t])] for t in (["x*y", "x^2"], ["x*y", "y^2"], ["x^2", "y^2"])
    ]
    assert sorted(map(sorted, map(exponents, FIVE.models()))) == sorted(
        map(sorted, map(exponents, named))
    )
    assert {exponents(m) for m, _ in FIVE.algebraic_models()} == set(map(exponents, named[:2]))
    assert [FIVE.weights_for(model) is None for model in named] == [False, False, True]
    assert all(map(FIVE.identifies, named))


def test_four_point_fractions_of_the_grid():
    counts = Counter(len(list(GRID.fraction(runs).models())) for runs in combinations(GRID, 4))
    assert counts == {1: 45, 2: 45, 3: 36} == GRID.best_fractions(4).distribution
    assert len(set(GRID.smallest_fractions("1, x, y, x*y"))) == 81
    best = list(GRID.best_fractions(4))
    assert len(set(best)) == 36
    assert {len(list(fraction.models())) for fraction in best} == {3}


@pytest.mark.parametrize("seed", range(8))
def test_models_against_brute_force(seed):
    rng, p = random.Random(seed), [0, 0, 0, 5][seed % 4]
    runs = rng.sample(list(product(range(4), range(3), range(3))), rng.randint(4, 8))
    D = es.Design(runs, field=p)
    for size in (3, len(runs)):
        found = list(map(exponents, D.models(size)))
        expected = {m for m in all_models(3, size) if is_identified(runs, m, p)}
        assert len(found) == len(expected)
        assert set(found) == expected
    fan = list(D.algebraic_models())
    algebraic = {exponents(model) for model, _ in fan}
    assert len(algebraic) == len(fan)
    assert algebraic == {m for m in expected if D.weights_for(m) is not None}
    for model, weights in fan:
        assert set(D.normal_set(es.orders.Weights(weights, "lex"))) == set(model)
    for _ in range(15):
        weights = [rng.randint(1, 3) ** rng.randint(1, 4) for _ in range(3)]
        assert exponents(D.normal_set(es.orders.Weights(weights))) in algebraic


@pytest.mark.parametrize("field", [0, 7])
def test_direct_test_and_smallest_fractions(field):
    rng = random.Random(field)
    runs = rng.sample(list(product(range(3), range(3), range(2))), 13)
    D = es.Design(runs, field=field)
    for model in rng.sample(sorted(all_models(3, 7), key=sorted), 25):
        assert D.identifies(model) == is_identified(runs, model, field)
        if D.identifies(model):
            one = D.smallest_fraction(model)
            assert len(one) == 7
            assert is_identified(one, model, field)
        else:
            assert list(D.smallest_fractions(model)) == []
            with pytest.raises(es.NoAnswerError, match="aliased"):
                D.smallest_fraction(model)
    model = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0)]
    expected = [c for c in combinations(runs, 4) if is_identified(c, model, field)]
    assert [fraction.runs for fraction in D.smallest_fractions(model)] == expected


@pytest.mark.parametrize(
    ("levels", "size", "field"),
    [
        ({"a": 2, "b": 2, "c": 2}, 4, 0),
        ({"a": [10, 20, 30], "b": [0, 1, 5]}, 5, 0),
        ({"a": 3, "b": 2, "c": 2}, 4, 0),
        ({"a": [0, 1, 10**12], "b": [1, 2**31, 7]}, 4, 0),
        ({"a": 3, "b": 3}, 4, 3),
        ({"a": 3, "b": 3}, 3, 2**61 - 1),
    ],
)
def test_exhaustive_search_against_brute_force(levels, size, field):
    D = es.Design.full_factorial(levels, field=field)
    models = all_models(len(levels), size)
    scores = {c: sum(is_identified(c, m, field) for m in models) for c in combinations(D, size)}
    for fewest, extreme in ((False, max), (True, min)):
        found = D.best_fractions(size, fewest=fewest)
        assert (found.proved, found.exhaustive) == (True, True)
        assert found.distribution == Counter(scores.values())
        best = extreme(scores.values())
        assert sorted(f.runs for f in found) == sorted(c for c in scores if scores[c] == best)


def test_a_prime_that_divides_a_determinant_loses_no_model(monkeypatch):
    primes = search.random_primes
    monkeypatch.setattr(search, "random_primes", lambda: (p for s in ([5], primes()) for p in s))
    D = es.Design.full_factorial({"a": [0, 5, 2**40 + 1], "b": [0, 1, 6]})
    counts = Counter(len(list(D.fraction(runs).models())) for runs in combinations(D, 3))
    assert D.best_fractions(3).distribution == counts


def test_symmetry_makes_the_product_study_feasible():
    found = STUDY.best_fractions(3)
    assert found.exhaustive
    assert sum(found.distribution.values()) == comb(243, 3) > 1000 * found.examined


def test_a_search_within_a_budget_says_what_it_is():
    with es.settings(seed=1):
        most, fewest = (STUDY.best_fractions(7, fewest=f, budget=100) for f in (False, True))
    assert (most.proved, most.exhaustive, most.examined) == (False, False, 100)
    assert "not proved" in repr(most)
    assert most.models == len(list(most.best.models())) > 100
    assert (fewest.models, fewest.proved, len(list(fewest.best.models()))) == (1, True, 1)


def test_large_enumerations_are_lazy_or_refused():
    quadratic = [m for m in product(range(3), repeat=5) if sum(m) <= 2]
    assert [len(f) for f in islice(STUDY.smallest_fractions(quadratic), 3)] == [21] * 3
    assert len(list(es.Design.full_factorial({"a": 4, "b": 3, "c": 3}).models())) == 1
    with pytest.raises(es.SizeLimitError, match="runs"):
        es.Design.full_factorial({f"x{i}": 3 for i in range(40)})
    wide = es.Design(np.random.default_rng(1).integers(0, 2, (64, 200)))
    with pytest.raises(es.SizeLimitError, match="too many"):
        wide.models()
    with pytest.raises(es.SizeLimitError, match="too many"):
        wide.indicator()


def test_fraction_of_a_factorial_that_is_too_large_to_list():
    words = [c for k in (2, 3, 4, 5) for c in combinations("abcde", k)]
    equations = [f"x{i} = {'*'.join(word)}" for i, word in enumerate(words)]
    D = es.Design.from_equations(
        dict.fromkeys([*"abcde", *(f"x{i}" for i in range(26))], 2), equations
    )
    assert len(D) == 32
    assert D.identifies([1, *D.ring.gens])


def test_indicator_and_aliases():
    full = es.Design.full_factorial({"a": [1, 2.5, 4], "b": ["no", "yes"], "c": 3})
    runs = random.Random(2).sample(full.runs, 7)
    D = full.fraction([*runs, runs[0]])
    for run, point in zip(full, full.points, strict=True):
        assert D.indicator().evaluate(point) == (run in runs)
        assert D.indicator(replicates=True).evaluate(point) == D.runs.count(run)
    assert set(full.fraction(equations=[D.indicator() - 1])) == set(runs)
    aliases = D.aliases()
    assert len(aliases) == 18 - 7
    assert all(m.evaluate(p) == f.evaluate(p) for m, f in aliases.items() for p in D.points)
    assert D.aliases(2) == {m: f for m, f in aliases.items() if m.degree() <= 2}


def test_fit_with_replicates_against_numpy():
    rng = np.random.default_rng(3)
    runs, responses = rng.integers(0, 3, (20, 2)), rng.integers(0, 100, (20, 2)) / 10
    D = es.Design(runs)
    for model in (None, "1, x, y, x*y", "x^2"):
        for fit, column in zip(D.fit(responses, model), responses.T, strict=True):
            X = np.array([[float(m.evaluate(run)) for m in fit.coefficients] for run in D])
            expected = np.linalg.lstsq(X, column, rcond=None)[0]
            assert np.allclose(list(map(float, fit.coefficients.values())), expected)
            assert np.allclose(list(map(float, fit.residuals)), column - X @ expected)
            assert fit.degrees_of_freedom == 20 - X.shape[1]
    with pytest.raises(es.NoAnswerError, match="does not identify"):
        D.fit(responses, "1, x, x^2, x^3")
    with pytest.raises(es.UnsupportedError, match="QQ"):
        es.Design([0, 1, 2], field=5).fit([1, 2, 4], "1, x")
    assert es.Design([0, 1, 2], field=5).fit([1, 2, 0]).residuals == (0, 0, 0)


def test_words_as_levels():
    data = {"heat": ["High", "Low", "Medium"], "kind": ["t10", "t2", "t2"], "s": ["+", "-", "0"]}
    D = es.Design(data | {"yield": [5, 1, 2.5]}, responses="yield")
    assert D.coding == {
        "heat": {"Low": -1, "Medium": 0, "High": 1},
        "kind": {"t2": -1, "t10": 1},
        "s": {"-": -1, 0: 0, "+": 1},
    }
    fit = D.fit("yield")
    assert fit.predict({"s": 0, "kind": "t2", "heat": "Medium"}) == Fraction(5, 2)
    assert pickle.loads(pickle.dumps(D)) == D == es.Design(D)
    declared = es.Design([("b",), (0,)], {"dose": [0, "b", "a", "c"]})
    assert list(declared.points) == [(-1,), (-3,)]


def test_roots_of_unity_as_levels():
    levels = dict.fromkeys("ab", ("1", "w", "w^2"))
    full = es.Design.full_factorial(levels, field="QQ[w]/(w^2 + w + 1)")
    assert full.fraction(equations="a*b = 1").indicator() == full.ring("(1 + a*b + a^2*b^2)/3")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: es.Design([(1,), ("l",), (2,)]), "row 2, column 1 is 'l', but other rows hold"),
        (lambda: es.Design(["low", "Low", "high"]), "spell a level in one way"),
        (lambda: es.Design(["rye", "rye.", "oat"]), "spell a level in one way"),
        (lambda: es.Design(["low", "NA"]), "row 2, column 1 is NA"),
        (lambda: es.Design(["a", "b", "c"], field=2), "not all distinct"),
        (lambda: es.Design.full_factorial({"a": [1, 1.0]}), "not all distinct"),
        (lambda: es.Design.full_factorial({"a": []}), "no levels"),
        (lambda: es.Design.full_factorial([[0, 1]]), "dict"),
        (lambda: GRID.fraction([(0, 2)]), "row 1, column 2 is 2, which is not a level of y"),
        (lambda: FIVE.fraction([(-1, -1)]), "not in the design"),
        (lambda: GRID.fraction(), "either"),
        (lambda: GRID.identifies("1, x, x*y"), r"x\*y without y"),
        (lambda: GRID.identifies("1 + x"), "list of monomials"),
        (lambda: GRID.best_fractions(10), "1 to 9 runs"),
        (lambda: GRID.best_fractions(3, budget=0), "budget"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(es.EscalierError, match=message):
        make()


def test_a_design_without_runs():
    D = GRID.fraction(equations="x = 5")
    assert (len(D), D.indicator(), list(D.models()), list(D.ideal())) == (0, 0, [()], [1])
    assert list(D.algebraic_models()) == [((), (1, 1))]
    assert not D.identifies("1")
    with pytest.raises(es.NoAnswerError, match="no runs"):
        D.fit([])
