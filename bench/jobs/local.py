"""Milnor and Tjurina numbers, and the Segre ideal as a kernel, beside Singular."""

from functools import partial
from itertools import product

from bench.measure import Case

# By name: the variables, the characteristic and the equation.
SINGULARITIES = {
    "triple-plane-24": ("x,y,z", 32003, "x*y*z*(x+y+z)^2 + (x+y+z)^3 + x^24 + y^24 + z^24"),
    "fourfold-cone": ("x,y,z", 32003, "(x*y+z^2+x^3)^4 + (x+y+z)^13 + x^14 + y^15 + z^16"),
    "sparse-21": (
        "x,y,z",
        32003,
        "x^8*y^6 + x^10*y^5 + x^8*y^7 + 2*x^7*y^8 + x^7*y^6*z^2 + x^17 + x^6*y^10 + y^19 + z^21",
    ),
    "threefold": (
        "x,y,z,w",
        32003,
        "(x^2+y^3+z^3+w^2)^2 + x*y*z*w*(x+2*y+3*z) + x^6 + y^7 + z^7 + w^7",
    ),
    "double-cone": ("x,y,z", 0, "(x*y+z^2+x^3)^2 + (x+y+z)^7 + x^8 + y^9 + z^10"),
}


def cases(options):
    for name, singularity in SINGULARITIES.items():
        yield Case("milnor-tjurina", name, partial(invariants, *singularity))
    yield Case("segre", "P4xP4", partial(segre_kernel, 4, 4))


def numbers(path):
    return path.read_text(encoding="utf-8").split()


def invariants(variables, characteristic, equation, workspace):
    code = f"""
f = es.Ring("{variables}", {characteristic})("{equation}")
print(es.geometry.milnor_number(f), es.geometry.tjurina_number(f))"""
    yield workspace.script(code, answer=numbers)
    script = f"""
        ring r = {characteristic}, ({variables}), ds;
        poly f = {equation};
        vdim(std(jacob(f)));
        vdim(std(jacob(f) + f));"""
    yield workspace.singular(script, answer=numbers)


def segre_kernel(n, m, workspace):
    """The number of elements in the kernel's basis, its dimension and its degree."""
    pairs = list(product(range(n + 1), range(m + 1)))
    source = ",".join(f"z{i}_{j}" for i, j in pairs)
    target = ",".join([f"x{i}" for i in range(n + 1)] + [f"y{j}" for j in range(m + 1)])
    images = [f"x{i}*y{j}" for i, j in pairs]
    code = f"""
kernel = es.RingMap(es.Ring("{source}"), es.Ring("{target}"), {images}).kernel()
print(len(kernel), kernel.dimension(), kernel.degree())"""
    yield workspace.script(code, answer=numbers)
    script = f"""
        ring target = 0, ({target}), dp;
        ideal images = {",".join(images)};
        ideal nothing = 0;
        ring source = 0, ({source}), dp;
        ideal found = std(preimage(target, images, nothing));
        size(found); dim(found); mult(found);"""
    yield workspace.singular(script, answer=numbers)
