"""The fast route over Q, for n equations in n variables whose solutions are all simple.

The basis gives their number. Floats find them, and interval Newton proves a root in each of that
many disjoint boxes, so none is missing. Where any step fails, the caller takes the exact route.
"""

from __future__ import annotations

from functools import partial
from random import Random
from typing import TYPE_CHECKING

import numpy as np
from flint import acb

from escalier._kernel.control import Control, checkpoint
from escalier.polynomials.univariate.algebraic import AlgebraicNumber
from escalier.polynomials.univariate.balls import positions
from escalier.quotients.eigen import eigenvector_points, float_tables
from escalier.quotients.newton import SimpleRoot, SquareSystem
from escalier.quotients.numbers import FLOATS, PAIRS
from escalier.quotients.points import Point
from escalier.quotients.rationality import rational_coordinates

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from escalier.polynomials import Polynomial
    from escalier.quotients.algebra import Algebra
    from escalier.quotients.numbers import Array, Numbers
    from escalier.quotients.tables import Tables

_ATTEMPTS, _FAILURES = 8, 3  # at most so many more linear forms, and so many that find nothing
_SAME = 1e-8  # the relative distance below which two floats count as one root


def simple_points(
    algebra: Algebra, equations: Sequence[Polynomial], digits: int
) -> list[Point] | None:
    """All solutions of the equations, which generate the algebra's ideal, or None."""
    system = SquareSystem(equations)
    with Control("solving") as control:
        roots = _certified_roots(algebra, system, control)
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
                for v in range(system.size)
            ]
            points.append(Point(coordinates, 1, root.is_real))
    return points


def _certified_roots(
    algebra: Algebra, system: SquareSystem, control: Control
) -> list[SimpleRoot] | None:
    """The real roots, and one of each conjugate pair."""
    points = _float_roots(algebra, system, control)
    if points is None:
        return None
    roots, boxes = [], []
    for point in points:
        control.report(f"{len(boxes)} of {algebra.size} solutions certified")
        root = system.certify((point if point.imag.any() else point.real).tolist())
        if root is None:
            return None
        roots.append(root)
        boxes.append(list(map(acb, root.box)))
        if not root.is_real:
            boxes.append([z.conjugate(exact=True) for z in root.box])
    return roots if len(set(positions(boxes))) == len(boxes) == algebra.size else None


def _float_roots(algebra: Algebra, system: SquareSystem, control: Control) -> Array | None:
    """Rows of coordinates that stand for as many roots as there must be."""
    found, count, failures = np.zeros((0, system.size), complex), 0, 0
    for tables, weights in _attempts(algebra):
        control.report(f"{count} of {algebra.size} solutions found")
        with np.errstate(all="ignore"):
            new = system.polish(eigenvector_points(tables, weights))
            found = _distinct(np.concatenate([found, new]))
        before, count = count, len(found) + int(found.imag.any(axis=1).sum())
        failures += count == before
        if count >= algebra.size or failures == _FAILURES:
            break
    return found if count == algebra.size else None


def _attempts(algebra: Algebra) -> Iterator[tuple[Tables[Numbers], list[float]]]:
    """Tables, and linear forms whose eigenvectors to try. Each form finds other roots."""
    random = Random(0)  # no result depends on it, and a fixed seed keeps the time steady
    variables = algebra.ring.variables
    yield float_tables(algebra, FLOATS), [random.uniform(-1, 1) for _ in variables]
    if not algebra.seems_reduced():
        return
    tables = float_tables(algebra, PAIRS)
    # The last variable may not separate, but rounding harms its sparse matrix least.
    yield tables, [float(name == variables[-1]) for name in variables]
    for _ in range(_ATTEMPTS):
        yield tables, [random.uniform(-1, 1) for _ in variables]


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
