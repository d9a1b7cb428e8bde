"""Solve an integer program for each of many right-hand sides.

It minimises c.x over the integers x >= 0 with A x = b. Input and output are
matrix files as in 4ti2, and the output has an optimal x for each row b of
NAME.rhs. Without that file, the rows of NAME.zsol are improved instead.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from escalier.cli.projects import Project, add_project_argument, read_vectors
from escalier.cli.report import Report
from escalier.discrete import IntegerProgram, Outcome
from escalier.discrete.labels import numbered_ring
from escalier.errors import InputError, NoAnswerError
from escalier.io.matrices import matrix_lines


def configure(parser: ArgumentParser) -> None:
    add_project_argument(parser)
    add = parser.add_argument
    add("--cost", metavar="FILE", help="the cost vector (default: NAME.cost)")
    add("--rhs", metavar="FILE", help="right-hand sides, one a row (default: NAME.rhs)")
    add("--start", metavar="FILE", help="feasible points to improve, one a row")
    add("--relations", metavar="FILE", help="=, < or > for each row of A (default: NAME.rel)")
    add("--maximize", action="store_true", help="look for the largest cost")


def run(arguments: Namespace) -> Report:
    project = Project(arguments.file)
    path = project.find(".cost", arguments.cost)
    if path is None:
        raise InputError("there is no cost: give --cost FILE, or put NAME.cost beside NAME.mat")
    cost, *more = read_vectors(path, project.width, "columns")
    if more:
        raise InputError(f"{path} has {1 + len(more)} rows, but a program has one cost vector")
    relations = project.relations(arguments.relations)
    program = IntegerProgram(project.matrix, cost, relations=relations, maximize=arguments.maximize)
    outcomes = _outcomes(program, project, arguments)
    # A matrix file has no way to say "infeasible", but JSON does.
    if not (any(outcomes) if arguments.json else all(outcomes)):
        raise NoAnswerError(_failures(outcomes, hint=any(outcomes)))
    points = [outcome.x for outcome in outcomes if outcome.x is not None]
    return Report(
        numbered_ring(None, project.width, "columns"),
        proved=True,
        keys={"solutions": map(vars, outcomes)},
        lines=matrix_lines(points, project.width),
    )


def _outcomes(program: IntegerProgram, project: Project, arguments: Namespace) -> list[Outcome]:
    rhs_path = project.find(".rhs", arguments.rhs)
    targets = read_vectors(rhs_path, project.height, "rows") if rhs_path else None
    if targets and arguments.start is None:
        return [program.solve(rhs) for rhs in targets]
    start_path = project.find(".zsol", arguments.start)
    if start_path is None:
        raise InputError(
            "there is no right-hand side: give --rhs FILE or --start FILE, "
            "or put NAME.rhs beside NAME.mat"
        )
    starts = read_vectors(start_path, project.width, "columns")
    if targets and len(targets) not in (1, len(starts)):
        raise InputError(f"{rhs_path} has {len(targets)} rows for {len(starts)} starting points")
    outcomes = []
    for i, start in enumerate(starts):
        try:
            outcomes.append(program.improve(start, targets and targets[i % len(targets)]))
        except InputError as error:
            raise InputError(f"{start_path}, row {i + 1}: {error}") from None
    return outcomes


def _failures(outcomes: list[Outcome], *, hint: bool) -> str:
    if len(outcomes) == 1:
        return f"the program is {outcomes[0].status}"
    parts = []
    for status in ("infeasible", "unbounded"):
        if rows := [str(i) for i, outcome in enumerate(outcomes, 1) if outcome.status == status]:
            listed = ", ".join(rows[:10]) + (f" and {len(rows) - 10} more" if rows[10:] else "")
            parts.append(f"{status} for row{'s' * (len(rows) > 1)} {listed}")
    advice = "; --json gives the outcome of every row" if hint else ""
    return f"the program is {' and '.join(parts)}{advice}"
