import random
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, inf, isqrt, prod

import numpy as np
import pytest
import sympy
from flint import arb, ctx
from gmpy2 import mpq

import escalier as es
from escalier.polynomials import univariate
from escalier.polynomials.univariate import decimals


def random_polynomial(ring, generator, degree):
    x, constant = ring.gens[0], sum(ring.field.generators.values())
    terms = (generator.randint(-4, 4) + generator.randint(0, 1) * constant for _ in range(degree))
    return x**degree + sum(c * x**k for k, c in enumerate(terms))


def test_textbook_quartic():
    quartic = "x^4 - 5*x^3 + 7*x^2 - x + 3"
    assert univariate.companion_matrix(quartic)[:, -1].tolist() == [-3, 1, -7, 5]
    wanted = [
        a + s * b * 1j
        for a, b in [(-0.0746238, 0.6340244), (2.5746238, 0.8557274)]
        for s in (-1, 1)
    ]
    assert np.allclose(list(map(complex, univariate.roots(quartic))), wanted)


@pytest.mark.parametrize("field", ["QQ", 2, 5, 2**89 - 1, "QQ(i)", "QQ(a)", "GF(3)(a)"])
def test_divisibility(field):
    generator, ring = random.Random(1), es.Ring("x, y", field)
    f, g, h = (random_polynomial(ring, generator, degree) for degree in (2, 3, 2))
    whole = 7 * f**2 * g**3 * h
    for split in (univariate.factor, univariate.square_free_decomposition):
        constant, parts = split(whole)
        assert constant * prod(q**e for q, e in parts) == whole
        assert all(univariate.gcd(q, r) == 1 for q, _ in parts for r, _ in parts if q != r)
    assert univariate.square_free_part(whole) == univariate.square_free_part(f * g * h)
    assert univariate.gcd(f * g, f * (g + 1)) == f
    assert univariate.resultant(f / 7, g) == es.QuotientRing([f, ring("y")]).norm(g) / ring(7**3)
    squared = univariate.resultant(f, g) ** 2
    parts = univariate.discriminant(f) * univariate.discriminant(g)
    assert univariate.discriminant(f * g) == parts * squared


def test_factors_over_number_fields():
    ring = es.Ring("x", es.NumberField("a^3 - 2"))
    assert [q for q, _ in univariate.factor(ring("x^3 - 2"))[1]] == [
        ring("x - a"),
        ring("x^2 + a*x + a^2"),
    ]
    assert univariate.roots(ring("(x^3 - 2)^2")) == {ring.field("a"): 2}


@pytest.mark.parametrize("p", [2**61 - 1, 2**127 - 1])
def test_factors_with_large_residues(p):
    ring = es.Ring("x, y", p)
    f, g, h = map(ring, ["x + 3^70*y", "x + 5^70*y", "x*y + 7^70"])
    _, factors = univariate.factor(f * g**2 * h * (h + 3**50))
    assert dict(factors) == {
        f: 1,
        g: 2,
        h: 1,
        h + 3**50: 1,
    }
    assert univariate.square_free_part(f * g**2) == f * g


def test_several_variables_against_sympy():
    f, g = "3*x^3*y - x*z/2 + 1", "x^2*z + y*x - 5"
    ring, x = es.Ring("x, y, z"), sympy.Symbol("x")
    assert univariate.resultant(f, g, "x") == ring(sympy.resultant(f, g, x).expand())
    assert univariate.discriminant(f, "x") == ring(sympy.discriminant(f, x).expand())
    assert univariate.gcd("x^2 - y^2", "(x + y)^2*z") == ring("x + y")
    with pytest.raises(es.InputError, match="which to eliminate"):
        univariate.resultant(f, g)


@pytest.mark.parametrize("seed", range(8))
def test_real_roots_of_planted_polynomials(seed):
    generator, (x,) = random.Random(seed), es.Ring("x").gens
    planted = {mpq(generator.randint(-8, 8), generator.randint(1, 4)) for _ in range(5)}
    planted |= {min(planted) + mpq(1, 10**50), mpq(0), mpq(-(10**30))}
    f = (x**2 + 1) * prod((x - root) ** generator.randint(1, 2) for root in planted)
    intervals = univariate.isolating_intervals(f)
    assert all(a <= root <= b for (a, b), root in zip(intervals, sorted(planted), strict=True))
    assert all(first[1] < second[0] for first, second in pairwise(intervals))
    for _ in range(5):
        a, b = sorted(generator.choices([*planted, mpq(1, 7), -inf, inf], k=2))
        assert univariate.count_real_roots(f, a, b) == sum(a <= root <= b for root in planted)


def test_sturm_sequence_against_sympy():
    f = "x^6 - 4*x^3 + x - 2"
    wanted = sympy.sturm(sympy.sympify(f))
    assert univariate.sturm_sequence(f) == list(map(es.Ring("x"), wanted))


@pytest.mark.parametrize(
    "f",
    [
        "x^24 - 2*(10^3*x - 1)^2",
        "x^20 + 2*(10^3*x - 1)^2",
        "x^17 - 10^500*x + 3",
        "x^30 - 2",
        "((x^2 + 2)^2 - x^2/10^120) * (x^14 + 3) + 1/10^300",
    ],
)
def test_complex_roots_of_hard_polynomials(f):
    roots = list(univariate.roots(f))
    polynomial = es.Ring("x")(f)
    assert len(roots) == polynomial.degree()
    assert sum(root.is_real for root in roots) == univariate.count_real_roots(f)
    with ctx.workdps(200):
        balls = [root.ball(100) for root in roots]
        assert all(polynomial(ball).contains(0) for ball in balls)
        assert sum(balls).contains(0)


