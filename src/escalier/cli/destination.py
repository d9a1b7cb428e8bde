"""Where a result goes: standard output, a device or pipe, or a file that is replaced at once."""

from __future__ import annotations

import errno
import io
import os
import sys

from escalier._files.disk import is_replaceable, open_beside, write_file
from escalier.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def check_writable(path: str | None) -> None:
    """Refuse a file that cannot be written now, and not after an hour of computing."""
    if path is None or path == "-":
        return
    try:
        if not os.path.basename(path) or os.path.isdir(path):
            raise OSError(errno.EISDIR, "it names a folder")
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        if is_replaceable(path):
            with open_beside(os.path.realpath(path)) as trial:
                pass
            os.unlink(trial.name)
    except OSError as error:
        raise InputError(f"cannot write {path!r}: {error.strerror}") from None


def write(path: str | None, pieces: Iterable[bytes]) -> None:
    """Write the pieces to `path`, or to standard output if there is none."""
    if path is None or path == "-":
        _print(pieces)
    else:
        write_file(path, pieces)


def _print(pieces: Iterable[bytes]) -> None:
    if sys.stdout is None:
        raise OSError(errno.EBADF, "standard output is closed")
    if not hasattr(sys.stdout, "buffer"):  # as in a notebook
        sys.stdout.writelines(piece.decode() for piece in pieces)
        return
    stream = sys.stdout.buffer
    if isinstance(stream, io.FileIO):  # PYTHONUNBUFFERED: a system call for every piece
        stream = io.BufferedWriter(io.FileIO(stream.fileno(), "w", closefd=False))
    try:
        sys.stdout.flush()
        stream.writelines(pieces)
        stream.flush()
    except BrokenPipeError:
        # What is left in the buffer must go somewhere, or Python complains when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
