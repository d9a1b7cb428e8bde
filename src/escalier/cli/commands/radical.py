"""Compute the radical: all polynomials that vanish on a system's solutions.

The result is its reduced Gröbner basis.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier.cli.inputs import add_system_arguments, read_system
from escalier.cli.report import Report, basis_report
from escalier.ideals import Ideal

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace


def configure(parser: ArgumentParser) -> None:
    add_system_arguments(parser)


def run(arguments: Namespace) -> Report:
    return basis_report(Ideal(read_system(arguments)).radical().groebner())
