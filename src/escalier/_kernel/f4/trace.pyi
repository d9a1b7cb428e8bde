from typing import final

from escalier._kernel.control import Control
from escalier._kernel.lifting.shape import Shape
from escalier._kernel.polynomials.terms import Terms

@final
class Trace:
    @property
    def shape(self) -> Shape: ...
    def replay(
        self, inputs: list[Terms], prime: int, control: Control, check: bool = False
    ) -> tuple[bytes, bool] | None: ...
