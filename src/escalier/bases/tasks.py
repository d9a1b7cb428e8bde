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
    """The reduced basis of non-zero generators, less its elements with ``eliminated`` variables."""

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

    def step(self, engine: F4, work_limit: int) -> bool:
        if engine.degree is None:
            return False
        engine.step(-1, work_limit)
        return True

    def end(self, engine: F4) -> tuple[Trace, bytes]:
        return engine.reduced_basis(self.context, self.eliminated)


class HilbertDriven(Basis):
    """The same, from a basis under a graded order (Traverso, 1996).

    That basis, homogenised, has a known Hilbert series. It tells how many elements each degree
    brings, so no row is reduced in vain.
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
        self.numerator = hilbert_numerator([g.exponents(0) for g in basis], len(weights), weights)

    def step(self, engine: F4, work_limit: int) -> bool:
        from escalier.bases.staircase import hilbert_numerator

        if engine.paused:
            engine.step(-1, work_limit)
            return True
        assert self.weights is not None
        excess = hilbert_numerator(engine.leads(), len(self.weights), self.weights)
        for degree, coefficient in self.numerator.items():
            excess[degree] = excess.get(degree, 0) - coefficient
        lacking = min((degree for degree, count in excess.items() if count), default=None)
        while lacking is not None and (degree := engine.degree) is not None:
            engine.step(excess[lacking] if degree == lacking else 0 if degree < lacking else -1, work_limit)
            if degree >= lacking:
                return True
        return False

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
