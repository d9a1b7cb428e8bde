from collections.abc import Callable
from typing import Any, Self

from typing_extensions import disjoint_base

def is_word_prime(n: int) -> bool: ...

@disjoint_base
class Domain:
    @property
    def characteristic(self) -> int: ...
    def zero(self) -> Any: ...

class ResidueDomain(Domain):
    def __new__(cls, prime: int) -> Self: ...

@disjoint_base
class ObjectDomain(Domain):
    def __new__(
        cls,
        characteristic: int,
        lift: Callable[[Any], Any],
        lower: Callable[[Any], Any],
        describe: Callable[[Any], str],
    ) -> Self: ...
