"""The ways to a reduced basis, and the choice among them."""

from __future__ import annotations

from escalier._kernel.exact.buchberger import buchberger
from escalier._kernel.polynomials.arithmetic import monic
from escalier._kernel.polynomials.conversion import convert
from escalier._kernel.polynomials.terms import Context
from escalier.bases.packed import Listed, by_leads, with_same_leads
from escalier.bases.race import Exact, Modular, full_pace, long_shot, outsider, race
from escalier.bases.tasks import Basis, HilbertDriven, grading
from escalier.errors import DimensionError, DivisionError
from escalier.polynomials.fields import GF
from escalier.polynomials.orders import grevlex, lex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.control import Control
    from escalier._kernel.polynomials.terms import Terms
    from escalier.bases.race import Entrant, Pace, Result
    from escalier.bases.runs import Task

METHODS = ("auto", "buchberger", "f4", "fglm", "hilbert")

# The exact engine's budgets: about what it costs to set up F4, or a computation with many primes.
_SMALL_MODULAR, _SMALL_RATIONAL = 30_000, 300_000
_TALL = 4  # words in a coefficient, from which the number of primes outweighs that
_STEPS_PER_WORD = 2_000  # the exact engine's work modulo a prime that counts as few steps
_LARGE_DEGREE = 2_000  # solutions, from which dense matrices may be the wrong tool


def compute(
    context: Context,
    generators: list[Terms],
    method: str,
    control: Control,
    eliminated: Sequence[int] = (),
) -> Result:
    """The reduced basis, less its elements with ``eliminated`` variables."""
    generators = [f for f in generators if f.length]
    if not generators:
        return Listed([]), True
    if context.has_objects:
        method = "buchberger"
    if method == "auto" and grading(context) is None:
        columns = zip(*(f.degrees() for f in generators), strict=True)
        used = [v for v, column in enumerate(columns) if any(column)]
        if 0 < len(used) < context.variable_count:
            return _in_variables(used, generators, control, eliminated)
    return Problem(context, control, eliminated).solve(generators, method)


def _in_variables(
    used: list[int], generators: list[Terms], control: Control, eliminated: Sequence[int]
) -> Result:
    """Compute without the other variables, which would keep FGLM from a finite system."""
    context, place = generators[0].context, {v: i for i, v in enumerate(used)}
    rows = (tuple((place[v], w) for v, w in row if v in place) for row in context.order_rows)
    narrow = Context(len(used), tuple(filter(None, rows)), context.domain)
    positions = [place.get(v, -1) for v in range(context.variable_count)]
    problem = Problem(narrow, control, [place[v] for v in eliminated if v in place])
    basis, proved = problem.solve([convert(f, narrow, positions) for f in generators], "auto")
    return Listed([convert(g, context, used) for g in basis.all_terms()]), proved


def change_order(context: Context, basis: list[Terms], control: Control) -> Result:
    """The reduced basis, from that under another order."""
    if (same := with_same_leads(basis, context)) is not None:
        return Listed(same), True
    if context.has_objects or (grading(basis[0].context) is None and not _is_finite(basis)):
        return compute(context, [convert(g, context) for g in basis], "auto", control)
    problem = Problem(context, control)
    if problem.may_be_small(basis):
        small = problem.solve_if_small([convert(g, context) for g in basis])
        if small is not None:
            return small, True
    return problem.solve_from_basis(basis)


