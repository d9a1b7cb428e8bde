"""Integer programs against SciPy's MILP solver and against planted optima."""

import pickle
import random
from collections import Counter

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, linprog, milp

import escalier as es
from escalier._kernel.toric.moves import Moves

TEXTBOOK = [[4, 5, 6, 1], [1, 2, 7, 3]], [1, 2, 3, 4]
BOX = 200


def exact(rows, vector):
    return np.dot(np.array(rows, object), np.array(vector, object))


def holds(matrix, relations, rhs, x):
    signs = {"=": {0}, "<=": {0, -1}, ">=": {0, 1}}
    gaps = exact(matrix, x) - rhs
    return min(x) >= 0 and all(np.sign(g) in signs[r] for g, r in zip(gaps, relations, strict=True))


def test_textbook_program():
    program = es.IntegerProgram(*TEXTBOOK)
    for outcome in (program.solve([750, 980]), program.improve([0, 30, 80, 120])):
        assert (outcome.status, outcome.x, outcome.cost) == ("optimal", (0, 8, 106, 74), 630)
    assert pickle.loads(pickle.dumps(program)).solve([750, 980]).cost == 630


@pytest.mark.parametrize("low", [0, -4])
def test_random_programs_agree_with_milp(low):
    rng, seen = random.Random(low), Counter()
    for _ in range(60):
        m, n, sign = rng.randint(1, 3), rng.randint(1, 5), rng.choice([1, -1])
        matrix = [[rng.randint(low, 5) for _ in range(n)] for _ in range(m)]
        cost = [rng.randint(-3, 5) for _ in range(n)]
        relations = rng.choices(["=", "=", "<=", ">="], k=m)
        program = es.IntegerProgram(matrix, cost, relations=relations, maximize=sign < 0)
        start = rng.choices(range(5), k=n)
        planted = list(exact(matrix, start))
        assert program.improve(start, planted).cost == program.solve(planted).cost
        for rhs in (planted, [rng.randint(3 * low, 20) for _ in range(m)]):
            outcome = program.solve(rhs)
            seen[outcome.status] += 1
            lower = [-np.inf if r == "<=" else b for r, b in zip(relations, rhs, strict=True)]
            upper = [np.inf if r == ">=" else b for r, b in zip(relations, rhs, strict=True)]
            # The box makes the solver stop; the points that we find lie inside it.
            theirs = milp(
                sign * np.array(cost),
                constraints=LinearConstraint(matrix, lower, upper),
                integrality=1,
                bounds=(0, BOX + max(outcome.x or outcome.start or [0])),
                options={"mip_rel_gap": 0},
            )
            assert theirs.success == (outcome.status != "infeasible")
            if outcome:
                assert holds(matrix, relations, rhs, outcome.x)
                assert exact(cost, outcome.x) == outcome.cost == sign * round(theirs.fun)
            elif outcome.status == "unbounded":
                assert holds(matrix, relations, rhs, outcome.start)
                assert holds(matrix, relations, [0] * m, outcome.ray)
                assert sign * exact(cost, outcome.ray) < 0
    assert min(seen[status] for status in ("optimal", "infeasible", "unbounded")) >= 5


@pytest.mark.parametrize("digits", [30, 400])
def test_huge_right_hand_sides_reach_the_planted_optimum(digits):
    """An integer point on the support of the relaxation's optimum is optimal."""
    rng = random.Random(digits)
    for _ in range(15):
        matrix = [[rng.randint(1, 20) for _ in range(6)] for _ in range(2)]
        cost = [rng.randint(-9, 30) for _ in range(6)]
        vertex = linprog(cost, A_eq=matrix, b_eq=np.sum(matrix, axis=1)).x
        best = [rng.randrange(10**digits) * bool(x > 1e-9) for x in vertex]
        with es.settings(timeout=10):
            outcome = es.IntegerProgram(matrix, cost).solve(exact(matrix, best))
        assert outcome.cost == exact(cost, best)
        assert holds(matrix, "==", exact(matrix, best), outcome.x)


def test_whole_multiples_do_not_zigzag():
    """The first two moves feed each other one unit at a time; the third is their sum."""
    point = [10**30, 1, 0, 0]
    with es.settings(timeout=10):
        Moves(4, [(1, 1, -1, 0), (0, -1, 1, -1), (1, 0, 0, -1)]).descend(point, range(4))
    assert point == [0, 1, 0, 10**30]


def test_frobenius_number_of_a_hard_knapsack():
    """The first instance of Cornuéjols, Urbaniak, Weismantel and Wolsey (1997)."""
    weights = [12223, 12224, 36674, 61119, 85569]
    program = es.IntegerProgram([weights], [213, -1928, -11111, -2345, 9123])
    assert program.solve([89643481]).status == "infeasible"
    assert exact(weights, program.solve([89643482]).x) == 89643482


def test_infeasible_comes_before_unbounded():
    program = es.IntegerProgram([[2, -2]], [-1, 0])
    assert [program.solve([b]).status for b in (1, 2)] == ["infeasible", "unbounded"]
    assert not program.solve([2])


def test_degenerate_programs():
    assert es.IntegerProgram([], [1, 2]).solve([]).x == (0, 0)
    assert es.IntegerProgram([[1, 0]], [1, -1]).solve([3]).ray == (0, 1)
    assert es.IntegerProgram([[1, 1]], [0, 0]).solve([3]).cost == 0
    dependent = es.IntegerProgram([[1, 2], [2, 4]], [1, 1])
    assert (dependent.solve([5, 10]).x, dependent.solve([5, 11]).status) == ((1, 2), "infeasible")


def test_errors_name_the_place():
    program = es.IntegerProgram(*TEXTBOOK)
    bounded = es.IntegerProgram(*TEXTBOOK, relations="<=")
    for call, message in [
        (lambda: es.IntegerProgram([[1, 2]], [1]), "cost has 1 entries, but the matrix has 2"),
        (lambda: es.IntegerProgram([[1, 2]], [1, 0.5]), r"cost\[1\] is 0.5"),
        (lambda: es.IntegerProgram([[1]], [1], relations="<"), r"relation of matrix\[0\]"),
        (lambda: program.solve([1]), "rhs has 1 entries, but the matrix has 2 rows"),
        (lambda: program.solve([1, 1e30]), r"rhs\[1\] .* too large to be exact"),
        (lambda: program.improve([0, -1, 0, 0]), r"x0\[1\] is -1"),
        (lambda: program.improve([1, 0, 0, 0], [4, 2]), r"matrix\[1\] gives 1"),
        (lambda: bounded.improve([1, 0, 0, 0], [3, 2]), r"matrix\[0\] gives 4"),
        (lambda: bounded.improve([1, 0, 0, 0]), "pass rhs"),
    ]:
        with pytest.raises(es.InputError, match=message):
            call()
