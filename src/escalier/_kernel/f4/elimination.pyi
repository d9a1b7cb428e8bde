from typing import final

@final
class Elimination:
    @property
    def guessed(self) -> bool: ...
