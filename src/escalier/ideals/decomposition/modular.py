"""Certificates from one prime, which spare computations over Q."""

from __future__ import annotations

from contextlib import suppress

from escalier.bases.primes import random_primes
from escalier.bases.staircase import hilbert_numerator
from escalier.errors import DivisionError
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring


def images(ring: Ring, polynomials: list[Polynomial]) -> tuple[Ring, list[Polynomial]]:
    """The polynomials modulo a random prime that divides no denominator; over GF(p), themselves."""
    primes = random_primes()
    while not ring.field.characteristic:
        target = ring.with_field(next(primes))
        with suppress(DivisionError):
            return target, list(map(target, polynomials))
    return ring, polynomials


def is_regular(ideal: Span, f: Polynomial) -> bool:
    """True only if f is no zero divisor modulo the ideal.

    Once both are homogenised, that is when f multiplies the Hilbert series by 1 - t^d. The series
    cannot be lower than that, and passing to a prime cannot lower it.
    """
    basis = ideal.basis()
    ring, listed = images(ideal.ring, [*basis, f.monic()])
    if not all(g.is_homogeneous() for g in listed):
        ring = ring.extended(stem="h")
        listed = [ring(g).homogenize(ring.gens[-1]) for g in listed]
    expected = hilbert_numerator(basis.leading_exponents, len(ideal.ring.variables))
    for degree, value in list(expected.items()):
        expected[degree + f.degree()] = expected.get(degree + f.degree(), 0) - value
    found = hilbert_numerator(Span(ring, listed).basis().leading_exponents, len(ring.variables))
    return found == {degree: value for degree, value in expected.items() if value}
