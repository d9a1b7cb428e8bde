from collections.abc import Iterable
from typing import Literal, Self, TypeAlias, final, overload

from escalier._kernel.control import Control
from escalier._kernel.polynomials.terms import Context, Terms

_WithCofactors: TypeAlias = tuple[list[Terms], list[list[Terms]]]

@final
class History:
    def __new__(cls, input_count: int) -> Self: ...

@final
class Engine:
    def __new__(
        cls, context: Context, control: Control | None, history: History | None = None
    ) -> Self: ...

@overload
def buchberger(
    context: Context,
    polynomials: Iterable[Terms],
    *,
    cofactors: Literal[False] = False,
    budget: None = None,
) -> list[Terms]: ...
@overload
def buchberger(
    context: Context,
    polynomials: Iterable[Terms],
    *,
    cofactors: Literal[False] = False,
    budget: int | None,
) -> list[Terms] | None: ...
@overload
def buchberger(
    context: Context, polynomials: Iterable[Terms], *, cofactors: Literal[True], budget: None = None
) -> _WithCofactors: ...
@overload
def buchberger(
    context: Context, polynomials: Iterable[Terms], *, cofactors: Literal[True], budget: int | None
) -> _WithCofactors | None: ...
def is_groebner(context: Context, polynomials: Iterable[Terms]) -> bool: ...
