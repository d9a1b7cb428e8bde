"""Split a system's solutions into irreducible components.

Each is given by the reduced Gröbner basis of its minimal prime over the system's field, the
largest dimension first.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier.cli.inputs import add_system_arguments, read_system
from escalier.cli.report import Report, basis_texts
from escalier.ideals import Ideal
from escalier.ideals.provenance import Provenance

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace
    from collections.abc import Iterator
    from typing import Any


def configure(parser: ArgumentParser) -> None:
    add_system_arguments(parser)
    parser.add_argument(
        "--primary",
        action="store_true",
        help="give a primary decomposition, embedded components included, each with its prime",
    )


def run(arguments: Namespace) -> Report:
    ideal = Ideal(read_system(arguments))
    with Provenance() as provenance:
        parts = ideal.primary_decomposition() if arguments.primary else ideal.minimal_primes()
        components = [_describe(part) for part in parts]
        if arguments.primary:
            for component, prime in zip(components, ideal.associated_primes(), strict=True):
                component["prime"] = basis_texts(prime.groebner())
    keys = {"order": str(ideal.ring.order), "components": components}
    return Report(ideal.ring, proved=provenance.proved, keys=keys, lines=_lines(components))


def _describe(part: Ideal) -> dict[str, Any]:
    basis = basis_texts(part.groebner())
    return {"basis": basis, "dimension": part.dimension(), "degree": part.degree()}


def _lines(components: list[dict[str, Any]]) -> Iterator[str | bytes]:
    if not components:
        yield "# no components: there are no solutions"
    for number, component in enumerate(components, 1):
        if number > 1:
            yield ""
        yield "# component {}: dimension {dimension}, degree {degree}".format(number, **component)
        yield from component["basis"]
        if "prime" in component:
            yield "# its prime"
            yield from component["prime"]
