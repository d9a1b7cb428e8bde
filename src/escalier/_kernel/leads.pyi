from typing import Self, final

@final
class LeadSet:
    def __new__(cls, variable_count: int) -> Self: ...
