"""Limits, seeds and progress: how they reach every long computation."""

from __future__ import annotations

import os
import time
from contextvars import ContextVar

from escalier.errors import InputError, InputTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from concurrent.futures import Executor
    from random import Random
    from typing import Literal

SIMD_LEVELS = ("portable", "avx2", "avx512")
_SWITCHABLE = ("memory", "seed", "executor")
_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


class Settings:
    """The values in force. `settings` makes changed copies; nothing changes one in place."""

    threads: int | None = None
    timeout: float | None = None
    deadline: float = float("inf")  # on the clock of time.monotonic
    memory: int | None = None
    seed: int | None = None
    proof: bool = False
    progress: bool | None = None
    simd: str | None = None
    executor: Executor | None = None
    enclosing: Settings | None = None

    @property
    def thread_count(self) -> int:
        """The number of threads to use: by default, the cores that the process may run on."""
        if self.threads is not None:
            return self.threads
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1

    def random(self) -> Random:
        """A new generator, which repeats from call to call only if a seed is set."""
        from random import Random

        return Random(self.seed)

    def random_bits(self, salt: int = 0) -> int:
        """64 random bits, without the cost of a generator. A seed and the salt fix them."""
        if self.seed is None:
            return int.from_bytes(os.urandom(8))
        return hash((self.seed, salt)) % 2**64


_DEFAULTS = Settings()
_current: ContextVar[Settings] = ContextVar("escalier.settings", default=_DEFAULTS)


def current() -> Settings:
    """The settings of this thread."""
    return _current.get()


class settings:  # noqa: N801  (used like a function, as contextlib's managers are)
    """Set limits and options for the computations of this thread inside a ``with`` block.

    An argument left out keeps the value of the enclosing block. ``False`` switches off its
    ``memory``, ``seed`` or ``executor``.

    :param threads: how many threads compute. The default is every core the process may use.
    :param timeout: seconds for the whole block, after which computations raise `TimeLimitError`.
        An inner block cannot extend an outer one.
    :param memory: a ceiling on the resident memory of the process, in bytes or as in ``"8GB"``,
        at which computations raise `MemoryLimitError`.
    :param seed: makes every random choice repeatable.
    :param proof: use only methods whose results are proved.
    :param progress: show progress on standard error once a computation has run for a second or
        two. The default is to do so on a terminal.
    :param simd: the widest instruction set to use: ``"avx512"``, ``"avx2"`` or ``"portable"``.
    :param executor: a `concurrent.futures` executor that takes over primes and parameter sweeps.

    >>> with es.settings(threads=2, timeout=60, memory="8GB", proof=True):
    ...     es.groebner(["x^2 - y", "x*y - 1"]).proved
    True
    """

    def __init__(
        self,
        *,
        threads: int | None = None,
        timeout: float | None = None,
        memory: int | str | None = None,
        seed: int | None = None,
        proof: bool | None = None,
        progress: bool | None = None,
        simd: str | None = None,
        executor: Executor | Literal[False] | None = None,
    ) -> None:
        given = {
            "threads": (threads, _thread_count),
            "timeout": (timeout, _seconds),
            "memory": (memory, _byte_count),
            "seed": (seed, _integer),
            "proof": (proof, _flag),
            "progress": (progress, _flag),
            "simd": (simd, _simd_level),
            "executor": (executor, _executor),
        }
        self._changes = {
            name: None if value is False and name in _SWITCHABLE else read(name, value)
            for name, (value, read) in given.items()
            if value is not None
        }

    def __enter__(self) -> None:
        outer, inner = current(), Settings()
        vars(inner).update(vars(outer), **self._changes)
        if "timeout" in self._changes and inner.timeout is not None:
            inner.deadline = time.monotonic() + inner.timeout
            if outer.deadline < inner.deadline:
                inner.deadline, inner.timeout = outer.deadline, outer.timeout
        inner.enclosing = outer
        _current.set(inner)

    def __exit__(self, *exception: object) -> None:
        _current.set(current().enclosing or _DEFAULTS)


def _integer(name: str, value: object) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputTypeError(f"{name} must be an integer, not {value!r}")
    return int(value.__index__())


def _thread_count(name: str, value: object) -> int:
    count = _integer(name, value)
    if not 1 <= count <= 1024:
        raise InputError(f"{name} must be between 1 and 1024, not {count}")
    return count


def _seconds(name: str, value: object) -> float:
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise InputTypeError(f"{name} must be a number of seconds, not {value!r}")
    seconds = float(value)
    if not seconds > 0:
        raise InputError(f"{name} must be a positive number of seconds, not {value!r}")
    return seconds


def _byte_count(name: str, value: object) -> int:
    text = str(value).strip().upper().removesuffix("B").removesuffix("I")
    unit = text[-1:] if text[-1:] in _UNITS else ""
    try:
        count = int(float(text.removesuffix(unit)) * _UNITS[unit])
    except (ValueError, OverflowError):
        count = 0
    if isinstance(value, bool) or not 0 < count < 2**63:
        raise InputError(
            f"{name} must be a positive number of bytes or a size such as '500MB' or '8GB', "
            f"not {value!r}"
        )
    return count


def _flag(name: str, value: object) -> bool:
    if value not in (True, False):
        raise InputTypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _simd_level(name: str, value: object) -> object:
    if value not in SIMD_LEVELS:
        raise InputError(f"{name} must be one of {', '.join(SIMD_LEVELS)}, not {value!r}")
    return value


def _executor(name: str, value: object) -> object:
    if not hasattr(value, "submit"):
        raise InputTypeError(f"{name} must be a concurrent.futures executor, not {value!r}")
    return value
