import pickle

import pytest
import sympy

import escalier as es
from escalier.ideals import implicitize

PLANE, LINE = es.Ring("x, y"), es.Ring("t")


def test_kernel_image_and_preimage(sample):
    source = es.Ring("a, x, b", sample.ring.field)
    f, g = sample.polynomial(terms=2), sample.polynomial(terms=2)
    ring_map = es.RingMap(source, sample.ring, [f, g, f * g + f])
    kernel = ring_map.kernel()
    assert "a*x + a - b" in kernel
    assert not any(map(ring_map, kernel))
    ideal = sample.ideal()
    assert ring_map(ring_map.preimage(ideal)) <= ideal
    assert ring_map.preimage(ring_map.image(["a - x"])) >= kernel + "a - x"
    assert ring_map(ring_map.preimage(f**2 - g)) == f**2 - g


def test_a_map_to_a_quotient():
    circle = es.Ideal(["x^2 + y^2 - 1"], PLANE)
    double = es.RingMap(PLANE, circle, {"x": "x^2 - y^2", "y": "2*x*y"})
    assert double.kernel() == circle
    assert double("x^2 + y^2") == 1
    assert (double @ double)("x") == circle.reduce("8*x^4 - 8*x^2 + 1")
    assert not double.is_surjective()
    assert not double.is_injective()
    assert pickle.loads(pickle.dumps(double)) == double != double @ double


def test_an_automorphism_swaps_names():
    swap = es.RingMap(PLANE, PLANE, ["y", "x + y^2"])
    inverse = es.RingMap(PLANE, PLANE, [swap.preimage(v) for v in PLANE.gens])
    assert swap.is_injective()
    assert swap.is_surjective()
    assert inverse @ swap == es.RingMap(PLANE, PLANE, {})


def test_constant_images():
    point = es.RingMap(PLANE, LINE, [2, "1/3"])
    assert point.kernel() == es.Ideal(["x - 2", "3*y - 1"])
    assert point("x*y").ring == LINE


def test_implicit_equations():
    assert list(map(str, implicitize(["u - 1", "u + 1"]))) == ["x1 - x2 + 2"]
    folium = es.Ideal(["x^3 + y^3 - 3*x*y"])
    t = sympy.Symbol("t")
    (s,) = es.RationalFunctions("s").gens
    assert implicitize({"x": "3*x/(1 + x^3)", "y": "3*x^2/(1 + x^3)"}) == folium
    assert implicitize([("3*t", "1 + t^3"), ("3*t^2", "1 + t^3")], "x, y") == folium
    assert implicitize([3 * t / (1 + t**3), 3 * t**2 / (1 + t**3)], "x, y") == folium
    assert implicitize([3 * s / (1 + s**3), 3 * s**2 / (1 + s**3)], "x, y") == folium


def test_base_points_add_no_component():
    assert implicitize(["u^2/v", "v^2/u", "u"], "x, y, z") == es.Ideal(["x^2*y - z^3"])
    assert implicitize([("t^2", "t"), "1/2"], "x, y") == es.Ideal(["2*y - 1"], PLANE)
    assert implicitize(["1/t", "t^2"], "x, y", field=2) == es.Ideal(["x^2*y + 1"], field=2)


def test_bad_input():
    cusp = es.RingMap(PLANE, LINE, ["t^2", "t^3"])
    with pytest.raises(es.NoAnswerError, match="not in the image"):
        cusp.preimage("t")
    with pytest.raises(es.InputError, match="1 images for 2"):
        es.RingMap(PLANE, LINE, ["t"])
    with pytest.raises(es.RingMismatchError, match="one field"):
        es.RingMap(PLANE, LINE.with_field(7), ["t", "t"])
    with pytest.raises(es.RingMismatchError):
        cusp @ cusp
    with pytest.raises(es.DivisionError):
        implicitize([("t", 0)])
    with pytest.raises(es.InputError, match="2 names for 1"):
        implicitize(["t"], "x, y")
