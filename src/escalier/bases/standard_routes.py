"""Three ways to a standard basis. None is always the fastest, so they take turns.

- Mora's algorithm is exact, and ends at once when the input is nearly a basis.
- Truncation works modulo ever higher powers of the maximal ideal. It ends only if the origin is an
  isolated point, and is then mostly far ahead.
- Lazard's method (1983) homogenises, and hands the work to F4.
"""

from __future__ import annotations

from itertools import count
from math import comb
from typing import TYPE_CHECKING

from escalier._kernel.exact.buchberger import buchberger
from escalier._kernel.exact.mora import Mora, highest_corner
from escalier._kernel.f4.engine import UnluckyPrime
from escalier._kernel.lifting.shape import Shape
from escalier._kernel.modular.dense import Dense
from escalier._kernel.modular.truncated import MOST_COLUMNS, TruncatedBasis
from escalier._kernel.polynomials.conversion import dehomogenize, homogenize
from escalier._kernel.polynomials.terms import Context
from escalier.bases.lifting import complete_run, lift
from escalier.bases.packed import Packed
from escalier.bases.primes import random_primes
from escalier.bases.routes import Problem
from escalier.bases.runs import UNLIMITED, Run, Task
from escalier.bases.staircase import standard_monomials
from escalier.bases.tasks import Basis
from escalier.errors import MemoryLimitError, SizeLimitError
from escalier.polynomials.orders import neggrevlex

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from escalier._kernel.control import Control
    from escalier._kernel.polynomials.terms import Terms

    Leads = list[tuple[int, ...]]

_FIRST_LAP = 400_000  # work, in the units of a Run
_EXACT_COST = 8  # what a unit of the exact engines' work counts for in those
_GROWTH = 2  # of the number of columns, from one precision to the next


def leading_exponents(
    context: Context, generators: list[Terms], control: Control
) -> tuple[Leads, bool]:
    """Generators of the leading ideal, and whether they are proved. Nothing is lifted to Q."""
    attempts = count()
    while True:
        route = _race(context, generators, control, next(attempts))
        if control.settings.proof and not route.proved:
            if (elements := route.finisher().elements(initial_forms=False)) is not None:
                return [f.exponents(0) for f in elements], True
        elif (leads := route.leads()) is not None:
            return leads, route.proved


def standard_elements(
    context: Context, generators: list[Terms], control: Control, *, initial_forms: bool = False
) -> tuple[list[Terms], bool]:
    """A minimal standard basis, and whether it is proved.

    If only the ``initial_forms`` are wanted, terms of higher degree may be left out.
    """
    proof, attempts = control.settings.proof, count()
    while True:
        route = _race(context, generators, control, next(attempts)).finisher()
        if (elements := route.elements(initial_forms=initial_forms and not proof)) is not None:
            return elements, route.proved or proof


def _race(context: Context, generators: list[Terms], control: Control, attempt: int) -> _Route:
    """The route that finishes first when all get ever more work."""
    kinds: list[type[_Route]] = [_Mora, _ExactLazard if context.has_objects else _Lazard]
    if _Truncation.suits(context, generators):
        kinds.insert(1, _Truncation)
    # No input can be built from these primes, even if the seed is known: they depend on it.
    primes = random_primes(hash((attempt, *generators)))
    routes: dict[type[_Route], _Route] = {}
    limit = _FIRST_LAP
    while True:
        for kind in kinds.copy():
            try:
                if kind not in routes:
                    routes[kind] = kind(context, generators, control, primes, attempt)
                if routes[kind].advance(limit):
                    return routes[kind]
            except UnluckyPrime:
                routes.pop(kind, None)
            except (SizeLimitError, MemoryLimitError):  # another route may need less
                kinds.remove(kind)
                routes.pop(kind, None)
                if set(kinds) <= {_Truncation}:
                    raise
        control.report(f"{len(kinds)} methods in turn, {limit // 10**6}M steps each")
        limit += limit // 2


