"""The flag ``--plot``. Nothing heavy is imported unless it is given."""

from __future__ import annotations

from escalier.cli.destination import check_writable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser
    from typing import Any


def add_plot_argument(parser: ArgumentParser, what: str) -> None:
    """Add ``--plot FILE``, for `draw`."""
    parser.add_argument("--plot", metavar="FILE", help=f"draw {what} in a PNG, SVG or PDF file")


def check_plot(path: str) -> None:
    """Refuse a picture that cannot be saved now, and not after an hour of computing."""
    from escalier.plot.canvas import blank_figure, format_of

    format_of(path)
    check_writable(path)
    blank_figure()


def draw(path: str | None, picture: str, *data: object, **options: Any) -> None:
    """Save a picture, by its name in `escalier.plot`, if there is a path for it."""
    if path is not None:
        from escalier import plot
        from escalier.plot.canvas import blank_figure

        plot.save(getattr(plot, picture)(*data, on=blank_figure(), **options), path)
