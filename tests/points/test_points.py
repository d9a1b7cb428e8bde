import pickle
import random
from fractions import Fraction
from functools import reduce
from itertools import product
from math import comb
from operator import and_

import numpy as np
import pandas as pd
import pytest

import escalier as es
from escalier._kernel.polynomials.arithmetic import add
from escalier.bases import lifting
from escalier.points import ProjectivePoints, linear, modular, number_fields

GAUSSIAN = es.NumberField("i^2 + 1")
FIELDS = [es.QQ, es.GF(2), es.GF(5), es.GF(32003), es.GF(2**61 - 1), es.GF(2**89 - 1), GAUSSIAN]
ORDERS = ["grevlex", "lex", "grlex", "weights(1, 5, 2)", "blocks(lex:1, grevlex:2)"]


def random_rows(rng, field, count, n=3):
    def coordinate():
        a = rng.randint(-2, 2)
        if field == GAUSSIAN:
            return a + rng.randint(0, 1) * field.gens[0]
        return Fraction(a, rng.choice([1, 1, 3]))

    return [[coordinate() for _ in range(n)] for _ in range(count)]


def maximal_ideal(ring, point):
    return es.Ideal([x - a for x, a in zip(ring.gens, point, strict=True)])


@pytest.mark.parametrize(
    ("rows", "basis"),
    [
        ([(1, 4), (2, 5), (3, 6)], ["x - y + 3", "y^3 - 15*y^2 + 74*y - 120"]),
        ([(1, 2), (2, 2), (3, 2)], ["x^3 - 6*x^2 + 11*x - 6", "y - 2"]),
        ([(1, 1), (1, 2), (2, 2)], ["x^2 - 3*x + 2", "x*y - 2*x - y + 2", "y^2 - 3*y + 2"]),
        (
            [("1/3", 5, 0.5), (1, 2, 0.2), (2, 2, 3), (2, 2, 2)],
            [
                "x + 155/189*z^3 - 1537/378*z^2 + 1795/378*z - 113/63",
                "y - 8/3*z^3 + 208/15*z^2 - 56/3*z + 6/5",
                "z^4 - 57/10*z^3 + 48/5*z^2 - 47/10*z + 3/5",
            ],
        ),
    ],
)
@pytest.mark.parametrize("few", [0, 12])
def test_worked_examples(rows, basis, few, monkeypatch):
    monkeypatch.setattr(linear, "FEW_CONDITIONS", few)
    assert list(map(str, es.Points(rows, order="lex").ideal().groebner())) == basis


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("order", ORDERS)
def test_basis_separators_and_interpolation(field, order):
    rng = random.Random(f"{field}{order}")
    for count in (3, 7 if field in FIELDS[-2:] else 14):
        V = es.Points(random_rows(rng, field, count), field=field, order=order)
        standard = V.normal_set()
        G = V.groebner()
        assert G.proved
        assert not any(g.evaluate(point) for g in G for point in V)
        assert set(standard) == set(V.ideal().quotient_ring().basis)
        assert len(standard) == len(V)
        assert all(
            g.leading_coefficient == 1 and set(g.monomials()[1:]) <= set(standard) for g in G
        )
        for polynomials in (V.separators(), V.lagrange()):
            assert [[f.evaluate(p) for p in V] for f in polynomials] == np.eye(len(V)).tolist()
        assert G.reduce_all(V.lagrange()) == V.separators()
        planted = V.ring("x^2*y - 7/3*z^3 + 1")
        assert V.interpolate([planted.evaluate(p) for p in V]) == G.reduce(planted)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_ideal_is_the_intersection_of_powers_of_maximal_ideals(field):
    rng = random.Random(str(field))
    for multiplicities in ([1] * (7 if field in FIELDS[-2:] else 14), [1, 2, 3, 1], [2, 1]):
        rows = random_rows(rng, field, len(multiplicities))
        V = es.Points(rows, field=field, multiplicities=multiplicities)
        powers = [maximal_ideal(V.ring, p) ** m for p, m in zip(V, V.multiplicities, strict=True)]
        meet = reduce(and_, powers)
        assert V.groebner() == meet.groebner()
        lex = V.groebner("lex")
        assert all(g in meet for g in lex)
        assert V.degree() == meet.degree() == es.MonomialIdeal(lex.leading_monomials).degree()
        targets = [V.ring(f"{k}*x^2*y + y - {k}*z") for k in range(len(V))]
        f = V.interpolate(targets)
        assert all(f - g in power for g, power in zip(targets, powers, strict=True))
        assert all(e * e - e in meet for e in V.separators())


