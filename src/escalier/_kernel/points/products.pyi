from collections.abc import Iterable, Sequence
from typing import Self, SupportsInt, final

from escalier._kernel.control import Control
from escalier._kernel.modular.dense import Dense

@final
class IntegerRows:
    def __new__(cls, rows: list[Sequence[int]], width: int) -> Self: ...
    def columns_modulo(self, prime: int) -> Dense: ...
    def combine(
        self, indices: Iterable[int], coefficients: Iterable[SupportsInt], control: Control
    ) -> list[int]: ...
