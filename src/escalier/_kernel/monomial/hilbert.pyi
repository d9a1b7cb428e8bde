from collections.abc import Iterable, Sequence

def numerator(
    monomials: Iterable[tuple[int, ...]], variable_count: int, weights: Sequence[int]
) -> dict[int, int]: ...
