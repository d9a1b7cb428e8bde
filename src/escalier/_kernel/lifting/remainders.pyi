from typing import final

@final
class Remainders: ...
