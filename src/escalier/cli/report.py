"""What a command has to say, as plain text and as JSON."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping, Sequence

    from escalier.bases import GroebnerBasis
    from escalier.polynomials import Ring


class Report:
    """A command's result in both forms. Only one is printed, so make long parts iterators.

    :param ring: gives the JSON keys ``variables`` and ``characteristic``.
    :param keys: the other JSON keys. Bytes count as UTF-8 text and iterators as lists.
    :param lines: the plain form, without line ends.
    """

    def __init__(
        self,
        ring: Ring,
        *,
        proved: bool,
        keys: Mapping[str, object],
        lines: Iterable[str | bytes],
    ) -> None:
        self.ring = ring
        self.proved = proved
        self.keys = keys
        self.lines = lines

    def plain(self) -> Iterator[bytes]:
        """The plain form, piece by piece."""
        for line in self.lines:
            yield line if isinstance(line, bytes) else line.encode()
            yield b"\n"

    def json(self) -> Iterator[bytes]:
        """The JSON form, piece by piece."""
        common = {
            "variables": self.ring.variables,
            "characteristic": self.ring.field.characteristic,
            "proved": self.proved,
        }
        yield from _encode({**common, **self.keys})
        yield b"\n"


def basis_texts(basis: GroebnerBasis) -> Iterator[bytes]:
    """The polynomials of a basis for a `Report`, made only while they are being written."""
    yield from basis._texts()


def basis_report(basis: GroebnerBasis, **more_keys: object) -> Report:
    """The report of a command whose answer is a basis."""
    keys = {"order": str(basis.order), **more_keys, "basis": basis_texts(basis)}
    return Report(basis.ring, proved=basis.proved, keys=keys, lines=basis_texts(basis))


def table(rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Lines with the cells of the rows in aligned columns.

    >>> print(*table([("x", "multiplicity"), ("-5/2", 2)]), sep="\\n")
    x     multiplicity
    -5/2  2
    """
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()


def _encode(value: object) -> Iterator[bytes]:
    if isinstance(value, bytes) and b'"' not in value and b"\\" not in value:
        yield from (b'"', value, b'"')  # a polynomial holds no control characters
    elif isinstance(value, dict):
        yield b"{"
        for index, (key, item) in enumerate(value.items()):
            yield (b", " if index else b"") + _scalar(str(key)) + b": "
            yield from _encode(item)
        yield b"}"
    elif hasattr(value, "__iter__") and not isinstance(value, str | bytes):
        yield b"["
        for index, item in enumerate(value):
            if index:
                yield b", "
            yield from _encode(item)
        yield b"]"
    else:
        yield _scalar(value)


def _scalar(value: object) -> bytes:
    from json import dumps

    if isinstance(value, bytes):
        value = value.decode()
    elif hasattr(value, "__index__") and not isinstance(value, bool):
        value = value.__index__()
    return dumps(value, ensure_ascii=False, allow_nan=False).encode()
