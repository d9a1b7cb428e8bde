"""Steps that take only the pairs which their terms of highest degree show to be useful."""

import random
from itertools import combinations_with_replacement
from math import prod

import pytest

import escalier as es
from escalier._kernel.modular.lanes import supported_levels
from escalier.bases import tasks
from escalier.polynomials import orders


@pytest.fixture(autouse=True)
def bound_from_the_first_step(monkeypatch):
    monkeypatch.setattr(tasks, "_WORTH_COUNTING", 0)


def noon(count, field):
    ring = es.Ring([f"x{i}" for i in range(count)], field)
    squares = sum(x**2 for x in ring.gens)
    return [10 * x * (squares - x**2) - 11 * x + 10 for x in ring.gens]


def thin_topped_system(rng, ring):
    """A few terms of the highest degree and many below, which is when scouting pays."""

    def terms(degree, count):
        monomials = list(combinations_with_replacement(ring.gens, degree))
        chosen = rng.sample(monomials, min(count, len(monomials)))
        return sum(rng.randint(1, 9) * prod(monomial) for monomial in chosen)

    degrees = [rng.randint(2, 3) for _ in range(len(ring.gens) - rng.randint(0, 1))]
    return [terms(d, rng.randint(2, 4)) + sum(terms(k, 5) for k in range(d)) for d in degrees]


@pytest.mark.parametrize("seed", range(60))
def test_random_systems_give_buchbergers_basis(seed):
    rng = random.Random(seed)
    field = es.GF(rng.choice([2, 3, 101, 32003, 2**31 - 1, 2**62 - 57]))
    order = rng.choice(["grevlex", "grevlex", "grlex", orders.Weights([2, 1, 1, 2, 1])])
    system = thin_topped_system(rng, es.Ring("a, b, c, d, e", field, order))
    with es.settings(seed=seed, proof=seed % 3 == 0):
        assert es.groebner(system, method="f4") == es.groebner(system, method="buchberger")


@pytest.mark.parametrize("level", supported_levels())
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("field", [es.GF(32003), es.QQ])
def test_sparse_rows_and_a_bound_that_fails_in_the_end(level, threads, field):
    system = noon(6, field)
    with es.settings(simd=level, threads=threads):
        basis = es.groebner(system)
    assert es.Ideal(basis).degree() == 3**6 - 2 * 6
    assert basis == es.groebner(system, method="buchberger")
