"""Hilbert series, functions and polynomials against counting."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import accumulate, product
from math import comb
from operator import le, mul

import pytest

import escalier as es

R = es.Ring("x, y, z")


def random_ideals(count):
    rng = random.Random(count)
    for _ in range(count):
        leads = [rng.choices([0, 0, 1, 2, 3], k=3) for _ in range(rng.randint(0, 5))]
        yield es.MonomialIdeal(leads, R)


def counted(ideal, rows, side):
    """The standard monomials of a cube, by multidegree."""
    return Counter(
        tuple(sum(map(mul, row, m)) for row in rows)
        for m in product(range(side), repeat=3)
        if not any(all(map(le, lead, m)) for lead in ideal.exponents)
    )


@pytest.mark.parametrize("weights", [(1, 1, 1), (1, 2, 3), (2, 4, 6), (3, 2, 2)])
def test_function_matches_counting(weights):
    for ideal in random_ideals(15):
        series, counts = ideal.hilbert_series(weights), counted(ideal, [weights], 11)
        expected = [counts[d,] for d in range(11)]
        assert series.coefficients(11) == series.reduced().coefficients(11) == expected
        assert [series.function(d) for d in range(-1, 11)] == [0, *expected]
        assert series.affine().coefficients(11) == list(accumulate(expected))
        assert series.dimension() == ideal.dimension()
        assert {series} == {series.reduced()} == {pickle.loads(pickle.dumps(series))}
        pieces = series.quasi_polynomial()
        for d in (61, 62, 63, 64, 10**25 + 1):
            assert pieces[d % len(pieces)](d) == series.function(d)


@pytest.mark.parametrize(
    "rows", [[(1, 1, 0), (0, 0, 1)], [(1, 2, 0), (1, 0, 3)], [(1, -2, 0), (0, 1, 1)]]
)
def test_multigraded_function_matches_counting(rows):
    for ideal in random_ideals(8):
        series, counts = ideal.hilbert_series(zip(*rows, strict=True)), counted(ideal, rows, 10)
        reduced = series.reduced()
        for degree in product(range(-2, 4), range(4)):
            assert series.function(degree) == reduced.function(degree) == counts[degree]
        assert series.dimension() == ideal.dimension()


def test_polynomials_agree_with_the_function_in_large_degree():
    for ideal in random_ideals(30):
        series, bigraded = ideal.hilbert_series(), ideal.hilbert_series([(1, 0), (0, 1), (1, 0)])
        for d in (10, 11, 12):
            assert series.polynomial()(d) == series.function(d)
            assert bigraded.polynomial()(d, 2 * d) == bigraded.function((d, 2 * d))
        assert bigraded.degree() == series.degree() == ideal.degree()


def test_fine_grading_beyond_one_word():
    n = 40
    ideal = es.MonomialIdeal([[3] * n, [5] + [0] * (n - 1)])
    series = ideal.hilbert_series([[int(i == j) for j in range(n)] for i in range(n)])
    lcm = (5,) + (3,) * (n - 1)
    assert series.numerator == {(0,) * n: 1, lcm: 1} | dict.fromkeys(ideal.exponents, -1)


def test_huge_exponents():
    e = 2**31 - 1
    series = es.MonomialIdeal([(e, 0, 0), (0, e, 0)]).hilbert_series()
    assert (series.dimension(), series.degree(), series.polynomial()) == (1, e**2, e**2)
    assert series.function(e) == comb(e + 2, 2) - 2
    assert str(series) == f"(1 - 2*t^{e} + t^{2 * e})/(1 - t)^3"


@pytest.mark.parametrize(
    ("generators", "weights", "text"),
    [
        ("1", None, "0"),
        ("0", None, "1/(1 - t)^3"),
        ("x, y, z^3", None, "1 + t + t^2"),
        ("x*y, x*z", None, "(1 + t - t^2)/(1 - t)^2"),
        ("x^2", [2, 3, 3], "(1 + t^2)/(1 - t^3)^2"),
        ("0", [1, 2, 2], "1/((1 - t)*(1 - t^2)^2)"),
    ],
)
def test_text(generators, weights, text):
    assert str(es.MonomialIdeal(generators, R).hilbert_series(weights)) == text


def test_weighted_degree_is_a_fraction():
    assert es.MonomialIdeal("x^2", R).hilbert_series([1, 2, 3]).degree() == Fraction(1, 3)


def test_questions_without_an_answer():
    ideal = es.MonomialIdeal("x", R)
    with pytest.raises(es.NoAnswerError, match="quasi_polynomial"):
        ideal.hilbert_series([1, 1, 2]).polynomial()
    with pytest.raises(es.NoAnswerError, match="does not end"):
        ideal.hilbert_series().coefficients()


@pytest.mark.parametrize(
    "weights", [[1, 1], [1, 0, 1], [1, -1, 1], [1, 1.5, 1], [(1, 0), (1,), (0, 1)], "111", 3]
)
def test_bad_weights(weights):
    with pytest.raises((es.InputError, es.InputTypeError)):
        es.MonomialIdeal("x", R).hilbert_series(weights)
