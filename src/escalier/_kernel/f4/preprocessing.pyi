from typing import final

@final
class Draft: ...
