import itertools
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb, ctx
from gmpy2 import mpq

import escalier as es
from escalier.quotients import rationality, solving


def table(solutions):
    return {s.coordinates: s.multiplicity for s in solutions}


def katsura(n):
    ring = es.Ring([f"x{i}" for i in range(n + 1)])
    u = {i: ring.gens[abs(i)] for i in range(-n, n + 1)}
    quadrics = [sum(u[i] * u.get(m - i, 0) for i in u) - u[m] for m in range(n)]
    return [sum(u.values()) - 1, *quadrics]


def assert_balls_solve(equations, solutions, digits=30):
    with ctx.workdps(2 * digits):
        for s in solutions:
            point = [
                z.ball(digits)
                if isinstance(z, es.AlgebraicNumber)
                else acb(int(z.numerator)) / int(z.denominator)
                for z in s.coordinates
            ]
            assert all(f.evaluate(point).contains(0) for f in equations)


@pytest.fixture
def newton_only(monkeypatch):
    """Take the route of interval Newton at any degree, and fail if it gives up."""
    monkeypatch.setattr(solving, "_NEWTON_DEGREE", 0)
    monkeypatch.setattr(solving, "_NEWTON_DEGREE_IF_PROVED", 0)
    monkeypatch.setattr(solving, "complex_points", None)


def test_textbook_solutions():
    assert table(es.solve(["x*y - z", "y*z - x", "z*x - y"])) == dict.fromkeys(
        [(0, 0, 0), (1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)], 1
    )
    found = es.solve(["x*y + z - x*z", "x^2 - z", "2*x^3 - x^2*y*z - 1"])
    assert [s.is_real for s in found] == [True] * 2 + [False] * 4
    assert str(found[0]["z"].minimal_polynomial("z")) == "z^6 - z^5 - 4*z^4 - 2*z^3 + 1"
    multiple = ["x + y + z - 1", "x^3/5 + y^2/2 - z + z^2/2 + 1/2", "x + y + z^2/2 - 1/2"]
    assert table(es.solve(multiple)) == {(mpq(-5, 2), mpq(5, 2), 1): 2, (0, 0, 1): 4}


@pytest.mark.parametrize("field", [0, 2, 3, 7, 2**31 - 1, 2**63 - 25, 2**127 - 1])
@pytest.mark.parametrize("seed", range(3))
def test_planted_grids_with_multiplicities(field, seed):
    """No coordinate separates a grid. A change of variables keeps its multiplicities."""
    generator, ring = random.Random(seed), es.Ring("x, y, z", field)
    x, y, z = ring.gens
    axes = [
        {ring.field(generator.randint(-5, 5)): generator.randint(1, 2) for _ in range(size)}
        for size in (3, 2, 1)
    ]
    equations = [
        np.prod([(u - a) ** e for a, e in axis.items()], initial=ring.one)
        for u, axis in zip((x - y * z, y + z, z), axes, strict=True)
    ]
    wanted = {
        tuple(map(ring.field, (a + (b - c) * c, b - c, c))): d * e * f
        for (a, d), (b, e), (c, f) in itertools.product(*(axis.items() for axis in axes))
    }
    for basis in (equations, es.groebner(equations, method="f4")):
        found = es.solve(basis)
        assert table(found) == wanted
        assert [s.coordinates for s in found] == sorted(wanted)
        assert (found.distinct, found.degree) == (len(wanted), sum(wanted.values()))


@pytest.mark.parametrize("p", [2, 3, 5])
@pytest.mark.parametrize("seed", range(6))
def test_small_fields_against_brute_force(p, seed):
    generator, ring = random.Random(seed), es.Ring("x, y, z", p)
    low = [m for m in itertools.product(range(2), repeat=3) if sum(m) < 2]
    equations = [
        v ** generator.randint(2, 3) + ring({m: generator.randrange(p) for m in low})
        for v in ring.gens
    ]
    points = itertools.product(range(p), repeat=3)
    wanted = [point for point in points if not any(f(*point) for f in equations)]
    found = es.solve(equations)
    assert [s.coordinates for s in found] == wanted
    for s in found:
        powers = [(v - a) ** found.degree for v, a in zip(ring.gens, s.coordinates, strict=True)]
        assert s.multiplicity == es.QuotientRing(equations + powers).degree()


