"""The engines agree with each other and with SymPy, over random fields and orders."""

import random

import pytest
import sympy

import escalier as es
from escalier._kernel.modular.lanes import supported_levels
from escalier.bases import eliminate
from escalier.polynomials import orders

PRIMES = [2, 3, 7, 32003, 131101, 1717986953, 2**31 - 1, 2**31 + 11, 2**62 - 57, 2**63 - 25]


def random_order(rng, count):
    split = rng.randint(1, count - 1)
    weights = [rng.randint(1, 4) for _ in range(count)]
    triangle = [[rng.randint(i == j, 2) * (i <= j) for j in range(count)] for i in range(count)]
    return rng.choice(
        [
            "grevlex",
            "grlex",
            "lex",
            orders.Weights(weights),
            orders.Weights([0, *weights[1:]], "lex"),
            orders.Blocks(split, count - split),
            orders.Matrix(triangle),
        ]
    )


def random_system(rng, ring, count, terms, degree):
    def monomial():
        chosen = rng.choices(range(len(ring.gens)), k=rng.randint(0, degree))
        return tuple(chosen.count(v) for v in range(len(ring.gens)))

    return [
        ring({monomial(): rng.randint(-9, 9) for _ in range(rng.randint(2, terms))})
        for _ in range(count)
    ]


def random_case(seed, field=None):
    rng = random.Random(seed)
    count = rng.randint(2, 4)
    field = field or rng.choice([es.QQ] * 4 + [es.GF(p) for p in PRIMES])
    ring = es.Ring([f"x{i}" for i in range(count)], field, random_order(rng, count))
    return random_system(rng, ring, rng.randint(count - 1, count), 5, 3 if count < 4 else 2)


@pytest.mark.parametrize("seed", range(150))
def test_every_method_gives_buchbergers_basis(seed):
    system = random_case(seed)
    expected = es.groebner(system, method="buchberger")
    with es.settings(seed=seed):
        for method in ["f4", "hilbert", "fglm", None]:
            try:
                assert list(es.groebner(system, method=method)) == list(expected), method
            except es.DimensionError:
                assert method == "fglm"
                assert es.Ideal(expected).dimension() > 0


@pytest.mark.parametrize("seed", range(200, 240))
def test_proofs_give_the_same_basis(seed):
    system = random_case(seed, es.QQ if seed % 4 else es.GF(2))
    expected = es.groebner(system, method="buchberger")
    with es.settings(proof=True, seed=seed):
        for method in ["f4", "hilbert"]:
            basis = es.groebner(system, method=method)
            assert basis == expected
            assert basis.proved


@pytest.mark.parametrize("seed", range(300, 330))
def test_f4_agrees_with_sympy(seed):
    rng = random.Random(seed)
    prime, order = rng.choice([0, 0, *PRIMES]), rng.choice(["grevlex", "grlex", "lex"])
    ring = es.Ring("x, y, z", es.GF(prime) if prime else es.QQ, order)
    system = [f for f in random_system(rng, ring, 3, 4, 2) if f]
    symbols = sympy.symbols("x y z")
    domain = sympy.GF(prime) if prime else sympy.QQ
    polys = [sympy.Poly(str(f).replace("^", "**"), symbols, domain=domain) for f in system]
    expected = [ring(str(g)).monic() for g in sympy.groebner(polys, *symbols, order=order).exprs]
    assert list(es.groebner(system, method="f4")) == expected


@pytest.mark.parametrize("level", supported_levels())
@pytest.mark.parametrize("prime", PRIMES)
def test_each_kernel_on_matrices_with_full_panels(level, prime):
    ring = es.Ring([f"x{i}" for i in range(7)], es.GF(prime))
    rng = random.Random(prime)
    # Residues near p / 2 bring the sums as close to overflow as they can come.
    monomials = ((sum(ring.gens) + 1) ** 2).terms()
    system = [ring({m: prime // 2 - rng.randint(0, 3) for m in monomials}) for _ in range(6)]
    with es.settings(simd=level):
        basis = es.groebner(system, method="f4")
    assert basis == es.groebner(system, method="buchberger")


@pytest.mark.parametrize("seed", range(400, 430))
def test_conversion_and_elimination(seed):
    system = random_case(seed)
    ring = system[0].ring
    graded = es.groebner(system, order="grevlex")
    assert graded.convert(ring.order) == es.groebner(system, method="buchberger")
    in_lex = es.groebner(system, order="lex", method="buchberger")
    free = [g for g in in_lex if g.degree("x0") < 1]
    small = es.Ring(ring.variables[1:], ring.field)
    assert list(eliminate(system, ["x0"])) == list(
        es.groebner([small(g) for g in free] + [small.zero])
    )


@pytest.mark.parametrize("seed", range(500, 530))
def test_normal_forms_in_one_matrix_agree_with_division(seed):
    system = random_case(seed, es.GF(PRIMES[seed % len(PRIMES)]))
    basis = es.groebner(system)
    batch = [*random_system(random.Random(seed), basis.ring, 40, 6, 6), 0, 1, *system]
    assert basis.reduce_all(batch) == [es.divide(basis.ring(f), list(basis))[1] for f in batch]
