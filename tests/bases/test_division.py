"""Division, S-polynomials, the exact engine and its cofactors."""

import itertools
import operator
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
import sympy

import escalier as es
from escalier._kernel.exact.buchberger import buchberger
from escalier._kernel.exact.division import Reducer
from escalier.bases.cofactors import groebner_with_cofactors

FIELDS = [0, 2, 7, 2**63 - 25, 2**89 - 1]
ORDERS = ["lex", "grlex", "grevlex"]
MORE_ORDERS = ["weights(3, 1, 2; lex)", "blocks(1, 2)", "matrix(1, 1, 0; 1, -1, 1; 0, 1, 0)"]
CYCLIC_4 = "a + b + c + d, a*b + b*c + c*d + d*a, a*b*c + b*c*d + c*d*a + d*a*b, a*b*c*d - 1"


def sample(rng, ring, count, terms=3, top=2):
    denominator = 1 if ring.field.characteristic else 6
    monomials = list(itertools.product(range(top + 1), repeat=len(ring.variables)))
    return [
        ring(
            {
                m: Fraction(rng.randint(-9, 9), rng.randint(1, denominator))
                for m in rng.sample(monomials, rng.randint(1, terms))
            }
        )
        for _ in range(count)
    ]


def exact(system, **options):
    ring = system[0].ring
    basis = buchberger(ring._context, [f._terms for f in system], **options)
    return basis and list(map(ring._wrap, basis))


def textbook_division(f, divisors):
    quotients, remainder = [f.ring.zero] * len(divisors), f.ring.zero
    while f:
        for i, g in enumerate(divisors):
            if g and all(map(int.__ge__, f.leading_exponents, g.leading_exponents)):
                step = f.leading_term / g.leading_term
                quotients[i], f = quotients[i] + step, f - step * g
                break
        else:
            remainder, f = remainder + f.leading_term, f - f.leading_term
    return quotients, remainder


def test_the_order_of_the_divisors_matters():
    x, y = es.Ring("x, y", order="lex").gens
    assert es.divide(x * y**2 - x, [x * y + 1, y**2 - 1]) == ([y, 0], -x - y)
    assert es.divide(x * y**2 - x, [y**2 - 1, x * y + 1]) == ([x, 0], 0)
    assert es.divide(x, []) == ([], x)
    assert es.divide(x, [0, 2]) == ([0, x / 2], 0)


@pytest.mark.parametrize("p", FIELDS)
def test_division_is_the_textbook_algorithm(p):
    rng = random.Random(p)
    for order in (ORDERS + MORE_ORDERS) * 4:
        ring = es.Ring("x, y, z", p, order)
        (f,), divisors = sample(rng, ring, 1, terms=8, top=4), sample(rng, ring, 3)
        assert es.divide(f, divisors) == textbook_division(f, divisors)


def test_exponents_grow_during_a_division():
    ring = es.Ring("a, b, c, d, e", order="lex")
    a, b, c, d, e = ring.gens
    chain = [a - b**100, b - c**100, c - d**100, d - e**2]
    assert es.divide(a / 3, chain[:2])[1] == c**10000 / 3
    assert es.divide(a, [a - b**100, b - c**10**7])[1] == c**10**9
    assert exact([a - b**3, b - c**5000])[0] == a - c**15000
    with pytest.raises(es.SizeLimitError):
        es.divide(a, [a - b**100, b - c**10**8])


def test_one_reducer_serves_many_threads():
    ring = es.Ring("x, y, z")
    basis = exact(list(map(ring, ["3*x^2 - y - 1", "5*y^2 - z", "7*z^2 - x - y"])))
    reducer = Reducer(ring._context, [g._terms for g in basis], any_order=True)
    dividends = [ring("x + y + z") ** k for k in range(18)]
    with ThreadPoolExecutor(4) as pool:
        remainders = list(pool.map(lambda f: reducer.remainder(f._terms), dividends))
    assert list(map(ring._wrap, remainders)) == [es.divide(f, basis)[1] for f in dividends]


