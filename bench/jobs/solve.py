"""Solving over Q beside msolve, which finds the real solutions only."""

import json
import re
from functools import partial
from math import isclose

from gmpy2 import mpq, mpz

from bench import families
from bench.measure import Case

SUITE = "katsura-9 eco-11 noon-6 cyclic-7 dense-7"
OUTSIDE = "reimer-6 cubics-5"
# One end of an interval in msolve's output: an integer, perhaps over a power of two.
END = re.compile(r"(-?\d+)(?:\s*/\s*2\^(\d+))?")


def cases(options):
    for group, names, flags in [
        ("solve real", SUITE, ["--real"]),
        ("solve all", SUITE, []),
        ("solve outside", OUTSIDE, ["--real"]),
    ]:
        for name in names.split():
            yield Case(group, name, partial(programs, name, flags), agree=same_points)


def programs(name, flags, workspace):
    """Each answer is a list of real points."""
    text = families.text(name, 0)
    source, count = workspace.write("system.ms", text), len(families.split(text)[0])
    yield workspace.escalier("solve", source, "--json", *flags, answer=our_points)
    arguments = ("-t", workspace.options.threads, "-f", source, "-o", "msolve.out")
    answer = partial(msolve_points, count=count)
    yield workspace.peer("msolve", *arguments, output="msolve.out", answer=answer)


def our_points(path):
    solutions = json.loads(path.read_text(encoding="utf-8"))["solutions"]
    return [[float(z["re"]) for z in s["coordinates"].values()] for s in solutions if s["real"]]


def msolve_points(path, count):
    """After the dimension and the number of lists come two ends for each coordinate."""
    ends = END.findall(path.read_text(encoding="utf-8"))[2:]
    lower = [float(mpq(mpz(numerator), 2 ** int(power or 0))) for numerator, power in ends[::2]]
    return [lower[start : start + count] for start in range(0, len(lower), count)]


def same_points(ours, theirs):
    def near(first, second):
        pairs = zip(first, second, strict=True)
        return all(isclose(a, b, rel_tol=1e-12, abs_tol=1e-20) for a, b in pairs)

    return len(ours) == len(theirs) and all(any(near(a, b) for a in ours) for b in theirs)
