"""Each route to a basis gives the right one, and is taken where the others would not end."""

import random
from math import prod

import pytest

import escalier as es
from escalier.bases import eliminate, extensions, fglm, proofs, race, routes
from escalier.bases.multiplication import GradedQuotient
from escalier.bases.packed import Listed
from escalier.polynomials import orders

LARGE = es.GF(2**31 - 1)


@pytest.fixture
def nothing_is_small(monkeypatch):
    """Sends small input down the routes that large input takes."""
    monkeypatch.setattr(routes, "_SMALL_MODULAR", 1)
    monkeypatch.setattr(routes, "_SMALL_RATIONAL", 1)
    monkeypatch.setattr(extensions, "_SMALL", 1)
    monkeypatch.setattr(race, "_FIRST_LAP", 200)
    monkeypatch.setattr(race.Exact, "advance", lambda self, work_limit: False)


def dense(rng, variables, degree, height=9):
    support = (sum(variables) + 1) ** degree
    return support.ring({monomial: rng.randint(1, height) for monomial in support.terms()})


def sparse(rng, ring, coefficients):
    def term():
        return prod(rng.choices(ring.gens, k=rng.randint(0, 2)), start=ring.one)

    return sum(term() * ring(rng.choice(coefficients)) for _ in range(3))


def cyclic(ring):
    x, n = ring.gens, len(ring.gens)
    sums = [sum(prod(x[(i + j) % n] for j in range(k)) for i in range(n)) for k in range(1, n)]
    return [*sums, prod(x) - 1]


def assert_same_ideal_and_degree(converted, basis):
    assert all(g in basis for g in converted)
    degrees = [es.MonomialIdeal(b.leading_monomials).degree() for b in (converted, basis)]
    assert degrees[0] == degrees[1]


ORDERS = ["lex", "grlex", "grevlex", orders.Weights([5, 1, 2]), orders.Blocks(1, 2)]


@pytest.mark.usefixtures("nothing_is_small")
@pytest.mark.parametrize("seed", range(60))
def test_races_and_conversions_between_any_orders(seed):
    rng = random.Random(seed)
    source, target = rng.sample(ORDERS, 2)
    ring = es.Ring("x, y, z", rng.choice([es.QQ, es.QQ, es.GF(2), LARGE]), source)
    system = [sparse(rng, ring, [1, -1, 3, 5]) for _ in range(rng.randint(2, 3))]
    proof = seed % 2 == 0
    with es.settings(seed=seed, proof=proof):
        basis = es.groebner(system)
        converted = basis.convert(target)
    assert basis == es.groebner(system, method="buchberger")
    assert converted == es.groebner(system, order=target, method="buchberger")
    assert converted.proved or not proof


EXTENSIONS = [
    (es.NumberField("a^2 + 1"), ["1", "a", "a/2 - 1", "3"]),
    (es.NumberField("2*a^3 - a - 5"), ["1", "a^2", "a + 1", "-2"]),
    (es.RationalFunctions("a"), ["1", "a", "1/(a + 1)", "2"]),
    (es.RationalFunctions("a, b", es.GF(3)), ["1", "a", "b", "2"]),
]


@pytest.mark.usefixtures("nothing_is_small")
@pytest.mark.parametrize("seed", range(32))
def test_extension_fields_agree_with_their_own_arithmetic(seed):
    rng = random.Random(seed)
    field, coefficients = EXTENSIONS[seed % 4]
    ring = es.Ring("x, y, z", field)
    system = [sparse(rng, ring, coefficients) for _ in range(rng.randint(2, 3))]
    in_lex = es.groebner(system, order="lex", method="buchberger")
    small = es.Ring("y, z", field)
    free = [small.zero, *(small(g) for g in in_lex if g.degree("x") < 1)]
    with es.settings(seed=seed, proof=seed >= 20):
        basis = es.groebner(system)
        assert basis == es.groebner(system, method="buchberger") == in_lex.convert("grevlex")
        assert basis.convert("lex") == in_lex
        assert eliminate(system, "x") == es.groebner(free, method="buchberger")
    assert basis.proved or seed < 20


def test_parameters_are_units():
    system = ["a*x^2 - a*y", "(a - 1)*x*y - 1", "a*(a - 1)*y^2 - a*x"]
    basis = es.groebner(system, field=es.RationalFunctions("a"), method="f4")
    assert list(basis) == list(map(basis.ring, ["x^2 - y", "x*y - 1/(a-1)", "y^2 - x/(a-1)"]))


def test_a_number_field_changes_order_by_linear_algebra():
    ring, rng = es.Ring("x, y, z, w", es.NumberField("i^2 + 1")), random.Random(1)
    system = [dense(rng, ring.gens, 2) + ring("i") * dense(rng, ring.gens, 1) for _ in range(4)]
    with es.settings(timeout=60):
        basis = es.groebner(system)
        converted = basis.convert("lex")
    assert list(map(str, converted.leading_monomials)) == ["x", "y", "z", "w^16"]
    assert converted[-1] in basis