@pytest.mark.parametrize("field", [es.QQ, es.GF(5), es.GF(32003)], ids=str)
def test_solving_returns_the_points(field):
    V = es.Points(random_rows(random.Random(3), field, 15), field=field)
    assert sorted(s.coordinates for s in V.ideal().solve()) == sorted(V)


@pytest.mark.parametrize("field", [es.QQ, es.GF(32003)], ids=str)
def test_points_in_special_position(field):
    V = es.Points([(t, t * t - 1, 3 * t) for t in range(70)], field=field)
    assert max(m.degree() for m in V.normal_set()) == 35
    assert V.ideal() == es.Ideal(["y - x^2 + 1", "z - 3*x", product_of_roots(V.ring, 70)], V.ring)


def product_of_roots(ring, count):
    return reduce(lambda f, t: f * (ring.gens[0] - t), range(count), ring.one)


def test_many_points_with_threads():
    rng = random.Random(1)
    rows = [(t := rng.randrange(10007), rng.randrange(10007), t * t) for _ in range(700)]
    with es.settings(threads=3):
        V = es.Points(rows, field=10007)
        G = V.groebner()
    assert V.ideal().degree() == len(V)
    assert not any(g.evaluate(p) for g in G for p in rows[::50])


@pytest.mark.parametrize("trouble", [lambda p: p, lambda p: Fraction(1, p), lambda p: 2 + p])
def test_unlucky_first_prime(trouble, monkeypatch):
    """Modulo that prime, two points meet, a denominator vanishes, or the staircase changes."""
    bad, primes = 2**31 - 1, lifting.random_primes
    rows = [(t, t) for t in range(3, 17)] + [(0, 0), (2, trouble(bad)), (0, trouble(bad))]
    rows = rows[:-1] if trouble(bad) == 2 + bad else rows
    monkeypatch.setattr(linear, "FEW_CONDITIONS", 100)
    exact = es.Points(rows)
    expected = exact.groebner(), exact.separators()
    monkeypatch.setattr(linear, "FEW_CONDITIONS", 0)
    for module in (lifting, linear):
        monkeypatch.setattr(
            module,
            "random_primes",
            lambda *a, **k: (p for source in ([bad], primes(*a, **k)) for p in source),
        )
    assert (es.Points(rows).groebner(), es.Points(rows).separators()) == expected


@pytest.mark.parametrize("last", [(0, 13), (1, 14)])
def test_unlucky_prime_over_a_number_field(last, monkeypatch):
    rows = [(t, t) for t in range(7)] + [("i/2", "i/2"), last]
    monkeypatch.setattr(number_fields, "random_primes", lambda: iter([3, 2, 13]))
    found = es.Points(rows, field=GAUSSIAN).groebner()
    monkeypatch.setattr(linear, "FEW_CONDITIONS", 100)
    assert found == es.Points(rows, field=GAUSSIAN).groebner()


def test_a_wrong_lift_is_caught_by_the_exact_check(monkeypatch):
    V = es.Points([(Fraction(t, 2), t * t) for t in range(14)])
    lift, calls = modular.lift, []

    def wrong_at_first(task, control, attempt):
        calls.append(attempt)
        found = lift(task, control, attempt=attempt)
        error = task.context.constant(1, 10**40)
        return found if attempt else [add(f, error) for f in found]

    monkeypatch.setattr(modular, "lift", wrong_at_first)
    assert V.groebner()[-1] == V.ring("x^2 - y/4")
    assert V.interpolate(range(14)) == V.ring("2*x")
    assert es.Design([0, 1, 2]).fit([1, 3, 5], "1, x").polynomial == es.Ring("x")("2*x + 1")
    assert calls == [0, 1] * 3


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("order", ORDERS[:2])
def test_adding_points_updates_what_is_known(field, order, monkeypatch):
    rows = random_rows(random.Random(5), field, 9)
    fresh = es.Points(rows, field=field, order=order)
    expected = fresh.groebner(), fresh.separators(), fresh.normal_set()
    V = es.Points([], fresh.ring)
    V.groebner(), V.separators()
    monkeypatch.delattr(linear, "vanishing_basis")
    monkeypatch.delattr(linear, "combinations")
    for row in [*rows, rows[0]]:
        V = V.with_point(row)
    assert (V.groebner(), V.separators(), V.normal_set()) == expected


