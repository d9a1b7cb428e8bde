from itertools import combinations, product

import pytest

import escalier as es


def meet(ideals):
    first, *rest = ideals
    return first.intersect(*rest)


def ideals(ring, *texts):
    return {es.Ideal(text, ring) for text in texts}


def check_decomposition(ideal):
    """The defining properties, apart from primality."""
    components, primes = ideal.primary_decomposition(), ideal.associated_primes()
    if 1 in ideal:
        assert components == primes == ideal.minimal_primes() == []
        return
    assert meet(components) == ideal
    assert len(set(primes)) == len(primes)
    for i, (component, prime) in enumerate(zip(components, primes, strict=True)):
        assert component <= prime
        assert all(map(component.radical_contains, prime))
        assert ideal.colon(ideal.colon(prime)) == prime  # it is associated
        for other in primes[:i] + primes[i + 1 :]:
            assert other <= prime or component.saturate(other) == component
    smallest = {p for p in primes if not any(q < p for q in primes)}
    assert set(ideal.minimal_primes()) == smallest
    assert ideal.radical() == meet(primes)


def test_components_intersect_to_the_ideal(sample):
    check_decomposition(sample.ideal(terms=2) * sample.ideal(terms=2))
    check_decomposition(sample.ideal(3, degree=3, terms=2))


def test_the_radical_of_an_intersection(sample):
    first, second = sample.ideal(terms=2) ** 2, sample.ideal(3)
    assert (first & second).radical() == first.radical() & second.radical()


def test_planted_primes_are_found(sample):
    """Graphs of polynomial maps are prime. A shear hides that they are graphs."""
    ring, random = sample.ring, sample.random
    x, y, z = ring.gens
    shear = es.RingMap(ring, ring, [x, y + x, z + x * random.randint(0, 1) + y])

    def curve():
        return sum(random.randint(-2, 2) * z**k for k in range(3))

    planted = {shear(es.Ideal([x - curve(), y - curve()])) for _ in range(2)}
    planted.add(es.Ideal([v - random.randint(0, 4) for v in ring.gens]))
    smallest = {p for p in planted if not any(q < p for q in planted)}
    ideal = meet([p ** (1 + i % 2) for i, p in enumerate(planted)])
    assert set(ideal.minimal_primes()) == smallest
    assert ideal.radical() == meet(smallest)


def test_conjugates_that_no_variable_separates():
    ring = es.Ring("x, y, u")
    assert set(es.Ideal("x^2 - 2, y^2 - 2, u", ring).minimal_primes()) == ideals(
        ring, "x - y, y^2 - 2, u", "x + y, y^2 - 2, u"
    )
    assert set(es.Ideal("x^2 - u, y^2 - u^3", ring).minimal_primes()) == ideals(
        ring, "x^2 - u, y - x*u", "x^2 - u, y + x*u"
    )
    for prime in ideals(ring, "x^2 - 2, y^2 - 3, u^2 - 5", "x^2 - u, y^2 - u - 1"):
        assert prime.minimal_primes() == [prime]


def test_cyclic_roots():
    def cyclic(n):
        v = es.Ring([f"x{i}" for i in range(n)]).gens
        sums, terms = [], v
        for k in range(1, n):
            sums.append(sum(terms))
            terms = [term * v[(i + k) % n] for i, term in enumerate(terms)]
        return es.Ideal([*sums, terms[0] - 1])

    assert [(p.dimension(), p.degree()) for p in cyclic(4).minimal_primes()] == [(1, 2)] * 2
    assert len(cyclic(4).primary_decomposition()) == 8
    check_decomposition(cyclic(4))
    points = cyclic(5).minimal_primes()
    assert sorted(p.degree() for p in points) == [2] * 5 + [4] * 15
    assert len(set(points)) == 20
    assert all(cyclic(5) <= p for p in points)


@pytest.mark.parametrize("field", ["QQ", 32003, 2**61 - 1])
def test_many_points_with_and_without_proof(field):
    text = "(x^2 - 2)^2*(x + 3^40), (y^2 - 2)*(y - 5^30)"
    ideal, again = (es.Ideal(es.groebner(text, field=field)) for _ in range(2))
    primes = ideal.minimal_primes()
    assert sum(p.degree() for p in primes) == 9
    assert meet(primes) == ideal.radical()
    with es.settings(proof=True):
        assert again.minimal_primes() == primes
        assert all(p.proved for p in again.minimal_primes())


