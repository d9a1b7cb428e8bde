"""Points of projective space, and the ways in which tuples of coordinates can be written."""

from __future__ import annotations

from typing import Any, Self

from escalier.errors import InputError, InputTypeError
from escalier.polynomials.fields import QQ, as_field


class ProjectivePoint(tuple[Any, ...]):
    """Homogeneous coordinates, scaled so that the first nonzero one is 1.

    It is a tuple, and equals every list or tuple of proportional coordinates.

    >>> p = es.geometry.ProjectivePoint("[0 : 2 : 3]")
    >>> p, p == (0, 4, 6)
    ([0 : 1 : 3/2], True)
    """

    _field: Any

    def __new__(cls, coordinates: object, field: object = None) -> Self:
        """Read coordinates from a list or a text. The field is Q by default."""
        chosen = getattr(coordinates, "_field", QQ) if field is None else as_field(field)
        values = [chosen(entry) for entry in entries(coordinates, "a point")]
        pivot = next(filter(None, values), None)
        if pivot is None:
            raise InputError(
                f"[{' : '.join(map(str, values))}] is no point of projective space over {chosen}: "
                "some coordinate must be nonzero"
            )
        point = super().__new__(cls, [divided(value, pivot, chosen) for value in values])
        point._field = chosen
        return point

    def __getnewargs__(self) -> tuple[tuple[Any, ...], Any]:
        return tuple(self), self._field

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, tuple | list):
            return NotImplemented
        try:
            return tuple(self) == tuple(ProjectivePoint(other, self._field))
        except (InputError, InputTypeError):
            return False

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __repr__(self) -> str:
        return f"[{' : '.join(map(str, self))}]"


def divided(top: Any, bottom: Any, field: Any) -> Any:
    """The quotient of two elements of a field. Those of GF(p) are plain integers."""
    if isinstance(bottom, int) and field.characteristic:
        return top * pow(bottom, -1, field.characteristic) % field.characteristic
    return top / bottom


def is_sequence(value: object) -> bool:
    """Whether a value is a list of things, and no text."""
    return hasattr(value, "__iter__") and not isinstance(value, str | bytes | dict)


def entries(given: Any, what: str) -> list[Any]:
    """The items of a list, or those of a text such as ``"[x : y]"`` or ``"1, 2"``."""
    if is_sequence(given):
        return list(given)
    if not isinstance(given, str):
        raise InputTypeError(f"{what} is a list or a text such as '[1 : 2]', not {given!r:.60}")
    text = given.strip()
    parts, start, depth, closings = [], 0, 0, 0
    for i, letter in enumerate(text):
        depth += (letter in "([") - (letter in ")]")
        closings += not depth
        if letter in ",:" and not depth:
            parts.append(text[start:i])
            start = i + 1
    if closings == 1 and text[0] + text[-1] in ("()", "[]"):
        return entries(text[1:-1], what)
    return [*parts, text[start:]] if text else []
