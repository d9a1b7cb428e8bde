"""Simplicial complexes and their Stanley-Reisner ideals."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import compress
from math import comb

from escalier.bases.staircase import independent_sets
from escalier.discrete.labels import number, numbered_ring, read_groups, read_labels
from escalier.errors import InputError
from escalier.ideals.monomial import MonomialIdeal
from escalier.polynomials import Ring


class SimplicialComplex:
    """All the subsets of some faces, whose vertices have any hashable labels.

    The i-th of `vertices` has the i-th variable of the ring, by default x1, x2 and so on.

    :param vertices: fixes their order, and may add some that are in no face.

    >>> circle = es.discrete.SimplicialComplex([(1, 2), (2, 3), (1, 3)])
    >>> circle.stanley_reisner_ideal(), circle.f_vector(), circle.h_vector()
    (MonomialIdeal([x1*x2*x3]), (1, 3, 3), (1, 1, 1))
    """

    def __init__(
        self,
        faces: Iterable[Iterable[Hashable]],
        vertices: Iterable[Hashable] = (),
        ring: Ring | None = None,
    ) -> None:
        groups = read_groups(faces, "faces")
        self._vertices = tuple(number(groups, read_labels(vertices, "vertices")))
        ring = numbered_ring(ring, len(self._vertices), "vertices")
        # The facets are the complements of the minimal generators of this ideal.
        self._dual = MonomialIdeal._from_exponents(
            ring, (tuple([int(v not in face) for v in self._vertices]) for face in map(set, groups))
        )

    @classmethod
    def from_ideal(
        cls, ideal: object, vertices: Iterable[Hashable] | None = None
    ) -> SimplicialComplex:
        """The complex of a squarefree monomial ideal. Its vertices default to the variables' names.

        >>> es.discrete.SimplicialComplex.from_ideal(es.MonomialIdeal(["a*c", "b*c"])).facets
        (('a', 'b'), ('c',))
        """
        ideal = MonomialIdeal(ideal)
        for generator in ideal.generators:
            if max(generator.degrees(), default=0) > 1:
                raise InputError(f"{generator} is not squarefree; take the ideal's radical first")
        names = ideal.ring.variables
        labels = names if vertices is None else read_labels(vertices, "vertices")
        if len(labels) != len(names) or len(set(labels)) != len(names):
            raise InputError(f"the ring needs {len(names)} different vertices, one for a variable")
        facets = independent_sets(ideal.exponents, len(names))
        return cls([[labels[v] for v in facet] for facet in facets], labels, ideal.ring)

    @property
    def vertices(self) -> tuple[Hashable, ...]:
        """The labels, in the order of their variables.

        >>> es.discrete.SimplicialComplex(["ca", "b"]).vertices
        ('a', 'b', 'c')
        """
        return self._vertices

    @property
    def facets(self) -> tuple[tuple[Hashable, ...], ...]:
        """The faces that lie in no other.

        >>> es.discrete.SimplicialComplex([(1, 2), (2,), (3,)]).facets
        ((1, 2), (3,))
        """
        return tuple(
            tuple(compress(self._vertices, [not e for e in complement]))
            for complement in reversed(self._dual.exponents)
        )

    def dimension(self) -> int:
        """One less than the size of the largest face; -1 if there is no vertex in a face.

        >>> es.discrete.SimplicialComplex([(1, 2, 3), (3, 4)]).dimension()
        2
        """
        return max((complement.count(0) for complement in self._dual.exponents), default=0) - 1

    def stanley_reisner_ideal(self) -> MonomialIdeal:
        """The ideal of the sets of vertices that are not faces.

        >>> es.discrete.SimplicialComplex([(1, 2), (2, 3)]).stanley_reisner_ideal()
        MonomialIdeal([x1*x3])
        """
        return self._dual.alexander_dual()

    def f_vector(self) -> tuple[int, ...]:
        """The numbers of faces with 0, 1, 2, ... vertices. The empty face counts.

        >>> es.discrete.SimplicialComplex([(1, 2, 3), (3, 4)]).f_vector()
        (1, 4, 4, 1)
        """
        return face_counts(self.stanley_reisner_ideal())

    def h_vector(self) -> tuple[int, ...]:
        """The numerator of the Hilbert series over (1 - t)^(dimension + 1), with trailing zeros.

        >>> es.discrete.SimplicialComplex([(1, 2, 3), (3, 4)]).h_vector()
        (1, 1, -1, 0)
        """
        if not self._dual.exponents:
            return ()
        numerator = self.stanley_reisner_ideal().hilbert_series().reduced().numerator
        return tuple(numerator.get(k, 0) for k in range(self.dimension() + 2))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SimplicialComplex):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> object:
        return frozenset(self._vertices), frozenset(map(frozenset, self.facets))

    def __repr__(self) -> str:
        return f"SimplicialComplex({list(self.facets)})"


def face_counts(ideal: MonomialIdeal) -> tuple[int, ...]:
    """The f-vector of the complex of a squarefree ideal, from its Hilbert series.

    A face with k vertices contributes (t / (1 - t))^k, so substitute t = s / (1 + s).
    """
    series = ideal.hilbert_series().reduced()
    h, size = series.numerator, len(series.denominator)
    return tuple(
        sum(h.get(j, 0) * comb(size - j, k - j) for j in range(k + 1))
        for k in range(size + 1 if h else 0)
    )
