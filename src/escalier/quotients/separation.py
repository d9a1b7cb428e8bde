"""Separating forms, and the univariate representations that they give."""

from __future__ import annotations

from itertools import count, islice
from random import Random
from typing import TYPE_CHECKING

from escalier._kernel.control import checkpoint
from escalier.bases.multiplication import times
from escalier.polynomials.univariate.dense import RATIONAL, Dense, Factors
from escalier.quotients.lifting import lift_monic
from escalier.quotients.powers import Part, Powers

if TYPE_CHECKING:
    from collections.abc import Iterator

    from escalier.polynomials import Polynomial
    from escalier.quotients.algebra import Algebra

_LINEAR_TRIES = 24  # in a finite field, before it counts as too small
_LOW_DEGREE = 12  # up to which a representation is cheap to substitute into a basis


def linear_forms(algebra: Algebra) -> Iterator[Polynomial]:
    """A fixed sequence of ever more generic forms. Small coefficients keep the results small."""
    ring, random = algebra.ring, Random(0)
    yield from ring.gens[::-1][:2]
    # Parameters supply the elements that a small prime field lacks.
    parameters = ring.field.generators.values() if ring.field.characteristic else ()
    for attempt in count(1):
        bound = len(ring.gens) * 4**attempt // 2
        form = ring.zero
        for x in ring.gens:
            form += random.randint(-bound, bound) * x
            form += sum(x * u ** random.randrange(attempt) for u in parameters)
        yield form


def separating_form(algebra: Algebra) -> Polynomial | None:
    """A linear form with as many values as there are solutions, if the field seems to have one."""
    tables, is_finite = algebra.sample, bool(algebra.numbers.prime)
    for form in islice(linear_forms(algebra), _LINEAR_TRIES if is_finite else None):
        powers = Powers(tables, algebra.multiplier(form))
        if algebra.traces_suffice:
            vanishing = powers.characteristic_polynomial()
        else:
            vanishing = powers.minimal_polynomial()
        values = tables.numbers.dense.separable_part(vanishing).degree()
        if values == algebra.size or values == algebra.distinct:
            return form
    return None


def parametrize(algebra: Algebra) -> list[tuple[Polynomial, Part]]:
    """Parts that hold each solution once, each with the form whose values are its roots."""
    if not algebra.size:
        return []
    if len(algebra.ring.gens) == 1:
        return [(algebra.ring.gens[0], part) for part in _of_one_variable(algebra)]
    if all(g.is_homogeneous() for g in algebra.basis):  # the origin is the only solution
        t, zero = algebra.dense.make([0, 1]), algebra.dense.make([])
        return [(algebra.ring.zero, Part(t, [zero] * len(algebra.ring.gens), algebra.size))]
    form = separating_form(algebra)
    if form is None:
        return _in_small_field(algebra)
    parts = _over_rationals(algebra, form) if algebra.uses_primes else _directly(algebra, form)
    return [(form, part) for part in parts]


def _of_one_variable(algebra: Algebra) -> list[Part]:
    dense = algebra.dense
    whole, t = dense.read(algebra.basis[0]), dense.make([0, 1])
    dense.separable_part(whole)  # refuses roots that are inseparable
    return [Part(f, [t * dense.derivative(f) % f], e) for f, e in dense.square_free(whole)]


def _directly(algebra: Algebra, form: Polynomial) -> list[Part]:
    powers = Powers(algebra.tables, algebra.multiplier(form))
    factors = algebra.dense.square_free(powers.characteristic_polynomial())
    if not algebra.traces_suffice and any(
        e % algebra.field.characteristic == 0 for _, e in factors
    ):
        powers = Powers(algebra.radical.tables, algebra.radical.multiplier(form))
    return powers.parts(factors)


def _in_small_field(algebra: Algebra) -> list[tuple[Polynomial, Part]]:
    """Split the solutions by the factors of minimal polynomials, until an element separates."""
    for form in _elements(algebra):
        factors: Factors = algebra.dense.factor(algebra.minimal_polynomial(form))
        if sum(q.degree() for q, _ in factors) == algebra.distinct:
            return [(form, part) for part in _directly(algebra, form)]
        if len(factors) > 1:
            break
    pieces = (algebra.modulo([algebra.substitute(q**e, form)]) for q, e in factors)
    return [pair for piece in pieces for pair in _in_small_field(piece)]


def _elements(algebra: Algebra) -> Iterator[Polynomial]:
    """The variables, and then a fixed sequence that comes to every element of a finite ring."""
    yield from algebra.ring.gens
    random, prime = Random(0), algebra.field.characteristic
    while True:
        yield algebra.ring({m: random.randrange(prime) for m in algebra.staircase.monomials})


def _over_rationals(algebra: Algebra, form: Polynomial) -> list[Part]:
    width = len(algebra.ring.gens) + 2
    low_degree = all(sum(lead) <= _LOW_DEGREE for lead in algebra.basis.leading_exponents)
    if algebra.basis.proved and not (low_degree and algebra.distinct == algebra.size):
        return _directly(algebra, form)
    lifted, t, parts = lift_monic(algebra, form, _monic_parts), RATIONAL.make([0, 1]), []
    for start in range(0, len(lifted), width):
        marker, f, *rest = lifted[start : start + width]
        parts.append(Part(f, [g - t ** f.degree() for g in rest], marker.degree()))
    if algebra.basis.proved and not _is_complete(algebra, form, parts[0]):
        return _directly(algebra, form)
    return parts


def _monic_parts(powers: Powers) -> list[Dense]:
    """Each part as monic polynomials: t^multiplicity, its own, and t^degree + numerator."""
    dense = powers.dense
    t, monic = dense.make([0, 1]), []
    for f, numerators, e in powers.parts(dense.square_free(powers.characteristic_polynomial())):
        monic += [t**e, f, *(t ** f.degree() + g for g in numerators)]
    return monic


def _is_complete(algebra: Algebra, form: Polynomial, part: Part) -> bool:
    """Whether a part holds as many distinct solutions as the degree allows, by substitution."""
    f, slope = part.polynomial, part.polynomial.derivative()
    values = {(0,) * len(part.numerators): RATIONAL.make([1])}

    def value(monomial: tuple[int, ...]) -> Dense:
        if monomial not in values:
            v = next(v for v, e in enumerate(monomial) if e)
            values[monomial] = value(times(monomial, v, -1)) * part.numerators[v]
        return values[monomial]

    def numerator(g: Polynomial) -> Dense:
        total, layers = RATIONAL.make([]), g.primitive().homogeneous_parts()
        for degree in range(g.degree() + 1):
            checkpoint()
            terms = layers.get(degree, algebra.ring.zero).terms().items()
            total = sum((value(m) * int(c) for m, c in terms), total * slope)
        return total

    weights = (int(form.coefficient(x)) for x in algebra.ring.gens)
    along = sum(g * weight for g, weight in zip(part.numerators, weights, strict=True))
    return (
        f.degree() == algebra.size
        and f.gcd(slope) == 1
        and not (along - slope * RATIONAL.make([0, 1])) % f
        and not any(numerator(g) % f for g in algebra.basis)
    )
