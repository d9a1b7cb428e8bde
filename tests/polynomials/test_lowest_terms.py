"""Coefficients share a denominator, and each is printed in its own lowest terms."""

import random
from fractions import Fraction
from math import prod

import pytest

import escalier as es

FACTORS = [2, 3, 5, 7, 11, 13, 127, 251, 257, 2**31 - 1, 2**89 - 1]


@pytest.mark.parametrize("seed", range(40))
def test_printing_agrees_with_fractions(seed):
    rng = random.Random(seed)
    factors, largest = rng.sample(FACTORS, rng.randint(1, 8)), rng.choice([1, 5, 70, 400])

    def smooth():
        return prod(
            factor ** rng.randint(0, largest // factor.bit_length() + 1) for factor in factors
        )

    count = rng.choice([2, 30, 700])
    values = [Fraction(rng.choice([-1, 1, 9973]) * smooth(), smooth()) for _ in range(count)]
    f = es.Ring("x")({(count + 1 - k,): value for k, value in enumerate(values)})
    expected = " + ".join(f"{value}*x^{count + 1 - k}" for k, value in enumerate(values))
    assert f" {f}" == f" {expected}".replace("+ -", "- ").replace(" 1*", " ").replace("-1*", "-")
