from typing import final

@final
class Binomials: ...
