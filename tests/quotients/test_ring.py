import itertools
import pickle
import random

import numpy as np
import pytest
import sympy
from gmpy2 import mpq

import escalier as es

FIELDS = ["QQ", "GF(2)", "GF(3)", "GF(32003)", f"GF({2**89 - 1})", "QQ(i)", "QQ(a)"]
MULTIPLE = ["x + y + z - 1", "x^3/5 + y^2/2 - z + z^2/2 + 1/2", "x + y + z^2/2 - 1/2"]


def random_quotient(field, seed):
    """Of degree 6 or 12, and for odd seeds not reduced."""
    generator, ring = random.Random(seed), es.Ring("x, y", field)
    x, y = ring.gens
    constant = sum(ring.field.generators.values())

    def linear():
        return sum(generator.randint(-3, 3) * term for term in (x, y, ring.one))

    first = (x + y + generator.randint(0, 3)) ** 2 if seed % 2 else x**2 + linear()
    degree = 3 if ring.field.generators else 6
    second = y**degree + linear() + constant
    basis = es.groebner([first, second], method="f4" if seed > 1 and not constant else None)
    return es.QuotientRing(basis), x * y + linear()


def at(polynomial, element):
    return sum(c * element**k for (k,), c in polynomial.terms().items())


def test_textbook_multiplication():
    ring = es.QuotientRing(
        ["2*x^2 + 3*x*y + y^2 - 3*x - 3*y", "x*y^2 - x", "y^3 - y"], order="grlex"
    )
    assert list(map(str, ring.basis)) == ["1", "y", "x", "y^2", "x*y"]
    columns = [ring.from_coordinates(column) for column in ring.multiplication_matrix("x").T]
    wanted = ["x", "x*y", "(3*x + 3*y - 3*x*y - y^2)/2", "x", "(-3*x - y + 3*x*y + 3*y^2)/2"]
    assert [c.polynomial for c in columns] == list(map(ring.ring, wanted))
    points = [s.coordinates for s in es.solve(ring.groebner())]
    assert points == [(-1, 1), (0, 0), (1, -1), (1, 1), (2, -1)]
    assert [[f(*p) for p in points] for f in ring.lagrange_basis()] == np.eye(5).tolist()


def test_textbook_jordan_blocks():
    assert es.QuotientRing("(x - 1)^3 * (x - 2)").eigenvalues("x") == {1: (3,), 2: (1,)}
    ring = es.QuotientRing(MULTIPLE)
    assert list(map(str, ring.basis)) == ["1", "z", "y", "y*z", "y^2", "y^2*z"]
    assert ring.eigenvalues("x") == {mpq(-5, 2): (2,), 0: (3, 1)}
    assert (ring.count_distinct(), ring.count_real(), ring.is_radical()) == (2, 2, False)


@pytest.mark.parametrize("field", ["QQ", "GF(101)", "QQ(i)"])
def test_jordan_blocks_follow_clebsch_and_gordan(field):
    ring = es.QuotientRing(["(x^2 - 2)^4", "y^3"], field=field)
    assert list(ring.jordan_blocks("x + y").values()) == [(6, 4, 2)]
    assert list(ring.jordan_blocks("x").values()) == [(4, 4, 4)]
    assert list(ring.jordan_blocks("5").values()) == [(1,) * 24]


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("seed", range(4))
def test_polynomials_of_an_element(field, seed):
    ring, f = random_quotient(field, seed)
    minimal, characteristic = ring.minimal_polynomial(f), ring.characteristic_polynomial(f)
    assert not at(minimal, ring(f))
    assert all(at(minimal / q, ring(f)) for q, _ in es.univariate.factor(minimal)[1])
    assert characteristic.degree() == ring.degree()
    assert not characteristic % minimal
    assert characteristic.coefficient((ring.degree() - 1,)) == ring.ring.field(-ring.trace(f))
    assert ring.norm(f * (f + 1)) == ring.ring.field(ring.norm(f) * ring.norm(f + 1))
    if ring.norm(f):
        assert ring(f).inverse() * f == 1
    else:
        with pytest.raises(ZeroDivisionError):
            ring(f).inverse()
    semisimple, nilpotent = ring.jordan_chevalley(f)
    assert semisimple + nilpotent == f
    assert not (nilpotent ** ring.degree())
    assert ring.minimal_polynomial(semisimple) == es.univariate.square_free_part(minimal)


@pytest.mark.parametrize("seed", range(4))
def test_matrices_against_sympy(seed):
    ring, f = random_quotient("QQ", seed)
    matrix = sympy.Matrix(ring.multiplication_matrix(f).astype(str).tolist())
    wanted = list(map(str, matrix.charpoly().all_coeffs()))
    assert list(map(str, ring.characteristic_polynomial(f).dense(0)[::-1])) == wanted
    assert np.allclose(ring.multiplication_matrix(f, float), np.array(matrix, float))
    assert ring.trace_form(f)[2, 3] == ring.trace(f * ring.basis[2] * ring.basis[3])
    assert ring.signature() == ring.count_real()
    assert ring.signature(f) == ring.count_real({f: 1}) - ring.count_real({f: -1})


