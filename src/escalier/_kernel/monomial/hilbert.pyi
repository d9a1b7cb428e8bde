from collections.abc import Sequence

def numerator(
    monomials: Sequence[tuple[int, ...]], variable_count: int, weights: Sequence[int]
) -> dict[int, int]: ...
