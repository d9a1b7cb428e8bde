"""Ideals of points in process, beside Singular's ``interpolation``."""

import random
from functools import partial

import escalier as es
from bench.contenders import ESCALIER
from bench.digest import digest
from bench.measure import Case


def cases(options):
    yield Case("points", "1000 in GF(32003)^4", partial(ideals, 1000, 4, 32003, 32003))
    yield Case("points", "200 in {0..49}^3 over Q", partial(ideals, 200, 3, 50, 0))
    large = partial(ideals, 10_000, 4, 32003, 32003, alone=True)
    yield Case("many-points", "10000 in GF(32003)^4", large, optional=True)


def random_points(count, dimension, side):
    rng, points = random.Random(count), {}
    while len(points) < count:
        points[tuple(rng.randrange(side) for _ in range(dimension))] = None
    return list(points)


def ideals(count, dimension, side, characteristic, workspace, alone=False):
    points, names = random_points(count, dimension, side), "wxyz"[-dimension:]
    answer = partial(digest, characteristic=characteristic)
    if alone:  # a process of its own, so that its memory is measured
        path = workspace.write("points.csv", "\n".join(",".join(map(str, p)) for p in points))
        code = f"print(len(es.Points({str(path)!r}, field={characteristic}).groebner()))"
        yield workspace.script(code, answer=lambda output: output.read_text())
        return

    def ours():
        return es.Points(points, es.Ring(list(names), characteristic)).ideal()

    yield workspace.call(ESCALIER, ours, answer=lambda ideal: answer(str(ideal.groebner())))
    maximal = ("ideal({})".format(",".join(map("{}-{}".format, names, p))) for p in points)
    script = f"""
        ring r = {characteristic}, ({",".join(names)}), dp;
        short = 0;
        list points = {",".join(maximal)};
        string(interpolation(points, 1:{count}));"""
    yield workspace.singular(script, answer=answer)
