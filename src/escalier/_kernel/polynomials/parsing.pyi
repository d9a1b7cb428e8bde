from collections.abc import Callable, Mapping
from typing import Literal

from escalier._kernel.polynomials.terms import Context, Terms

def parse(
    text: str,
    context: Context,
    variables: dict[str, int],
    constants: Mapping[str, object],
    explain: Callable[[str], str],
    style: Literal["single", "lines", "list"],
    start: int = 0,
    count: int = -1,
) -> list[Terms]: ...
