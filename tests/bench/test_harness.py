import sys
from pathlib import Path

import pytest

import escalier as es
from bench import families, tables
from bench.__main__ import main, parse_options
from bench.contenders import ESCALIER, OverLimitError, Run
from bench.digest import digest
from bench.measure import Case, Result, measure

BASIS = "x^2*y - 3/2*z\ny - 1\n"


@pytest.mark.parametrize("characteristic", [0, 7, 2**62 - 57])
def test_a_digest_sees_the_polynomials_and_not_their_format(characteristic):
    wanted = digest(BASIS, characteristic)
    big = 10**50
    same = [
        "#x\n[1*y^1-1,\n2*x^2*y-3*z]:",
        "y*x**2 - 3*z/2, 0, -y + 1",
        f"{big}*y-{big},{BASIS[:13]}",
    ]
    assert {digest(text, characteristic) for text in same} == {wanted}
    changes = [("-", "+"), ("^2", "^3"), ("/2", "/4"), ("z", "z1"), ("y - 1", ""), (" - 3/2*z", "")]
    assert wanted not in [digest(BASIS.replace(*change), characteristic) for change in changes]


@pytest.mark.parametrize("text", ["   ? error occurred", "x y", "x^", "(x)", "x +"])
def test_a_digest_refuses_other_text(text):
    with pytest.raises(ValueError, match="no polynomial"):
        digest(text, 0)


@pytest.mark.parametrize(
    ("name", "solutions"),
    [
        ("cyclic-5", 70),
        ("katsura-4", 2**4),
        ("eco-6", 2**4),
        ("noon-3", 3**3 - 2 * 3),
        ("reimer-3", 12),
        ("cubics-3", 3**3),
        ("critical-4-2", 2**2 * 3),  # 2^count * binomial(n - 1, count - 1)
        ("minrank-3-1", 6),  # the degree of Segre's P^2 x P^2
        ("nash-2-2-2-2", 9),  # the derangements of four players
    ],
)
def test_families_have_their_known_number_of_solutions(name, solutions):
    assert es.Ideal(es.io.parse_system(families.text(name, 2**31 - 1))).degree() == solutions


def test_kuttas_three_eighths_rule_meets_the_eight_conditions_of_order_four():
    conditions = es.io.parse_system(families.text("rungekutta-4-4", 0))
    tableau = ["1/3", "-1/3", "1", "1", "-1", "1", "1/8", "3/8", "3/8", "1/8"]
    point = es.groebner([f"x{i} = {value}" for i, value in enumerate(tableau)])
    assert [f in point for f in conditions] == [True] * 8


def race(peer_code, limit=60):
    """The results when a Python script stands in for a peer, and the answer is 1."""
    flags = ["--runs", "2", "--limit", str(limit), "--grobx", sys.executable]

    def contenders(workspace):
        yield workspace.script("print(1)", answer=Path.read_text)
        yield workspace.peer("grobx", "-S", "-c", peer_code, answer=Path.read_text)

    return measure(Case("group", "name", contenders), parse_options(flags))


def test_answers_are_compared():
    assert race("print(1)")["grobx"].agrees
    assert "DIFFER" in tables.table({"name": race("print(2)")}, 60)


def test_a_failure_is_no_answer():
    result = race("print(1); raise SystemExit('trouble')")["grobx"]
    assert (result.seconds, result.agrees, "trouble" in str(result.failure)) == (None, None, True)


def test_a_peer_over_the_limit_is_stopped():
    assert race("import time; time.sleep(600)", limit=0.2)["grobx"].over_limit


@pytest.mark.measures_memory
def test_peak_memory_is_that_of_the_program_alone():
    results = race("print(len(b'x' * 2**26))")
    assert results[ESCALIER].megabytes < 40 < 64 < results["grobx"].megabytes < 100


def test_ratios_and_means():
    ours = Result([Run(1, 10), Run(9, 10), Run(0.5, 10)])
    rows = {
        "a": {ESCALIER: ours, "peer": Result([Run(2, 30)], agrees=True)},
        "b": {ESCALIER: ours, "peer": Result(failure=OverLimitError())},
    }
    lines = tables.table(rows, 8).splitlines()[2:]
    assert [[cell.strip() for cell in line.split("|")[2:-1]] for line in lines] == [
        ["1.00 s", "2.00 s (2.00x)", "10", "30 (3.00x)", "agree"],
        ["1.00 s", "over 8 s", "10", "", "not compared"],
        ["", "**over 4.00x**", "", "**3.00x** on 1 of 2", ""],
    ]


def test_a_whole_run(capsys):
    assert main(["--job", "groebner", "--name", "cyclic-4", "--peer", "SymPy", "--runs", "1"]) == 0
    assert "| agree" in capsys.readouterr().out
