"""Monomial ideals against their definitions, checked monomial by monomial."""

import pickle
import random
from itertools import islice, product
from operator import add, le

import numpy as np
import pytest

import escalier as es

R = es.Ring("x, y, z")
BOX = list(product(range(7), repeat=3))


def random_pairs(count):
    rng = random.Random(count)
    for _ in range(count):
        yield [
            [tuple(rng.choices([0, 0, 1, 2, 3], k=3)) for _ in range(rng.randint(0, 5))]
            for _ in range(2)
        ]


def has(leads, monomial):
    return any(all(map(le, lead, monomial)) for lead in leads)


def members(ideal):
    return {m for m in BOX if has(ideal.exponents, m)}


def times(a, b, power=1):
    return tuple(map(add, a, (power * e for e in b)))


def test_operations_match_their_definitions():
    for a, b in random_pairs(25):
        first, second = es.MonomialIdeal(a, R), es.MonomialIdeal(b, R)
        inside, other = ({m for m in BOX if has(leads, m)} for leads in (a, b))
        assert {m for m in BOX if m in first} == inside
        assert members(first + second) == inside | other
        assert members(first & second) == inside & other
        assert first * second == es.MonomialIdeal([times(p, q) for p in a for q in b], R)
        assert first**3 == first * first * first
        assert (first <= second) == (inside <= other)
        assert (first > second) == (inside > other)
        for ideal, power in ((first.colon(second), 1), (first.saturate(second), 3)):
            assert members(ideal) == {m for m in BOX if all(has(a, times(m, g, power)) for g in b)}
        assert members(first.radical()) == {m for m in BOX if has(a, times(m, m, 2))}
        assert members(first.eliminate("y")) == {m for m in BOX if has(a, (m[0], 0, m[2]))}


def test_decompositions_intersect_to_the_ideal_and_are_irredundant():
    whole = es.MonomialIdeal([1], R)
    for a, _ in random_pairs(60):
        ideal = es.MonomialIdeal(a, R)
        primary = ideal.primary_decomposition()
        for parts in (ideal.irreducible_components(), primary):
            assert whole.intersect(*parts) == ideal
            for i in range(len(parts)):
                assert whole.intersect(*parts[:i], *parts[i + 1 :]) != ideal
        assert [part.radical() for part in primary] == ideal.associated_primes()
        assert whole.intersect(*ideal.minimal_primes()) == ideal.radical()
        assert ideal.radical().alexander_dual().alexander_dual() == ideal.radical()


def test_textbook_cases():
    def ideal(text):
        return es.MonomialIdeal(text, variables="x, y")

    assert ideal("x^3*y") & ideal("x*y^2") == ideal("x^3*y^2")
    assert ideal("x") & "x^2, y" == ideal("x") & "x^2, x*y, y^2" == ideal("x^2, x*y")
    assert (ideal("x") * "x", ideal("x") & "x") == (ideal("x^2"), ideal("x"))
    assert ideal("x^5*y").saturate("x^2") == ideal("y")
    assert ideal("x").colon("0") == ideal("1") == ideal("0") ** 0
    stairs = ideal("x^2*y^5, x^3*y^4, x^4*y^2")
    assert (stairs.dimension(), stairs.degree()) == (1, 4)
    assert (ideal("1").dimension(), ideal("1").degree()) == (-1, 0)
    assert (ideal("0").dimension(), ideal("0").degree()) == (2, 1)


def test_standard_monomials_are_lazy():
    ideal = es.MonomialIdeal(["x*y"])
    assert list(map(str, islice(ideal.standard_monomials(), 5))) == ["1", "x", "y", "x^2", "y^2"]


def test_forms_of_input_agree():
    x, y, _ = R.gens
    expected = es.MonomialIdeal([3 * x**2, x * y, 0])
    rows = [(2, 0, 0), (1, 1, 0)]
    for given in ("x^2, x*y", rows, iter(rows), np.array(rows), expected):
        assert es.MonomialIdeal(given, R) == expected
    assert x * expected == expected * x == es.MonomialIdeal("x^3, x^2*y", R)
    assert x**2 in expected
    assert {pickle.loads(pickle.dumps(expected))} == {expected}
    assert expected.ideal() == es.Ideal([x**2, x * y])


def test_bad_input():
    with pytest.raises(es.InputError, match=r"x \+ y is not a monomial"):
        es.MonomialIdeal(["x + y"])
    for rows in ([(1, -1)], [(1, 2), (1, 2, 3)], [(1.5, 0)], [(1, 0), "x1"]):
        with pytest.raises((es.InputError, es.InputTypeError)):
            es.MonomialIdeal(rows)
    with pytest.raises(es.RingMismatchError):
        es.MonomialIdeal("x") + es.MonomialIdeal("y")
    with pytest.raises(es.InputError, match="negative"):
        es.MonomialIdeal("x") ** -1
    with pytest.raises(es.SizeLimitError):
        es.MonomialIdeal([(2**30, 0), (0, 1)]) ** 2


def test_doubt_carries_through():
    sure = es.MonomialIdeal("x*y", R)
    unsure = es.MonomialIdeal._from_exponents(R, [(2, 0, 0)], proved=False)
    derived = [sure + unsure, sure * unsure, sure & unsure, sure.saturate(unsure), unsure**2]
    derived += [*unsure.minimal_primes(), unsure.hilbert_series().reduced().affine()]
    assert sure.proved
    assert not any(each.proved for each in derived)
