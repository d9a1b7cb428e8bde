"""Certificates from one prime, which spare computations over Q."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from escalier.bases.primes import random_primes
from escalier.bases.staircase import hilbert_numerator
from escalier.errors import DivisionError
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring


def images(
    ring: Ring, polynomials: Sequence[Polynomial]
) -> Iterator[tuple[Ring, list[Polynomial]]]:
    """The polynomials modulo random primes that divide no denominator; over GF(p), as they are."""
    for prime in [p] if (p := ring.field.characteristic) else random_primes():
        target = ring.with_field(prime)
        with suppress(DivisionError):
            yield target, list(map(target, polynomials))


def is_regular(ideal: Span, f: Polynomial) -> bool:
    """True only if f is no zero divisor modulo the ideal.

    Once both are homogenised, that is when f multiplies the Hilbert series by 1 - t^d. The series
    cannot be lower than that, and passing to a prime cannot lower it.
    """
    basis = ideal.basis()
    ring, listed = next(images(ideal.ring, [*basis, f.primitive()]))
    if listed[-1].degree() < f.degree():
        return False
    if not all(g.is_homogeneous() for g in listed):
        ring = ring.extended(stem="h")
        listed = [ring(g).homogenize(ring.gens[-1]) for g in listed]
    expected = hilbert_numerator(basis.leading_exponents, len(ideal.ring.variables))
    for degree, value in list(expected.items()):
        expected[degree + f.degree()] = expected.get(degree + f.degree(), 0) - value
    found = hilbert_numerator(Span(ring, listed).basis().leading_exponents, len(ring.variables))
    return found == {degree: value for degree, value in expected.items() if value}
