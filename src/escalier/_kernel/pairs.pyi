from collections.abc import Sequence
from typing import Self, final

@final
class PairSet:
    def __new__(cls, variable_count: int, weights: Sequence[int] | None = None) -> Self: ...
