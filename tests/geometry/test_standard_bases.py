"""Mora's division and standard bases, against their definitions and plain linear algebra."""

import pickle
import random
from itertools import combinations, product

import pytest

import escalier as es
from escalier._kernel.control import Control
from escalier.bases import standard_routes
from escalier.geometry import ecart, mora_divide, standard_basis

ORDERS = [
    "neggrevlex",
    "neggrlex",
    "neglex",
    "weights(-1, -2, -3; grevlex)",
    "weights(1, -1, 0; grevlex)",
    "blocks(grevlex:1, neggrevlex:2)",
    "blocks(neglex:1, lex:2)",
    "grevlex",
]
FIELDS = [es.QQ, es.GF(2), es.GF(32003), es.GF(2**61 - 1), es.GF(2**89 - 1)]
ROUTES = ["_Mora", "_Truncation", "_Lazard", "_ExactLazard"]


def random_polynomial(ring, rng, terms=3, low=1, high=3):
    f = ring.zero
    for _ in range(terms):
        term = ring(rng.randint(-9, 9)) / rng.choice([1, 3, 5])
        for _ in range(rng.randint(low, high)):
            term *= rng.choice(ring.gens)
        f += term
    return f


def isolated(ring, rng):
    return [x ** rng.randint(3, 5) + random_polynomial(ring, rng, 2, 2, 4) for x in ring.gens]


def divides(f, g):
    return all(a <= b for a, b in zip(f.leading_exponents, g.leading_exponents, strict=True))


@pytest.fixture
def use(monkeypatch):
    """Make one route win every race."""

    def choose(name):
        def race(context, generators, control, attempt):
            primes = standard_routes.random_primes(attempt)
            route = getattr(standard_routes, name)(context, generators, control, primes, attempt)
            assert route.advance(10**10)
            return route

        monkeypatch.setattr(standard_routes, "_race", race)
        monkeypatch.setattr(standard_routes._Lazard, "finisher", lambda route: route)

    return choose


def test_the_remainder_joins_the_reducers():
    x = es.Ring("x", order="neglex").gens[0]
    assert mora_divide(x, [x - x**2]) == (1 - x, [1], 0)
    assert mora_divide("x", ["x - x^2"]) == (1 - x, [1], 0)
    assert mora_divide(x, [0, x**2]) == (1, [0, 0], x)
    assert mora_divide(0 * x, [x]) == (1, [0], 0)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("field", [*FIELDS, es.NumberField("i^2 + 1")], ids=str)
def test_moras_identity_and_its_conditions(order, field):
    ring, rng = es.Ring("x, y, z", field, order), random.Random(f"{order}{field}")
    key = ring.order.key
    for _ in range(12):
        divisors = [random_polynomial(ring, rng) for _ in range(rng.randint(1, 3))]
        f = random_polynomial(ring, rng, 3, 2, 4)
        unit, quotients, remainder = mora_divide(f, divisors, order=order)
        products = [q * g for q, g in zip(quotients, divisors, strict=True)]
        assert unit * f == sum(products) + remainder
        assert unit.leading_term == 1
        assert unit.constant_coefficient == 1
        assert all(key(p.leading_exponents) <= key(f.leading_exponents) for p in products if p)
        assert not (remainder and any(divides(g, remainder) for g in divisors if g))


def test_division_widens_its_exponents():
    x, y = es.Ring("x, y", order="neggrevlex").gens
    assert mora_divide(x**9, [x - y**100])[2] == y**900
    assert standard_basis([x - y**70000, x**2]).leading_monomials == (x, y**140000)


def test_ecart():
    assert ecart("x + y^5", order="neggrevlex") == 4
    assert ecart("x + y^5", order="grevlex") == 0
    assert ecart("x + y^5", order="weights(-3, -2)") == 7
    with pytest.raises(es.InputError, match="zero"):
        ecart(es.Ring("x").zero)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("field", [es.QQ, es.GF(7)], ids=str)
def test_buchbergers_criterion_holds_and_the_routes_agree(order, field, use):
    ring, rng = es.Ring("x, y, z", field, order), random.Random(f"{order}{field}")
    for _ in range(6):
        generators = [random_polynomial(ring, rng, 2) for _ in range(rng.randint(2, 3))]
        leads = set()
        for route in ("_Mora", "_Lazard", "_ExactLazard"):
            use(route)
            basis = standard_basis(generators, order=order)
            pairs = list(combinations(basis, 2))
            assert not any(divides(f, g) or divides(g, f) for f, g in pairs)
            for f in generators + [es.s_polynomial(f, g) for f, g in pairs]:
                assert not basis.reduce(f)
            leads.add(basis.leading_exponents)
        assert len(leads) == 1


@pytest.mark.parametrize("field", FIELDS[:4], ids=str)
@pytest.mark.parametrize("variables", ["x", "x, y", "x, y, z"])
def test_every_route_gives_the_one_reduced_basis_at_an_isolated_point(field, variables, use):
    ring, rng = es.Ring(variables, field, "neggrevlex"), random.Random(f"{variables}{field}")
    checked = 0
    for _ in range(6):
        generators = isolated(ring, rng)
        if es.Ideal(generators, order="grevlex").dimension() or not all(generators):
            continue
        bases = []
        for route in ROUTES:
            use(route)
            bases.append(standard_basis(generators))
        assert all(list(basis) == list(bases[0]) for basis in bases)
        # The part of the ideal at the origin, by a global computation.
        power = bases[0].highest_corner.degree() + 2
        primary = es.Ideal([*generators, *(x**power for x in ring.gens)], order="grevlex")
        assert all(primary.ring(f) in primary for f in bases[0])
        assert (
            es.MonomialIdeal(bases[0].leading_monomials, primary.ring).degree() == primary.degree()
        )
        checked += 1
    assert checked >= 3


