"""Local invariants, against textbook values, closed formulas and the solver."""

import random
from math import comb, inf

import pytest

import escalier as es
from escalier.geometry import (
    LocalRing,
    intersection_multiplicity,
    milnor_number,
    singular_locus,
    tangent_cone,
    tjurina_number,
)


@pytest.mark.parametrize(
    ("f", "milnor", "tjurina"),
    [
        ("x^2 + y^3", 2, 2),
        ("x^5 + y^5 + x^2*y^2", 11, 10),
        ("x^7 + y^7 + (x - y)^2*x^2*y^2 + z^2", 28, 24),
        ("x*y*z*(x + y + z)^2 + (x + y + z)^3 + x^15 + y^15 + z^15", 314, 271),
        ("x^1000 + y^1000 + z^1000", 999**3, 999**3),
        ("x + y^2", 0, 0),
        ("1 + x^2 + y^2", 0, 0),
        ("x^2 - y^2*z", inf, inf),
        ("(x^2 + y^3 + x*y*z)^2*(1 + x)", inf, inf),
    ],
)
def test_milnor_and_tjurina_numbers(f, milnor, tjurina):
    assert (milnor_number(f), tjurina_number(f)) == (milnor, tjurina)


@pytest.mark.parametrize("field", [es.QQ, es.GF(32003)], ids=str)
def test_they_do_not_depend_on_coordinates(field):
    ring = es.Ring("x, y, z", field)
    x, y, z = ring.gens
    u, v, w = x - 1, y + 2, z - ring("1/3")
    f = ring("x^3 + y^4 + z^5 + x*y*z").substitute(x=u + v * w, y=v + u + u**2, z=w - 2 * u)
    assert milnor_number(f, (1, -2, "1/3")) == 3 + 4 + 5 - 1
    assert tjurina_number(f, {"x": 1, "y": -2, "z": "1/3"}) == 3 + 4 + 5 - 2


@pytest.mark.parametrize(
    ("field", "a"), [(es.NumberField("a^3 - 2"), "a"), (es.RationalFunctions("a"), "1/(a + 1)")]
)
def test_over_extensions_of_the_rationals(field, a):
    # Scaling z changes neither number, so they are those of the same equation with a = 1.
    f = es.Ring("x, y, z", field)("x*y*z*(x + y + z)^2 + (x + y + z)^3 + x^9 + y^9 + z^9")
    scaled = f.substitute(z=f"({a})*z")
    assert (milnor_number(scaled), tjurina_number(scaled)) == (128, 112)
    assert not LocalRing([scaled.derivative(v) for v in "xyz"]).leading_ideal().proved


@pytest.mark.parametrize("second", ["y^2 - 3", "y + x", "y^2 - 2", "y^2 + x"])
def test_at_irrational_solutions(second):
    system = ["(x^2 - 2)^2*(x^2 + 1)", f"({second})^3", "z - 1"]
    for solution in es.solve(system):
        assert LocalRing(system, solution).length() == solution.multiplicity
        assert (solution in es.geometry.AffineSet(system) & "x^2 + 1") == (
            solution.multiplicity == 3
        )


def test_at_the_points_of_the_singular_locus():
    f = "y^2 - (x^2 - 2)^3*(x^3 - 5)^2"
    numbers = [milnor_number(f, point) for point in singular_locus([f]).solve()]
    assert sorted(numbers) == [1, 1, 1, 2, 2]


def test_small_characteristic():
    assert (milnor_number("y^2 + x^3", field=3), tjurina_number("y^2 + x^3", field=3)) == (inf, 3)


def test_intersection_multiplicities():
    assert intersection_multiplicity("y^2 - x^3", "y^3 - x^2") == 4
    rose, clover = "(x^2 + y^2)^2 + 3*x^2*y - y^3", "(x^2 + y^2)^3 - 4*x^2*y^2"
    assert intersection_multiplicity(rose, clover) == 14
    assert intersection_multiplicity("y^2 - x^3", "y^3 - x^2", (1, 1)) == 1
    assert intersection_multiplicity("y^2 - x^3", "y^3 - x^2", (4, 8)) == 0
    assert intersection_multiplicity("x*y", "x*(x + y)") == inf
    assert intersection_multiplicity(["z", "y - x^3"], "y") == 3


