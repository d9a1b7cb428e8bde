"""What the library takes for a system."""

from fractions import Fraction

import numpy as np
import pytest

import escalier as es
from escalier.io import parse_system
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.parsing import variable_names

R = es.Ring("x, y")
x, y = R.gens


@pytest.mark.parametrize(
    "items",
    [
        [x - y, 0.1],
        ("x = y", Fraction(1, 10)),
        "x - y, 1/10",
        iter(["x - y\n", "# nothing\n", R("0.1")]),
        np.array([x - y, "0.1"], dtype=object),
        np.array(["x - y", "0.1"]),
        parse_system("x - y\n0.1"),
    ],
)
def test_collections(items):
    assert as_polynomials(items) == (R, [x - y, R("1/10")])


def test_single_and_empty():
    assert as_polynomials(x) == (R, [x])
    assert as_polynomials(3, ring=R) == (R, [R(3)])
    assert as_polynomials([]) == (es.Ring(()), [])
    assert as_polynomials(parse_system("x,y\n0\n")) == (R, [])


def test_options_replace_parts_of_the_ring():
    ring, (f,) = as_polynomials([x / 2 + y], variables="y, x, t", field=es.GF(7), order="lex")
    assert ring == es.Ring("y, x, t", field=es.GF(7), order="lex")
    assert f == ring("4*x + y")


@pytest.mark.parametrize(
    ("other", "remedy"),
    [
        (es.Ring("y, x"), {"variables": "x, y"}),
        (es.Ring("x, y", field=es.GF(7)), {"field": es.GF(7)}),
        (es.Ring("x, y", order="lex"), {"order": "lex"}),
    ],
)
def test_mixed_rings_need_a_choice(other, remedy):
    with pytest.raises(es.RingMismatchError, match=next(iter(remedy))):
        as_polynomials([x, other("y")])
    ring, system = as_polynomials([x, other("y")], **remedy)
    assert tuple(system) == ring.gens


def test_a_given_ring_takes_other_orders_but_not_other_fields():
    assert as_polynomials(es.Ring("x, y", order="lex")("y"), ring=R) == (R, [y])
    with pytest.raises(es.RingMismatchError):
        as_polynomials(x, ring=es.Ring("x, y", field=es.GF(7)))


@pytest.mark.parametrize("items", [None, b"x", {"x": 1}, [None], [[x, y]], object()])
def test_wrong_types(items):
    with pytest.raises(es.InputTypeError):
        as_polynomials(items)


@pytest.mark.parametrize("bad", ["y +", "y?", "xy"])
def test_an_error_names_its_text(bad):
    with pytest.raises(es.ParseError) as caught:
        as_polynomials(["x", bad])
    assert repr(bad) in str(caught.value)


def test_variable_lists():
    for spec in ("x y", "x,y,", "[x, y]", ["x", " y "], R.gens):
        assert variable_names(spec) == ("x", "y")
    assert variable_names("a[1,2], a[2,1]") == ("a[1,2]", "a[2,1]")
    for spec in ("x, x", "2x", "x+y", "x,,y", "(x", ["x y"], [""], [x + y], [1], {"x"}, 3):
        with pytest.raises(es.EscalierError):
            variable_names(spec)