@pytest.mark.parametrize(
    ("system", "grades"),
    [
        (["x^6 - y^3*z^3 - 1", "y^6 - 2*x*y*z - 3", "z^6 - x^3 - y^3"], 9),
        (["x^5 - y*z^4", "y^5 - x^2*z^3 + z^5", "z^6 - x*y^5"], 14),
        (["x^6 - y - 1", "y^6 - z", "z^4 - x - z"], 1),
        (["x^6 - 2", "y^6 - x", "z^4 - y*z"], 6 * 6 * 3),
    ],
)
@pytest.mark.parametrize("field", [es.QQ, es.GF(101)], ids=str)
def test_fglm_by_grades(system, grades, field):
    basis = es.groebner(system, field=field)
    assert len(GradedQuotient([g._terms for g in basis]).by_grade) == grades
    for order in ("lex", orders.Blocks(1, 2)):
        converted = es.groebner(system, field=field, order=order, method="fglm")
        modular = LARGE if field == es.QQ else field
        expected = es.groebner(system, field=modular, order=order, method="hilbert")
        assert [expected.ring(g) for g in converted] == list(expected)


@pytest.mark.parametrize("order", ["lex", orders.Weights([10**i for i in range(5)])])
def test_a_system_that_is_not_in_shape_position(order):
    system = cyclic(es.Ring("a, b, c, d, e", LARGE))
    with es.settings(timeout=60):
        basis, converted = es.groebner(system), es.groebner(system, order=order)
        assert converted.convert("grevlex") == basis
    assert_same_ideal_and_degree(converted, basis)


def test_saturation_by_inverses_in_lex():
    system = ["x^2*y + y*z - 2*x*y*z", "y^2*z + z*x - 2*x*y*z", "z^2*x + x*y - 3*x*y*z"]
    system += ["x*u - 1", "y*v - 1", "z*w - 1"]
    basis = es.groebner(system, variables="x, y, z, u, v, w")
    assert_same_ideal_and_degree(es.groebner(basis, order="lex"), basis)


@pytest.mark.parametrize("proof", [False, True])
def test_a_triangular_lex_basis_is_recognised(proof):
    ring, rng = es.Ring("a, b, c, d, e"), random.Random(6)
    basis = es.groebner([dense(rng, ring.gens, 2) for _ in range(5)])
    listed = [3 * ring(g) for g in basis.convert("lex")][::-1]
    with es.settings(timeout=60, proof=proof):
        assert es.groebner(listed) == basis


@pytest.mark.usefixtures("nothing_is_small")
@pytest.mark.parametrize(
    "system",
    [
        ["x - y^2", "y^2 - z", "z^2 - 2"],
        ["x*z - y", "y^2 - z", "z^3 - z"],
        ["x^2 - y", "y^2 - x", "z^2 - 1"],
        ["x - y", "z^2 - 1", "z^3 - 1"],
        ["x^2 - y*z", "y^3 - z", "5"],
    ],
)
def test_input_that_only_looks_like_one(system):
    assert es.groebner(system) == es.groebner(system, method="buchberger")


@pytest.mark.usefixtures("nothing_is_small")
@pytest.mark.parametrize(
    "order", ["lex", orders.Blocks(2, 3), orders.Blocks(1, 4), orders.Weights([0, 1, 0, 2, 1])]
)
def test_variables_that_do_not_occur(order):
    ring = es.Ring("s, x, t, y, z", order=order)
    system = list(map(ring, ["x^2 + y*z - 2", "y^2 + x*z - 3", "z^2 + x*y - 5"]))
    assert es.groebner(system) == es.groebner(system, method="buchberger")
    assert [str(g) for g in eliminate(system, "s, x, y")] == [
        str(es.groebner(system, order="lex", method="buchberger")[-1])
    ]


@pytest.mark.parametrize(
    "system",
    [
        ["x^2 + y*z - 2*x - 2", "3*y^2 + x*z - 3", "z^2 + x*y - y - 5/7"],
        ["x", "y - z^2", "z^5 - 2*z"],
        ["x - z - 1", "y - z^3", "(z^2 - 2)^2"],
        ["x^2 - 1", "y - x*z", "z^2 - 3"],
    ],
    ids=["general", "sparse", "repeated roots", "no shape"],
)
def test_shape_position_by_way_of_short_numbers(monkeypatch, system):
    monkeypatch.setattr(fglm, "_WORTH_SHORTENING", 1)
    expected = es.groebner(system, order="lex", method="buchberger")
    assert es.groebner(system, order="lex", method="fglm") == expected


def test_implicitisation():
    ring, rng = es.Ring("s, t, x, y, z", LARGE), random.Random(2)
    surface = [dense(rng, ring.gens[:2], 3) for _ in range(3)]
    (equation,) = eliminate([v - f for v, f in zip(ring.gens[2:], surface, strict=True)], "s, t")
    assert equation.degree() == 9
    assert equation(*(f(12, 34, 0, 0, 0) for f in surface)) == 0


