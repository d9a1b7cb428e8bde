"""The container of saved objects: a heading, labelled lines, and a checksum (docs/saving.md)."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from escalier._files.disk import read_file
from escalier._kernel.control import checkpoint
from escalier.errors import InputError, ParseError, SizeLimitError

if TYPE_CHECKING:
    from escalier._files.disk import Source

VERSION = 1
_HEADING = re.compile(rb"(?:\xef\xbb\xbf)?escalier (\d{1,9}) ")
_SEAL = b"sha256: "

T = TypeVar("T")


def sealed(kind: str, lines: Iterable[bytes]) -> Iterator[bytes]:
    """The pieces of a whole file."""
    heading = f"escalier {VERSION} {kind}\n".encode()
    digest = hashlib.sha256(heading)
    yield heading
    for line in lines:
        for piece in (line, b"\n"):
            digest.update(piece)
            yield piece
    yield _SEAL + digest.hexdigest().encode() + b"\n"


def entry(label: str, value: object) -> bytes:
    """A labelled line."""
    text = str(value).lower() if isinstance(value, bool) else value
    return f"{label}: {text}".rstrip().encode()


class Archive:
    """The lines of a file whose version and checksum are right, to be taken one by one."""

    def __init__(self, source: Source) -> None:
        data = read_file(source)
        self._data = _verified(data.encode(errors="replace") if isinstance(data, str) else data)
        self._position = self._number = 0
        self.kind = self.line(lambda text: text.split(" ", 2)[2])

    def line(self, read: Callable[[str], T]) -> T:
        """``read`` of the next line, with that line named in its errors."""
        checkpoint()
        end = self._data.index(b"\n", self._position)
        self._number += 1
        if end + 1 == len(self._data):
            raise self.error("it ends too soon")
        text = self._data[self._position : end].decode(errors="replace")
        self._position = end + 1
        try:
            return read(text)
        except ParseError as error:
            raise self.error(error.cause, error.column) from None
        except (InputError, SizeLimitError) as error:
            raise self.error(str(error)) from None

    def entry(self, label: str, read: Callable[[str], T]) -> T:
        """``read`` of the value in the next line, which must have this label."""

        def read_value(text: str) -> T:
            if not text.startswith(f"{label}:"):
                raise InputError(f"expected '{label}:'")
            return read(text[len(label) + 1 :].strip())

        return self.line(read_value)

    def flag(self, label: str) -> bool:
        """An entry that is true or false."""
        return self.entry(label, lambda text: _matched("true|false", text) == "true")

    def count(self, label: str) -> int:
        """An entry that is a natural number."""
        return self.entry(label, natural_number)

    def lines(self, label: str, read: Callable[[str], T]) -> list[T]:
        """A count, and then that many lines."""
        return [self.line(read) for _ in range(self.count(label))]

    def finish(self) -> None:
        """Check that only the checksum is left."""
        if self._data.index(b"\n", self._position) + 1 < len(self._data):
            self._number += 1
            raise self.error("there is more here than was announced")

    def error(self, cause: str, column: int = 1) -> ParseError:
        """The error for something wrong with the line last taken."""
        return ParseError(f"the saved file is not valid: {cause}", self._number, column)


def natural_number(text: str) -> int:
    """A count, in digits and nothing else."""
    return int(_matched("[0-9]{1,18}", text))


def _matched(pattern: str, text: str) -> str:
    if not re.fullmatch(pattern, text):
        raise InputError(f"unexpected value {text!r:.40}")
    return text


def _verified(data: bytes) -> bytes:
    heading = _HEADING.match(data)
    if heading is None:
        raise InputError(
            "this file was not written by save, or its beginning is damaged; "
            "for a file of equations, use read_system"
        )
    if int(heading[1]) > VERSION:
        raise InputError(
            f"this file has version {int(heading[1])} of the format, and this release of Escalier "
            f"reads up to version {VERSION}; upgrade Escalier"
        )
    data = data.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
    end = data.rfind(b"\n" + _SEAL) + 1
    seal = _SEAL + hashlib.sha256(memoryview(data)[:end]).hexdigest().encode()
    if not end or data[end:].rstrip() != seal:
        what = "its checksum does not match" if end else "it is cut short"
        raise InputError(f"the saved file is damaged: {what}; restore it or compute it again")
    return data if data[end:] == seal + b"\n" else data[:end] + seal + b"\n"
