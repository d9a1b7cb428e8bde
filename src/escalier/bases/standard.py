"""Standard bases: Gröbner bases for local and mixed orders."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, overload

from escalier._kernel.control import Control
from escalier._kernel.exact.mora import Mora, MoraReducer, highest_corner
from escalier._kernel.monomial.polarized import minimal_generators
from escalier._kernel.polynomials.meter import BudgetExceeded
from escalier.bases.methods import groebner
from escalier.bases.mora import localized, remainders
from escalier.bases.primes import random_primes
from escalier.bases.standard_routes import leading_exponents, standard_elements
from escalier.errors import InputTypeError
from escalier.polynomials import Polynomial, Ring
from escalier.polynomials.coercion import as_polynomials
from escalier.polynomials.orders import MonomialOrder
from escalier.settings import current

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from escalier._kernel.polynomials.terms import Context, Terms

_SMALL_BUDGET = 20_000  # after which leads over an extension of Q are found modulo primes
_DIVISION_BUDGET = 2_000_000  # after which membership is decided by leading monomials instead


class StandardBasis(Sequence[Polynomial]):
    """A minimal standard basis: monic polynomials, largest leading monomial first.

    `standard_basis` makes one. ``f in S`` asks whether a unit times f is in the ideal, where the
    units are the polynomials that lead with a constant.

    >>> S = es.geometry.standard_basis(["x - x^2", "y^2 - x*y"])
    >>> list(S), "x" in S, "y" in S
    ([x, y^2], True, False)
    """

    _ring: Ring
    _elements: tuple[Polynomial, ...]
    _proved: bool
    _corner: tuple[int, ...] | None

    def __init__(self, *arguments: object) -> None:
        raise InputTypeError("a StandardBasis comes from es.geometry.standard_basis(polynomials)")

    @staticmethod
    def _of(ring: Ring, elements: Iterable[Polynomial], proved: bool) -> StandardBasis:
        basis = object.__new__(StandardBasis)
        ranked = sorted(elements, key=lambda f: ring.order.key(f.leading_exponents), reverse=True)
        basis._ring, basis._elements, basis._proved = ring, tuple(ranked), proved
        basis._corner = highest_corner(ring._context, basis.leading_exponents)
        return basis

    @property
    def ring(self) -> Ring:
        """The ring of the polynomials. It has the order of the basis.

        >>> es.geometry.standard_basis(["x - y"]).ring
        Ring('x, y', field=QQ, order='neggrevlex')
        """
        return self._ring

    @property
    def order(self) -> MonomialOrder:
        """The monomial order.

        >>> es.geometry.standard_basis(["x - y"], order="neglex").order
        neglex
        """
        return self._ring.order

    @property
    def proved(self) -> bool:
        """False if the basis rests on random choices or on many primes.

        >>> es.geometry.standard_basis(["x - y"]).proved
        True
        """
        return self._proved

    @property
    def leading_exponents(self) -> tuple[tuple[int, ...], ...]:
        """The exponents of the leading monomials.

        >>> es.geometry.standard_basis(["y^2 - x^3", "x*y"]).leading_exponents
        ((1, 1), (0, 2), (4, 0))
        """
        return tuple(f.leading_exponents for f in self._elements)

    @property
    def leading_monomials(self) -> tuple[Polynomial, ...]:
        """The leading monomials: the corners of the staircase.

        >>> es.geometry.standard_basis(["y^2 - x^3", "x*y"]).leading_monomials
        (x*y, y^2, x^4)
        """
        return tuple(f.leading_monomial for f in self._elements)

    @property
    def highest_corner(self) -> Polynomial | None:
        """The smallest standard monomial, if the order is local and they are finitely many.

        All smaller monomials are in the ideal.

        >>> es.geometry.standard_basis(["y^2 - x^3", "x*y"]).highest_corner
        x^3
        """
        return None if self._corner is None else self._ring.monomial(self._corner)

    def reduce(self, polynomial: object) -> Polynomial:
        """A weak normal form: zero, or led by a standard monomial, and congruent to a unit times f.

        Under a local degree order with a highest corner it is the normal form: the unit is 1, and
        all its monomials are standard.

        >>> es.geometry.standard_basis(["y^2 - x^3", "x*y"]).reduce("y + y^2 + x^9")
        y + x^3
        """
        return self._reduce(self._ring(polynomial), None)

    def _reduce(self, f: Polynomial, budget: int | None) -> Polynomial:
        reducer = MoraReducer(self._ring._context, budget=budget)
        for g in self._elements:
            reducer.append(g._terms)
        if self._corner is not None:
            reducer.cut_at(self._corner)
        *_, last = remainders(reducer, f._terms)
        return self._ring._wrap(last)

    def __contains__(self, polynomial: object) -> bool:
        f = self._ring(polynomial)
        try:
            return not self._reduce(f, None if self._corner else _DIVISION_BUDGET)
        except BudgetExceeded:
            return adds_no_lead(self._ring, [*self, f], self.leading_exponents)

    def __len__(self) -> int:
        return len(self._elements)

    @overload
    def __getitem__(self, index: int) -> Polynomial: ...
    @overload
    def __getitem__(self, index: slice) -> list[Polynomial]: ...
    def __getitem__(self, index: int | slice) -> Polynomial | list[Polynomial]:
        return list(self._elements[index]) if isinstance(index, slice) else self._elements[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StandardBasis):
            return NotImplemented
        return (self._ring, self._elements) == (other._ring, other._elements)

    def __hash__(self) -> int:
        return hash((self._ring, self._elements))

    def __reduce__(self) -> tuple[object, ...]:
        return StandardBasis._of, (self._ring, self._elements, self._proved)

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def __repr__(self) -> str:
        return f"StandardBasis({list(self)}, order={self.order}, field={self._ring.field})"


def standard_basis(
    polynomials: object, *, variables: object = None, field: object = None, order: object = None
) -> StandardBasis:
    """A minimal standard basis, cut off at the highest corner if there is one.

    The arguments are read as by `groebner`. Without an ``order``, that of the polynomials' ring is
    used if it is local or mixed, and otherwise neggrevlex.

    >>> print(es.geometry.standard_basis(["y^2 - x^3", "y^3 - x^2"]))
    x^2
    y^2
    >>> es.geometry.standard_basis(["x - x*y", "y^2 - y^3"], order="blocks(lex:1, neglex:1)")[0]
    x - x*y
    """
    ring, listed = as_polynomials(polynomials, variables=variables, field=field, order=order)
    ring, listed = localized(ring, listed, order)
    trusted = getattr(polynomials, "proved", True)
    generators = [f for f in listed if f]
    if ring.order.is_global:
        basis = groebner(generators or [ring.zero])
        return StandardBasis._of(ring, basis, trusted and basis.proved)
    with Control("standard basis") as control:
        elements, proved = standard_elements(ring._context, [f._terms for f in generators], control)
    return StandardBasis._of(ring, map(ring._wrap, elements), trusted and proved)


def local_leads(ring: Ring, generators: Iterable[Polynomial]) -> tuple[list[tuple[int, ...]], bool]:
    """Exponents that generate the leading ideal under the ring's order, and if they are proved."""
    listed = [ring(f) for f in generators if f]
    terms = [f._terms for f in listed]
    with Control("standard basis") as control:
        if not ring.field.generators or ring.field.characteristic or control.settings.proof:
            return leading_exponents(ring._context, terms, control)
        if (exact := Mora(ring._context, terms, control)).advance(_SMALL_BUDGET):
            return exact.leads(), True
        last = None
        images = _images(ring, listed)
        while True:
            context, image = next(images)
            found = leading_exponents(context, image, control)[0]
            if (leads := sorted(minimal_generators(found, context.variable_count))) == last:
                return leads, False
            last = leads


