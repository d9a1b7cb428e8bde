"""Proved bases over Q: a candidate from many primes, checked in exact arithmetic.

Each check is complete in itself. A candidate that fails it is computed again from other primes.
"""

from __future__ import annotations

from math import lcm

from escalier._kernel.control import checkpoint
from escalier._kernel.exact.buchberger import is_groebner
from escalier._kernel.exact.division import Reducer
from escalier._kernel.polynomials.arithmetic import multiply
from escalier._kernel.polynomials.conversion import convert, dehomogenize
from escalier.bases.multiplication import times
from escalier.bases.packed import interreduce, with_same_leads
from escalier.bases.race import Exact, full_pace, outsider, race
from escalier.bases.staircase import (
    count_standard_monomials,
    hilbert_numerator,
    unbounded_variables,
)
from escalier.bases.tasks import Basis, HilbertDriven, grading, homogenized

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier._kernel.f4.engine import F4
    from escalier._kernel.f4.trace import Trace
    from escalier._kernel.polynomials.terms import Context, Terms
    from escalier.bases.packed import Listed
    from escalier.bases.race import Entrant
    from escalier.bases.routes import Problem

    Monomial = tuple[int, ...]

_SHALLOW = 5_000  # the degree up to which the normal forms of all powers are worth keeping


def proved_basis(
    problem: Problem, generators: list[Terms], method: str, *rivals: Entrant
) -> Listed:
    """Solve a problem over Q with a proof. The rivals, if any, are exact too."""
    is_direct = method == "f4" or (method == "auto" and problem.suits(generators))
    pace = full_pace if is_direct else outsider
    if method == "auto":
        rivals += (Exact(problem.context, generators, pace, problem.small),)
    stage, inputs = (problem, generators) if is_direct else problem.in_grevlex(generators)
    weights = grading(stage.context) or [1] * stage.context.variable_count
    wider, forms = homogenized(stage.context, inputs, weights)
    while True:
        first = problem.entrant(Basis(wider, forms, weights=[*weights, 1]))
        winner = race(first, *rivals)
        if winner is not first:
            return problem.collect(winner, [first])[0]
        candidate = first.result()[0].all_terms()
        if _is_basis_of_forms(candidate, forms):
            break
        problem.attempt += 1
    basis = _dehomogenized(stage.context, candidate)
    return problem.kept(basis) if is_direct else proved_conversion(problem, basis, method, *rivals)


def _is_basis_of_forms(candidate: list[Terms], forms: list[Terms]) -> bool:
    """Arnold's theorem (2003), for the ideal I of homogeneous generators.

    The candidate has the leading monomials of polynomials in I mod p, so its quotient is, in each
    degree, at least as large as I's. If it is a basis of an ideal that holds I, that ideal is I.
    """
    return _all_reduce(forms, candidate) and is_groebner(forms[0].context, candidate)


def proved_conversion(
    problem: Problem, basis: list[Terms], method: str, *rivals: Entrant
) -> Listed:
    """Solve it from a proved basis, under a graded order unless the solutions are finitely many.

    Polynomials of the ideal that leave the right number of standard monomials are a basis. Where
    that number is infinite, it is compared degree by degree for the homogenised ideal.
    """
    context, count = basis[0].context, problem.context.variable_count
    leads = [g.exponents(0) for g in basis]
    if unbounded_variables(leads, count) and method != "fglm":
        return _by_hilbert_series(problem, basis, *rivals)
    whole = type(problem)(problem.context, problem.control)
    while True:
        candidate, proved = whole.convert(basis, method, rivals)
        elements, found = candidate.all_terms(), candidate.leads()
        if proved or (
            not unbounded_variables(found, count)
            and count_standard_monomials(found, count) == count_standard_monomials(leads, count)
            and _all_vanish([convert(g, context) for g in elements], basis)
        ):
            return problem.kept(elements)
        whole.attempt += 1


class _Homogeneous(HilbertDriven):
    """The basis of the homogenised ideal, which keeps the new variable."""

    def __init__(self, context: Context, basis: list[Terms]) -> None:
        super().__init__(context, basis)
        self.context = self.inputs[0].context

    def end(self, engine: F4) -> tuple[Trace, bytes]:
        return Basis.end(self, engine)


def _by_hilbert_series(problem: Problem, basis: list[Terms], *rivals: Entrant) -> Listed:
    context, count = basis[0].context, problem.context.variable_count
    if (same := with_same_leads(basis, problem.context)) is not None:
        return problem.kept(same)
    task = _Homogeneous(problem.context, basis)
    expected = hilbert_numerator([g.exponents(0) for g in basis], count, grading(context))
    while True:
        first = problem.entrant(task)
        winner = race(first, *rivals)
        if winner is not first:
            return problem.collect(winner, [first])[0]
        candidate = first.result()[0]
        forms = candidate.all_terms()
        if hilbert_numerator(candidate.leads(), count + 1, task.weights) == expected and (
            _all_reduce([dehomogenize(g, context, count) for g in forms], basis)
        ):
            return problem.kept(_dehomogenized(problem.context, forms))
        problem.attempt += 1


def _dehomogenized(context: Context, forms: list[Terms]) -> list[Terms]:
    return interreduce(context, [dehomogenize(g, context, context.variable_count) for g in forms])


def _all_reduce(polynomials: list[Terms], basis: list[Terms]) -> bool:
    remainders = Reducer(polynomials[0].context, basis, any_order=True).remainders(polynomials)
    return not any(remainder.length for remainder in remainders)


def _all_vanish(polynomials: list[Terms], basis: list[Terms]) -> bool:
    """The same for a finite quotient, where long coefficients need not go through the division.

    The normal form of each monomial is computed once, from that of a divisor.
    """
    if max(f.degree() for f in polynomials) > _SHALLOW:
        return _all_reduce(polynomials, basis)
    from gmpy2 import mpz

    context = basis[0].context
    reducer = Reducer(context, basis, any_order=True)
    forms = {(0,) * context.variable_count: reducer.remainder(context.constant(1))}
    vectors: dict[Monomial, tuple[list[tuple[Monomial, mpz]], int]] = {}

    def vector(monomial: Monomial) -> tuple[list[tuple[Monomial, mpz]], int]:
        path, reached = [], monomial
        while reached not in forms:
            path.append(max(v for v, exponent in enumerate(reached) if exponent))
            reached = times(reached, path[-1], -1)
        for v in reversed(path):
            product = multiply(forms[reached], context.variable(v))
            reached = times(reached, v)
            forms[reached] = reducer.remainder(product)
        if monomial not in vectors:
            numerators, denominator = forms[monomial].fraction()
            entries = zip(forms[monomial].monomials_list(), map(mpz, numerators), strict=True)
            vectors[monomial] = list(entries), denominator
        return vectors[monomial]

    for f in polynomials:
        parts = list(map(vector, f.monomials_list()))
        common = mpz(lcm(*(denominator for _, denominator in parts)))
        sums: dict[Monomial, mpz] = {}
        for numerator, (entries, denominator) in zip(f.fraction()[0], parts, strict=True):
            checkpoint()
            factor = numerator * (common // denominator)
            for monomial, entry in entries:
                sums[monomial] = sums.get(monomial, 0) + factor * entry
        if any(sums.values()):
            return False
    return True
