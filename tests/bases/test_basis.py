"""`GroebnerBasis` as a public class, and the inputs that `groebner` must take or refuse."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import escalier as es
from escalier.bases import eliminate

METHODS = [None, "buchberger", "f4", "hilbert"]
FIELDS = [es.QQ, es.GF(7), es.GF(2**89 - 1), es.NumberField("i^2 + 1"), es.RationalFunctions("a")]


@pytest.fixture(params=["buchberger", "f4"])
def basis(request):
    return es.groebner(["x^2 - y", "x*y - 1"], field=es.GF(101), method=request.param)


def texts(polynomials):
    return list(map(str, polynomials))


def test_three_products():
    found = es.groebner(["x*y - z", "y*z - x", "z*x - y"], variables="z, y, x", order="lex")
    assert list(found) == list(map(found.ring, ["z - x*y", "y^2 - x^2", "x^2*y - y", "x^3 - x"]))
    for point in [(0, 0, 0), (1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]:
        assert not any(g(*point) for g in found)
    standard = ["1", "x", "x^2", "y", "x*y"]
    assert found.reduce_all(standard) == list(map(found.ring, standard))


@pytest.mark.parametrize("method", [*METHODS, "fglm"])
def test_an_eliminant_of_degree_six(method):
    system = ["x*y + z - x*z", "x^2 - z", "2*x^3 - x^2*y*z - 1"]
    assert str(es.groebner(system, order="lex", method=method)[-1]) == (
        "z^6 - z^5 - 4*z^4 - 2*z^3 + 1"
    )


def test_division_by_a_basis_does_not_depend_on_the_sequence():
    divisors, f = ["x*y + 1", "y^2 - 1"], "x*y^2 - x"
    assert str(es.divide(f, divisors, order="lex")[1]) == "-x - y"
    found = es.groebner(divisors, order="lex")
    assert es.divide(f, found)[1] == es.divide(f, found[::-1])[1] == found.reduce(f) == 0


def test_it_is_a_sequence(basis):
    expected = ["x^2 + 100*y", "x*y + 100", "y^2 + 100*x"]
    assert texts(basis) == texts(reversed(basis))[::-1] == str(basis).split("\n") == expected
    assert (str(basis[-1]), texts(basis[1:])) == (expected[2], expected[1:])
    assert [basis.index(g) for g in basis] == [0, 1, 2]
    assert basis.index(basis[1], -2, -1) == 1
    assert [basis.count(f) for f in (basis[0], 2 * basis[0], basis[0] + 1, 0)] == [1, 0, 0, 0]


@pytest.mark.parametrize(
    ("action", "builtin"),
    [
        (lambda basis: basis[3], IndexError),
        (lambda basis: basis[-4], IndexError),
        (lambda basis: basis["x"], TypeError),
        (lambda basis: basis[::0], ValueError),
        (lambda basis: basis.index("x"), ValueError),
        (lambda basis: basis.index(basis[0], 1), ValueError),
        (lambda basis: basis.index(basis[0], "x"), TypeError),
        (lambda basis: None in basis, TypeError),
        (lambda basis: [basis[0]] in basis, TypeError),
        (lambda basis: "z" in basis, ValueError),
        (lambda basis: basis.reduce("x, y"), ValueError),
        (lambda basis: es.Ring("x, y", es.GF(7))("x") in basis, TypeError),
        (lambda basis: basis.convert("no such order"), ValueError),
        (lambda basis: type(basis)(list(basis)), TypeError),
    ],
)
def test_misuse_raises_our_own_errors(basis, action, builtin):
    with pytest.raises(es.EscalierError) as caught:
        action(basis)
    assert isinstance(caught.value, builtin)
    assert "x^3 - 1" in basis


def test_membership_is_that_of_the_ideal(basis):
    x, y = basis.ring.with_order("lex").gens
    assert all(f in basis for f in (0, 101, "x^3 = 1", y**3 - 1))
    assert not any(f in basis for f in (1, "x", x - y))


def test_equality_hashing_and_pickling(basis):
    same = es.groebner(["y^2 = x", "x^2 = y", "x*y = 1"], field=es.GF(101))
    for other in (same, pickle.loads(pickle.dumps(basis)), copy.deepcopy(basis)):
        assert (other, hash(other)) == (basis, hash(basis))
    assert basis != es.groebner(["x^2 - y", "x*y - 2"], field=es.GF(101))
    assert basis != basis.convert("grlex")
    assert basis != list(basis)


def test_a_guess_stays_a_guess():
    guess = es.groebner(["x^2 - y", "x*y - 1"], method="f4")
    with es.settings(proof=True):
        derived = [pickle.loads(pickle.dumps(guess)), guess.convert("lex"), guess.convert("grlex")]
    assert not any(other.proved for other in derived)


def test_huge_bases_are_shown_briefly():
    many = es.groebner([f"x{i} - {i}" for i in range(50)])
    long = es.groebner(["(x + y + 1)^40", "z - 10^5000"])
    assert "30 more" in repr(many)
    assert "30 more" in many._repr_latex_()
    assert repr(long) == "GroebnerBasis([x^40 + ..., z + ...], order=grevlex, field=QQ)"
    assert len(long._repr_latex_()) < 3000
    assert es.groebner(["0"])._repr_latex_() == r"$\emptyset$"
    assert list(map(long.ring, str(long).split("\n"))) == list(long)


def test_threads_share_one_basis(basis):
    def work(power):
        batch = basis.reduce_all([f"x^{power + 3 * k}" for k in range(10)])
        return {*batch, basis.reduce(f"x^{power}"), basis.ring(["1", "x", "y"][power % 3])}

    with ThreadPoolExecutor(4) as pool:
        assert {len(forms) for forms in pool.map(work, range(60))} == {1}


@pytest.mark.parametrize("order", ["grevlex", "lex"])
@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ([], []),
        (["0", "0"], []),
        (["3"], ["1"]),
        (["0", "1", "x^2*y", "y^3"], ["1"]),
        (["0", "0", "0", "x*y", "2*x*y", "x*y", "y^3"], ["x*y", "y^3"]),
        (["x - 1", "y - 2", "y - 4"], ["1"]),
    ],
)
def test_degenerate_generators(system, expected, field, order):
    for method in METHODS:
        found = es.groebner(system, variables="x, y", field=field, order=order, method=method)
        assert sorted(texts(found)) == expected
        assert sorted(texts(found.convert("grlex"))) == expected
        assert found.reduce_all(["x"] * 9) == [found.ring(0 if expected == ["1"] else "x")] * 9


@pytest.mark.parametrize("proof", [False, True])
@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_a_ring_without_variables(field, proof):
    for method in [*METHODS, "fglm"][: 4 if field == FIELDS[-1] else 5]:
        with es.settings(proof=proof):
            assert list(es.groebner([0, 3], variables="", field=field, method=method)) == [1]
            zero = es.groebner([0], variables="", field=field, method=method)
        assert zero.reduce_all([2] * 9) == [2] * 9


@pytest.mark.parametrize(
    ("action", "error", "message"),
    [
        (lambda: es.groebner(["x"], field=6), es.InputError, "prime"),
        (lambda: es.groebner(["x/7 - 1"], field=7), es.InputError, "zero|vanish"),
        (lambda: es.groebner([es.Ring("x")("x/7")], field=7), es.DivisionError, "denominator"),
        (lambda: es.groebner([*es.Ring("x").gens, *es.Ring("y").gens]), TypeError, "variables"),
        (lambda: es.groebner(["x"], method="f5"), es.InputError, "buchberger, f4"),
        (lambda: es.groebner(["x"], method=["f4"]), es.InputError, "method"),
        (
            lambda: es.groebner(["x - y^2"], order="lex", method="fglm"),
            es.DimensionError,
            "dimension 1",
        ),
        (
            lambda: es.groebner(["x - a"], field=FIELDS[-1], method="fglm"),
            es.UnsupportedError,
            "parameters",
        ),
        (lambda: eliminate(["x - y"], ["z"]), es.UnknownNameError, "z"),
    ],
)
def test_bad_input_is_explained(action, error, message):
    with pytest.raises(error, match=message):
        action()


def test_the_ways_to_name_eliminated_variables():
    s1, t1, x, y = es.Ring("s1, t1, x, y").gens
    system = [x - t1**2, y - t1**3, s1 - t1]
    for names in ("s1, t1", ["t1", "s1", "t1"], (s1, t1)):
        assert texts(eliminate(system, names)) == ["x^3 - y^2"]
    assert eliminate(system, t1) == eliminate(system, "t1")
    assert eliminate(system, []) == es.groebner(system)
    assert list(eliminate(system, [s1, t1, x, y])) == []


@pytest.mark.parametrize("method", [*METHODS, "fglm"])
@pytest.mark.parametrize(
    ("system", "field", "expected"),
    [
        (["0.1*x = 0.3", "x*y = 0.03"], es.QQ, ["x - 3", "y - 1/100"]),
        (["0.1*x + 0.2*x = 0.3", "x = 1"], es.QQ, ["x - 1"]),
        (["x + 3^90", "y - x"], es.QQ, [f"x + {3**90}", f"y + {3**90}"]),
        (["-3*x^2 + 3*x"], es.QQ, ["x^2 - x"]),
        (["(x - 3)^2", "y - x^2"], es.QQ, ["x - 1/6*y - 3/2", "y^2 - 18*y + 81"]),
        (["x^2 + x", "y^2 + y", "x*y + x + y"], es.GF(2), ["x", "y"]),
        (["2*x = 1", "y = x^2"], es.GF(2**89 - 1), [f"x + {2**88 - 1}", f"y + {3 * 2**87 - 1}"]),
    ],
    ids=["decimals", "rounding", "huge", "negative", "double", "tiny field", "huge field"],
)
def test_inputs_that_trip_other_programs(system, field, expected, method):
    assert texts(es.groebner(system, field=field, order="lex", method=method)) == expected


def test_a_rational_polynomial_is_reduced_by_its_image_modulo_the_prime():
    basis = es.groebner(["x*y - z", "y*z = x"], variables="x, y, z", field=es.GF(7))
    text = "x^2*y - 3/2*z + 0.25"
    assert basis.reduce(es.Ring("x, y, z")(text)) == basis.reduce(text)
    with pytest.raises(es.RingMismatchError):
        basis.reduce(es.Ring("x, y, z", es.GF(5))("x"))
    with pytest.raises(es.DivisionError):
        basis.reduce(es.Ring("x, y, z")("x/7"))
