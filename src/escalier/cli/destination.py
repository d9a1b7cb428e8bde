"""Where a result goes: standard output, a device or pipe, or a file that is replaced at once."""

from __future__ import annotations

import errno
import os
import stat
import sys

from escalier.errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import BinaryIO

_BUFFER_BYTES = 1 << 18
_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


def check_writable(path: str | None) -> None:
    """Refuse a file that cannot be written now, and not after an hour of computing."""
    if path is None or path == "-":
        return
    try:
        if not os.path.basename(path) or os.path.isdir(path):
            raise OSError(errno.EISDIR, "it names a folder")
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        if _is_replaceable(path):
            with _open_beside(os.path.realpath(path)) as trial:
                pass
            os.unlink(trial.name)
    except OSError as error:
        raise InputError(f"cannot write {path!r}: {error.strerror}") from None


def write(path: str | None, pieces: Iterable[bytes]) -> None:
    """Write the pieces to `path`, or to standard output if there is none."""
    if path is None or path == "-":
        if sys.stdout is None:
            raise OSError(errno.EBADF, "standard output is closed")
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
    elif _is_replaceable(path):
        _replace(os.path.realpath(path), pieces)
    else:
        with open(path, "ab", _BUFFER_BYTES) as stream:
            stream.writelines(pieces)


def _is_replaceable(path: str) -> bool:
    """Whether this is an ordinary file or none yet, rather than a device, pipe or descriptor."""
    try:
        return not path.startswith(_DESCRIPTORS) and stat.S_ISREG(os.stat(path).st_mode)
    except FileNotFoundError:
        return True


def _open_beside(path: str) -> BinaryIO:
    name = os.path.join(os.path.dirname(path), f".escalier-{os.urandom(8).hex()}.part")
    return open(name, "xb", _BUFFER_BYTES)


def _replace(path: str, pieces: Iterable[bytes]) -> None:
    draft = _open_beside(path)
    try:
        with draft:
            if os.path.exists(path):
                os.chmod(draft.name, stat.S_IMODE(os.stat(path).st_mode))
            draft.writelines(pieces)
        os.replace(draft.name, path)
    except BaseException:
        os.unlink(draft.name)
        raise
