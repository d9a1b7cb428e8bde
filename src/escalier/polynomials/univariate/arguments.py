"""Reading the arguments of the functions in one variable."""

from __future__ import annotations

from typing import TYPE_CHECKING

from escalier.errors import InputError, UnsupportedError
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.fields import QQ
from escalier.polynomials.univariate.dense import Dense, dense_ring

if TYPE_CHECKING:
    from escalier.polynomials import Polynomial, Ring


class Arguments:
    """Some polynomials of one ring, and the variables that occur in them."""

    def __init__(self, *items: object) -> None:
        self.ring, self.polynomials = as_polynomials(items)
        if len(self.polynomials) != len(items):
            raise InputError("each argument must be exactly one polynomial")
        degrees = [f.degrees() for f in self.polynomials]
        self.used = [v for v, column in enumerate(zip(*degrees, strict=True)) if any(column)]
        self.dense = dense_ring(self.ring.field)

    def index(self, advice: str = "") -> int:
        """The position of the one variable."""
        if len(self.used) > 1:
            names = ", ".join(self.ring.variables[v] for v in self.used)
            raise InputError(f"only one variable may occur here, but {names} do{advice}")
        return self.used[0] if self.used else 0

    def read(self) -> list[Dense]:
        """The polynomials in dense form."""
        return [self.dense.read(f, self.index()) for f in self.polynomials]

    def write(self, f: Dense) -> Polynomial:
        """A dense polynomial as one of the ring."""
        return self.dense.write(f, self.ring, self.index())

    def require_nonzero(self, what: str) -> None:
        """Refuse the zero polynomial, which has no ``what``."""
        if not all(self.polynomials):
            raise InputError(f"the zero polynomial has no {what}")


def require_rationals(ring: Ring, what: str) -> None:
    """Refuse any field but Q."""
    if ring.field != QQ:
        raise UnsupportedError(f"{what} can be computed over QQ only, not over {ring.field}")
