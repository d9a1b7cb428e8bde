from typing import final

@final
class Basis: ...
