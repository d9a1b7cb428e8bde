"""Toric Gröbner bases beside 4ti2, integer programs beside SciPy, and independence polynomials."""

import random
from functools import partial
from itertools import combinations, product

import escalier as es
from bench.contenders import ESCALIER
from bench.measure import Case


def cases(options):
    for sides in ((3, 3, 5), (3, 4, 4)):
        yield Case("toric", "table-" + "x".join(map(str, sides)), partial(bases, margins(sides)))
    yield Case("toric", "random-6x15", partial(bases, [[1] * 15, *random_matrix(5, 15, 0, 3)]))
    yield Case("integer-programs", "2x6, 1000 right-hand sides", programs)
    for count in (30, 60):
        yield Case("graphs", f"independence-{count}", partial(independence, count, 0.2))


def margins(sides):
    """The matrix that takes a three-way table to all its two-way margins."""
    cells = list(product(*map(range, sides)))
    return [
        [int((cell[a], cell[b]) == margin) for cell in cells]
        for a, b in combinations(range(3), 2)
        for margin in product(range(sides[a]), range(sides[b]))
    ]


def random_matrix(height, width, low, high):
    rng = random.Random(height * width)
    return [[rng.randint(low, high) for _ in range(width)] for _ in range(height)]


def bases(matrix, workspace):
    """The same basis from both, for a matrix whose rows span (1, ..., 1).

    4ti2's default order is then grevlex with the last variable largest.
    """
    es.io.write_matrix(matrix, workspace.folder / "ours.mat")
    es.io.write_matrix([row[::-1] for row in matrix], workspace.folder / "theirs.mat")

    def answer(step, path):
        return sorted(row[::step] for row in es.io.read_matrix(path))

    yield workspace.escalier("toric", "ours.mat", answer=partial(answer, 1))
    yield workspace.peer("4ti2", "-q", "theirs", output="theirs.gro", answer=partial(answer, -1))


def programs(workspace):
    """The optimal costs, test set included. Every right-hand side is feasible."""
    *matrix, cost = random_matrix(3, 6, 1, 30)
    points = random_matrix(1000, 6, 0, 20)
    sides = [[sum(a * b for a, b in zip(row, x, strict=True)) for row in matrix] for x in points]

    def ours():
        program = es.IntegerProgram(matrix, cost)
        return [program.solve(rhs).cost for rhs in sides]

    def theirs():
        from scipy.optimize import milp

        exact = {"mip_rel_gap": 0}  # the default stops within 0.01% of the optimum
        return [
            round(milp(cost, constraints=(matrix, rhs, rhs), integrality=1, options=exact).fun)
            for rhs in sides
        ]

    yield workspace.call(ESCALIER, ours, answer=list)
    yield workspace.call("SciPy", theirs, answer=list)


def independence(count, density, workspace):
    """The numbers of stable sets by size."""
    rng = random.Random(count)
    edges = [edge for edge in combinations(range(1, count + 1), 2) if rng.random() < density]
    code = f"""
f = es.discrete.Graph({edges}, range(1, {count + 1})).independence_polynomial()
print(*f.coefficients()[::-1])"""

    def answer(path):
        return path.read_text(encoding="utf-8").replace(",", " ").split()

    yield workspace.script(code, answer=answer)
    monomials = [f"x({i})*x({j})" for i, j in edges] + [f"x({i + 1})^2" for i in range(count)]
    script = f"""
        ring r = 0, x(1..{count}), dp;
        ideal leads = {",".join(monomials)};
        attrib(leads, "isSB", 1);
        def counts = hilb(leads, 2);
        string(intvec(counts[1..size(counts) - 1]));"""
    yield workspace.singular(script, answer=answer)
