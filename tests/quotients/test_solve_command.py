import json
from fractions import Fraction

from escalier.cli import main


def answer(capsys, *arguments):
    assert main(["solve", "--json", *arguments]) == 0
    return json.loads(capsys.readouterr().out)


def test_json_over_the_rationals(capsys):
    found = answer(capsys, "-e", "(2*x + 5)^2 * (x^2 + 2)", "3*y = 1")
    assert (found["dimension"], found["degree"], found["distinct"]) == (0, 4, 3)
    first, _, last = found["solutions"]
    assert (first["multiplicity"], first["real"], last["real"]) == (2, True, False)
    assert first["coordinates"]["x"] == {"re": "-2.5", "im": "0", "radius": "0", "exact": "-5/2"}
    third, root = first["coordinates"]["y"], last["coordinates"]["x"]
    assert abs(Fraction(third["re"]) - Fraction(1, 3)) <= Fraction(third["radius"]) < 1e-16
    height, radius = Fraction(root["im"]), Fraction(root["radius"])
    assert (height - radius) ** 2 < 2 < (height + radius) ** 2
    assert (root["re"], root["exact"]) == ("0", None)


def test_real_and_digits(capsys):
    found = answer(capsys, "--real", "--digits", "5000", "-e", "x^3 = 2")
    (solution,) = found["solutions"]
    assert (found["distinct"], len(solution["coordinates"]["x"]["re"])) == (3, 5001)


def test_prime_fields(capsys):
    p = 2**127 - 1
    found = answer(capsys, "--field", str(p), "-e", "(x + 1) * (x^2 + 1)")
    assert found["distinct"] == 3
    assert [s["coordinates"]["x"]["exact"] for s in found["solutions"]] == [str(p - 1)]


def test_complex_coefficients_from_phcpack(capsys, tmp_path):
    path = tmp_path / "system.phc"
    path.write_text("2\n x - (1 + 2*i);\n x*y - 5;\n")
    (solution,) = answer(capsys, str(path))["solutions"]
    y = solution["coordinates"]["y"]
    assert (float(y["re"]), float(y["im"])) == (1, -2)


def test_schur_is_marked(capsys):
    found = answer(capsys, "--method", "schur", "-e", "x^2 = 2")
    assert (found["certified"], found["proved"]) == (False, False)
    assert found["solutions"][0]["coordinates"]["x"]["radius"] is None


def test_statuses(capsys):
    assert main(["solve", "-e", "x = 1", "x = 2"]) == 0
    assert capsys.readouterr().out == "no solutions\n"
    assert main(["solve", "-e", "x*y"]) == 1
    assert "dimension 1" in capsys.readouterr().err
    assert main(["solve", "--digits", "0", "-e", "x"]) == 2
