"""Which coordinates of certified simple roots are rational, without lifting a polynomial.

A coordinate is an eigenvalue of a multiplication matrix. So if it is rational, its product with
the common denominator of those matrices is an integer, and a narrow ball leaves one candidate at
most. A candidate is accepted once the balls that hold it are just as many as the solutions that
have this coordinate modulo a random prime.

That denominator can be huge. But a rational coordinate is a root of the characteristic polynomial
modulo every prime, so a prime with no roots to spare shows that the others are irrational.
"""

from __future__ import annotations

from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from gmpy2 import mpq

from escalier._kernel.control import Control, checkpoint
from escalier.bases.lifting import lift
from escalier.bases.primes import random_primes
from escalier.bases.tasks import NormalForms
from escalier.errors import DivisionError
from escalier.polynomials.univariate.balls import START_BITS, Ball, doublings, ends
from escalier.quotients.numbers import Residues
from escalier.quotients.powers import Part, Powers
from escalier.settings import current

if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier.quotients.algebra import Algebra
    from escalier.quotients.newton import SimpleRoot
    from escalier.quotients.numbers import Exact
    from escalier.quotients.tables import Tables

_PLAIN_BITS = 20  # of the denominators that are tried before the common one is known
_SLACK_BITS = 128  # of the factor by which chance may make the common denominator too small
_PATIENCE = 2**17  # bits, after which a candidate is left to the exact route
_BITS_PER_TRIAL = 600  # of a denominator, whose lifting costs about two trial primes


def rational_coordinates(
    algebra: Algebra, roots: Sequence[SimpleRoot]
) -> list[dict[int, mpq]] | None:
    """For each root, the rational coordinates by their position. None if that stays unclear."""
    search = _Search(algebra, roots)
    if not search.accept(1, _PLAIN_BITS):
        return None
    height = max(g._terms.fraction()[1].bit_length() for g in algebra.basis)
    for prime in islice(random_primes(), height // _BITS_PER_TRIAL):
        search.rule_out(prime)
    if search.undecided():
        common = _common_denominator(algebra)
        for index, v in search.undecided():
            size = int(ends(roots[index].box[v].abs_upper())[1]).bit_length()
            roots[index].refine(common.bit_length() + size + 2 * _SLACK_BITS + START_BITS)
        if not search.accept(common, _SLACK_BITS):
            return None
    return search.known


class _Search:
    """The rational coordinates found so far."""

    def __init__(self, algebra: Algebra, roots: Sequence[SimpleRoot]) -> None:
        self._algebra, self._roots = algebra, roots
        self.known: list[dict[int, mpq]] = [{} for _ in roots]
        self._tried: set[tuple[int, mpq]] = set()
        self._settled: set[int] = set()  # variables with no further rational values

    def undecided(self) -> list[tuple[int, int]]:
        """Each root and variable whose coordinate may be real, and is not known to be rational."""
        return [
            (index, v)
            for index, root in enumerate(self._roots)
            for v, z in enumerate(root.box)
            if z.imag.contains(0) and v not in self.known[index] and v not in self._settled
        ]

    def accept(self, scale: int, bits: int) -> bool:
        """Find the coordinates that have a denominator of that many bits once they are scaled."""
        undecided = self.undecided()
        for index, v in undecided:
            checkpoint()
            if v in self.known[index]:
                continue
            low, high = ends(self._roots[index].box[v].real)
            scaled = _simplest_between(low * scale, high * scale, 2**bits)
            if scaled is not None and (v, value := scaled / scale) not in self._tried:
                self._tried.add((v, value))
                if not self._assign(v, value, [i for i, u in undecided if u == v]):
                    return False
        return True

    def rule_out(self, prime: int) -> None:
        """Settle the variables whose only values in this prime's field are the known ones."""
        algebra, variables = self._algebra, sorted({v for _, v in self.undecided()})
        if not variables:
            return
        try:
            tables: Tables[Exact] = algebra.tables_over(Residues(prime))
        except DivisionError:
            return
        for v in variables:
            powers = Powers(tables, algebra.multiplier(algebra.ring.gens[v]))
            count = sum(times for _, times in powers.characteristic_polynomial().roots())
            known = zip(self._roots, self.known, strict=True)
            if count > sum(1 if root.is_real else 2 for root, values in known if v in values):
                return  # mostly it is a whole solution, which spoils the other variables too
            self._settled.add(v)

    def _assign(self, v: int, value: mpq, suspects: list[int]) -> bool:
        wanted = self._count(v, value)
        for bits in doublings(2 * START_BITS):
            suspects = [i for i in suspects if _holds(self._roots[i].box[v], value)]
            count = sum(1 if self._roots[i].is_real else 2 for i in suspects)
            if count <= wanted or bits > _PATIENCE:
                break
            for index in suspects:
                self._roots[index].refine(bits)
        for index in suspects:
            self.known[index][v] = value
        return count == wanted

    @cached_property
    def _part(self) -> Part:
        """All solutions modulo a prime, by a form that is too random not to separate them."""
        algebra, random = self._algebra, current().random()
        form = sum((random.getrandbits(60) * x for x in algebra.ring.gens), algebra.ring.zero)
        powers = Powers(algebra.sample, algebra.multiplier(form))
        (part,) = powers.parts([(powers.characteristic_polynomial(), 1)])
        return part

    def _count(self, v: int, value: mpq) -> int:
        """The number of solutions with this coordinate. It is too high for a few primes."""
        f, g = self._part.polynomial, self._part.numerators[v]
        difference = g * int(value.denominator) - f.derivative() * int(value.numerator)
        return int(f.gcd(difference).degree())


def _holds(ball: Ball, value: mpq) -> bool:
    low, high = ends(ball.real)
    return bool(low <= value <= high and ball.imag.contains(0))


def _simplest_between(low: mpq, high: mpq, limit: int) -> mpq | None:
    """The fraction of least denominator in an interval, if that is within the limit."""
    a, b, c, d = low.numerator, low.denominator, high.numerator, high.denominator
    p, q, p_before, q_before = 1, 0, 0, 1  # the last two convergents
    while q <= limit:
        whole, rest = divmod(a, b)
        if not rest or (whole + 1) * d <= c:
            whole += bool(rest)
            p, q = whole * p + p_before, whole * q + q_before
            return mpq(p, q) if q <= limit else None
        p, q, p_before, q_before = whole * p + p_before, whole * q + q_before, p, q
        a, b, c, d = d, c - whole * d, b, rest
    return None


def _common_denominator(algebra: Algebra) -> int:
    """That of the normal form of a random combination of the border."""
    random, ring = current().random(), algebra.ring
    mixture = ring({monomial: random.getrandbits(60) for monomial in algebra.staircase.border})
    with Control("denominators") as control:
        task = NormalForms(ring._context, [g._terms for g in algebra.basis], [mixture._terms])
        (normal_form,) = lift(task, control)
    return int(normal_form.fraction()[1])
