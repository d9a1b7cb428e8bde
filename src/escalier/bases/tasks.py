"""What the F4 engine computes: bases, directly or by a known Hilbert series, and normal forms."""

from __future__ import annotations

from escalier._kernel.polynomials.conversion import homogenize
from escalier._kernel.polynomials.terms import Context
from escalier.bases.runs import EngineTask

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.f4.engine import F4
    from escalier._kernel.f4.trace import Trace
    from escalier._kernel.polynomials.terms import Terms
    from escalier.bases.runs import EngineRun

_WORTH_COUNTING = 1_000_000  # work
_FEW_GENERATORS = 100


def grading(context: Context) -> list[int] | None:
    """The positive weights whose degree the order compares first, if there are such."""
    first = context.order_rows[0] if context.order_rows else ()
    weights = [weight for _, weight in sorted(first) if weight > 0]
    return weights if len(weights) == context.variable_count else None


def homogenized(
    context: Context, polynomials: Sequence[Terms], weights: Sequence[int] | None
) -> tuple[Context, list[Terms]]:
    """The polynomials with one more variable, which leaves the order of their terms as it is."""
    last = context.variable_count
    wider = Context(last + 1, (*context.order_rows, ((last, 1),)), context.domain)
    return wider, [homogenize(f, wider, last, weights, range(last)) for f in polynomials]


class Basis(EngineTask):
    """The reduced basis of non-zero generators, less its elements with ``eliminated`` variables.

    ``weights`` are for generators that are homogeneous for them.

    As long as the leading monomials have the Hilbert function of a regular sequence, that bounds
    how many elements the next degree can bring (Fröberg, 1985). Then no row is reduced in vain.
    """

    def __init__(
        self,
        context: Context,
        generators: list[Terms],
        eliminated: Sequence[int] = (),
        weights: Sequence[int] | None = None,
    ) -> None:
        self.context, self.inputs, self.eliminated = context, generators, eliminated
        self.weights = weights or grading(context)
        self.sugar = grading(context) is None

    def begin(self, engine: F4) -> None:
        engine.add_generators(self.inputs)

    def step(self, run: EngineRun, engine: F4, work_limit: int) -> bool:
        degree = engine.degree
        lack = None if engine.paused else self._lack(run, engine)
        if lack == (0, 0):
            engine.certify()
        if lack == (0, 0) or degree is None:
            return False
        if lack is None or lack[0] < degree:
            run.irregular |= lack is not None
            engine.step(-1, work_limit)
        else:
            engine.step(lack[1] if lack[0] == degree else 0, work_limit)
        return True

    def _lack(self, run: EngineRun, engine: F4) -> tuple[int, int] | None:
        """The lowest degree that may lack elements, and how many at most: (0, 0) if none does.

        None if there is no telling.
        """
        if self.weights is None or run.irregular or engine.degree_fell:
            return None
        numerator = self._numerator(engine)
        if numerator is None:
            return None
        from escalier.bases.staircase import hilbert_numerator

        excess = hilbert_numerator(engine.leads(), len(self.weights), self.weights)
        for power, coefficient in numerator.items():
            excess[power] = excess.get(power, 0) - coefficient
        degree, count = min((item for item in excess.items() if item[1]), default=(0, 0))
        run.irregular = not 0 <= count < 2**31
        return None if run.irregular else (degree, count)

    def _numerator(self, engine: F4) -> dict[int, int] | None:
        """That of a lower bound on the Hilbert series, once it is worth the comparison."""
        if engine.work < _WORTH_COUNTING or len(self.inputs) > _FEW_GENERATORS:
            return None
        numerator = {0: 1}
        for degree in (f.degree(self.weights) for f in self.inputs):
            for power, coefficient in list(numerator.items()):
                numerator[power + degree] = numerator.get(power + degree, 0) - coefficient
            if len(numerator) > _FEW_GENERATORS**2:
                return None
        return numerator

    def end(self, engine: F4) -> tuple[Trace, bytes]:
        return engine.reduced_basis(self.context, self.eliminated)


class HilbertDriven(Basis):
    """The same, from a basis under a graded order (Traverso, 1996).

    That basis, homogenised, has a known Hilbert series, so the bounds are exact.
    """

    def __init__(
        self, context: Context, basis: list[Terms], eliminated: Sequence[int] = ()
    ) -> None:
        from escalier.bases.staircase import hilbert_numerator

        weights = grading(basis[0].context)
        assert weights is not None
        self.context, self.eliminated = context, eliminated
        self.inputs = homogenized(context, basis, weights)[1]
        self.weights, self.sugar = [*weights, 1], True
        self._known = hilbert_numerator([g.exponents(0) for g in basis], len(weights), weights)

    def _numerator(self, engine: F4) -> dict[int, int]:
        return self._known

    def end(self, engine: F4) -> tuple[Trace, bytes]:
        engine.dehomogenize()
        return super().end(engine)


class NormalForms(EngineTask):
    """The normal forms of polynomials by a reduced basis. There must be one of either."""

    def __init__(self, context: Context, basis: list[Terms], polynomials: list[Terms]) -> None:
        self.context, self.inputs, self.basis_size = context, basis + polynomials, len(basis)

    def begin(self, engine: F4) -> None:
        engine.add_basis(self.inputs[: self.basis_size])

    def end(self, engine: F4) -> tuple[Trace, bytes]:
        return engine.normal_forms(self.context, self.inputs[self.basis_size :])
