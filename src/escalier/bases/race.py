"""Computations of one result that take turns, since nothing tells beforehand which is fastest."""

from __future__ import annotations

from escalier._kernel.exact.buchberger import buchberger
from escalier._kernel.f4.engine import UnluckyPrime
from escalier.bases.packed import Listed, Packed
from escalier.bases.runs import UNLIMITED
from escalier.errors import MemoryLimitError, SizeLimitError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from escalier._kernel.control import Control
    from escalier._kernel.polynomials.terms import Context, Terms
    from escalier.bases.runs import Run, Task

    Result = tuple[Listed, bool]  # the polynomials, and whether they are proved
    Pace = Callable[[int], int]  # an entrant's work, when the race has come so far

_FIRST_LAP = 100_000  # work


def full_pace(distance: int) -> int:
    return distance


def outsider(distance: int) -> int:
    """A share that falls as the race goes on: an outsider mostly wins early or never."""
    return int(8 * distance**0.75)


def long_shot(distance: int) -> int:
    return outsider(distance) // 8


class Entrant:
    """A computation that can be given ever more work. It is out once it has met a limit."""

    pace: Pace
    is_out = False

    def advance(self, work_limit: int) -> bool:
        """Go on until it is done, or has had so much work in all. Return whether it is done."""
        raise NotImplementedError

    def result(self) -> Result:
        raise NotImplementedError

    def retire(self) -> None:
        """Give up, and free the memory."""
        self.is_out = True


class Modular(Entrant):
    """A task modulo its field's prime. Over Q it races at a random one, and is lifted if it wins.

    Under a seed, another ``attempt`` draws other primes.
    """

    def __init__(
        self, task: Task, control: Control, pace: Pace = full_pace, attempt: int = 0
    ) -> None:
        self.task, self.pace, self._control, self._attempt = task, pace, control, attempt
        self._prime = task.context.characteristic
        self._run: Run | None = None
        self._primes: Iterator[int] = iter([self._prime])
        if not self._prime:
            from escalier.bases.primes import random_primes

            self._primes = random_primes(attempt)

    def advance(self, work_limit: int) -> bool:
        while True:
            try:
                self._run = self._run or self.task.start(
                    next(self._primes), self._control, record=not self._prime
                )
                return self._run.advance(work_limit)
            except UnluckyPrime:
                self._run = None

    def result(self) -> Result:
        self.advance(UNLIMITED)
        run, self._run = self._run, None
        assert run is not None
        if self._prime:
            return Packed(run.shape, run.image), not run.guessed
        return Listed(self.lift(run)), False

    def lift(self, run: Run) -> list[Terms]:
        from escalier.bases.lifting import lift

        return lift(self.task, self._control, run, self._attempt)

    def retire(self) -> None:
        self.is_out, self._run = True, None


class Exact(Entrant):
    """Buchberger's algorithm. It cannot pause, so it starts afresh when its budget has trebled."""

    def __init__(self, context: Context, generators: list[Terms], pace: Pace, tried: int) -> None:
        self.pace, self._context, self._generators, self._tried = pace, context, generators, tried
        self._basis: list[Terms] | None = None

    def advance(self, work_limit: int) -> bool:
        if self._basis is None and work_limit >= 3 * self._tried:
            self._basis = buchberger(self._context, self._generators, budget=work_limit)
            self._tried = work_limit
        return self._basis is not None

    def result(self) -> Result:
        if self._basis is None:
            self._basis = buchberger(self._context, self._generators)
        return Listed(self._basis), True


def race(*entrants: Entrant) -> Entrant:
    """The first to finish, or the last one left. The others can go on in a later race."""
    distance = _FIRST_LAP
    while True:
        for entrant in entrants:
            running = [other for other in entrants if not other.is_out]
            if len(running) == 1:
                return running[0]
            try:
                if not entrant.is_out and entrant.advance(entrant.pace(distance)):
                    return entrant
            except (SizeLimitError, MemoryLimitError):
                entrant.retire()
        distance = min(distance + distance // 2, UNLIMITED)
        if distance == UNLIMITED:
            return running[0]