@pytest.mark.parametrize("route", ["_Truncation", "_Lazard"])
def test_many_primes_are_unproved_unless_a_proof_is_asked_for(route, use):
    system = ["x^2 + 1234567/89*y^3 - x*y*z", "y^2*x - 987654321*z^3 + y^4", "z^2*x + y^5 + z^4"]
    use("_Mora")
    exact = standard_basis(system)
    use(route)
    guessed, local = standard_basis(system), es.geometry.LocalRing(system)
    assert (exact.proved, guessed.proved, local.leading_ideal().proved) == (True, False, False)
    assert not local.tangent_cone().proved
    assert not local.hilbert_series().proved
    with es.settings(proof=True):
        proved = standard_basis(system)
        assert proved.proved
        assert local.leading_ideal().proved
        assert local.tangent_cone().proved
    assert list(exact) == list(guessed) == list(proved)


@pytest.mark.parametrize("route", ["_Truncation", "_Lazard"])
@pytest.mark.parametrize("proof", [False, True])
def test_an_unlucky_first_prime_is_noticed(route, proof, use, monkeypatch):
    unlucky, random_primes = 2**31 - 1, standard_routes.random_primes

    def rigged(attempt):
        yield from [unlucky] * (attempt == 0)
        yield from random_primes(attempt)

    use(route)
    monkeypatch.setattr(standard_routes, "random_primes", rigged)
    system = ["x + y", f"x + {unlucky + 1}*y + y^3"]
    with es.settings(proof=proof):
        assert es.geometry.LocalRing(system).length() == 1
        assert list(map(str, standard_basis(system))) == ["x", "y"]


@pytest.mark.parametrize("field", [es.QQ, es.GF(32003)], ids=str)
def test_truncation_finishes_what_homogenising_began(field, monkeypatch):
    system = ["x^2 + 17*y^3 - x*y*z", "y^2*x - 9*z^3 + y^4", "z^2*x + y^5 + z^4"]
    expected = standard_basis(system, field=field)
    generators = [expected.ring(f)._terms for f in system]
    primes = standard_routes.random_primes()
    route = standard_routes._Lazard(expected.ring._context, generators, Control(), primes, 0)
    assert route.advance(10**10)
    assert isinstance(route.finisher(), standard_routes._Truncation)
    monkeypatch.setattr(standard_routes, "_race", lambda *_: route)
    assert standard_basis(system, field=field) == expected


@pytest.mark.parametrize("order", ["neggrevlex", "neglex", "weights(-2, -3)"])
def test_everything_below_the_highest_corner_is_a_member(order):
    basis = standard_basis(["x^3 + y^4 - x^2*y^5", "x*y^2 + y^7"], order=order)
    ring, corner = basis.ring, basis.highest_corner
    assert corner not in basis
    below = [
        ring.monomial(exponents)
        for exponents in product(range(9), repeat=2)
        if ring.order.key(exponents) < ring.order.key(corner.leading_exponents)
    ]
    assert below
    assert not any(mora_divide(monomial, basis)[2] for monomial in below)


def test_membership_allows_units_only():
    mixed = standard_basis(["x*(1 - y)", "z*(1 - x)*y"], order="blocks(lex:1, neglex:2)")
    assert mixed.highest_corner is None
    assert ("x" in mixed, "z*y" in mixed, "z" in mixed) == (True, True, False)
    assert "y" not in standard_basis(["y*(1 - x)"], order="blocks(lex:1, neglex:1)")


def test_membership_without_division(monkeypatch):
    monkeypatch.setattr("escalier.bases.standard._DIVISION_BUDGET", 0)
    basis = standard_basis(["x*y*(1 + z)", "x*z - x^5"])
    assert ("x*y" in basis, "x*z" in basis) == (True, False)


def test_trivial_ideals():
    assert list(standard_basis(["1 + x", "y"])) == [1]
    assert list(standard_basis(["0"], variables="x")) == []
    assert list(standard_basis(["2"])) == [1]
    assert "x" not in standard_basis(["0"], variables="x")


def test_parameters_and_number_fields():
    basis = standard_basis(["a*x + x^2", "y^2 - x"], field=es.RationalFunctions("a"))
    assert list(map(str, basis)) == ["x", "y^2"]
    field = es.NumberField("i^2 + 1")
    assert es.geometry.milnor_number("(x + i*y)^2 + y^5 + x^3*(x + i*y)", field=field) == 4


def test_a_basis_survives_pickling():
    basis = standard_basis(["y^2 - x^3", "x*y"])
    copy = pickle.loads(pickle.dumps(basis))
    assert (copy, copy.highest_corner) == (basis, basis.highest_corner)


@pytest.mark.parametrize("operation", [es.groebner, es.is_groebner, es.QuotientRing])
def test_global_operations_refuse_a_local_order(operation):
    with pytest.raises(es.UnsupportedError, match="neggrevlex"):
        operation(list(standard_basis(["x - x^2"])))


def test_the_time_limit_holds():
    ring, rng = es.Ring("a, b, c, d, e, f", order="neggrevlex"), random.Random(1)
    system = [random_polynomial(ring, rng, 30, 6, 12) for _ in range(6)]
    with pytest.raises(es.TimeLimitError), es.settings(timeout=0.1):
        standard_basis(system)
