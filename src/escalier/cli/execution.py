"""Running a command under the settings of its flags, and writing its report."""

from __future__ import annotations

import os
import sys

from escalier.cli import destination
from escalier.cli.parsing import parse
from escalier.cli.pictures import check_plot
from escalier.errors import InputError
from escalier.settings import settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace
    from collections.abc import Sequence
    from concurrent.futures import Executor
    from typing import Any

_CONNECT_SECONDS = 10
_UNPROVED = "escalier: note: this result rests on random choices; --proof asks for a proof"


def execute(words: Sequence[str]) -> None:
    """Do what a command line says, or raise."""
    try:
        arguments = parse(words)
    except SystemExit:  # the help or the version has been printed
        destination.write(None, ())
        return
    destination.check_writable(arguments.output)
    if getattr(arguments, "plot", None) is not None:
        check_plot(arguments.plot)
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
        print(_UNPROVED, file=sys.stderr)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: run `pip install distributed`") from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
