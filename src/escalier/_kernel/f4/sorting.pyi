from typing import final

@final
class Sorter: ...
