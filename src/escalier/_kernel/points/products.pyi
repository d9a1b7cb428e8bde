from collections.abc import Iterable, Sequence
from typing import Self, SupportsInt, final

from escalier._kernel.control import Control

@final
class IntegerRows:
    def __new__(cls, rows: list[Sequence[SupportsInt]], width: int) -> Self: ...
    def combine(
        self, indices: Iterable[int], coefficients: Iterable[SupportsInt], control: Control
    ) -> list[int]: ...
