"""Deciding whether equations imply others, for general values of some parameters.

The verdict is reached over the field of rational functions in the parameters, where the degenerate
components are gone. The whole polynomial ring costs far more, and serves only to examine those.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import prod
from typing import Any

from escalier._kernel.control import checkpoint
from escalier._kernel.exact.buchberger import buchberger
from escalier.errors import InputError
from escalier.geometry.points import divided
from escalier.geometry.proofs import Certificate, Proof, Verdict
from escalier.ideals import Ideal
from escalier.ideals.elimination import listed_variables
from escalier.ideals.factoring import distinct_factors
from escalier.ideals.provenance import Provenance
from escalier.polynomials import QQ, Polynomial, RationalFunctions, Ring
from escalier.polynomials.coercion import _as_list, as_polynomials
from escalier.polynomials.flattening import clear_denominators, flatten
from escalier.polynomials.orders import Blocks
from escalier.polynomials.parsing import natural_key
from escalier.settings import current

_SHARPENING_BUDGET = 20_000_000  # of the exact engine: a few tenths of a second


def prove(
    hypotheses: object,
    conclusion: object,
    parameters: object = None,
    *,
    nonzero: object = (),
    sharp: bool = False,
    variables: object = None,
    field: object = None,
) -> Proof:
    """Whether the hypotheses imply the conclusion, over the algebraic closure of the field.

    :param hypotheses: equations, read as by `groebner`. Lists may be nested.
    :param conclusion: one equation, or several that are all claimed.
    :param parameters: the variables that can be chosen freely. A component of the hypotheses on
        which they cannot is degenerate, and does not count against the statement.
    :param nonzero: polynomials that are assumed not to vanish.
    :param sharp: insist on the fewest degenerate cases. By default they are looked for only
        briefly, since that can take far longer than the proof.

    The diagonals of a parallelogram bisect each other, unless it is flat:

    >>> from escalier.geometry import collinear, midpoint, parallel
    >>> A, B, C, D, M = (0, 0), ("u", 0), ("v", "w"), ("x", "y"), ("s", "t")
    >>> sides = [parallel(A, B, C, D), parallel(A, C, B, D)]
    >>> diagonals = [collinear(A, M, D), collinear(B, M, C)]
    >>> print(es.prove([sides, diagonals], midpoint(M, A, D), parameters="u, v, w"))
    generically true
      unless u = 0
      unless w = 0
    """
    ring, (given, claims, units) = _read([hypotheses, conclusion, nonzero], variables, field)
    if not claims:
        raise InputError("there is no conclusion to prove")
    flat, equations = flatten(ring, given)
    free = list(ring.field.generators) if isinstance(ring.field, RationalFunctions) else []
    if parameters is not None:
        free += [flat.variables[v] for v in listed_variables(flat, _names(parameters))]
    problem = _Problem(flat.with_order("grevlex"), equations, free)
    unit = prod((problem.ring(clear_denominators(f)[0]) for f in units), start=problem.ring.one)
    claims = [problem.ring(clear_denominators(f)[0]) for f in claims]
    with Provenance() as provenance:
        proof = problem.decide(claims, unit, sharp)
    return replace(proof, proved=provenance.proved and getattr(hypotheses, "proved", True))


class _Problem:
    """Hypotheses over a prime field, and the same over the rational functions in the parameters."""

    def __init__(self, ring: Ring, hypotheses: Sequence[Polynomial], free: Sequence[str]) -> None:
        self.ring, self.ideal = ring, Ideal(list(map(ring, hypotheses)), ring)
        self.free = [name for name in ring.variables if name in free]
        self.unknowns = [name for name in ring.variables if name not in free]
        self.parameters = tuple(map(ring, self.free))
        self.generic = self.ideal
        if free:
            generic = Ring(self.unknowns, RationalFunctions(self.free, ring.field))
            self.generic = Ideal(list(map(generic, self.ideal)), generic)

    def decide(self, claims: list[Polynomial], unit: Polynomial, sharp: bool) -> Proof:
        generic = self.generic
        if generic.radical_contains(generic.ring(unit)):
            return replace(self.justify([unit], sharp), verdict=Verdict.CONTRADICTORY)
        if all(generic.radical_contains(generic.ring(unit * g)) for g in claims):
            return self.justify([unit * g for g in claims], sharp)
        allowed, goal = generic.saturate(generic.ring(unit)), list(map(generic.ring, claims))
        # The conclusion may also cut a component without holding on all of it.
        holds_on_one = 1 not in allowed + goal and (
            allowed.dimension() == 0 or 1 not in allowed.saturate(allowed.saturate(goal))
        )
        verdict = Verdict.TRUE_ON_COMPONENTS if holds_on_one else Verdict.GENERICALLY_FALSE
        return Proof(verdict, self.ring, self.parameters)

    def justify(self, claims: list[Polynomial], sharp: bool) -> Proof:
        """The proof of claims that hold for general parameters."""
        certificates = tuple(self.certificate(self.generic, g) for g in claims)
        factors = distinct_factors(certificate.condition for certificate in certificates)
        proof = Proof(
            Verdict.GENERICALLY_TRUE, self.ring, self.parameters, certificates=certificates
        )
        if not factors:
            return replace(proof, verdict=Verdict.ALWAYS_TRUE)
        exceptions = self.exceptions(claims, sharp)
        if exceptions is None:
            if any(self.fails_at(point, claims) for point in self.suspects(factors)) or not all(
                map(self.ideal.radical_contains, claims)
            ):
                return replace(proof, conditions=tuple((f,) for f in factors), is_sharp=False)
        elif cases := exceptions.minimal_primes():
            conditions = (tuple(self.ring(f).primitive() for f in case) for case in cases)
            return replace(proof, conditions=tuple(conditions))
        certificates = tuple(self.certificate(self.ideal, g) for g in claims)
        return Proof(Verdict.ALWAYS_TRUE, self.ring, self.parameters, certificates=certificates)

    def certificate(self, ideal: Ideal, claim: Polynomial) -> Certificate:
        """For a member of the radical of the hypotheses, over either field."""
        g, exponent = ideal.ring(claim), 1
        remainder = ideal.reduce(g)
        while remainder:
            checkpoint()
            remainder, exponent = ideal.reduce(remainder * g), exponent + 1
        fractions = [clear_denominators(q) for q in ideal.cofactors(g**exponent)]
        condition = self.ring.one
        if ideal.ring.field.generators:
            from escalier.polynomials.univariate import gcd

            for bottom in dict.fromkeys(self.ring(bottom) for _, bottom in fractions):
                condition = (condition * (bottom / gcd(condition, bottom))).primitive()
        cofactors = (self.ring(top) * (condition / self.ring(bottom)) for top, bottom in fractions)
        return Certificate(self.ideal.generators, claim, condition, exponent, tuple(cofactors))

    def exceptions(self, claims: list[Polynomial], sharp: bool) -> Ideal | None:
        """The ideal of the parameters at which a claim can fail; None if it is not found soon."""
        count = len(claims) + len(self.unknowns)
        wider = Ring(self.unknowns + self.free, self.ring.field).extended(
            len(claims), first=True, order=Blocks(count, len(self.free))
        )
        failure = sum(t * wider(g) for t, g in zip(wider.gens, claims, strict=False)) - wider.one
        system = [*map(wider, self.ideal), failure]
        small = Ring(self.free, self.ring.field)
        if sharp:
            eliminated = Ideal(system).eliminate(wider.variables[:count])
            return Ideal(eliminated, small, variables=self.free)
        basis = buchberger(wider._context, [f._terms for f in system], budget=_SHARPENING_BUDGET)
        if basis is None:
            return None
        return Ideal(
            [small(wider._wrap(f)) for f in basis if not any(f.exponents(0)[:count])], small
        )

    def suspects(self, factors: Iterable[Polynomial]) -> Iterator[dict[str, Any]]:
        """Values of the parameters that may be degenerate: all zero, or zeros of one factor."""
        field, random = self.ring.field, current().random()
        yield dict.fromkeys(self.free, 0)
        for factor in factors:
            for name in self.free:
                point = {other: random.randrange(1, 10) for other in self.free if other != name}
                if len(coefficients := factor.substitute(point).dense(name)) == 2:
                    constant, slope = (c.constant_coefficient for c in coefficients)
                    yield {**point, name: divided(-constant, slope, field)}
                    break

    def fails_at(self, point: dict[str, Any], claims: list[Polynomial]) -> bool:
        special = Ideal([h.substitute(point) for h in self.ideal], self.ring)
        return not all(special.radical_contains(g.substitute(point)) for g in claims)


def _read(
    groups: list[object], variables: object, field: object
) -> tuple[Ring, list[list[Polynomial]]]:
    """Several nested lists of equations in one ring, which has the variables of them all."""
    listed = [list(_leaves(group)) for group in groups]
    items = [item for group in listed for item in group]
    fields = [item.ring.field for item in items if isinstance(item, Polynomial)]
    field = next((f for f in fields if f != QQ), None) if field is None else field
    rings = [as_polynomials([item], field=field)[0] for item in items]
    if variables is None:
        names = {name for ring in rings for name in ring.variables}
        complete = (ring.variables for ring in rings if len(ring.variables) == len(names))
        variables = next(complete, None) or sorted(names, key=natural_key)
    chosen = next((ring.field for ring in rings if ring.field != QQ), QQ)
    ring = Ring(variables, chosen)  # type: ignore[arg-type]
    moved = [[ring(f) if isinstance(f, Polynomial) else f for f in group] for group in listed]
    return ring, [as_polynomials(group, ring=ring)[1] for group in moved]


def _leaves(items: object) -> Iterator[object]:
    for item in _as_list(items):
        if isinstance(item, list | tuple | Ideal):
            yield from _leaves(item)
        else:
            yield item


def _names(parameters: Any) -> object:
    """SymPy's symbols and the like go by their names."""
    if isinstance(parameters, str) or not hasattr(parameters, "__iter__"):
        return str(parameters)
    return list(map(str, parameters))
