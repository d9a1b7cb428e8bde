"""One polynomial from text."""

import random
import re
from fractions import Fraction

import pytest

import escalier as es

R = es.Ring("x, y, z")
x, y, z = R.gens


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x^2*y - 3/2*z + 0.25", x**2 * y - 3 * z / 2 + Fraction(1, 4)),
        ("x**2 == y - 1", x**2 - y + 1),
        ("x = -y + (z - 1) - 2", x + y - z + 3),
        ("-x^2 - -y + +z*-2", -(x**2) + y - 2 * z),
        ("-2^2 + 2^-1 + 10^(-2)", R(Fraction(-349, 100))),
        ("1.5e3*x + 2E-2*y + .5 + 5.", 1500 * x + y / 50 + Fraction(11, 2)),
        ("x/2/3*y/(1 + 1)", x * y / 12),
        ("x/0.5 + y/2^-1", 2 * x + 2 * y),
        ("x^0 + 0^0 + x^2.0 + (x + y)^0", x**2 + 3),
        ("x^(2^3 - 2*3 + 1) + y^{2}", x**3 + y**2),
        ("[x + {y - (z)}]*2", 2 * (x + y - z)),
        ("2x + 3(x + 1)", 5 * x + 3),
        ("(x + 1)(x - 1)y", (x**2 - 1) * y),
        ("x(x + 1)", x**2 + x),
        ("2 x^2 y + x^2y", 3 * x**2 * y),
        ("1/2x + 3/4(y + 1)", x / 2 + 3 * (y + 1) / 4),
        ("x² − 2×y³ + z¹⁰·x ÷ 2", x**2 - 2 * y**3 + z**10 * x / 2),
        ("10⁻²x²y", x**2 * y / 100),
        ("\ufeff𝑥\u00a0＋\u2009２ｙ – 1", x + 2 * y - 1),
        ("x +  # the first\r\n y /* the second */ + z;", x + y + z),
        ("x\n - y,", x - y),
        ("007*x + 999999999999999999 + 1000000000000000000", 7 * x + 2 * 10**18 - 1),
        ("x^2147483647", x**2147483647),
    ],
)
def test_text_reads_as_meant(text, expected):
    assert R(text) == expected


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("", 1, 1, "no polynomial"),
        ("x +", 1, 4, "after '+'"),
        ("x +\r\n  * y", 2, 3, "after '+', not '*'"),
        ("x² + é?", 1, 6, "not one of the variables"),
        ("2*(x + (y)", 1, 3, "not closed"),
        ("x + y)", 1, 6, "closes no bracket"),
        ("(x + y]", 1, 7, "does not match"),
        ("xy + 1", 1, 1, "x*y"),
        ("x2 + 1", 1, 1, "x^2"),
        ("X + 1", 1, 1, "did you mean x"),
        ("1,5*x", 1, 2, "'1,5' is ambiguous"),
        ("(1,5*x)", 1, 3, "'1,5' is ambiguous"),
        ("x, y", 1, 4, "one polynomial"),
        ("sin(x)", 1, 1, "function"),
        ("1 000*x", 1, 3, "operator is missing"),
        ("1_000*x", 1, 2, "between its digits"),
        ("1.2.3", 1, 4, "operator is missing"),
        ("x\ty", 1, 3, "operator is missing"),
        ("x\ny", 2, 1, "operator is missing"),
        ("x[-1]", 1, 2, "index"),
        ("x^{2}_1", 1, 6, "after an exponent"),
        ("x(1)", 1, 2, "index"),
        ("x + y = 1  (3)", 1, 12, "label"),
        ("(3) x + y", 1, 1, "label"),
        ("3. x + y", 1, 1, "label"),
        ("x/2y", 1, 4, "ambiguous"),
        ("1/2(3 + 4)", 1, 4, "ambiguous"),
        ("x^2^3", 1, 4, "ambiguous"),
        ("x^y", 1, 3, "whole number"),
        ("x^0.5", 1, 3, "whole number"),
        ("x^(1/2)", 1, 5, "whole number"),
        ("x^1e3", 1, 3, "whole number"),
        ("xⁿ", 1, 2, "U+207F"),
        ("1 + x^-1", 1, 5, "negative power"),
        ("1/(x + 1)", 1, 3, "division by a variable"),
        ("x/(1 - 1)", 1, 3, "division by zero"),
        ("x/0", 1, 3, "division by zero"),
        ("x = y = z", 1, 7, "one '='"),
        ("x <= 1", 1, 3, "inequalities"),
        ("x % 7", 1, 3, "GF(p)"),
        ("x // 2", 1, 4, "after '/'"),
        ("x /* y", 1, 3, "never closed"),
        ("x\0 + y", 1, 2, "unexpected character"),
        ("x + \ud800", 1, 5, "U+D800"),
        ("__import__('os')", 1, 1, "not one of the variables"),
    ],
)
def test_errors_give_place_and_cause(text, line, column, cause):
    with pytest.raises(es.ParseError) as caught:
        R(text)
    assert cause in caught.value.cause
    assert (caught.value.line, caught.value.column) == (line, column)


