import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product

import pytest
import sympy

import escalier as es

R = es.Ring("x, y, z")
x, y, z = R.gens


def ideal(*generators):
    return es.Ideal(generators, R)


def dot(left, right):
    return sum(a * b for a, b in zip(left, right, strict=True))


def test_textbook_examples():
    assert ideal(x**3 * y) & ideal(x * y**2) == ideal(x**3 * y**2)
    assert ideal(x) & ideal(x**2, y) == ideal(x) & ideal(x, y) ** 2 == ideal(x**2, x * y)
    assert ideal(x) * ideal(x) == ideal(x**2) != ideal(x) & ideal(x) == ideal(x)
    both = es.Ideal(["x^2 + y^2 - 1", "x*y"]) & ["y - x", "x*y - 1"]
    assert list(map(str, both)) == ["y^3 - y", "x^2 - x*y + y^2 - 1"]
    assert both.degree() == 6
    assert ideal(x**5 * y).saturate(x**2) == ideal(y)
    assert ideal(x).colon(0) == ideal(x).saturate([]) == ideal(1)


def test_zero_ideal_and_whole_ring():
    zero, whole, some = ideal(0), ideal(x, x - 1), ideal(x * y - 1)
    assert zero == ideal() < some < whole == ideal(3)
    assert (zero.dimension(), zero.degree(), whole.dimension(), whole.degree()) == (3, 1, -1, 0)
    assert zero & some == zero * some == zero.colon(some) == zero.saturate(some) == zero
    assert whole & some == some.colon(whole) == some.saturate(whole) == some
    assert zero**0 == whole.eliminate("x, y, z") == whole.radical() == whole
    assert zero**2 == some.eliminate("x, y, z") == zero.eliminate(x) == zero.radical() == zero
    assert zero.cofactors(0) == [0]
    assert zero.syzygies() == [[1]]
    assert ideal().syzygies() == zero.minimal_generators() == whole.minimal_primes() == []
    assert whole.minimal_generators() == [1]


def test_laws_of_intersection(sample):
    first, second, third = sample.ideal(), sample.ideal(), sample.ideal(1)
    both = first & second
    assert first * second <= both <= first
    assert both <= second
    assert first.intersect(second, third) == first & (third & second)
    # 0 -> R/(I & J) -> R/I + R/J -> R/(I + J) -> 0 is exact.
    left, right = sample.ideal(homogeneous=True), sample.ideal(homogeneous=True)
    counts = [i.hilbert_series().coefficients(9) for i in (left & right, left + right, left, right)]
    assert all(a + b == c + d for a, b, c, d in zip(*counts, strict=True))


def test_laws_of_colon_and_saturation(sample):
    first, second = sample.ideal(), sample.ideal(terms=2)
    mixed = first * second**2
    quotient = mixed.colon(second)
    assert quotient * second <= mixed
    assert first * second <= quotient
    assert quotient.colon(second) == mixed.colon(second**2)
    while (larger := quotient.colon(second)) != quotient:
        quotient = larger
    assert mixed.saturate(second) == quotient


def test_colon_matches_the_intersection(sample):
    some, f = sample.ideal(3, homogeneous=True), sample.polynomial(homogeneous=True)
    assert some.colon(f) * f == some & f
    some = sample.ideal() * [f, sample.polynomial()]
    assert some.colon(f) * f == some & f


def test_power_is_repeated_product(sample):
    some = sample.ideal(3, terms=2)
    assert set(some**3) == set(some * some * some)


def test_elimination_agrees_with_sympy():
    texts = ["x*y + z - x*z", "x^2 - z", "2*x^3 - x^2*y*z - 1"]
    assert list(ideal(*texts).eliminate([x, "y"])) == [R("z^6 - z^5 - 4*z^4 - 2*z^3 + 1")]
    basis = sympy.groebner(texts[:2], *sympy.symbols("y x z"), order="lex")
    free = [g for g in basis.exprs if not g.has(sympy.Symbol("y"))]
    assert ideal(*texts[:2]).eliminate("y") == ideal(*free)


def test_cofactors_multiply_out(sample):
    some = sample.ideal(3) + 0
    member = dot(some, [sample.polynomial() for _ in some])
    assert dot(some.cofactors(member), some) == member


def test_an_empty_variety_has_a_certificate():
    empty = es.Ideal(["x^2 + y^2 - 1", "x - y", "x*y - 1"], order="lex")
    assert dot(empty.cofactors(1), empty) == 1
    with pytest.raises(es.NoAnswerError, match="not in the ideal"):
        ideal(x * y).cofactors(x)


def test_syzygies_generate_the_koszul_relations(sample):
    some = sample.ideal(3, terms=2)
    relations = some.syzygies()
    assert all(dot(relation, some) == 0 for relation in relations)
    ring = es.Ring("x, y, z, a, b, c", some.ring.field)
    units = ring.gens[3:]
    module = es.Ideal([dot(map(ring, relation), units) for relation in relations], ring)
    for (f, a), (g, b) in combinations(zip(map(ring, some), units, strict=True), 2):
        assert f * b - g * a in module


def test_syzygies_of_the_twisted_cubic_are_two_linear_ones():
    cubic = es.Ideal(es.ideals.minors([["a", "b", "c"], ["b", "c", "d"]], 2))
    assert [[f.degree() for f in relation] for relation in cubic.syzygies()] == [[1, 1, 1]] * 2


def test_minimal_generators(sample):
    some = sample.ideal(3, homogeneous=True) + sample.ideal(2, degree=3, homogeneous=True)
    padded = some * sample.ring.gens + some + some
    fewest = padded.minimal_generators()
    assert es.Ideal(fewest) == some
    for i, f in enumerate(fewest):
        assert f not in es.Ideal(fewest[:i] + fewest[i + 1 :], sample.ring)
    assert len(es.Ideal(some.groebner()).minimal_generators()) == len(fewest)


