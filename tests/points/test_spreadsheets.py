import io
import json
from fractions import Fraction

import pytest

import escalier as es
from escalier.cli import main

CLEAN = "a,b\n1.5,-2\n0.25,1000\n3,4\n"
ROWS = [(Fraction(3, 2), -2), (Fraction(1, 4), 1000), (3, 4)]


def read(content, **options):
    return es.Points(
        io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("\n", "\r").rstrip(),
        CLEAN.replace(",", " ,\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", "|"),
        CLEAN.replace("\n", ",,\n"),
        "a;b\n1,5;−2\n0,25;1.000\n3;4\n",
        "a\tb\n1,5\t-2\n,25\t1\xa0000\n3\t4\n".encode("cp1252"),
        'a,b\n"1,5",-2\n"0,25",1000\n3,4\n',
        '"a","b"\n3/2,-2\n25%,"1,000.0"\n+3,4E0\n',
        "sep=;\na;b\n1.5;-2\n.25;1e3\n3;4\n",
        "Trial 7\n" + CLEAN,
        f"```csv\n{CLEAN}```\n".replace("1.5", "１．５"),
        "Trial 7,\n,\n" + CLEAN + ",\n\n",
        "Trial 7, March\n" + CLEAN,
        "Trial 7; in March, by the lab, again\n\n" + CLEAN,
        "Trial;;\nDate;2024-01-02;\n\n;a;b\n;1,5;-2\n;0,25;1000\n;3;4\n",
        "# a comment\n" + CLEAN.replace("\n3", "\n\n# another\n3"),
        ",a,b\n0,1.5,-2\n1,0.25,1000\n2,3,4\n",
        "(a, b)\n(1.5, -2)\n(0.25, 1000)\n(3, 4)\n",
    ],
)
def test_files_as_they_are_saved(content):
    V = read(content)
    assert (V.ring.variables, list(V)) == (("a", "b"), ROWS)


@pytest.mark.parametrize(
    ("content", "options", "variables", "rows"),
    [
        ("1,2\n3,4\n", {}, "x y", [(1, 2), (3, 4)]),
        ("My points\n1.5,2\n3,4\n", {}, "x y", [(1.5, 2), (3, 4)]),
        ("My points\nt\n1\n2\n", {}, "t", [(1,), (2,)]),
        ("dose (mg)\n1\n", {}, "dose_mg", [(1,)]),
        ("t\n1,5\n2\n", {"decimal": ","}, "t", [(1.5,), (2,)]),
        ("a;b\n1.250;2\n", {"decimal": "."}, "a b", [(1.25, 2)]),
        ("a;b\n1,250;2\n", {}, "a b", [(1.25, 2)]),
        ("10,20\n1,2\n", {"header": True}, "x_10 x_20", [(1, 2)]),
        ('T (°C),T_C,"α\nβ",x₁\n1,2,3,4\n', {}, "T_C_2 T_C α_β x1", [(1, 2, 3, 4)]),
        ("T (°C),b,c\n1,2,no\n", {"variables": "b, T (°C)"}, "b T_C", [(2, 1)]),
        ("a,b\n1,2\n", {"variables": "u, v"}, "u v", [(1, 2)]),
        ("α,β\n1,2\n".encode("cp1253"), {"encoding": "cp1253"}, "α β", [(1, 2)]),
        ("Y,X\n1,2\n", {"ring": es.Ring("x, y")}, "x y", [(2, 1)]),
        ("a,b\n", {}, "a b", []),
        ("", {"variables": "a"}, "a", []),
        ("a,b\n8,1/2\n", {"field": 7}, "a b", [(1, 4)]),
        ("i*i,i^4\n", {"field": "QQ[i]/(i^2 + 1)"}, "x y", [(-1, 1)]),
    ],
)
def test_headers_and_options(content, options, variables, rows):
    V = read(content, **options)
    assert (V.ring.variables, list(V)) == (tuple(variables.split()), rows)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b\n1,2\n\n3\n", "row 4 has 1 cell, but the header has 2"),
        ("a,b\n1,2,3\n4,5,6\n", "row 2 has 3 cells"),
        ("a,b\n1,5,2,5\n", "row 2 has 4 cells"),
        ("1\n2,3\n4,5\n", "row 2 has 2 cells"),
        ("a,b\n1,\n3,4\n", "row 2, column 'b' is empty"),
        ("a,b\n1,\n3,\n", "row 2, column 'b' is empty"),
        (",2\n3,4\n", "row 1, column 1 is empty"),
        ("NaN,NaN\n1,2\n", "row 1, column 1 is NaN"),
        ("a,b\n1,2\n#N/A,3\n", "row 3, column 'a' is #N/A"),
        ("a,b\n1,-Inf\n", "row 2, column 'b' is -Inf"),
        ("a,b\n1,2024-01-02\n", "row 2, column 'b': '2024-01-02' is not a number"),
        ("a,b\n1,01/02/2024\n", "is not a number"),
        ("a,b\n1,1/0\n", "row 2, column 'b'"),
        ("a,b\n1,1e999999999\n", "row 2, column 'b'"),
        ("a,b\nc,d\n1,2\n", "row 2, column 'a'"),
        ("1,two\n3,4\n", "row 1, column 2"),
        ("t\n1,5\n2,5\n", "decimal comma, or two numbers"),
        ("a;b\n1.250;2\n", "may mark decimals or thousands"),
        ("a\tb\n1,250\t2\n", "may mark decimals or thousands"),
        ("a;b\n1.5;2,5\n", "either decimal points or decimal commas"),
        ("a,a\n1,2\n", "two columns have the header 'a'"),
        ("a,,c\n1,2,3\n4,5,6\n", "column 2 has no header"),
        ('a,b\n1,"2\n3,4\n', "row 2: a quotation mark is never closed"),
        (b"PK\x03\x04", "office document"),
    ],
)
def test_doubtful_files_name_the_cause(content, message):
    with pytest.raises(es.InputError, match=message):
        read(content)


