"""One computation modulo one prime, which can pause and can later be replayed for other primes."""

from __future__ import annotations

from escalier._kernel.f4.engine import F4, UnluckyPrime
from escalier._kernel.f4.table import ExponentOverflow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.control import Control
    from escalier._kernel.f4.trace import Trace
    from escalier._kernel.lifting.shape import Shape
    from escalier._kernel.polynomials.terms import Context, Terms

UNLIMITED = 2**61


class Task:
    """Polynomials of a context that are to be computed from others, modulo any prime.

    Under proof over GF(p), no random mixtures are used.
    """

    context: Context

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        """Begin a run. It raises UnluckyPrime, now or later, if the input has no image."""
        raise NotImplementedError

    def fingerprint(self) -> int:
        """A number that depends on every coefficient of the input."""
        raise NotImplementedError


class Run:
    """A task under way. Once it is done, ``shape`` and ``image`` hold the result."""

    task: Task
    prime: int
    shape: Shape
    image: bytes
    work = 0  # the effort so far, in units of a nanosecond or two
    guessed = False  # the result rests on random linear algebra

    def advance(self, work_limit: int = UNLIMITED) -> bool:
        """Go on until the run is done, or ``work`` is at the limit. Return whether it is done.

        A run that cannot pause does all its work when it is made.
        """
        return True

    def replay(self, prime: int) -> bytes | None:
        """The image for another prime, if the run was recorded; None if that prime does not fit."""
        raise NotImplementedError

    def recompute(self, prime: int, control: Control) -> tuple[Shape, bytes] | None:
        """The result for another prime, taking nothing on trust; None if this run does not fit."""
        try:
            run = self.task.start(prime, control, record=False)
            run.advance()
        except UnluckyPrime:
            return None
        return run.shape, run.image


class EngineTask(Task):
    """A task for the F4 engine. Subclasses say how to begin, to step and to end."""

    inputs: list[Terms]  # in the order in which the engine gets them
    weights: Sequence[int] | None = None
    sugar = False

    def begin(self, engine: F4) -> None:
        raise NotImplementedError

    def step(self, run: EngineRun, engine: F4, work_limit: int) -> bool:
        """Take one step, or return False if none is left."""
        return False

    def end(self, engine: F4) -> tuple[Trace, bytes]:
        raise NotImplementedError

    def start(self, prime: int, control: Control, *, record: bool) -> EngineRun:
        return EngineRun(self, prime, control, record)

    def fingerprint(self) -> int:
        return hash(tuple(self.inputs))


class EngineRun(Run):
    """A run of F4. It starts with narrow exponents, and again with wider ones if they overflow."""

    task: EngineTask
    trace: Trace
    irregular = False  # the Hilbert function has left the one that the task expected

    def __init__(self, task: EngineTask, prime: int, control: Control, record: bool) -> None:
        self.task, self.prime = task, prime
        self._control, self._record = control, record
        self._bits = 8
        self._engine: F4 | None = None
        self._done = False

    def advance(self, work_limit: int = UNLIMITED) -> bool:
        while not self._done and self.work <= work_limit:
            try:
                self._step(work_limit)
            except ExponentOverflow:
                self._engine = None
                self._bits *= 2
        return self._done

    def _step(self, work_limit: int) -> None:
        engine = self._engine = self._engine or self._new_engine()
        if self.task.step(self, engine, work_limit + 100):
            self.work = engine.work
            self._control.report(engine.status)
        else:
            self.trace, self.image = self.task.end(engine)
            self.shape, self.guessed, self.work = self.trace.shape, engine.guessed, engine.work
            self._engine, self._done = None, True

    def _new_engine(self) -> F4:
        task, settings = self.task, self._control.settings
        engine = F4(
            task.inputs[0].context,
            self.prime,
            self._control,
            bits=self._bits,
            weights=task.weights,
            sugar=task.sugar,
            record=self._record,
            certain=settings.proof and task.context.characteristic != 0,
            seed=settings.random_bits(),
        )
        task.begin(engine)
        return engine

    def replay(self, prime: int) -> bytes | None:
        result = self.trace.replay(self.task.inputs, prime, self._control)
        return None if result is None else result[0]

    def recompute(self, prime: int, control: Control) -> tuple[Shape, bytes] | None:
        """A checked replay is a whole run of F4, less the work on monomials."""
        run = self.repeat(self.task, prime, control)
        return None if run is None else (run.shape, run.image)

    def repeat(self, task: EngineTask, prime: int, control: Control) -> EngineRun | None:
        """A finished run of a task whose inputs have the same monomials, if this run fits it."""
        result = self.trace.replay(task.inputs, prime, control, True)
        if result is None:
            return None
        run = EngineRun(task, prime, control, record=True)
        run.trace, run.shape, run.work, run._done = self.trace, self.shape, self.work, True
        run.image, run.guessed = result
        return run
