"""Families of polynomial systems, from their definitions. Each is a list of integer polynomials."""

from functools import cache
from itertools import combinations, combinations_with_replacement, product
from math import prod
from random import Random

from flint import fmpz_mpoly_ctx


def system(name):
    """The member with a name such as ``"katsura-9"`` or ``"minrank-6-3"``."""
    family, *sizes = name.split("-")
    return FAMILIES[family](*map(int, sizes))


def text(name, characteristic):
    """The member of that name as a file in msolve's format."""
    polynomials = system(name)
    ring = polynomials[0].context()
    if characteristic:  # msolve refuses a coefficient that vanishes
        polynomials = [
            ring.from_dict({monomial: c for monomial, c in f.terms() if c % characteristic})
            for f in polynomials
        ]
    body = ",\n".join(str(f).replace(" ", "") for f in polynomials if f != 0)
    return f"{','.join(ring.names())}\n{characteristic}\n{body}\n"


def split(text):
    """The variables, the characteristic and the polynomials of a file in msolve's format."""
    variables, characteristic, body = text.split("\n", 2)
    polynomials = "".join(body.split()).strip(",").split(",")
    return "".join(variables.split()).split(","), int(characteristic), polynomials


def _variables(count):
    return fmpz_mpoly_ctx.get([f"x{i}" for i in range(count)], "degrevlex").gens()


def _random_polynomial(random, variables, degree):
    return sum(
        random.randint(1, 99) * prod(factors)
        for d in range(degree + 1)
        for factors in combinations_with_replacement(variables, d)
    )


def _minors(matrix, size):
    @cache
    def minor(rows, columns):
        if not rows:
            return 1
        return sum(
            (-1) ** k * matrix[rows[0]][column] * minor(rows[1:], columns[:k] + columns[k + 1 :])
            for k, column in enumerate(columns)
        )

    choices = (combinations(range(length), size) for length in (len(matrix), len(matrix[0])))
    return [minor(rows, columns) for rows, columns in product(*choices)]


def cyclic(n):
    """Björck's cyclic n-roots."""
    x = _variables(n)
    sums = [sum(prod((x + x)[i : i + length]) for i in range(n)) for length in range(1, n)]
    return [*sums, prod(x) - 1]


def katsura(n):
    """Katsura's spin glass: a symmetric distribution on -n..n that is its own convolution."""
    x = _variables(n + 1)
    u = {i: x[abs(i)] for i in range(-n, n + 1)}
    return [sum(u.values()) - 1] + [sum(u[i] * u.get(m - i, 0) for i in u) - u[m] for m in range(n)]


def eco(n):
    """Morgan's economic model."""
    *x, last = _variables(n)
    lagged = [sum(a * b for a, b in zip([1, *x], x[k:], strict=False)) for k in range(n - 1)]
    return [f * last - k for k, f in enumerate(lagged, 1)] + [sum(x) + 1]


def noon(n):
    """Noonburg's neural network."""
    x = _variables(n)
    squares = sum(v**2 for v in x)
    return [10 * v * (squares - v**2) - 11 * v + 10 for v in x]


def reimer(n):
    """Reimer's alternating power sums."""
    x = _variables(n)
    return [
        2 * sum(v**d for v in x[::2]) - 2 * sum(v**d for v in x[1::2]) - 1 for d in range(2, n + 2)
    ]


def dense(n, degree=2):
    """As many dense random equations as variables."""
    random, x = Random(n), _variables(n)
    return [_random_polynomial(random, x, degree) for _ in x]


def cubics(n):
    """Dense random cubics."""
    return dense(n, 3)


def critical(n, count):
    """The critical points of the first coordinate on `count` random quadrics in n variables."""
    random, x = Random(n), _variables(n)
    quadrics = [_random_polynomial(random, x, 2) for _ in range(count)]
    return quadrics + _minors([[f.derivative(i) for i in range(1, n)] for f in quadrics], count)


def minrank(size, rank):
    """Where a random square matrix of affine forms has this rank, in finitely many points."""
    random, x = Random(size), _variables((size - rank) ** 2)
    matrix = [[_random_polynomial(random, x, 1) for _ in range(size)] for _ in range(size)]
    return _minors(matrix, rank + 1)


def nash(*strategies):
    """The totally mixed equilibria of a random game whose players have so many strategies each."""
    random = Random(len(strategies))
    x = iter(_variables(sum(strategies) - len(strategies)))
    chances = [[next(x) for _ in range(count - 1)] for count in strategies]
    mixtures = [(*chance, 1 - sum(chance)) for chance in chances]

    def payoff(player):
        others = mixtures[:player] + mixtures[player + 1 :]
        return sum(random.randint(1, 999) * prod(profile) for profile in product(*others))

    payoffs = [[payoff(player) for _ in range(count)] for player, count in enumerate(strategies)]
    return [other - first for first, *rest in payoffs for other in rest]


def rungekutta(stages, order, fixed=0):
    """Butcher's order conditions for an explicit method, with the first `fixed` nodes chosen."""
    x = iter(_variables(stages * (stages + 1) // 2))
    a = [[next(x) for _ in range(stage)] for stage in range(stages)]
    b = list(x)

    def weight(tree, stage):
        return prod(sum(a[stage][j] * weight(child, j) for j in range(stage)) for child in tree)

    conditions = [
        _density(tree) * sum(b[i] * weight(tree, i) for i in range(stages)) - 1
        for size in range(1, order + 1)
        for tree in _rooted_trees(size)
    ]
    return conditions + [(stages + 1) * sum(a[i]) - i for i in range(1, fixed + 1)]


def _rooted_trees(size):
    """A tree is the sorted tuple of the subtrees at its root."""
    grafts = {
        tuple(sorted((*trunk, branch)))
        for k in range(1, size)
        for trunk, branch in product(_rooted_trees(size - k), _rooted_trees(k))
    }
    return sorted(grafts) or [()]


def _density(tree):
    return _size(tree) * prod(map(_density, tree))


def _size(tree):
    return 1 + sum(map(_size, tree))


FAMILIES = {
    family.__name__: family
    for family in (
        cyclic,
        katsura,
        eco,
        noon,
        reimer,
        dense,
        cubics,
        critical,
        minrank,
        nash,
        rungekutta,
    )
}
