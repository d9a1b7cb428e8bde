"""Whether a result is proved: it is, unless some basis that was consulted on the way is not.

A basis can shape a result without being part of it, by deciding a test. So the operations do not
pass a flag from hand to hand: whatever makes or reads a basis reports it to `rely_on`.
"""

from __future__ import annotations

from contextvars import ContextVar
from typing import Protocol, Self, TypeVar


class Evidence(Protocol):
    """Anything that says whether it is proved."""

    @property
    def proved(self) -> bool: ...


_Evidence = TypeVar("_Evidence", bound=Evidence)
_open: ContextVar[Provenance | None] = ContextVar("escalier.provenance", default=None)


class Provenance:
    """A block whose ``proved`` turns False once it, or a block inside, relies on the unproved."""

    def __init__(self, *premises: Evidence) -> None:
        self.proved = all(premise.proved for premise in premises)

    def __enter__(self) -> Self:
        self._token = _open.set(self)
        return self

    def __exit__(self, *exception: object) -> None:
        _open.reset(self._token)
        rely_on(self)


def rely_on(evidence: _Evidence) -> _Evidence:
    """Note that the result being computed depends on this one, and return it."""
    if not evidence.proved and (provenance := _open.get()) is not None:
        provenance.proved = False
    return evidence
