"""Objects of SymPy and python-flint, in and out."""

import random

import flint
import numpy as np
import pytest
import sympy
from sympy.abc import a, x, y

import escalier as es
from escalier.io import to_flint, to_sympy
from escalier.polynomials.coercion import as_polynomials

R = es.Ring("x, y")
PRIME_FIELDS = [es.QQ, es.GF(2), es.GF(2**61 - 1), es.GF(2**89 - 1)]
EXTENSIONS = ["QQ(a, b)", "GF(7)(a)", "QQ(i)", "QQ[a]/(a^3 - 2)"]


def random_polynomial(ring, rng):
    names = [*ring.variables, *ring.field.generators]
    divisors = ["1", "3", *(f"({name} + 3)" for name in ring.field.generators)]
    terms = (
        f"{rng.randint(-(10**30), 10**30)}/{rng.choice(divisors)}*"
        + "*".join(f"{name}^{rng.randrange(3)}" for name in names)
        for _ in range(rng.randrange(4))
    )
    return ring("+".join(["0", *terms]))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ((x + y / 2) ** 2 - sympy.Rational(1, 3), "(x + y/2)^2 - 1/3"),
        (sympy.Eq(x**2, y + 1), "x^2 - y - 1"),
        (sympy.Eq(x, x), "0"),
        (sympy.Eq(x, x + 1), "1"),
        (0.1 * x + 1e-20 * y**2.0, "0.1*x + 1e-20*y^2"),
        (sympy.Float("0.1234567890123456789012345") * x, "0.1234567890123456789012345*x"),
        (sympy.Poly(x * y - 3, y, x), "x*y - 3"),
        (sympy.Poly(x * y - 0.3, x), "x*y - 0.3"),
        (sympy.ring("y, x", sympy.QQ)[1] / 3, "y/3"),
        (sympy.Integer(10**5000), "1e5000"),
        (flint.fmpq(1, 3), "1/3"),
        (flint.fmpq_poly([1, 0, 3], 2), "(3x^2 + 1)/2"),
        (flint.fmpz_mpoly_ctx.get(("y", "unused"), "lex").gen(0) ** 3, "y^3"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_foreign_objects_read_like_text(value, text):
    assert R(value) == R(text)


def test_deep_and_shared_expressions():
    horner = x
    for _ in range(1200):
        horner = sympy.Add(sympy.Mul(horner, x, evaluate=False), 1, evaluate=False)
    assert R(horner).terms() == {(k, 0): 1 for k in (*range(1200), 1201)}


@pytest.mark.parametrize(
    "value",
    [
        sympy.sin(x),
        1 / x,
        sympy.sqrt(2) * x,
        x**y,
        sympy.pi * x,
        sympy.I * x,
        sympy.oo,
        x > 1,
        a,
        x + sympy.Symbol("x", positive=True),
        x * sympy.Symbol("y", commutative=False),
        sympy.Poly(x, modulus=7),
        sympy.Poly(sympy.sin(x)),
        flint.nmod_poly([1, 2], 7),
        flint.fmpz_mpoly_ctx.get(("t",), "lex").gen(0),
    ],
    ids=str,
)
def test_what_is_no_polynomial_of_the_ring_is_refused(value):
    with pytest.raises(es.InputError):
        R(value)


@pytest.mark.parametrize(
    ("items", "ring"),
    [
        ([y - sympy.Symbol("x10"), "x2"], es.Ring("x2, x10, y")),
        (sympy.Matrix([x - y, y]), R),
        (sympy.IndexedBase("x")[2] - sympy.IndexedBase("x")[10], es.Ring("x[2], x[10]")),
        (sympy.Poly(x + a, y, x), es.Ring("y, x, a")),
        ([sympy.Poly(x), sympy.Poly(y)], R),
        (sympy.Poly(x * y, modulus=7), es.Ring("x, y", 7)),
        (sympy.ring("y, x", sympy.GF(5))[1], es.Ring("y, x", 5)),
        (sympy.groebner([x, y], y, x), es.Ring("y, x")),
        (sympy.I * x - y, es.Ring("x, y", "QQ(i)")),
        (flint.nmod_mpoly_ctx.get(("b", "a"), 7, "deglex").gens(), es.Ring("b, a", 7, "grlex")),
        (flint.fmpz_mod_poly_ctx(11)([1, 2]), es.Ring("x", 11)),
        ([flint.fmpz_mod_ctx(11)(3), "t"], es.Ring("t", 11)),
    ],
    ids=lambda value: str(value) if isinstance(value, es.Ring) else "",
)
def test_the_ring_comes_from_the_objects(items, ring):
    assert as_polynomials(items)[0] == ring


def test_foreign_rings_must_agree():
    with pytest.raises(es.RingMismatchError, match="fields"):
        as_polynomials([sympy.Poly(x, modulus=5), sympy.Poly(x, modulus=7)])
    with pytest.raises(es.RingMismatchError, match="rank"):
        as_polynomials([sympy.Poly(x, x, y), sympy.Poly(x, y, x)])
    with pytest.raises(es.InputError, match="different SymPy symbols"):
        as_polynomials([x, sympy.Symbol("x", real=True)])


@pytest.mark.parametrize("field", [*PRIME_FIELDS, *EXTENSIONS], ids=str)
def test_sympy_round_trip(field):
    ring, rng = es.Ring("y, x[1], α", field), random.Random(1)
    for _ in range(4):
        f = random_polynomial(ring, rng)
        assert ring(to_sympy(f)) == ring(to_sympy(f, polys=True)) == f


def test_sympy_keeps_given_symbols_and_the_modulus():
    positive = sympy.Symbol("x", positive=True)
    assert to_sympy([R("x^2 - y/2")], symbols=[positive]) == [positive**2 - y / 2]
    assert to_sympy(es.Ring("y, x", 7)("x/2"), polys=True) == sympy.Poly(4 * x, y, x, modulus=7)


@pytest.mark.parametrize("order", ["lex", "grlex", "grevlex"])
@pytest.mark.parametrize("field", PRIME_FIELDS, ids=str)
def test_flint_round_trip_and_product(field, order):
    ring, rng = es.Ring("y, x[1], z", field, order), random.Random(2)
    for _ in range(10):
        f, g = random_polynomial(ring, rng), random_polynomial(ring, rng)
        their_f, their_g = to_flint([f, g])
        assert as_polynomials(their_f * their_g) == (ring, [f * g])
        assert list(their_f.monoms()) == list(f.terms())


@pytest.mark.parametrize("convert", [to_flint, to_sympy])
def test_only_our_objects_convert(convert):
    for value in ("x", None, [0.5]):
        with pytest.raises(es.InputTypeError):
            convert(value)


def test_flint_gets_names_in_ascii():
    assert str(to_flint(es.Ring("α, β, beta")("α - β + beta"))) == "alpha - beta_1 + beta"


@pytest.mark.parametrize(
    "equation",
    [
        "(3x - 1)(2x^2 - 3x - 1)(x^2 + x + 1)",
        "x^3 - 16",  # SymPy scales this one
        "x^4 + 5x^2 + 2",  # purely imaginary roots
        "x^4 - 10x^2 + 1",
        "x^5 - 3x + 1",
    ],
)
def test_each_solution_becomes_its_own_exact_root(equation):
    solutions = es.solve(equation)
    converted = to_sympy(solutions)
    for ours, theirs in zip(solutions, converted, strict=True):
        scale, root = theirs[x].as_coeff_Mul()
        value = scale * (root.eval_approx(4) if isinstance(root, sympy.CRootOf) else root)
        assert complex(value) == pytest.approx(complex(ours["x"]), rel=1e-2)
        assert not theirs[x].has(sympy.Float)


def test_solutions_that_floats_cannot_tell_apart():
    solutions = to_sympy(es.solve("(x - 1)^2 = 2/10^80"))
    assert solutions == [{x: 1 + sign * sympy.sqrt(2) / 10**40} for sign in (-1, 1)]
    solutions = to_sympy(es.solve("(x - 1)^2 = -2/10^80"))
    assert solutions == [{x: 1 + sign * sympy.sqrt(-2) / 10**40} for sign in (-1, 1)]
    assert to_sympy(es.solve("x^2 = 2", field=7)) == [{x: 3}, {x: 4}]


@pytest.mark.parametrize("call", [es.groebner, es.solve, es.Ideal, es.QuotientRing])
def test_a_comparison_is_not_taken_for_an_equation(call):
    u, v = es.Ring("u, v").gens
    for system in ([x**2 == 1, x - y], [u**2 == 1, u - v], [u == u], u == v, np.array([u]) == v):
        with pytest.raises(es.InputTypeError, match="write a - b"):
            call(system)
