"""Staircases of leading monomials in two and three variables."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from escalier._kernel.control import checkpoint
from escalier.bases import GroebnerBasis, groebner
from escalier.errors import SizeLimitError, UnsupportedError
from escalier.ideals import MonomialIdeal
from escalier.plot.canvas import COLOURS, FAINT, INK, SHADE, axes_on, legend, plain
from escalier.polynomials import Ring

Exponents = tuple[int, ...]

_MOST_DOTS = 40  # along a side
_MOST_LABELS = 14
_MOST_CUBES = 24  # along a side; beyond, a block spans the exponents between two corners
_MOST_BLOCKS = 10**6
_BOUNDED = ("#4C9BCB", "#1F6FA3", "#A9D2EC")  # faces across each axis, as if lit from above
_UNBOUNDED = ("#E8A25E", "#C9772C", "#F8D7B0")


def staircase(ideal: Any, *, order: Any = None, on: Any = None) -> Any:
    """The staircase of a basis, an ideal, some points or a list of polynomials.

    In three variables, each standard monomial is a cube. Orange faces mark where they go on
    without end.

    >>> axes = es.plot.staircase(["x^2*y^5", "x^3*y^4", "x^4*y^2"])
    >>> [label.get_text() for label in axes.texts]
    ['$x^{2} y^{5}$', '$x^{3} y^{4}$', '$x^{4} y^{2}$']
    """
    ideal = getattr(ideal, "points", ideal)
    if not isinstance(ideal, MonomialIdeal):
        if isinstance(ideal, GroebnerBasis):
            ideal = ideal.convert(order or ideal.order)
        else:
            ideal = (
                ideal.groebner(order)
                if hasattr(ideal, "groebner")
                else groebner(ideal, order=order)
            )
    ring = ideal.ring
    leads = sorted(ideal.exponents if isinstance(ideal, MonomialIdeal) else ideal.leading_exponents)
    require_few_variables(ring)
    axes = axes_on(on, max(len(ring.variables), 2))
    (_draw_solid if len(ring.variables) == 3 else _draw_flat)(axes, ring, leads)
    from matplotlib.ticker import MaxNLocator

    for letter, name in zip("xyz", ring.variables, strict=False):
        axis = getattr(axes, f"{letter}axis")
        axis.set_label_text(f"exponent of {plain(name)}")
        axis.set_major_locator(MaxNLocator(10, integer=True))
    return axes


def require_few_variables(ring: Ring) -> None:
    """Refuse a ring whose staircases cannot be drawn."""
    if not 1 <= len(ring.variables) <= 3:
        raise UnsupportedError(
            f"a staircase is drawn in 1 to 3 variables, and there are {len(ring.variables)}; "
            "eliminate some"
        )


def _sides(leads: Sequence[Exponents], n: int) -> list[int]:
    """How many exponents to show along each axis."""
    largest = [max((lead[v] for lead in leads), default=1) for v in range(n)]
    return [e + 2 + e // 8 for e in largest]


def _draw_flat(axes: Any, ring: Ring, leads: list[Exponents]) -> None:
    corners = [(*lead, 0)[:2] for lead in leads]
    width, height = _sides(corners, 2)
    if len(ring.variables) == 1:
        height = 1
        axes.set_yticks([])
    if corners:
        xs = [corners[0][0], *(x for x, _ in corners), width]
        ys = [height, *(y for _, y in corners), corners[-1][1]]
        axes.fill_between(xs, ys, height, step="post", color=SHADE, linewidth=0)
        axes.step(xs, ys, where="post", color=COLOURS[0], linewidth=1.5)
    longest = max(width, height)
    size = min(36.0, (160 / longest) ** 2)
    if longest <= _MOST_DOTS:
        grid = list(product(range(width), range(height)))
        inside = {(a, b) for a, b in grid if any(x <= a and y <= b for x, y in corners)}
        outside = [point for point in grid if point not in inside]
        axes.scatter(*_columns(sorted(inside), 2), s=size / 4, color=FAINT, zorder=2)
        axes.scatter(*_columns(outside, 2), s=size, color=INK, label="standard monomials", zorder=3)
    style = {"s": max(1.6 * size, 12), "color": COLOURS[1], "zorder": 4}
    axes.scatter(*_columns(corners, 2), label="leading monomials", **style)
    if len(leads) <= _MOST_LABELS:
        for lead, corner in zip(leads, corners, strict=True):
            text = f"${ring.monomial(lead).latex()}$"
            axes.annotate(text, corner, xytext=(5, 5), textcoords="offset points", color=INK)
    margins = [max(0.5, side / 40) for side in (width, height)]
    axes.set(xlim=(-margins[0], width - 0.4), ylim=(-margins[1], height - 0.4))
    if longest <= 3 * min(width, height) or height == 1 < longest <= _MOST_DOTS:
        axes.set_aspect("equal")
    legend(axes, 2)


def _draw_solid(axes: Any, ring: Ring, leads: list[Exponents]) -> None:
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection  # type: ignore[import-untyped]

    sides = _sides(leads, 3)
    cuts = [
        list(range(side + 1)) if side <= _MOST_CUBES else sorted({0, side, *(m[v] for m in leads)})
        for v, side in enumerate(sides)
    ]
    shape = [len(axis) - 1 for axis in cuts]
    if np.prod(shape, dtype=float) > _MOST_BLOCKS:
        raise SizeLimitError(f"a staircase with {len(leads):,} corners is too fine to draw")
    standard = np.ones(shape, dtype=bool)
    for lead in leads:
        standard[tuple(slice(axis.index(e), None) for axis, e in zip(cuts, lead, strict=True))] = 0
    faces, colours = [], []
    for v in range(3):
        checkpoint()
        for block in np.argwhere(np.diff(standard, axis=v, append=False)):
            spans = [axis[i : i + 2] for axis, i in zip(cuts, block, strict=True)]
            spans[v] = spans[v][1:]
            a, b, c, d = product(*spans)
            faces.append([a, b, d, c])
            colours.append((_UNBOUNDED if block[v] == shape[v] - 1 else _BOUNDED)[v])
    axes.computed_zorder = False  # from this side, no corner is hidden
    if faces:
        axes.add_collection3d(Poly3DCollection(faces, facecolors=colours, edgecolors="w", lw=0.4))
    style = {"s": 30 if len(leads) <= 50 else 8, "color": COLOURS[1], "depthshade": False}
    axes.scatter(*_columns(leads, 3), label="leading monomials", zorder=3, **style)
    if len(leads) <= _MOST_LABELS:
        box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1}
        for x, y, z in leads:
            text = f"${ring.monomial((x, y, z)).latex()}$"
            axes.text(x, y, z + sides[2] / 25, text, ha="center", va="bottom", bbox=box, zorder=4)
    axes.set(xlim=(0, sides[0]), ylim=(0, sides[1]), zlim=(0, sides[2]))
    axes.set_box_aspect([max(side, max(sides) / 3) for side in sides], zoom=0.9)
    axes.view_init(28, 40)
    legend(axes, 1)


def _columns(points: Sequence[Exponents], n: int) -> list[list[int]]:
    return [[point[v] for point in points] for v in range(n)]