class _Route:
    """A computation that can pause. Its results are None if its prime turns out to be unlucky."""

    proved = True  # without the further checks that `elements` makes under proof

    def __init__(
        self,
        context: Context,
        generators: list[Terms],
        control: Control,
        primes: Iterator[int],
        attempt: int,
    ) -> None:
        self.context, self.generators, self.control = context, generators, control
        self.primes, self.attempt = primes, attempt
        self.begin()

    def begin(self) -> None:
        raise NotImplementedError

    def advance(self, work_limit: int) -> bool:
        raise NotImplementedError

    def leads(self) -> Leads | None:
        raise NotImplementedError

    def elements(self, *, initial_forms: bool) -> list[Terms] | None:
        raise NotImplementedError

    def finisher(self) -> _Route:
        """The finished route from which the polynomials come most cheaply."""
        return self

    def prime(self) -> int:
        return self.context.characteristic or next(self.primes)


class _Mora(_Route):
    def begin(self) -> None:
        self.engine = Mora(self.context, self.generators, self.control)

    def advance(self, work_limit: int) -> bool:
        return self.engine.advance(work_limit // _EXACT_COST)

    def leads(self) -> Leads:
        return self.engine.leads()

    def elements(self, *, initial_forms: bool) -> list[Terms]:
        return self.engine.elements(not initial_forms)


class _ExactLazard(_Route):
    """The leads of the homogenised ideal, with the new variable set to 1, are the local ones."""

    def begin(self) -> None:
        self.last = last = self.context.variable_count
        rows = (tuple((v, 1) for v in range(last + 1)), *self.context.order_rows)
        self.wider = Context(last + 1, rows, self.context.domain)
        self.forms = [homogenize(f, self.wider, last) for f in self.generators]

    def advance(self, work_limit: int) -> bool:
        basis = buchberger(self.wider, self.forms, budget=work_limit // _EXACT_COST)
        self.found = basis or []
        return basis is not None

    def leads(self) -> Leads | None:
        return [f.exponents(0)[:-1] for f in self.found]

    def homogeneous_basis(self) -> list[Terms]:
        return self.found

    def elements(self, *, initial_forms: bool) -> list[Terms]:
        basis = [dehomogenize(f, self.context, self.last) for f in self.homogeneous_basis()[::-1]]
        return Mora(self.context, [], self.control, start=basis).elements(not initial_forms)


class _Lazard(_ExactLazard):
    def begin(self) -> None:
        super().begin()
        self.run = Basis(self.wider, self.forms).start(self.prime(), self.control, record=False)

    def advance(self, work_limit: int) -> bool:
        done = self.run.advance(work_limit)
        self.proved = bool(self.context.characteristic) and not self.run.guessed
        return done

    def leads(self) -> Leads | None:
        leads = self.run.shape.leads()
        if not self.context.characteristic:
            check = complete_run(self.run.task, self.primes, self.control, record=False)
            if check.shape.leads() != leads:
                return None
        return [lead[:-1] for lead in leads]

    def finisher(self) -> _Route:
        """Once the highest corner is known, truncation has far less to reduce and to lift."""
        corner = highest_corner(self.context, [lead[:-1] for lead in self.run.shape.leads()])
        if corner is None or not _Truncation.suits(self.context, self.generators):
            return self
        try:
            route = _Truncation(
                self.context, self.generators, self.control, self.primes, self.attempt
            )
            route.restart(sum(corner) + 2)
            route.advance(UNLIMITED)
        except SizeLimitError:
            return self
        return route

    def homogeneous_basis(self) -> list[Terms]:
        if self.context.characteristic:
            return Packed(self.run.shape, self.run.image).all_terms()
        return Problem(self.wider, self.control).solve(self.forms, "f4")[0].all_terms()


class _Truncation(_Route):
    @staticmethod
    def suits(context: Context, generators: list[Terms]) -> bool:
        n = context.variable_count
        is_possible = not context.has_objects and context.order_rows == neggrevlex.rows(n)
        return is_possible and len(generators) >= n > 0

    def begin(self) -> None:
        self.proved = bool(self.context.characteristic)
        self.modulus, self.spent = self.prime(), 0
        orders = sorted(sum(f.exponents(0)) for f in self.generators)
        self.restart(orders[self.context.variable_count - 1] + 2)

    def columns(self, precision: int) -> int:
        return comb(precision - 1 + self.context.variable_count, precision - 1)

    def restart(self, precision: int) -> None:
        if self.columns(precision) > MOST_COLUMNS:
            raise SizeLimitError("too many monomials lie below the highest corner")
        self.precision = precision
        self.basis = TruncatedBasis(self.generators, self.modulus, precision, self.control)

    def advance(self, work_limit: int) -> bool:
        while self.basis.advance(work_limit - self.spent):
            if self.basis.is_exact:
                return True
            self.spent += self.basis.work
            wanted = _GROWTH * self.columns(self.precision)
            self.restart(next(k for k in count(self.precision) if self.columns(k) >= wanted))
        return False

    def task(self, *, initial_forms: bool) -> _Truncated:
        precision = self.basis.needed_precision
        return _Truncated(self.context, self.generators, precision, initial_forms)

    def leads(self) -> Leads | None:
        leads = self.basis.leads()
        if not self.context.characteristic:
            check = self.task(initial_forms=True).basis(self.prime(), self.control)
            if check.leads() != leads:
                return None
        return leads

    def elements(self, *, initial_forms: bool) -> list[Terms] | None:
        task = self.task(initial_forms=initial_forms)
        run = _TruncatedRun(task, self.basis, self.modulus, self.control)
        if self.context.characteristic:
            return Packed(run.shape, run.image).all_terms()
        elements = lift(task, self.control, run, self.attempt)
        return elements if not self.control.settings.proof or self.is_basis(elements) else None

    def is_basis(self, candidate: list[Terms]) -> bool:
        """Whether exact arithmetic finds no further lead in the candidate and the generators.

        Their ideal is then as far from the whole ring as the generators' is modulo the prime, which
        is at least as far as over Q. So the two ideals are the same.
        """
        engine = Mora(self.context, self.generators, self.control, start=candidate)
        engine.advance(UNLIMITED)
        return set(engine.leads()) == {f.exponents(0) for f in candidate}


class _Truncated(Task):
    """The reduced standard basis of an ideal that holds all monomials of degree precision - 1."""

    def __init__(
        self, context: Context, generators: list[Terms], precision: int, initial_forms: bool
    ) -> None:
        self.context, self.generators = context, generators
        self.precision, self.initial_forms = precision, initial_forms

    def basis(self, prime: int, control: Control) -> TruncatedBasis:
        basis = TruncatedBasis(self.generators, prime, self.precision, control)
        basis.advance(UNLIMITED)
        return basis

    def start(self, prime: int, control: Control, *, record: bool) -> Run:
        basis = self.basis(prime, control)
        if not basis.is_exact:
            raise UnluckyPrime
        return _TruncatedRun(self, basis, prime, control)

    def fingerprint(self) -> int:
        return hash(tuple(self.generators))


class _TruncatedRun(Run):
    """A finished run. A replay is a whole new one."""

    task: _Truncated

    def __init__(
        self, task: _Truncated, basis: TruncatedBasis, prime: int, control: Control
    ) -> None:
        self.task, self.prime, self.work, self.control = task, prime, basis.work, control
        self.leads = basis.leads()
        self.staircase = _ascending(standard_monomials(self.leads, task.context.variable_count))
        place = {m: i for i, m in enumerate(_ascending([*self.staircase, *self.leads]))}
        lengths = [place[lead] - i for i, lead in enumerate(self.leads)]
        self.shape = Shape.of_relations(task.context, self.staircase, self.leads, lengths)
        image = self.image_of(basis, prime)
        assert image is not None
        self.image = image

    def image_of(self, basis: TruncatedBasis, prime: int) -> bytes | None:
        tails = Dense(len(self.leads), len(self.staircase), prime)
        for first, rows in basis.reduced_tails(self.staircase, self.task.initial_forms):
            tails.write(first, rows)
        return self.shape.relations_image(tails)

    def replay(self, prime: int) -> bytes | None:
        basis = self.task.basis(prime, self.control)
        return self.image_of(basis, prime) if basis.leads() == self.leads else None


def _ascending(monomials: Iterable[tuple[int, ...]]) -> Leads:
    """Sorted by neggrevlex."""
    return sorted(monomials, key=lambda m: (sum(m), m[::-1]), reverse=True)
