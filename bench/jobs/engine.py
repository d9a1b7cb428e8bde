"""The engine beside itself, in process: sweeps, and the rate of its inner loop."""

import random
from array import array
from functools import partial

import escalier as es
from bench import families
from bench.contenders import ESCALIER
from bench.measure import Case
from escalier._kernel.control import Control
from escalier._kernel.modular.dense import Dense, RowSpace

PRIME = 2**31 - 1
RANK, WIDTH = 1024, 3072
MULTIPLY_ADDS = sum(row * WIDTH - row**2 // 2 for row in range(RANK))


def cases(options):
    yield Case("sweep", "katsura-9 afresh", partial(katsura, replayed=False))
    yield Case("sweep", "katsura-9 replayed", partial(katsura, replayed=True))
    yield Case("kernel", f"echelon form, {MULTIPLY_ADDS / 1e9:.2f} G multiply-adds", echelon_form)


def katsura(workspace, *, replayed):
    """The monomials of katsura-9, with random coefficients."""
    variables, _, texts = families.split(families.text("katsura-9", PRIME))
    ring, rng = es.Ring(variables, es.GF(PRIME)), random.Random(9)
    template, system = (
        [ring({m: rng.randrange(1, PRIME) for m in ring(text).terms()}) for text in texts]
        for _ in range(2)
    )
    function = es.Sweep(template).groebner if replayed else es.groebner

    def answer(basis):
        if basis != es.groebner(system):
            raise ValueError("it differs from a fresh basis")

    yield workspace.call(ESCALIER, partial(function, system), answer=answer)


def echelon_form(workspace):
    rng = random.Random(0)
    matrix = Dense(RANK, WIDTH, PRIME)
    matrix.write(0, array("Q", (rng.randrange(PRIME) for _ in range(RANK * WIDTH))))
    yield workspace.call(
        ESCALIER, lambda: RowSpace(WIDTH, PRIME, Control()).add(matrix, 0, RANK), answer=len
    )
