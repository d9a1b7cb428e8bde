"""Over Q: learn at one prime, replay at many, lift, and confirm at a fresh prime.

A replay that succeeds is the true image of the first run's steps, done over Q. So an unlucky later
prime only fails to fit, and is skipped. An unlucky first prime makes the wrong steps: then either
the others do not fit, or the confirmation, which takes no step on trust, fails. Both start afresh.
"""

from __future__ import annotations


from escalier._kernel.f4.engine import UnluckyPrime
from escalier._kernel.lifting.lifter import Lifter
from escalier.bases.primes import random_primes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from escalier._kernel.control import Control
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
    # No input can be built from these primes, even if the seed is known: they depend on it.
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
    lifted: dict[int, Terms] = {}
    misfits = 0
    while _lift_ready(run, lifter, lifted, control) < run.shape.count:
        control.report(f"{len(lifter.primes)} primes, {len(lifted)} of {run.shape.count} lifted")
        for prime, image in _replay(run, primes, _batch_size(run, len(lifter.primes)), control):
            misfits = misfits + 1 if image is None else 0
            if image is not None:
                lifter.add(prime, image)
        if misfits >= _MISFITS:
            return None
    return [lifted[index] for index in range(run.shape.count)]


def _batch_size(run: Run, known: int) -> int:
    """Primes to add before the next try at lifting, whose cost grows with their square."""
    affordable = 3 * known * (known + 200) // (run.work + 30_000)
    return 1 + min(max(known // 24, affordable), known // 4)


def _replay(
    run: Run, primes: Iterator[int], count: int, control: Control
) -> list[tuple[int, bytes | None]]:
    """The images at ``count`` more primes, or as many more as keep all threads busy."""
    seed = control.settings.random_bits()
    if control.settings.executor is not None:
        from escalier.bases.remote import replay_remotely

        return replay_remotely(run, primes, count, control)
    threads = control.threads if run.work * count > _PARALLEL_WORK else 1
    batch = [next(primes) for _ in range(count + -count % threads)]
    return control.map(lambda prime: (prime, run.replay(prime, seed ^ prime)), batch, threads)


def _lift_ready(run: Run, lifter: Lifter, lifted: dict[int, Terms], control: Control) -> int:
    """Lift from the last polynomial, mostly the simplest, up to one that needs more primes.

    Returns how many are lifted.
    """
    stuck = False

    def try_lifting(index: int) -> None:
        nonlocal stuck
        if not stuck:
            polynomial = lifter.lift(index, next(reversed(lifted.values()), None))
            if polynomial is None:
                stuck = True
            else:
                lifted[index] = polynomial

    pending = [index for index in reversed(range(run.shape.count)) if index not in lifted]
    for index in pending[:1]:
        try_lifting(index)
    if not stuck:
        large = run.shape.size * len(lifter.primes) > _PARALLEL_WORK
        control.map(try_lifting, pending[1:], control.threads if large else 1)
    return len(lifted)
