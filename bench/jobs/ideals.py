"""Intersection, saturation, elimination, radical and Hilbert series beside Singular.

Both programs start from the generators, with their default methods, and print a reduced basis.
"""

import json
from functools import partial
from itertools import product
from math import prod
from random import Random

from bench import families
from bench.digest import digest
from bench.families import _minors, _random_polynomial, _variables
from bench.measure import Case

# For each operation, the inputs over GF(32003) and those over Q.
SUITE = {
    "intersection": ("forms-8-3-2 points-7 ranks-3-5-7", "forms-5-3-2"),
    "saturation": ("squares-5-4 linkage-6-3-4 adjacent-4-6 torus-7", "linkage-5-2-5"),
    "elimination": ("projection-7-6-3 projection-7-5-3 discriminant-8", "discriminant-8"),
    "radical": ("permanents-3-5 adjacent-3-6 doubled-5-2 nilpotent-4", "tangent-4"),
    "hilbert": ("cyclic-7 katsura-8 forms-8-5-3 monomials-20-100-5", "katsura-7"),
}

# What each program makes of the ideals I and J. To eliminate, J lists the variables.
OPERATIONS = {
    "intersection": ("(I & J).groebner()", "reduced(intersect(I, J))"),
    "saturation": ("I.saturate(J).groebner()", "reduced(saturated(I, J))"),
    "elimination": ("I.eliminate(J).groebner()", "reduced(eliminate(I, product(J)))"),
    "radical": ("I.radical().groebner()", "reduced(radical(I))"),
    "hilbert": ("I.hilbert_series().numerator", "hilb(groebner(I), 1)"),
}

# Older versions of `sat` return the exponent too.
SINGULAR_PRELUDE = """
LIB "primdec.lib";
proc saturated(ideal I, ideal J) { list result = sat(I, J); return(result[1]); }
proc reduced(ideal I) { option(redSB); return(std(I)); }
"""


def cases(options):
    for operation, suites in SUITE.items():
        for characteristic, names in zip((32003, 0), suites, strict=True):
            for name in names.split():
                label = f"{name} {'mod 32003' if characteristic else 'over Q'}"
                yield Case(operation, label, partial(programs, operation, name, characteristic))


def inputs(name):
    """The names of the variables, and the texts of I and J."""
    family, *sizes = name.split("-")
    if family in INPUTS:
        first, second = INPUTS[family](*map(int, sizes))
    else:
        first, second = families.system(name), []
    texts = (", ".join(map(str, polynomials)) or "0" for polynomials in (first, second))
    return ",".join(first[0].context().names()), *texts


def programs(operation, name, characteristic, workspace):
    variables, first, second = inputs(name)
    ours, theirs = OPERATIONS[operation]
    if operation == "hilbert":
        ours, answers = f"list({ours}.items())", (read_pairs, read_coefficients)
    else:
        answers = [partial(digest, characteristic=characteristic)] * 2
    script = [
        f"R = es.Ring({variables!r}, {characteristic})",
        f"I, J = es.Ideal({first!r}, R), es.Ideal({second!r}, R)",
        f"print({ours})",
    ]
    yield workspace.script("\n".join(script), answer=answers[0])
    script = f"""{SINGULAR_PRELUDE}
        ring r = {characteristic}, ({variables}), dp;
        ideal I = {first}; ideal J = {second};
        short = 0;
        string({theirs});"""
    yield workspace.singular(script, answer=answers[1])


def read_pairs(path):
    return dict(json.loads(path.read_text().replace("(", "[").replace(")", "]")))


def read_coefficients(path):
    coefficients = map(int, path.read_text().splitlines()[-1].split(","))
    return {degree: value for degree, value in enumerate(coefficients) if value}


def _form(random, x, degree):
    """A dense random homogeneous polynomial."""
    return sum(
        coefficient * prod(v**e for v, e in zip(x[0].context().gens(), exponents, strict=True))
        for exponents, coefficient in _random_polynomial(random, x, degree).terms()
        if sum(exponents) == degree
    )


def _square(x, size):
    return [x[i * size : (i + 1) * size] for i in range(size)]


def _times(a, b):
    return [
        [sum(map(prod, zip(row, column, strict=True))) for column in zip(*b, strict=True)]
        for row in a
    ]


