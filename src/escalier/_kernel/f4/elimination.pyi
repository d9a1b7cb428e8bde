from enum import IntEnum
from typing import final

class Mode(IntEnum):
    FAST = 0
    RECORD = 1
    CERTAIN = 2
    REPLAY = 3

@final
class Elimination:
    @property
    def guessed(self) -> bool: ...
