"""4ti2's matrix files, and the two commands that use them."""

import io
import json
from pathlib import Path

import pytest

import escalier as es
from escalier.cli import main
from escalier.io.matrices import parse_matrix

MATRIX = "2 4\n4 5 6 1\n1 2 7 3\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Write the files of the project p by their suffixes, then run a command line."""
    monkeypatch.chdir(tmp_path)

    def command(line, **files):
        for suffix, text in files.items():
            Path(f"p.{suffix}").write_text(text)
        status = main(line.split())
        return status, *capsys.readouterr()

    return command


def test_round_trip(tmp_path):
    rows = [[10**30, -1], [0, 7]]
    es.io.write_matrix(rows, tmp_path / "a.mat")
    assert es.io.read_matrix(tmp_path / "a.mat") == rows
    assert es.ToricIdeal(es.io.read_matrix(io.StringIO("0 2"))).ring.variables == ("x1", "x2")


@pytest.mark.parametrize(
    "data",
    [
        "2 2 1 -2 3 4",
        "# title\n2 2\n\n1\t\N{MINUS SIGN}2 # one\n+3 4.0",
        "2 2\r\n1 -2\r\n3 4\r\n".encode("utf-16"),
    ],
)
def test_ways_to_write_one_matrix(data):
    assert parse_matrix(data) == [[1, -2], [3, 4]]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("", (1, 1)),
        ("2 x", (1, 3)),
        ("1 2\n1 2.5", (2, 3)),
        ("1 2\n1 2.000", (2, 3)),
        ("1 2\n1,2", (2, 1)),
        ("2 2\n1 2 3\n4", (2, 1)),
        ("3 2\n1 2\n3 4", (3, 3)),
        ("1 2\n1 2\n3 4", (3, 1)),
        ("99999999999 0", (1, 1)),
    ],
)
def test_errors_name_the_place(text, place):
    with pytest.raises(es.ParseError) as caught:
        parse_matrix(text)
    assert (caught.value.line, caught.value.column) == place


def test_toric_command(run):
    assert run("toric p", mat="1 3\n1 5 10", cost="1 3\n1 1 1") == (
        0,
        "2 3\n5 -1  0\n0  2 -1\n",
        "",
    )
    assert run("toric p.mat --binomials --variables a,b,c")[1] == "a^5 - b\nb^2 - c\n"
    answer = json.loads(run("toric p --json")[1])
    assert (answer["basis"], answer["proved"]) == (["x1^5 - x2", "x2^2 - x3"], True)
    assert parse_matrix(run("toric p --markov")[1]) == [[0, 2, -1], [5, -1, 0]]
    assert run("toric p --lattice", mat="1 1\n2")[1] == "0 1\n"


def test_ip_command(run):
    best = "1 4\n0 8 106 74\n"
    assert run("ip p", mat=MATRIX, cost="1 4\n1 2 3 4", zsol="1 4\n0 30 80 120") == (0, best, "")
    assert run("ip p.mat", rhs="2 1\n750\n980") == (0, best, "")
    assert run("ip p --start p.zsol") == (0, best, "")
    assert run("ip p --maximize", rel="1 2\n< <", rhs="1 2\n5 6")[1] == "1 4\n0 0 0 2\n"


def test_ip_command_without_an_optimum(run):
    status, out, err = run("ip p", mat=MATRIX, cost="1 4\n1 2 3 4", rhs="2 2\n4 1\n1 1")
    assert (status, out) == (1, "")
    assert "infeasible for row 2" in err
    solutions = json.loads(run("ip p --json")[1])["solutions"]
    assert [(s["status"], s["cost"]) for s in solutions] == [("optimal", 1), ("infeasible", None)]
    status, _, err = run("ip p", mat="1 2\n1 -1", cost="1 2\n-1 0", rhs="1 1\n0")
    assert (status, "unbounded" in err) == (1, True)


@pytest.mark.parametrize(
    ("line", "files", "message"),
    [
        ("toric p", {"cost": "1 2\n1 1"}, "p.cost has 2 columns"),
        ("toric p", {"cost": "1 4\n1 1 x 1"}, "p.cost, line 2, column 5"),
        ("toric p", {"sign": "1 4\n1 0 1 1"}, "p.sign"),
        ("toric p", {"rel": "1 2\n< ="}, "inequalities"),
        ("toric q", {}, "cannot read"),
        ("ip p", {}, "no cost"),
        ("ip p", {"cost": "1 4\n1 1 1 1"}, "no right-hand side"),
    ],
)
def test_bad_projects(run, line, files, message):
    status, out, err = run(line, mat=MATRIX, **files)
    assert (status, out) == (2, "")
    assert message in err
