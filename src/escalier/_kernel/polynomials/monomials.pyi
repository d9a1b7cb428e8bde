from typing import Self, TypeAlias, final

_Rows: TypeAlias = tuple[tuple[tuple[int, int], ...], ...]

class LayoutOverflow(Exception): ...  # noqa: N818  (a signal, not a failure)

@final
class Layout:
    def __new__(cls, variable_count: int, rows: _Rows, bits: int) -> Self: ...
    @property
    def bits(self) -> int: ...
    @property
    def words(self) -> int: ...
    @property
    def variable_count(self) -> int: ...

def narrowest_layout(variable_count: int, order_rows: _Rows) -> Layout: ...