def forms(n, count, degree):
    """Two complete intersections of random forms."""
    random, x = Random(n), _variables(n)
    return [[_form(random, x, degree) for _ in range(count)] for _ in range(2)]


def affine(n, count):
    """Two varieties, each cut out by random quadrics."""
    random, x = Random(n), _variables(n)
    return [[_random_polynomial(random, x, 2) for _ in range(count)] for _ in range(2)]


def points(n):
    """The solutions of Katsura's system and of the economic model."""
    return families.katsura(n - 1), families.eco(n)


def ranks(rows, columns, n):
    """Where each of two matrices of random linear forms drops rank."""
    random, x = Random(n), _variables(n)
    matrices = ([[_form(random, x, 1) for _ in range(columns)] for _ in range(rows)] for _ in "IJ")
    return [_minors(matrix, rows) for matrix in matrices]


def squares(n, count):
    """The critical points of a sum of squares of quadrics, and the set where it vanishes."""
    random, x = Random(n), _variables(n)
    f = sum(_random_polynomial(random, x, 2) ** 2 for _ in range(count))
    return [f.derivative(i) for i in range(1, n)], [f]


def linkage(n, count, degree):
    """Random forms that contain a complete intersection of quadrics, and that."""
    random, x = Random(n), _variables(n)
    quadrics = [_form(random, x, 2) for _ in range(count)]
    return [sum(q * _form(random, x, degree - 2) for q in quadrics) for _ in quadrics], quadrics


def torus(n):
    """The cyclic equations without the last, and the product of the variables."""
    return families.cyclic(n)[:-1], [prod(_variables(n))]


def adjacent(rows, columns):
    """The adjacent 2 x 2 minors of a generic matrix, and the product of its entries."""
    x = _variables(rows * columns)
    corners = (i * columns + j for i, j in product(range(rows - 1), range(columns - 1)))
    return [x[k] * x[k + columns + 1] - x[k + 1] * x[k + columns] for k in corners], [prod(x)]


def surface(degree, dimension=2):
    """The graph of a dense polynomial map onto a hypersurface, and its parameters."""
    random, x = Random(degree), _variables(2 * dimension + 1)
    parameters = x[:dimension]
    return [v - _random_polynomial(random, parameters, degree) for v in x[dimension:]], parameters


def projection(n, count, dropped):
    """Random quadrics, and their first variables."""
    return affine(n, count)[0], _variables(n)[:dropped]


def discriminant(degree):
    """A generic monic polynomial and its derivative, and their variable."""
    t, *coefficients = _variables(degree + 1)
    f = t**degree + sum(c * t**k for k, c in enumerate(coefficients))
    return [f, f.derivative(0)], [t]


def doubled(n, count):
    """Random quadrics, the first of them squared."""
    first, *rest = affine(n, count)[0]
    return [first**2, *rest], []


def tangent(n):
    """Katsura's system with its last equation squared and multiplied by a variable."""
    *rest, last = families.katsura(n)
    return [*rest, last**2 * _variables(n + 1)[n]], []


def nilpotent(size):
    """The generic matrices whose square is zero."""
    matrix = _square(_variables(size**2), size)
    return [entry for row in _times(matrix, matrix) for entry in row], []


def permanents(rows, columns):
    """The 2 x 2 permanents of a generic matrix."""
    x = _variables(rows * columns)
    return [
        x[i * columns + j] * x[k * columns + m] + x[i * columns + m] * x[k * columns + j]
        for i, k, j, m in product(range(rows), range(rows), range(columns), range(columns))
        if i < k and j < m
    ], []


def commuting(size):
    """The pairs of generic matrices that commute."""
    x = _variables(2 * size**2)
    a, b = _square(x, size), _square(x[size**2 :], size)
    rows = zip(_times(a, b), _times(b, a), strict=True)
    return [f - g for left, right in rows for f, g in zip(left, right, strict=True)], []


def monomials(n, count, degree):
    """Random monomials."""
    random, x = Random(n), _variables(n)
    return [prod(random.choices(x, k=degree)) for _ in range(count)], []


INPUTS = {
    family.__name__: family
    for family in (
        *(forms, affine, points, ranks, squares, linkage, torus, adjacent, surface, projection),
        *(discriminant, doubled, tangent, nilpotent, permanents, commuting, monomials),
    )
}