def test_few_steps_on_huge_numbers_are_exact():
    ring, rng = es.Ring("x, y", order="lex"), random.Random(3)
    system = [dense(rng, ring.gens, 2, 10**1000) for _ in range(2)]
    basis = es.groebner(system)
    assert basis.proved
    assert es.groebner(basis, field=LARGE) == es.groebner(system, field=LARGE)


def test_a_tower_of_squares_is_reduced_step_by_step():
    count, prime = 120, LARGE.characteristic
    ring = es.Ring([f"x{i}" for i in range(count)], LARGE, "lex")
    x = ring.gens
    with es.settings(timeout=60):
        basis = es.groebner([*(x[i] - x[i + 1] ** 2 - 1 for i in range(count - 1)), x[-1] ** 2 - 5])
    value = 6
    for _ in range(count - 2):
        value = (value**2 + 1) % prime
    assert basis[0] == x[0] - value


def test_a_linear_system_with_a_planted_solution():
    ring, rng = es.Ring([f"x{i}" for i in range(40)], order="lex"), random.Random(4)
    expected = [x - rng.randint(-99, 99) for x in ring.gens]
    system = [sum(rng.randint(-9, 9) * f for f in expected) for _ in range(41)]
    assert list(es.groebner(system)) == expected


@pytest.mark.parametrize("method", [None, "f4"])
def test_exponents_at_the_limit(method):
    system = ["x - y^1073741823", "x^2*y - z"]
    basis = es.groebner(system, order="lex", method=method)
    assert str(basis[-1]) == "y^2147483647 - z"
    with pytest.raises(es.SizeLimitError):
        es.groebner(["x - y^2147483647", "x*y - z"], order="lex", method=method)


class Scripted(race.Entrant):
    def __init__(self, cost, pace=race.full_pace, limit=None):
        self.cost, self.pace, self.limit, self.had = cost, pace, limit, 0

    def advance(self, work_limit):
        if self.limit is not None:
            raise self.limit("too much")
        self.had = work_limit
        return work_limit >= self.cost


def test_an_outsider_wins_early_or_costs_little():
    favourite, lucky = Scripted(10**10), Scripted(10**6, race.outsider)
    assert race.race(favourite, lucky) is lucky
    hopeless = Scripted(10**18, race.outsider)
    assert race.race(favourite, hopeless) is favourite
    assert hopeless.had < favourite.had / 20


def test_a_race_outlives_an_entrant_but_not_the_time_limit():
    slow = Scripted(10**9)
    assert race.race(Scripted(1, limit=es.SizeLimitError), slow) is slow
    assert race.race(Scripted(1, limit=es.MemoryLimitError), slow) is slow
    with pytest.raises(es.TimeLimitError):
        race.race(Scripted(1, limit=es.TimeLimitError), slow)


def larger_ideal(polynomials):
    """The basis of the whole ring reduces every input to zero, and is wrong all the same."""
    return [polynomials[0].context.constant(1)]


def smaller_ideal(polynomials):
    return polynomials[1:]


def wrong_coefficient(polynomials):
    longest = max(polynomials, key=len)
    return [f.slice(0, len(f) - 1) if f is longest else f for f in polynomials]


@pytest.mark.parametrize(
    ("spoil", "spoiled_call"),
    [(wrong_coefficient, 0), (smaller_ideal, 0)]
    + [(spoil, 1) for spoil in (wrong_coefficient, smaller_ideal, larger_ideal)],
)
@pytest.mark.parametrize("equations", [2, 3])
def test_proofs_refute_wrong_candidates(monkeypatch, spoil, spoiled_call, equations):
    ring, rng = es.Ring("x, y, z", order="lex"), random.Random(5)
    system = [dense(rng, ring.gens, 2) for _ in range(equations)]
    calls, honest = [], race.Modular.result

    def result(self):
        found = honest(self)[0].all_terms()
        calls.append(self)
        return Listed(spoil(found) if len(calls) == spoiled_call + 1 else found), False

    monkeypatch.setattr(race.Modular, "result", result)
    with es.settings(proof=True):
        basis = es.groebner(system, method="hilbert" if equations == 2 else "fglm")
    assert len(calls) == 3
    assert basis == es.groebner(system, method="buchberger")


def test_both_tests_of_membership_agree(monkeypatch):
    basis = es.groebner(["3*x^2 - y + 1", "2*y^2 - x*y - 7"])
    member = basis.ring("(3*x^2 - y + 1) * (x^9 - y^7/5)")
    terms = [g._terms for g in basis]
    for depth in (1, 100):
        monkeypatch.setattr(proofs, "_SHALLOW", depth)
        assert proofs._all_vanish([member._terms], terms)
        assert not proofs._all_vanish([member._terms, (member + 1)._terms], terms)
