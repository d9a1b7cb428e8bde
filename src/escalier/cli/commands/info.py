"""Give the dimension, degree and Hilbert series of a system's solutions.

An empty variety has dimension -1 and degree 0. In dimension 0 the degree is the number of
solutions over the algebraic closure, counted with multiplicity.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier.cli.inputs import add_system_arguments, read_system
from escalier.cli.report import Report, table
from escalier.errors import InputError
from escalier.ideals import Ideal

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace


def configure(parser: ArgumentParser) -> None:
    add_system_arguments(parser)
    parser.add_argument(
        "--local", action="store_true", help="at the origin only: describe the tangent cone"
    )


def run(arguments: Namespace) -> Report:
    system = read_system(arguments)
    if not (arguments.local or system.ring.order.is_global):
        raise InputError(f"the order {system.ring.order} is not global; add --local for the origin")
    ideal = Ideal(system, order="grevlex")
    if arguments.local:
        from escalier.geometry import LocalRing

        series = LocalRing(ideal).hilbert_series()
    else:
        series = ideal.hilbert_series()
    keys = {
        "dimension": series.dimension(),
        "degree": series.degree(),
        "hilbert_series": str(series),
    }
    rows = zip(("dimension", "degree", "Hilbert series"), keys.values(), strict=True)
    return Report(system.ring, proved=series.proved, keys=keys, lines=table(rows))