def test_all_elements_of_a_larger_field():
    assert [s["x"] for s in es.solve("x^1009 = x", field=1009)] == list(range(1009))


def test_all_points_of_a_tiny_field():
    found = es.solve(["x^2 + x", "(y^2 + y)^2", "z^4 + z"], field=2)
    assert table(found) == dict.fromkeys(itertools.product((0, 1), repeat=3), 2)
    assert (found.degree, found.distinct) == (32, 16)
    assert str(found).endswith("and 8 more in extensions of GF(2)")


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_pairs_extremely_close(method):
    real = es.solve(["(x^2 - 2) * ((x - 1/10^50)^2 - 2)", "y^5 = x + 3"], real=True, method=method)
    a, b, c, d = (s["x"] for s in real)
    assert a < b < c < d
    assert [s.sign("x^2 - 2") for s in real] == [0, -1, 0, 1]
    assert float(c) == float(d)
    assert c.decimal(60) != d.decimal(60)
    nearly_real = es.solve(["(x - 1)^2 + 1/10^100", "y = x"], method=method)
    assert [s.is_real for s in nearly_real] == [False, False]
    assert complex(nearly_real[1]["x"]) == 1 + 1e-50j


def test_huge_tiny_and_zero_roots():
    found = es.solve(["x * (x - 10^400) * (10^801*x^2 - 2)", "y = 1/10^400"])
    low, zero, tiny, huge = (s["x"] for s in found)
    assert (zero, huge, found[0]["y"]) == (0, 10**400, mpq(1, 10**400))
    assert low < 0 < tiny < mpq(1, 10**400)
    assert tiny.decimal(5) == "4.4721e-401"
    assert found.to_numpy()[3, 0] == np.inf


@pytest.mark.usefixtures("newton_only")
def test_newton_finds_rational_coordinates_of_any_height():
    big = mpq(3**200 + 1, 3**200)
    x, y, z = es.Ring("x, y, z").gens
    found = es.solve([(3 * x - 1) * (x**2 - 3), (y - big) * (y**2 + x), z**2 + x * z - 5])
    assert len(found) == 18
    assert sum(s["y"] == big for s in found) == 6
    assert sum(s["x"] == mpq(1, 3) for s in found) == 6
    assert sum(isinstance(value, mpq) for s in found for value in s.values()) == 12


@pytest.mark.usefixtures("newton_only")
@pytest.mark.parametrize("seed", range(4))
def test_primes_rule_out_rational_coordinates_only_where_there_are_none(seed, monkeypatch):
    monkeypatch.setattr(rationality, "_BITS_PER_TRIAL", 3)
    big = mpq(3**200 + 1, 3**200)
    x, y = es.Ring("x, y").gens
    with es.settings(seed=seed):
        found = es.solve([(x - big) * (x**2 - 3), y**3 - y - x])
        assert [s["x"] == big for s in found].count(True) == 3
        assert sum(isinstance(value, mpq) for s in found for value in s.values()) == 3
        monkeypatch.delattr(rationality, "_common_denominator")
        found = es.solve([(2 * x - 1) * (x**2 - 3), y**3 - big * y - x])
        assert sum(isinstance(value, mpq) for s in found for value in s.values()) == 3


@pytest.mark.usefixtures("newton_only")
def test_newton_finds_denominators_that_the_basis_does_not_show():
    q = 10**3 + 9
    x, y, z, w = es.Ring("x, y, z, w").gens
    found = es.solve(
        [(q * x - y) * (x - 1), (q * y - z) * (y - 1), (q * z - 1) * (z - 2), w**2 - 2]
    )
    assert sum(s["x"] == mpq(1, q**3) for s in found) == 2


