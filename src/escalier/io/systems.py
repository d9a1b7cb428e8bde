"""Systems of equations from files in plain text, msolve's format or PHCpack's."""

from __future__ import annotations

from escalier._files.text import decode, read_text
from escalier._kernel.polynomials.scanning import locate, split_names
from escalier.errors import InputError, ParseError
from escalier.polynomials.coercion import as_polynomials, gaussian_field, make_ring
from escalier.polynomials.fields import as_field
from escalier.polynomials.parsing import infer_variables, natural_key, parse_many, variable_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import TypeVar

    from escalier._files.disk import Source
    from escalier.polynomials import Field, Polynomial, Ring

    T = TypeVar("T")

_NO_EQUATIONS = "there are no equations; for an empty system, give the list of variables"


class System(tuple["Polynomial", ...]):
    """A tuple of polynomials that knows its `ring`, even if it is empty.

    >>> system = es.io.parse_system("x^2 + y^2 = 1, x = y")
    >>> len(system), system.ring == es.Ring("x, y")
    (2, True)
    >>> print(system)
    x^2 + y^2 - 1
    x - y
    """

    ring: Ring

    def __new__(cls, polynomials: Iterable[Polynomial], ring: Ring) -> System:
        system = super().__new__(cls, polynomials)
        system.ring = ring
        return system

    def __reduce__(self) -> tuple[object, ...]:
        return System, (tuple(self), self.ring)

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def __repr__(self) -> str:
        return f"System({list(self)!r}, {self.ring!r})"


def read_system(
    source: Source,
    *,
    variables: object = None,
    field: object = None,
    order: object = None,
    encoding: str | None = None,
) -> System:
    """Read a path or an open file. The content tells its format: plain, msolve or PHCpack.

    ``variables`` and ``field`` take the place of what the file says. ``encoding`` is needed only
    for code pages other than the Western one of Windows.

    >>> from io import StringIO
    >>> system = es.read_system(StringIO("y,x\\n7\\nx^2-8,\\nx*y-1"))
    >>> system.ring == es.Ring("y, x", field=es.GF(7))
    True
    """
    text = read_text(source, encoding)
    return parse_system(text, variables=variables, field=field, order=order)


def parse_system(
    text: str | bytes, *, variables: object = None, field: object = None, order: object = None
) -> System:
    """Read the content of a file, as `read_system` does.

    >>> print(es.io.parse_system(b"2\\n y**2 - 0.5;\\n x*y - 1;\\n TITLE : from PHCpack"))
    y^2 - 1/2
    y*x - 1
    """
    text = decode(text)
    names = None if variables is None else variable_names(variables)
    chosen = None if field is None else as_field(field)
    lines = _lines(text)
    first, second = next(lines, None), next(lines, None)
    if first and second:
        counts = first.content.split()
        if len(counts) <= 2 and all(map(_is_count, counts)) and ";" in text:
            return _read_phcpack(first, names, chosen, order)
        if _is_name_list(first.content):
            if second.content.lstrip("+-").replace(".", "", 1).isdecimal():
                return _read_msolve(first, second, names, chosen, order)
            if "," in first.content and not first.is_continued():
                raise first.error(
                    "this may be a list of variables: put 'variables:' before it, or the "
                    "characteristic (0 for the rationals) on the next line"
                )
    system = _read_plain(text, names, chosen, order)
    if first and second:
        _check_first_equation(first, len(system), is_declared=names is not None)
    return system


def parse_equations(
    texts: Iterable[str], *, variables: object = None, field: object = None, order: object = None
) -> System:
    """Read texts that each hold whole equations. Errors count the n-th text as line n."""
    numbered = ["\n" * index + text for index, text in enumerate(texts)]
    ring, polynomials = as_polynomials(numbered, variables=variables, field=field, order=order)
    if not polynomials and variables is None:
        raise ParseError(_NO_EQUATIONS, 1, 1)
    return System(polynomials, ring)