def test_minimal_generators_need_a_grading():
    assert ideal(x**3 - y**2, x**4 - x * y**2).minimal_generators([2, 3, 1]) == [x**3 - y**2]
    assert ideal(x + y**2, y).minimal_generators() == [x, y]
    with pytest.raises(es.NoAnswerError, match="homogeneous"):
        ideal(x - 1).minimal_generators()


@pytest.mark.parametrize("monomial", ["a", "c^2*e", "a*b*c*d*e*f", "b*f"])
def test_saturating_forms_by_a_monomial_is_eliminating_its_inverse(monomial):
    forms = ["a*e - b*d", "b*f - c*e", "a^2*c*f - a*d^3"]
    ring = es.Ring("a, b, c, d, e, f")
    wanted = es.bases.eliminate([*forms, f"t*{monomial} - 1"], "t")
    assert es.Ideal(forms, ring).saturate(monomial).groebner() == wanted


def test_homogenizing_saturates(sample):
    some = sample.ideal(degree=3)
    closure = some.homogenize("h")
    assert closure == es.Ideal([f.homogenize("h") for f in some]).saturate("h")
    assert closure.hilbert_series() == some.hilbert_series(affine=True)
    weighted = es.Ideal([f.homogenize("h", [1, 2, 3]) for f in some]).saturate("h")
    assert some.homogenize("h", [1, 2, 3]) == weighted


def test_radical_membership():
    some = ideal((x - y) ** 3 * z, z**2 - z)
    assert some.radical_contains(z * (x - y))
    assert not some.radical_contains(x - y)


def test_minors_agree_with_sympy():
    matrix = sympy.Matrix(3, 4, lambda i, j: sympy.Symbol("x") ** (i * j % 3) + i - j * j)
    ring = es.Ring("x")
    for size in range(5):
        choices = product(combinations(range(3), size), combinations(range(4), size))
        expected = [ring(matrix.extract(list(r), list(c)).det().expand()) for r, c in choices]
        assert es.ideals.minors(matrix, size, ring=ring) == expected


def test_singular_locus_from_the_jacobian():
    umbrella = ideal(x**2 - y**2 * z)
    singular = umbrella + es.ideals.minors(es.ideals.jacobian(umbrella), 1)
    assert singular.radical() == ideal(x, y)


def test_results_keep_the_order_of_the_ring():
    lex = es.Ideal([x - y**2, y * z], order="lex")
    result = lex.saturate(z)
    assert result.ring == lex.ring == result.generators[0].ring
    assert result == ideal(x, y)
    assert hash(result) == hash(ideal(x + y, y))
    assert lex.reduce(x) == y**2


def test_bases_are_kept_and_survive_pickling():
    some = ideal(x * y - z, y * z - x, z * x - y)
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(some.groebner, ["lex"] * 8))) == 1
    assert some.groebner("lex") is some.groebner("lex")
    basis = es.groebner(some, order="lex")
    assert es.Ideal(basis).groebner() is basis
    some.minimal_primes()
    for other in pickle.loads(pickle.dumps(some)), copy.deepcopy(some), es.Ideal(basis):
        assert other == some
        assert len(other.minimal_primes()) == 5


def test_proved_carries_through():
    guessed = es.Ideal(es.groebner([x**2 - y, x * y * z - z], method="f4"))
    exact = ideal(x - z)
    assert (exact & [y]).proved
    results = [guessed, exact + guessed, exact * guessed, guessed**2, exact & guessed]
    results += [exact.colon(guessed), guessed.eliminate(x), guessed.homogenize(), guessed.radical()]
    results += [*guessed.minimal_primes(), guessed.hilbert_series(), (guessed + x).groebner()]
    with es.settings(proof=True):
        results += [guessed.groebner(), guessed.saturate(z)]
    assert not any(result.proved for result in results)


def test_an_unproved_basis_does_not_satisfy_a_demand_for_proof():
    ring = es.Ring("a, b, c, d, e, f", 32003)
    forms = [sum((i + 2) ** j * v for j, v in enumerate(ring.gens)) for i in range(6)]
    some = es.Ideal([f * v - v**2 * 3 + 1 for f, v in zip(forms, ring.gens, strict=True)])
    assert not some.groebner().proved
    assert not some.radical().proved
    with es.settings(proof=True):
        assert some.groebner().proved
        assert some.radical().proved
    assert some.groebner().proved


@pytest.mark.parametrize(
    "name", ["intersect", "colon", "saturate", "eliminate", "cofactors", "radical_contains"]
)
def test_local_orders_are_refused_by_name(name):
    local = es.Ideal([x - x**2], order="neggrevlex")
    with pytest.raises(es.UnsupportedError, match=f"{name} needs a global order"):
        getattr(local, name)("x")
    assert len(local * local + y) == 2


def test_bad_input():
    some = ideal(x * y)
    with pytest.raises(es.RingMismatchError):
        some & es.Ideal(["a"])
    with pytest.raises(es.UnknownNameError, match="w"):
        some.eliminate("w")
    with pytest.raises(es.InputError, match="negative"):
        some**-1
    with pytest.raises(es.InputError, match="already"):
        some.homogenize("x")
    with pytest.raises(es.InputError, match="one length"):
        es.ideals.minors([[x, y], [z]], 1)
    with pytest.raises(es.InputTypeError, match="list of rows"):
        es.ideals.minors([x, y], 1)
    assert some != es.Ideal(["a"])
