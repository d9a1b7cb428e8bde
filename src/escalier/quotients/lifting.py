"""Polynomials in one variable over Q, from their images modulo many primes."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from escalier._kernel.control import Control
from escalier._kernel.lifting.lifter import Lifter
from escalier._kernel.lifting.shape import Shape
from escalier.bases.primes import random_primes
from escalier.errors import DivisionError
from escalier.polynomials import Ring
from escalier.polynomials.univariate.dense import RATIONAL, Dense, ResiduePolynomials
from escalier.quotients.numbers import Residues

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    Image = Callable[[Residues], list[Dense]]

_MARGIN = 32  # spare bits that make a lifted number believable
_MISFITS = 3  # primes in a row with other degrees, after which the first one takes the blame
_RING = Ring("t")


def lift_monic(image: Image, salt: int) -> list[Dense]:
    """The monic polynomials that ``image`` gives modulo all but a few primes.

    The others must show in the degrees, or by a `DivisionError`. The result is confirmed at a
    prime that had no part in it.
    """
    with Control("lifting") as control:
        images = _images(image, salt)
        while (result := _attempt(images, control)) is None:
            pass
    return result


def _images(image: Image, salt: int) -> Iterator[tuple[int, list[Dense]]]:
    for prime in random_primes(salt):
        try:
            yield prime, image(Residues(prime))
        except DivisionError:
            continue


def _attempt(images: Iterator[tuple[int, list[Dense]]], control: Control) -> list[Dense] | None:
    prime, polynomials = next(images)
    degrees = [f.degree() for f in polynomials]
    powers = [(k,) for k in range(max(degrees))]
    shape = Shape.of_relations(_RING._context, powers, [(d,) for d in degrees], degrees)
    lifter, misfits = Lifter(shape, control, _MARGIN), 0
    lifted: list[Dense] = []
    while misfits < _MISFITS:
        if [f.degree() for f in polynomials] != degrees:
            misfits += 1
        elif len(lifted) == len(degrees):
            agrees = [modulo(f, prime) for f in lifted] == polynomials
            return lifted if agrees else None
        else:
            misfits = 0
            tails = np.array([int(c) for f in polynomials for c in f.coeffs()[-2::-1]], np.int32)
            tails[tails > prime // 2] -= prime
            lifter.add(prime, tails.tobytes())
            while len(lifted) < len(degrees) and (found := lifter.lift(len(lifted))) is not None:
                lifted.append(RATIONAL.read(_RING._wrap(found[0])))
            control.report(f"{len(lifter.primes)} primes, {len(lifted)} of {len(degrees)} lifted")
        prime, polynomials = next(images)
    return None


def modulo(f: Dense, prime: int) -> Dense | None:
    """The image of a polynomial over Q, or None if it has none."""
    if not (denominator := int(f.denom() % prime)):
        return None
    return ResiduePolynomials(prime).make(f.numer().coeffs()) * pow(denominator, -1, prime)