def test_designs_in_words_with_and_without_a_header():
    runs = "low,red\nhigh,red\nlow,dark blue\n"
    with pytest.raises(es.InputError, match="row 2 has 3 cells"):
        es.Design(io.StringIO("a,b\nx,x,x\nx,y,y\ny,x,x\n"))
    assert es.Design(io.StringIO(runs)).runs[0] == ("low", "red")
    D = es.Design(io.StringIO("Paint trial\nheat,colour\n" + runs))
    assert (len(D), D.levels) == (3, {"heat": ("low", "high"), "colour": ("dark blue", "red")})
    with pytest.raises(es.InputError, match="may be a header or a run"):
        es.Design(io.StringIO("A,K\nA,x\nB,y\n"))
    assert len(es.Design(io.StringIO("A,K\nA,x\nB,y\n"), header=True)) == 2


@pytest.fixture
def command(tmp_path, capsys):
    def run(name, content, *flags, status=0):
        (path := tmp_path / "table.csv").write_text(content, encoding="utf-8")
        outcome = main([name, str(path), *flags])
        out, err = capsys.readouterr()
        assert outcome == status, err
        return err if status else json.loads(out) if "--json" in flags else out.splitlines()

    return run


def test_points_command(command):
    line = "x,y\n1,4\n2,5\n3,6\n"
    basis = ["x - y + 3", "y^3 - 15*y^2 + 74*y - 120"]
    assert command("points", line, "--order", "lex") == basis
    assert command("points", line, "--order", "lex", "--json") == {
        "variables": ["x", "y"],
        "characteristic": 0,
        "proved": True,
        "order": "lex",
        "normal_set": ["1", "y", "y^2"],
        "basis": basis,
    }
    assert command("points", line, "--values", "y") == ["y = x + 3"]
    assert command("points", line, "--normal-set", "--variables", "y,x") == ["1", "x", "x^2"]
    assert command("points", "0\n1\n", "--separators", "--field", "5") == ["4*x + 1", "x"]
    assert command("points", "t,m\n0,3\n", "--multiplicity", "m") == ["t^3"]
    assert command("points", "0,0\n1,0\n0,1\n", "--shape")[0] == "# t = 2*x + y"
    assert command("points", "1,0\n0,1\n0,2\n", "--projective") == ["x*y"]
    assert command("points", "x,y\n") == ["1"]
    assert "table.csv, row 3" in command("points", "x,y\n1,2\n3,nan\n", status=2)
    assert "is empty" in command("points", "\n", status=2)


def test_design_command(command):
    half = "A;B;C;yield\n-;-;+;1,5\n-;+;-;2\n+;-;-;3\n+;+;+;5\n+;+;+;6\n"
    found = command("design", half, "--response", "yield", "--aliases", "2", "--json")
    assert (found["runs"], found["distinct"], found["aliases"]["A*B"]) == (5, 4, "C")
    assert found["fits"]["yield"]["polynomial"] == "5/4*A + 3/4*B + 1/2*C + 3"
    assert found["basis"][0] == "A^2 - 1"
    five = "x,y\n0,0\n0,-1\n1,0\n1,1\n-1,1\n"
    assert "runs      5" in command("design", five)
    assert len(command("design", five, "--models", "all")) == 3
    assert len(command("design", five, "--models", "algebraic", "--json")["models"]) == 2
    assert command("design", five, "--model", "1,x,x^2,x^3") == ["the model is not identified"]
    square = ("--full", "--model", "1,x,y,x*y", "--smallest")
    assert len(command("design", five, *square)) == 5
    assert len(command("design", five, *square, "all")) == 81
    assert "more fractions" in command("design", five, *square, "all", "--limit", "80")[-1]
    most = command("design", five, "--full", "--most", "4", "--json")["most"]
    assert most["distribution"] == {"1": 45, "2": 45, "3": 36}
    guess = command(
        "design", "1,1\n2,2\n3,3\n4,4\n", "--full", "--most", "8", "--budget", "1", "--json"
    )
    assert guess["proved"] == guess["most"]["proved"] is False
    assert "does not identify" in command(
        "design", five, "--model", "1,x,x^2,x^3", "--smallest", status=1
    )
