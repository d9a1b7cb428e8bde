"""A reduced Gröbner basis, and what it can do."""

from __future__ import annotations

from collections.abc import Sequence

from escalier._kernel.control import Control
from escalier._kernel.exact.division import Reducer
from escalier.bases.packed import Listed, Packed
from escalier.bases.routes import change_order
from escalier.bases.tasks import NormalForms
from escalier.errors import InputTypeError
from escalier.polynomials.coercion import as_polynomials

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import overload

    from escalier._kernel.polynomials.printing import Printer
    from escalier.polynomials import Polynomial, Ring
    from escalier.polynomials.orders import MonomialOrder

_BATCH = 8  # normal forms from which one matrix beats as many divisions
_TEXT_BYTES = 1 << 21  # printed by one thread in one round
_SHOWN = 20  # polynomials in a repr


class GroebnerBasis(Sequence["Polynomial"]):
    """A reduced basis: a sequence of monic polynomials, largest leading monomial first.

    `groebner` makes one. ``f in G`` asks whether ``f`` is in the ideal.

    >>> G = es.groebner(["x^2 + y^2 = 1", "x = y"], order="lex")
    >>> len(G), G[0], G.leading_monomials
    (2, x - y, (x, y^2))
    >>> "x*y - 1/2" in G
    True
    """

    __slots__ = ("_elements", "_leads", "_proved", "_reducer", "_ring")
    _ring: Ring
    _elements: Listed
    _proved: bool
    _leads: tuple[tuple[int, ...], ...] | None
    _reducer: Reducer | None

    def __init__(self, *arguments: object) -> None:
        raise InputTypeError("a GroebnerBasis comes from es.groebner(polynomials)")

    @staticmethod
    def _of(ring: Ring, elements: Listed, proved: bool) -> GroebnerBasis:
        basis = object.__new__(GroebnerBasis)
        basis._ring, basis._elements, basis._proved = ring, elements, proved
        basis._leads = basis._reducer = None
        return basis

    @staticmethod
    def _trusted(ring: Ring, polynomials: Iterable[Polynomial], proved: bool) -> GroebnerBasis:
        """Wrap polynomials that are known to be a reduced basis, in the right sequence."""
        return GroebnerBasis._of(ring, Listed([ring(g)._terms for g in polynomials]), proved)

    @property
    def ring(self) -> Ring:
        """The ring of the polynomials. It has the order of the basis.

        >>> es.groebner(["x - y"], order="lex").ring == es.Ring("x, y", order="lex")
        True
        """
        return self._ring

    @property
    def order(self) -> MonomialOrder:
        """The monomial order.

        >>> es.groebner(["x - y"]).order
        grevlex
        """
        return self._ring.order

    @property
    def proved(self) -> bool:
        """False if the basis rests on random choices or on many primes.

        >>> es.groebner(["x^2 - y", "x*y - 1"], method="f4").proved
        False
        """
        return self._proved

    @property
    def leading_exponents(self) -> tuple[tuple[int, ...], ...]:
        """The exponents of the leading monomials.

        >>> es.groebner(["x^2 - y", "x*y - 1"]).leading_exponents
        ((2, 0), (1, 1), (0, 2))
        """
        if self._leads is None:
            self._leads = self._elements.leads()
        return self._leads

    @property
    def leading_monomials(self) -> tuple[Polynomial, ...]:
        """The leading monomials: the corners of the staircase.

        >>> es.groebner(["x^2 - y", "x*y - 1"]).leading_monomials
        (x^2, x*y, y^2)
        """
        return tuple(map(self._ring.monomial, self.leading_exponents))

    def reduce(self, polynomial: object) -> Polynomial:
        """The normal form, in the ring of the basis. It is exact if the basis is right.

        >>> es.groebner(["x^2 - y", "x*y - 1"]).reduce("x^5 + y^2")
        x + y
        """
        if isinstance(polynomial, str):
            polynomial = self._ring(polynomial)
        (normal_form,) = self.reduce_all([polynomial])
        return normal_form

    def reduce_all(self, polynomials: object) -> list[Polynomial]:
        """The normal forms of many polynomials. Over GF(p) they share one matrix.

        >>> es.groebner(["x^2 - y", "x*y - 1"]).reduce_all(["x^3", "x^4", "0"])
        [1, x, 0]
        """
        ring, context = self._ring, self._ring._context
        terms = [f._terms for f in as_polynomials(polynomials, ring=ring)[1]]
        if len(terms) >= _BATCH and context.characteristic and not context.has_objects:
            with Control("normal forms") as control:
                task = NormalForms(context, self._elements.all_terms(), terms)
                run = task.start(context.characteristic, control, record=False)
                run.advance()
            return list(map(ring._wrap, Packed(run.shape, run.image).all_terms()))
        if self._reducer is None:
            self._reducer = Reducer(context, self._elements.all_terms(), any_order=True)
        return list(map(ring._wrap, self._reducer.remainders(terms)))

    def convert(self, order: MonomialOrder | str) -> GroebnerBasis:
        """The basis of the same ideal under another order, computed from this one.

        >>> list(es.groebner(["x^2 - y", "x*y - 1"]).convert("lex"))
        [x - y^2, y^3 - 1]
        """
        ring = self._ring.with_order(order)
        if ring == self._ring:
            return self
        ring.order._require_global("a Gröbner basis")
        with Control("change of order") as control:
            elements, proved = change_order(ring, self._elements.all_terms(), control)
        return GroebnerBasis._of(ring, elements, proved and self._proved)

    def _texts(self) -> Iterator[bytes]:
        """The polynomials in UTF-8, made a few megabytes at a time by all threads."""
        control, elements = Control(), self._elements
        printers: list[Printer] = []

        def text(index: int) -> bytes:
            printer = printers.pop() if printers else self._ring._printer()
            result = printer.text(elements.terms(index))
            printers.append(printer)
            return result

        done, count, threads = 0, 1, 1
        while done < elements.count:
            texts = control.map(text, range(done, min(done + count, elements.count)), threads)
            yield from texts
            done += count
            size = sum(map(len, texts))
            threads = control.threads if size > _TEXT_BYTES // 16 else 1
            count = max(threads, min(4 * count, count * threads * _TEXT_BYTES // size))

    def __len__(self) -> int:
        return self._elements.count

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: int) -> Polynomial: ...
        @overload
        def __getitem__(self, index: slice) -> list[Polynomial]: ...

    def __getitem__(self, index: int | slice) -> Polynomial | list[Polynomial]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[i] for i in chosen]
        return self._ring._wrap(self._elements.terms(chosen))

    def __contains__(self, polynomial: object) -> bool:
        return not self.reduce(polynomial)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GroebnerBasis):
            return NotImplemented
        return (
            self._ring == other._ring
            and self.leading_exponents == other.leading_exponents
            and all(f == g for f, g in zip(self, other, strict=True))
        )

    def __hash__(self) -> int:
        return hash((self._ring, self.leading_exponents))

    def __reduce__(self) -> tuple[object, ...]:
        return GroebnerBasis._trusted, (self._ring, list(self), self._proved)

    def __str__(self) -> str:
        return b"\n".join(self._texts()).decode()

    def __repr__(self) -> str:
        shown = [f"{g}" if len(g) <= _SHOWN else f"{g.leading_term} + ..." for g in self[:_SHOWN]]
        if len(self) > _SHOWN:
            shown.append(f"... {len(self) - _SHOWN} more")
        return f"GroebnerBasis([{', '.join(shown)}], order={self.order}, field={self._ring.field})"

    def _repr_latex_(self) -> str:
        rows = [g._repr_latex_().strip("$") for g in self[:_SHOWN]]
        if len(self) > _SHOWN:
            rows.append(rf"\ldots \text{{{len(self) - _SHOWN} more}}")
        return r"$\left\{\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}\right\}$"
