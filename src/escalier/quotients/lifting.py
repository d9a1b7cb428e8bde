"""Polynomials in one variable over Q, from their images modulo many primes."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from escalier._kernel.control import Control
from escalier._kernel.f4.engine import UnluckyPrime
from escalier._kernel.lifting.shape import Shape
from escalier.bases.lifting import lift
from escalier.bases.runs import Run, Task
from escalier.errors import DivisionError
from escalier.polynomials import Ring
from escalier.polynomials.univariate.dense import RATIONAL, Dense, ResiduePolynomials
from escalier.quotients.numbers import Residues
from escalier.quotients.powers import Powers
from escalier.settings import settings

if TYPE_CHECKING:
    from collections.abc import Callable

    from escalier.polynomials import Polynomial
    from escalier.quotients.algebra import Algebra

    Reading = Callable[[Powers], list[Dense]]

_RING = Ring("t")


def lift_monic(algebra: Algebra, element: Polynomial, read: Reading) -> list[Dense]:
    """The monic polynomials that ``read`` finds in an element's powers modulo nearly all primes.

    The other primes must show in the degrees, or by a `DivisionError`. The result is confirmed at
    a prime that had no part in it. An executor takes part if ``read`` can be pickled.
    """
    # An image is many short steps under the GIL, so threads would only wait for one another.
    with settings(threads=1), Control("lifting") as control:
        lifted = lift(_Monic(algebra, element, read), control)
    return [RATIONAL.read(_RING._wrap(terms)) for terms in lifted]


class _Monic(Task):
    context = _RING._context

    def __init__(self, algebra: Algebra, element: Polynomial, read: Reading) -> None:
        self.algebra, self._element, self._read = algebra, element, read
        self._multiplier = algebra.multiplier(element)

    def __reduce__(self) -> tuple[object, ...]:
        return _Monic, (self.algebra, self._element, self._read)

    def modulo(self, prime: int) -> tuple[list[int], bytes] | None:
        """The degrees and the centred lower coefficients. None if there is no image."""
        try:
            found = self._read(Powers(self.algebra.tables_over(Residues(prime)), self._multiplier))
        except DivisionError:
            return None
        tails = np.array([int(c) for f in found for c in f.coeffs()[-2::-1]], np.int32)
        tails[tails > prime // 2] -= prime
        return [f.degree() for f in found], tails.tobytes()

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        return _Image(self, prime)

    def fingerprint(self) -> int:
        return hash(tuple(f._terms for f in (*self.algebra.basis, self._element)))


class _Image(Run):
    """Each prime is computed in full, and fits if it gives the degrees of the first."""

    task: _Monic

    def __init__(self, task: _Monic, prime: int) -> None:
        if (found := task.modulo(prime)) is None:
            raise UnluckyPrime
        self.task, self.prime, self.work = task, prime, 500 * task.algebra.size**2
        self._degrees, self.image = found
        powers, leads = [(k,) for k in range(max(self._degrees))], [(d,) for d in self._degrees]
        self.shape = Shape.of_relations(task.context, powers, leads, self._degrees)

    def replay(self, prime: int) -> bytes | None:
        degrees, image = self.task.modulo(prime) or (None, None)
        return image if degrees == self._degrees else None

    def recompute(self, prime: int, control: Control) -> tuple[Shape, bytes] | None:
        image = self.replay(prime)
        return None if image is None else (self.shape, image)


def modulo(f: Dense, prime: int) -> Dense | None:
    """The image of a polynomial over Q, or None if it has none."""
    if not (denominator := int(f.denom() % prime)):
        return None
    return ResiduePolynomials(prime).make(f.numer().coeffs()) * pow(denominator, -1, prime)