@pytest.mark.usefixtures("newton_only")
def test_newton_rejects_a_nearly_rational_coordinate():
    found = es.solve(["x^2 = 2", "y = 1/2 + x/10^90"], variables="y, x")
    assert [s["y"] > 0.5 for s in found] == [False, True]
    assert found[0]["y"].minimal_polynomial().degree() == 2


def test_routes_agree(request):
    equations = katsura(4)
    exact = es.solve(equations, method="exact")
    with es.settings(proof=True):
        proved = es.solve(equations)
    request.getfixturevalue("newton_only")
    fast = es.solve(equations)
    assert fast == exact == proved
    assert (proved.proved, fast.proved, len(fast)) == (True, False, 16)
    assert [s.is_real for s in fast] == [True] * 12 + [False] * 4
    assert_balls_solve(equations, fast, digits=100)
    assert_balls_solve(equations, exact, digits=100)


@pytest.mark.usefixtures("newton_only")
def test_roots_that_eigenvectors_miss_are_found(monkeypatch):
    from escalier.quotients import simple

    complete = simple.eigenvector_points
    monkeypatch.setattr(simple, "eigenvector_points", lambda *given: complete(*given)[:2])
    found = es.solve(katsura(3))
    assert (len(found), sum(s.is_real for s in found)) == (8, 6)


def test_multiple_roots_leave_the_fast_route():
    x, y = es.Ring("x, y").gens
    equations = [(x**2 + y - 3) ** 2 * (x - y), y**5 - x * y + 1]
    found = es.solve(es.groebner(equations, method="f4"))
    assert sorted(s.multiplicity for s in found) == [1] * 5 + [2] * 10
    assert_balls_solve(equations, found)


def test_more_equations_than_variables():
    found = es.solve(["(x^5 - 2)*(x - 7)", "y^5 = x + 1", "(x^5 - 2)*(y + 1)"])
    assert len(found) == 25
    assert all(s.evaluate("x^5") == 2 for s in found)


def test_no_solutions_and_infinitely_many():
    empty = es.solve(["x = 1", "x = 2"])
    assert (empty, empty.dimension, empty.degree, str(empty)) == ([], -1, 0, "no solutions")
    assert empty.to_numpy().shape == (0, 1)
    assert str(es.solve("x^2 + 1", real=True)) == "no real solutions; 2 in all"
    assert es.solve("0") == [{}]
    with pytest.raises(
        es.DimensionError, match=r"dimension 2.*power of z.*minimal_primes"
    ) as error:
        es.solve("x*y*z")
    assert error.value.dimension == 2


def test_number_fields():
    found = es.solve(["(x - i) * (x^2 - 2)^2", "y = i*x"], field="QQ(i)")
    assert (found.degree, found.distinct) == (5, 3)
    assert [s.multiplicity for s in found] == [2, 1, 2]
    assert found[1] == {"x": 1j, "y": -1}
    assert found[2].evaluate("y/i") == found[2]["x"] > 0
    real = es.solve(["(x - i) * (x^2 - 2)"], field="QQ(i)", real=True)
    assert [s.sign("x") for s in real] == [-1, 1]
    assert float(es.solve("x = a", field=es.NumberField("a^2 - 2"))[0]["x"]) == 2**0.5
    assert complex(es.solve("x = w", field=es.NumberField("w^2 + w + 1"))[0]["x"]).imag > 0
    estimates = es.solve(["(x - i) * (x - 2)"], field="QQ(i)", method="schur")
    assert np.allclose(estimates, [[2], [1j]])


