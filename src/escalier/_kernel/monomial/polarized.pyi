from collections.abc import Iterable
from typing import final

@final
class Polarization: ...

@final
class Generators: ...

@final
class Memo: ...

def minimal_generators(
    monomials: Iterable[tuple[int, ...]], variable_count: int
) -> list[tuple[int, ...]]: ...
