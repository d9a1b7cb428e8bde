"""`prove`, with every certificate multiplied out by SymPy."""

import json
from dataclasses import replace

import pytest
from sympy import QQ
from sympy.polys.rings import ring as sympy_ring

import escalier as es
from escalier.cli import main
from escalier.geometry import (
    collinear,
    concyclic,
    equal_distance,
    midpoint,
    parallel,
    perpendicular,
    theorems,
)

APOLLONIUS = [
    "2*x1 - u1",
    "2*x2 - u2",
    "2*x3 - u1",
    "2*x4 - u2",
    "x5*u1 - x6*u2",
    "x5*u2 + x6*u1 - u1*u2",
    "(x1 - x7)^2 + x8^2 - x7^2 - (x8 - x2)^2",
    "(x1 - x7)^2 + x8^2 - (x3 - x7)^2 - (x4 - x8)^2",
]
FOOT_ON_CIRCLE = "(x5 - x7)^2 + (x6 - x8)^2 - (x1 - x7)^2 - x8^2"
P, Q, S = ("x1", "x2"), ("x3", "x4"), ("x5", "x6")


def verify(proof):
    ring = sympy_ring(list(proof.ring.variables), QQ)[0]

    def read(f):
        terms = f.terms().items()
        return ring.from_dict({m: QQ(int(c.numerator), int(c.denominator)) for m, c in terms})

    assert proof.certificates
    for c in proof.certificates:
        total = sum(read(q) * read(h) for q, h in zip(c.cofactors, c.hypotheses, strict=True))
        assert read(c.condition) * read(c.conclusion) ** c.exponent == total
        assert c.check()
        # The condition has parameters only, and vanishes in every degenerate case.
        assert c.condition.substitute(dict.fromkeys(proof.parameters, 1)).is_constant
    for case in proof.conditions:
        assert any(c.condition in es.Ideal(case) for c in proof.certificates)


def cases(proof):
    return [list(map(str, case)) for case in proof.conditions]


def crossings(A, B, C, a, b, c):
    lines = [(P, A, b), (P, a, B), (Q, A, c), (Q, a, C), (S, B, c), (S, b, C)]
    return [collinear(*line) for line in lines]


def simson(point):
    A, B, C = (0, 0), ("u1", 0), ("u2", "u3")
    sides = [(P, A, B), (Q, B, C), (S, A, C)]
    feet = [collinear(F, a, b) + perpendicular(point, F, a, b) for F, a, b in sides]
    return feet, concyclic(A, B, C, point)


def test_apollonius():
    assert not es.Ideal(APOLLONIUS).radical_contains(FOOT_ON_CIRCLE)
    proof = es.prove(APOLLONIUS, FOOT_ON_CIRCLE, parameters="u1, u2")
    assert (proof.verdict, cases(proof)) == ("generically true", [["u1", "u2"]])
    assert proof.is_sharp
    verify(proof)
    assert es.prove(APOLLONIUS, FOOT_ON_CIRCLE).verdict == "true on some components"
    for leg in ("u1", "u2"):
        assumed = es.prove(APOLLONIUS, FOOT_ON_CIRCLE, "u1, u2", nonzero=leg)
        assert assumed.verdict == "always true"
        verify(assumed)


def test_pappus():
    points = (0, 0), ("u1", 0), ("u2", 0), ("u3", "u4"), ("u5", "u6"), ("u7", "x7")
    hypotheses = [crossings(*points), collinear(*points[3:])]
    parameters = [f"u{i}" for i in range(1, 8)]
    proof = es.prove(hypotheses, collinear(P, Q, S), parameters)
    assert proof.verdict == "generically true"
    verify(proof)
    without_the_line = es.prove(hypotheses[0], collinear(P, Q, S), [*parameters, "x7"])
    assert without_the_line.verdict == "generically false"


def test_simson():
    feet, on_circle = simson(("u4", "y"))
    proof = es.prove([feet, on_circle], collinear(P, Q, S), "u1, u2, u3, u4")
    assert proof.verdict == "generically true"
    assert cases(proof) == [["u1^2 - 2*u1*u2 + u2^2 + u3^2"], ["u2^2 + u3^2"]]
    verify(proof)
    false = es.prove(feet, collinear(P, Q, S), "u1, u2, u3, u4, y")
    assert (false.verdict, bool(false), false.certificates) == ("generically false", False, ())


def test_pascal_is_proved_without_sharp_conditions():
    hexagon = [(f"u{i}", f"u{i}^2") for i in range(6)]
    proof = es.prove(crossings(*hexagon), collinear(P, Q, S), [f"u{i}" for i in range(6)])
    assert (proof.verdict, proof.is_sharp) == ("generically true", False)
    verify(proof)


