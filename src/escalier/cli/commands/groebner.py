"""Compute the reduced Gröbner basis of a system.

It is printed one monic polynomial a line, largest leading monomial first.
"""

from __future__ import annotations

from escalier.bases import groebner
from escalier.bases.routes import METHODS
from escalier.cli.inputs import add_system_arguments, read_system
from escalier.cli.pictures import add_plot_argument, draw
from escalier.cli.report import Report, basis_report

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace


def configure(parser: ArgumentParser) -> None:
    add_system_arguments(parser)
    parser.add_argument("--method", choices=METHODS, help="the algorithm (default: by the input)")
    add_plot_argument(parser, "the staircase")


def run(arguments: Namespace) -> Report:
    system = read_system(arguments)
    if arguments.plot is not None:
        from escalier.plot.staircases import require_few_variables

        require_few_variables(system.ring)
    basis = groebner(system, method=arguments.method)
    draw(arguments.plot, "staircase", basis)
    return basis_report(basis)
