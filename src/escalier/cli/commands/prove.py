"""Decide whether equations imply a conclusion.

The input holds the hypotheses. Without --conclusion, its last equation is the conclusion. The
verdict is one of: always true, generically true, true on some components, generically false,
contradictory. The exit status is 0 for each of them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier.cli.inputs import add_system_arguments, read_system
from escalier.cli.report import Report
from escalier.geometry import prove

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace
    from collections.abc import Iterator

    from escalier.geometry import Certificate, Proof


def configure(parser: ArgumentParser) -> None:
    add_system_arguments(parser)
    add = parser.add_argument
    add(
        "--conclusion", action="append", metavar="EQUATION", help="what is claimed; may be repeated"
    )
    add("--parameters", metavar="NAMES", help="the variables that can be chosen freely")
    add("--nonzero", action="append", metavar="POLYNOMIAL", help="assume that it does not vanish")
    add("--sharp", action="store_true", help="find the fewest degenerate cases, however slowly")
    add("--certificate", action="store_true", help="print the identity; JSON always has it")


def run(arguments: Namespace) -> Report:
    system = read_system(arguments)
    hypotheses, conclusion = list(system), arguments.conclusion
    if conclusion is None:
        hypotheses, conclusion = hypotheses[:-1], hypotheses[-1:]
    proof = prove(
        hypotheses,
        conclusion,
        arguments.parameters,
        nonzero=arguments.nonzero or (),
        sharp=arguments.sharp,
        variables=arguments.variables,
        field=system.ring.field,
    )
    keys = {
        "verdict": proof.verdict.value,
        "parameters": map(str, proof.parameters),
        "conditions": (map(str, case) for case in proof.conditions),
        "sharp": proof.is_sharp,
        "certificates": map(_describe, proof.certificates),
    }
    lines = _lines(proof, arguments.certificate)
    return Report(proof.ring, proved=proof.proved, keys=keys, lines=lines)


def _describe(certificate: Certificate) -> dict[str, object]:
    return {
        "condition": str(certificate.condition),
        "conclusion": str(certificate.conclusion),
        "exponent": certificate.exponent,
        "hypotheses": map(str, certificate.hypotheses),
        "cofactors": map(str, certificate.cofactors),
    }


def _lines(proof: Proof, with_certificates: bool) -> Iterator[str]:
    yield str(proof)
    for certificate in proof.certificates if with_certificates else ():
        yield f"\n{certificate}"