@pytest.mark.parametrize("field", [es.QQ, es.GF(13), GAUSSIAN, "GF(2)(a)"], ids=str)
def test_shape_lemma(field):
    V = es.Points(list(product(range(2), repeat=3)), field=field)
    basis, form = V.shape_basis()
    assert basis.leading_exponents == ((1, 0, 0), (0, 1, 0), (0, 0, 8))
    assert not any(g.evaluate((*p[:2], form.evaluate(p))) for g in basis for p in V)


def test_shape_lemma_keeps_a_separating_coordinate_and_knows_when_there_is_none():
    basis, form = es.Points([(0, 1), (1, 1), (2, 5)]).shape_basis()
    assert (basis.ring.variables, str(form)) == (("y", "x"), "x")
    with pytest.raises(es.NoAnswerError, match="larger field"):
        es.Points([(0, 0), (1, 0), (0, 1)], field=2).shape_basis()
    with pytest.raises(es.NoAnswerError):  # a conic in GF(5)^2 has every direction
        es.Points([(t, t * t) for t in range(4)] + [(0, 1)], field=5).shape_basis()


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_projective_points(field):
    rng = random.Random(str(field))
    for multiplicities in ([1] * (5 if field in FIELDS[-2:] else 15), [2, 1, 3]):
        rows = [row for row in random_rows(rng, field, 60) if any(map(field, row))]
        X = ProjectivePoints(
            rows[: len(multiplicities)], field=field, multiplicities=multiplicities
        )
        x = X.ring.gens
        primes = [
            es.Ideal([x[i] * field(p[j]) - x[j] * field(p[i]) for i in range(3) for j in range(i)])
            for p in rows
        ]
        meet = reduce(and_, (P**m for P, m in zip(primes, multiplicities, strict=False)))
        assert X.groebner() == meet.groebner()
        lex = X.groebner("lex")
        assert all(g in meet for g in lex)
        assert es.MonomialIdeal(lex.leading_monomials).hilbert_series() == meet.hilbert_series()
        assert X.hilbert_series() == meet.hilbert_series()


def test_projective_edge_cases():
    plane = ProjectivePoints(list(product(range(2), repeat=3))[1:], field=2)
    assert [plane.hilbert_function(d) for d in range(5)] == [1, 3, 6, 7, 7]
    assert list(ProjectivePoints([], variables="x, y").groebner()) == [1]
    assert ProjectivePoints([], variables="x, y").hilbert_function(3) == 0
    assert list(ProjectivePoints([(2,), (3,)]).groebner()) == []
    assert ProjectivePoints([(1, 1, 1)], multiplicities=3).hilbert_function(9) == comb(4, 2)
    with pytest.raises(es.InputError, match="row 2 is zero"):
        ProjectivePoints([(1, 0), (0, 0)])


@pytest.mark.parametrize(
    "data",
    [
        [(0.1, 2), (1.5, -3)],
        [("0.1", "2"), ("3/2", Fraction(-3))],
        np.array([(0.1, 2), (1.5, -3)]),
        np.array([(0.1, 2), (1.5, -3)], dtype=np.float32),
        np.array([(2, 0.1), (-3, 1.5)], dtype=[("y", int), ("x", np.float32)]),
        pd.DataFrame({"y": [2, -3], "x": np.array([0.1, 1.5], dtype=np.float32)}, index=[7, 3]),
        pd.DataFrame([(0.1, 2), (1.5, -3)]),
        {"x": [0.1, 1.5], "y": [2, -3], "label": ["a", "b"]},
        [{"y": 2, "x": 0.1}, {"x": 1.5, "y": -3}],
        es.solve(["(10*x - 1)*(2*x - 3)", "14*y + 50*x = 33"]),
    ],
    ids=lambda data: type(data).__name__,
)
def test_sources_are_read_exactly(data):
    assert list(es.Points(data, es.Ring("x, y"))) == [(Fraction(1, 10), 2), (Fraction(3, 2), -3)]


