"""Keeping NumPy's floating-point linear algebra within the settings: threads, time and memory."""

from __future__ import annotations

import ctypes
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from threading import Lock, Thread
from typing import TYPE_CHECKING, Any

import numpy as np

from escalier._kernel.control import checkpoint
from escalier._kernel.solving.products import check_memory
from escalier.settings import current

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from escalier.quotients.numbers import Array

_QUICK = 600  # rows of a matrix on which LAPACK takes about a second
_PARALLEL = 2000  # below so many rows, threads gain little, and on a busy machine they lose much
_NAMES = (
    "scipy_openblas_{}_num_threads64_",
    "openblas_{}_num_threads64_",
    "openblas_{}_num_threads",
)
_LOCK = Lock()  # held by the one thread that has changed OpenBLAS's setting


@cache
def _openblas() -> tuple[Any, ...]:
    """The functions that get and set its number of threads, if NumPy uses OpenBLAS."""
    for name in _NAMES:
        with suppress(AttributeError, ImportError, OSError):
            library = ctypes.CDLL(import_module("numpy.linalg._umath_linalg").__file__)
            return tuple(getattr(library, name.format(verb)) for verb in ("get", "set"))
    return ()


@contextmanager
def floating_point(size: int) -> Iterator[None]:
    """For work on matrices of this size: with few enough threads, and silent about overflow."""
    with np.errstate(all="ignore"):
        if not _openblas() or not _LOCK.acquire(blocking=False):
            yield
            return
        get_threads, set_threads = _openblas()
        before = get_threads()
        try:
            set_threads(1 if size < _PARALLEL else min(before, current().thread_count))
            yield
        finally:
            set_threads(before)
            _LOCK.release()


def interruptibly(function: Callable[[Array], Any], matrix: Array) -> Any:
    """LAPACK cannot be stopped, so for a large matrix it runs in a thread that we can leave."""
    check_memory(6 * matrix.nbytes)
    if len(matrix) <= _QUICK:
        return function(matrix)
    outcome: list[Any] = []

    def run() -> None:
        try:
            outcome.append(function(matrix))
        except (np.linalg.LinAlgError, MemoryError) as error:
            outcome.append(error)

    thread = Thread(target=run, daemon=True)
    thread.start()
    while thread.is_alive():
        checkpoint()
        thread.join(0.05)
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]
