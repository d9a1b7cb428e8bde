"""Designs and other sets of points."""

from __future__ import annotations

from collections import Counter
from itertools import product
from math import prod
from typing import Any

import numpy as np

from escalier.errors import InputError, UnsupportedError
from escalier.plot.canvas import COLOURS, FAINT, INK, approximate, axes_on, legend, plain
from escalier.points import Design, Points

_MOST_LEVELS = 12  # that get a tick each
_MOST_CELLS = 400  # of a table, that get a label each


def design(runs: Any, *, on: Any = None) -> Any:
    """The runs of a `Design` among all combinations of its levels, or some `Points`.

    With more than three factors, this is a table of runs, shaded by level. A number beside a run
    counts its replicates, and one beside a point is its multiplicity.

    >>> D = es.Design.full_factorial({"heat": ["low", "high"], "time": 3})
    >>> axes = es.plot.design(D.fraction(equations="heat*time = 1"))
    >>> axes.collections[-1].get_offsets().tolist(), axes.get_xticklabels()[0].get_text()
    ([[-1.0, -1.0], [1.0, 1.0]], 'low')
    """
    experiment = runs if isinstance(runs, Design) else Design(runs)
    ring, rows = experiment.ring, experiment.points.rows
    if ring.field.generators:
        raise UnsupportedError(f"points over {ring.field} cannot be drawn; use QQ or GF(p)")
    if not ring.variables:
        raise InputError("there is nothing to draw without a factor")
    # For each factor, the label at each coded level.
    scales = [factor.labels for factor in experiment._factors]
    if len(scales) > 3:
        return _draw_table(axes_on(on), ring.variables, scales, rows)
    is_design = not isinstance(runs, Points)
    counts = Counter(rows) if is_design else dict(zip(runs, runs.multiplicities, strict=True))
    n = max(len(scales), 2)
    axes = axes_on(on, n)
    solid = {"depthshade": False} if n == 3 else {}
    is_grid = max(map(len, scales)) <= _MOST_LEVELS and prod(map(len, scales)) <= 1000
    if is_grid and is_design:
        _draw_grid(axes, [list(scale) for scale in scales], n)
        if unused := [point for point in product(*scales) if point not in counts]:
            style = {"facecolors": "white", "edgecolors": FAINT, "zorder": 2, **solid}
            axes.scatter(*_places(unused, n).T, s=30, label="not run", **style)
    label, size = "run" if is_design else None, 60 if len(counts) <= 100 else 8
    places = _places(list(counts), n)
    axes.scatter(*places.T, s=size, color=COLOURS[0], label=label, zorder=3, **solid)
    for place, count in zip(places, counts.values(), strict=True):
        if count > 1:
            axes.text(*place, f"  ×{count}", va="bottom", zorder=4)
    for letter, name, scale in zip("xyz", ring.variables, scales, strict=False):
        axis = getattr(axes, f"{letter}axis")
        axis.set_label_text(plain(name))
        if (is_design and is_grid) or name in experiment.coding:
            ticks = [approximate(code).real for code in scale]
            axis.set_ticks(ticks, list(map(_label, scale.values())))
        elif n == 3:
            axes.locator_params(letter, nbins=4)
    if len(scales) == 1:
        axes.set_yticks([])
    if n == 3:
        axes.grid(not (is_design and is_grid))
        axes.view_init(16, -68)
        axes.tick_params("z", pad=6)
        for text in axes.get_yticklabels():  # away from the last one of the x-axis
            text.set_horizontalalignment("left")
        axes.xaxis.labelpad, axes.yaxis.labelpad, axes.zaxis.labelpad = 12, 28, 16
        axes.set_box_aspect((1, 1, 1), zoom=0.85)
    else:
        axes.margins(0.12)
    legend(axes, 2)
    return axes


def _places(points: Any, n: int) -> Any:
    rows = [[approximate(a).real for a in (*point, 0)[:n]] for point in points]
    return np.array(rows).reshape(len(rows), n)


def _draw_grid(axes: Any, levels: list[list[Any]], n: int) -> None:
    for v, axis in enumerate(levels):
        for others in product(*levels[:v], *levels[v + 1 :]) if axis else ():
            ends = [(*others[:v], a, *others[v:]) for a in (min(axis), max(axis))]
            axes.plot(*_places(ends, n).T, color=FAINT, linewidth=0.6, zorder=1)


def _draw_table(axes: Any, names: Any, scales: list[dict[Any, Any]], rows: Any) -> Any:
    from matplotlib.ticker import MaxNLocator

    shades = [{a: k / max(len(scale) - 1, 1) for k, a in enumerate(scale)} for scale in scales]
    matrix = np.array([list(map(dict.get, shades, row)) for row in rows]).reshape(-1, len(names))
    is_small = matrix.size <= _MOST_CELLS and len(rows) <= 32 and len(names) <= 12
    edges = np.arange(len(names) + 1) - 0.5, np.arange(len(rows) + 1) + 0.5
    lines = {"edgecolors": "white", "linewidth": 1} if is_small else {"rasterized": True}
    if len(rows):
        axes.pcolormesh(*edges, matrix, cmap="Blues", vmin=-0.15, vmax=1.2, **lines)
    for i, row in enumerate(rows if is_small else ()):
        for j, code in enumerate(row):
            colour = "white" if matrix[i, j] > 0.6 else INK
            text = _label(scales[j][code], 60 // len(names))
            axes.text(j, i + 1, text, ha="center", va="center", color=colour, fontsize=8)
    axes.set_xticks(range(len(names)), map(plain, names), rotation=90 * (len("".join(names)) > 40))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(ylabel="run", ylim=(max(len(rows), 1) + 0.5, 0.5))
    axes.tick_params(top=False, labeltop=True, bottom=False, labelbottom=False, left=False)
    axes.spines[:].set_visible(False)
    return axes


def _label(level: Any, limit: int = 16) -> str:
    is_fraction = getattr(level, "denominator", 1) != 1
    return plain(f"{approximate(level).real:.4g}" if is_fraction else level, limit)
