"""Looking for the fractions of a size that identify the most models, or the fewest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import comb, exp, log2
from typing import TYPE_CHECKING

from escalier._kernel.control import Control
from escalier._kernel.points.models import ModelCounter
from escalier._kernel.points.orbits import Orbits
from escalier.bases.primes import random_primes
from escalier.errors import SizeLimitError
from escalier.points.conditions import Conditions, Exponents, Point
from escalier.points.designs import symmetry
from escalier.points.designs.models import (
    Candidate,
    identified_models,
    independent_sets,
    possible_terms,
)
from escalier.points.modular import Evaluation
from escalier.points.table import counted
from escalier.polynomials import QQ, Field
from escalier.settings import current

if TYPE_CHECKING:
    from escalier.points.designs.design import Design

Runs = tuple[int, ...]

_MOST_MODELS = 300_000
_WORK = 10**9  # of a search without a budget, in units of a few nanoseconds
_LEAST_BUDGET = 200
_MOST_STEPS = 50_000  # of annealing without a budget


class FractionSearch:
    """What `Design.best_fractions` found. Iteration gives each of the best fractions, lazily.

    ``models`` is the number of models that they identify, ``count`` is how many they are, and
    ``best`` is one of them. It is ``proved`` best if the search was ``exhaustive``, or has met a
    bound. Only an exhaustive search finds all the best, and has the ``distribution``: how many
    fractions identify each number of models. ``examined`` counts the fractions that were tried.

    >>> found = es.Design.full_factorial({"x": 3, "y": 3}).best_fractions(4)
    >>> found.models, found.count, found.proved, found.distribution
    (3, 36, True, {1: 45, 2: 45, 3: 36})
    """

    def __init__(
        self,
        build: Callable[[Runs], Design],
        representatives: list[Runs],
        group: Sequence[symmetry.Permutation],
        *,
        models: int,
        proved: bool,
        examined: int,
        distribution: dict[int, int] | None = None,
    ) -> None:
        self._build, self._representatives, self._group = build, representatives, group
        self.models, self.proved, self.examined = models, proved, examined
        self.distribution, self.exhaustive = distribution, distribution is not None
        self.count = len(representatives) if distribution is None else distribution[models]
        self.best = build(representatives[0])

    def __iter__(self) -> Iterator[Design]:
        for runs in self._representatives:
            orbit = {tuple(sorted(images[i] for i in runs)) for images in self._group}
            yield from map(self._build, sorted(orbit))

    def __repr__(self) -> str:
        verdict = "proved" if self.proved else "not proved"
        return f"<{self.count:,} found with {counted(self.models, 'model')} each: {verdict} best>"


class _Score:
    """The number of saturated models that some of the points identify."""

    def __init__(self, field: Field, points: Sequence[Point], size: int, control: Control) -> None:
        self.field, self.points, self.size = field, points, size
        conditions = Conditions(field, len(points[0]), points)
        self.monomials, masks = possible_terms(conditions, size)
        candidates = [Candidate(i, mask, None) for i, mask in enumerate(masks)]
        self.models = list(islice(independent_sets(candidates, size), _MOST_MODELS + 1))
        if len(self.models) > _MOST_MODELS:
            raise SizeLimitError(
                f"there are over {_MOST_MODELS:,} models of {size} terms to try on each fraction: "
                "too many for a search; ask for smaller fractions"
            )
        self.cost = len(self.models) * size * 4 + 500
        self._counter = None
        if field.generators or field.characteristic >= 2**31:
            self.cost *= 100
            return
        self._counter = ModelCounter(self.models, size, len(masks), len(points), control)
        evaluation = Evaluation(conditions)
        monomials = evaluation.prepare(self.monomials)
        primes = [field.characteristic]
        if field is QQ:  # a determinant that all these primes divide is zero
            primes = list(islice(random_primes(), int(self._determinant_bits() + 1) // 30 + 1))
        for prime in primes:
            self._counter.add_prime(prime, evaluation.matrix(monomials, prime, control).read())

    def _determinant_bits(self) -> float:
        """Hadamard's bound, for points with integer coordinates."""
        axes = [log2(int(max(*map(abs, axis), 1))) for axis in zip(*self.points, strict=True)]
        bits = [sum(e * b for e, b in zip(m, axes, strict=True)) for m in self.monomials]
        largest = max(sum(map(bits.__getitem__, model)) for model in self.models)
        return largest + self.size * log2(self.size) / 2

    def __call__(self, runs: Sequence[int], *, surely: bool = True) -> int:
        if self._counter is not None:
            return self._counter.count(runs, surely)
        fraction = Conditions(self.field, len(self.points[0]), [self.points[i] for i in runs])
        return sum(1 for _ in identified_models(fraction, self.size))


