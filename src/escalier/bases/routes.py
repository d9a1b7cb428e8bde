"""The ways to a reduced basis, and the choice among them."""

from __future__ import annotations

from escalier._kernel.exact.buchberger import buchberger
from escalier._kernel.f4.engine import UnluckyPrime
from escalier._kernel.polynomials.conversion import convert
from escalier._kernel.polynomials.terms import Context
from escalier.bases.packed import Listed, Packed
from escalier.bases.tasks import Basis, HilbertDriven, grading
from escalier.errors import DimensionError
from escalier.polynomials.orders import grevlex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.control import Control
    from escalier._kernel.polynomials.terms import Terms
    from escalier.bases.runs import Run, Task
    from escalier.polynomials import Ring

    Result = tuple[Listed, bool]  # the polynomials, and whether they are proved

METHODS = ("auto", "buchberger", "f4", "fglm", "hilbert")

# The exact engine's budgets: about what it costs to set up F4, or a computation with many primes.
_SMALL_MODULAR, _SMALL_RATIONAL = 30_000, 300_000
_FIRST_LAP = 100_000  # work
_FAVOUR = 4  # how many times more work the favourite of a race gets


def compute(
    ring: Ring, generators: list[Terms], method: str, control: Control, eliminated: Sequence[int] = ()
) -> Result:
    """The reduced basis under the ring's order, less its elements with ``eliminated`` variables."""
    generators = [f for f in generators if f.length]
    if not generators:
        return Listed([]), True
    if ring._context.has_objects:
        method = "buchberger"
    return Problem(ring._context, control, eliminated).solve(generators, method)


def change_order(ring: Ring, basis: list[Terms], control: Control) -> Result:
    """The same from a reduced basis under another order."""
    context = ring._context
    generators = [convert(g, context) for g in basis]
    if not basis or context.has_objects or grading(basis[0].context) is None:
        return compute(ring, generators, "auto", control)
    problem = Problem(context, control)
    if (small := problem.solve_if_small(generators)) is not None:
        return small, True
    if control.settings.proof and not context.characteristic:
        from escalier.bases.proofs import proved_conversion

        return proved_conversion(problem, basis, "auto"), True
    return problem.convert(basis, "auto", problem.start(Basis(context, generators)))


class Problem:
    """A reduced basis to compute in a context, less its elements with ``eliminated`` variables.

    The order must rank those variables above the others.
    """

    def __init__(self, context: Context, control: Control, eliminated: Sequence[int] = ()) -> None:
        self.context, self.control, self.eliminated = context, control, eliminated
        self.attempt = 0  # counts the results that a proof has refuted

    def solve(self, generators: list[Terms], method: str) -> Result:
        """From non-zero generators, of which there is at least one."""
        if method == "buchberger":
            return self.kept(buchberger(self.context, generators)), True
        if method == "auto" and (small := self.solve_if_small(generators)) is not None:
            return small, True
        if self.control.settings.proof and not self.context.characteristic:
            from escalier.bases.proofs import proved_basis

            return proved_basis(self, generators, method), True
        return self.solve_modularly(generators, method)

    def solve_if_small(self, generators: list[Terms]) -> Listed | None:
        budget = _SMALL_MODULAR if self.context.characteristic else _SMALL_RATIONAL
        basis = buchberger(self.context, generators, budget=budget)
        return None if basis is None else self.kept(basis)

    def solve_modularly(self, generators: list[Terms], method: str) -> Result:
        direct = self.start(Basis(self.context, generators, self.eliminated))
        if method == "f4" or (method == "auto" and grading(self.context) is not None):
            return self.finish(direct)
        # Going through grevlex is mostly far faster, but not for input that is nearly a basis.
        graded, converted = self.in_grevlex(generators)
        first = graded.start(Basis(graded.context, converted))
        rival = direct if method == "auto" else None
        if _race(first, rival) is direct:
            return self.finish(direct)
        basis, proved = graded.finish(first)
        result, converted_proved = self.convert(basis.all_terms(), method, rival)
        return result, proved and converted_proved

    def in_grevlex(self, generators: list[Terms]) -> tuple[Problem, list[Terms]]:
        count = self.context.variable_count
        context = Context(count, grevlex.rows(count), self.context.domain)
        return Problem(context, self.control), [convert(f, context) for f in generators]

    def convert(self, basis: list[Terms], method: str, rival: Run | None = None) -> Result:
        """From the reduced basis under a graded order. A ``rival`` run may finish first."""
        from escalier.bases.staircase import dimension

        leads = [g.exponents(0) for g in basis]
        resorted = [convert(g, self.context) for g in basis]
        if leads == [g.exponents(0) for g in resorted]:  # the same staircase, so the same basis
            return self.kept(resorted, sort=True), True
        size = dimension(leads, self.context.variable_count)
        if method == "fglm" and size > 0:
            raise DimensionError(
                f"method='fglm' needs finitely many solutions, and this ideal has dimension {size}; "
                "leave the method out, or use 'hilbert'",
                size,
            )
        if method == "hilbert" or size > 0:
            task: Task = HilbertDriven(self.context, basis, self.eliminated)
        else:
            from escalier.bases.fglm import ChangeOfOrder

            task = ChangeOfOrder(self.context, basis, self.eliminated)
        return self.finish(_race(self.start(task), rival))

    def kept(self, basis: list[Terms], *, sort: bool = False) -> Listed:
        """The elements of a reduced basis that the problem asks for."""
        if sort:
            rows = self.context.order_rows
            leads = {id(g): g.exponents(0) for g in basis}
            basis = sorted(
                basis, key=lambda g: [-sum(w * leads[id(g)][v] for v, w in row) for row in rows]
            )
        if self.eliminated:
            basis = [g for g in basis if not any(map(g.exponents(0).__getitem__, self.eliminated))]
        return Listed(basis)

    def start(self, task: Task) -> Run:
        prime = self.context.characteristic
        if prime:
            return task.start(prime, self.control, record=False)
        from escalier.bases.primes import random_primes

        return task.start(next(random_primes(self.attempt)), self.control, record=True)

    def finish(self, run: Run) -> Result:
        if self.context.characteristic:
            run.advance()
            return Packed(run.shape, run.image), not run.guessed
        from escalier.bases.lifting import lift

        try:
            run.advance()
        except UnluckyPrime:
            return Listed(lift(run.task, self.control, None, self.attempt)), False
        return Listed(lift(run.task, self.control, run, self.attempt)), False


def _race(favourite: Run, rival: Run | None) -> Run:
    """The run that finishes first, when both get ever more work in turn."""
    limit = _FIRST_LAP
    try:
        while rival is not None and not favourite.advance(limit):
            if rival.advance(limit // _FAVOUR):
                return rival
            limit += limit // 2
    except UnluckyPrime:
        pass  # it is raised again, and dealt with, when the favourite is finished
    return favourite
