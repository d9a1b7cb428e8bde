"""Work for the ``executor`` of `settings`. Whatever it fails to deliver is computed here."""

from __future__ import annotations

import os
import pickle
import platform
import threading
import time
import warnings
from concurrent.futures import CancelledError, Future
from contextvars import Context as Variables
from functools import partial
from hashlib import blake2b
from io import BytesIO
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakKeyDictionary

from escalier._kernel.control import Control, checkpoint
from escalier._kernel.polynomials.arithmetic import divide_by_constant
from escalier._kernel.polynomials.building import TermsBuilder
from escalier._kernel.polynomials.terms import Context, Terms
from escalier.errors import EscalierError
from escalier.polynomials import QQ
from escalier.polynomials.pickling import _little_endian
from escalier.settings import settings

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

    from escalier.bases.runs import Run, Task

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")
Images = list[tuple[int, bytes | None]]

_PATIENCE = 0.05  # seconds of waiting between two looks at the limits
_BATCH = 16  # primes, at the least: a worker first repeats the run, which costs several replays
_FIRST_WIDTH = 4  # batches in the first round


def map_remotely(
    function: Callable[[Chunk], Result],
    chunks: Iterable[Chunk],
    control: Control,
    locally: Callable[[Chunk], Result] | None = None,
) -> list[Result]:
    """``[function(chunk) for chunk in chunks]`` on the executor, under the caller's settings.

    A chunk that is lost, or that raises, is computed here, by ``locally`` if that is given. So the
    only errors that come out are those of a local computation.
    """
    chunks = list(chunks)
    futures: list[Future[Result]] = []
    results: list[Result] = []
    try:
        futures.extend(_submit(partial(function, chunk), control) for chunk in chunks)
        for chunk, future in zip(chunks, futures, strict=True):
            error = _wait(future, control, f"{len(results)} of {len(chunks)} jobs are back")
            if error is not None and not isinstance(error, EscalierError):
                message = f"the executor has lost some work, which is now done locally: {error!r}"
                warnings.warn(message, RuntimeWarning, stacklevel=1)
            results.append(future.result() if error is None else (locally or function)(chunk))
    finally:
        for future in futures:
            future.cancel()
    return results


def _submit(job: Callable[[], Result], control: Control) -> Future[Result]:
    checkpoint()
    caller = control.settings
    assert caller.executor is not None
    options = {name: getattr(caller, name) for name in ("memory", "seed", "proof", "simd")}
    if caller.timeout is not None:
        options["timeout"] = max(caller.deadline - time.monotonic(), _PATIENCE)
    try:
        # One callable and no arguments, since Dask looks for tasks inside tuples and lists.
        return caller.executor.submit(partial(_work, job, options))
    except Exception as error:  # it is broken, or has been shut down
        refused: Future[Result] = Future()
        refused.set_exception(error)
        return refused


def _wait(future: Future[Result], control: Control, status: str) -> BaseException | None:
    """Wait for the end of a job, and return what it has died of."""
    while True:
        control.report(status)
        try:
            return future.exception(_PATIENCE)
        except TimeoutError:
            continue
        except CancelledError as error:
            return error


def _work(job: Callable[[], Result], options: dict[str, Any]) -> Result:
    """Do a job in a worker. A forked one has inherited settings, which must not count."""

    def under_settings() -> Result:
        with settings(threads=1, progress=False, **options):
            return job()

    return Variables().run(under_settings)


def replay_remotely(run: Run, primes: Iterator[int], count: int, control: Control) -> Images:
    """The images of a run at ``count`` or more of the primes; None for one that does not fit."""

    def locally(batch: list[int]) -> tuple[object, Images]:
        return None, control.map(lambda prime: (prime, run.replay(prime)), batch)

    rounds = _rounds.get(run) or _rounds.setdefault(run, _Rounds(run))
    if rounds.task is None:
        return locally(list(islice(primes, count + -count % control.threads)))[1]
    job = partial(_relearn, rounds.task, run.prime, rounds.digest)
    answers = map_remotely(job, rounds.batches(primes, count), control, locally)
    rounds.note({worker for worker, _ in answers} - {None})
    return [image for _, images in answers for image in images]


class _Rounds:
    """What one round of replays leaves for the next.

    An executor does not say how many workers it has. So the number of batches doubles for as long
    as each finds a worker of its own, and from then on it is the number of workers seen.
    """

    def __init__(self, run: Run) -> None:
        self.task, self.digest = _pickled(run.task), _digest(run)
        self._width = self._widest = _FIRST_WIDTH
        self._workers: set[object] = set()
        self._drawn = 0

    def batches(self, primes: Iterator[int], count: int) -> list[list[int]]:
        size = max(_BATCH, -(-max(count, self._drawn // 3) // self._width))
        self._drawn += size * self._width
        return [list(islice(primes, size)) for _ in range(self._width)]

    def note(self, workers: set[object]) -> None:
        if not workers:  # no batch came back, and the next round would fare no better
            self.task = None
        self._workers |= workers
        seen = len(self._workers)
        self._width = 2 * seen if seen >= self._widest else max(seen, 2)
        self._widest = max(self._widest, self._width)


_rounds: WeakKeyDictionary[Run, _Rounds] = WeakKeyDictionary()


def _relearn(
    task: bytes, first_prime: int, digest: bytes, batch: list[int]
) -> tuple[object, Images]:
    """In a worker: repeat the first run, and replay it. Returns who did so, and the images."""
    run = pickle.loads(task).start(first_prime, Control(), record=True)
    run.advance()
    if _digest(run) != digest:
        raise RuntimeError("a worker lays its result out differently; is its Escalier the same?")
    worker = platform.node(), os.getpid(), threading.get_ident()
    return worker, [(prime, run.replay(prime)) for prime in batch]


def _digest(run: Run) -> bytes:
    """Two runs with the same digest put the same coefficient at each place of an image."""
    shape, digest = run.shape, blake2b(run.image)
    digest.update(repr([shape.count, *map(shape.monomial, range(shape.monomial_count))]).encode())
    return digest.digest()


def _pickled(task: Task) -> bytes | None:
    """A task as data, or None if it holds something that cannot be sent."""
    file = BytesIO()
    try:
        _TaskPickler(file).dump(task)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return file.getvalue()


class _TaskPickler(pickle.Pickler):
    """Adds the kernels' polynomials over Q to what pickle knows."""

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, Context) and value.domain is QQ._domain:
            return _context, (value.variable_count, value.order_rows)
        if isinstance(value, Terms):
            exponents = _little_endian(value.exponent_bytes())
            return _terms, (value.context, exponents, *value.fraction())
        return NotImplemented


def _context(variable_count: int, order_rows: Any) -> Context:
    return Context(variable_count, order_rows, QQ._domain)


def _terms(context: Context, exponents: bytes, numerators: list[int], denominator: int) -> Terms:
    builder = TermsBuilder(context)
    builder.add_rows(_little_endian(exponents), numerators)
    return divide_by_constant(builder.finish(), context.constant(denominator))
