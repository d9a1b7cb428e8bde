from typing import Self, final

from escalier._kernel.control import Control

class BudgetExceeded(Exception): ...  # noqa: N818  (a signal, not a failure)

@final
class Meter:
    def __new__(cls, budget: int | None = None, control: Control | None = None) -> Self: ...
    @property
    def work(self) -> int: ...
