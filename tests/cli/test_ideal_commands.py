def test_info(command):
    answer = command("info", "-e", "y = x^2", "z = x^3", "--json").json
    assert (answer["dimension"], answer["degree"], answer["proved"]) == (1, 3, True)
    assert answer["hilbert_series"] == "(1 + 2*t)/(1 - t)"
    assert command("info", "-e", "x", "x - 1").out.split()[:4] == ["dimension", "-1", "degree", "0"]


def test_info_at_the_origin(command):
    answer = command("info", "--local", "-e", "y^2 - x^3", "y^3 - x^2", "--json").json
    assert (answer["dimension"], answer["degree"]) == (0, 4)
    assert "--local" in command("info", "-e", "x", "--order", "neglex").err


def test_eliminate(command):
    cusp = ("eliminate", "-e", "x = t^2", "y = t^3")
    assert command(*cusp, "--drop", "t").out == "x^3 - y^2\n"
    answer = command(*cusp, "--keep", "x,y", "--variables", "y,t,x", "--order=lex", "--json").json
    assert (answer["basis"], answer["eliminated"]) == (["y^2 - x^3"], ["t"])
    assert command(*cusp).status == command(*cusp, "--drop", "w").status == 2


def test_radical(command):
    assert command("radical", "-e", "(x - y^2)^2", "--order", "lex").out == "x - y^2\n"
    assert command("radical", "-e", "x^2 + y^2", "--field", "2", "--json").json["basis"] == [
        "x + y"
    ]
    assert command("radical", "-e", "x", "--order", "neglex").status == 2


def test_primes(command):
    assert command("primes", "-e", "x*z", "y^2*z - z^2*x - 2*z", "--json").json["components"] == [
        {"basis": ["z"], "dimension": 2, "degree": 1},
        {"basis": ["y^2 - 2", "x"], "dimension": 1, "degree": 2},
    ]
    assert command("primes", "-e", "x", "x - 1", "--json").json["components"] == []


def test_primary_components(command):
    assert command("primes", "--primary", "-e", "(x - 1)^2").out.splitlines() == [
        "# component 1: dimension 0, degree 2",
        "x^2 - 2*x + 1",
        "# its prime",
        "x - 1",
    ]
