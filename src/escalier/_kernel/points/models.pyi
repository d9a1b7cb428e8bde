from collections.abc import Sequence
from typing import Self, final

from escalier._kernel.control import Control

@final
class ModelCounter:
    def __new__(
        cls,
        models: list[tuple[int, ...]],
        size: int,
        monomial_count: int,
        run_count: int,
        control: Control,
    ) -> Self: ...
    @property
    def model_count(self) -> int: ...
    def add_prime(self, prime: int, table: bytearray) -> None: ...
    def count(self, runs: Sequence[int], every_prime: bool = True) -> int: ...
