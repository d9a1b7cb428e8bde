"""Affine, projective and quasi-projective sets, and the embeddings of Segre and Veronese."""

import pickle
import random
from itertools import product
from math import comb

import pytest

import escalier as es
from escalier.geometry import (
    AffineSet,
    ProjectivePoint,
    ProjectiveSet,
    QuasiProjectiveSet,
    rational_normal_curve,
    segre,
    veronese,
)


def points(dimension, p=3):
    vectors = product(range(p), repeat=dimension + 1)
    return list(dict.fromkeys(ProjectivePoint(v, p) for v in vectors if any(v)))


def random_form(space, degree, rng):
    return sum(rng.randrange(3) * m for m in space.forms(degree))


def test_points():
    assert ProjectivePoint([2, 4]) == ProjectivePoint("[1/2 : 1]") == (3, 6)
    assert ProjectivePoint([2, 4]) != (0, 0)
    point = ProjectivePoint([3, 1], 7)
    assert tuple(point) == (1, 5)
    assert pickle.loads(pickle.dumps(point)) == (2, 3)
    assert len(points(2)) == 13


def test_dimension_and_degree_are_those_of_the_point_set():
    cubic = AffineSet(["y - x^2", "(z - x^3)^2"])
    assert (cubic.dimension(), cubic.degree()) == (1, 3)
    empty = ProjectiveSet(["x^2", "y^3", "x*z + z^2"])
    assert (empty.is_empty(), empty.dimension(), empty.degree()) == (True, -1, 0)
    assert list(empty.vanishing_ideal()) == [1]
    assert not AffineSet("x^2 + 1").is_empty()
    assert (ProjectiveSet.space(0).dimension(), AffineSet.space(0).dimension()) == (0, 0)


def test_closure_and_charts():
    cubic = AffineSet(["y - x^2", "z - x^3"])
    closure = cubic.projective_closure("w")
    assert closure.chart("w") == cubic
    assert (closure & "w").vanishing_ideal() == es.Ideal(["x", "y", "w"], closure.ring)
    assert closure < ProjectiveSet(["y*w - x^2", "z*w^2 - x^3"], variables="x, y, z, w")
    curve = ProjectiveSet.space(1, 1) & "x0^2*y1 = x1^2*y0"
    assert curve.chart("x0", "y0") == AffineSet("y1 = x1^2")


@pytest.mark.parametrize("seed", range(4))
def test_operations_act_on_points(seed):
    rng, plane = random.Random(seed), ProjectiveSet.space(2, field=3)
    X, Y, Z = (plane & random_form(plane, degree, rng) for degree in (2, 1, 2))
    union, meet, rest, both = X | Y, X & Y, X - Y, (X - Y) & (Z - X)
    pairs = (X - Y) * (Z - Y)
    for p in points(2):
        assert (p in union) == (p in X or p in Y)
        assert (p in meet) == (p in X and p in Y)
        assert (p in rest) == (p in X and p not in Y)
        for q in points(2):
            assert ((p, q) in pairs) == (p in rest and q in Z - Y)
    assert both.is_empty()
    assert rest <= rest.closure() <= X <= union
    assert rest.closure() | meet == X
    assert QuasiProjectiveSet(X, Y) == rest == pickle.loads(pickle.dumps(rest))


def test_both_irrelevant_ideals_are_removed():
    space = ProjectiveSet.space(1, 2)
    assert (space & "x0, x1").is_empty()
    assert (space & "y0, y1^2, y2").is_empty()
    X = space & [f"(x0*y1 - x1*y0)*x{i}*y{j}" for i in range(2) for j in range(3)]
    assert X.saturated_ideal() == es.Ideal("x0*y1 - x1*y0", space.ring)
    assert (X.dimension(), X.bidegree()) == (2, (1, 1))


@pytest.mark.parametrize(("d", "e"), [(1, 0), (1, 2), (3, 2)])
def test_curves_of_a_bidegree(d, e):
    curve = ProjectiveSet.space(1, 1) & f"x0^{d}*y0^{e} - 2*x1^{d}*y1^{e}"
    assert (curve.bidegree(), curve.degree()) == ((d, e), d + e)
    assert segre(curve).image().degree() == d + e
    expected = 5 * 6 - (5 - d) * (6 - e)
    assert curve.hilbert_series().function((4, 5)) == len(curve.forms((4, 5))) == expected


def test_products():
    circle, conic = AffineSet("x^2 + y^2 = 1"), ProjectiveSet("x*y = z^2")
    torus = circle * circle
    assert isinstance(torus, AffineSet)
    assert torus.ring.variables == ("x", "y", "x'", "y'")
    assert (torus.dimension(), torus.degree()) == (2, 4)
    assert ((1, 0), (0, 1)) in torus
    assert (1, 0, 1, 1) not in torus
    assert (conic * conic).multidegree() == {(1, 1): 4}
    assert ((0, 1), "[1 : 4 : 2]") in circle * conic
    assert (circle * conic).dimension() == 2
    assert (AffineSet("x[1]") * AffineSet("x[1]")).ring.variables == ("x[1]", "x_[1]")


