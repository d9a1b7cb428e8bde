from collections.abc import Sequence
from typing import Self, final

from escalier._kernel.control import Control
from escalier._kernel.modular.dense import Dense

@final
class Multiplication:
    def __new__(
        cls, shifts: Sequence[tuple[int, int]], border: Sequence[int], first_row: int
    ) -> Self: ...
    def apply(
        self, forms: Dense, vectors: Dense, source: int, target: int, count: int, control: Control
    ) -> None: ...
