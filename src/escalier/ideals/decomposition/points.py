"""The maximal ideals above an ideal of dimension zero, by linear algebra alone.

Each belongs to an irreducible factor q of a rational univariate representation. Modulo a prime,
the coordinates are polynomials in a root of q, and a change of order gives their relations.
"""

from __future__ import annotations

from collections.abc import Sequence

from escalier._kernel.control import Control
from escalier._kernel.f4.engine import UnluckyPrime
from escalier.bases import GroebnerBasis
from escalier.bases.fglm import ChangeOfOrder
from escalier.bases.lifting import lift
from escalier.bases.packed import Packed
from escalier.bases.runs import Run, Task
from escalier.ideals.span import Span
from escalier.polynomials import Ring
from escalier.polynomials.orders import Blocks
from escalier.polynomials.univariate.dense import Dense, dense_ring
from escalier.quotients.algebra import Algebra
from escalier.quotients.lifting import modulo
from escalier.quotients.separation import parametrize


def maximal_ideals(ideal: Span, algebra: Algebra) -> list[Span]:
    """Over Q they are not proved. The field must be Q or GF(p) for a prime below 2^63."""
    found = []
    for _, (whole, numerators, _) in parametrize(algebra):
        for factor, _ in algebra.dense.factor(whole):
            if factor.degree() == algebra.size:
                return [ideal]
            task = _Relations(ideal.ring, [factor, algebra.dense.derivative(whole), *numerators])
            found.append(Span.of_basis(task.basis()))
    return found


class _Relations(Task):
    """From q, a denominator and the numerators: the relations among those fractions modulo q."""

    def __init__(self, ring: Ring, polynomials: Sequence[Dense]) -> None:
        self._ring, self._polynomials = ring, polynomials
        self._wider = ring.extended()
        self.context = self._wider._context

    def basis(self) -> GroebnerBasis:
        p = self._ring.field.characteristic
        with Control("prime ideal") as control:
            if p:
                run = self.start(p, control, record=False)
                terms = Packed(run.shape, run.image).all_terms()
            else:
                terms = lift(self, control)
        return GroebnerBasis._trusted(self._ring, map(self._wider._wrap, terms), bool(p))

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        return _Image(self, prime, control)

    def fingerprint(self) -> int:
        return hash(tuple(c.numer() for f in self._polynomials for c in f.coeffs()))

    def change_of_order(self, prime: int) -> ChangeOfOrder:
        """From the basis of q(t) and each x - x(t), to that of the members without t."""
        count = len(self._ring.variables)
        ring = self._wider.with_field(prime).with_order(Blocks(count, 1))
        dense, images = dense_ring(ring.field), list(self._polynomials)
        if not self._ring.field.characteristic:
            images = [modulo(f, prime) for f in images]
            if any(f is None for f in images) or dense.gcd(*images[:2]).degree() > 0:
                raise UnluckyPrime
        factor, denominator, *numerators = images
        inverse = dense.invert(denominator % factor, factor)
        values = [dense.write(f * inverse % factor, ring, count) for f in numerators]
        basis = [x - value for x, value in zip(ring.gens, values, strict=False)]
        basis.append(dense.write(factor, ring, count))
        return ChangeOfOrder(self.context, [f._terms for f in basis], [count])


class _Image(Run):
    """A finished run. Each prime has an input of its own, so a replay is another whole run."""

    task: _Relations

    def __init__(self, task: _Relations, prime: int, control: Control) -> None:
        run = task.change_of_order(prime).start(prime, control, record=False)
        run.advance()
        self.task, self.prime, self._control = task, prime, control
        self.shape, self.image = run.shape, run.image

    def replay(self, prime: int) -> bytes | None:
        try:
            other = _Image(self.task, prime, self._control)
        except UnluckyPrime:
            return None
        return other.image if other.shape.leads() == self.shape.leads() else None
