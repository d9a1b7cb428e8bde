from collections.abc import Sequence
from typing import Self, final

from escalier._kernel.polynomials.terms import Context, Terms

@final
class MonomialTexts:
    def __new__(cls, names: Sequence[str]) -> Self: ...

@final
class Printer:
    def __new__(cls, context: Context, names: Sequence[str]) -> Self: ...
    def text(self, terms: Terms) -> bytes: ...
