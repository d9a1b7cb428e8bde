"""Scripts for other programs."""

import re
import shutil
import subprocess

import pytest

import escalier as es
from escalier.io import export, names, parse_system

AWKWARD = "R, I, x, x2, x_2, x[2], a[1,2], a[12], α, alpha, é, e, i, quit, pi, if, o1, x', _t, 中"
SYSTEM = ["x^2 - y/2", "0", "x*y = 12345678901234567890"]


def test_msolve():
    text = export(SYSTEM, "msolve", variables="y, x")
    assert text == "y,x\n0\nx^2-1/2*y,\ny*x-12345678901234567890\n"
    assert parse_system(export(SYSTEM, "msolve", field=7)).ring == es.Ring("x, y", 7)


def test_phcpack_keeps_the_ranking_and_long_integers():
    text = export(SYSTEM, "phcpack", variables="y, x, t")
    assert text == (
        "2 3\n y - y + x - x + t - t + x^2 - 1/2*y;\n y*x - 1.2345678901234567890E+19;\n"
    )
    system = parse_system(text)
    assert system.ring == es.Ring("y, x, t")
    assert list(system) == [system.ring(SYSTEM[0]), system.ring(SYSTEM[2])]


def test_phcpack_complex_coefficients():
    system = parse_system("1\n (1.5 + 2*I)*x - i;")
    assert system.ring == es.Ring("x", es.NumberField("i^2 + 1"))
    assert system[0] == system.ring("(3/2 + 2*i)*x - i")
    assert parse_system(export(system, "phcpack")) == system
    assert parse_system("1\n i - 1;", variables="i").ring == es.Ring("i")
    with pytest.raises(es.ParseError, match="imaginary unit"):
        parse_system("1\n i*x - 1;", field=7)


def test_singular():
    text = export(["quit^2 - a*R"], "singular", field="QQ[a]/(a^3 - 2)", order="blocks(lex:1, 1)")
    assert text == (
        "// quit_ stands for quit\n"
        "ring R_1 = (0, a), (R, quit_), (lp(1), dp(1));\n"
        "minpoly = a^3 - 2;\n"
        "ideal I =\n  -a*R + quit_^2;\n"
    )


def test_macaulay2():
    assert export(["x[1] - pi/a"], "macaulay2", variables="x[1], pi", field="GF(7)(a)") == (
        "-- x1 stands for x[1]\n"
        "-- pi' stands for pi\n"
        "R = (frac((ZZ/7)[a]))[x1, pi', MonomialOrder => {GRevLex => 2}];\n"
        "I = ideal matrix(R, {{\n  x1 + 6/a*pi'\n}});\n"
    )


@pytest.mark.parametrize(
    ("adapt", "shape"),
    [
        (names.for_singular, r"(?!(quit|if)$)[A-Za-z]\w*"),
        (names.for_macaulay2, r"(?!(quit|if|pi|o1)$)[A-Za-z][A-Za-z0-9']*"),
        (names.for_phcpack, r"(?![eEiI])[A-Za-z]\w*"),
        (names.for_msolve, r"[^,]+"),
    ],
)
def test_names_stay_distinct_names(adapt, shape):
    old = es.Ring(AWKWARD).variables
    changes = names.renaming(old, adapt)
    new = [changes.get(name, name) for name in old]
    assert len(set(new)) == len(old)
    assert all(re.fullmatch(shape, name, re.ASCII) for name in new)
    assert not {"x", "x2", "alpha"} & changes.keys()


@pytest.mark.parametrize(
    ("system", "format_", "field"),
    [
        ("x", "msolve", 2**61 - 1),
        ("x", "msolve", "QQ(a)"),
        ("x - x", "msolve", 0),
        ("x", "phcpack", 7),
        ("x", "macaulay2", 2**89 - 1),
        ("1", "singular", 0),
        ("x", "maple", 0),
    ],
)
def test_what_a_program_cannot_take_is_refused(system, format_, field):
    with pytest.raises(es.InputError):
        export(system, format_, field=field)


@pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
@pytest.mark.parametrize("order", ["grlex", "weights(1, -2, 3; lex)", "blocks(neglex:1, 2)"])
def test_singular_sorts_the_terms_as_we_do(order):
    f = es.Ring("x, y, z", order=order)("(1 + x/2 + y + z)^3")
    script = export(f, "singular") + "short = 0; string(I[1]); quit;"
    run = subprocess.run(
        ["Singular", "-q"], input=script, text=True, capture_output=True, check=True
    )
    assert run.stdout.strip() == str(f).replace(" ", "")
