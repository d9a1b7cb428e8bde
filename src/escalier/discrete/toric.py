"""Toric ideals."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from escalier.bases import GroebnerBasis
from escalier.discrete.arrays import read_costs, read_matrix
from escalier.discrete.fibres import Fibres
from escalier.discrete.labels import numbered_ring
from escalier.discrete.lattices import Lattice, Vector, dot, primitive
from escalier.errors import InputError, NoAnswerError
from escalier.polynomials import Polynomial, Ring, orders

if TYPE_CHECKING:
    from escalier.ideals import Ideal


class ToricIdeal:
    """The ideal of the binomials x^u - x^v with A u = A v, for any integer matrix A.

    The ring has a variable for each column: by default x1, x2 and so on, over Q. Such a binomial
    is also the vector u - v, a *move* between the nonnegative solutions of A x = b. All results
    are exact and proved.

    >>> cubic = es.ToricIdeal([[3, 2, 1, 0], [0, 1, 2, 3]])
    >>> print(cubic.groebner())
    x2^2 - x1*x3
    x2*x3 - x1*x4
    x3^2 - x2*x4
    >>> "x1*x4^2 - x3^3" in cubic
    True
    """

    def __init__(self, matrix: object, ring: Ring | None = None) -> None:
        self._matrix, length = read_matrix(matrix)
        if length is None and ring is None:
            raise InputError(
                "the matrix has no rows, so give a ring to say how many columns it has"
            )
        self._ring = numbered_ring(ring, length, "columns")
        self._length = len(self._ring.variables)
        self._test_sets: dict[tuple[Vector, ...], list[Vector]] = {}

    @property
    def matrix(self) -> tuple[Vector, ...]:
        """The rows of the matrix.

        >>> es.ToricIdeal([[2, 3]]).matrix
        ((2, 3),)
        """
        return self._matrix

    @property
    def ring(self) -> Ring:
        """The ring, with a variable for each column.

        >>> es.ToricIdeal([[2, 3]]).ring.variables
        ('x1', 'x2')
        """
        return self._ring

    @cached_property
    def _lattice(self) -> Lattice:
        return Lattice(self._matrix, self._length)

    @cached_property
    def _fibres(self) -> Fibres:
        return Fibres(self._lattice)

    def dimension(self) -> int:
        """The Krull dimension of the quotient ring, which is the rank of the matrix.

        >>> es.ToricIdeal([[1, 2, 3], [2, 4, 6]]).dimension()
        1
        """
        return self._length - len(self._lattice.basis)

    def lattice_basis(self) -> list[Vector]:
        """An LLL-reduced basis of the integer kernel. Its binomials need not generate the ideal.

        >>> es.ToricIdeal([[2, 3]]).lattice_basis()
        [(3, -2)]
        """
        return _tidy(self._lattice.basis)

    def markov_basis(self) -> list[Vector]:
        """As few moves as possible that connect the nonnegative solutions of every A x = b.

        Their binomials are minimal generators of the ideal.

        >>> es.ToricIdeal([[3, 4, 5]]).markov_basis()
        [(1, -2, 1), (2, 1, -2), (3, -1, -1)]
        """
        return _tidy(self._fibres.markov_basis())

    def test_set(
        self, cost: object = None, *, order: orders.MonomialOrder | str | None = None
    ) -> list[Vector]:
        """The reduced Gröbner basis as vectors, whose positive parts lead, the largest first.

        Monomials are compared by ``cost``, a vector or several rows in turn, and then by
        ``order``, by default the ring's. A point x >= 0 is the cheapest of its fibre exactly if
        no x - v is nonnegative. Negative costs are fine if no fibre is unbounded below.

        >>> es.ToricIdeal([[1, 5, 10]]).test_set([1, 1, 1])
        [(5, -1, 0), (0, 2, -1)]
        """
        costs, tie_break = self._read_order(cost, order)
        weights = list(self._weights(costs))
        if tie_break != orders.grevlex:  # with which the kernel breaks the last ties
            rows = map(dict, tie_break.rows(self._length))
            weights += [tuple(row.get(j, 0) for j in range(self._length)) for row in rows]
        key = (*costs, *weights[len(costs) :])
        if key not in self._test_sets:
            self._test_sets[key] = sorted(
                self._fibres.test_set(key).vectors(),
                key=lambda v: _grevlex_key([max(e, 0) for e in v], weights),
                reverse=True,
            )
        return list(self._test_sets[key])

    def groebner(
        self, cost: object = None, *, order: orders.MonomialOrder | str | None = None
    ) -> GroebnerBasis:
        """The binomials of `test_set`, as a Gröbner basis for a monomial order.

        >>> G = es.ToricIdeal([[1, 5, 10]]).groebner([1, 1, 1])
        >>> G.reduce("x1^27")
        x1^2*x2*x3^2
        """
        costs, full_order = self._read_order(cost, order)
        vectors = self.test_set(costs or None, order=order)
        for weights in reversed(self._weights(costs)):
            full_order = orders.Weights(weights, full_order)
        ring = self._ring.with_order(full_order)
        return GroebnerBasis._trusted(ring, [binomial(ring, v) for v in vectors], True)

    def ideal(self) -> Ideal:
        """The same ideal as an `Ideal`, generated by the binomials of `markov_basis`.

        >>> es.ToricIdeal([[3, 2, 1, 0], [0, 1, 2, 3]]).ideal().degree()
        3
        """
        from escalier.ideals import Ideal

        return Ideal([binomial(self._ring, v) for v in self.markov_basis()], ring=self._ring)

    def _read_order(
        self, cost: object, order: orders.MonomialOrder | str | None
    ) -> tuple[list[Vector], orders.MonomialOrder]:
        tie_break = self._ring.order if order is None else orders.as_order(order)
        tie_break._require_global("a toric Gröbner basis")
        costs = read_costs(cost, self._length)
        if costs and (ray := self._fibres.optimise(costs)[1]):
            raise NoAnswerError(
                f"the cost falls without end along the move {ray}, so it is no term order and "
                "has no test set; IntegerProgram tells which right-hand sides are unbounded"
            )
        return costs, tie_break

    def _weights(self, costs: Sequence[Vector]) -> Sequence[Vector]:
        """Rows that agree with the costs on every fibre, and put 1 below each variable."""
        zero = (0,) * len(costs)
        if all(column >= zero for column in zip(*costs, strict=True)):
            return costs
        tableau, _ = self._fibres.optimise(costs)
        return [primitive(tableau.reduced_cost(cost)[0]) for cost in costs]

    def __contains__(self, member: object) -> bool:
        images: dict[Vector, Polynomial] = {}
        for exponents, value in self._ring(member).terms().items():
            image = tuple(dot(row, exponents) for row in self._matrix)
            images[image] = images.get(image, self._ring.zero) + value
        return not any(images.values())

    def __repr__(self) -> str:
        return f"<ToricIdeal of a {len(self._matrix)} x {self._length} matrix>"


def binomial(ring: Ring, vector: Vector) -> Polynomial:
    """The monomial of the positive part less that of the negative part."""
    return ring({tuple([max(e, 0) for e in vector]): 1, tuple([max(-e, 0) for e in vector]): -1})


def _grevlex_key(exponents: list[int], weights: Sequence[Vector]) -> list[int]:
    return [
        *(dot(row, exponents) for row in weights),
        sum(exponents),
        *(-e for e in exponents[::-1]),
    ]


def _tidy(vectors: Iterable[Vector]) -> list[Vector]:
    """Vectors whose sign is free: each starting positive, and the shortest first."""
    oriented = (max(v, tuple([-e for e in v])) for v in vectors)
    return sorted(oriented, key=lambda v: (sum(map(abs, v)), v))
