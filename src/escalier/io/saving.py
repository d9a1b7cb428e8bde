"""Keeping results: what is written for each kind of object, and how it is read back."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import TYPE_CHECKING, Any
from urllib.parse import quote, unquote

from escalier._files.disk import file_error, write_file
from escalier._kernel.control import checkpoint
from escalier.bases import GroebnerBasis
from escalier.errors import EscalierError, InputError, InputTypeError
from escalier.ideals import Ideal, MonomialIdeal
from escalier.io.archive import Archive, entry, natural_number, sealed
from escalier.io.systems import System
from escalier.points import Points, ProjectivePoints
from escalier.points.table import Table
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.fields import as_field
from escalier.polynomials.parsing import parse_many, variable_names

if TYPE_CHECKING:
    from escalier._files.disk import Source


def save(value: object, path: str | os.PathLike[str]) -> None:
    """Write a ring, polynomial, system, basis, ideal or set of points to a file.

    An ideal takes with it the bases that it has computed. The file is replaced only once the new
    one is whole and on the disk.

    >>> import os, tempfile
    >>> G = es.groebner(["x^2 - y", "x*y - 1"], order="lex")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     es.save(G, os.path.join(folder, "basis.esc"))
    ...     es.load(os.path.join(folder, "basis.esc")) == G
    True
    """
    if not isinstance(path, (str, os.PathLike)):
        raise InputTypeError(f"save takes the object and then a path, not {type(path).__name__}")
    if type(value) in (list, tuple):
        ring, polynomials = as_polynomials(value)
        value = System(polynomials, ring)
    kind = next((name for name, (type_, _, _) in _KINDS.items() if isinstance(value, type_)), None)
    if kind is None:
        raise InputTypeError(
            f"cannot save {type(value).__name__}: save a ring, polynomials, a basis, an ideal or "
            "points"
        )
    pieces = sealed(kind, _lines(value, _KINDS[kind][1]))
    try:
        write_file(os.fspath(path), pieces, durable=True)
    except (OSError, ValueError) as error:
        if isinstance(error, EscalierError):  # a time limit is an OSError too
            raise
        raise file_error("write", path, error) from None


def load(source: Source) -> Any:
    """Read what `save` wrote, from a path or an open file. No code is run and no basis computed.

    >>> import os, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     es.save(es.Ring("x, y", es.GF(7)), os.path.join(folder, "ring.esc"))
    ...     es.load(os.path.join(folder, "ring.esc"))
    Ring('x, y', field=GF(7), order='grevlex')
    """
    archive = Archive(source)
    if archive.kind not in _KINDS:
        raise archive.error(f"{archive.kind!r:.40} is no known kind of object; upgrade Escalier")
    names = archive.entry("variables", variable_names)
    ring = archive.entry("field", lambda text: Ring(names, as_field(text)))
    value = _KINDS[archive.kind][2](archive, archive.entry("order", ring.with_order))
    archive.finish()
    return value


def _lines(value: Any, write: Callable[[Any], Iterable[bytes]]) -> Iterator[bytes]:
    ring = value if isinstance(value, Ring) else value.ring
    yield entry("variables", ", ".join(ring.variables))
    yield entry("field", ring.field)
    yield entry("order", ring.order)
    for line in write(value):
        checkpoint()
        yield line


def _write_polynomials(polynomials: Any) -> Iterator[bytes]:
    listed, printer = list(polynomials), polynomials.ring._printer()
    yield entry("polynomials", len(listed))
    for f in listed:
        yield printer.text(f._terms)


def _read_polynomials(archive: Archive, ring: Ring) -> list[Polynomial]:
    return archive.lines("polynomials", ring)


def _write_basis(basis: GroebnerBasis) -> Iterator[bytes]:
    yield entry("proved", basis.proved)
    yield entry("polynomials", len(basis))
    yield from basis._texts()


def _read_basis(archive: Archive, ring: Ring) -> GroebnerBasis:
    proved, basis = archive.flag("proved"), _read_polynomials(archive, ring)
    if not (ring.order.is_global and _has_reduced_shape(basis, ring)):
        raise archive.error("the polynomials that end here are not a reduced basis")
    return GroebnerBasis._trusted(ring, basis, proved)


def _has_reduced_shape(basis: list[Polynomial], ring: Ring) -> bool:
    """Monic, in decreasing order, and with minimal leading monomials: the cheap conditions."""
    if any(f.leading_coefficient != 1 for f in basis):
        return False
    leads = [f.leading_monomial for f in basis]
    in_order = all((first - second).leading_term == first for first, second in pairwise(leads))
    return in_order and len(MonomialIdeal(leads, ring).generators) == len(leads)


def _write_ideal(ideal: Ideal) -> Iterator[bytes]:
    given, bases = ideal._span._given, list(ideal._span._bases.copy().values())
    yield entry("proved", ideal.proved)
    yield entry("generated by first basis", isinstance(given, GroebnerBasis))
    if isinstance(given, GroebnerBasis):
        bases = [given, *(basis for basis in bases if basis is not given)]
    else:
        yield from _write_polynomials(ideal)
    yield entry("bases", len(bases))
    for basis in bases:
        yield entry("order", basis.order)
        yield from _write_basis(basis)


def _read_ideal(archive: Archive, ring: Ring) -> Ideal:
    proved, by_basis = archive.flag("proved"), archive.flag("generated by first basis")
    generators = [] if by_basis else _read_polynomials(archive, ring)
    bases = [
        _read_basis(archive, archive.entry("order", ring.with_order))
        for _ in range(archive.count("bases"))
    ]
    if by_basis and not bases:
        raise archive.error("the ideal has no generators and no basis")
    ideal = Ideal(bases[0] if by_basis else generators, ring)
    ideal._proved = proved
    ideal._span._bases.update((basis.order, basis) for basis in bases)
    return ideal


def _write_monomial_ideal(ideal: MonomialIdeal) -> Iterator[bytes]:
    yield entry("proved", ideal.proved)
    yield from _write_polynomials(ideal)


def _read_monomial_ideal(archive: Archive, ring: Ring) -> MonomialIdeal:
    proved = archive.flag("proved")
    exponents = MonomialIdeal(_read_polynomials(archive, ring), ring)._exponents
    return MonomialIdeal._from_exponents(ring, exponents, proved=proved)


def _write_points(points: Points) -> Iterator[bytes]:
    ring, table = points.ring, points._table
    yield entry("points", len(points.rows))
    for row in points.rows:
        yield entry(str(points._multiplicities[row]), _joined(row, ring))
    columns = {}
    for index, header in enumerate(table.headers or ()):
        with suppress(InputError, InputTypeError):  # a column of labels is of no use to interpolate
            columns[header] = [value for (value,) in table.elements([index], ring.field)]
    yield entry("columns", len(columns))
    for header, values in columns.items():
        yield entry("header", quote(header, safe=""))
        yield entry("values", _joined(values, ring))


def _joined(elements: Iterable[Any], ring: Ring) -> str:
    return ", ".join(str(ring(element)) for element in elements)


def _read_points(archive: Archive, ring: Ring) -> Points:
    constants = Ring((), ring.field)

    def elements(text: str, count: int) -> tuple[Any, ...]:
        found = tuple(f.constant_coefficient for f in parse_many(text, constants, "list"))
        if len(found) != count:
            raise InputError(f"expected {count} numbers, not {len(found)}")
        return found

    def point(text: str) -> tuple[int, tuple[Any, ...]]:
        multiplicity, _, coordinates = text.partition(":")
        return natural_number(multiplicity), elements(coordinates, len(ring.variables))

    listed = archive.lines("points", point)
    points = Points([row for _, row in listed], ring, multiplicities=[m for m, _ in listed])
    columns = {
        archive.entry("header", unquote): archive.entry(
            "values", lambda text: elements(text, len(listed))
        )
        for _ in range(archive.count("columns"))
    }
    if columns:
        points._table = Table(list(zip(*columns.values(), strict=True)), list(columns))
    return points


def _read_projective_points(archive: Archive, ring: Ring) -> ProjectivePoints:
    return ProjectivePoints(_read_points(archive, ring))


# For each kind: its class, what follows the ring in the file, and how that is read.
_KINDS: dict[str, tuple[type, Callable[[Any], Iterable[bytes]], Callable[[Archive, Ring], Any]]] = {
    "ring": (Ring, lambda ring: (), lambda archive, ring: ring),
    "polynomial": (Polynomial, lambda f: [str(f).encode()], Archive.line),
    "system": (
        System,
        _write_polynomials,
        lambda archive, ring: System(_read_polynomials(archive, ring), ring),
    ),
    "basis": (GroebnerBasis, _write_basis, _read_basis),
    "ideal": (Ideal, _write_ideal, _read_ideal),
    "monomial ideal": (MonomialIdeal, _write_monomial_ideal, _read_monomial_ideal),
    "points": (Points, _write_points, _read_points),
    "projective points": (
        ProjectivePoints,
        lambda points: _write_points(points._scaled),
        _read_projective_points,
    ),
}
