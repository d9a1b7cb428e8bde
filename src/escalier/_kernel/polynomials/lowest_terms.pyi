"""The coefficients of a polynomial in lowest terms."""

from typing import final

@final
class Chunk: ...
