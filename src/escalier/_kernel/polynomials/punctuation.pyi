from typing import Self, final

from escalier._kernel.polynomials.scanning import Scanner

@final
class Punctuation:
    def __new__(cls, scanner: Scanner, style: str, count: int) -> Self: ...
