"""Unlucky primes: inputs are built from the very primes that the engine draws under a seed."""

import random
from itertools import islice
from math import prod

import gmpy2
import pytest

import escalier as es
from escalier.bases import eliminate
from escalier.bases.primes import random_primes
from escalier.bases.runs import EngineTask

SEED = 5

# Which of the drawn primes divide the number N in a system.
UNLUCKY = {
    "first": [0],
    "second": [1],
    "first two": [0, 1],
    "first six": range(6),
    "five after the first": range(1, 6),
    "a later row": range(3, 9),
    "every other": range(0, 24, 2),
    "first two dozen": range(24),
}
SYSTEMS = {
    "leading coefficient": "N*x^2 + y*z - 1; y^2 - x*z + 2; z^2 + x - y",
    "denominator": "x^2 + y/N - 1; y^2 - x*z + 2; z^2 + x - 3/N",
    "vanishing tail": "x^2 + N*y - 1; y^2 + N*z - 2; z^2 + N*x - 3",
    "vanishing generator": "N*x^2 - N*y; y^2 - z; z^2 - x - 1",
    "cancelling lead": "x^2 + x*y + z; x^2 + (N + 1)*x*y + y^2 - 1; z^2 - x",
    "late cancellation": "x*y - z; y*z - x; z*x - (N + 1)*y",
    "vanishing row": "x^2 - y; y^2 - z; z^2 - 1; x^2 + (N - 1)*y + N*z",
    "hidden contradiction": "x*y - 1; y*z - 1; x - z - N",
    "false contradiction": "x + y - 1; x + (N + 1)*y - 2; z^2 - x",
    "false curve": "x*y - z; x*y + (N - 1)*z + N*x; y^2 - z - 1",
    "merging solutions": "(z - 1)*(z - 1 - N); x*N - z + 1; y^2 - x - 1",
    "lost shape position": "x^2 - 2; y^2 - 3; z - y - N*x",
    "looks small": "x^2 - (N + 2)*y; y^2 - (N + 3)*z; z^2 - (N + 1)",
    "looks like a small fraction": "x - (N + 1)/(N + 2); y^2 - (N + 3)/7*x; z - y",
    "curve": "x*y - (N + 1)*z^2 + y; x^2 - x*y + z^2 + N*y*z - 1",
}
ROUTES = [("grevlex", "f4"), ("lex", "f4"), ("lex", "fglm"), ("lex", "hilbert")]


def drawn(count, seed=SEED):
    with es.settings(seed=seed):
        return list(islice(random_primes(), count))


def planted(name, unlucky, order="grevlex"):
    primes = drawn(max(UNLUCKY[unlucky]) + 1)
    number = prod(primes[i] for i in UNLUCKY[unlucky])
    ring = es.Ring("x, y, z", order=order)
    return [ring(f) for f in SYSTEMS[name].replace("N", str(number)).split(";")]


def test_the_primes_are_distinct_primes_of_31_bits():
    primes = drawn(500)
    assert len(set(primes)) == 500
    assert all(p.bit_length() == 31 and gmpy2.is_prime(p) for p in primes)


def test_only_a_seed_fixes_the_primes():
    assert drawn(5) == drawn(5) != drawn(5, SEED + 1)
    assert drawn(5, None) != drawn(5, None)


def test_the_engine_does_meet_the_planted_primes(monkeypatch):
    started, start = [], EngineTask.start

    def spy(task, prime, *arguments, **options):
        started.append(prime)
        return start(task, prime, *arguments, **options)

    monkeypatch.setattr(EngineTask, "start", spy)
    with es.settings(seed=SEED):
        es.groebner(planted("denominator", "first six"), method="f4")
    assert list(dict.fromkeys(started))[:7] == drawn(7)


@pytest.mark.parametrize("unlucky", UNLUCKY)
@pytest.mark.parametrize("name", SYSTEMS)
def test_every_route_survives_unlucky_primes(name, unlucky):
    for order, method in ROUTES:
        if (name, method) == ("curve", "fglm"):
            continue
        system = planted(name, unlucky, order)
        expected = es.groebner(system, method="buchberger")
        with es.settings(seed=SEED, timeout=60):
            assert list(es.groebner(system, method=method)) == list(expected), (order, method)


@pytest.mark.parametrize("unlucky", ["first", "first six"])
@pytest.mark.parametrize("name", SYSTEMS)
def test_proofs_survive_unlucky_primes(name, unlucky):
    for order, method in [("grevlex", "f4"), ("lex", "hilbert")]:
        system = planted(name, unlucky, order)
        with es.settings(seed=SEED, proof=True, timeout=60):
            basis = es.groebner(system, method=method)
        assert basis.proved
        assert basis == es.groebner(system, method="buchberger"), (order, method)


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_sweep_survives_an_unlucky_template_or_member(name):
    unlucky = planted(name, "first two")
    lucky = [unlucky[0].ring(f) for f in SYSTEMS[name].replace("N", "10").split(";")]
    for template, member in [(lucky, unlucky), (unlucky, lucky)]:
        with es.settings(seed=SEED, timeout=60):
            basis = es.Sweep(template).groebner(member)
        assert basis == es.groebner(member, method="buchberger")


def dense_quadrics(ring, rng, coefficient):
    monomials = ((sum(ring.gens) + 1) ** 2).terms()
    return [ring({m: coefficient(rng) for m in monomials}) for _ in ring.gens]


@pytest.mark.parametrize("count", [1, 4])
def test_a_system_beyond_the_exact_engines_budget_that_is_degenerate_at_the_first_primes(count):
    ring, number = es.Ring("a, b, c, d, e"), prod(drawn(count))
    system = dense_quadrics(ring, random.Random(count), lambda rng: rng.randint(-9, 9))
    disguised = [*system[:-1], system[0] + number * system[-1]]
    with es.settings(seed=SEED):
        basis, eliminated = es.groebner(disguised), eliminate(disguised, "a, b, c, d")
    assert not basis.proved
    assert basis == es.groebner(system, method="buchberger")
    assert [g.degree() for g in eliminated] == [32]
    assert ring(eliminated[0]) in basis


@pytest.mark.parametrize("bits", [29, 30, 31, 61, 62, 63, 64, 65, 1000, 10_000])
def test_planted_coefficients_of_any_size_are_lifted(bits):
    rng, ring = random.Random(bits), es.Ring("x, y, z")
    x, y, z = ring.gens

    def fraction():
        return es.QQ(rng.getrandbits(bits) - 2 ** (bits - 1)) / (rng.getrandbits(bits) + 1)

    f, g, h = x**2 - fraction() * y + 1, y**2 - (2**bits - 1) * z, z**2 + x / 2**bits - fraction()
    with es.settings(seed=bits):
        assert list(es.groebner([f + g, g - h, f + z * h + h, h], method="f4")) == [f, g, h]


@pytest.mark.parametrize(("order", "method"), ROUTES)
def test_huge_coefficients_grow_on_every_route(order, method):
    ring = es.Ring("x, y", order=order)
    system = dense_quadrics(ring, random.Random(1), lambda rng: rng.getrandbits(2000) - 2**1999)
    assert es.groebner(system, method=method) == es.groebner(system, method="buchberger")
