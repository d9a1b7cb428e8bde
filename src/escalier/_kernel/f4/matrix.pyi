from typing import final

@final
class Matrix: ...