def best_fractions(
    conditions: Conditions,
    size: int,
    sign: int,
    budget: int | None,
    build: Callable[[Runs], Design],
) -> FractionSearch:
    """The fractions with the most models if ``sign`` is 1, and with the fewest if it is -1."""
    field, points = conditions.field, conditions.points
    if field is QQ:
        points = symmetry.centred(points)
    with Control("fractions") as control:
        score, total = _Score(field, points, size, control), comb(len(points), size)
        allowed = budget or max(_WORK // score.cost, _LEAST_BUDGET)
        # Telling the orbits apart costs a little for every fraction in them.
        is_affordable = budget is not None or total * size <= 2 * _WORK
        if is_affordable and total <= allowed * symmetry.largest_order(len(points)):
            group = symmetry.symmetries(points, field)
            if total <= allowed * len(group):
                return _exhaust(score, group, sign, build, control)
        return _anneal(score, sign, budget or min(allowed, _MOST_STEPS), build, control)


def _exhaust(
    score: _Score,
    group: list[symmetry.Permutation],
    sign: int,
    build: Callable[[Runs], Design],
    control: Control,
) -> FractionSearch:
    counts: Counter[int] = Counter()
    best: list[Runs] = []
    record = examined = 0
    for examined, (runs, length) in enumerate(Orbits(group, score.size, control), 1):
        models = score(runs)
        counts[models] += length
        if not best or sign * models > sign * record:
            best, record = [runs], models
        elif models == record:
            best.append(runs)
        if not examined % 256:
            control.report(f"{counts.total():,} of {comb(len(score.points), score.size):,}")
    distribution = dict(sorted(counts.items()))
    return FractionSearch(
        build, best, group, models=record, proved=True, examined=examined, distribution=distribution
    )


def _anneal(
    score: _Score, sign: int, budget: int, build: Callable[[Runs], Design], control: Control
) -> FractionSearch:
    """Exchange one run at a time, and accept a loss less and less often."""
    random, everything = current().random(), range(len(score.points))
    bound = len(score.models) if sign > 0 else 1  # every fraction identifies its normal set
    runs = random.sample(everything, score.size)
    if sign < 0:
        model = [score.monomials[i] for i in score.models[0]]
        runs = list(staircase_runs(score.points, model) or runs)
    best = runs
    record = value = score(runs)
    examined = 1
    while examined < budget and record != bound:
        newcomer = random.choice(everything)
        if newcomer in runs:
            continue
        trial = runs.copy()
        trial[random.randrange(score.size)] = newcomer
        models = score(trial, surely=False)
        temperature = (0.3 + value / 50) * (1 - examined / budget)
        examined += 1
        if random.random() < exp(min(sign * (models - value) / temperature, 0)):
            runs, value = trial, models
            if sign * value > sign * record and sign * (value := score(runs)) > sign * record:
                best, record = runs, value
        control.report(f"{examined:,} of {budget:,}, the best has {record:,} models")
    return FractionSearch(
        build,
        [tuple(sorted(best))],
        [tuple(everything)],
        models=record,
        proved=record == bound,
        examined=examined,
    )


def staircase_runs(points: Sequence[Point], model: Sequence[Exponents]) -> Runs | None:
    """The runs that take the e-th level for the exponent e, if all of them are among the points.

    They identify that model and no other of its size.
    """
    ranks = [
        {a: e for e, a in enumerate(dict.fromkeys(axis))} for axis in zip(*points, strict=True)
    ]
    place = {tuple(map(dict.get, ranks, point)): i for i, point in enumerate(points)}
    return tuple(sorted(place[m] for m in model)) if place.keys() >= set(model) else None
