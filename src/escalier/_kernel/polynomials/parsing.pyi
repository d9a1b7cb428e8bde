from collections.abc import Callable, Mapping
from typing import Literal, final

from escalier._kernel.polynomials.terms import Context, Terms
from escalier.errors import DivisionError, ParseError, SizeLimitError

class OversizedTextError(ParseError, SizeLimitError): ...
class DivisionInTextError(ParseError, DivisionError): ...

@final
class Sum: ...

@final
class Parser: ...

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
