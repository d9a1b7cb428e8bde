"""One run of the command, from its arguments to its exit status."""

from __future__ import annotations

import atexit
import os
import sys
import warnings

from escalier.cli import destination
from escalier.errors import EscalierError, InputError, InputTypeError
from escalier.settings import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace
    from collections.abc import Sequence
    from concurrent.futures import Executor
    from typing import Any

DONE = 0
NO_ANSWER = 1
BAD_INPUT = 2
INTERNAL_ERROR = 70  # not 1, which a script may read as "no such answer exists"
INTERRUPTED = 130
BROKEN_PIPE = 141

_CONNECT_SECONDS = 10


def run() -> int:
    """The installed command: `main`, in a process that ends without taking its objects apart."""
    status = INTERRUPTED
    atexit.register(lambda: os._exit(status))  # the first to be registered is the last to run
    sys.set_int_max_str_digits(0)
    status = main()
    return status


def main(words: Sequence[str] | None = None) -> int:
    """Run a command line, by default that of the process, and return its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            _dispatch(sys.argv[1:] if words is None else words)
    except KeyboardInterrupt:
        _say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        return BROKEN_PIPE
    except Exception as error:
        if os.environ.get("ESCALIER_TRACEBACK"):
            raise
        status, message = _diagnose(error)
        _say(message)
        return status
    return DONE


def _diagnose(error: Exception) -> tuple[int, str]:
    if isinstance(error, InputError | InputTypeError):
        return BAD_INPUT, f"error: {error}"
    if isinstance(error, EscalierError):
        return NO_ANSWER, str(error)
    if isinstance(error, MemoryError):
        return NO_ANSWER, "the machine has run out of memory"
    if isinstance(error, OSError):
        return NO_ANSWER, f"the result was not written: {error.strerror or error}"
    return INTERNAL_ERROR, (
        f"internal error ({type(error).__name__}: {error}). This is a bug in Escalier; "
        "run it again with ESCALIER_TRACEBACK=1 and report what it prints"
    )


def _say(message: str) -> None:
    try:
        if sys.stderr is not None:
            print(f"escalier: {message}", file=sys.stderr, flush=True)
    except OSError:
        return  # the exit status still tells


def _dispatch(words: Sequence[str]) -> None:
    from escalier.cli.parsing import parse  # here, so that Ctrl-C during imports is quiet too

    try:
        arguments = parse(words)
    except SystemExit:  # the help or the version has been printed
        destination.write(None, ())
        return
    destination.check_writable(arguments.output)
    if arguments.scheduler is None:
        _answer(arguments, None)
    else:
        with _connect(arguments.scheduler) as client:
            _answer(arguments, client.get_executor(pure=False))


def _answer(arguments: Namespace, executor: Executor | None) -> None:
    names = ("threads", "timeout", "memory", "seed", "proof", "progress", "simd")
    with settings(executor=executor, **{name: getattr(arguments, name) for name in names}):
        if arguments.threads and "numpy" not in sys.modules:
            os.environ.setdefault("OPENBLAS_NUM_THREADS", str(arguments.threads))
        report = arguments.run(arguments)
        destination.write(arguments.output, report.json() if arguments.json else report.plain())
    if not (report.proved or arguments.json) and sys.stderr is not None and sys.stderr.isatty():
        _say("note: this result rests on random choices; --proof asks for a proof")


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: run `pip install distributed`") from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