def assert_represents(ring):
    """Each part solves the equations, and together they have the right counts."""
    parts = ring.rational_univariate()
    for part in [*parts, *(factor for whole in parts for factor in whole.factors())]:
        shape, f = part.shape(), part.polynomial
        assert not any(g.substitute(shape) % f for g in ring.groebner())
        assert not (f.ring(part.form.substitute(shape)) - f.ring.gens[0]) % f
        assert not any((h * part.denominator - part.numerators[x]) % f for x, h in shape.items())
    assert sum(p.polynomial.degree() * p.multiplicity for p in parts) == ring.degree()
    assert sum(p.polynomial.degree() for p in parts) == ring.radical().degree()
    assert ring.radical().degree() == ring.count_distinct()


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("seed", range(4))
def test_univariate_representations(field, seed):
    ring, _ = random_quotient(field, seed)
    assert_represents(ring)
    assert not (seed % 2 and ring.is_radical())


def test_representations_that_need_more_than_a_variable():
    assert_represents(es.QuotientRing(["x^2", "x*y", "y^2 - y^3", "z^3 - 1"]))
    assert_represents(es.QuotientRing(["x^4 - 1", "y^3 - y"]))
    assert_represents(es.QuotientRing(["x^2 + x", "y^2 + y"], field="GF(2)(a)"))
    tiny = es.QuotientRing(["(x^4 + x)^2", "y^8 + y"], field=2)
    assert_represents(tiny)
    with pytest.raises(es.NoAnswerError, match="rational_univariate"):
        tiny.separating_form()


def test_inseparable_solutions_are_refused():
    ring = es.QuotientRing(["x^2 - a", "y"], field="GF(2)(a)")
    for method in (ring.count_distinct, ring.rational_univariate):
        with pytest.raises(es.UnsupportedError, match="root of a parameter"):
            method()


def test_vandermonde_and_lagrange():
    ring = es.QuotientRing(["x^3 = 2", "y^2 = x"])
    vandermonde = ring.vandermonde_matrix(complex)
    assert np.allclose(vandermonde @ ring.lagrange_matrix(complex), np.eye(6))
    assert np.allclose(ring.vandermonde_matrix().astype(complex), vandermonde)
    x = np.asarray(es.solve(ring.groebner()))[:, :1]
    assert np.allclose(vandermonde @ ring.multiplication_matrix("x", float), x * vandermonde)
    with pytest.raises(es.NoAnswerError, match="irrational"):
        ring.lagrange_basis()
    with pytest.raises(es.InputError, match="complex"):
        ring.vandermonde_matrix(float)
    with pytest.raises(es.NoAnswerError, match="multiple"):
        es.QuotientRing("x^2").lagrange_basis()
    grid = es.QuotientRing(["x^3 - x", "y^2 - y"], field=3)
    points = list(itertools.product(range(3), range(2)))
    assert [[f(*p) for p in points] for f in grid.lagrange_basis()] == np.eye(6).tolist()


def test_arithmetic_with_infinitely_many_solutions():
    ring = es.QuotientRing(["x*y - 1", "z^2"])
    x, y, z = ring.gens
    assert (x + z) ** -2 == y**2 - 2 * y**3 * z
    assert (ring.ring("x") * y, 2 - x * y, 1 / x) == (1, 1, y)
    assert ring.unbounded_variables == ("x", "y")
    with pytest.raises(es.DivisionError):
        1 / (x + 1)
    with pytest.raises(es.DimensionError, match="power of y"):
        ring.multiplication_matrix(x)
    with pytest.raises(es.RingMismatchError):
        x + es.QuotientRing("x^2")("x")
    assert pickle.loads(pickle.dumps(x)) == x


def test_the_zero_ring():
    ring = es.QuotientRing(["x", "x - 1"])
    assert (ring.basis, ring.degree(), ring.one, ring.trace("x"), ring.norm("x")) == (
        (),
        0,
        0,
        0,
        1,
    )
    assert ring.multiplication_matrix("x").shape == ring.trace_form().shape == (0, 0)
    assert ring.minimal_polynomial("x") == 1
    assert ring.jordan_blocks("x") == {}
    assert ring.rational_univariate() == ring.lagrange_basis() == []
    assert ring.count_distinct() == ring.count_real() == ring.signature() == 0
    assert ring.one.inverse() == 0


def test_the_basis_of_the_ideal_for_any_order():
    equations = ["x^2 + y - 3", "x*y^2 - 1"]
    ring = es.QuotientRing(equations, order="grlex")
    assert ring.groebner() == es.groebner(equations, order="grlex")
    assert ring.groebner("lex") == es.groebner(equations, order="lex")