def test_schur_clusters_multiple_roots():
    equations = ["(x - 1)^3 * (x^2 + 1)", "(y - x)^2 * (y + 2)"]
    estimates, exact = es.solve(equations, method="schur"), es.solve(equations)
    assert np.allclose(estimates, exact, atol=1e-8)
    assert [(s.multiplicity, s.is_real) for s in estimates] == [
        (s.multiplicity, s.is_real) for s in exact
    ]
    assert all(s.residual < 1e-10 for s in estimates)
    assert not estimates.certified
    assert not estimates.proved
    assert "not certified" in str(estimates)


def test_algebraic_numbers():
    minus, root = (s["x"] for s in es.solve("x^2 = 2", digits=40))
    assert str(root) == "1.414213562373095048801688724209698078570"
    assert root.ball(500).real.overlaps(arb(2).sqrt())
    assert root.ball(500).rel_accuracy_bits() > 1660
    assert -minus == root != minus
    assert Fraction(7, 5) < root < 1.5 < np.inf
    assert root >= root > np.int64(1)
    other = es.solve(["x^4 = 2", "y = x^2"])
    assert {s["y"] for s in other} == {minus, root}
    assert all(s["y"].is_real for s in other)
    assert f"{root:.3f}" == "1.414"
    with pytest.raises(TypeError, match="not real"):
        float(other[-1]["x"])
    with pytest.raises(TypeError, match="not real"):
        sorted([other[-1]["x"], root])


def test_arithmetic_on_algebraic_numbers():
    two, three = es.solve(["x^2 = 2", "y^2 = 3"])[-1].coordinates
    assert str((two + three).minimal_polynomial()) == "t^4 - 10*t^2 + 1"
    assert (two + three) * (three - two) == 1
    assert 1 / (three - two) == two + three
    assert (two**-4, two - two, 0 * two, 0 / two, two**0) == (mpq(1, 4), 0, 0, 0, 1)
    assert abs(Fraction(1, 2) - two) == two - mpq(1, 2) + 0
    assert (two + 0.5, round(two, 2)) == (2**0.5 + 0.5, 1.41)
    with pytest.raises(es.DivisionError):
        two / 0


@pytest.mark.usefixtures("newton_only")
def test_newton_ignores_redundant_equations():
    equations = katsura(3)
    assert es.solve([equations[1] * equations[2], *equations]) == es.solve(equations)


def test_solutions_survive_pickling():
    found = es.solve(["x^3 = 2", "y^2 = x + 1"])
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found
    assert copy[0].sign("y") == -1
    assert str(copy) == str(found)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"digits": 0}, es.InputError),
        ({"digits": 2.5}, es.InputTypeError),
        ({"real": "yes"}, es.InputTypeError),
        ({"method": "newton"}, es.InputError),
        ({"field": 7, "real": True}, es.UnsupportedError),
        ({"field": 7, "method": "schur"}, es.UnsupportedError),
        ({"field": "QQ(a)"}, es.UnsupportedError),
    ],
)
def test_bad_options(options, error):
    with pytest.raises(error):
        es.solve("x^2 = 2", **options)


def test_time_limit():
    with es.settings(timeout=0.05), pytest.raises(es.TimeLimitError):
        es.solve(["x^40 = y + 1", "y^40 = x + 2"], method="exact")


@pytest.mark.parametrize("order", ["neggrevlex", "blocks(lex:1, neglex:1)"])
def test_an_order_that_is_not_global_is_refused_by_name(order):
    x, y = es.Ring("x, y", order=order).gens
    with pytest.raises(es.UnsupportedError, match="solve needs a global order") as caught:
        es.solve([x**2 - x, y])
    assert order in str(caught.value)


@pytest.mark.parametrize("sign", [1, -1])
def test_roots_that_agree_to_hundreds_of_digits(sign):
    found = es.solve(f"(x - 1)^2 = {2 * sign}/10^800")
    assert [s.is_real for s in found] == [sign > 0] * 2
    gaps = [complex((s["x"] - 1) * 10**400) for s in found]
    root = complex(2 * sign) ** 0.5
    assert gaps == pytest.approx([-root, root])