def test_scientific_notation_beside_a_variable_e():
    ring = es.Ring("e, e1, x")
    e, _, x = ring.gens
    assert ring("2e + 1e-1 + 2e-1*x") == 2 * e + Fraction(1, 10) + x / 5
    for text in ("2e-1", "x + 3e1"):
        with pytest.raises(es.ParseError, match="ambiguous"):
            ring(text)


def test_fractions_modulo_a_prime():
    ring = es.Ring("x", field=es.GF(5))
    assert ring("0.5*x + 1/3") == ring("3*x + 2")
    assert ring("x^7").degree() == 7
    for text in ("x/5", "0.2*x", "x/(2 + 3)", "10^-1"):
        with pytest.raises(es.DivisionError, match=r"column \d.*modulo 5"):
            ring(text)


@pytest.mark.parametrize(
    "text",
    [
        "(x+y+z)^1000000",
        "1e999999999",
        "1e-999999999",
        "1e" + "9" * 50,
        "9^999999999999",
        "x^2147483648",
        "x^2147483647*x",
        "(x^65536)^65536",
        "x^" + "9" * 50,
        "x^(2^2000)",
        "(" * 10**6 + "x" + ")" * 10**6,
    ],
    ids=lambda text: text[:20],
)
def test_absurd_sizes_are_refused(text):
    with pytest.raises(es.SizeLimitError, match="line 1, column"):
        R(text)


def test_depth_and_length_need_no_recursion():
    assert R("(" * 20_000 + "x" + ")" * 20_000) == x
    assert R("-" * 100_001 + "x") == -x
    assert R("+".join(["x"] * 100_000)) == 100_000 * x


def test_long_coefficient():
    assert R("1" + "0" * 100_000 + "*x") == 10**100_000 * x


def random_expression(rng, depth):
    """Python source whose numbers are wrapped in F(...)."""
    if depth == 0:
        return rng.choice(["x", "y", "z", f"F({rng.randrange(10 ** rng.choice([1, 25]))})"])
    left, right = (random_expression(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice(
        [
            f"{left} + {right}",
            f"{left} - {right}",
            f"{left} * {right}",
            f"({left}) * -({right})",
            f"({left})**{rng.randrange(3)}",
            f"{left} / F({rng.randrange(1, 7)})",
        ]
    )


@pytest.mark.parametrize("field", [es.QQ, es.GF(7), es.GF(2**61 - 1)], ids=str)
def test_precedence_agrees_with_python(field):
    rng = random.Random(1)
    ring = es.Ring("x, y, z", field=field)
    scope = {"F": ring, **dict(zip("xyz", ring.gens, strict=True))}
    for _ in range(200):
        source = random_expression(rng, 6)
        expected = eval(source, scope)
        bare = re.sub(r"F\((\d+)\)", r"\1", source)
        assert ring(bare) == ring(source.replace("F", "")) == ring(str(expected)) == expected
