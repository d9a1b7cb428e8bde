"""The tuples of forms by which a map is given.

A map into a product is one map into each factor, and each of those has a list of patches. Into a
projective factor a patch is a tuple of forms, and is defined where they do not all vanish. Into an
affine factor it is a common denominator followed by the numerators, and is defined where the
denominator does not vanish.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from math import prod
from typing import Any

from escalier.errors import InputError, NoAnswerError
from escalier.geometry.points import entries, is_sequence
from escalier.geometry.space import Factor, Space
from escalier.ideals import Ideal, RingMap
from escalier.polynomials import Polynomial, RationalFunctions, Ring

Patch = tuple[Polynomial, ...]


def read_patch(source: Space, target: Space, given: object) -> list[Patch]:
    """A patch for each factor of the target, from what a user wrote."""
    parts = [given] if len(target.factors) == 1 else entries(given, "a patch")
    if len(parts) != len(target.factors):
        raise InputError(f"a map into {target} needs one tuple for each factor, not {len(parts)}")
    return [_read(source, factor, part) for factor, part in zip(target.factors, parts, strict=True)]


def _read(source: Space, factor: Factor, given: object) -> Patch:
    is_list = is_sequence(given) or isinstance(given, str)
    listed = entries(given, "a patch") if is_list else [given]
    if factor.is_projective and any(map(is_sequence, listed)):
        raise InputError("a patch is one tuple of forms; give each patch as an argument of its own")
    if len(listed) != len(factor.places):
        raise InputError(
            f"a map into {factor} needs {len(factor.places)} coordinates, "
            f"and {given!s:.80} has {len(listed)}"
        )
    if factor.is_projective:
        patch = tuple(map(source.ring, listed))
    else:
        fractions = [read_fraction(source.ring, entry) for entry in listed]
        common = prod(dict.fromkeys(bottom for _, bottom in fractions), start=source.ring.one)
        patch = (common, *(top * (common / bottom) for top, bottom in fractions))
    forms = [(f, source.degree_of(f)) for f in patch if f]
    for f, degree in forms:
        if degree != forms[0][1]:
            ours, theirs = (d[0] if len(d) == 1 else d for d in (degree, forms[0][1]))
            raise InputError(
                f"the forms of a patch must have one degree, but {f!s:.60} has degree {ours} and "
                f"{'' if factor.is_projective else 'the denominator '}{forms[0][0]!s:.60} "
                f"has degree {theirs}"
            )
    return patch


def read_fraction(ring: Ring, given: Any) -> tuple[Polynomial, Polynomial]:
    """A numerator and a monic denominator, from a pair, a text or a polynomial."""
    if is_sequence(given):
        pair = list(map(ring, given))
        if len(pair) != 2 or not pair[1]:
            raise InputError(f"a fraction is a numerator and a nonzero denominator, not {given}")
        return pair[0] / pair[1].leading_coefficient, pair[1].monic()
    try:
        return ring(given), ring.one
    except InputError as error:
        if not isinstance(given, str) or "/" not in given:
            raise
        if ring.field.generators:
            raise InputError(f"{error}; give a fraction as (numerator, denominator)") from None
    fraction = RationalFunctions(ring.variables, ring.field)(given)
    return read_fraction(ring, (fraction.numerator, fraction.denominator))


def show(factor: Factor, patch: Patch) -> str:
    """A patch as it would be written."""
    if factor.is_projective:
        return f"[{' : '.join(map(str, patch))}]"
    return f"({', '.join(show_fraction(top, patch[0]) for top in patch[1:])})"


def show_fraction(top: Polynomial, bottom: Polynomial) -> str:
    """A quotient, with the brackets that it needs to be read back."""
    if bottom == 1:
        return str(top)
    is_simple = len(bottom) == 1 and not {"*", "/"} & set(str(bottom))
    return (f"({top})" if len(top) > 1 else f"{top}") + (
        f"/{bottom}" if is_simple else f"/({bottom})"
    )


def support(factor: Factor, patch: Patch) -> list[Polynomial]:
    """The forms of which one must be nonzero for the patch to be defined."""
    return [f for f in (patch if factor.is_projective else patch[:1]) if f]


def disagreement(factor: Factor, first: Patch, second: Patch) -> Iterator[Polynomial]:
    """Forms that all vanish exactly where the patches agree, or one of them is undefined."""
    if factor.is_projective:
        pairs = combinations(zip(first, second, strict=True), 2)
        return (f * k - g * h for (f, h), (g, k) in pairs)
    pairs_below = zip(first[1:], second[1:], strict=True)
    return ((f * second[0] - h * first[0]) * first[0] * second[0] for f, h in pairs_below)


def pull_back(
    forms: Sequence[Polynomial], source: Space, target: Space, patches: Sequence[Sequence[Patch]]
) -> Iterator[Patch]:
    """A tuple of forms on the target, composed with each choice of one patch for each factor.

    Denominators are cleared from the whole tuple, with one to spare. So it vanishes wherever a
    patch that it depends on is undefined.
    """
    count = len(target.ring.variables)
    wider = target.ring.extended(len(target.factors))
    graded = list(map(wider, forms))
    for factor, denominator in zip(target.factors, wider.gens[count:], strict=True):
        weights = target.weights(factor) + [0] * len(target.factors)
        parts = [f.homogeneous_parts(weights) for f in graded]
        top = max((degree for each in parts for degree in each), default=0)
        if top and not factor.is_projective:
            graded = [
                sum((f * denominator ** (top + 1 - d) for d, f in each.items()), wider.zero)
                for each in parts
            ]
    for choice in product(*patches):
        tails = (p[len(p) - len(f.places) :] for f, p in zip(target.factors, choice, strict=True))
        images = [*(f for tail in tails for f in tail), *(patch[0] for patch in choice)]
        yield tuple(map(RingMap(wider, source.ring, images), graded))


def all_patches(
    source: Space, ideal: Ideal, factor: Factor, patches: Sequence[Patch]
) -> list[Patch]:
    """Generators of all tuples that give the same map on the zeros of a radical ideal.

    Those are the homomorphisms from the ideal J of one patch to the coordinate ring. If d in J
    divides no zero there, they are the multiplications by g/d for g in (d) : J.
    """
    primes = ideal.minimal_primes()
    patch = _glue(source, primes, factor, patches)
    (divisor,) = _glue(source, primes, Factor(range(1), True), [(f,) for f in patch])
    multiples = Ideal([divisor], source.ring) + ideal
    found = []
    for g in multiples.colon(list(patch)):
        new = tuple(ideal.reduce(multiples.cofactors(g * f)[0]) for f in patch)
        if support(factor, new):
            found.append(tuple(f / support(factor, new)[0].leading_coefficient for f in new))
    return list(dict.fromkeys(found))


def _glue(space: Space, primes: list[Ideal], factor: Factor, patches: Sequence[Patch]) -> Patch:
    """A combination of the patches that is defined somewhere on every component."""
    suitable = [[p for p in patches if _outside(prime, support(factor, p))] for prime in primes]
    for prime, choices in zip(primes, suitable, strict=True):
        if not choices:
            raise NoAnswerError(
                f"the map is defined nowhere on the component {prime!s:.200}, so it has no unique "
                "extension; add a patch for it, or leave it out of the domain"
            )
    for patch in patches:
        if all(patch in choices for choices in suitable):
            return patch
    pieces = []  # each is zero on all components but its own
    for prime, choices in zip(primes, suitable, strict=True):
        separators = (_outside(prime, other)[0] for other in primes if other is not prime)
        separator = prod(dict.fromkeys(separators), start=space.ring.one)
        pieces.append([separator * f for f in choices[0]])
    degrees = [space.degree_of(next(filter(None, piece))) for piece in pieces]
    highest = list(map(max, zip(*degrees, strict=True)))
    for prime, piece, degree in zip(primes, pieces, degrees, strict=True):
        for each, wanted, own in zip(space.projective, highest, degree, strict=True):
            padding = _outside(prime, space.gens(each))[0] ** (wanted - own)
            piece[:] = [padding * f for f in piece]
    return tuple(sum(column, space.ring.zero) for column in zip(*pieces, strict=True))


def _outside(ideal: Ideal, forms: Iterable[Polynomial]) -> list[Polynomial]:
    return [f for f in forms if f not in ideal]
