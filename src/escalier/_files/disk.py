"""Reading a file whole, and replacing one at once."""

from __future__ import annotations

import os
import stat

from escalier.errors import InputError, InputTypeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import IO, BinaryIO, TypeAlias

    Source: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]

_BUFFER_BYTES = 1 << 18
_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


class FileError(InputError, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


def file_error(verb: str, place: object, error: Exception) -> FileError:
    """Our error for one that the operating system raised."""
    name = os.fspath(place) if isinstance(place, os.PathLike) else getattr(place, "name", place)
    kind = MissingFileError if isinstance(error, FileNotFoundError) else FileError
    return kind(f"cannot {verb} {name!r:.200}: {getattr(error, 'strerror', None) or error}")


def read_file(source: Source) -> bytes | str:
    """The content of a path or an open file."""
    if not isinstance(source, (str, os.PathLike)) and not hasattr(source, "read"):
        raise InputTypeError(f"expected a path or an open file, not {type(source).__name__}")
    try:
        if isinstance(source, (str, os.PathLike)):
            with open(source, "rb") as file:
                return file.read()
        return source.read()
    except UnicodeError as error:
        raise InputError(f"cannot decode the file ({error}); open it with mode 'rb'") from None
    except (OSError, ValueError) as error:
        raise file_error("read", source, error) from None


def write_file(path: str, pieces: Iterable[bytes], *, durable: bool = False) -> None:
    """Write the pieces. An ordinary file keeps its old content until the new one is whole.

    If ``durable``, that holds through a power cut too, at the price of waiting for the disk.
    """
    if not is_replaceable(path):
        with open(path, "ab", _BUFFER_BYTES) as stream:
            stream.writelines(pieces)
        return
    path = os.path.realpath(path)
    draft = open_beside(path)
    try:
        with draft:
            if os.path.exists(path):
                os.chmod(draft.name, stat.S_IMODE(os.stat(path).st_mode))
            draft.writelines(pieces)
            if durable:
                draft.flush()
                os.fsync(draft.fileno())
        os.replace(draft.name, path)
    except BaseException:
        os.unlink(draft.name)
        raise


def is_replaceable(path: str) -> bool:
    """Whether this is an ordinary file or none yet, rather than a device, pipe or descriptor."""
    try:
        return not path.startswith(_DESCRIPTORS) and stat.S_ISREG(os.stat(path).st_mode)
    except FileNotFoundError:
        return True


def open_beside(path: str) -> BinaryIO:
    """A new hidden file in the folder of ``path``."""
    name = os.path.join(os.path.dirname(path), f".escalier-{os.urandom(8).hex()}.part")
    return open(name, "xb", _BUFFER_BYTES)
