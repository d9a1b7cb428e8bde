"""List the solutions of a system that has finitely many.

Each is listed once, with its multiplicity and whether it is real. Over GF(p) those in the field
are listed.
"""

from __future__ import annotations

import os

from escalier.cli.inputs import add_system_arguments, read_system
from escalier.cli.pictures import add_plot_argument, draw
from escalier.cli.report import Report

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

    from escalier.quotients import Solution


def configure(parser: ArgumentParser) -> None:
    add_system_arguments(parser)
    add = parser.add_argument
    add("--real", action="store_true", help="list only the real solutions")
    add("--digits", type=int, default=16, metavar="N", help="significant digits (default: 16)")
    add("--method", help="auto (default), exact, or schur for floats that are not certified")
    add_plot_argument(parser, "plane curves, or else the complex coordinates,")


def run(arguments: Namespace) -> Report:
    system = read_system(arguments)
    if arguments.threads:  # or NumPy would start a thread for each core as it is imported
        os.environ.setdefault("OPENBLAS_NUM_THREADS", str(arguments.threads))
    from escalier.quotients import solve

    if arguments.plot is not None:
        from escalier.plot.zeros import require_complex

        require_complex(system.ring)
    found = solve(system, real=arguments.real, digits=arguments.digits, method=arguments.method)
    if len(found.variables) == 2 and not found.ring.field.generators:
        draw(arguments.plot, "curves", system, solutions=found)
    else:
        draw(arguments.plot, "roots", found)
    keys = {
        "dimension": found.dimension,
        "degree": found.degree,
        "distinct": found.distinct,
        **({} if found.certified else {"certified": False}),
        "solutions": (_describe(solution, found.digits) for solution in found),
    }
    return Report(found.ring, proved=found.proved, keys=keys, lines=found._lines())


def _describe(solution: Solution, digits: int) -> dict[str, object]:
    from escalier.quotients.solutions import decimals_of

    coordinates = {}
    for name, value in solution.items():
        re, im, radius = decimals_of(value, digits)
        exact = (
            None if not hasattr(value, "denominator") else re if type(value) is int else str(value)
        )
        texts = {"re": re, "im": im, "radius": radius, "exact": exact}
        coordinates[name] = {key: text.encode() if text else None for key, text in texts.items()}
    return {
        "multiplicity": solution.multiplicity,
        "real": solution.is_real,
        **({} if solution.residual is None else {"residual": solution.residual}),
        "coordinates": coordinates,
    }