@pytest.mark.parametrize("seed", range(30))
def test_decimals_lie_within_their_radius(seed):
    generator = random.Random(seed)
    digits, scale = generator.randint(1, 20), mpq(10) ** generator.randint(-30, 30)
    value = scale * generator.choice([1, -1 + mpq(1, 10**25), mpq(-5, 2), mpq(22, 7)])
    with ctx.workdps(40):
        ball = arb(int(value.numerator)) / int(value.denominator)
    for re, im, radius in (decimals.of_rational(value, digits), decimals.of_ball(ball, digits)):
        assert abs(Fraction(re) - value) <= Fraction(radius) <= abs(value) / 10 ** (digits - 1)
        assert im == "0"


@pytest.mark.parametrize("real", ["0", "-1/3", "sqrt(2)"])
@pytest.mark.parametrize("imag", ["0", "2/5", "-1", "sqrt(2)", "-2^(1/3)"])
def test_planted_real_and_imaginary_parts(real, imag):
    t, parts = sympy.Symbol("t"), sympy.sympify([real, imag])
    planted = parts[0] + sympy.I * parts[1]
    roots = univariate.roots(sympy.minimal_polynomial(planted, t))
    root = min(roots, key=lambda z: abs(complex(z) - complex(planted)))
    for part, value in zip((root.real, root.imag), parts, strict=True):
        if value.is_rational:
            assert part == mpq(value.p, value.q)
        else:
            minimal = sympy.minimal_polynomial(value, t, polys=True).monic().as_expr()
            assert es.io.to_sympy(part.minimal_polynomial()) == minimal
            assert float(part) == pytest.approx(float(value))


def test_a_part_that_is_nearly_rational_is_not_taken_for_it():
    for root in univariate.roots("(x^2 + 1) * (x - 10^80) - 1"):
        assert isinstance(root.real, es.AlgebraicNumber)
        assert root.is_real or 0 < abs(abs(root.imag) - 1) < 1e-80


def test_roots_of_high_degree_sort_by_their_parts():
    ordered = sorted(univariate.roots("x^40 + x + 3"), key=lambda z: (z.real, z.imag))
    wanted = np.sort_complex(np.roots([1, *[0] * 38, 1, 3]))
    assert list(map(complex, ordered)) == pytest.approx(list(wanted))


@pytest.mark.parametrize("square", [2, 3, 10**60 - 1, 10**60 + 1, 7 * 10**700])
def test_rounding_to_integers_is_exact(square):
    negative, positive = univariate.roots(f"x^2 - {square}")
    below, nearest = isqrt(square), (isqrt(4 * square) + 1) // 2
    roundings = (floor, int, round, ceil)
    assert [f(positive) for f in roundings] == [below, below, nearest, below + 1]
    assert [-f(negative) for f in roundings] == [below + 1, below, nearest, below]
    for f in roundings:
        with pytest.raises(es.InputTypeError, match="not real"):
            f(next(iter(univariate.roots(f"x^2 + {square}"))))


@pytest.mark.parametrize("specification", [".3f", "12.4e", ".5g", "+.0f", "*^30.2f", "f"])
def test_short_formats_are_those_of_floats(specification):
    for root in univariate.roots("x^3 - 2000"):
        value = float(root) if root.is_real else complex(root)
        assert format(+root, specification) == format(value, specification)


def test_long_formats_have_true_digits():
    digits = str((isqrt(8 * 10**80) + 1) // 2)  # of the square root of 2, rounded
    text = f"1.{digits[1:]}"
    low, high = univariate.roots("x^2 - 2")
    assert (f"{high:.40f}", f"{low:>45.41g}") == (text, f"  -{text}")
    assert f"{high * 10**40:.0f}" == digits
    assert (f"{high * 10**400:e}", f"{high / 10**400:.2e}") == ("1.414214e+400", "1.41e-400")
    _, upper = univariate.roots("x^2 - 2*x + 3")
    assert f"{upper:.40f}" == f"1.{'0' * 40}+{text}j"


def test_powers():
    assert univariate.is_power("(x - y)^7", "x - y")
    assert univariate.is_power("1", "x")
    assert univariate.is_power("-8/27", "-2/3")
    assert not univariate.is_power("8/27", "-2/3")
    assert not univariate.is_power("(x + 1)^4 + 1", "x + 1")
    assert not univariate.is_power("0", "x")


def test_vandermonde_determinant():
    nodes = sympy.symbols("a b c")
    wanted = sympy.Matrix([[node**k for k in range(3)] for node in nodes]).det().expand()
    assert univariate.vandermonde_determinant(nodes) == es.Ring("a, b, c")(wanted)


def test_zero_test():
    assert univariate.is_zero("(x + y)^1000000 * (x - y)^1000000 = (x^2 - y^2)^1000000")
    assert not univariate.is_zero("(x + y)^1000000 * (x - y)^1000000 = (x^2 - y^2)^1000000 + 1/7")
    assert univariate.is_zero("(x + y)^1024 - x^1024 - y^1024", field=2)
    assert not univariate.is_zero("x^2 + x", field=2)  # though it is zero at every point of GF(2)
    assert 0 < univariate.is_zero("(x + 0.5)^2 - x^2 - x - 1/4").error_bound < 2**-70


@pytest.mark.parametrize(
    "call",
    [
        lambda: univariate.roots("0"),
        lambda: univariate.roots("x*y"),
        lambda: univariate.factor("x, y"),
        lambda: univariate.discriminant("3"),
        lambda: univariate.count_real_roots("x", 2, 1),
        lambda: univariate.count_real_roots(es.Ring("x", 7)("x")),
        lambda: univariate.isolating_intervals("x", width=0),
        lambda: univariate.is_zero("1/(x - x)"),
    ],
)
def test_bad_input(call):
    with pytest.raises(es.InputError):
        call()
