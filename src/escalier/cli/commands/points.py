"""Compute the ideal of the points in a table, or interpolate on them.

Each row is a point, and the headers name the variables. The reduced Gröbner
basis is printed unless a flag asks for something else; JSON always has it.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from itertools import chain

from escalier.cli.pictures import add_plot_argument, draw
from escalier.cli.report import Report, basis_report, basis_texts
from escalier.cli.spreadsheets import add_table_arguments, read_table
from escalier.errors import InputError
from escalier.points import Points, ProjectivePoints
from escalier.points.sources import chosen_field, ring_and_columns


def configure(parser: ArgumentParser) -> None:
    add_table_arguments(parser)
    parser.add_argument("--multiplicity", metavar="COLUMN", help="a column of multiplicities")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--values", action="append", metavar="COLUMN", help="interpolate it; may be repeated")
    add("--normal-set", action="store_true", help="print the standard monomials")
    add("--separators", action="store_true", help="print a separator for each point")
    add("--shape", action="store_true", help="the basis of the shape lemma, and its linear form")
    add("--projective", action="store_true", help="the rows are homogeneous coordinates")
    add_plot_argument(parser, "the points")


def run(arguments: Namespace) -> Report:
    table, field = read_table(arguments), chosen_field(None, arguments.field)
    others = [*(arguments.values or ()), *filter(None, [arguments.multiplicity])]
    skipped = list(map(table.column, others))
    ring, _ = ring_and_columns(table, None, arguments.variables, field, arguments.order, skipped)
    if not ring.variables:
        raise InputError("no column is left for the coordinates")
    points = Points(table, ring, multiplicities=arguments.multiplicity)
    draw(arguments.plot, "design", points)
    if arguments.projective:
        projective = ProjectivePoints(table, ring, multiplicities=arguments.multiplicity)
        basis = projective.groebner()
        return basis_report(basis, hilbert_series=str(projective.hilbert_series()))
    if arguments.shape:
        basis, form = points.shape_basis()
        report, last = basis_report(basis, form=str(form)), basis.ring.variables[-1]
        if last != str(form):
            report.lines = chain([f"# {last} = {form}"], basis_texts(basis))
        return report

    keys: dict[str, object] = {}
    lines: Iterable[str] | None = None
    if arguments.json:
        points.groebner()  # first, since it gives the normal set for nothing
    if arguments.json or arguments.normal_set:
        keys["normal_set"] = monomials = list(map(str, points.normal_set()))
        lines = monomials
    if arguments.separators:
        keys["separators"] = lines = map(str, points.separators())
    if arguments.values:
        found = {name: str(points.interpolate(name)) for name in arguments.values}
        keys["interpolants"], lines = found, [f"{name} = {f}" for name, f in found.items()]
    if arguments.json or lines is None:
        return basis_report(points.groebner(), **keys)
    return Report(ring, proved=True, keys={}, lines=lines)
