from typing import final

class ExponentOverflow(Exception): ...  # noqa: N818

@final
class MonomialTable: ...
