"""Fields, monomial orders, rings and their polynomials."""

from escalier.polynomials import orders
from escalier.polynomials.fields import GF, QQ, Field
from escalier.polynomials.polynomial import Polynomial
from escalier.polynomials.ring import Ring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier.polynomials.extensions import NumberField, RationalFunctions

__all__ = ["GF", "QQ", "Field", "NumberField", "Polynomial", "RationalFunctions", "Ring", "orders"]


def __getattr__(name: str) -> object:
    if name in ("NumberField", "RationalFunctions"):  # they load python-flint
        from escalier.polynomials import extensions

        return getattr(extensions, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