class _Line:
    """A line of a header: its `content` has no comment, margins or trailing separators."""

    def __init__(self, text: str, start: int, end: int) -> None:
        self.text, self.start, self.end = text, start, end
        self.code = text[start:end].partition("#")[0].replace("\u200b", " ").strip()
        self.content = self.code.rstrip(",; \t")

    def is_continued(self) -> bool:
        return self.code != self.content

    def error(self, cause: str) -> ParseError:
        return ParseError(cause, *locate(self.text, self.text.find(self.code, self.start)))

    def read(self, reader: Callable[[str], T], value: str) -> T:
        """``reader(value)``, with this line named in its errors."""
        try:
            return reader(value)
        except InputError as error:
            raise self.error(str(error)) from None


def _lines(text: str) -> Iterator[_Line]:
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        line = _Line(text, start, end)
        if line.content and not line.content.startswith(("%", "//")):
            yield line
        start = end


def _is_count(word: str) -> bool:
    return word.isdecimal() and len(word) < 10 and int(word) > 0


def _is_name_list(content: str) -> bool:
    try:
        return bool(split_names(content))
    except ParseError:
        return False


def _check_first_equation(first: _Line, count: int, *, is_declared: bool) -> None:
    """Refuse a first line that reads as an equation, but is more likely a header."""
    content = first.content
    if _is_count(content) and int(content) == count - 1:
        raise first.error(
            "this may be the number of equations: remove it, or end each with a semicolon as "
            f"PHCpack does; for the constant itself, write {content} = 0"
        )
    if is_declared or first.is_continued():
        return
    word, equals, _ = (part.strip() for part in content.partition("="))
    if equals and word.lower() in ("variables", "vars", "field"):
        raise first.error("a header is written with a colon, as in 'variables: x, y'")
    if content.isalpha() and len(content) > 3 and first.text.find(content, first.end) < 0:
        raise first.error(
            f"this may be a title: start it with #, or else write it as {content:.40} = 0"
        )


def _read_msolve(
    first: _Line, second: _Line, names: tuple[str, ...] | None, field: Field | None, order: object
) -> System:
    if names is None:
        names = first.read(variable_names, first.content)
    if field is None:
        field = second.read(as_field, second.content)
    ring = make_ring(names, field, order)
    return System(parse_many(first.text, ring, "list", second.end), ring)


def _read_phcpack(
    first: _Line, names: tuple[str, ...] | None, field: Field | None, order: object
) -> System:
    count, *unknowns = map(int, first.content.split())
    named = {} if field is None else dict(field.generators)
    found = infer_variables([first.text], [*named, *(names or ())], first.end, count)
    units = [name for name in found if name in ("i", "I")]
    if units:
        field = field or gaussian_field()
        if "i" not in field.generators:
            raise first.error(
                f"in PHCpack's format {units[0]} is the imaginary unit, which {field} does not "
                f"have; if {units[0]} is a variable, give the list of variables"
            )
        named |= dict.fromkeys(units, field.generators["i"])
    declared = names is not None
    if names is None:
        names = tuple(name for name in found if name not in units)
    ring = make_ring(names, field, order)
    polynomials = parse_many(first.text, ring, "list", first.end, count, named)
    if unknowns and not declared and unknowns[0] != len(names):
        raise first.error(
            f"this line announces {unknowns[0]} variables, but the polynomials have {len(names)}; "
            "correct it, or give the list of variables"
        )
    return System(polynomials, ring)


def _read_plain(
    text: str, names: tuple[str, ...] | None, field: Field | None, order: object
) -> System:
    start = 0
    seen = set()
    for line in _lines(text):
        key, colon, value = line.content.partition(":")
        key = key.strip().lower()
        if not colon or key not in ("variables", "field"):
            break
        if key in seen:
            raise line.error(f"'{key}:' is given twice")
        if key == "variables" and names is None:
            names = line.read(variable_names, value)
        elif key == "field" and field is None:
            field = line.read(as_field, value.strip())
        seen.add(key)
        start = line.end
    if names is None:
        found = infer_variables([text], () if field is None else field.generators, start)
        names = tuple(sorted(found, key=natural_key))
    ring = make_ring(names, field, order)
    polynomials = parse_many(text, ring, "lines", start)
    if not polynomials and not names and not seen:  # more likely a failed export than a system
        raise ParseError(_NO_EQUATIONS, *locate(text, len(text)))
    return System(polynomials, ring)
