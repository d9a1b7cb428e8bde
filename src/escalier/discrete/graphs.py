"""Graphs and their ideals."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from operator import index
from typing import TYPE_CHECKING, Any

from escalier.discrete.colouring import find_colouring
from escalier.discrete.complexes import face_counts
from escalier.discrete.labels import number, numbered_ring, read_groups, read_labels
from escalier.errors import InputError, InputTypeError, UnknownNameError
from escalier.ideals.monomial import MonomialIdeal
from escalier.polynomials import Polynomial, Ring

if TYPE_CHECKING:
    from escalier.ideals import Ideal


class Graph:
    """An undirected graph, from a list of edges, a dict of neighbours or a NetworkX graph.

    Nodes have any hashable labels. The i-th of `nodes` has the i-th variable of the ring, by
    default x1, x2 and so on. Directions and repeated edges are ignored. A node with a loop is in
    no stable set and in every cover, and has no colour.

    :param nodes: fixes their order, and may add isolated ones.

    >>> G = es.discrete.Graph([(1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (1, 6), (1, 5), (3, 5)])
    >>> G.independence_polynomial(), G.largest_stable_set()
    (t^3 + 7*t^2 + 6*t + 1, {2, 4, 6})
    """

    def __init__(
        self, edges: Any, nodes: Iterable[Hashable] = (), ring: Ring | None = None
    ) -> None:
        listed = read_labels(nodes, "nodes")
        if hasattr(edges, "nodes") and callable(getattr(edges, "edges", None)):
            listed, edges = (*listed, *edges.nodes), list(edges.edges())
        elif isinstance(edges, Mapping) and not callable(edges):  # NetworkX's edge views are
            listed = (*listed, *edges)
            edges = [(u, v) for u in edges for v in read_labels(edges[u], f"edges[{u!r}]")]
        pairs = read_groups(edges, "edges")
        for i, pair in enumerate(pairs):
            if len(pair) != 2:
                raise InputError(f"edges[{i}] is {pair!r:.60}, which is not a pair of nodes")
        self._places = number(pairs, listed)
        self._nodes = tuple(self._places)
        self._ring = numbered_ring(ring, len(self._nodes), "nodes")
        ends = ((self._places[u], self._places[v]) for u, v in pairs)
        self._edges = sorted({(min(pair), max(pair)) for pair in ends})

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The labels, in the order of their variables.

        >>> es.discrete.Graph([("b", "a")], nodes=["z"]).nodes
        ('z', 'a', 'b')
        """
        return self._nodes

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """Each edge once.

        >>> es.discrete.Graph([(2, 1), (1, 2)]).edges
        [(1, 2)]
        """
        return [(self._nodes[i], self._nodes[j]) for i, j in self._edges]

    @property
    def ring(self) -> Ring:
        """The ring of the graph's ideals.

        >>> es.discrete.Graph([("a", "b")]).ring.variables
        ('x1', 'x2')
        """
        return self._ring

    def variable(self, node: Hashable) -> Polynomial:
        """The variable of a node.

        >>> es.discrete.Graph([("a", "b")]).variable("b")
        x2
        """
        if not isinstance(node, Hashable) or node not in self._places:
            raise UnknownNameError(f"{node!r} is not a node of the graph")
        return self._ring.gens[self._places[node]]

    def edge_ideal(self) -> MonomialIdeal:
        """The ideal with the product of the two ends of each edge.

        >>> es.discrete.Graph([(1, 2), (2, 3)]).edge_ideal()
        MonomialIdeal([x1*x2, x2*x3])
        """
        x = self._ring.gens
        return MonomialIdeal([x[i] * x[j] for i, j in self._edges], self._ring)

    @cached_property
    def _unstable(self) -> MonomialIdeal:
        """The Stanley-Reisner ideal of the stable sets."""
        return self.edge_ideal().radical()

    def cover_ideal(self) -> MonomialIdeal:
        """The ideal with the product over each minimal set of nodes that meets every edge.

        >>> es.discrete.Graph([(1, 2), (2, 3)]).cover_ideal()
        MonomialIdeal([x1*x3, x2])
        """
        return self._unstable.alexander_dual()

    def stable_set_ideal(self) -> Ideal:
        """The edge ideal with all x^2 - x. Its zeros are the indicator vectors of the stable sets.

        >>> es.discrete.Graph([(1, 2), (2, 3)]).stable_set_ideal().degree()
        5
        """
        return self._ideal([*self.edge_ideal(), *(x**2 - x for x in self._ring.gens)])

    def independence_polynomial(self) -> Polynomial:
        """The polynomial whose coefficient of t^k counts the stable sets of k nodes.

        It is the Hilbert series of `stable_set_ideal`.

        >>> es.discrete.Graph([], nodes="abc").independence_polynomial()
        t^3 + 3*t^2 + 3*t + 1
        """
        return Ring("t")({(k,): count for k, count in enumerate(face_counts(self._unstable))})

    def stability_number(self) -> int:
        """The size of a largest set of nodes with no edge among them.

        >>> es.discrete.Graph([(1, 2), (2, 3)]).stability_number()
        2
        """
        return self._unstable.dimension()

    def largest_stable_set(self) -> set[Hashable]:
        """A largest set of nodes with no edge among them.

        >>> es.discrete.Graph([(1, 2), (2, 3)]).largest_stable_set()
        {1, 3}
        """
        variables = self._unstable.largest_independent_set() or ()
        return {self._nodes[self._ring.index(variable)] for variable in variables}

    def colouring_ideal(self, colours: int) -> Ideal:
        """Bayer's ideal, whose zeros are the proper colourings with the k-th roots of unity.

        It has x^k - 1 for each node, and (x^k - y^k)/(x - y) for each edge.

        >>> triangle = es.discrete.Graph([(1, 2), (2, 3), (1, 3)])
        >>> triangle.colouring_ideal(3).degree(), 1 in triangle.colouring_ideal(2)
        (6, True)
        """
        k, x, field = _colour_count(colours), self._ring.gens, self._ring.field
        if not field(k):
            raise InputError(
                f"{field} has no {k} distinct roots of x^{k} - 1, even in its closure; "
                f"use a field whose characteristic does not divide {k}"
            )
        distinct = [
            sum((x[i] ** a * x[j] ** (k - 1 - a) for a in range(k)), self._ring.zero)
            for i, j in self._edges
        ]
        return self._ideal([*(variable**k - 1 for variable in x), *distinct])

    def colouring(self, colours: int) -> dict[Hashable, int] | None:
        """A colour in ``range(colours)`` for each node, different along every edge; or None.

        >>> es.discrete.Graph(["ab", "bc"]).colouring(2)
        {'a': 1, 'b': 0, 'c': 1}
        """
        found = find_colouring(len(self._nodes), self._edges, _colour_count(colours))
        return None if found is None else dict(zip(self._nodes, found, strict=True))

    def is_colourable(self, colours: int) -> bool:
        """Whether `colouring_ideal` has a zero. A search decides this, faster than its basis can.

        >>> es.discrete.Graph([(1, 2), (2, 3), (1, 3)]).is_colourable(2)
        False
        """
        return self.colouring(colours) is not None

    def _ideal(self, generators: list[Polynomial]) -> Ideal:
        from escalier.ideals import Ideal

        return Ideal(generators, ring=self._ring)

    def __repr__(self) -> str:
        return f"<Graph with {len(self._nodes)} nodes and {len(self._edges)} edges>"


def _colour_count(colours: Any) -> int:
    if not hasattr(colours, "__index__"):
        raise InputTypeError(f"the number of colours must be an integer, not {colours!r}")
    if colours < 1:
        raise InputError(f"the number of colours must be at least 1, not {colours}")
    return index(colours)