@pytest.mark.parametrize("budget", [0, theorems._SHARPENING_BUDGET])
@pytest.mark.parametrize(
    ("hypotheses", "conclusion", "parameters", "verdict"),
    [
        (["(x - u)^3"], "x = u", "u", "always true"),
        (["u*x", "(u^2 + 1)*x^2"], "x", "u", "always true"),
        (["(u^2 + 1)*x"], "x", "u", "generically true"),
        (["u*x", "v*y"], ["x", "y"], "u, v", "generically true"),
        (["x^2 = u^2"], "x = u", "u", "true on some components"),
        (["x*y"], "x", None, "true on some components"),
        (["x*y"], ["x", "y"], None, "generically false"),
        (["x^2 + y^2 = u"], "x", "u", "generically false"),
        (["u*(x - 1)"], "x", "u", "generically false"),
        (["x*u = 1", "x*u = 2"], "x", "u", "contradictory"),
        (["x = u", "x = v"], "x", "u, v", "contradictory"),
        ([], "(u + 1)^2 = u^2 + 2*u + 1", "u", "always true"),
        ([], "u", "u", "generically false"),
    ],
)
def test_verdicts(hypotheses, conclusion, parameters, verdict, budget, monkeypatch):
    monkeypatch.setattr(theorems, "_SHARPENING_BUDGET", budget)
    proof = es.prove(hypotheses, conclusion, parameters)
    assert proof.verdict == verdict
    if proof or verdict == "contradictory":
        verify(proof)
    if verdict == "always true":
        assert (proof.conditions, proof.certificate.condition) == ((), 1)


def test_sharp_conditions_on_demand(monkeypatch):
    monkeypatch.setattr(theorems, "_SHARPENING_BUDGET", 0)
    assert not es.prove(APOLLONIUS, FOOT_ON_CIRCLE, "u1, u2").is_sharp
    assert cases(es.prove(APOLLONIUS, FOOT_ON_CIRCLE, "u1, u2", sharp=True)) == [["u1", "u2"]]


def test_parameters_that_are_not_free():
    assert cases(es.prove(["x = u", "x = v"], "x", "u, v")) == [["u - v"]]


def test_a_wrong_certificate_fails_its_check():
    certificate = es.prove(["u*x^2"], "x", "u").certificate
    assert not replace(certificate, exponent=1).check()
    assert not replace(certificate, condition=0, cofactors=(0,)).check()


def test_other_fields():
    assert es.prove(["x^2 + 1"], "x + 1", field=2).verdict == "always true"
    field = es.NumberField("i^2 + 1")
    assert es.prove(["x^2 + u^2"], "x - i*u", "u", field=field).verdict == "true on some components"
    verify(es.prove(["u*x = i*u"], "x^2 + 1", "u", field=field))
    x = es.Ring("x", es.RationalFunctions("a")).gens[0]
    assert cases(es.prove([x * x.ring("a")], "x")) == [["a"]]


def test_helpers_on_known_figures():
    A, B, C, D = (0, 0), (4, 0), (4, 3), (0, 3)
    holding = [
        midpoint((2, "3/2"), A, C),
        collinear(A, (8, 6), C),
        parallel(A, B, C, D),
        perpendicular(A, B, B, C),
        equal_distance(A, C, B, D),
        concyclic(A, B, C, D),
        collinear((0, 0, 0), (1, 2, 3), (2, 4, 6)),
        concyclic((1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)),
    ]
    failing = [
        midpoint((2, 1), A, C),
        collinear(A, B, C),
        parallel(A, C, B, D),
        perpendicular(A, C, B, D),
        equal_distance(A, B, B, C),
        concyclic(A, B, C, (1, 1)),
        collinear((0, 0, 0), (1, 2, 3), (2, 4, 7)),
        concyclic((1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, 0, 1)),
    ]
    assert not any(map(any, holding))
    assert all(map(any, failing))


def test_bad_input():
    with pytest.raises(es.UnknownNameError, match="w is not a variable"):
        es.prove(["x"], "x", parameters="w")
    with pytest.raises(es.InputError, match="no conclusion"):
        es.prove(["x"], [])
    with pytest.raises(es.InputError, match="coordinates"):
        collinear((0, 0), (1, 1), (1, 2, 3))


def test_the_command(capsys, tmp_path):
    path = tmp_path / "apollonius.txt"
    path.write_text("\n".join([*APOLLONIUS, FOOT_ON_CIRCLE]))
    assert main(["prove", str(path), "--parameters", "u1,u2"]) == 0
    assert capsys.readouterr().out == "generically true\n  unless u1 = u2 = 0\n"
    assert main(["prove", "-e", "u*x^2", "--conclusion", "x*y", "--parameters", "u", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "variables": ["u", "x", "y"],
        "characteristic": 0,
        "proved": True,
        "verdict": "generically true",
        "parameters": ["u"],
        "conditions": [["u"]],
        "sharp": True,
        "certificates": [
            {
                "condition": "u",
                "conclusion": "x*y",
                "exponent": 2,
                "hypotheses": ["u*x^2"],
                "cofactors": ["y^2"],
            }
        ],
    }
    assert main(["prove", "-e", "x", "x", "--parameters", "w"]) == 2
