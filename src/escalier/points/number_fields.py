"""Linear algebra over a number field of degree d: modulo a prime, or d times as large over Q."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Any

from flint import fmpq, fmpq_poly, nmod_poly

from escalier._kernel.control import checkpoint
from escalier.bases.primes import random_primes
from escalier.points import systems
from escalier.points.conditions import Conditions
from escalier.polynomials import GF
from escalier.polynomials.elements import NumberFieldElement


def reduction(conditions: Conditions) -> Conditions:
    """The image in a random prime field where the minimal polynomial has a root."""
    field: Any = conditions.field
    primes = random_primes()
    while True:
        checkpoint()
        p = next(primes)
        modulus = nmod_poly(field._modulus.numer(), p)
        roots = modulus.roots() if modulus.degree() == field.degree else []
        if roots and all(a._value.denom() % p for point in conditions.points for a in point):
            break
    image = copy(conditions)
    image.field, root = GF(p), roots[0][0]
    image.points = [
        tuple(int(nmod_poly(a._value.numer(), p)(root) / a._value.denom()) for a in point)
        for point in conditions.points
    ]
    return image


def coordinates(
    field: Any, basis: Sequence[list[Any]], vectors: Sequence[list[Any]]
) -> list[list[Any]]:
    """The coefficients of some vectors on a basis of the whole space."""
    d, generator = field.degree, fmpq_poly([0, 1])

    def flat(vector: list[Any]) -> list[Any]:
        checkpoint()
        return [value[k] for value in vector for k in range(d)]

    rows = []
    for vector in basis:
        values = [a._value for a in vector]
        for _ in range(d):
            rows.append(flat(values))
            values = [value * generator % field._modulus for value in values]
    result = []
    for row in systems.coordinates(rows, [flat([a._value for a in v]) for v in vectors]):
        checkpoint()
        numbers = [fmpq(int(a.numerator), int(a.denominator)) for a in row]
        parts = (fmpq_poly(numbers[i : i + d]) for i in range(0, len(row), d))
        result.append([NumberFieldElement(field, part) for part in parts])
    return result
