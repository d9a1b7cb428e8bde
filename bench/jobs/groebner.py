"""Reduced Gröbner bases beside msolve, grobx, Singular and, in process, SymPy."""

from functools import partial

import escalier as es
from bench import families
from bench.contenders import ESCALIER
from bench.digest import digest
from bench.measure import Case

PRIME_31 = 2**31 - 1
PRIME_62 = 2**62 - 57
GROUP_OF = {PRIME_31: "31-bit", 32003: "32003", 0: "Q"}
SUITE = {
    PRIME_31: "cyclic-8 katsura-11 katsura-12 eco-13 noon-9 reimer-7 dense-12",
    32003: "cyclic-8 katsura-11 eco-13",
    0: "cyclic-7 cyclic-8 katsura-10 eco-11 noon-8 reimer-7 dense-8",
}
OUTSIDE = {
    PRIME_31: "critical-9-4 minrank-6-3 nash-3-3-3-4 rungekutta-5-4-3 cubics-7",
    0: "critical-7-3 minrank-6-4 nash-4-4-4 rungekutta-5-4-3 cubics-5",
}

GROBX_SCRIPT = """\
import sys, grobx
_, source, target, order, threads = sys.argv
with open(source) as file:
    result = grobx.groebner(file.read(), order=order, threads=int(threads))
with open(target, "w") as file:
    file.write(result.basis)
"""


def cases(options):
    for characteristic, names in SUITE.items():
        for name in names.split():
            yield generated(GROUP_OF[characteristic], name, characteristic)
    for path in options.inputs:
        text = path.read_text(encoding="utf-8")
        group = GROUP_OF.get(families.split(text)[1], "fields")
        yield Case(group, path.stem, partial(programs, text, "grevlex"))
    for name in ("katsura-7", "eco-10"):
        yield generated("lex", name, 0, order="lex")
    for field, characteristic in {"31-bit": PRIME_31, "2": 2, "3": 3, "62-bit": PRIME_62}.items():
        yield generated("fields", "katsura-10", characteristic, suffix=f" mod {field}")
    for name in ("cyclic-4", "katsura-6"):
        yield Case("in-process", name, partial(calls, name))
    for characteristic, names in OUTSIDE.items():
        for name in names.split():
            yield generated(f"outside {GROUP_OF[characteristic]}", name, characteristic)
    for name in ("cyclic-9", "katsura-13"):
        yield generated("large", name, PRIME_31, optional=True)


def generated(group, name, characteristic, *, order="grevlex", suffix="", optional=False):
    def contenders(workspace):
        return programs(families.text(name, characteristic), order, workspace)

    return Case(group, name + suffix, contenders, optional=optional)


def programs(text, order, workspace):
    """Each program that can do this job, with its best flags."""
    variables, characteristic, polynomials = families.split(text)
    source, threads = workspace.write("system.ms", text), workspace.options.threads
    answer = partial(digest, characteristic=characteristic)

    yield workspace.escalier("groebner", source, "--order", order, answer=answer)
    arguments = ("-c", GROBX_SCRIPT, source, "grobx.out", order, threads)
    yield workspace.peer("grobx", *arguments, output="grobx.out", answer=answer)
    if characteristic >= 2**31:
        return
    if order == "grevlex":
        linear_algebra = 2 if characteristic == 0 else 42 if characteristic < 2**16 else 44
        arguments = ("-g", 2, "-l", linear_algebra, "-t", threads, "-f", source, "-o", "msolve.out")
        yield workspace.peer("msolve", *arguments, output="msolve.out", answer=answer)
    script = f"""
        ring r = {characteristic}, ({",".join(variables)}), {"lp" if order == "lex" else "dp"};
        option(redSB); short = 0;
        ideal generators = {",".join(polynomials)};
        string({"stdfglm" if order == "lex" else "groebner"}(generators));"""
    yield workspace.singular(script, answer=answer)


def calls(name, workspace):
    """From polynomials in memory to a basis in memory, over Q."""
    variables, _, texts = families.split(families.text(name, 0))
    ring = es.Ring(variables)
    ours = [ring(text) for text in texts]

    def answer(basis):
        return digest("\n".join(map(str, basis)), 0)

    yield workspace.call(ESCALIER, partial(es.groebner, ours), answer=answer)
    if "SymPy" in workspace.options.peers:
        import sympy

        symbols = sympy.symbols(variables)
        theirs = [sympy.Poly(text, *symbols, domain="QQ") for text in texts]
        yield workspace.call(
            "SymPy",
            partial(sympy.groebner, theirs, *symbols, order="grevlex"),
            answer=lambda basis: answer(sympy.sstr(f, order="grevlex") for f in basis.exprs),
        )
