from collections.abc import Sequence
from typing import final

@final
class Numerator: ...

@final
class PivotSearch: ...

def numerator(
    monomials: Sequence[tuple[int, ...]], variable_count: int, weights: Sequence[int]
) -> dict[int, int]: ...
