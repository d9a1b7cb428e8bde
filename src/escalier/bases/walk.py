"""Going up through the monomials to find a staircase, for a change of order or for points."""

from __future__ import annotations

from heapq import heappop, heappush

from escalier._kernel.control import checkpoint
from escalier.bases.multiplication import times

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container, Iterable, Sequence

    from escalier._kernel.polynomials.terms import Context
    from escalier.bases.multiplication import Monomial


def walk_up(
    context: Context,
    variables: Sequence[int],
    size: int,
    independent: Callable[[list[Monomial]], Iterable[bool]],
    block: int,
) -> tuple[list[Monomial], list[Monomial]]:
    """The standard and the leading monomials in some variables, both in increasing order.

    This is the loop of Buchberger and Möller (1982). ``independent`` tells, for up to ``block``
    monomials in turn, whether each is independent of all that it has seen. It sees a monomial
    after its divisors, and is no longer asked once ``size`` monomials are independent.
    """
    weights = sort_weights(context, size + block + 1)
    standard: dict[Monomial, None] = {}  # includes a block while that is under test
    leads = []
    # A key, a monomial, and the place among the variables of the one to multiply it by.
    waiting = [(0, (0,) * context.variable_count, -1)]
    while waiting:
        checkpoint()
        batch: list[Monomial] = []
        while waiting and len(batch) < block:
            key, parent, last = heappop(waiting)
            monomial = parent if last < 0 else times(parent, variables[last])
            if not is_corner(monomial, standard):
                continue
            if len(standard) - len(batch) == size:
                leads.append(monomial)
                checkpoint()
                continue
            standard[monomial] = None
            batch.append(monomial)
            for place in range(max(last, 0), len(variables)):
                heappush(waiting, (key + weights[variables[place]], monomial, place))
        for monomial, is_standard in zip(batch, independent(batch), strict=True):
            if not is_standard:
                del standard[monomial]
                if is_corner(monomial, standard):
                    leads.append(monomial)
    return list(standard), leads


def is_corner(monomial: Monomial, standard: Container[Monomial]) -> bool:
    """Whether all proper divisors of a monomial are in a set that is closed under division."""
    divisor = list(monomial)
    for v, exponent in enumerate(monomial):
        if exponent:
            divisor[v] -= 1
            if tuple(divisor) not in standard:
                return False
            divisor[v] = exponent
    return True


def sort_weights(context: Context, degree: int) -> list[int]:
    """A weight for each variable that sorts the monomials up to a degree as the order does."""
    weights, scale = [0] * context.variable_count, 1
    for row in reversed(context.order_rows):
        for variable, weight in row:
            weights[variable] += scale * weight
        scale *= 2 * degree * max(abs(weight) for _, weight in row) + 1
    return weights
