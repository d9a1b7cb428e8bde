"""Say what the runs of an experiment can estimate, or choose a fraction.

Each row is a run, and the headers name the factors. Levels are numbers or
words. Without flags this prints the factors, the saturated model that the
order gives, and the aliases of the effects up to degree 2. A MODEL is a list
of monomials closed under division, such as "1, x, y, x*y".
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from escalier.cli.pictures import add_plot_argument, draw
from escalier.cli.report import Report, basis_texts, table
from escalier.cli.spreadsheets import add_table_arguments, read_table
from escalier.errors import InputError
from escalier.points import Design

Section = tuple[dict[str, object], Iterable[str]]  # JSON keys and plain lines


def configure(parser: ArgumentParser) -> None:
    add_table_arguments(parser)
    add = parser.add_argument
    add("--response", action="append", metavar="COLUMN", help="fit a model to it; may be repeated")
    add("--model", help="test this model, and fit it if there is a response")
    add("--aliases", type=int, metavar="DEGREE", help="print the aliases up to this degree")
    add("--indicator", action="store_true", help="print the indicator function")
    add("--models", choices=("all", "algebraic"), help="list all models, or those from orders")
    add = parser.add_argument_group("fractions of the runs in FILE").add_argument
    add("--full", action="store_true", help="use all combinations of FILE's levels as the runs")
    add("--smallest", nargs="?", const="one", choices=("one", "all"), help="for --model")
    add("--most", type=int, metavar="RUNS", help="one of this size that identifies most models")
    add("--fewest", type=int, metavar="RUNS", help="one that identifies fewest")
    add("--budget", type=int, metavar="N", help="how many fractions a search may try")
    parser.add_argument("--limit", type=int, default=1000, help="of a list (default: 1000)")
    add_plot_argument(parser, "the runs")


def run(arguments: Namespace) -> Report:
    if arguments.smallest and arguments.model is None:
        raise InputError("--smallest needs a --model")
    if arguments.full and arguments.response:
        raise InputError("--full makes runs that have no responses; leave out one of the two")
    if arguments.limit < 1:
        raise InputError(f"--limit must be at least 1, not {arguments.limit}")
    ring = {"field": arguments.field, "order": arguments.order or "grevlex"}
    rows = read_table(arguments)
    design = Design(rows, arguments.variables, responses=arguments.response or (), **ring)
    if not design.ring.variables:
        raise InputError("no column is left for the factors")
    if arguments.full:
        design = Design.full_factorial(design.levels, **ring)
    draw(arguments.plot, "design", design)
    keys, summary = _summary(design)
    lines: list[str] = []
    if design.coding:
        lines += [f"# {name}: {_levels(design, name)}" for name in design.coding]
    sections = list(_answers(design, arguments))
    if not sections:
        sections, lines = [_aliases(design, 2)], list(summary)
    for more_keys, more_lines in sections:
        keys |= more_keys
        lines += [""] * bool(lines) + list(more_lines)
    if arguments.json:
        keys["basis"] = basis_texts(design.points.groebner())
    return Report(design.ring, proved=keys.pop("proved", True) is True, keys=keys, lines=lines)


def _answers(design: Design, arguments: Namespace) -> Iterator[Section]:
    if arguments.aliases is not None:
        yield _aliases(design, arguments.aliases)
    if arguments.indicator:
        text = str(design.indicator())
        yield {"indicator": text}, [text]
    if arguments.models == "all":
        yield _listing("models", design.models(), arguments.limit, _texts, _braced)
    elif arguments.models:
        yield _listing(
            "models",
            design.algebraic_models(),
            arguments.limit,
            lambda pair: {"model": _texts(pair[0]), "weights": pair[1]},
            lambda pair: f"{_braced(pair[0])}  weights {', '.join(map(str, pair[1]))}",
        )
    if arguments.smallest == "one":
        fraction = design.smallest_fraction(arguments.model)
        yield {"fraction": _runs(fraction)}, table([design.ring.variables, *fraction])
    elif arguments.smallest:
        fractions = design.smallest_fractions(arguments.model)
        yield _listing("fractions", fractions, arguments.limit, _runs, _in_one_line)
    elif arguments.model is not None and not arguments.response:
        answer = design.identifies(arguments.model)
        yield {"identified": answer}, [f"the model is {'' if answer else 'not '}identified"]
    if arguments.response:
        yield _fits(design, arguments.response, arguments.model)
    searches = {
        key: design.best_fractions(size, fewest=key == "fewest", budget=arguments.budget)
        for key in ("most", "fewest")
        if (size := getattr(arguments, key)) is not None
    }
    for key, found in searches.items():
        facts = {
            name: getattr(found, name) for name in ("models", "count", "proved", "distribution")
        }
        verdict = f"proved {key}" if found.proved else f"not proved {key}; --budget tries more"
        heading = f"# models identified: {found.models:,} ({verdict})"
        yield (
            {
                key: facts | {"fraction": _runs(found.best)},
                "proved": all(each.proved for each in searches.values()),
            },
            [heading, *table([design.ring.variables, *found.best])],
        )


def _summary(design: Design) -> Section:
    model, distinct = design.normal_set(), len(design.points)
    keys = {
        "order": str(design.ring.order),
        "levels": {name: _texts(levels) for name, levels in design.levels.items()},
        "coding": {
            name: {level: str(code) for level, code in codes.items()}
            for name, codes in design.coding.items()
        },
        "runs": len(design),
        "distinct": distinct,
        "normal_set": _texts(model),
    }
    rows = [
        ("runs", f"{len(design)}" + (f", {distinct} distinct" if distinct < len(design) else "")),
        *((f"factor {name}", _levels(design, name)) for name in design.levels),
        ("model", _braced(model)),
    ]
    return keys, table(rows)


def _aliases(design: Design, degree: int) -> Section:
    aliases = {str(effect): str(alias) for effect, alias in design.aliases(degree).items()}
    lines = [f"{effect} = {alias}" for effect, alias in aliases.items()]
    return {"aliases": aliases}, lines or [f"# no aliases up to degree {degree}"]


def _fits(design: Design, responses: list[str], model: str | None) -> Section:
    fits = {
        name: {
            "polynomial": str(fit.polynomial),
            "residuals": _texts(fit.residuals),
            "sum_of_squares": str(fit.sum_of_squares),
            "degrees_of_freedom": fit.degrees_of_freedom,
        }
        for name, fit in design.fit(responses, model).items()
    }
    lines = []
    for name, fit in fits.items():
        lines.append(f"{name} = {fit['polynomial']}")
        if freedom := fit["degrees_of_freedom"]:
            lines.append(f"# sum of squares {fit['sum_of_squares']}, degrees of freedom {freedom}")
    return {"fits": fits}, lines


def _listing(
    key: str,
    items: Iterator[Any],
    limit: int,
    as_json: Callable[[Any], object],
    as_line: Callable[[Any], str],
) -> Section:
    listed = list(islice(items, min(limit, 2**60)))
    is_complete = next(items, None) is None
    note = [] if is_complete else [f"# there are more {key}; --limit lists them"]
    lines = [*map(as_line, listed), *note] or [f"# there are no such {key}"]
    return {key: map(as_json, listed), f"{key}_complete": is_complete}, lines


def _levels(design: Design, name: str) -> str:
    if name not in design.coding:
        return ", ".join(_texts(design.levels[name]))
    return ", ".join(f"{level} = {code}" for level, code in design.coding[name].items())


def _texts(items: Iterable[object]) -> list[str]:
    return list(map(str, items))


def _runs(design: Design) -> list[list[str]]:
    return list(map(_texts, design))


def _braced(model: Iterable[object]) -> str:
    return f"{{{', '.join(_texts(model))}}}"


def _in_one_line(design: Design) -> str:
    return " ".join(f"({', '.join(run)})" for run in _runs(design))