def test_large_integers_in_a_data_frame_stay_exact():
    frame = pd.DataFrame({"n": [2**60 + 1], "r": [0.5]})
    assert es.Points(frame)[0] == (2**60 + 1, 0.5)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([(1, 2), (3,)], "row 2 has 1 cell"),
        ([(1, 2), (3, None)], "row 2, column 2 is empty"),
        ([(1, 2), (3, "")], "row 2, column 2 is empty"),
        (np.array([[1, 2], [np.nan, 1]]), "row 2, column 1 is nan"),
        (np.array([[1, 2], [-np.inf, 1]], dtype=np.float32), "row 2, column 1 is -inf"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "row 1, column 2 is empty"),
        (np.ma.array([[1, 2]], mask=[[0, 1]], dtype=np.float32), "row 1, column 2 is empty"),
        (pd.DataFrame({"a": pd.array([1, None], dtype="Int64")}), "row 2, column 'a' is empty"),
        ({"a": [1, 2], "b": [1]}, "row 2 is incomplete"),
        ([(1, "two")], "row 1, column 2: 'two' is not a number"),
        ([(1, 2j)], "row 1, column 2"),
        (np.zeros((2, 2, 2)), "row 1, column 1"),
        (5, "must be a list"),
    ],
)
def test_bad_data_is_named(data, message):
    with pytest.raises(es.EscalierError, match=message):
        es.Points(data)


def test_bad_arguments():
    with pytest.raises(es.InputError, match="row 1 has 2 coordinates"):
        es.Points([(1, 2)], es.Ring("x"))
    with pytest.raises(es.InputError, match="no column is called 'z'"):
        es.Points({"x": [1], "y": [2]}, es.Ring("y, z"))
    with pytest.raises(es.UnsupportedError, match="global"):
        es.Points([(1, 2)], order="neglex")
    with pytest.raises(es.InputError, match="row 1, column 1"):
        es.Points([("1/7",)], field=7)
    with pytest.raises(es.InputError, match="row 2: a multiplicity"):
        es.Points([1, 2], multiplicities=[1, 0])
    with pytest.raises(es.SizeLimitError):
        es.Points([(1, 2, 3)], multiplicities=10**6).ideal()
    with pytest.raises(es.InputTypeError, match="feild"):
        es.Points([1], feild=7)


def test_repeats_and_columns_of_values():
    V = es.Points({"x": [0, 1, 0, 2], "u": [1, 2, 1, 5], "v": [0, 0, 1, 0]}, variables="x")
    f, x = V.ring("x^2 + 1"), V.ring("x")
    assert len(V) == 3
    assert V.interpolate("u") == V.interpolate([1, 2, 5]) == V.interpolate([1, 2, 1, 5]) == f
    assert V.interpolate(np.array([[1, 0], [2, 1], [5, 2]])) == [f, x]
    assert V.interpolate(["u", "x"]) == {"u": f, "x": x}
    assert V.interpolate(pd.DataFrame({"a": [0, 0, 0]})) == {"a": 0}
    with pytest.raises(es.InputError, match=r"row 3 repeats the point \(0\) of row 1"):
        V.interpolate("v")
    with pytest.raises(es.InputError, match="got 2 values for 4 points"):
        V.interpolate([1, 2])
    assert es.Points(range(20)).interpolate([0] * 20) == 0
    assert len(es.Points([1, 8], field=7)) == 1


@pytest.mark.parametrize("field", [es.QQ, es.GF(7)], ids=str)
def test_no_points(field):
    for V in (es.Points([], es.Ring("x, y", field)), es.Points([], field=field)):
        assert list(V.ideal().groebner()) == [1]
        assert V.normal_set() == V.normal_set("lex") == V.separators() == V.lagrange() == []
        assert V.interpolate([]) == 0
    assert es.Points(np.empty((0, 2))).ring.variables == ("x", "y")
    assert list(es.Points([()], field=field).groebner()) == []


def test_limits_leave_the_points_usable_and_they_pickle():
    V = es.Points(random_rows(random.Random(1), es.QQ, 30), multiplicities=[2] + [1] * 29)
    with pytest.raises(es.TimeLimitError), es.settings(timeout=1e-9):
        V.ideal()
    assert V.ideal().degree() == V.degree()
    copy = pickle.loads(pickle.dumps(V))
    assert copy == V == es.Points(V)
    assert hash(copy) == hash(V)
    assert V[3] in copy
