"""What all pictures share: the axes, the colours, labels, and saving."""

from __future__ import annotations

import io
import os
from typing import Any

from escalier._files.disk import file_error, write_file
from escalier.errors import EscalierError, InputError, InputTypeError, SizeLimitError

# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
INK, FAINT, SHADE = "#222222", "#B8B8B8", "#D6E8F4"
FORMATS = ("png", "svg", "pdf", "eps", "jpg", "jpeg")

_LARGEST = 1e150  # its square is a float too


class MissingExtraError(EscalierError, ImportError):
    """Matplotlib is not installed."""


def blank_figure(*, managed: bool = False) -> Any:
    """A new figure. One that pyplot does not manage opens no window."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise MissingExtraError(
            "pictures need Matplotlib: run `pip install 'escalier[plot]'`"
        ) from None
    if not managed:
        return Figure(figsize=(5.6, 4.8), layout="constrained")
    from matplotlib import pyplot

    return pyplot.figure(figsize=(5.6, 4.8), layout="constrained")


def axes_on(target: Any, dimension: int = 2) -> Any:
    """The axes to draw on."""
    if target is None:
        target = blank_figure(managed=True)
    if hasattr(target, "add_subplot"):
        target = target.add_subplot(projection="3d" if dimension == 3 else None)
        if dimension == 2:
            target.spines[["top", "right"]].set_visible(False)
    if not hasattr(target, "scatter"):
        raise InputTypeError(f"draw on Matplotlib's axes or a figure, not on {target!r:.60}")
    if (target.name == "3d") != (dimension == 3):
        needed = "with" if dimension == 3 else "without"
        raise InputError(f"this picture needs axes {needed} projection='3d'")
    return target


def plain(text: object, limit: int = 40) -> str:
    """A short label that Matplotlib does not take for a formula."""
    text = str(text)
    return (text if len(text) <= limit else f"{text[: limit - 1]}…").replace("$", r"\$")


def legend(axes: Any, columns: int) -> None:
    """List the labelled parts above the axes, where that hides nothing."""
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.01), ncols=columns, frameon=False)


def approximate(value: Any) -> complex:
    """A number in floating point, if a picture can hold it."""
    try:
        number = complex(value) if hasattr(value, "__complex__") else complex(float(value))
    except OverflowError:
        number = complex("inf")
    if not abs(number) < _LARGEST:
        raise SizeLimitError("a coordinate is too large to draw; scale the variables")
    return number


def format_of(path: str) -> str:
    """The format that the name of a picture's file asks for."""
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in FORMATS:
        raise InputError(f"the name of a picture ends in .{', .'.join(FORMATS)}; {path!r} does not")
    return extension


def save(picture: Any, path: str | os.PathLike[str]) -> None:
    """Write the figure of some axes. An old file stays until the new one is whole.

    >>> es.plot.save(es.plot.staircase(["x^2", "y^3"]), "staircase.svg")
    """
    if not hasattr(picture, "figure") or not isinstance(path, (str, os.PathLike)):
        raise InputTypeError("save takes the axes that a picture returned, and then a path")
    path, content = os.fspath(path), io.BytesIO()
    whole = picture.figure.figure  # the first may be a subfigure
    whole.savefig(content, format=format_of(path), dpi=150)
    try:
        write_file(path, [content.getvalue()])
    except OSError as error:
        raise file_error("write", path, error) from None
