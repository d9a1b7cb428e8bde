from itertools import product

import pytest

import escalier as es


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def quotient_size(ideal, exponents):
    """The dimension that some monomials span modulo the ideal, by Gaussian elimination."""
    pivots = {}
    for f in ideal.groebner("lex").reduce_all([ideal.ring.monomial(e) for e in exponents]):
        rest = f
        while rest and rest.leading_monomial in pivots:
            rest -= rest.leading_coefficient * pivots[rest.leading_monomial]
        if rest:
            pivots[rest.leading_monomial] = rest.monic()
    return len(pivots)


@pytest.mark.parametrize("weights", [(1, 1, 1), (3, 1, 2)])
def test_the_affine_function_matches_counting(sample, weights):
    ideal = sample.ideal()
    for degree in range(5):
        below = [e for e in product(range(5), repeat=3) if dot(e, weights) <= degree]
        assert ideal.hilbert_function(degree, weights, affine=True) == quotient_size(ideal, below)


def test_the_graded_function_matches_counting(sample):
    ideal = sample.ideal(homogeneous=True)
    for degree in range(6):
        layer = [e for e in product(range(6), repeat=3) if sum(e) == degree]
        assert ideal.hilbert_function(degree) == quotient_size(ideal, layer)
    assert ideal.hilbert_polynomial()(20) == ideal.hilbert_function(20)


def test_a_multigraded_function_matches_counting():
    ideal = es.Ideal(["a*x^2 - b*x*y + a*y^2", "a^2*y - b^2*x"])
    degrees = [(1, 0), (1, 0), (0, 1), (0, 1)]
    for i, j in product(range(4), repeat=2):
        layer = [(k, i - k, m, j - m) for k in range(i + 1) for m in range(j + 1)]
        assert ideal.hilbert_function((i, j), degrees) == quotient_size(ideal, layer)
    assert ideal.hilbert_polynomial(degrees) == 5
    with pytest.raises(es.NoAnswerError, match="homogeneous"):
        (ideal + "a - x").hilbert_series(degrees)


def test_the_series_does_not_depend_on_the_order_of_the_ring():
    ideal = es.Ideal(["x*y - z", "y*z - x", "z*x - y"], order="lex")
    assert ideal.hilbert_series().coefficients() == [1, 3, 1]
    assert es.Ideal(ideal.groebner()).degree() == 5


def test_independent_sets_are_independent(sample):
    ideal = sample.ideal()
    sets = ideal.independent_sets()
    assert ideal.dimension() == (len(sets[0]) if sets else -1)
    for free in sets:
        assert not ideal.eliminate([v for v in sample.ring.gens if v not in free]).generators
