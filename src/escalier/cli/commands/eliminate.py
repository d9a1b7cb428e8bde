"""Eliminate variables: find the equations that the others satisfy.

The result is the reduced Gröbner basis of those equations.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier.cli.inputs import add_system_arguments, read_system
from escalier.cli.report import Report, basis_report
from escalier.ideals import Ideal
from escalier.ideals.elimination import listed_variables

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace


def configure(parser: ArgumentParser) -> None:
    add_system_arguments(parser)
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--drop", "--eliminate", metavar="NAMES", help="the variables to eliminate, such as s,t")
    add("--keep", metavar="NAMES", help="eliminate all variables but these")


def run(arguments: Namespace) -> Report:
    system = read_system(arguments)
    keeping = arguments.drop is None
    named = listed_variables(system.ring, arguments.keep if keeping else arguments.drop)
    gone = [name for v, name in enumerate(system.ring.variables) if (v in named) != keeping]
    return basis_report(Ideal(system).eliminate(gone).groebner(), eliminated=gone)
