from itertools import product

import pytest

import escalier as es

FIELDS = {
    "QQ(a, b)": "a/b",
    "GF(5)(a)": "a",
    "QQ[i]/(i^2 + 1)": "(i + 2)",
    f"GF({2**127 - 1})": "3^70",
}


@pytest.mark.parametrize("field", FIELDS)
def test_every_operation_over_other_fields(field):
    ring = es.Ring("x, y", field)
    x, y = ring.gens
    c = ring(FIELDS[field])
    line, point = es.Ideal([x - c * y]), es.Ideal([x - c, y - c])
    ideal = line & point**2
    assert ideal == line * point**2
    assert ideal.colon(point) == line * point
    assert ideal.saturate(point) == line
    assert ideal.isolated_points() == point**2
    assert (point**2).eliminate(x) == es.Ideal([(y - c) ** 2])
    assert ideal.radical() == line * point
    assert ideal.radical_contains((x - c * y) * (y - c))
    assert ideal.minimal_primes() == ideal.associated_primes() == [line, point]
    assert ideal.primary_decomposition() == [line, point**2]
    assert (ideal.dimension(), ideal.degree(), (point**2).degree()) == (1, 1, 3)
    assert ideal.homogenize().hilbert_series() == ideal.hilbert_series(affine=True)
    assert (line + line * x).minimal_generators() == [x - c * y]
    assert point.cofactors(x - y) == [1, -1]
    ((p, q),) = point.syzygies()
    assert p * (x - c) + q * (y - c) == 0 != p
    assert len(point.quotient_ring().basis) == 1
    assert es.RingMap(ring, ring, [c * x, x]).kernel() == line
    assert es.ideals.implicitize([(c, x), (1, x)], "x, y") == line


def test_components_depend_on_the_field():
    def count(text, field):
        return len(es.Ideal(text, field=field).minimal_primes())

    assert [count("x^2 + y^2", field) for field in ("QQ", "QQ[i]", 5, 7)] == [1, 2, 2, 1]
    assert count("x^2 - a, y^2 - a", "QQ(a)") == 2
    assert count("x^2 - a, y^2 - b", "QQ(a, b)") == 1
    assert count("a*x, (a - 1)*x + a", "QQ(a)") == 0


@pytest.mark.parametrize("order", ["grevlex", "lex"])
@pytest.mark.parametrize(
    "text",
    [
        "a*x^2 + b*y - 1, x*y - a, y^2/(b + 1) - x*y^3",
        "x^2 + a*y^2 - 1, b*x + y - a",
        "a*x - b*y, b*x - a*y",  # the basis shows no denominator
        "x - a, x - b, y",
    ],
)
def test_the_basis_specialises_off_the_conditions(text, order):
    ideal = es.Ideal(text, field="GF(5)(a, b)", order=order)
    conditions = ideal.specialization_conditions()
    good = [point for point in product(range(5), repeat=2) if all(c(*point) for c in conditions)]
    assert good
    for point in good:
        specialised = es.Ideal(ideal.groebner()).specialize(point)
        assert list(specialised) == list(ideal.specialize(point).groebner())


def test_conditions_that_the_basis_hides():
    ideal = es.Ideal("a*x - b*y, b*x - a*y", field="QQ(a, b)")
    assert {"a - b", "a + b"} <= set(map(str, ideal.specialization_conditions()))
    assert ideal.specialize({"a": 1}).specialize({"b": -1}).dimension() == 1


def test_bad_specialisations():
    with pytest.raises(es.DivisionError, match="denominator"):
        es.Ideal("x/a", field="QQ(a)").specialize([0])
    with pytest.raises(es.UnknownNameError):
        es.Ideal("x/a", field="QQ(a)").specialize({"x": 1})
    with pytest.raises(es.UnsupportedError, match="parameters"):
        es.Ideal("x").specialization_conditions()
