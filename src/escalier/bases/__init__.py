"""Gröbner bases: the choice of method, many primes, changes of order, and proofs."""

from escalier.bases.basis import GroebnerBasis
from escalier.bases.division import divide, is_groebner, s_polynomial
from escalier.bases.methods import eliminate, groebner

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier.bases.sweep import Sweep

__all__ = [
    "GroebnerBasis",
    "Sweep",
    "divide",
    "eliminate",
    "groebner",
    "is_groebner",
    "s_polynomial",
]


def __getattr__(name: str) -> object:
    if name == "Sweep":  # it loads the kernels for Q, which most runs over GF(p) do without
        from escalier.bases.sweep import Sweep

        return Sweep
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
