"""Plane curves with their real solutions, and roots in the complex plane."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import cycle
from typing import Any

import numpy as np

from escalier._kernel.control import checkpoint
from escalier.errors import DimensionError, InputError, UnsupportedError
from escalier.plot.canvas import COLOURS, FAINT, INK, approximate, axes_on, legend, plain
from escalier.polynomials import QQ, Polynomial, Ring
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.univariate import factor
from escalier.quotients import Solutions, solve

Place = tuple[float, float]
Window = tuple[Place, Place]

_SAMPLES = 500  # along a side
_SURVEYED_DEGREE = 10  # up to which a curve is searched for its turning points
_REACH = 4  # how far a turning point may widen the window around the solutions
_MOST_LABELS = 8


def curves(
    equations: object,
    *,
    variables: object = None,
    window: Any = None,
    solutions: Solutions | None = None,
    on: Any = None,
) -> Any:
    """The real curves of equations in two variables, with their common points if finitely many.

    The ``window``, ``((left, right), (bottom, top))``, by default holds those points and the
    turning points near them. Give the ``solutions`` if they are known already.

    >>> axes = es.plot.curves(["x^2 + y^2 = 25", "x*y = 12"])
    >>> axes.collections[-1].get_offsets().tolist()
    [[-4.0, -3.0], [-3.0, -4.0], [3.0, 4.0], [4.0, 3.0]]
    """
    ring, polynomials = as_polynomials(equations, variables=variables)
    if len(ring.variables) != 2 or ring.field != QQ:
        raise UnsupportedError(
            f"plane curves need two variables over QQ, not {ring}; "
            "give the variables if one is absent"
        )
    if solutions is None:
        with suppress(DimensionError):
            solutions = solve(polynomials or [ring.zero], real=True)
    real = [s for s in solutions or () if s.is_real]
    crossings = [_place(s.coordinates) for s in real]
    components = {f: [g for g, _ in factor(f)[1]] for f in polynomials if not f.is_constant}
    if window is None:
        landmarks = [p for parts in components.values() for g in parts for p in _landmarks(g)]
        window = _frame(crossings, landmarks)
    window = _read_window(window)
    axes = axes_on(on)
    for (f, parts), colour in zip(components.items(), cycle(COLOURS)):
        for g in parts:
            _trace(axes, g, window, colour)
        if len(components) <= _MOST_LABELS:
            axes.plot([], [], color=colour, label=_caption(f))
    if real:
        xs, ys = zip(*crossings, strict=True)
        axes.scatter(xs, ys, s=36, color=INK, edgecolors="w", zorder=4, label="real solutions")
        _mark_multiple(axes, crossings, [s.multiplicity for s in real])
    _cross_hairs(axes, *map(plain, ring.variables))
    axes.set(xlim=window[0], ylim=window[1])
    if 1 / 3 <= np.ptp(window[0]) / np.ptp(window[1]) <= 3:
        axes.set_aspect("equal")
    legend(axes, 2 if all(len(str(f)) <= 24 for f in components) else 1)
    return axes


def roots(equations: object, *, variable: object = None, on: Any = None) -> Any:
    """The roots of a polynomial in the complex plane, with multiplicities above 1 beside them.

    For a system or its `Solutions`, these are the coordinates: of one ``variable``, or of all.

    >>> es.plot.roots("x^3 + x").collections[0].get_offsets().tolist()
    [[0.0, 0.0], [0.0, -1.0], [0.0, 1.0]]
    """
    found = equations if isinstance(equations, Solutions) else solve(equations)
    ring = found.ring
    require_complex(ring)
    indices = range(len(ring.variables)) if variable is None else [ring.index(variable)]
    axes = axes_on(on)
    for k, (v, colour, marker) in enumerate(zip(indices, cycle(COLOURS), cycle("osD^v"))):
        counts: dict[Place, int] = {}
        for solution in found:
            z = approximate(solution.coordinates[v])
            counts[z.real, z.imag] = counts.get((z.real, z.imag), 0) + solution.multiplicity
        style: dict[str, Any] = {"s": 36 if len(counts) <= 100 else 10, "color": colour}
        if len(indices) > 1:  # hollow and of different sizes, since coordinates often coincide
            style |= {"s": style["s"] * (1 + k % 5), "facecolors": "none"}
            style["label"] = f"${ring.gens[v].latex()}$" if len(indices) <= 12 else None
        axes.scatter(
            [x for x, _ in counts], [y for _, y in counts], marker=marker, zorder=3, **style
        )
        if len(indices) == 1:
            _mark_multiple(axes, list(counts), list(counts.values()))
    _cross_hairs(axes, "real part", "imaginary part")
    axes.margins(0.1)
    axes.set_aspect("equal", adjustable="datalim")
    legend(axes, 6)
    return axes


def require_complex(ring: Ring) -> None:
    """Refuse a ring whose solutions do not lie in the complex plane."""
    if ring.field.characteristic:
        raise UnsupportedError(f"solutions over {ring.field} cannot be drawn; use QQ")


def _place(coordinates: Sequence[Any]) -> Place:
    return approximate(coordinates[0]).real, approximate(coordinates[1]).real


def _real_points(*equations: Polynomial) -> list[Place]:
    if equations[0].degree() <= _SURVEYED_DEGREE:
        with suppress(DimensionError):
            return [_place(s.coordinates) for s in solve(equations, real=True)]
    return []


def _landmarks(g: Polynomial) -> Iterator[Place]:
    """Where a curve turns, and where it comes nearest to the origin: each real branch has some."""
    x, y = g.ring.gens
    along_x, along_y = g.derivative(x), g.derivative(y)
    for condition in (along_x, along_y, x * along_y - y * along_x):
        yield from _real_points(g, condition)


def _frame(crossings: list[Place], landmarks: list[Place]) -> Window:
    points = np.array(crossings + landmarks or [(0.0, 0.0)])
    if crossings:
        centre = np.mean(crossings, axis=0)
        distances = np.abs(points - centre).max(axis=1)
        apart = distances[distances > 1e-9 * np.abs(centre).max()]
        radius = max(distances[: len(crossings)].max(), np.median(apart) if apart.size else 0)
        points = points[distances <= _REACH * radius]
    low, high = points.min(axis=0), points.max(axis=0)
    middle, half = (low + high) / 2, (high - low) / 2
    if half.max() <= 1e-12 * np.abs(middle).max():
        half[:] = max(1.5, 1e-3 * np.abs(middle).max())
    elif half.min() > half.max() / 20 or half.min() <= 1e-9 * half.max():
        half = np.maximum(half, 0.75 * half.max())
    (left, bottom), (right, top) = middle - 1.4 * half, middle + 1.4 * half
    return (left, right), (bottom, top)


def _read_window(window: Any) -> Window:
    with suppress(TypeError, ValueError):
        (left, right), (bottom, top) = ends = np.array(window, dtype=float).tolist()
        if left < right and bottom < top and np.isfinite(ends).all():
            return (left, right), (bottom, top)
    raise InputError(f"a window is ((left, right), (bottom, top)), not {window!r:.80}")


def _trace(axes: Any, g: Polynomial, window: Window, colour: str) -> None:
    """Draw an irreducible curve. It is moved to the unit square exactly, so floats lose little."""
    checkpoint()
    change = {
        x: (x * (QQ(high) - QQ(low)) + QQ(high) + QQ(low)) / 2
        for x, (low, high) in zip(g.ring.gens, window, strict=True)
    }
    moved = g.substitute(change)
    terms, largest = moved.terms(), max(map(abs, moved.coefficients()))
    coefficients = np.zeros([degree + 1 for degree in moved.degrees()])
    for exponents, coefficient in terms.items():
        coefficients[exponents] = coefficient / largest
    steps = np.linspace(-1, 1, _SAMPLES)
    values = np.polynomial.polynomial.polygrid2d(steps, steps, coefficients).T
    if values.min() < 0 < values.max():
        xs, ys = (np.linspace(low, high, _SAMPLES) for low, high in window)
        axes.contour(xs, ys, values, [0], colors=[colour], linewidths=1.6)
    # No change of sign shows an isolated point, but it is singular.
    for x, y in _real_points(g, *map(g.derivative, g.ring.gens)):
        axes.plot(x, y, ".", color=colour, markersize=7)


def _caption(f: Polynomial) -> str:
    return f"${f.latex()} = 0$" if len(str(f)) <= 64 else plain(f, 48)


def _mark_multiple(axes: Any, places: Sequence[Place], multiplicities: Sequence[int]) -> None:
    for place, count in zip(places, multiplicities, strict=True):
        if count > 1:
            axes.annotate(f"×{count}", place, xytext=(6, 6), textcoords="offset points")


def _cross_hairs(axes: Any, horizontal: str, vertical: str) -> None:
    axes.axhline(0, color=FAINT, linewidth=0.6, zorder=0)
    axes.axvline(0, color=FAINT, linewidth=0.6, zorder=0)
    axes.set(xlabel=horizontal, ylabel=vertical)
