"""save and load."""

import hashlib
import io
import os
from pathlib import Path

import pytest

import escalier as es
from escalier.points import ProjectivePoints

# Written by the first release. They must load for good: never write them again.
VERSION_1 = Path(__file__).parent / "version1"
FIELDS = ["QQ", "GF(2)", f"GF({2**89 - 1})", "QQ(a, b)", "QQ(i,)", "GF(7)(a)", "QQ[a]/(a^3 - 2)"]
ORDERS = ["lex", "weights(1, 3; lex)", "blocks(lex:1, 1)", "matrix(1, 1; 0, 1)"]


@pytest.fixture
def again(tmp_path):
    def save_and_load(value):
        es.save(value, tmp_path / "saved")
        loaded = es.load(tmp_path / "saved")
        assert type(loaded) is type(value)
        assert getattr(loaded, "ring", loaded) == getattr(value, "ring", value)
        assert getattr(loaded, "proved", None) == getattr(value, "proved", None)
        return loaded

    return save_and_load


@pytest.fixture
def no_computing(monkeypatch):
    def forbid():
        monkeypatch.delattr("escalier.ideals.span.groebner")
        monkeypatch.delattr(es.GroebnerBasis, "convert")

    return forbid


@pytest.mark.parametrize(
    ("field", "order"), [*((f, "grevlex") for f in FIELDS), *(("QQ", o) for o in ORDERS)]
)
def test_every_kind_over_every_field_and_order(field, order, again):
    ring = es.Ring("α, x[1,2]", field, order)
    c = next(iter(ring.field.generators.values()), ring.field(5))
    x, y = ring.gens
    system = es.System([x**2 / 3 - y / (c + 2), ring.zero, c * x * y - 1], ring)
    points = es.Points([(c, 1), (0, ring.field("1/3")), (c, 1)], ring, multiplicities=[2, 1, 2])
    for value in (ring, system[0], system, es.groebner(system), es.Ideal(system), points):
        assert again(value) == value
    assert again(es.Ideal(system)).generators == tuple(system)
    assert (again(points).rows, again(points).multiplicities) == (points.rows, (2, 1))


def test_empty_and_special_objects(again):
    ring = es.Ring("x, y")
    for value in (
        es.Ring(()),
        es.Ring("x, y", order="neggrevlex"),
        ring.zero,
        ring("7" * 5000),
        es.groebner([ring.zero]),
        es.groebner([ring.one]),
        es.Ideal([], ring),
        es.MonomialIdeal(["x^2", "x*y"], ring),
        es.Points([], ring),
    ):
        assert again(value) == value
    projective = ProjectivePoints([(1, 2), (2, 4), (1, 0)], ring)
    assert list(again(projective)) == list(projective)


def test_points_keep_their_columns_of_numbers(again):
    data = {"run": ["a", "b"], "dose": [1, 2], "yield (%)": [0.5, 7]}
    points = es.Points(data, variables="dose")
    assert again(points).interpolate("yield (%)") == points.ring("13/2*dose - 6")


def test_an_ideal_keeps_its_bases(again, no_computing):
    ideal = es.Ideal(["x^2 - y", "x*y - 1"])
    bases = [ideal.groebner(order) for order in ("grevlex", "lex")]
    unproved = es.Ideal(es.GroebnerBasis._trusted(bases[1].ring, bases[1], False))
    no_computing()
    assert [again(ideal).groebner(order) for order in ("grevlex", "lex")] == bases
    assert again(unproved).groebner() == bases[1]
    assert not again(unproved).groebner().proved


def test_version_1(no_computing):
    no_computing()
    ideal = es.load(VERSION_1 / "ideal.esc")
    assert list(map(str, ideal)) == ["x^2 - 1/2*y", "x*y - 1"]
    assert list(map(str, ideal.groebner("lex"))) == ["x - 1/2*y^2", "y^3 - 2"]
    basis = es.load(VERSION_1 / "basis.esc")
    assert basis.ring == es.Ring("α, x[1]", "GF(7)(a)", "weights(2, 1; lex)")
    assert list(basis) == [basis.ring("x[1]^3 - 1/a"), basis.ring("α - a*x[1]")]
    points = es.load(VERSION_1 / "points.esc")
    i = points.ring.field.gens[0]
    assert (list(points), points.multiplicities) == ([(1, i), (0, i / 2)], (2, 1))
    assert es.load(VERSION_1 / "ring.esc") == es.Ring("t, x, y", 32003, "blocks(lex:1, grevlex:2)")


def test_any_damage_is_noticed():
    data = (VERSION_1 / "ideal.esc").read_bytes().replace(b"\r\n", b"\n")
    for i in range(len(data) - 1):
        for damaged in (data[:i], data[:i] + bytes([data[i] ^ 1]) + data[i + 1 :]):
            with pytest.raises(es.InputError, match=r"damaged|version"):
                es.load(io.BytesIO(damaged))
    assert es.load(io.BytesIO(data.replace(b"\n", b"\r\n"))) == es.load(io.StringIO(data.decode()))


def test_a_newer_version_says_so():
    with pytest.raises(es.InputError, match=r"version 2.*upgrade"):
        es.load(io.BytesIO(b"escalier 2 anything at all"))


RING = "variables: x, y\nfield: QQ\norder: lex\n"


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("spell\n", "no known kind"),
        ("ring\nvariables: x\n", "ends too soon"),
        (f"ring\n{RING}x\n", "more here"),
        ("ring\nvariables: x\nfield: GF(6)\n", "not prime"),
        ("ring\nfield: QQ\n", "expected 'variables:'"),
        (f"polynomial\n{RING}__import__('os')\n", "not one of the variables"),
        (f"system\n{RING}polynomials: 999999999999\nx\n", "ends too soon"),
        (f"basis\n{RING}proved: maybe\n", "unexpected value"),
        (f"basis\n{RING}proved: true\npolynomials: 2\ny\nx\n", "not a reduced basis"),
        (f"basis\n{RING}proved: true\npolynomials: 2\nx^2\nx\n", "not a reduced basis"),
        (f"basis\n{RING}proved: true\npolynomials: 1\n0\n", "not a reduced basis"),
        (f"points\n{RING}points: 1\n1: 5\ncolumns: 0\n", "expected 2 numbers"),
    ],
    ids=lambda value: value.split()[0],
)
def test_a_right_checksum_does_not_excuse_wrong_content(body, cause):
    text = f"escalier 1 {body}"
    text += f"sha256: {hashlib.sha256(text.encode()).hexdigest()}\n"
    with pytest.raises(es.ParseError, match=cause):
        es.load(io.StringIO(text))


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "saved"
    es.save(es.Ring("old"), path)

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    with pytest.raises(es.TimeLimitError), es.settings(timeout=1e-9):
        es.save(es.Ring("x").gens, path)
    with pytest.raises(es.InputTypeError):
        es.save(3, path)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(es.EscalierError, match="No space left"):
        es.save(es.Ring("new"), path)
    assert es.load(path) == es.Ring("old")
    assert os.listdir(tmp_path) == ["saved"]
