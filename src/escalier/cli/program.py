"""The command as a process: its messages and its exit status."""

from __future__ import annotations

import atexit
import os
import sys
import warnings

from escalier.errors import EscalierError, InputError, InputTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

DONE = 0
NO_ANSWER = 1
BAD_INPUT = 2
INTERNAL_ERROR = 70  # not 1, which a script may read as "no such answer exists"
INTERRUPTED = 130
BROKEN_PIPE = 141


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
        from escalier.cli.execution import execute  # here, so that an early Ctrl-C is quiet too

        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            execute(sys.argv[1:] if words is None else words)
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
