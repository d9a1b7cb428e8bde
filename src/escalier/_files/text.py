"""Text from files and bytes, whatever program saved them."""

from __future__ import annotations

from escalier._files.disk import read_file
from escalier._kernel.polynomials.scanning import locate
from escalier.errors import InputError, InputTypeError, ParseError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier._files.disk import Source

_MARKS = (  # UTF-32's come first, since one of them begins with one of UTF-16's
    (b"\xff\xfe\0\0", "utf-32-le"),
    (b"\0\0\xfe\xff", "utf-32-be"),
    (b"\xff\xfe", "utf-16-le"),
    (b"\xfe\xff", "utf-16-be"),
    (b"\xef\xbb\xbf", "utf-8"),
)
_BINARY = {
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"\xfd7zXZ": "compressed with xz: unpack it first",
    b"PK\x03\x04": "a zip archive or an office document: save it as plain text",
    b"\xd0\xcf\x11\xe0": "an office document: save it as plain text",
    b"%PDF-": "a PDF document: save it as plain text",
    b"{\\rtf": "an RTF document: save it as plain text",
}


def read_text(source: Source, encoding: str | None = None) -> str:
    """The text of a path or an open file, by the rules of `decode`."""
    return decode(read_file(source), encoding)


def decode(data: bytes | str, encoding: str | None = None) -> str:
    r"""Text with no byte-order mark and with ``\n`` line ends.

    Without an ``encoding``, this takes UTF-8, UTF-16 and UTF-32, with or without a mark, and
    otherwise the Western code page of Windows.

    >>> decode("x² − 1\r\n".encode("utf-16"))
    'x² − 1\n'
    >>> decode(b"2 \xd7 x\xb2")
    '2 × x²'
    """
    if not isinstance(data, (str, bytes, bytearray)):
        raise InputTypeError(f"expected text or bytes, not {type(data).__name__}")
    text = (data if isinstance(data, str) else _characters(data, encoding)).lstrip("\ufeff")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        cause = "a zero byte: this is not a text file, or it mixes encodings"
        raise ParseError(cause, *locate(text, text.index("\0")))
    return text


def _characters(data: bytes | bytearray, encoding: str | None) -> str:
    for signature, what in _BINARY.items():
        if data.startswith(signature):
            raise InputError(f"the file is {what}")
    encoding = encoding or _evident_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{encoding!r} is not the name of a text encoding") from None
    except UnicodeDecodeError as error:
        if encoding is None and data.decode("utf-8", "ignore").isascii():
            # No part of it is UTF-8. The bytes that Windows leaves unused become U+FFFD.
            return data.decode("cp1252", "replace")
        before = data[: error.start].decode(encoding or "utf-8", "replace").lstrip("\ufeff")
        cause = f"the file is not valid {(encoding or 'utf-8').upper()} here; save it as UTF-8"
        raise ParseError(cause, *locate(before, len(before))) from None


def _evident_encoding(data: bytes | bytearray) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if b"\0" not in head:
        return None
    # Equations are mostly ASCII, whose high bytes in a wide encoding are zero.
    mostly_zero = [3 * head[i::4].count(0) > len(head[i::4]) for i in range(4)]
    match mostly_zero:
        case [False, True, True, True]:
            return "utf-32-le"
        case [True, True, True, False]:
            return "utf-32-be"
        case [False, True, False, _]:
            return "utf-16-le"
        case [True, False, _, False]:
            return "utf-16-be"
    return None