def test_components_that_only_a_product_separates():
    """The circumradius of a triangle is abc / 4S, up to its sign."""
    heron = "16*S^2 - (a + b + c)*(a + b - c)*(a - b + c)*(b + c - a)"
    ring = es.Ring("R, S, a, b, c")
    ideal = es.Ideal([heron, f"R^2*(16*S^2 - ({heron})) - (a*b*c)^2"], ring).saturate("a*b*c")
    halves = {ideal.saturate(f"4*R*S {sign} a*b*c") for sign in "+-"}
    assert len(halves) == 2
    assert set(ideal.minimal_primes()) == halves


@pytest.mark.parametrize("p", [2, 3])
def test_inseparable_extensions(p):
    ring = es.Ring("x, y, u, v", p)
    x, y, u, v = ring.gens
    hidden = es.Ideal([x**p - u * v**2 - v, y**p - u * v**2 - v, u**p * v - x * y])
    check_decomposition(hidden)
    assert x - y in hidden.radical()
    # Over GF(p)(u, v) this field has no primitive element.
    field = es.RationalFunctions("u, v", p)
    prime = es.Ideal([f"x^{p} - u", f"y^{p} - v"], field=field)
    assert prime.minimal_primes() == [prime] == [prime.radical()]
    fat = es.Ideal([f"x^{p} - u", f"y^{p} - u"], field=field)
    assert fat.minimal_primes() == [fat + "x - y"] == [fat.radical()]
    two = es.Ideal([f"x^{p} - u", f"(y^{p} - u)*(y^{p} - v)"], field=field)
    assert set(two.minimal_primes()) == {prime, fat + "x - y"}


def test_more_points_than_a_tiny_field_can_tell_apart():
    ring = es.Ring("x, y, z", 2)
    points = es.Ideal([v**4 - v for v in ring.gens]).minimal_primes()
    assert sorted(p.degree() for p in points) == [1] * 8 + [2] * 28
    assert all(1 in p + q for p, q in combinations(points[::5], 2))
    assert len(es.Ideal("x^2 + x + 1, y^3 + y + 1, z^2 + z + 1", ring).minimal_primes()) == 2


def test_deeply_embedded_components():
    x, y, z = es.Ring("x, y, z").gens
    u, v, w = x + y, y - z + 1, z - x**2
    ideal = es.Ideal([u]) & es.Ideal([u**2, v**3]) & es.Ideal([u**4, v**4, w**2])
    assert ideal.associated_primes()[:2] == [es.Ideal([u]), es.Ideal([u, v])]
    check_decomposition(ideal)


def test_isolated_points_keep_their_multiplicities():
    ring = es.Ring("x, y")
    curve, embedded = es.Ideal("x^2 + y^2 - 1", ring), es.Ideal("x - 1, y", ring) ** 2
    points = es.Ideal("(x - 2)^2, y", ring) & "x^2 - 3, y - x"
    isolated = meet([curve, embedded, points]).isolated_points()
    assert isolated == points == points.isolated_points()
    assert sorted(s.multiplicity for s in isolated.solve()) == [1, 1, 2]
    assert 1 in curve.isolated_points()


def test_monomial_ideals_match_their_images_under_a_shear():
    ring = es.Ring("x, y, z")
    shear = es.RingMap(ring, ring, ["x + y", "y + z + 1", "z"])
    for a, b in product(range(2), repeat=2):
        ideal = es.Ideal([f"x^2*y^{a}", f"x*z^{b + 1}", "y^2*z"], ring)
        assert set(map(shear, ideal.associated_primes())) == set(shear(ideal).associated_primes())


def test_a_time_limit_leaves_the_ideal_usable():
    ideal = es.Ideal(["x^2*y - y*z^2", "x*y^2 - z"])
    with pytest.raises(es.TimeLimitError), es.settings(timeout=1e-9):
        ideal.primary_decomposition()
    check_decomposition(ideal)
