"""Finite sets of points, their ideals, and interpolation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from escalier.bases import GroebnerBasis
from escalier.errors import InputError, UnsupportedError
from escalier.ideals import Ideal
from escalier.points import constructions, linear
from escalier.points.conditions import Conditions, Exponents, Point, count_conditions
from escalier.points.sources import as_table, chosen_field, is_listing, items_of, ring_and_columns
from escalier.points.staircases import Staircase, lex_normal_set
from escalier.points.table import Table, counted
from escalier.points.values import read_values
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.orders import MonomialOrder

_SHOWN = 8  # points in a repr


class ShapeBasis(NamedTuple):
    """A lex basis x - f(t), y - g(t), ..., h(t), whose last variable t stands for ``form``.

    >>> es.Points([(0, 1), (1, 1)]).shape_basis().form
    x
    """

    basis: GroebnerBasis
    form: Polynomial


class Points:
    """A finite set of points in affine space. It is immutable, and all its results are proved.

    The points are tuples, the rows of an array or a data frame, or those of a CSV file, for which
    ``decimal``, ``header`` and ``encoding`` may be given. Decimals are read exactly. Headers name
    the variables; if a ring or ``variables`` name some of them, the other columns are kept for
    `interpolate`. A repeated point counts once. At a point of multiplicity m, the derivatives
    below order m vanish too.

    >>> V = es.Points([(1, 4), (2, 5), (3, 6)], es.Ring("x, y", order="lex"))
    >>> V.ideal()
    Ideal([x - y + 3, y^3 - 15*y^2 + 74*y - 120])
    >>> V.normal_set(), V.interpolate([7, 8, 9])
    ([1, y, y^2], y + 3)
    """

    def __init__(
        self,
        points: object,
        ring: Ring | None = None,
        *,
        variables: object = None,
        field: object = None,
        order: object = None,
        multiplicities: object = None,
        **file_options: object,
    ) -> None:
        if isinstance(points, Points):
            ring = points._ring if ring is None and variables is None else ring
            multiplicities = points.multiplicities if multiplicities is None else multiplicities
        coefficients = chosen_field(ring, field)
        table = as_table(points, coefficients, file_options)
        skipped = [table.column(multiplicities)] if isinstance(multiplicities, str) else []
        ring, columns = ring_and_columns(table, ring, variables, coefficients, order, skipped)
        ring.order._require_global("the ideal of points")
        rows = table.elements(columns, coefficients)
        if skipped:
            multiplicities = [table.cell(i, skipped[0]) for i in range(len(rows))]
        self._set_up(ring, rows, _read_multiplicities(multiplicities, table), table)

    def _set_up(
        self, ring: Ring, rows: list[Point], multiplicities: list[int], table: Table
    ) -> None:
        self._ring, self._rows, self._table = ring, rows, table
        self._multiplicities: dict[Point, int] = {}
        for row, multiplicity in zip(rows, multiplicities, strict=True):
            self._multiplicities[row] = max(multiplicity, self._multiplicities.get(row, 0))
        self._points = list(self._multiplicities)
        self._is_simple = max(multiplicities, default=1) == 1
        self._bases: dict[MonomialOrder, tuple[GroebnerBasis, Staircase]] = {}
        self._separators: list[Polynomial] | None = None

    @classmethod
    def _of(cls, ring: Ring, rows: list[Point], multiplicities: list[int] | None = None) -> Points:
        """From coordinates that are elements of the field already."""
        points = object.__new__(cls)
        points._set_up(ring, rows, multiplicities or [1] * len(rows), Table(rows))
        return points

    @property
    def ring(self) -> Ring:
        """The ring of the coordinates.

        >>> es.Points({"dose": [1, 2], "time (h)": [5, 6]}).ring.variables
        ('dose', 'time_h')
        """
        return self._ring

    @property
    def rows(self) -> tuple[Point, ...]:
        """The points as they were given, with repeats. Iteration gives each once.

        >>> V = es.Points([1, 2, 1], field=7)
        >>> V.rows, list(V)
        (((1,), (2,), (1,)), [(1,), (2,)])
        """
        return tuple(self._rows)

    @property
    def multiplicities(self) -> tuple[int, ...]:
        """One for each distinct point: the largest that it was given.

        >>> es.Points([(0, 0), (1, 1)], multiplicities=[2, 1]).multiplicities
        (2, 1)
        """
        return tuple(self._multiplicities.values())

    @property
    def proved(self) -> bool:
        """True: what comes from many primes is checked exactly.

        >>> es.Points([(1, 2)]).proved
        True
        """
        return True

    def degree(self) -> int:
        """The number of conditions, and so of monomials in a normal set.

        >>> es.Points([(0, 0), (1, 1)], multiplicities=[2, 1]).degree()
        4
        """
        return count_conditions(len(self._ring.variables), self.multiplicities)

    def groebner(self, order: MonomialOrder | str | None = None) -> GroebnerBasis:
        """The reduced basis of the vanishing ideal, by Buchberger and Möller's algorithm.

        >>> list(es.Points([(1, 1), (1, 2), (2, 2)]).groebner("lex"))
        [x^2 - 3*x + 2, x*y - 2*x - y + 2, y^2 - 3*y + 2]
        """
        return self._basis(self._ordered(order))[0]

    def ideal(self, order: MonomialOrder | str | None = None) -> Ideal:
        """The vanishing ideal, which knows its basis and is generated by it.

        >>> es.Points([(0, 0), (1, 1)]).ideal(), es.Points([], variables="x").ideal()
        (Ideal([y^2 - y, x - y]), Ideal([1]))
        """
        return Ideal(self.groebner(order))

    def normal_set(self, order: MonomialOrder | str | None = None) -> list[Polynomial]:
        """The standard monomials in increasing order. Under lex, simple points need no algebra.

        >>> V = es.Points([(0, 0), (1, 1), (4, 2)])
        >>> V.normal_set(), V.normal_set("lex")
        ([1, y, x], [1, y, y^2])
        """
        ring = self._ordered(order)
        return list(map(ring.monomial, self._standard(ring)))

    def separators(self) -> list[Polynomial]:
        """For each distinct point, the polynomial on the normal set that is 1 there, 0 elsewhere.

        At a multiple point its derivatives vanish, so these are the quotient ring's idempotents.

        >>> es.Points([(0, 0), (1, 0), (0, 1)]).separators()
        [-x - y + 1, x, y]
        """
        if self._separators is None:
            one = self._ring.field.one
            self._separators = self._combine(self._ring, [{i: one} for i in range(len(self))])
        return self._separators.copy()

    def lagrange(self) -> list[Polynomial]:
        """Like `separators`, but products of factors x - a, which need not lie on the normal set.

        >>> es.Points([(0, 0), (1, 1), (1, 2)]).lagrange()
        [-x + 1, -x*y + 2*x, x*y - x]
        """
        self._require_simple("Lagrange polynomials")
        return constructions.lagrange_polynomials(self._ring, self._points)

    def interpolate(self, values: object, order: MonomialOrder | str | None = None) -> Any:
        """The polynomial on the normal set that takes a value at each point.

        There is a value for each row that was given, or for each distinct point. A matrix with a
        row for each point gives a list of polynomials, and a data frame or a dict of columns gives
        a dict. A text names a column of the points' own table. At a multiple point, the value is a
        polynomial, and the result has the same derivatives there.

        >>> V = es.Points([0, 1, 2])
        >>> V.interpolate([1, 2, 5]), V.interpolate({"a": [0, 1, 2], "b": [3, 3, 3]})
        (x^2 + 1, {'a': x, 'b': 3})
        >>> es.Points([0, 1], multiplicities=2).interpolate([0, 1])
        -2*x^3 + 3*x^2
        """
        ring = self._ordered(order)
        chosen = read_values(values, self._table, len(self._rows), len(self))
        table, conditions = chosen.table, self._conditions()
        rows = self._rows if len(table.rows) == len(self._rows) else self._points
        columns = []
        for j in chosen.columns:
            jets: dict[Point, dict[Exponents | None, Any]] = {}
            for i, point in enumerate(rows):
                jet = self._jet(table, i, j, point)
                if jets.setdefault(point, jet) != jet:
                    raise InputError(
                        f"{table.place(i)} repeats the point {shown(point)} of row "
                        f"{table.numbers[rows.index(point)]} with another value; "
                        "to average replicates, use Design.fit"
                    )
            pairs = enumerate(zip(conditions.points, conditions.derivatives, strict=True))
            columns.append({i: jets[p][orders] for i, (p, orders) in pairs if orders in jets[p]})
        return chosen.arrange(self._combine(ring, columns))

    def _jet(self, table: Table, row: int, column: int, point: Point) -> dict[Any, Any]:
        """The nonzero Taylor coefficients that a cell asks for, with None for the value."""
        ring, multiplicity = self._ring, self._multiplicities[point]
        value = table.cell(row, column)
        is_text = isinstance(value, str) and not self._is_simple
        if not (isinstance(value, Polynomial) or is_text):
            return {None: a} if (a := table.element(row, column, ring.field)) else {}
        shift = {x: x + a for x, a in zip(ring.gens, point, strict=True)}
        terms = ring(value).substitute(shift).terms()
        return {m if any(m) else None: a for m, a in terms.items() if sum(m) < multiplicity}

    def shape_basis(self) -> ShapeBasis:
        """The lex basis of the shape lemma, and the linear form that its last variable stands for.

        A coordinate that tells the points apart becomes the last variable. If there is none, a new
        variable takes the place of one of the old: that is the linear change of coordinates.

        >>> basis, form = es.Points([(0, 0), (1, 0), (0, 1)]).shape_basis()
        >>> list(basis), form
        ([x - 1/2*t^2 + 1/2*t, t^3 - 3*t^2 + 2*t], 2*x + y)
        """
        self._require_simple("the shape lemma")
        ring, names = self._ring, self._ring.variables
        if not names:
            raise InputError("the shape lemma needs at least one variable")
        coefficients, last = constructions.separating_form(ring.field, len(names), self._points)
        form = sum((x * a for x, a in zip(ring.gens, coefficients, strict=True)), ring.zero)
        v = max(v for v, a in enumerate(coefficients) if a)
        name = names[v] if len(form) == 1 else ring.extended().variables[-1]
        target = Ring((*names[:v], *names[v + 1 :], name), ring.field, "lex")
        moved = [(*p[:v], *p[v + 1 :], ring.field(t)) for p, t in zip(self, last, strict=True)]
        return ShapeBasis(Points._of(target, moved).groebner(), form)

    def with_point(self, point: object) -> Points:
        """These points and one more. Known bases and separators are updated, not computed again.

        >>> es.Points([(0, 0), (1, 1)]).with_point((2, 2)).ideal()
        Ideal([y^3 - 3*y^2 + 2*y, x - y])
        """
        (new,) = Points([point], self._ring)
        counts = [self._multiplicities[row] for row in self._rows]
        grown = Points._of(self._ring, [*self._rows, new], [*counts, 1])
        if new in self._multiplicities:
            grown._bases, grown._separators = self._bases, self._separators
            return grown
        for order, known in self._bases.copy().items():
            basis, staircase, separator = constructions.add_point(*known, new)
            grown._bases[order] = basis, staircase
            if order == self._ring.order and self._separators is not None:
                corrected = [s - separator * s.evaluate(new) for s in self._separators]
                grown._separators = [*corrected, separator]
        return grown

    def _ordered(self, order: MonomialOrder | str | None) -> Ring:
        ring = self._ring if order is None else self._ring.with_order(order)
        ring.order._require_global("the ideal of points")
        return ring

    def _conditions(self) -> Conditions:
        ring = self._ring
        return Conditions(ring.field, len(ring.variables), self._points, self.multiplicities)

    def _basis(self, ring: Ring) -> tuple[GroebnerBasis, Staircase]:
        if ring.order not in self._bases:
            self._bases[ring.order] = linear.vanishing_basis(ring, self._conditions())
        return self._bases[ring.order]

    def _standard(self, ring: Ring) -> list[Exponents]:
        if ring.order == "lex" and self._is_simple:
            return lex_normal_set(self._points)
        if ring.order in self._bases:
            return self._bases[ring.order][1].standard
        return linear.generic_normal_set(ring, self._conditions()) or self._basis(ring)[1].standard

    def _combine(self, ring: Ring, columns: Sequence[Mapping[int, Any]]) -> list[Polynomial]:
        return linear.combinations(ring, self._conditions(), self._standard(ring), columns)

    def _require_simple(self, what: str) -> None:
        if not self._is_simple:
            raise UnsupportedError(f"{what}: the points must be simple, and some are multiple")

    def __len__(self) -> int:
        return len(self._points)

    def __iter__(self) -> Iterator[Point]:
        return iter(self._points)

    def __getitem__(self, index: int) -> Point:
        return self._points[index]

    def __contains__(self, point: object) -> bool:
        return Points([point], self._ring)[0] in self._multiplicities

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Points):
            return NotImplemented
        return self._ring == other._ring and self._multiplicities == other._multiplicities

    def __hash__(self) -> int:
        return hash((self._ring, frozenset(self._multiplicities.items())))

    def __repr__(self) -> str:
        counts = "" if self._is_simple else f", multiplicities={abridged(self.multiplicities)}"
        return f"Points({abridged(self._points)}, {self._ring}{counts})"


def shown(point: object) -> str:
    """A point as people write it."""
    if not isinstance(point, tuple):
        return str(point)
    return f"({', '.join(repr(a) if isinstance(a, str) else str(a) for a in point)})"


def abridged(items: Sequence[object]) -> str:
    """The beginning of a list of points."""
    more = [f"... {len(items) - _SHOWN} more"] if len(items) > _SHOWN else []
    return f"[{', '.join([*map(shown, items[:_SHOWN]), *more])}]"


def _read_multiplicities(given: Any, table: Table) -> list[int]:
    count = len(table.rows)
    if given is None:
        return [1] * count
    listed = items_of(given, "multiplicities") if is_listing(given) else [given] * count
    if len(listed) != count:
        raise InputError(f"there are {len(listed)} multiplicities for {counted(count, 'point')}")
    for i, m in enumerate(listed):
        is_whole = getattr(m, "denominator", 0) == 1 or (isinstance(m, float) and m.is_integer())
        if not is_whole or m < 1:
            raise InputError(f"{table.place(i)}: a multiplicity is 1, 2, 3 and so on, not {m}")
    return list(map(int, listed))