def _images(ring: Ring, generators: list[Polynomial]) -> Iterator[tuple[Context, list[Terms]]]:
    """The generators modulo random primes, at random parameters or at a root for a number field."""
    from flint import nmod_poly

    from escalier.polynomials.flattening import flatten

    flat, flattened = flatten(ring, generators)
    random = current().random()
    for prime in random_primes(hash(tuple(generators))):
        modular, target = flat.with_field(prime), ring.with_field(prime)
        reduced = [modular(f.primitive()) for f in flattened]
        values = {name: random.randrange(prime) for name in ring.field.generators}
        if len(reduced) > len(generators):
            (name,) = values
            coefficients = [c.constant_coefficient for c in reduced.pop().dense(name)]
            if not (roots := nmod_poly(coefficients, prime).roots()):
                continue
            values[name] = int(roots[0][0])
        images = (target(f.substitute(values)) for f in reduced)
        yield target._context, [f._terms for f in images if f]


def adds_no_lead(
    ring: Ring, generators: Iterable[Polynomial], known: Sequence[tuple[int, ...]]
) -> bool:
    """Whether the ideal is no larger than one inside it that has the known leads."""
    return all(
        any(all(map(int.__le__, old, new)) for old in known)
        for new in local_leads(ring, generators)[0]
    )
