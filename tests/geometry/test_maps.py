"""Morphisms, rational maps and regular functions."""

import pickle
from itertools import product

import pytest

import escalier as es
from escalier.geometry import (
    AffineSet,
    Morphism,
    ProjectiveSet,
    RationalMap,
    RegularFunction,
    segre,
    veronese,
)

LINE, PLANE = ProjectiveSet.space(1, names="u"), ProjectiveSet.space(2)
CONIC, HYPERBOLA, AXIS = (
    ProjectiveSet("x*y = z^2"),
    AffineSet("x*y = 1"),
    AffineSet.space(1, name="t"),
)


def test_the_conic_is_a_line():
    partial = RationalMap(CONIC, LINE, ["x", "z"])
    assert partial.base_locus() == CONIC & "x, z"
    with pytest.raises(es.NoAnswerError, match=r"undefined at \[0 : 1 : 0\]"):
        partial((0, 1, 0))
    assert not partial.image_contains((0, 1))
    f = Morphism(CONIC, LINE, "[x : z]", "[z : y]")
    assert f((0, 1, 0)) == (0, 1)
    assert f.fibre((0, 1)) == partial.base_locus()
    assert isinstance(partial.extend(), Morphism)
    assert partial.extend() == f == pickle.loads(pickle.dumps(f))
    assert partial.graph() == f.graph()
    g = Morphism(LINE, CONIC, "[u0^2 : u1^2 : u0*u1]")
    assert f @ g == Morphism(LINE, LINE, "[u0 : u1]") != Morphism(LINE, LINE, "[u1 : u0]")
    assert (g @ f)((0, 1, 0)) == (0, 1, 0)


def test_the_shadow_of_the_hyperbola_misses_zero():
    f = Morphism(HYPERBOLA, AXIS, ["x"])
    assert f.image_closure() == AXIS
    assert (f.image_contains([0]), f.image_contains([5])) == (False, True)
    assert f.fibre([2]) == AffineSet(["x = 2", "y = 1/2"])
    assert f.graph() == HYPERBOLA * AXIS & "t1 = x"
    assert f.preimage(AXIS - "t1 - 1") == HYPERBOLA - "y - 1"


def test_cremona():
    f = RationalMap(PLANE, PLANE, "[x1*x2 : x0*x2 : x0*x1]")
    assert not isinstance(f.extend(), Morphism)
    assert f.extend().base_locus() == f.base_locus() == PLANE & "x0*x1, x0*x2, x1*x2"
    assert (f @ f).extend()((1, 0, 0)) == (1, 0, 0)
    assert f.restrict("x0").image_closure() == PLANE & "x1, x2"
    assert f.graph().multidegree() == {(2, 0): 1, (1, 1): 2, (0, 2): 1}
    assert f.fibre((1, 0, 0)) == (PLANE & "x0") - "x1*x2"


@pytest.mark.parametrize(
    ("cubic", "extends"),
    [("y^2*z = x^3 + x*z^2", True), ("y^2*z = x^3 + x^2*z", False), ("y^2*z = x^3", False)],
)
def test_projection_from_a_point_of_a_curve_extends_if_that_is_smooth(cubic, extends):
    f = RationalMap(ProjectiveSet(cubic), LINE, "[x : y]").extend()
    assert isinstance(f, Morphism) == extends
    if extends:
        assert f((0, 0, 1)) == (0, 1)  # the tangent


def test_extension_on_a_reducible_set():
    lines = ProjectiveSet("x*y", variables="x, y, z")
    # Constant on each line, so it extends over their meeting only if the constants are equal.
    apart = RationalMap(lines, LINE, "[x : 0]", "[0 : y^2]").extend()
    assert apart.base_locus() == lines & "x, y"
    assert (apart((1, 0, 5)), apart((0, 1, 5))) == ((1, 0), (0, 1))
    alike = RationalMap(lines, LINE, "[x*z : x^2]", "[y^2*z : y^3]").extend()
    assert isinstance(alike, Morphism)
    assert (alike((0, 0, 1)), alike((2, 0, 1)), alike((0, 3, 1))) == ((1, 0), (1, 2), (1, 3))
    with pytest.raises(es.NoAnswerError, match="nowhere on the component"):
        RationalMap(lines, LINE, "[x : 0]").extend()


def test_an_extension_stays_in_the_target():
    f = RationalMap(LINE, LINE - "u0", "[u0^2 : u0*u1]").extend()
    assert f.base_locus() == LINE & "u0"


def test_the_image_has_a_part_for_each_patch():
    two = AffineSet("x*(x - 1)", variables="x, y")
    f = Morphism(two, PLANE, "[x : x*y : 0]", "[0 : x - 1 : (x - 1)*y]")
    assert f.image_closure() == PLANE & "x0*x2"
    assert not f.image_contains((0, 0, 1))


def test_maps_between_affine_and_projective_sets():
    circle = AffineSet("x^2 + y^2 = 1")
    f = RationalMap(AXIS, circle, ["(1 - t1^2)/(1 + t1^2)", ("2*t1", "1 + t1^2")])
    assert f([2]) == (es.QQ("-3/5"), es.QQ("4/5"))
    assert f.image_closure() == circle
    assert f.extend().base_locus() == AXIS & "t1^2 + 1"
    assert not f.image_contains((-1, 0))
    slope = Morphism(circle, LINE, "[1 + x : y]", "[y : 1 - x]")
    assert (slope @ f).extend() == Morphism(AXIS, LINE, [1, "t1"])
    chart = Morphism(LINE - "u0", AXIS, "u1/u0")
    assert (f @ chart)((1, 2)) == f(2)


