"""Compute the Gröbner or Markov basis of a matrix's toric ideal.

Input and output are matrix files as in 4ti2: the numbers of rows and columns,
then the entries. Each row of the output is a binomial; in a Gröbner basis its
positive part leads. NAME.cost is used if it lies beside NAME.mat.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from escalier.cli.inputs import add_ring_arguments
from escalier.cli.projects import Project, add_project_argument, read_vectors
from escalier.cli.report import Report
from escalier.discrete import ToricIdeal
from escalier.discrete.toric import binomial
from escalier.errors import InputError
from escalier.io.matrices import matrix_lines
from escalier.polynomials import QQ, Ring


def configure(parser: ArgumentParser) -> None:
    add_project_argument(parser)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--cost", metavar="FILE", help="costs that come before the order (default: NAME.cost)")
    add("--markov", action="store_true", help="a minimal Markov basis instead")
    add("--lattice", action="store_true", help="only an LLL-reduced lattice basis")
    parser.add_argument("--binomials", action="store_true", help="print binomials, not a matrix")
    add_ring_arguments(parser)


def run(arguments: Namespace) -> Report:
    project = Project(arguments.file)
    if set(project.relations()) - {"="}:
        raise InputError(
            f"{project.find('.rel')} has inequalities, but a toric ideal comes from equations; "
            "add slack columns, or use `escalier ip`"
        )
    names = arguments.variables or [f"x{j + 1}" for j in range(project.width)]
    ring = Ring(names, arguments.field or QQ, arguments.order or "grevlex")
    ideal = ToricIdeal(project.matrix, ring)
    keys: dict[str, object] = {"order": str(ring.order)}
    if arguments.markov:
        vectors = ideal.markov_basis()
    elif arguments.lattice:
        vectors = ideal.lattice_basis()
    else:
        path = project.find(".cost", arguments.cost)
        keys["cost"] = cost = read_vectors(path, project.width, "columns") if path else None
        vectors = ideal.test_set(cost)
        if arguments.json or arguments.binomials:
            ring = ideal.groebner(cost).ring
            keys["order"] = str(ring.order)
    binomials = (str(binomial(ring, vector)) for vector in vectors)
    lines = binomials if arguments.binomials else matrix_lines(vectors, project.width)
    keys |= {"basis": binomials, "vectors": vectors}
    return Report(ring, proved=True, keys=keys, lines=lines)
