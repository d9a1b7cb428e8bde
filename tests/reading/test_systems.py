"""Whole systems: the three formats, encodings, and the ring that is inferred."""

import io
import pickle

import pytest

import escalier as es
from escalier.io import parse_system
from escalier.io.systems import parse_equations

R = es.Ring("x, y")
x, y = R.gens
CLEAN = [x**2 + y**2 - 1, 2 * y - x]


@pytest.mark.parametrize(
    "text",
    [
        "x^2 + y^2 - 1\n-x + 2*y",
        "# a circle\n\nx² + y² = 1  # and a line\n\n2y = x\n\n",
        "% MATLAB\n// C\nx^2 + y^2 - 1\n2y - x",
        "x^2 + y^2 - 1,\n-x + 2*y,\n",
        "x^2 + y^2 - 1,,,\n,,,\n2*y - x\n",
        "x^2 + y^2 - 1, 2*y - x",
        "x^2 +\n y^2 =\n 1\n(2*y\n - x)",
        "x^2\n+ y^2\n- 1;\n2*y\n- x;",
        "x^2\n  + y^2\n  - 1,\n2*y - x",
        "[x^2 + y^2\n- 1,\n 2*y - x,\n];",
        "{x^2 + y^2 == 1, 2 y == x}",
        "(x^2 + y^2) - 1\n(2*y - x)",
        "Variables: x y\nfield: QQ\nx^2 + y^2 - 1\n2y - x",
        "x,y\n0\nx^2+y^2-1,\n-x+2*y\n",
        "# msolve\n x , y ,\n\n 0\nx^2\n+y^2\n-1,\n2*y-x,\n",
        "2\n x**2 + y**2\n - 1.0E+00;\n 2*y - x;TITLE : what's this? \\ (",
        " 2 2\nx^2+y^2-1;2*y-x;",
    ],
)
def test_layouts_read_alike(text):
    system = parse_system(text)
    assert system.ring == R
    assert list(system) == CLEAN


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings(encoding, mark, line_end):
    text = mark + "x,y\n0\nx² + y² − 1,\n2×y − x\n".replace("\n", line_end)
    assert list(parse_system(text.encode(encoding))) == CLEAN


def test_code_pages(tmp_path):
    system = parse_system("# données\né² – 2×y".encode("cp1252"))
    assert system[0] == es.Ring("y, é")("é^2 - 2*y")
    path = tmp_path / "greek.txt"
    path.write_bytes("α - β".encode("cp1253"))
    assert es.read_system(path, encoding="cp1253").ring.variables == ("α", "β")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("# nothing", 1, "no equations"),
        ("x² - 1".encode("cp437"), 1, "wrong encoding"),
        ("x² - 1".encode().decode("cp1252"), 1, "wrong encoding"),
        ("Circles\nx^2 + y^2 = 1", 1, "title"),
        ("variables = x, y\nx^2 + y^2 = 1", 1, "colon"),
        ("2\nx + y\nx - y", 1, "number of equations"),
        ("xy - 1", 1, "write x*y"),
        ("a + b\nab - 1", 2, "write a*b"),
        ("x1x2 - 1", 1, "write x1*x2"),
        ("x - sin(x)", 1, "function"),
        ("x - sin x", 1, "function"),
        ("f(x) = x^2", 1, "function"),
        ("x - pi", 1, "not a rational number"),
        ("nan*x + 1", 1, "not a rational number"),
        ("My first system\nx + y", 1, "word"),
        ("x - 1.0D-5", 1, "power of ten"),
        ("x_1 + x[1]", 1, "same variable"),
        ("x - 1\ny - 1,5", 2, "'1,5' is ambiguous"),
        ("x,y\n0\nx - 1,5*y", 3, "'1,5' is ambiguous"),
        ("x^2\n+ y", 2, "continues the equation"),
        ("x^2\n   - y", 2, "continues the equation"),
        ("x,\ny^2\n-x", 3, "continues the equation"),
        ("x\n+ y;\nx^2\ny^2;", 4, "semicolon is missing"),
        ("(x + y\nx - y", 1, "not closed"),
        ("x, y\nx^2 - y", 1, "list of variables"),
        ("x,y\n6\nx", 2, "prime"),
        ("x,y\n-7\nx", 2, "7"),
        ("x,x\n0\nx", 1, "twice"),
        ("x,y\n0\nx+y\nx-y", 4, "comma is missing"),
        ("x,y\n0\nx+z", 3, "not one of the variables"),
        ("x,y\n7\nx,\ny/14", 4, "modulo 7"),
        ("3\nx;\ny;\n", 4, "announces 3"),
        ("2\nx;\ny", 3, "semicolon"),
        ("1 3\nx + y;", 1, "announces 3 variables"),
        ("field: QQ\nfield: GF(7)\nx", 2, "twice"),
        (b"x\n\xce\xb1 + \xe9", 2, "not valid UTF-8"),
        ("x\ny".encode("utf-16")[:-1], 2, "not valid UTF-16"),
        (b"x + y + z + 1\n\0", 2, "zero byte"),
    ],
)
def test_doubtful_input_is_refused(text, line, cause):
    with pytest.raises(es.ParseError) as caught:
        parse_system(text)
    assert cause in caught.value.cause
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("x10 + x2 + x1 + y + x", ("x", "x1", "x2", "x10", "y")),
        ("x[10] + x[ 2 ] + a[1, 2]", ("a[1,2]", "x[2]", "x[10]")),
        ("x_{10} + x_2 + x_10", ("x_2", "x_10")),
        ("x₁ + x1 + x₂", ("x1", "x2")),
        ("β + α + e\u0301 + é", ("é", "α", "β")),
        ("x' + x′ + x", ("x", "x'")),
        ("alpha*vx + x(x + 1)", ("alpha", "vx", "x")),
        ("variables: y, xy, x\nxy - x*y", ("y", "xy", "x")),
        ("2\n y*xy - 1;\n x + e;", ("y", "xy", "x", "e")),
        ("1", ()),
        ("variables: x", ("x",)),
    ],
)
def test_variables(text, names):
    assert parse_system(text).ring.variables == names


def test_arguments_override_the_file():
    system = parse_system("x,y\n0\nx - 8*y", variables="y, x, t", field=7, order="lex")
    assert system.ring == es.Ring("y, x, t", field=es.GF(7), order="lex")
    assert system[0] == system.ring("x - y")


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "system"
    path.write_text("x^2 + y^2 = 1\n2y = x")
    for source in (path, str(path), io.StringIO(path.read_text()), io.BytesIO(path.read_bytes())):
        assert list(es.read_system(source)) == CLEAN
    with pytest.raises(FileNotFoundError, match="absent") as caught:
        es.read_system(tmp_path / "absent")
    assert isinstance(caught.value, es.EscalierError)
    with pytest.raises(es.InputError, match="gzip"):
        es.read_system(io.BytesIO(b"\x1f\x8b\x08\0"))
    with pytest.raises(es.InputTypeError):
        es.read_system(0)


def test_an_empty_system_keeps_its_ring_through_pickling():
    system = pickle.loads(pickle.dumps(parse_system("x,y\n0\n")))
    assert (len(system), system.ring) == (0, R)


def test_separate_texts_neither_join_nor_form_a_header():
    assert list(parse_equations(["x", "2", "+y, x = 1"])) == [x, 2, y, x - 1]
    with pytest.raises(es.ParseError) as caught:
        parse_equations(["x", "x +", "y"])
    assert (caught.value.line, caught.value.column) == (2, 4)
