from collections.abc import Callable, Iterable
from typing import Self, TypeVar, final

from escalier.settings import Settings

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

class Cancelled(Exception): ...  # noqa: N818  (a signal between threads, not an error)

def checkpoint() -> None: ...

@final
class Control:
    def __new__(cls, task: str | None = None) -> Self: ...
    @property
    def settings(self) -> Settings: ...
    @property
    def threads(self) -> int: ...
    def __enter__(self) -> Self: ...
    def __exit__(self, *exception: object) -> None: ...
    def report(self, status: str) -> None: ...
    def map(
        self,
        function: Callable[[_Item], _Result],
        items: Iterable[_Item],
        threads: int | None = None,
    ) -> list[_Result]: ...
