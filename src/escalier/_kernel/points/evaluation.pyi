from array import array
from collections.abc import Iterable, Sequence
from typing import Self, final

from escalier._kernel.control import Control
from escalier._kernel.lifting.shape import Shape
from escalier._kernel.modular.dense import Dense
from escalier._kernel.polynomials.terms import Context

@final
class Monomials:
    def __new__(cls, monomials: Iterable[tuple[int, ...]], variable_count: int) -> Self: ...
    @property
    def count(self) -> int: ...
    def evaluate(
        self,
        matrix: Dense,
        coordinates: array[int],
        derivatives: list[tuple[int, ...] | None],
        control: Control,
        transposed: bool = False,
    ) -> None: ...

def set_column(matrix: Dense, column: int, rows: Iterable[int], values: Iterable[int]) -> None: ...
def combinations_shape(
    context: Context, monomials: Sequence[tuple[int, ...]], count: int
) -> Shape: ...
