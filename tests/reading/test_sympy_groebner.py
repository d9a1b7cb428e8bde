"""escalier.sympy.groebner against the function that it replaces."""

import random

import pytest
import sympy
from sympy.abc import a, b, x, y, z
from sympy.polys.orderings import ProductOrder, grevlex, ilex, lex

from escalier.sympy import groebner

BLOCKS = ProductOrder((lex, lambda m: m[:1]), (grevlex, lambda m: m[1:]))


def assert_same(system, *gens, **options):
    ours, theirs = groebner(system, *gens, **options), sympy.groebner(system, *gens, **options)
    assert type(ours) is type(theirs)
    assert ours == theirs
    assert list(ours) == list(theirs)
    assert repr(ours) == repr(theirs)


def random_system(rng, gens, constants):
    return [
        sum(
            rng.randint(-5, 5) * rng.choice(constants) * sympy.Mul(*rng.choices([1, *gens], k=2))
            for _ in range(3)
        )
        + gens[0]
        for _ in range(rng.randint(2, len(gens)))
    ]


@pytest.mark.parametrize(
    ("gens", "constants", "options"),
    [
        ((x, y, z), [1], {}),
        ((z, x, y), [1, sympy.Rational(1, 3)], {}),
        ((x, y, z), [1], {"domain": "QQ", "polys": True}),
        ((x, y, z), [1], {"modulus": 2}),
        ((x, y, z), [1], {"modulus": 32003, "symmetric": False}),
        ((x, y, z), [1], {"domain": sympy.GF(2**89 - 1)}),
        ((x, y), [1, a, b], {}),
        ((x, y), [1, a / 2], {}),
        ((x, y), [1, 1 / (a + 1)], {}),
        ((x, y), [1, sympy.I], {}),
        ((x, y), [1, sympy.I / 2], {}),
        ((x, y), [1, sympy.sqrt(2)], {"extension": True}),
    ],
    ids=str,
)
def test_random_systems(gens, constants, options, monkeypatch):
    rng = random.Random(str(options))
    for order in ("lex", "grlex", "grevlex", BLOCKS):
        system = random_system(rng, gens, constants)
        assert_same(system, *gens, order=order, **options)
    monkeypatch.delattr(sympy, "groebner")  # none of these may be handed back to SymPy
    groebner(system, *gens, order=BLOCKS, **options)


def test_parameters_modulo_a_prime():
    # Not at random: SymPy's own algorithm often fails to finish over this domain.
    assert_same([a * x - 1, y**2 - 8 * x], x, y, domain=sympy.GF(7).frac_field(a))


def test_unusual_arguments():
    assert_same([x * y - 1, sympy.Eq(x, y**2)])
    assert_same([sympy.Poly(x * y - 1), sympy.Poly(x - y)], method="f5b")
    assert_same([sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1, sympy.sin(x) - sympy.cos(x)])
    assert_same([x * y - 1, x - y], [y, x])
    assert_same([], x)
    assert_same([0], x, y)
    assert_same([2], x, y)


def test_sympy_keeps_what_we_have_no_field_or_order_for():
    assert_same([0.5 * x - 1, x * y - 2.0], x, y)
    assert_same([sympy.sqrt(2) * x - 1, x * y - 2], x, y)
    assert_same([x * y, x**2], x, y, order=ilex)


@pytest.mark.parametrize(
    ("arguments", "options"),
    [(([1],), {}), (([1 / x], x), {}), (([x],), {"method": "magic"}), (([x],), {"order": "up"})],
)
def test_errors_are_sympys(arguments, options):
    with pytest.raises((sympy.polys.polyerrors.BasePolynomialError, ValueError)) as theirs:
        sympy.groebner(*arguments, **options)
    with pytest.raises(theirs.type):
        groebner(*arguments, **options)
