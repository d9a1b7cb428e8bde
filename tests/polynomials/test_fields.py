import pickle
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
import sympy

import escalier as es
from escalier.polynomials.fields import as_field, is_prime


def test_primality():
    # Strong pseudoprimes to the first 1, 2, 3, 4, 7, 9 and 12 prime bases.
    liars = [2047, 1373653, 25326001, 3215031751, 341550071728321, 3825123056546413051]
    numbers = [*range(-3, 3000), *liars, 318665857834031151167461, *range(2**63 - 99, 2**63 + 99)]
    assert [n for n in numbers if is_prime(n)] == [n for n in numbers if sympy.isprime(n)]


@pytest.mark.parametrize(
    "modulus", [0, 1, -7, 4, 561, 2**64 + 1, 7.0, "7", True, 2**20000 + 1], ids=type
)
def test_bad_moduli(modulus):
    with pytest.raises(es.EscalierError, match="modulus"):
        es.GF(modulus)


@pytest.mark.parametrize(
    "text",
    ["QQ", "GF(2)", f"GF({2**127 - 1})", "QQ(a, b)", "QQ(i,)", "GF(7)(t)", "QQ[w]/(w^3 - 1/2)"],
)
def test_fields_read_back(text):
    field = as_field(text)
    assert str(field) == text
    assert pickle.loads(pickle.dumps(field)) == field
    assert hash(as_field(text)) == hash(field)


def test_other_spellings():
    assert as_field(0) == as_field("0") == as_field("q") == es.QQ
    assert as_field(np.int64(7)) == as_field("7") == as_field("gf( 7 )") == es.GF(7) != es.GF(5)
    assert as_field("QQ(i)") == as_field("QQ[i]") == es.NumberField("2*i^2 + 2")


@pytest.mark.parametrize(
    "text", ["", "R", "GF(x)", "GF(0)", "QQ()", "-7", "QQ(a)(b)", "QQ[x]", None]
)
def test_unknown_fields(text):
    with pytest.raises(es.EscalierError):
        as_field(text)


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        "1e-1",
        Fraction(1, 10),
        Decimal("0.10"),
        np.float64(0.1),
        np.float32(0.1),
        gmpy2.mpq(1, 10),
        gmpy2.mpfr("0.1"),
        flint.fmpq(1, 10),
        sympy.Rational(1, 10),
        0.1 + 0j,
    ],
    ids=repr,
)
def test_numbers_are_read_exactly(tenth):
    assert es.QQ(tenth) == Fraction(1, 10)
    assert type(es.QQ(tenth)) is gmpy2.mpq
    assert es.GF(7)(tenth) == 5
    assert type(es.GF(2**89 - 1)(tenth)) is int


def test_integers_and_residues():
    for three in (np.uint8(3), gmpy2.mpz(3), flint.fmpz(3), flint.nmod(3, 7), 3e0):
        assert es.GF(7)(three) == 3
    assert es.QQ(1e300) == 10**300
    assert es.QQ(5e-324) == Fraction(5, 10**324)
    with pytest.raises(es.RingMismatchError, match="modulo 5"):
        es.GF(7)(flint.nmod(3, 5))


@pytest.mark.parametrize("value", [float("nan"), float("inf"), Decimal("NaN"), 1j, None, [1], b"1"])
def test_what_is_no_coefficient(value):
    with pytest.raises(es.EscalierError):
        es.QQ(value)


def test_a_denominator_that_vanishes():
    ring = es.Ring("x", es.GF(7))
    for make in (
        lambda: ring(Fraction(1, 7)),
        lambda: ring({(1,): Fraction(1, 14)}),
        lambda: ring(es.Ring("x")("x/7 + 1")),
        lambda: ring.gens[0] / 7,
    ):
        with pytest.raises(es.DivisionError, match="modulo 7"):
            make()
