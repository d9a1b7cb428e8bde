import copy
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import numpy as np
import pytest

import escalier as es
from escalier.polynomials import ring as ring_module

R = es.Ring("x, y, z")
x, y, z = R.gens


def test_equal_rings_are_interchangeable():
    for field in ("QQ", "GF(7)", f"GF({2**89 - 1})", "QQ(a)", "QQ(i)"):
        first = es.Ring("u, v", field)
        ring_module._recent.clear()
        second = es.Ring(["u", "v"], field)
        assert first is not second
        assert (first, hash(first)) == (second, hash(second))
        f, g = first("u^200/2 + 3"), second("3*v + 1")
        assert f * g / g - second(f) == 0
    assert es.Ring("x, y") != es.Ring("y, x") != es.Ring("y, x", order="lex")


def test_the_order_does_not_change_what_a_polynomial_is():
    f = x + y**2
    g = R.with_order("lex")(f)
    assert (f.leading_monomial, g.leading_monomial) == (y**2, x)
    assert (f, hash(f)) == (g, hash(g))
    assert ((f + g).ring, (g + f).ring) == (R, g.ring)


def test_mixed_rings():
    for other in (es.Ring("x, y"), R.with_field(7)):
        assert other("x") != x
        with pytest.raises(es.RingMismatchError, match="cannot combine"):
            x + other("x")
    with pytest.raises(es.RingMismatchError, match="variable z"):
        es.Ring("x, y")(x + z)
    with pytest.raises(es.RingMismatchError, match="no image"):
        R(R.with_field(7)("x"))


def test_constants_behave_as_numbers():
    assert {R(2), R("1/2"), R.zero} == {2, Fraction(1, 2), 0}
    assert R(2) ** -2 == 0.25
    assert x != float("nan")
    assert x != "x"
    assert R.zero**0 == 1


def test_numpy_numbers_and_arrays_as_operands():
    assert np.int64(2) * x + np.float64(0.5) == 2 * x + 0.5
    assert list(x * np.array([1, 2])) == [x, 2 * x]
    assert np.array([[1, 2]]) @ np.array([x, y]) == [x + 2 * y]


def test_zero():
    zero = R.zero
    assert (zero.degree(), zero.degree(x), zero.dense(x), zero.terms()) == (-1, -1, [], {})
    assert zero.monic() == zero.primitive() == zero.leading_term == zero(1, 2, 3) == zero / x == 0
    assert zero.to_arrays()[0].shape == (0, 3)
    assert zero.is_homogeneous()
    with pytest.raises(es.InputError, match="no leading monomial"):
        _ = zero.leading_monomial


def test_immutable_and_copyable():
    with pytest.raises(AttributeError):
        x.ring = None
    f = x
    f += 1
    assert x == R("x")
    assert copy.deepcopy(f) == f


def test_substitution_is_simultaneous_and_may_change_the_ring():
    assert (x**2 - y).substitute({x: y, "y": x}) == y**2 - x
    (t,) = es.Ring("t").gens
    assert (x * z - y**2)(t, t**2, t**3) == t.ring.zero
    assert (x**10**9 + y).substitute(x=z) == z**10**9 + y


def test_evaluation_in_other_arithmetic():
    f = x**3 / 3 - y
    assert f(3, 0.5, 0) == pytest.approx(8.5)
    big = np.array([3, 3 * 10**7])
    assert f(big, 1, 0) == pytest.approx([8, 9e21])
    assert R(2)(big, 0, 0).tolist() == [2, 2]
    assert f(flint.arb(2).sqrt(), 0, 0).overlaps(flint.arb(8).sqrt() / 3)
    assert f.evaluate({x: "3/2", y: 0}) == Fraction(9, 8)
    assert R(Fraction(10**400 + 1, 10**400))(1.0, 0, 0) == 1.0


def test_homogenising():
    f = x**3 + y - 1
    assert f.homogenize(z) == x**3 + y * z**2 - z**3
    assert str(f.homogenize("w", weights=[1, 2, 1])) == "x^3 - w^3 + y*w"
    assert R(f.homogenize().dehomogenize("h")) == f
    assert ((x + 1) * (z - 1) / 2 + x).dehomogenize(z) == x
    weighted = es.Ring("h, y", order=es.orders.Weights([1, 2]))
    assert str(weighted("h*y + 1").homogenize()) == "h*y + h1^2"


def test_fresh_variables_avoid_parameters():
    assert es.Ring("t1", "QQ(t)").extended().variables == ("t1", "t2")


@pytest.mark.parametrize(
    ("action", "error"),
    [
        (lambda: x / y, es.DivisionError),
        (lambda: (x**2 + 1) / (x + 1), es.DivisionError),
        (lambda: x / 0, ZeroDivisionError),
        (lambda: x % 0, ZeroDivisionError),
        (lambda: x**-1, es.DivisionError),
        (lambda: x**0.5, es.InputTypeError),
        (lambda: x ^ 2, es.InputTypeError),
        (lambda: x + "y", TypeError),
        (lambda: x(1, 2), es.InputError),
        (lambda: x(y=1), es.InputError),
        (lambda: x.derivative("w"), es.UnknownNameError),
        (lambda: x.derivative(x + y), es.UnknownNameError),
        (lambda: x.substitute({x: 1}, x=2), es.InputError),
        (lambda: x.homogenize(x), es.InputError),
        (lambda: x.coefficient(2 * x), es.InputError),
        (lambda: x.degree(weights=[1]), es.InputError),
        (lambda: R({(1, 2): 1}), es.InputError),
        (lambda: R({(1, 2, -1): 1}), es.InputError),
        (lambda: R({(1, 2, 0.5): 1}), es.InputError),
        (lambda: R({(1, 0, 0): y}), es.InputError),
        (lambda: R.extended(-1), es.InputError),
        (lambda: R({1: 1}), es.InputTypeError),
        (lambda: R.from_arrays([[1, 2, 3]], [1, 2]), es.InputError),
        (lambda: es.Ring("x, x"), es.InputError),
        (lambda: es.Polynomial("x"), es.InputTypeError),
        (lambda: R.with_order("neglex")(x) % x, es.UnsupportedError),
    ],
)
def test_errors(action, error):
    with pytest.raises(error):
        action()


def test_threads_share_polynomials():
    f = (10**30 * x + y / 7 + z + 1) ** 7
    expected = str(f * f)
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: str(f * f * f / f), range(8))) == {expected}
