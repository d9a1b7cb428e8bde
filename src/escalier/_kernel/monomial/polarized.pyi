from collections.abc import Iterable

def minimal_generators(
    monomials: Iterable[tuple[int, ...]], variable_count: int
) -> list[tuple[int, ...]]: ...
