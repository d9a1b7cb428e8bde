"""The fast route over Q, for n equations in n variables whose solutions are all simple.

The basis gives their number. Floats find them, and interval Newton proves a root in each of that
many disjoint boxes, so none is missing. Where any step fails, the caller takes the exact route.
"""

from __future__ import annotations

from functools import partial
from itertools import cycle
from random import Random
from typing import TYPE_CHECKING

import numpy as np
from flint import acb

from escalier._kernel.control import Control, checkpoint
from escalier.polynomials.univariate.algebraic import AlgebraicNumber
from escalier.polynomials.univariate.balls import positions
from escalier.quotients.blas import floating_point
from escalier.quotients.eigen import eigenvector_points
from escalier.quotients.newton import SimpleRoot, SquareSystem
from escalier.quotients.numbers import FLOATS, PAIRS
from escalier.quotients.points import Point
from escalier.quotients.rationality import rational_coordinates
from escalier.quotients.tracking import FloatSystem

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from escalier.polynomials import Polynomial
    from escalier.quotients.algebra import Algebra
    from escalier.quotients.numbers import Array

_FAILURES = 4  # rounds in a row that find no new root, after which the search ends
_SAME = 1e-8  # the relative distance below which two floats count as one root


def simple_points(
    algebra: Algebra, equations: Sequence[Polynomial], digits: int
) -> list[Point] | None:
    """All solutions, or None. The equations lie in the ideal, and have no other solutions."""
    with Control("solving") as control:
        with floating_point(algebra.size):
            floats = _float_roots(algebra, FloatSystem(equations), control)
        roots = None if floats is None else _certify(SquareSystem(equations), floats, control)
        control.report("deciding which coordinates are rational")
        rationals = None if roots is None else rational_coordinates(algebra, roots)
    if roots is None or rationals is None:
        return None
    factors = [partial(algebra.minimal_factors, x) for x in algebra.ring.gens]
    points = []
    for root, known in zip(roots, rationals, strict=True):
        for conjugate in (False,) if root.is_real else (False, True):
            coordinates = [
                known[v]
                if v in known
                else AlgebraicNumber._of(partial(root.enclose, v, conjugate), factors[v], digits)
                for v in range(len(equations))
            ]
            points.append(Point(coordinates, 1, root.is_real))
    return points


def _certify(system: SquareSystem, points: Array, control: Control) -> list[SimpleRoot] | None:
    """A root near each point, if these and the conjugates of the non-real ones are all distinct."""
    roots: list[SimpleRoot] = []
    boxes = []
    for point in points:
        control.report(f"{len(roots)} of {len(points)} solutions certified")
        root = system.certify((point if point.imag.any() else point.real).tolist())
        if root is None:
            return None
        roots.append(root)
        boxes.append(list(map(acb, root.box)))
        if not root.is_real:
            boxes.append([z.conjugate(exact=True) for z in root.box])
    return roots if len(set(positions(boxes))) == len(boxes) else None


def _float_roots(algebra: Algebra, system: FloatSystem, control: Control) -> Array | None:
    """The real roots and one of each conjugate pair, if with the others they are enough."""
    random = Random(0)  # no result depends on it, and a fixed seed keeps the time steady
    guesses = _eigenvector_guesses(algebra, random)
    found = _distinct(system.polish(next(guesses)))
    failures, likenesses = 0, cycle((0, 1))
    while (count := len(_with_conjugates(found))) < algebra.size:
        if failures == _FAILURES or not algebra.seems_reduced():
            return None
        control.report(f"{count} of {algebra.size} solutions found")
        starts = next(guesses, None)
        if starts is None:
            starts = system.monodromy(_with_conjugates(found), random, next(likenesses))
        more = _distinct(np.concatenate([found, system.polish(starts)]))
        failures, found = 0 if len(more) > len(found) else failures + 1, more
    return found if count == algebra.size else None


def _eigenvector_guesses(algebra: Algebra, random: Random) -> Iterator[Array]:
    """From a few linear forms, since rounding spoils other roots for each."""
    variables = algebra.ring.variables
    yield eigenvector_points(algebra.tables_over(FLOATS), [random.gauss() for _ in variables])
    tables = algebra.tables_over(PAIRS)
    # The last variable may not separate, but rounding harms its sparse matrix least.
    yield eigenvector_points(tables, [float(name == variables[-1]) for name in variables])
    yield eigenvector_points(tables, [random.gauss() for _ in variables])
    # If the tables are of no use at all, monodromy still needs a root to start from.
    shape = algebra.size, len(variables), 2
    yield np.random.default_rng(0).normal(size=shape) @ [1, 1j]


def _with_conjugates(points: Array) -> Array:
    return np.concatenate([points, points[points.imag.any(axis=1)].conj()])


def _distinct(points: Array) -> Array:
    """One row for each real root, without imaginary parts, and one for each conjugate pair."""
    sizes = abs(points)
    tolerances = _SAME * (sizes + sizes.max(axis=1, keepdims=True) / 2**10)
    is_real = (abs(points.imag) <= tolerances).all(axis=1)
    points = np.where(is_real[:, None], points.real, points)
    is_new = np.ones(len(points), bool)
    for i, (point, tolerance) in enumerate(zip(points, tolerances, strict=True)):
        if is_new[i]:
            checkpoint()
            near = np.flatnonzero(abs(points[:, 0].real - point[0].real) <= tolerance[0])
            for twin in (point, point.conj()):
                is_new[near[(abs(points[near] - twin) <= tolerance).all(axis=1)]] = False
            is_new[i] = True
    result: Array = points[is_new]
    return result
