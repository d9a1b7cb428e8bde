"""The kernels' arithmetic against schoolbook arithmetic on dicts."""

import math
import pickle
import random
from fractions import Fraction

import pytest

import escalier as es
from escalier.polynomials import orders

PRIMES = [0, 2, 7, 32003, 2**31 - 1, 2**63 - 25, 2**89 - 1]
# Sizes around every change of representation.
BOUNDS = [3, 2**31, 2**62, 2**63, 2**64, 2**130]
TOPS = [2, 2, 70, 20000, 2**29]


def tidy(terms, p):
    if p:
        terms = {m: c.numerator * pow(c.denominator, -1, p) % p for m, c in terms.items()}
    return {m: c for m, c in terms.items() if c}


def plus(f, g, sign=1):
    return {m: f.get(m, 0) + sign * g.get(m, 0) for m in f.keys() | g.keys()}


def times(f, g):
    product = {}
    for a, c in f.items():
        for b, d in g.items():
            m = tuple(i + j for i, j in zip(a, b, strict=True))
            product[m] = product.get(m, 0) + c * d
    return product


def random_order(rng, n):
    weights = [rng.randint(-3, 9) * rng.choice([1, 1, 10**6]) for _ in range(n)]
    named = ["lex", "grlex", "grevlex", "neglex", "neggrlex", "neggrevlex", "revlex"]
    blocks = orders.Blocks((n // 2, rng.choice(named)), (n - n // 2, rng.choice(named)))
    return rng.choice([*named, blocks, orders.Weights(weights, rng.choice(named))])


def random_terms(rng, n, p, top, count=7):
    bound = rng.choice(BOUNDS)
    denominators = [1] if p else rng.choice([[1], [1, 2, 3, 12], [bound + 1, 6]])
    return {
        tuple(rng.choice([0, 0, 1, top, rng.randint(0, top)]) for _ in range(n)): Fraction(
            rng.choice([1, -1]) * rng.choice([bound, bound - 1, rng.randrange(bound)]),
            rng.choice(denominators),
        )
        for _ in range(rng.randint(0, count))
    }


def cases(p, count):
    rng = random.Random(p)
    for _ in range(count):
        n = rng.choice([1, 2, 3, 5, 8, 17])
        yield rng, n, es.Ring([f"x{i}" for i in range(n)], p, random_order(rng, n))


def check(f, expected):
    ring = f.ring
    assert f.terms() == tidy(expected, ring.field.characteristic)
    assert list(f.terms()) == sorted(f.terms(), key=ring.order.key, reverse=True)
    assert f == ring(expected)  # so the denominator is canonical
    assert hash(f) == hash(ring(expected))


@pytest.mark.parametrize("p", PRIMES)
def test_sums_and_products(p):
    for rng, n, ring in cases(p, 40):
        a, b = (random_terms(rng, n, p, rng.choice(TOPS)) for _ in range(2))
        f, g = ring(a), ring(b)
        check(f + g, plus(a, b))
        check(f - g, plus(a, b, -1))
        check(-f, plus({}, a, -1))
        check(f * g, times(a, b))
        assert (f + g) * (f - g) == f * f - g * g
        assert f + g - g == f
        if g:
            assert f * g / g == f


@pytest.mark.parametrize("p", PRIMES)
def test_powers(p):
    for rng, n, ring in cases(p, 25):
        f = ring(random_terms(rng, n, p, rng.choice([1, 3, 200]), count=4))
        k = rng.randint(0, 9)
        assert f**k == math.prod([f] * k, start=ring.one)


def test_powers_by_each_method():
    x, y = es.Ring("x, y").gens
    assert ((x + y) ** 500).coefficients() == [math.comb(500, k) for k in range(501)]
    assert ((x * x + 2 * x + 1) ** 101) == (x + 1) ** 202
    x, y = es.Ring("x, y", es.GF(3)).gens
    assert (x + 2 * y + 1) ** 3**19 == x**3**19 + 2 * y**3**19 + 1
    assert x.ring(2) ** 10**30 == pow(2, 10**30, 3)


@pytest.mark.parametrize("p", PRIMES)
def test_derivative_evaluation_and_substitution(p):
    for rng, n, ring in cases(p, 15):
        a = random_terms(rng, n, p, 3)
        f, v = ring(a), rng.randrange(n)
        lowered = {(*m[:v], m[v] - 1, *m[v + 1 :]): c * m[v] for m, c in a.items() if m[v]}
        check(f.derivative(v), lowered)
        point = [Fraction(rng.randint(-9, 9), 1 if p else rng.randint(1, 4)) for _ in range(n)]
        value = sum(c * math.prod(map(pow, point, m)) for m, c in a.items())
        assert f(*point) == ring.field(value)
        images = [ring(random_terms(rng, n, p, 1, count=2)) for _ in range(min(n, 3))]
        moved = [g(*point) for g in images] + point[len(images) :]
        assert f.substitute(dict(enumerate(images)))(*point) == f(*moved)


@pytest.mark.parametrize("p", PRIMES)
def test_every_form_reads_back(p):
    for rng, n, ring in cases(p, 20):
        f = ring(random_terms(rng, n, p, rng.choice(TOPS)))
        assert ring(str(f)) == f
        assert ring(f.terms()) == f
        assert ring.from_arrays(*f.to_arrays()) == f
        copy = pickle.loads(pickle.dumps(f))
        assert (copy, copy.ring) == (f, ring)
        x = rng.choice(ring.gens)
        assert sum(c * x**k for k, c in f.recursive(x).items()) == f
        assert sum(f.homogeneous_parts().values()) == f
        assert all(f.coefficient(m) == c for m, c in f.terms().items())


@pytest.mark.parametrize("p", PRIMES)
def test_moving_between_rings(p):
    for rng, n, ring in cases(p, 20):
        a = random_terms(rng, n, 1, rng.choice(TOPS))
        places = rng.sample(range(n + 1), n + 1)
        other = es.Ring([f"x{i}" for i in places], p, random_order(rng, n + 1))
        moved = other(ring.with_field(es.QQ)(a))
        check(moved, {tuple((*m, 0)[i] for i in places): c for m, c in a.items()})
        assert ring(moved) == ring(a)


def test_long_sums_of_large_products_do_not_overflow():
    for p, c in [(0, 2**62 - 1), (0, 1 - 2**62), (2**63 - 25, 2**63 - 26)]:
        ring = es.Ring("x", p)
        a, b = {(k,): c for k in range(90)}, {(k,): abs(c) for k in range(90)}
        check(ring(a) * ring(b), times(a, b))


def test_a_large_dense_product():
    x, y, z, t = es.Ring("x, y, z, t").gens
    f = (1 + x + y + z + t) ** 8
    product = f * (f + 1)
    assert len(product) == math.comb(20, 4)
    assert product(2, 3, 5, 7) == 18**8 * (18**8 + 1)
    assert product / f == f + 1
