from typing import Self, final

from escalier._kernel.control import Control

class BudgetExceeded(Exception): ...

@final
class Meter:
    def __new__(cls, budget: int | None = None, control: Control | None = None) -> Self: ...
    @property
    def work(self) -> int: ...
