import _thread
import threading
from decimal import Decimal

import pytest

import escalier as es

R = es.Ring("x, y, z")
x, y, z = R.gens
TOP = 2**31 - 1


@pytest.mark.parametrize("order", ["lex", "grevlex", "weights(1000000000, -1000000000, 5; lex)"])
def test_the_largest_exponents(order):
    ring = R.with_order(order)
    f = ring.monomial((TOP, TOP, TOP - 1)) * ring("z + 1")
    assert set(f.terms()) == {(TOP, TOP, TOP), (TOP, TOP, TOP - 1)}
    assert f.degree() == 3 * TOP
    for factor in ("x", "y + 1", "z"):
        with pytest.raises(es.SizeLimitError, match="exponent"):
            f * ring(factor)


@pytest.mark.parametrize(
    "action",
    [
        lambda: x ** (TOP + 1),
        lambda: x**10**100,
        lambda: R.monomial((2**32, 0, 0)),
        lambda: (x**TOP * y + 1).homogenize(),
        lambda: (x + y + z) ** 1000000,
        lambda: (x + 1) ** 1000000,
        lambda: R.with_field(32003)("x + y + z") ** 1000000,
        lambda: R.with_field(2**89 - 1)("x + y + z") ** 1000000,
        lambda: R(2) ** 10**12,
        lambda: R(0.5) ** 10**400,
        lambda: (3 * x) ** 10**9,
        lambda: (x**TOP)(3, 0, 0),
        lambda: (x**TOP).dense(x),
        lambda: R(Decimal("1e999999999")),
        lambda: es.Ring("x", "QQ(a, b)")("(a + b + 1)*x") ** 1000000,
        lambda: es.Ring("x", "QQ(a)")(2) ** 10**12,
        lambda: es.Ring("x", "QQ(i)")("1 + 2*i") ** 10**12,
    ],
)
def test_absurd_sizes_are_refused(action):
    with pytest.raises(es.SizeLimitError):
        action()


def test_huge_powers_that_stay_small():
    assert R(-1) ** (10**30 + 1) == -1
    assert (x**TOP)(-1, 0, 0) == -1
    assert es.Ring("x", "QQ(i)")("i") ** (10**30 + 2) == -1


def test_five_thousand_variables():
    ring = es.Ring([f"x{i}" for i in range(5000)])
    f = ring("x0 + x2500^200 + x4999")
    assert str(f * f - f**2 + f.derivative("x2500")) == "200*x2500^199"
    assert f * f / f == f
    assert ring.with_order("lex")(f).leading_monomial == ring("x0")


def endless():
    """A division of two thousand million steps, in constant memory."""
    return es.is_groebner([x**TOP - 1, x - 1])


def test_a_long_product_obeys_the_time_limit():
    f = (1 + x + y + z) ** 50
    with pytest.raises(es.TimeLimitError), es.settings(timeout=0.02):
        f * f
    assert f(1, 1, 1) == 4**50


def test_a_long_division_obeys_the_time_limit():
    with pytest.raises(es.TimeLimitError), es.settings(timeout=0.02):
        endless()


def test_ctrl_c():
    timer = threading.Timer(0.05, _thread.interrupt_main)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            endless()
    finally:
        timer.cancel()
