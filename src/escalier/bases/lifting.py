"""Over Q: learn at one prime, replay at many, lift, and confirm at a fresh prime.

A replay that succeeds is the true image of the first run's steps, done over Q. So an unlucky later
prime only fails to fit, and is skipped. An unlucky first prime makes the wrong steps: then either
the others do not fit, or the confirmation, which takes no step on trust, fails. Both start afresh.
"""

from __future__ import annotations

from time import perf_counter

from escalier._kernel.f4.engine import UnluckyPrime
from escalier._kernel.lifting.lifter import Lifter
from escalier.bases import lattices
from escalier.bases.primes import random_primes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from escalier._kernel.control import Control
    from escalier._kernel.lifting.shape import Shape
    from escalier._kernel.polynomials.terms import Terms
    from escalier.bases.runs import Run, Task

_MARGIN = 24  # spare bits that make a lifted number believable
_MISFITS = 3  # primes in a row that do not fit, after which the first one takes the blame
_PARALLEL_WORK = 200_000  # of a first run, from which its replays pay for threads


def lift(task: Task, control: Control, first: Run | None = None, attempt: int = 0) -> list[Terms]:
    """The result of a task over Q. ``first`` is a recorded run of it, if there is one.

    Under a seed, another ``attempt`` draws other primes.
    """
    drawn = {first.prime} if first else set()
    primes = _unused(random_primes(attempt), drawn)
    # These depend on the input, so that a fixed seed does not always fail on the same numbers.
    fresh_primes = _unused(random_primes(~hash((task.fingerprint(), attempt))), drawn)
    run = first or complete_run(task, primes, control, record=True)
    margin = _MARGIN
    while True:
        lifter = Lifter(run.shape, control, margin)
        lifter.add(run.prime, run.image)
        while (polynomials := _reconstruct(run, lifter, primes, control)) is not None:
            prime = next(fresh_primes)
            shape, image = run.recompute(prime, control) or (None, b"")
            if shape is not None and shape.agrees(image, prime, polynomials, control):
                return polynomials
            lifter.margin = margin = margin + _MARGIN
            if shape is not run.shape:
                break
            lifter.add(prime, image)  # the steps are right, but some number lifted too early
        run = complete_run(task, primes, control, record=True)


def _unused(primes: Iterator[int], drawn: set[int]) -> Iterator[int]:
    for prime in primes:
        if prime not in drawn:
            drawn.add(prime)
            yield prime


def complete_run(task: Task, primes: Iterator[int], control: Control, *, record: bool) -> Run:
    """A finished run, at the first of the primes for which the input has an image."""
    while True:
        try:
            run = task.start(next(primes), control, record=record)
            run.advance()
        except UnluckyPrime:
            continue
        return run


def _reconstruct(
    run: Run, lifter: Lifter, primes: Iterator[int], control: Control
) -> list[Terms] | None:
    """Add primes until every polynomial lifts. None if the run's prime seems unlucky."""
    progress = _Progress(lifter, run.shape, control)
    misfits, seconds, unspent = 0, 0.0, 0.0  # on replays: in all, and since the last lattice
    cost = 0.0  # of the last lattice
    while progress.lift_ready():
        known = len(lifter.primes)
        # A lattice pays only if it can be tried often, at a small part of the replays' cost.
        cost = max(cost, lattices.seconds_needed(31 * known))
        if min(seconds / 6, unspent) > 8 * cost:
            start = perf_counter()
            found = progress.guess_denominator()
            cost, unspent = min(perf_counter() - start, 2 * cost), 0.0
            if found:
                continue
        control.report(f"{known} primes, {len(progress.lifted)} of {run.shape.count} lifted")
        start = perf_counter()
        for prime, image in _replay(run, primes, _batch_size(run, known), control):
            misfits = misfits + 1 if image is None else 0
            if image is not None:
                lifter.add(prime, image)
        if misfits >= _MISFITS:
            return None
        elapsed = perf_counter() - start
        seconds, unspent = seconds + elapsed, unspent + elapsed
    return [progress.lifted[index] for index in range(run.shape.count)]


def _batch_size(run: Run, known: int) -> int:
    """Primes to add before the next try at lifting, whose cost grows with their square."""
    affordable = 3 * known * (known + 200) // (run.work + 30_000)
    return 1 + min(max(known // 24, affordable), known // 4)


def _replay(
    run: Run, primes: Iterator[int], count: int, control: Control
) -> list[tuple[int, bytes | None]]:
    """The images at ``count`` more primes, or as many more as keep all threads busy."""
    if control.settings.executor is not None:
        from escalier.bases.remote import replay_remotely

        return replay_remotely(run, primes, count, control)
    threads = control.threads if run.work * count > _PARALLEL_WORK else 1
    batch = [next(primes) for _ in range(count + -count % threads)]
    return control.map(lambda prime: (prime, run.replay(prime)), batch, threads)


class _Progress:
    """The polynomials lifted so far. They go from the last, mostly the simplest, to the first."""

    def __init__(self, lifter: Lifter, shape: Shape, control: Control) -> None:
        self._lifter, self._size, self._control = lifter, shape.size, control
        self.lifted: dict[int, Terms] = {}
        self._pending = list(reversed(range(shape.count)))
        self._denominator = 1  # the latest, which is often most of the next one
        self._stuck = False

    def lift_ready(self) -> bool:
        """Lift up to a polynomial that needs more primes, and return whether there is one."""
        self._stuck = False
        for index in self._pending[:1]:
            self._lift(index)
        if not self._stuck:
            is_large = self._size * len(self._lifter.primes) > _PARALLEL_WORK
            self._control.map(self._lift, self._pending[1:], None if is_large else 1)
            self._pending = [index for index in self._pending if index not in self.lifted]
        return self._stuck

    def guess_denominator(self) -> bool:
        """Look for that of the next polynomial in several of its coefficients at once."""
        guess = lattices.common_denominator(
            *self._lifter.sample(self._pending[0], lattices.SAMPLES)
        )
        self._denominator = guess or self._denominator
        return guess is not None

    def _lift(self, index: int) -> None:
        result = None if self._stuck else self._lifter.lift(index, self._denominator)
        if result is None:
            self._stuck = True
        else:
            self.lifted[index], self._denominator = result
