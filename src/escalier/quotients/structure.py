"""The finer structure of multiplication by one element: Jordan blocks, and its semisimple part."""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier.quotients import matrices
from escalier.quotients.powers import Powers

if TYPE_CHECKING:
    from escalier.polynomials import Polynomial
    from escalier.polynomials.univariate.dense import Dense
    from escalier.quotients.algebra import Algebra


def jordan_blocks(algebra: Algebra, f: Polynomial) -> list[tuple[Dense, tuple[int, ...]]]:
    """Each irreducible polynomial of eigenvalues, and the block sizes at each of its roots."""
    dense, minimal = algebra.dense, algebra.minimal_polynomial(f)
    dense.separable_part(minimal)  # refuses eigenvalues that are inseparable
    whole = minimal if minimal.degree() == algebra.size else algebra.characteristic_polynomial(f)
    result = []
    for q, total in sorted(dense.factor(whole), key=lambda pair: pair[0].degree()):
        largest = next(e for e in range(total, 0, -1) if not minimal % q**e)
        # Item k is the dimension of the kernel of q(f)^k, for each root.
        kernels = (
            [0, *(_nullity(algebra, f, q**k) // q.degree() for k in range(1, largest))]
            if (largest < total)
            else list(range(total))
        )
        kernels += [total, total]
        sizes = [
            k
            for k in range(largest, 0, -1)
            for _ in range(2 * kernels[k] - kernels[k - 1] - kernels[k + 1])
        ]
        result.append((q, tuple(sizes)))
    return result


def _nullity(algebra: Algebra, f: Polynomial, polynomial: Dense) -> int:
    tables = algebra.tables
    rows = tables.multiples(Powers(tables, algebra.multiplier(f)).substitute_in(polynomial))
    return algebra.size - matrices.rank(algebra.field, algebra.numbers.elements(rows))


def semisimple_part(algebra: Algebra, f: Polynomial) -> Polynomial:
    """The root near f of its square-free minimal polynomial, by Newton's method (Chevalley)."""
    dense, minimal = algebra.dense, algebra.minimal_polynomial(f)
    part = dense.separable_part(minimal)
    if part == minimal:
        return f
    root = dense.make([0, 1])
    while error := dense.compose(part, root, minimal):
        slope = dense.compose(dense.derivative(part), root, minimal)
        root = (root - error * dense.invert(slope, minimal)) % minimal
    return algebra.substitute(root, f)
