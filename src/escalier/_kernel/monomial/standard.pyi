from collections.abc import Container, Iterable
from typing import Self, final

@final
class Staircase:
    def __new__(cls, monomials: Iterable[tuple[int, ...]], variable_count: int) -> Self: ...
    def __contains__(self, monomial: tuple[int, ...], /) -> bool: ...

@final
class Layer: ...

def next_degree(
    monomials: list[tuple[int, ...]], generators: Container[tuple[int, ...]], variable_count: int
) -> list[tuple[int, ...]]: ...
