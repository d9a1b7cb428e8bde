import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import escalier as es
from escalier.cli import main


def marked(axes, label):
    (dots,) = (c for c in axes.collections if c.get_label() == label)
    return sorted(map(tuple, dots.get_offsets().tolist()))


def test_flat_staircase_marks_the_standard_monomials():
    V = es.Points([(1, 1), (1, 2), (2, 2), (3, 7)])
    for order in ("lex", "grevlex"):
        for source in (V, V.ideal(), V.groebner(), list(V.groebner())):
            axes = es.plot.staircase(source, order=order, on=Figure())
            standard = sorted(m.leading_exponents for m in V.normal_set(order))
            assert marked(axes, "standard monomials") == standard
            assert marked(axes, "leading monomials") == sorted(V.groebner(order).leading_exponents)


def test_solid_staircase_shows_each_outer_face_once():
    axes = es.plot.staircase(es.MonomialIdeal(["x^2", "y^3", "z^4"]), on=Figure())
    axes.figure.draw_without_rendering()
    assert len(axes.collections[0].get_paths()) == 2 * 3 + 2 * 4 + 3 * 4


@pytest.mark.parametrize("ideal", [["1"], ["0"], ["x^1000000000", "x*y^5"]])
@pytest.mark.parametrize("variables", ["x, y", "x, y, z"])
def test_extreme_staircases(ideal, variables):
    G = es.groebner(ideal, variables=variables)
    axes = es.plot.staircase(G, on=Figure())
    axes.figure.draw_without_rendering()
    assert len(axes.texts) == len(G)


def test_curves_are_traced_far_from_the_origin_and_when_squared():
    axes = es.plot.curves(["((x - 10^6)^2 + y^2 - 1)^2", "y"], on=Figure())
    assert marked(axes, "real solutions") == [(10**6 - 1, 0), (10**6 + 1, 0)]
    x, y = np.concatenate([path.vertices for path in axes.collections[0].get_paths()]).T
    assert np.allclose(np.hypot(x - 10**6, y), 1, atol=1e-3)
    assert y.min() < -0.99 < 0.99 < y.max()
    assert [label.get_text() for label in axes.texts] == ["×2", "×2"]


def test_a_single_curve_is_framed_and_keeps_its_isolated_point():
    axes = es.plot.curves("y^2 = x^2*(x - 10)", on=Figure())
    assert axes.get_xlim()[0] < 0 < 10 < axes.get_xlim()[1]
    assert [line.get_xydata().tolist() for line in axes.lines if line.get_marker() == "."] == [
        [[0, 0]]
    ]


def test_roots():
    axes = es.plot.roots("(x^5 - 1)*(x - 1)", on=Figure())
    z = axes.collections[0].get_offsets() @ np.array([1, 1j])
    assert len(z) == 5
    assert np.allclose(z**5, 1)
    assert [label.get_text() for label in axes.texts] == ["×2"]
    system = es.plot.roots(["x^2 = -4", "y = 3", "z = x"], on=Figure())
    assert (marked(system, "$x$"), marked(system, "$y$")) == ([(0, -2), (0, 2)], [(3, 0)])


def test_designs():
    D = es.Design([("$a^", 1), ("b$", 2), ("$a^", 1)])
    axes = es.plot.design(D, on=Figure())
    axes.figure.draw_without_rendering()
    assert (marked(axes, "run"), marked(axes, "not run")) == ([(-1, 1), (1, 2)], [(-1, 2), (1, 1)])
    assert es.plot.design(es.Points([(1, 2, 3)]), on=Figure()).name == "3d"
    table = es.plot.design(es.Design([(0, 5, "a", 1), (1, 5, "b", 0)]), on=Figure())
    assert [label.get_text() for label in table.texts] == list("05a115b0")


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda on: es.plot.staircase(["a*b*c*d"], on=on), "1 to 3 variables"),
        (lambda on: es.plot.staircase(["x*y*z"], on=on.subplots()), "projection"),
        (lambda on: es.plot.curves(["x"], on=on), "two variables"),
        (lambda on: es.plot.curves(["x*y"], window=(0, 1), on=on), "window"),
        (lambda on: es.plot.roots("x = 10^400", on=on), "too large"),
        (lambda on: es.plot.roots(es.solve(["x"], field=7), on=on), "cannot be drawn"),
        (lambda on: es.plot.save(on.subplots(), "picture.txt"), "ends in"),
    ],
)
def test_what_cannot_be_drawn(draw, message):
    with pytest.raises(es.EscalierError, match=message):
        draw(Figure())


def test_the_commands_draw_and_still_print(tmp_path, capsys):
    (table := tmp_path / "runs.csv").write_text("a,b\n0,1\n1,0\n")
    for words, name, signature in [
        (["groebner", "-e", "x^2 = y", "x*y = 1"], "a.png", b"\x89PNG"),
        (["solve", "-e", "x^2 = y", "x*y = 1"], "b.svg", b"<?xml"),
        (["solve", "-e", "x^3 = 2"], "c.svg", b"<?xml"),
        (["points", str(table)], "d.pdf", b"%PDF"),
        (["design", str(table)], "e.svg", b"<?xml"),
    ]:
        assert main(words) == 0
        printed = capsys.readouterr().out
        assert main([*words, "--plot", str(tmp_path / name)]) == 0
        assert capsys.readouterr().out == printed
        assert (tmp_path / name).read_bytes().startswith(signature)


def test_a_picture_that_cannot_be_saved_is_refused_first(tmp_path, capsys, monkeypatch):
    words = ["groebner", str(tmp_path / "absent.txt"), "--plot"]
    assert main([*words, str(tmp_path / "no" / "a.png")]) == 2
    assert "cannot write" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert main([*words, str(tmp_path / "a.png")]) == 1
    assert "escalier[plot]" in capsys.readouterr().err
