"""From things with arbitrary labels to numbered variables."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from escalier.errors import InputError, InputTypeError
from escalier.polynomials import Ring


def numbered_ring(ring: Ring | None, count: int | None, unit: str) -> Ring:
    """The given ring, if it has ``count`` variables; by default Q[x1, x2, ...]."""
    if ring is None:
        return Ring([f"x{i + 1}" for i in range(count or 0)])
    if not isinstance(ring, Ring):
        raise InputTypeError(f"ring must be a Ring, not {type(ring).__name__}")
    if count not in (None, len(ring.variables)):
        raise InputError(f"the ring has {len(ring.variables)} variables for {count} {unit}")
    return ring


def read_labels(items: Any, name: str) -> tuple[Hashable, ...]:
    """The labels in a collection."""
    labels = tuple(_listed(items, name))
    for label in labels:
        try:
            hash(label)
        except TypeError:
            raise InputTypeError(f"{name} holds {label!r:.60}, which is not hashable") from None
    return labels


def read_groups(groups: Any, name: str) -> list[tuple[Hashable, ...]]:
    """The labels in each of some collections, such as edges."""
    return [read_labels(group, f"{name}[{i}]") for i, group in enumerate(_listed(groups, name))]


def number(groups: Iterable[Sequence[Hashable]], listed: Sequence[Hashable]) -> dict[Hashable, int]:
    """A position for each label: those ``listed`` first, then the rest, sorted if they can be."""
    rest: list[Any] = list(dict.fromkeys(label for group in groups for label in group))
    with suppress(TypeError):
        rest = sorted(rest)
    return {label: i for i, label in enumerate(dict.fromkeys([*listed, *rest]))}


def _listed(items: Any, name: str) -> list[Any]:
    if not hasattr(items, "__iter__"):
        raise InputTypeError(f"{name} must be a collection, not {items!r:.60}")
    return list(items.tolist() if hasattr(items, "tolist") else items)
