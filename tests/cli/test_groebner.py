import io
from pathlib import Path

import pytest

import escalier as es
from escalier.settings import SIMD_LEVELS

CIRCLE = ("-e", "x^2 + y^2 = 1", "x = y")
EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.*"))


def test_plain_output_is_one_polynomial_a_line(command):
    assert command("groebner", *CIRCLE, "--order", "lex") == (0, "x - y\ny^2 - 1/2\n", "")


def test_json(command):
    assert command("groebner", *CIRCLE, "--json", "--proof").json == {
        "variables": ["x", "y"],
        "characteristic": 0,
        "proved": True,
        "order": "grevlex",
        "basis": ["y^2 - 1/2", "x - y"],
    }


@pytest.mark.parametrize("field", ["7", "GF(7)"])
def test_flags_choose_the_ring(command, field):
    flags = ("--field", field, "--variables", "y,x", "--order", "lex", "--json")
    answer = command("groebner", *CIRCLE, *flags).json
    assert (answer["variables"], answer["characteristic"]) == (["y", "x"], 7)
    ring = es.Ring("y, x", field=es.GF(7))
    assert list(map(ring, answer["basis"])) == [ring("y - x"), ring("x^2 + 3")]


@pytest.mark.parametrize(
    "text",
    [
        b"# a circle\nx^2 + y^2 = 1\nx = y\n",
        b"x,y\n0\nx^2+y^2-1,\nx-y\n",
        b"2\nx**2 + y**2 - 1;\nx - y;\n",
        "x² + y² = 1\r\nx = y\r\n".encode("utf-16"),
    ],
)
def test_files_and_standard_input(command, tmp_path, monkeypatch, text):
    (tmp_path / "system").write_bytes(text)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text)))
    assert command("groebner", tmp_path / "system").out == "y^2 - 1/2\nx - y\n"
    assert command("groebner", "-").out == "y^2 - 1/2\nx - y\n"


@pytest.mark.parametrize(
    ("words", "basis"),
    [
        (["-e", "-x+1"], ["x - 1"]),
        (["-e", "x", "-y+2"], ["x", "y - 2"]),
        (["-e", "x", "-e+1"], ["e - 1", "x"]),
        (["-e", "x=1", "-e", "y=2"], ["x - 1", "y - 2"]),
        (["-e", "x=1, y=2"], ["x - 1", "y - 2"]),
        (["-e", "x", "2"], ["1"]),  # in a file, these two lines are msolve's header
        (["-e", "x, y", "x + z"], ["x", "y", "z"]),
        (["-e", "x - x"], []),
        (["-e", "α^2 = 2"], ["α^2 - 2"]),
    ],
)
def test_equations_on_the_command_line(command, words, basis):
    assert command("groebner", *words, "--json").json["basis"] == basis


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_shipped_examples(command, path):
    system = es.read_system(path)
    basis = [system.ring(line) for line in command("groebner", path).out.splitlines()]
    assert basis == list(es.groebner(system))
    assert len(basis) > 1


@pytest.mark.parametrize("simd", SIMD_LEVELS)
def test_settings_do_not_change_the_answer(command, simd):
    flags = ("--simd", simd, "--threads", 3, "--seed", -1, "--timeout", 600, "--memory", "1TB")
    assert command("groebner", *CIRCLE, "--method", "f4", *flags).out == "y^2 - 1/2\nx - y\n"


def test_a_parse_error_names_the_file_and_the_place(command, tmp_path):
    (tmp_path / "bad.txt").write_text("x + y\nx + ?\n")
    status, out, err = command("groebner", tmp_path / "bad.txt")
    assert (status, out) == (2, "")
    assert "bad.txt, line 2, column 5" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "no input"),
        (["missing.txt"], "cannot read 'missing.txt'"),
        (["."], "cannot read '.'"),
        (["x^2=1"], "equations go after -e"),
        (["file", *CIRCLE], "not both"),
        (["-e", "x", "y + ?"], "equation 2, column 5"),
        (["-e", "x +", "y"], "equation 1"),
        ([*CIRCLE, "--field", "6"], "6"),
        ([*CIRCLE, "--order", "best"], "best"),
        ([*CIRCLE, "--variables", "x"], "y"),
        ([*CIRCLE, "--method", "magic"], "magic"),
        ([*CIRCLE, "--threads", "0"], "threads"),
        ([*CIRCLE, "--timeout", "-1"], "timeout"),
        ([*CIRCLE, "--memory", "much"], "memory"),
        ([*CIRCLE, "--scheduler", "nonsense://"], "scheduler"),
        ([*CIRCLE, "--js"], "--js"),
    ],
)
def test_bad_input(command, words, message):
    status, out, err = command("groebner", *words)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(
    ("flags", "message"), [(("--timeout", "1e-9"), "time limit"), (("--memory", "1MB"), "ceiling")]
)
def test_a_limit_leaves_the_old_file(command, tmp_path, flags, message):
    (tmp_path / "out").write_text("old")
    status, _, err = command("groebner", *CIRCLE, *flags, "-o", tmp_path / "out")
    assert (status, message in err) == (1, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_output_may_replace_the_input(command, tmp_path):
    path = tmp_path / "system"
    path.write_text("x^2 = 1\nx^3 = 1\n")
    assert command("groebner", path, "-o", path) == (0, "", "")
    assert path.read_text() == "x - 1\n"


def test_another_code_page(command, tmp_path):
    (tmp_path / "system").write_bytes("λ = 2".encode("cp1253"))
    assert command("groebner", tmp_path / "system", "--encoding", "cp1253").out == "λ - 2\n"
