from array import array
from collections.abc import Iterator
from typing import Self, final

from escalier._kernel.control import Control
from escalier._kernel.polynomials.terms import Terms

MOST_COLUMNS: int

@final
class TruncatedBasis:
    def __new__(
        cls, polynomials: list[Terms], prime: int, precision: int, control: Control
    ) -> Self: ...
    @property
    def work(self) -> int: ...
    @property
    def is_exact(self) -> bool: ...
    @property
    def needed_precision(self) -> int: ...
    def advance(self, work_limit: int) -> bool: ...
    def leads(self) -> list[tuple[int, ...]]: ...
    def reduced_tails(
        self, staircase: list[tuple[int, ...]], initial_forms: bool
    ) -> Iterator[tuple[int, array[int]]]: ...
