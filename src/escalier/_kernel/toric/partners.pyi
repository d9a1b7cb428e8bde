from typing import final

@final
class Partners: ...
