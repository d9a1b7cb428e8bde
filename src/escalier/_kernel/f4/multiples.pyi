from typing import final

@final
class Multiples: ...