@pytest.mark.parametrize("p", FIELDS)
def test_the_exact_engine_agrees_with_sympy(p):
    rng, symbols = random.Random(p), sympy.symbols("x y z")
    domain = sympy.GF(p) if p else sympy.QQ
    for order in ORDERS * 3:
        ring = es.Ring("x, y, z", p, order)
        system = [f for f in sample(rng, ring, rng.randint(2, 3), top=1, terms=4) if f]
        polys = [sympy.Poly(str(f).replace("^", "**"), *symbols, domain=domain) for f in system]
        expected = sympy.groebner(polys, *symbols, order=order, domain=domain)
        assert exact([ring.zero, *system]) == [ring(str(g)).monic() for g in expected.exprs]


@pytest.mark.parametrize("p", FIELDS)
def test_cofactors_certify_the_basis(p):
    rng = random.Random(p)
    for order in (ORDERS + MORE_ORDERS) * 2:
        ring = es.Ring("x, y, z", p, order)
        system = sample(rng, ring, rng.randint(2, 4))
        basis, cofactors = groebner_with_cofactors([*system, system[0], 0])
        basis = list(basis)
        for g, row in zip(basis, cofactors, strict=True):
            assert sum(q * f for q, f in zip(row, [*system, system[0], 0], strict=True)) == g
            others = [h for h in basis if h is not g]
            assert (g.leading_coefficient, es.divide(g, others)[1]) == (1, g)
        pairs = itertools.starmap(es.s_polynomial, itertools.combinations(basis, 2))
        assert all(es.divide(f, basis)[1] == 0 for f in (*system, *pairs))


def test_lex_on_an_input_that_swells_unless_homogenised():
    ring = es.Ring("a, b, c, d, e", order="lex")
    v = ring.gens * 2
    products = [ring.one] * 5
    system = []
    for k in range(4):
        products = [f * v[i + k] for i, f in enumerate(products)]
        system.append(sum(products))
    system.append(ring("a*b*c*d*e - 1"))
    assert exact(system, budget=10**7)[-1] == ring("e^15 + 122*e^10 - 122*e^5 - 1")
    basis, cofactors = groebner_with_cofactors(system)
    assert [sum(map(operator.mul, row, system)) for row in cofactors] == list(basis)


@pytest.mark.parametrize("order", ["lex", "grevlex"])
def test_a_budget_gives_the_basis_or_nothing(order):
    ring = es.Ring("a, b, c, d", order=order)
    system = list(map(ring, CYCLIC_4.split(",")))
    results = [exact(system, budget=2**k) for k in range(20)]
    failures = results.count(None)
    assert 5 < failures < 20
    assert results[failures:] == [exact(system)] * (20 - failures)


def test_degenerate_systems():
    ring = es.Ring("x, y")
    assert buchberger(ring._context, []) == exact([ring.zero]) == []
    assert exact([ring("x"), ring(3)]) == exact([ring(2)]) == [1]
    assert exact([ring("2*x"), ring("2*x")]) == [ring("x")]
    assert es.is_groebner([], variables="x")
    assert es.is_groebner([ring("x*y - 1"), ring("x^2"), ring(5), ring.zero])


@pytest.mark.parametrize("p", [0, 2, 7])
def test_is_groebner_agrees_with_checking_every_pair(p):
    rng, answers = random.Random(p), set()
    for order in ORDERS * 10:
        ring = es.Ring("x, y, z", p, order)
        system = sample(rng, ring, 2)
        basis = exact(system)
        candidates = [f for f in rng.sample(basis, len(basis))[rng.randint(0, 1) :] + system if f]
        pairs = itertools.starmap(es.s_polynomial, itertools.combinations(candidates, 2))
        expected = all(es.divide(s, candidates)[1] == 0 for s in pairs)
        assert es.is_groebner(candidates) == expected
        answers.add(expected)
    assert answers == {True, False}


def test_errors():
    for refuse in (lambda f: es.divide(f, [f]), es.is_groebner, groebner_with_cofactors):
        with pytest.raises(es.UnsupportedError, match="neggrevlex is a local"):
            refuse(es.Ring("x", order="ds")("x - x^2"))
    with pytest.raises(es.InputError, match="no leading term"):
        es.s_polynomial("x", "0")
    with pytest.raises(es.RingMismatchError):
        es.divide(es.Ring("x")("x"), [es.Ring("y")("y")])
    with pytest.raises(es.InputError):
        es.divide("x, y", ["x"])