def test_singular_locus_and_components():
    assert ProjectiveSet("(x*y - z^2)^2").singular_locus().is_empty()
    triangle = ProjectiveSet("x*y*z")
    assert triangle.singular_locus().degree() == len(triangle.components()) == 3
    assert len((triangle - "x").components()) == 2


@pytest.mark.parametrize(("n", "m"), [(1, 1), (1, 3), (2, 2)])
def test_the_segre_ideal_is_the_minors_and_the_kernel(n, m):
    embedding = segre(n, m)
    ring, image = embedding.target.ring, embedding.image()
    minors = es.ideals.minors([[f"z{i}{j}" for j in range(m + 1)] for i in range(n + 1)], 2)
    assert set(embedding.ideal()) == set(map(ring, minors))
    assert es.is_groebner(embedding.ideal())
    assert len(embedding.ideal()) == comb(n + 1, 2) * comb(m + 1, 2)
    assert (image.dimension(), image.degree()) == (n + m, comb(n + m, n))
    products = [f"x{i}*y{j}" for i in range(n + 1) for j in range(m + 1)]
    assert es.RingMap(ring, embedding.domain.ring, products).kernel() == embedding.ideal()


@pytest.mark.parametrize("seed", range(3))
def test_the_segre_image_of_a_subset(seed):
    rng, embedding = random.Random(seed), segre(1, 2, field=3)
    space, inverse = embedding.domain, embedding.inverse()
    subset = (space & random_form(space, (2, 1), rng)) - random_form(space, (0, 1), rng)
    image = embedding.image(subset)
    for pair in product(points(1), points(2)):
        assert inverse(embedding(pair)) == pair
        assert (embedding(pair) in image) == (pair in subset)
    assert image.closure() == embedding.restrict(subset).image_closure()


def test_three_factors_and_long_indices():
    embedding = segre(1, 1, 1)
    assert (embedding.image().degree(), embedding.domain.degree()) == (6, 6)
    assert embedding.ideal() == embedding.restrict([]).image_closure().ideal()
    assert segre(10, 1).target.ring.variables[-1] == "z10_1"


@pytest.mark.parametrize(("n", "d"), [(1, 1), (1, 4), (2, 2), (2, 3)])
def test_veronese(n, d):
    embedding = veronese(n, d, field=3)
    assert embedding.image().degree() == d**n
    assert embedding.ideal() == embedding.restrict([]).image_closure().ideal()
    inverse, part = embedding.inverse(), embedding.image("x0^2*x1 - x1^3")
    for p in points(n):
        assert inverse(embedding(p)) == p
        assert (embedding(p) in part) == (p in embedding.domain & "x0^2*x1 - x1^3")


@pytest.mark.parametrize("d", [1, 2, 5])
def test_rational_normal_curves(d):
    curve = rational_normal_curve(d)
    powers = [f"s^{d - i}*t^{i}" for i in range(d + 1)]
    assert es.RingMap(curve.ring, es.Ring("s, t"), powers).kernel() == curve.ideal()
    assert (len(curve.ideal()), curve.dimension(), curve.degree()) == (comb(d, 2), 1, d)


def test_doubt_carries_through():
    X = ProjectiveSet(es.groebner(["x*y - z^2", "x^2*z - y^3"], method="f4"))
    assert not X.proved
    derived = [X & "x", X | "x", X * X, X.chart("x"), X.ambient_space - X, X.vanishing_ideal()]
    assert not any(item.proved for item in [*derived, veronese(X, 2).image()])


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: ProjectiveSet(["x*y", "x^2 - y"]), r"x\^2 - y is not homogeneous"),
        (lambda: ProjectiveSet.space(1, 1) & "x0*y0 - x1^2", "not homogeneous in x0, x1"),
        (lambda: (0, 0, 0) in ProjectiveSet("x*y - z^2"), r"\[0 : 0 : 0\] is no point"),
        (lambda: segre(1, 1)([(1, 2), (0, 0)]), r"\[0 : 0\] is no point"),
        (lambda: segre(1, 2)([(1, 2, 3), (4, 5)]), "parts of 3, 2 coordinates"),
        (lambda: segre(1, 1).inverse()((1, 0, 0, 1)), r"\[1 : 0 : 0 : 1\] is not in"),
        (lambda: (1, 2) in ProjectiveSet("x*y - z^2"), "2 coordinates for 3"),
        (lambda: ProjectiveSet("x*y") & AffineSet("x*y"), r"P\^1.*A\^2"),
        (lambda: ProjectiveSet("x*y") & "w", "w"),
        (lambda: ProjectiveSet("x*y") | (ProjectiveSet("x*y") - "x"), "needs a closed set"),
        (lambda: ProjectiveSet.space(1, 1).chart("x0", "x1"), "one variable of each factor"),
        (lambda: ProjectiveSet.space(-1), "dimension"),
        (lambda: ProjectiveSet("x*y").bidegree(), "no hypersurface in a product"),
        (lambda: segre(2), "needs a product"),
        (lambda: veronese(2, 0), "at least 1"),
        (lambda: veronese(20, 20), "coordinates"),
        (lambda: veronese(AffineSet("x*y"), 2), "affine factor"),
    ],
)
def test_errors_name_the_culprit(mistake, message):
    with pytest.raises(es.EscalierError, match=message):
        mistake()
