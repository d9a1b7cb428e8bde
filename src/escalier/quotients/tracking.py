"""Roots of n equations in n variables in floating point, many at once. Nothing here is rigorous.

Points are the rows of a complex array.
"""

from __future__ import annotations

from cmath import rect
from math import tau
from typing import TYPE_CHECKING

import numpy as np

from escalier._kernel.control import checkpoint
from escalier.bases.multiplication import times
from escalier.quotients.monomials import Monomials

if TYPE_CHECKING:
    from collections.abc import Sequence
    from random import Random

    from escalier.polynomials import Polynomial
    from escalier.quotients.numbers import Array
    from escalier.quotients.tables import Monomial

    Terms = dict[Monomial, complex]

_NEWTON_STEPS = 30
_CONVERGED = 1e-10  # a relative step after which a float is about as good as it gets
_REACH, _LONGEST_STEP, _SHORTEST_STEP = 30.0, 5.0, 1e-5  # of the parameter of a path
_PATH_STEPS = 150  # after which a path that has not arrived is left where it is


class FloatSystem:
    """The equations, each scaled to a largest coefficient of 1."""

    def __init__(self, equations: Sequence[Polynomial]) -> None:
        self._size = len(equations)
        self._terms: list[Terms] = []
        for f in equations:
            scale = max(map(abs, f.coefficients()))
            self._terms.append({m: float(c / scale) for m, c in f.terms().items()})
        rows = self._with_derivatives(self._terms)
        self._monomials = Monomials(self._size, (m for terms in rows for m in terms))
        self._matrix = self._matrix_of(self._terms)

    def _with_derivatives(self, equations: list[Terms]) -> list[Terms]:
        """Each equation, followed by its row of the Jacobian."""
        rows = []
        for terms in equations:
            rows.append(terms)
            for v in range(self._size):
                rows.append({times(m, v, -1): c * m[v] for m, c in terms.items() if m[v]})
        return rows

    def _matrix_of(self, equations: list[Terms]) -> Array:
        return np.array(list(map(self._monomials.row, self._with_derivatives(equations))))

    def _evaluate(self, points: Array, *matrices: Array) -> list[Array]:
        """For each system and point, the values as a first column beside the Jacobian."""
        checkpoint()
        monomials = np.array(self._monomials.at(points.T, np.ones(len(points), complex)))
        shape = len(points), self._size, self._size + 1
        return [(monomials.T @ matrix.T).reshape(shape) for matrix in matrices]

    def polish(self, points: Array) -> Array:
        """The points to which Newton's method converges, of those from which it does."""
        found = []
        for _ in range(_NEWTON_STEPS):
            (values,) = self._evaluate(points, self._matrix)
            steps = _solve(values[..., 1:], values[..., 0])
            points = points - steps
            is_finite = np.isfinite(points).all(axis=1)
            done = is_finite & (_relative(steps, points) <= _CONVERGED)
            found.append(points[done])
            points = points[is_finite & ~done]
            if not len(points):
                break
        return np.concatenate(found)

    def monodromy(self, roots: Array, random: Random, likeness: float) -> Array:
        """Follow roots to a random system and back another way. They mostly end near other roots.

        Its coefficients have the sizes of ours to the power ``likeness``. Near 1 the paths are
        short, and near 0 they also link roots of very different sizes.
        """
        one = (0,) * self._size
        other = self._matrix_of(
            [
                {
                    m: rect(abs(c) ** likeness, random.uniform(0, tau))
                    for m, c in {one: min(terms.values(), key=abs), **terms}.items()
                }
                for terms in self._terms
            ]
        )
        there = self._follow(roots, self._matrix, other)
        return self._follow(there, other * rect(1, random.uniform(2, tau - 2)), self._matrix)

    def _follow(self, points: Array, start: Array, end: Array) -> Array:
        """Along start + e^t end: predict by Runge and Kutta, and correct by Newton."""

        def move(x: Array, t: Array, *, along: bool) -> Array:
            first, last = self._evaluate(x, start, end)
            last *= np.exp(t)[:, None]
            mixed = first + last
            # On the path, last is -first. The smaller system gives it without cancellation.
            change = np.where(t < 0, last[..., 0], -first[..., 0]) if along else mixed[..., 0]
            return -_solve(mixed[..., 1:], change)

        points, lengths = points.copy(), np.full((len(points), 1), _LONGEST_STEP)
        progress = np.full_like(lengths, -_REACH)
        for _ in range(_PATH_STEPS):
            if not len(active := np.flatnonzero((progress < _REACH) & (lengths > _SHORTEST_STEP))):
                break
            x, t, h = points[active], progress[active], np.minimum(lengths[active], _LONGEST_STEP)
            slopes = [move(x, t, along=True)]
            for share in (0.5, 0.5, 1):
                slopes.append(move(x + share * h * slopes[-1], t + share * h, along=True))
            x = x + h / 6 * (slopes[0] + 2 * slopes[1] + 2 * slopes[2] + slopes[3])
            errors = []
            for _ in range(2):
                x = x + (step := move(x, t + h, along=False))
                errors.append(_relative(step, x))
            good = (errors[0] < 0.02) & (errors[1] < errors[0] / 20 + _CONVERGED)
            points[active[good]], progress[active[good]] = x[good], (t + h)[good]
            lengths[active] = h * np.where(good, np.where(errors[0] < 1e-3, 2, 1), 0.3)[:, None]
        return points


def _solve(matrices: Array, vectors: Array) -> Array:
    """Many linear systems. The singular ones give NaN."""
    try:
        return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    except np.linalg.LinAlgError:
        regular, result = np.isfinite(np.linalg.slogdet(matrices)[1]), np.full_like(vectors, np.nan)
        result[regular] = np.linalg.solve(matrices[regular], vectors[regular, :, None])[..., 0]
        return result


def _relative(steps: Array, points: Array) -> Array:
    sizes: Array = abs(steps).max(axis=1) / (abs(points).max(axis=1) + 1e-200)
    return sizes
