"""Passing doubt on to an ideal that was put together from the results of unproved tests."""

from __future__ import annotations

from escalier.ideals import Ideal


def flagged(ideal: Ideal, proved: bool) -> Ideal:
    """The same ideal, which counts as proved only if it did before and ``proved`` is true."""
    return ideal if proved else Ideal._of(ideal._span, ideal.ring.order, False)