def test_maps_into_and_out_of_products():
    square = LINE * LINE
    f = Morphism(LINE, square, ["[u0 : u1]", "[u0^2 : u1^2]"])
    assert f((1, 3)) == ((1, 3), (1, 9))
    assert f.image_closure().bidegree() == (2, 1)
    assert (segre(square) @ f).image_closure().degree() == 3
    first = Morphism(square, LINE, "[u0 : u1]")
    assert first.fibre((1, 2)).multidegree() == {(1, 0): 1}
    assert first.restrict("u0 - u1").image_closure() == LINE & "u0 - u1"
    embedding = segre(1, 2)
    assert embedding.inverse() @ embedding == Morphism(
        embedding.domain, embedding.domain, ["[x0 : x1]", "[y0 : y1 : y2]"]
    )


def test_against_all_points_of_a_small_field():
    plane = ProjectiveSet.space(2, field=5)
    f = RationalMap(plane, plane, "[x0^2 : x0*x1 + x2^2 : x1*x2]")
    g = veronese(2, 2, field=5)
    both, graph, wanted = g @ f, f.graph(), (plane & "x0*x1 - x2^2") - "x1"
    preimage, base = f.preimage(wanted), f.base_locus()
    for p in filter(any, product(range(5), repeat=3)):
        assert (p in preimage) == (p not in base and f(p) in wanted)
        if p not in base:
            assert both(p) == g(f(p))
            assert (p, f(p)) in graph


def test_the_map_of_coordinate_rings():
    cusp = AffineSet("y^2 = x^3")
    pull = Morphism(AXIS, cusp, ["t1^2", "t1^3"]).ring_map()
    assert (str(pull("x*y")), pull.kernel(), pull.is_surjective()) == ("t1^5", cusp.ideal(), False)
    curve = AffineSet("x*y = (1 - x)*z", variables="x, y, z")
    f = Morphism(curve, AXIS, "z/x", "y/(1 - x)")
    assert f.ring_map().images == (curve.ring("y + z"),)
    with pytest.raises(es.InputTypeError, match="AffineSets"):
        veronese(1, 2).ring_map()


def test_regular_functions():
    cone = AffineSet("x*w = y*z", variables="x, y, z, w") - "y, w"
    f = RegularFunction(cone, "x/y")
    assert f == RegularFunction(cone, "x/y", ("z", "w"))
    assert (f((6, 2, 3, 1)), f((0, 0, 5, 2))) == (3, es.QQ("5/2"))
    assert f * "y" == "x"
    assert (f + 1) ** 2 - 2 * f == f**2 + 1 != f
    assert (1 - f)((0, 0, 5, 1)) == -4
    assert f.zeros() == cone & "x, z"
    with pytest.raises(es.DivisionError, match="no inverse"):
        1 / f
    unit = RegularFunction(LINE - "u0*u1", "u1/u0")
    assert (1 / unit == "u0/u1", unit / unit == 1, (unit**-2)((2, 1))) == (True, True, 4)
    assert RegularFunction(ProjectiveSet.space(1, field=7) - "x0", "x1/x0")((2, 1)) == 4


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Morphism(CONIC, LINE, "[x : z]"), r"does not cover.*undefined on"),
        (lambda: Morphism(CONIC, LINE, "[x : z]", "[y : z]"), r"\[x : z\] and \[y : z\] disagree"),
        (lambda: Morphism(LINE, CONIC, "[u0 : u1 : u0]"), r"x\*y - z\^2 does not vanish"),
        (lambda: Morphism(AXIS, AXIS - "t1", "t1^2 + 1"), "meets the removed set"),
        (lambda: Morphism(CONIC, LINE, "[x : z^2]"), r"z\^2 has degree 2 and x has degree 1"),
        (lambda: Morphism(CONIC, LINE, "[x : z + 1]"), r"z \+ 1 is not homogeneous"),
        (lambda: Morphism(CONIC, AXIS, "x"), "x has degree 1 and the denominator 1"),
        (lambda: Morphism(CONIC, LINE, "[x : y : z]"), "needs 2 coordinates"),
        (lambda: Morphism(CONIC, LINE, [["x", "z"], ["z", "y"]]), "an argument of its own"),
        (lambda: Morphism(CONIC, LINE), "at least one patch"),
        (lambda: Morphism("x*y", LINE, "[x : y]"), "the domain must be a set"),
        (lambda: RationalMap(CONIC, LINE, "[x*y - z^2 : 0]"), "defined at no point"),
        (lambda: Morphism(HYPERBOLA, AXIS, "x")((1, 2)), r"\(1, 2\) is not in"),
        (lambda: Morphism(HYPERBOLA, AXIS, "x") @ Morphism(AXIS, AXIS, "t1"), "cannot follow"),
        (lambda: Morphism(AXIS - "t1", AXIS, "1/t1") @ Morphism(AXIS, AXIS, "t1"), "does not land"),
        (lambda: RegularFunction(LINE, "u0/u1"), "not regular on"),
        (lambda: RegularFunction(AffineSet("y^2 = x^3"), "y/x"), "not regular on"),
        (lambda: RegularFunction(AXIS, (1, 0)), "nonzero denominator"),
    ],
)
def test_errors_name_the_culprit(mistake, message):
    with pytest.raises(es.EscalierError, match=message):
        mistake()