class Problem:
    """A reduced basis to compute in a context, less its elements with ``eliminated`` variables.

    The order must rank those variables above the others.
    """

    def __init__(self, context: Context, control: Control, eliminated: Sequence[int] = ()) -> None:
        self.context, self.control, self.eliminated = context, control, eliminated
        self.attempt = 0  # counts the results that a proof has refuted
        self.small = _SMALL_MODULAR if context.characteristic else _SMALL_RATIONAL
        self.needs_proof = control.settings.proof and not context.characteristic

    def solve(self, generators: list[Terms], method: str, rivals: Sequence[Entrant] = ()) -> Result:
        """From non-zero generators, at least one. Exact ``rivals`` join the library's own race."""
        rivals = rivals if method == "auto" else ()
        if method == "buchberger":
            return self.kept(buchberger(self.context, generators)), True
        if method == "auto" and (small := self.solve_if_small(generators)) is not None:
            return small, True
        if method == "auto" and (in_lex := self.as_triangular_basis(generators)) is not None:
            return self.solve_from_basis(in_lex)
        if self.needs_proof:
            from escalier.bases.proofs import proved_basis

            return proved_basis(self, generators, method, *rivals), True
        if method == "f4" or (method == "auto" and self.suits(generators)):
            return self.direct(generators).result()
        if method == "auto":
            rivals = [*rivals, *self.shortcuts(generators)]
        return self.solve_through_grevlex(generators, method, rivals)

    def solve_from_basis(self, basis: list[Terms]) -> Result:
        """From a reduced basis, under a graded order unless the solutions are finitely many."""
        if self.needs_proof:
            from escalier.bases.proofs import proved_conversion

            return proved_conversion(self, basis, "auto"), True
        if _is_finite(basis) and _degree(basis) < _LARGE_DEGREE:
            return self.convert(basis, "auto")
        generators = [convert(g, self.context) for g in basis]
        return self.convert(basis, "auto", _as_outsiders(self.shortcuts(generators)))

    def as_triangular_basis(self, generators: list[Terms]) -> list[Terms] | None:
        """The generators under lex, if they are a reduced basis there that leads with powers."""
        count = self.context.variable_count
        if len(generators) != count or all(any(f.degrees()[:-1]) for f in generators):
            return None
        context = Context(count, lex.rows(count), self.context.domain)
        basis = by_leads([convert(f, context) for f in generators])
        degrees = [g.degrees() for g in basis]
        for v, g in enumerate(basis):
            lead = g.exponents(0)
            if sum(lead) != lead[v] or any(other[v] >= lead[v] for other in degrees[:v]):
                return None
        return list(map(monic, basis)) if all(map(any, degrees)) else None

    def may_be_small(self, generators: list[Terms]) -> bool:
        return sum(map(len, generators)) * self.context.variable_count <= 8 * self.small

    def solve_if_small(self, generators: list[Terms]) -> Listed | None:
        if not self.may_be_small(generators):
            return None
        budget = self.tall_budget(generators) or self.small
        basis = buchberger(self.context, generators, budget=budget)
        return None if basis is None else self.kept(basis)

    def tall_budget(self, generators: list[Terms]) -> int:
        """A budget for few steps on huge numbers, which beat thousands of primes; otherwise 0."""
        if self.context.characteristic:
            return 0
        words = max(max(map(abs, f.fraction()[0])).bit_length() for f in generators) // 64
        if words < _TALL:
            return 0
        trial = GF(2**31 - 1)  # an unlucky prime can only cost time
        context = Context(self.context.variable_count, self.context.order_rows, trial._domain)
        try:
            images = [convert(f, context) for f in generators]
        except DivisionError:
            return 0
        steps = min(_STEPS_PER_WORD * words, self.small)
        has_few_steps = buchberger(context, images, budget=steps) is not None
        return 16 * self.small * words**2 if has_few_steps else 0

    def suits(self, generators: list[Terms]) -> bool:
        """Whether the way through grevlex has nothing to offer."""
        weights = grading(self.context)
        if weights is None:
            return all(f.degree() <= 1 for f in generators)
        return len(set(weights)) <= 1 or _are_homogeneous(generators, weights)

    def shortcuts(self, generators: list[Terms]) -> list[Entrant]:
        """The entrants that work in the order itself, each at a pace that reflects its chances.

        FGLM is hard to beat, but it needs finitely many solutions. Without it, or under weights,
        a direct run is often as fast as the first half of the other way. Triangular input is a
        basis already, and is best reduced one polynomial at a time.
        """
        if _have_coprime_leads(generators):
            return [Exact(self.context, generators, full_pace, self.small)]
        is_even = (
            len(generators) < self.context.variable_count
            or grading(self.context) is not None
            or _are_homogeneous(generators, None)
        )
        return [
            self.direct(generators, full_pace if is_even else outsider),
            Exact(self.context, generators, long_shot, self.small),
        ]

    def direct(self, generators: list[Terms], pace: Pace = full_pace) -> Modular:
        """F4 in the order itself."""
        weights = None
        if grading(self.context) is None and _are_homogeneous(generators, None):
            weights = [1] * self.context.variable_count
        return self.entrant(Basis(self.context, generators, self.eliminated, weights), pace)

    def entrant(self, task: Task, pace: Pace = full_pace) -> Modular:
        return Modular(task, self.control, pace, self.attempt)

    def solve_through_grevlex(
        self, generators: list[Terms], method: str, rivals: Sequence[Entrant]
    ) -> Result:
        """Compute the grevlex basis and convert it, unless one of the rivals is done sooner."""
        graded, converted = self.in_grevlex(generators)
        first: Entrant = graded.direct(converted)
        if rivals and (budget := graded.tall_budget(converted)):
            exact = Exact(graded.context, converted, full_pace, 0)
            first = exact if exact.advance(budget) else first
        winner = race(first, *rivals)
        if winner is not first:
            return self.collect(winner, [first, *rivals])
        basis, proved = first.result()
        result, converted_proved = self.convert(basis.all_terms(), method, _as_outsiders(rivals))
        return result, proved and converted_proved

    def in_grevlex(self, generators: list[Terms]) -> tuple[Problem, list[Terms]]:
        count = self.context.variable_count
        context = Context(count, grevlex.rows(count), self.context.domain)
        return Problem(context, self.control), [convert(f, context) for f in generators]

    def convert(self, basis: list[Terms], method: str, rivals: Sequence[Entrant] = ()) -> Result:
        """Change the order of a basis by FGLM or by its Hilbert series, against rivals."""
        if (same := with_same_leads(basis, self.context)) is not None:
            return self.kept(same), True
        entrants = [*self._conversions(basis, method), *rivals]
        return self.collect(race(*entrants), entrants)

    def _conversions(self, basis: list[Terms], method: str) -> list[Entrant]:
        if method != "hilbert" and _is_finite(basis):
            from escalier.bases.fglm import ChangeOfOrder, Conversion

            task = ChangeOfOrder(self.context, basis, self.eliminated)
            fglm = Conversion(task, self.control, full_pace, self.attempt)
            if method == "fglm" or task.degree < _LARGE_DEGREE or not grading(basis[0].context):
                return [fglm]
            driven = HilbertDriven(self.context, basis, self.eliminated)
            return [fglm, self.entrant(driven, outsider)]
        if method == "fglm":
            from escalier.bases.staircase import dimension

            size = dimension([g.exponents(0) for g in basis], self.context.variable_count)
            raise DimensionError(
                f"method='fglm' needs finitely many solutions, and this ideal has dimension "
                f"{size}; leave the method out, or use 'hilbert'",
                size,
            )
        return [self.entrant(HilbertDriven(self.context, basis, self.eliminated))]

    def collect(self, winner: Entrant, entrants: Sequence[Entrant]) -> Result:
        """The result of a race that is over."""
        for entrant in entrants:
            if entrant is not winner:
                entrant.retire()
        basis, proved = winner.result()
        return self.kept(basis.all_terms()) if isinstance(winner, Exact) else basis, proved

    def kept(self, basis: list[Terms]) -> Listed:
        """The elements of a reduced basis that the problem asks for."""
        if self.eliminated:
            basis = [g for g in basis if not any(map(g.exponents(0).__getitem__, self.eliminated))]
        return Listed(basis)


def _as_outsiders(rivals: Sequence[Entrant]) -> Sequence[Entrant]:
    """Once there is a basis to convert, a direct run does the same work, knowing less."""
    for rival in rivals:
        if isinstance(rival, Modular):
            rival.pace = outsider
    return rivals


def _degree(basis: list[Terms]) -> int:
    from escalier.bases.staircase import count_standard_monomials

    leads = [g.exponents(0) for g in basis]
    return count_standard_monomials(leads, basis[0].context.variable_count)


def _is_finite(basis: list[Terms]) -> bool:
    from escalier.bases.staircase import unbounded_variables

    return not unbounded_variables([g.exponents(0) for g in basis], basis[0].context.variable_count)


def _are_homogeneous(polynomials: list[Terms], weights: Sequence[int] | None) -> bool:
    return all(len(set(f.degree_range(weights))) == 1 for f in polynomials)


def _have_coprime_leads(polynomials: list[Terms]) -> bool:
    columns = zip(*(f.exponents(0) for f in polynomials), strict=True)
    return all(column.count(0) >= len(column) - 1 for column in columns)
