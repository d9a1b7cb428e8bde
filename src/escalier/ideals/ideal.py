"""Ideals: a front for the algorithms, each of which has a module of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from escalier.bases import GroebnerBasis
from escalier.errors import RingMismatchError
from escalier.ideals import (
    decomposition,
    elimination,
    grading,
    intersection,
    parameters,
    saturation,
    syzygies,
)
from escalier.ideals.monomial import MonomialIdeal, _natural
from escalier.ideals.provenance import Provenance, rely_on
from escalier.ideals.span import Span
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.orders import MonomialOrder, as_order
from escalier.settings import current

if TYPE_CHECKING:
    from escalier.ideals.hilbert import HilbertSeries
    from escalier.quotients import QuotientRing, Solutions


class Ideal:
    """An ideal of a polynomial ring. It is immutable, keeps its bases, and can be pickled.

    The generators are read as by `groebner`. A `GroebnerBasis` is taken over without computing.
    Wherever a method wants another ideal, a polynomial, a text or a list of them will do.
    ``+``, ``*``, ``**`` and ``&`` are the sum, product, power and intersection, ``<=`` is
    containment, and ``==`` compares the ideals, not their generators.

    >>> I = es.Ideal(["x^2", "x*y"])
    >>> "x^3 - x*y" in I, I <= "x", I + "y", I & "y^2", I == es.Ideal(["x^2 + x*y", "x*y"])
    (True, True, Ideal([x^2, x*y, y]), Ideal([x*y^2]), True)
    """

    def __init__(
        self,
        generators: object,
        ring: Ring | None = None,
        *,
        variables: object = None,
        field: object = None,
        order: object = None,
    ) -> None:
        self._span: Span
        self._generators: tuple[Polynomial, ...] | None = None
        self._proved: bool = getattr(generators, "proved", True)
        self._results: dict[str, Any] = {}
        if isinstance(generators, GroebnerBasis):
            self._ring, _ = as_polynomials(
                [generators.ring.zero], ring=ring, variables=variables, field=field, order=order
            )
            if _alike(self._ring, generators.ring):
                self._span = Span.of_basis(generators)
                return
        self._ring, listed = as_polynomials(
            generators, ring=ring, variables=variables, field=field, order=order
        )
        self._generators = tuple(listed)
        if isinstance(generators, Ideal) and _alike(self._ring, generators._ring):
            self._span = generators._span
        else:
            self._span = Span(self._ring, listed)

    @classmethod
    def _of(cls, span: Span, order: MonomialOrder, proved: bool) -> Ideal:
        ideal = object.__new__(cls)
        ideal._ring, ideal._span, ideal._proved = span.ring.with_order(order), span, proved
        ideal._generators, ideal._results = None, {}
        return ideal

    def _global(self, operation: str) -> Span:
        self._ring.order._require_global(operation)
        return rely_on(self)._span

    def _operand(self, other: object) -> Ideal:
        if not isinstance(other, Ideal):
            return Ideal(other, self._ring)
        if not _alike(self._ring, other._ring):
            raise RingMismatchError(
                f"cannot combine an ideal of {self._ring} with one of {other._ring}; "
                "move one with Ideal(map(ring, ideal), ring)"
            )
        return other

    def _derive(self, operation: str, algorithm: Callable[..., Span], *others: object) -> Ideal:
        """The ideal that an algorithm makes of this one and others."""
        with Provenance() as provenance:
            spans = [ideal._global(operation) for ideal in (self, *map(self._operand, others))]
            result = algorithm(*spans).reduced()
        return Ideal._of(result, self._ring.order, provenance.proved)

    def _split(self, operation: str, algorithm: Callable[[Span], list[Span]]) -> list[Ideal]:
        """The ideals that an algorithm makes of this one. They are kept for the next call."""
        parts, proved = self._results.get(operation, (None, False))
        if parts is None or (current().proof and self._proved and not proved):
            with Provenance() as provenance:
                parts = [part.reduced() for part in algorithm(self._global(operation))]
            self._results[operation] = parts, proved = parts, provenance.proved
        return [Ideal._of(part, self._ring.order, proved) for part in parts]

    def _spanned(self, generators: Iterable[Polynomial], *others: Ideal) -> Ideal:
        ideal = Ideal(list(generators), self._ring)
        ideal._proved = all(source._proved for source in (self, *others))
        return ideal

    @property
    def ring(self) -> Ring:
        """The ring of the ideal.

        >>> es.Ideal(["x*y"]).ring.variables
        ('x', 'y')
        """
        return self._ring

    @property
    def generators(self) -> tuple[Polynomial, ...]:
        """The generators as they were given. Those of a computed ideal are its grevlex basis.

        >>> es.Ideal(["x*y = 1", "2*x"]).generators
        (x*y - 1, 2*x)
        """
        if self._generators is None:
            self._generators = tuple(map(self._ring, self._span.generators))
        return self._generators

    @property
    def proved(self) -> bool:
        """False if the generators come from a computation that is not proved.

        >>> es.Ideal(["x*y"]).proved
        True
        """
        return self._proved

    def groebner(self, order: MonomialOrder | str | None = None) -> GroebnerBasis:
        """The reduced Gröbner basis, by default in the ring's order. It is computed once.

        >>> list(es.Ideal(["x^2 - y", "x*y - 1"]).groebner(order="lex"))
        [x - y^2, y^3 - 1]
        """
        order = self._ring.order if order is None else as_order(order)
        order._require_global("a Gröbner basis")
        return self._marked(self._span.basis(order))

    def _marked(self, basis: GroebnerBasis) -> GroebnerBasis:
        """A basis is no more certain than the generators are."""
        if self._proved or not basis.proved:
            return basis
        return rely_on(GroebnerBasis._trusted(basis.ring, list(basis), False))

    def reduce(self, f: object) -> Polynomial:
        """The normal form of a polynomial in the ring's order.

        >>> es.Ideal(["x^2 - y"]).reduce("x^3")
        x*y
        """
        return self.groebner().reduce(self._ring(f))

    def cofactors(self, f: object) -> list[Polynomial]:
        """A polynomial q for each generator g, such that f is the sum of all q * g.

        With ``f = 1`` they certify that there are no solutions. The arithmetic is exact.

        >>> es.Ideal(["x*y - 1", "x^2"]).cofactors(1)
        [-x*y - 1, y^2]
        """
        from escalier.bases.cofactors import groebner_with_cofactors

        span, f = self._global("cofactors"), self._ring(f)
        syzygies.require_zero(span.remainders([span.ring(f)])[0], f)  # far faster to refuse here
        if not f:
            return [f] * len(self)
        if "cofactors" not in self._results:
            self._results["cofactors"] = groebner_with_cofactors(self.generators, order="grevlex")
        basis, matrix = self._results["cofactors"]
        return list(map(self._ring, syzygies.cofactors(f, basis, matrix)))

    def syzygies(self) -> list[list[Polynomial]]:
        """Vectors that generate all relations among the generators; minimal if those are graded.

        >>> es.Ideal(["x*y", "x*z"]).syzygies()
        [[z, -y]]
        """
        self._global("syzygies")
        return syzygies.syzygies(self._ring, self.generators)

    def intersect(self, *others: object) -> Ideal:
        """The intersection with any number of ideals. For two, write ``I & J``.

        >>> es.Ideal(["x^2 + y^2 - 1", "x*y"]).intersect(["y - x", "x*y - 1"])
        Ideal([y^3 - y, x^2 - x*y + y^2 - 1])
        """
        return self._derive("intersect", lambda *all: intersection.intersect_all(all), *others)

    def colon(self, other: object) -> Ideal:
        """The ideal quotient: all that multiplies ``other`` into this ideal.

        >>> es.Ideal(["x^3*y - x^2"]).colon("x")
        Ideal([x^2*y - x])
        """
        return self._derive("colon", saturation.colon, other)

    def saturate(self, other: object) -> Ideal:
        """All that a power of ``other`` multiplies into this ideal: it loses the components there.

        >>> es.Ideal(["x^3*y - x^2"]).saturate("x")
        Ideal([x*y - 1])
        """
        return self._derive("saturate", saturation.saturate, other)

    def eliminate(self, variables: object) -> Ideal:
        """The ideal generated by the members without these variables. It stays in the ring.

        >>> es.Ideal(["x - t^2", "y - t^3"]).eliminate(["t"])
        Ideal([x^3 - y^2])
        """
        gone = elimination.listed_variables(self._ring, variables)
        return self._derive("eliminate", partial(elimination.eliminate, gone=gone))

    def homogenize(self, variable: str | None = None, weights: object = None) -> Ideal:
        """The ideal of the projective closure, under grevlex with a new last variable of weight 1.

        >>> es.Ideal(["y - x^2", "z - x^3"]).homogenize("w")
        Ideal([x^2 - y*w, x*y - z*w, y^2 - x*z])
        """
        with Provenance() as provenance:
            span = grading.homogenize(self._global("homogenize"), variable, weights).reduced()
        return Ideal._of(span, span.ring.order, provenance.proved)

    def is_homogeneous(self, weights: object = None) -> bool:
        """Whether some set of generators is homogeneous, in the grading of `hilbert_series`.

        >>> es.Ideal(["x + y^2", "y"]).is_homogeneous()
        True
        """
        return grading.is_homogeneous(self._global("is_homogeneous"), weights)

    def minimal_generators(self, weights: object = None) -> list[Polynomial]:
        """As few generators of a homogeneous ideal as possible, by increasing degree.

        >>> es.Ideal(["x^2*y", "x^2 - y^2", "y^3", "x*y"]).minimal_generators()
        [x^2 - y^2, x*y]
        """
        span = self._global("minimal_generators")
        return list(map(self._ring, grading.minimal_generators(span, weights)))

    def leading_ideal(self, order: MonomialOrder | str | None = None) -> MonomialIdeal:
        """The ideal of the members' leading monomials, by default in the ring's order.

        >>> es.Ideal(["x^2 - y", "x*y - 1"]).leading_ideal("lex")
        MonomialIdeal([x, y^3])
        """
        return self._leads(self.groebner(order))

    def _leads(self, basis: GroebnerBasis) -> MonomialIdeal:
        proved = self._proved and basis.proved
        return MonomialIdeal._from_exponents(basis.ring, basis.leading_exponents, proved)

    def dimension(self) -> int:
        """The dimension of the affine variety, or -1 if that is empty.

        >>> es.Ideal(["x*z", "y*z"]).dimension()
        2
        """
        return self._global("dimension").dimension()

    def degree(self) -> int:
        """The degree of the top-dimensional part. In dimension 0 it counts the solutions.

        >>> es.Ideal(["y - x^2", "z - x^3"]).degree()
        3
        """
        return self._leads(self._global("degree").basis()).degree()

    def independent_sets(self) -> list[tuple[Polynomial, ...]]:
        """The maximal sets of variables with no leading monomial under grevlex, the largest first.

        The ideal has no member in the variables of such a set, and the first has `dimension` many.

        >>> es.Ideal(["x*z - x", "y*z - y"]).independent_sets()
        [(x, y), (z,)]
        """
        sets = self._leads(self._global("independent_sets").basis()).independent_sets()
        return [tuple(map(self._ring, variables)) for variables in sets]

    def hilbert_series(self, weights: object = None, *, affine: bool = False) -> HilbertSeries:
        """The series that counts standard monomials of each degree, or if ``affine`` up to it.

        ``weights`` gives each variable a positive degree or, if the ideal is homogeneous for them,
        a tuple as its multidegree.

        >>> es.Ideal(["x*y - z", "y*z - x", "z*x - y"]).hilbert_series()
        1 + 3*t + t^2
        >>> es.Ideal(["x^3 - y^2"]).hilbert_series([2, 3])
        (1 + t^3)/(1 - t^2)
        """
        degrees: Any = list(weights) if isinstance(weights, Iterator) else weights
        basis = grading.graded_basis(self._global("hilbert_series"), degrees)
        series = self._leads(basis).hilbert_series(degrees)
        return series.affine() if affine else series

    def hilbert_function(self, degree: Any, weights: object = None, *, affine: bool = False) -> int:
        """The coefficient of one degree in `hilbert_series`.

        >>> es.Ideal(["x^2 + y^2 - 1"]).hilbert_function(10, affine=True)
        21
        """
        return self.hilbert_series(weights, affine=affine).function(degree)

    def hilbert_polynomial(self, weights: object = None, *, affine: bool = False) -> Polynomial:
        """The polynomial that `hilbert_function` equals in all large degrees.

        >>> es.Ideal(["x*z - y^2", "y*w - z^2", "x*w - y*z"]).hilbert_polynomial()
        3*t + 1
        """
        return self.hilbert_series(weights, affine=affine).polynomial()

    def radical_contains(self, f: object) -> bool:
        """Whether a power of f is a member: whether f vanishes at every solution.

        >>> es.Ideal(["x^2", "y^3"]).radical_contains("x + y")
        True
        """
        span = self._global("radical_contains")
        return saturation.radical_contains(span, span.ring(f))

    def radical(self) -> Ideal:
        """The ideal of all that has a power in this one.

        >>> es.Ideal(["(x^2 - y)^2", "x*y^2"]).radical()
        Ideal([x, y])
        """
        return self._split("radical", lambda span: [decomposition.radical(span)])[0]

    def minimal_primes(self) -> list[Ideal]:
        """The ideals of the irreducible components over the field, the largest dimension first.

        >>> es.Ideal(["x*z", "y*z^2"]).minimal_primes()
        [Ideal([z]), Ideal([x, y])]
        """
        return self._split("minimal_primes", decomposition.minimal_primes)

    def primary_decomposition(self) -> list[Ideal]:
        """The fewest primary ideals that intersect to this one, matching `associated_primes`.

        >>> es.Ideal(["x^2", "x*y"]).primary_decomposition()
        [Ideal([x]), Ideal([x^2, y])]
        """
        return self._split("primary_decomposition", _primary_and_prime)[::2]

    def associated_primes(self) -> list[Ideal]:
        """The radicals of the primary components, embedded ones included.

        >>> es.Ideal(["x^2", "x*y"]).associated_primes()
        [Ideal([x]), Ideal([x, y])]
        """
        return self._split("primary_decomposition", _primary_and_prime)[1::2]

    def isolated_points(self) -> Ideal:
        """The ideal of the isolated solutions, with their multiplicities. It can be solved.

        >>> es.Ideal(["x*(x - 1)^2", "x*(y - 2)"]).isolated_points()
        Ideal([x^2 - 2*x + 1, y - 2])
        """
        return self._derive("isolated_points", decomposition.isolated_points)

    def specialization_conditions(
        self, order: MonomialOrder | str | None = None
    ) -> list[Polynomial]:
        """Over rational functions: irreducible polynomials in the parameters that must not vanish.

        At all other values, the basis specialises to that of the specialised generators.

        >>> I = es.Ideal(["a*x - 1", "(a - b)*y"], field=es.RationalFunctions("a, b"))
        >>> I.specialization_conditions()
        [a, a - b]
        """
        ring = self._ring if order is None else self._ring.with_order(order)
        ring.order._require_global("specialization_conditions")
        return parameters.conditions(ring, self.generators)

    def specialize(self, values: object) -> Ideal:
        """The ideal of the generators at values of the parameters: a dict, or a list of all.

        >>> es.Ideal(["a*x - b"], field=es.RationalFunctions("a, b")).specialize({"b": 2})
        Ideal([a*x - 2])
        """
        ring, generators = parameters.specialize(self._ring, self.generators, values)
        return Ideal([], ring)._spanned(generators, self)

    def quotient_ring(self) -> QuotientRing:
        """The ring of polynomials modulo the ideal, with normal forms in the ring's order.

        >>> list(es.Ideal(["x^2 - 1", "y - x"]).quotient_ring().basis)
        [1, y]
        """
        from escalier.quotients import QuotientRing

        return QuotientRing(self.groebner())

    def solve(
        self, *, real: bool = False, digits: int = 16, method: str | None = None
    ) -> Solutions:
        """The solutions, which must be finitely many. The options are those of `solve`.

        >>> len(es.Ideal(["x^3 - x^2 + x - 1"]).solve(real=True))
        1
        """
        from escalier.quotients.solving import solve_basis

        span = self._global("solve")
        basis = self._marked(span.basis())
        return solve_basis(basis, span.generators, real=real, digits=digits, method=method)

    def __contains__(self, f: object) -> bool:
        return not self._global("membership").outside([self._ring(f)])

    def __iter__(self) -> Iterator[Polynomial]:
        return iter(self.generators)

    def __len__(self) -> int:
        return len(self.generators)

    def __add__(self, other: object) -> Ideal:
        other = self._operand(other)
        return self._spanned([*self, *map(self._ring, other)], other)

    def __mul__(self, other: object) -> Ideal:
        other = self._operand(other)
        return self._spanned(intersection.product(self.generators, other.generators), other)

    def __and__(self, other: object) -> Ideal:
        return self.intersect(other)

    __radd__, __rmul__, __rand__ = __add__, __mul__, __and__

    def __pow__(self, exponent: int) -> Ideal:
        exponent = _natural("the exponent of an ideal", exponent)
        if not exponent:
            return self._spanned([self._ring.one])
        return self._spanned(intersection.power(self.generators, exponent))

    def __le__(self, other: object) -> bool:
        return self._operand(other) >= self

    def __ge__(self, other: object) -> bool:
        return self._global("containment").contains(self._operand(other)._global("containment"))

    def __lt__(self, other: object) -> bool:
        other = self._operand(other)
        return self <= other and not self >= other

    def __gt__(self, other: object) -> bool:
        return self._operand(other) < self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        if self is other or not _alike(self._ring, other._ring):
            return self is other
        return self._global("equality").equals(other._global("equality"))

    def __hash__(self) -> int:
        return hash(self._global("hashing").basis().leading_exponents)

    def __repr__(self) -> str:
        return f"Ideal([{', '.join(map(str, self.generators))}])"


def _alike(ring: Ring, other: Ring) -> bool:
    return ring.variables == other.variables and ring.field == other.field


def _primary_and_prime(span: Span) -> list[Span]:
    return [part for pair in decomposition.primary_decomposition(span) for part in pair]