def test_the_tangent_cone_needs_more_than_the_generators():
    assert tangent_cone(["y^2 - x*z", "x^3 - y*z", "z^2 - x^2*y"]) == es.Ideal(
        ["y^2 - x*z", "y*z", "z^2"]
    )
    assert tangent_cone(["x^2 + y^3", "x*y"]) == es.Ideal(["x^2", "x*y", "y^4"])
    assert tangent_cone(["y = x^2"], (1, 1)) == es.Ideal(["2*x - y"])
    assert list(tangent_cone(es.Ideal([], es.Ring("x")))) == []


@pytest.mark.parametrize("seed", range(12))
def test_multiplicities_agree_with_the_solver(seed):
    rng = random.Random(seed)
    ring = es.Ring("x, y, z"[: rng.choice([4, 7])], rng.choice([es.QQ, es.GF(101)]))
    point = [rng.randint(-2, 2) for _ in ring.gens]
    near = [x - c for x, c in zip(ring.gens, point, strict=True)]
    system = [
        u**4 + rng.choice(near) * rng.choice(near) * (rng.choice(near) + rng.randint(0, 1))
        for u in near
    ]
    planted = tuple(map(ring.field, point))
    (found,) = (s for s in es.solve(system) if tuple(s[x] for x in ring.variables) == planted)
    assert LocalRing(system, point).length() == found.multiplicity > 1


def test_the_hilbert_samuel_function_counts_modulo_powers():
    ideal = es.Ideal(["x*z - y^3 + x^4", "x*y - z^3 - x*y*z"])
    local, maximal = LocalRing(ideal), es.Ideal(["x", "y", "z"])
    for k in range(7):
        assert local.hilbert_samuel_function(k) == (ideal + maximal ** (k + 1)).degree()
    assert local.hilbert_samuel_polynomial()(50) == local.hilbert_samuel_function(50)
    assert LocalRing([], variables="x, y, z").hilbert_samuel_function(4) == comb(7, 3)


def test_dimension_and_membership_are_local():
    system = ["x*(z - 1)", "y*(z - 1)"]
    line, plane, both, off = (
        LocalRing(system, p) for p in [(0, 0, 0), (1, 0, 1), (0, 0, 1), (1, 1, 0)]
    )
    assert [O.dimension() for O in (line, plane, both, off)] == [1, 2, 2, -1]
    assert [O.is_regular() for O in (line, plane, both, off)] == [True, True, False, False]
    assert ["x" in O for O in (line, plane, both, off)] == [True, False, False, True]
    assert (off.multiplicity(), off.length(), list(off.tangent_cone())) == (0, 0, [1])


@pytest.mark.parametrize(
    ("system", "locus"),
    [
        (["y^2 - x^3 - x^2"], ["x", "y"]),
        (["x^2 + y^2 - 1"], ["1"]),
        (["x^2*y"], ["x"]),
        (["x^2*(x - 1)", "y"], ["x", "y"]),
        (["y^2 - x*z", "x^3 - y*z", "z^2 - x^2*y"], ["x", "y", "z"]),
        (["x*(z - 1)", "y*(z - 1)"], ["x", "y", "z - 1"]),
        (["x^2*(z - 1)", "y*(z - 1)", "z*(z - 1)"], ["x", "y", "z"]),
        (["x^2", "x*y"], ["x", "y"]),
        (["x*z", "y^2*z"], ["x", "y"]),
        (["x", "x - 1"], ["1"]),
    ],
)
def test_singular_loci(system, locus):
    found = singular_locus(system)
    assert found.radical() == es.Ideal(locus, found.ring)


def test_bad_input():
    with pytest.raises(es.InputError, match="one equation"):
        milnor_number(["x", "y"])
    with pytest.raises(es.InputError, match="3 coordinates for 2"):
        LocalRing(["x*y"], (0, 0, 0))
    with pytest.raises(es.InputError, match="no coordinate for y"):
        tangent_cone(["x*y"], {"x": 0})
