"""Proved bases over Q: a candidate from many primes, checked in exact arithmetic."""

from __future__ import annotations

from escalier._kernel.exact.buchberger import buchberger, is_groebner
from escalier._kernel.exact.division import Reducer
from escalier._kernel.polynomials.arithmetic import add
from escalier._kernel.polynomials.conversion import convert, dehomogenize
from escalier.bases.lifting import lift
from escalier.bases.packed import Listed
from escalier.bases.staircase import count_standard_monomials, unbounded_variables
from escalier.bases.tasks import Basis, grading, homogenized

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier._kernel.polynomials.terms import Context, Terms
    from escalier.bases.routes import Problem

_EXACT_BUDGET = 10_000_000


def proved_basis(problem: Problem, generators: list[Terms], method: str) -> Listed:
    """Solve a problem over Q with a proof."""
    if method == "auto":
        basis = buchberger(problem.context, generators, budget=_EXACT_BUDGET)
        if basis is not None:
            return problem.kept(basis)
    if method == "f4" or (method == "auto" and grading(problem.context) is not None):
        return _by_homogenizing(problem, generators)
    graded, converted = problem.in_grevlex(generators)
    return proved_conversion(problem, proved_basis(graded, converted, "auto").all_terms(), method)


def proved_conversion(problem: Problem, basis: list[Terms], method: str) -> Listed:
    """Solve it from a proved basis under a graded order.

    With finitely many solutions, polynomials of the ideal that leave the right number of standard
    monomials are a basis.
    """
    context, count = basis[0].context, problem.context.variable_count
    leads = [g.exponents(0) for g in basis]
    if unbounded_variables(leads, count) and method != "fglm":
        return _by_homogenizing(problem, [convert(g, problem.context) for g in basis])
    whole = type(problem)(problem.context, problem.control)
    while True:
        candidate = whole.convert(basis, method)[0].all_terms()
        found = [g.exponents(0) for g in candidate]
        if (
            not unbounded_variables(found, count)
            and count_standard_monomials(found, count) == count_standard_monomials(leads, count)
            and _all_reduce(context, [convert(g, context) for g in candidate], basis)
        ):
            return problem.kept(candidate)
        whole.attempt += 1


def _by_homogenizing(problem: Problem, generators: list[Terms]) -> Listed:
    """Arnold's theorem (2003), for the ideal I of the homogenised generators.

    The candidate H has the leading monomials of polynomials in I mod p, so its quotient is, in each
    degree, at least as large as I's. If H is a basis of an ideal that holds I, that ideal is I.
    """
    context = problem.context
    weights = grading(context) or [1] * context.variable_count
    wider, forms = homogenized(context, generators, weights)
    while True:
        candidate = lift(Basis(wider, forms, weights=[*weights, 1]), problem.control, None, problem.attempt)
        if _all_reduce(wider, forms, candidate) and is_groebner(wider, candidate):
            affine = [dehomogenize(g, context, context.variable_count) for g in candidate]
            return problem.kept(interreduce(context, affine), sort=True)
        problem.attempt += 1


def _all_reduce(context: Context, polynomials: list[Terms], basis: list[Terms]) -> bool:
    remainders = Reducer(context, basis, any_order=True).remainders(polynomials)
    return not any(remainder.length for remainder in remainders)


def interreduce(context: Context, basis: list[Terms]) -> list[Terms]:
    """The elements of the reduced basis, from a monic Gröbner basis."""
    minimal: dict[tuple[int, ...], Terms] = {}
    for g in sorted(basis, key=lambda g: sum(g.exponents(0))):
        lead = g.exponents(0)
        if not any(all(map(int.__le__, other, lead)) for other in minimal):
            minimal[lead] = g
    reducer = Reducer(context, list(minimal.values()), any_order=True)
    return [add(g.slice(0, 1), reducer.remainder(g.slice(1, g.length))) for g in minimal.values()]
