from typing import final

@final
class PairClasses: ...
