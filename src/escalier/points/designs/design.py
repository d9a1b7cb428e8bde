"""Designs of experiments: a front for the three questions of algebraic statistics."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from escalier.bases.staircase import standard_monomials_by_degree
from escalier.errors import InputError, NoAnswerError, SizeLimitError
from escalier.ideals import Ideal
from escalier.ideals.monomial import _natural
from escalier.points import linear
from escalier.points.conditions import Exponents, Point
from escalier.points.designs import fan, models, search
from escalier.points.designs.factors import MOST_RUNS, Factor, declared_factors, solutions
from escalier.points.designs.fitting import Fit, least_squares
from escalier.points.designs.indicator import on_full_factorial
from escalier.points.points import Points, abridged, shown
from escalier.points.sources import as_table, chosen_field, is_listing, ring_and_columns
from escalier.points.table import Table, counted
from escalier.points.values import read_values
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.orders import MonomialOrder

Model = tuple[Polynomial, ...]


class Design:
    """The runs of an experiment: combinations of the levels of some factors. It is immutable.

    The runs are read as by `Points`, but levels may be words, and a repeated run is a replicate.
    ``factors`` is a ring, a list of names, or a dict from names to their levels in the full
    factorial; by default those are the levels that occur. The columns named in ``responses`` are
    no factors, and are kept for `fit`.

    A *model* is a set of monomials closed under division, such as ``"1, x, y, x*y"``. A design
    *identifies* it if its runs determine the coefficients.

    >>> D = es.Design([(0, 0), (0, -1), (1, 0), (1, 1), (-1, 1)])
    >>> list(D.models())
    [(1, y, x, x*y, x^2), (1, y, x, y^2, x^2), (1, y, x, y^2, x*y)]
    """

    def __init__(
        self,
        runs: object,
        factors: Any = None,
        *,
        responses: object = (),
        field: object = None,
        order: object = None,
        **file_options: object,
    ) -> None:
        if factors is None and isinstance(runs, (Design, Points)):
            factors = runs.levels if isinstance(runs, Design) else runs.ring
            field, order = field or runs.ring.field, order or runs.ring.order
        ring = factors if isinstance(factors, Ring) else None
        coefficients = chosen_field(ring, field)
        table = as_table(getattr(runs, "runs", runs), coefficients, file_options)
        names: Any = responses if is_listing(responses) else [responses]
        skipped = list(map(table.column, names))
        known = declared_factors(factors, coefficients) if isinstance(factors, Mapping) else None
        variables = [f.name for f in known] if known is not None else None if ring else factors
        ring, columns = ring_and_columns(table, ring, variables, coefficients, order, skipped)
        if known is None:
            pairs = zip(ring.variables, columns, strict=True)
            known = [Factor.observed(name, table, j, coefficients) for name, j in pairs]
        self._set_up(ring, known, _coded(known, table, columns), table)

    def _set_up(self, ring: Ring, factors: list[Factor], rows: list[Point], table: Table) -> None:
        ring.order._require_global("a design")
        self._factors, self._table, self._points = factors, table, Points._of(ring, rows)

    @classmethod
    def _of(
        cls, ring: Ring, factors: list[Factor], rows: list[Point], table: Table | None = None
    ) -> Design:
        design = object.__new__(cls)
        design._set_up(ring, factors, rows, table or Table(()))
        return design

    @classmethod
    def full_factorial(
        cls, factors: Mapping[Any, Any], *, field: object = None, order: Any = "grevlex"
    ) -> Design:
        """All combinations of levels. A number k in their place means k equally spaced around 0.

        >>> es.Design.full_factorial({"heat": ["low", "high"], "time": [5, 9]}).runs
        (('low', 5), ('low', 9), ('high', 5), ('high', 9))
        """
        return cls.from_equations(factors, [], field=field, order=order)

    @classmethod
    def from_equations(
        cls,
        factors: Mapping[Any, Any],
        equations: object,
        *,
        field: object = None,
        order: Any = "grevlex",
    ) -> Design:
        """The fraction whose coded levels satisfy equations. The full factorial is never listed.

        >>> es.Design.from_equations({"A": 2, "B": 2, "C": 2}, "C = A*B").runs
        ((-1, -1, 1), (-1, 1, -1), (1, -1, -1), (1, 1, 1))
        """
        coefficients = chosen_field(None, field)
        known = declared_factors(factors, coefficients)
        ring = Ring([factor.name for factor in known], coefficients, order)
        return cls._of(ring, known, list(solutions(known, as_polynomials(equations, ring=ring)[1])))

    def fraction(
        self, runs: object = None, *, equations: object = None, **file_options: object
    ) -> Design:
        """Some of the runs, with the same factors: those that are listed, or that solve equations.

        >>> D = es.Design.full_factorial({"x": 3, "y": 3})
        >>> D.fraction(equations="x^2 + y^2 = 1") == D.fraction([(0, 1), (1, 0), (0, -1), (-1, 0)])
        True
        """
        if (runs is None) == (equations is None):
            raise InputError("a fraction needs either runs or equations")
        if runs is None:
            polynomials = as_polynomials(equations, ring=self.ring)[1]
            rows = [p for p in self._points.rows if not any(f.evaluate(p) for f in polynomials)]
            return self._of(self.ring, self._factors, rows)
        table = as_table(runs, self.ring.field, file_options)
        rows = _coded(self._factors, table, table.columns_for(self.ring.variables))
        for i, row in enumerate(rows):
            if row not in self._points._multiplicities:
                raise InputError(
                    f"{table.place(i)}: {shown(self._label(row))} is not in the design"
                )
        return self._of(self.ring, self._factors, rows, table)

    @property
    def ring(self) -> Ring:
        """The ring with a variable for each factor.

        >>> es.Design.full_factorial({"pH": 2, "time (h)": 3}).ring.variables
        ('pH', 'time_h')
        """
        return self._points.ring

    @property
    def levels(self) -> dict[str, tuple[Any, ...]]:
        """The levels of each factor in the full factorial.

        >>> es.Design({"heat": ["high", "low"], "time": [9, 5]}).levels
        {'heat': ('low', 'high'), 'time': (5, 9)}
        """
        return {factor.name: tuple(factor.codes) for factor in self._factors}

    @property
    def coding(self) -> dict[str, dict[Any, Any]]:
        """For each factor whose levels are words, the numbers that stand for them.

        >>> es.Design({"heat": ["high", "low"]}).coding
        {'heat': {'low': mpq(-1,1), 'high': mpq(1,1)}}
        """
        return {f.name: f.codes.copy() for f in self._factors if not f.is_numeric}

    @property
    def runs(self) -> tuple[Point, ...]:
        """The runs with their replicates, as length and iteration give them too.

        >>> es.Design([("a", 1), ("b", 2), ("a", 1)]).runs
        (('a', 1), ('b', 2), ('a', 1))
        """
        return tuple(self)

    @property
    def points(self) -> Points:
        """The distinct runs in coded levels.

        >>> es.Design([("a", 1), ("b", 2), ("a", 1)]).points
        Points([(-1, 1), (1, 2)], Ring('x, y', field=QQ, order='grevlex'))
        """
        return self._points

    def ideal(self, order: MonomialOrder | str | None = None) -> Ideal:
        """The polynomials that vanish on the runs.

        >>> es.Design([(-1, -1), (1, 1)]).ideal()
        Ideal([y^2 - 1, x - y])
        """
        return self._points.ideal(order)

    def normal_set(self, order: MonomialOrder | str | None = None) -> list[Polynomial]:
        """The saturated model that a monomial order gives.

        >>> es.Design.full_factorial({"A": 2, "B": 2}).normal_set()
        [1, B, A, A*B]
        """
        return self._points.normal_set(order)

    def indicator(self, *, replicates: bool = False) -> Polynomial:
        """The polynomial that is 1 on the runs and 0 on the rest of the full factorial.

        With ``replicates`` it counts how often each is run.

        >>> es.Design.from_equations({"A": 2, "B": 2, "C": 2}, "C = A*B").indicator()
        1/2*A*B*C + 1/2
        """
        counts = Counter(self._points.rows if replicates else self._points)
        return on_full_factorial(self.ring, self._factors, counts)

    def aliases(
        self, degree: int | None = None, order: MonomialOrder | str | None = None
    ) -> dict[Polynomial, Polynomial]:
        """What each effect outside the normal set equals on the runs.

        The effects are the monomials of the full factorial's model, up to a ``degree`` if given.

        >>> es.Design.from_equations({"A": 2, "B": 2, "C": 2}, "C = A*B").aliases()
        {B*C: A, A*C: B, A*B: C, A*B*C: 1}
        """
        basis, staircase = self._points._basis(self._points._ordered(order))
        ring, n = basis.ring, len(self._factors)
        box = [tuple(len(f.codes) * (f is g) for g in self._factors) for f in self._factors]
        stop = None if degree is None else _natural("the degree", degree) + 1
        layers = islice(standard_monomials_by_degree(box, n), stop)
        effects = set(islice((m for layer in layers for m in layer), MOST_RUNS // 8 + 1))
        if len(effects) > MOST_RUNS // 8:
            raise SizeLimitError("there are too many effects to list; give a smaller degree")
        outside = sorted(effects.difference(staircase.standard), key=ring.order.key)
        monomials = list(map(ring.monomial, outside))
        return dict(zip(monomials, basis.reduce_all(monomials), strict=True))

    def fit(self, responses: object, model: object = None) -> Any:
        """The `Fit` of a model, by default the normal set. Replicates all count.

        The responses are as the values of `Points.interpolate`: many columns give many fits.

        >>> es.Design.full_factorial({"A": 2, "B": 2}).fit([1, 2, 3, 8], "1, A, B")
        Fit(2*A + 3/2*B + 7/2)
        """
        ring, points = self.ring, self._points
        if not points:
            raise NoAnswerError("the design has no runs, so there is nothing to fit")
        given = read_values(responses, self._table, len(self), len(points))
        rows = points.rows if len(given.table.rows) == len(self) else list(points)
        if model is None:
            terms = points._standard(ring)
        else:
            terms = models.read_model(model, ring, hierarchical=False)
            self._require_identified(terms)
        fits = []
        for j in given.columns:
            column = [given.table.element(i, j, ring.field) for i in range(len(rows))]
            polynomial, residuals = least_squares(ring, terms, rows, column)
            fits.append(Fit(polynomial, terms, residuals, self._encode))
        return given.arrange(fits)

    def identifies(self, model: object) -> bool:
        """Whether the runs determine the coefficients of a model.

        >>> D = es.Design([(0, 0), (1, 1), (2, 2)])
        >>> D.identifies("1, x, x^2"), D.identifies("1, x, y")
        (True, False)
        """
        terms = models.read_model(model, self.ring)
        return linear.are_independent(self.ring, self._points._conditions(), terms)

    def models(self, size: int | None = None) -> Iterator[Model]:
        """Lazily, all identified models with ``size`` terms: by default one for each distinct run.

        >>> list(es.Design([(0, 0), (1, 1), (2, 2)]).models())
        [(1, x, x^2), (1, y, y^2)]
        """
        size = len(self._points) if size is None else _natural("the size", size)
        return map(self._model, models.identified_models(self._points._conditions(), size))

    def algebraic_models(self) -> Iterator[tuple[Model, tuple[int, ...]]]:
        """Lazily, the normal sets of all monomial orders, each with weights that give it.

        >>> list(es.Design([(0, 0), (1, 1), (2, 2)]).algebraic_models())
        [((1, y, y^2), (2, 1)), ((1, x, x^2), (1, 2))]
        """
        for terms, weights in fan.algebraic_models(self.ring, self._points._conditions()):
            yield self._model(terms), weights

    def weights_for(self, model: object) -> tuple[int, ...] | None:
        """Weights under which a model is the normal set, or None if it is under no order.

        >>> D = es.Design([(0, 0), (0, -1), (1, 0), (1, 1), (-1, 1)])
        >>> D.weights_for("1, x, y, x*y, x^2"), D.weights_for("1, x, y, x^2, y^2")
        ((1, 2), None)
        """
        terms, conditions = models.read_model(model, self.ring), self._points._conditions()
        if len(terms) == len(conditions) and linear.are_independent(self.ring, conditions, terms):
            return fan.weights_for(self.ring, conditions, terms)
        return None

    def smallest_fraction(self, model: object) -> Design:
        """A fraction that identifies a model with one run for each term.

        >>> es.Design.full_factorial({"x": 3, "y": 3}).smallest_fraction("1, x, y").runs
        ((-1, -1), (-1, 0), (0, -1))
        """
        terms, conditions = models.read_model(model, self.ring), self._points._conditions()
        runs = search.staircase_runs(conditions.points, terms)
        if runs is None:
            self._require_identified(terms)
            runs = linear.independent_conditions(self.ring, conditions, terms)
        return self._pick(runs)

    def smallest_fractions(self, model: object) -> Iterator[Design]:
        """Lazily, all fractions that identify a model with one run for each term.

        >>> D = es.Design.full_factorial({"x": 3, "y": 3})
        >>> sum(1 for _ in D.smallest_fractions("1, x, y, x*y"))
        81
        """
        terms = models.read_model(model, self.ring)
        return map(self._pick, models.identifying_runs(self._points._conditions(), terms))

    def best_fractions(
        self, size: int, *, fewest: bool = False, budget: int | None = None
    ) -> search.FractionSearch:
        """The fractions of ``size`` runs that identify the most models of that size, or the fewest.

        The search is exhaustive if about ``budget`` fractions cover all, up to reversing and
        exchanging factors. Otherwise it tries that many, by simulated annealing. The default
        budget lasts some seconds.

        >>> es.Design.full_factorial({"x": 3, "y": 3}).best_fractions(4, fewest=True)
        <45 found with 1 model each: proved best>
        """
        size, count = _natural("the size", size), len(self._points)
        if not 1 <= size <= count:
            raise InputError(f"a fraction of this design has 1 to {count} runs, not {size}")
        if budget is not None and not _natural("the budget", budget):
            raise InputError("the budget is a number of fractions to try: at least 1")
        conditions = self._points._conditions()
        return search.best_fractions(conditions, size, -1 if fewest else 1, budget, self._pick)

    def _require_identified(self, terms: list[Exponents]) -> None:
        if not linear.are_independent(self.ring, self._points._conditions(), terms):
            cause = "some of its terms are aliased"
            if len(terms) > len(self._points):
                cause = (
                    f"it has {len(terms)} terms for {counted(len(self._points), 'distinct run')}"
                )
            raise NoAnswerError(
                f"the design does not identify the model: {cause}; add runs or drop terms"
            )

    def _model(self, terms: Iterable[Exponents]) -> Model:
        return tuple(map(self.ring.monomial, sorted(terms, key=self.ring.order.key)))

    def _pick(self, indices: Iterable[int]) -> Design:
        return self._of(self.ring, self._factors, [self._points[i] for i in indices])

    def _label(self, row: Point) -> Point:
        return tuple(factor.labels[code] for factor, code in zip(self._factors, row, strict=True))

    def _encode(self, run: object) -> Point:
        table = as_table([run])
        columns = table.columns_for(self.ring.variables)
        return _coded(self._factors, table, columns, between=True)[0]

    def __len__(self) -> int:
        return len(self._points._rows)

    def __iter__(self) -> Iterator[Point]:
        return map(self._label, self._points._rows)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Design):
            return NotImplemented
        same_factors = self.ring == other.ring and self.levels == other.levels
        return same_factors and Counter(self) == Counter(other)

    def __hash__(self) -> int:
        return hash(self._points)

    def __repr__(self) -> str:
        return f"Design({abridged(self.runs)}, {', '.join(self.ring.variables)!r})"


def _coded(
    factors: list[Factor], table: Table, columns: list[int], *, between: bool = False
) -> list[Point]:
    pairs = list(zip(factors, columns, strict=True))
    return [
        tuple(factor.code(table, i, j, between=between) for factor, j in pairs)
        for i in range(len(table.rows))
    ]
