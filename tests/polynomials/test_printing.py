import random
from fractions import Fraction

import gmpy2
import pytest

import escalier as es


def plain_text(f):
    """What the printer must write, from the definition."""
    text = ""
    for exponents, c in f.terms().items():
        pairs = zip(f.ring.variables, exponents, strict=True)
        factors = [name if e == 1 else f"{name}^{e}" for name, e in pairs if e]
        if abs(c) != 1 or not factors:
            factors.insert(0, str(abs(c)))
        text += (" - " if c < 0 else " + ") + "*".join(factors)
    return (text[3:] if text.startswith(" + ") else "-" + text[3:]) if f else "0"


def test_format():
    ring = es.Ring("x, y, z")
    for text in ("x^2*y - 3/2*z", "-x - 1", "0", "1", "-1", "-1/2", "x^2147483647 + 1"):
        assert str(ring(text)) == text
    assert str(ring.with_field(7)("-x - 1")) == "6*x + 6"


def test_numbers_of_every_length():
    ring = es.Ring("x", es.GF(2**63 - 25))
    for n in (10**k + step for k in range(1, 19) for step in (-1, 0, 1)):
        assert str(ring(n)) == str(n)
    for n in (10**k + step for k in range(1, 45) for step in (-1, 0, 1)):
        assert str(es.Ring("x")(Fraction(-n, n + 1))) == f"-{n}/{n + 1}"


@pytest.mark.parametrize("p", [0, 2**31 - 1])
def test_one_printer_for_many_polynomials(p):
    rng = random.Random(1)
    ring = es.Ring(["x", "α", "a_name_that_is_longer_than_forty_eight_bytes_all_by_itself"], p)
    printer = ring._printer()
    factors = [2**70, 3, 5**90, 7**40, 11, 2**127 - 1, 1, 1]
    for top in (3, 9, 9, 70000, 9, 2**31 - 1, 3):
        groups = [rng.sample(factors, 3) for _ in range(4)]
        terms = {}
        for _ in range(200):
            m = tuple(rng.randint(0, top) for _ in range(3))
            a, b, c = groups[sum(m) // 8 % 4]
            terms[m] = Fraction(rng.randint(-9, 9) * rng.choice([1, 10**50 + 1, b]), a * b * c)
        f = ring(terms)
        assert printer.text(f._terms).decode() == plain_text(f)


def test_a_coefficient_beyond_pythons_limit_on_digits():
    number = 7**30000
    f = es.Ring("x")({(1,): Fraction(number, 3)})
    assert str(f) == f"{gmpy2.mpz(number)}/3*x"
    assert f.leading_coefficient * 3 == number


def test_latex():
    ring = es.Ring("x_1, β, end")
    assert ring("-x_1^12*β/3 + end - 1").latex() == (
        r"-\frac{1}{3} x_{1}^{12} \beta + \mathit{end} - 1"
    )
    assert es.Ring("x", "QQ(a)")("(a + 1)*x - 1/a").latex() == (
        r"\left(a + 1\right) x - \frac{1}{a}"
    )
    assert es.Ring("x, y", 7)._repr_latex_() == r"$\mathbb{F}_{7}[x, y]$"


def test_notebooks_get_a_short_form():
    f = es.Ring("x")("(x + 10^9)^300")
    assert r"277 \text{ terms}" in f._repr_latex_()
    assert len(f._repr_latex_()) < 2500
    assert f.latex().count(" + ") == 300
