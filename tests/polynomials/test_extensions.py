import gc
import pickle
import random
import weakref

import pytest
import sympy

import escalier as es
from escalier._kernel.exact.buchberger import buchberger
from escalier.polynomials.flattening import flatten, unflatten

FIELDS = [
    "QQ(a, b)",
    "GF(2)(a)",
    "GF(7)(a, b)",
    f"GF({2**89 - 1})(a)",
    "QQ[i]/(i^2 + 1)",
    "QQ[w]/(w^3 - w - 1/2)",
]


def random_element(rng, field):
    def part():
        return sum(rng.randint(-3, 3) * rng.choice(field.gens) ** k for k in range(3))

    return part() / (part() or 1)


def random_polynomial(rng, ring, count=3):
    exponents = [(rng.randint(0, 2), rng.randint(0, 1)) for _ in range(count)]
    return ring({m: random_element(rng, ring.field) for m in exponents})


def exact_basis(ring, polynomials):
    return [ring._wrap(g) for g in buchberger(ring._context, [f._terms for f in polynomials])]


@pytest.mark.parametrize("name", FIELDS)
def test_field_laws(name):
    field, rng = es.Ring("x", name).field, random.Random(name)
    for _ in range(15):
        a, b, c = (random_element(rng, field) for _ in range(3))
        assert (a + b) * c == a * c + b * c
        assert hash(a + b - b) == hash(a)
        assert a - a == 0 == 1 - a + (a - 1)
        assert a**3 == a * a * a
        assert pickle.loads(pickle.dumps(a)) == a == field(str(a))
        if b:
            assert (a / b * b, b**-1 * b) == (a, 1)


@pytest.mark.parametrize("name", FIELDS)
def test_polynomials(name):
    ring, rng = es.Ring("x, y", name), random.Random(name)
    for _ in range(6):
        f, g = random_polynomial(rng, ring), random_polynomial(rng, ring)
        point = [random_element(rng, ring.field) for _ in range(2)]
        assert ring(str(f)) == f == pickle.loads(pickle.dumps(f))
        assert (f * g - f)(*point) == f(*point) * g(*point) - f(*point)
        assert f**4 == f * f * f * f
        if g:
            assert f * g / g == f
            assert g.monic() * g.leading_coefficient == g


@pytest.mark.parametrize("name", FIELDS)
def test_a_flat_basis_gives_the_basis_over_the_field(name):
    ring = es.Ring("x, y", name)
    a = ring.field.gens[0]
    x, y = ring.gens
    system = [x**2 / a + y - 1, (a + 1) * x * y - a, y**3 * (x**2 / a + y - 1)]
    flat, flattened = flatten(ring, system)
    back = unflatten(ring, exact_basis(flat, flattened))
    assert es.is_groebner(back)
    assert exact_basis(ring, back) == exact_basis(ring, system) != [1]


def test_a_basis_with_parameters_agrees_with_sympy():
    texts = ["a*x**2 + b*y - 1", "x*y - a/(b + 1)"]
    ring = es.Ring("x, y", "QQ(a, b)", "lex")
    expected = sympy.groebner(texts, *sympy.symbols("x y"), order="lex", domain="QQ(a, b)")
    assert exact_basis(ring, map(ring, texts)) == [ring(str(g)).monic() for g in expected.exprs]


def test_names_move_between_variables_and_parameters():
    plain, parametric = es.Ring("a, x"), es.Ring("x", "QQ(a)")
    assert parametric(plain("a*x/2 + a^2")) == parametric("a*x/2 + a^2")
    assert plain(parametric("a*x/2 + a^2")) == plain("a*x/2 + a^2")
    assert es.Ring("x", "GF(7)(b, a)")(parametric("x/(2*a)")) == es.Ring("x", "GF(7)(b, a)")(
        "4*x/a"
    )
    assert es.Ring("x", "QQ(i)")(es.Ring("x, i")("i^2*x")) == es.Ring("x", "QQ(i)")("-x")
    assert es.Ring("x")(es.Ring("x", "QQ(i)")("i^2*x")) == es.Ring("x")("-x")


def test_a_field_that_is_no_longer_used_is_freed():
    field = weakref.ref(es.RationalFunctions("a"))
    gc.collect()
    assert field() is None


def test_complex_numbers_are_gaussian():
    ring = es.Ring("x", es.NumberField("j^2 + 1"))
    assert ring.gens[0] * (0.5 + 2j) == ring("(1/2 + 2*j)*x")
    assert complex(ring.field("(1 + j)^2")) == 2j


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: es.NumberField("w^2 - 4"), "has the factor"),
        (lambda: es.NumberField("(w^2 + 1)^2"), "has the factor"),
        (lambda: es.NumberField("v*w + 1"), "one variable"),
        (lambda: es.NumberField("3"), "one variable"),
        (lambda: es.RationalFunctions("a", "QQ(i)"), "QQ or GF"),
        (lambda: es.Ring("a, x", "QQ(a)"), "cannot be a variable"),
        (lambda: es.Ring("x", "QQ(a)")("x/(a - a)"), "zero"),
        (lambda: 1 / es.NumberField("i^2 + 1").zero, "zero"),
        (lambda: es.RationalFunctions("a", 7).gens[0] / 7, "zero"),
        (lambda: es.RationalFunctions("a").gens[0] + es.RationalFunctions("b").gens[0], "not of"),
        (lambda: es.Ring("a, x")(es.Ring("x", "QQ(a)")("x/a")), "cannot be inverted"),
        (lambda: es.Ring("x")(es.Ring("x", "QQ(a)")("a*x")), "lacks"),
        (lambda: es.Ring("x", "QQ[i]/(i^2 - 2)")(es.Ring("x", "QQ(i)")("i")), "not the same"),
        (lambda: complex(es.NumberField("w^2 - 2").gens[0]), "each root"),
    ],
)
def test_errors(action, message):
    with pytest.raises(es.EscalierError, match=message):
        action()
