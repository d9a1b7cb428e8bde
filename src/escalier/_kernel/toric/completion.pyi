from collections.abc import Sequence
from typing import final

from escalier._kernel.control import Control
from escalier._kernel.toric.moves import Moves

@final
class Completion: ...

def groebner(
    generators: Moves,
    costs: Sequence[Sequence[int]],
    active: Sequence[int],
    grading: Sequence[int],
    control: Control,
) -> Moves: ...
def minimal_generators(
    generators: Moves, active: Sequence[int], grading: Sequence[int], control: Control
) -> Moves: ...
