"""A reduced Gröbner basis, and what it can do."""

from __future__ import annotations

from collections.abc import Sequence

from escalier._kernel.control import Control
from escalier._kernel.exact.division import Reducer
from escalier.bases.packed import Listed, Packed
from escalier.bases.routes import change_order
from escalier.bases.tasks import NormalForms
from escalier.errors import InputError, InputTypeError
from escalier.polynomials import QQ, Polynomial
from escalier.polynomials.coercion import as_polynomials

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import overload

    from escalier._kernel.polynomials.printing import Printer
    from escalier.polynomials import Ring
    from escalier.polynomials.orders import MonomialOrder

_BATCH = 8  # normal forms from which one matrix beats as many divisions
_TEXT_BYTES = 1 << 22  # printed by one thread in one round
_SHOWN = 20  # polynomials in a repr, and terms of each
_WIDTH = 400  # characters of one polynomial there


class _PositionError(InputError, IndexError):
    """An index is out of range."""


class GroebnerBasis(Sequence["Polynomial"]):
    """A reduced basis: a sequence of monic polynomials, largest leading monomial first.

    `groebner` makes one. ``f in G`` asks whether ``f`` is in the ideal, whereas `index` and `count`
    look among the elements. Bases are equal if their rings and elements are, proved or not.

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
        (normal_form,) = self.reduce_all([self._element(polynomial)])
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
            if ring.field.generators:
                from escalier.bases import extensions

                elements, proved = extensions.change_order(ring, self._ring, list(self), control)
            else:
                elements, proved = change_order(ring._context, self._elements.all_terms(), control)
        return GroebnerBasis._of(ring, elements, proved and self._proved)

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        """The position of an element of the basis.

        >>> es.groebner(["x^2 - y", "x*y - 1"]).index("x*y - 1")
        1
        """
        position = self._position(value)
        if position is None or position not in self._positions(slice(start, stop)):
            raise InputError(f"{value!s:.{_WIDTH}} is not among these elements of the basis")
        return position

    def count(self, value: object) -> int:
        """1 for an element of the basis, and 0 for any other polynomial, even in the ideal.

        >>> G = es.groebner(["x^2 - y", "x*y - 1"])
        >>> G.count("x*y - 1"), G.count("2*x*y - 2")
        (1, 0)
        """
        return int(self._position(value) is not None)

    def _element(self, value: object) -> Polynomial:
        """One polynomial of the ring, or one over Q with its variables. Any other is refused."""
        if isinstance(value, str) or (
            isinstance(value, Polynomial)
            and (value.ring.variables, value.ring.field) == (self._ring.variables, QQ)
        ):
            return self._ring(value)
        (polynomial,) = as_polynomials([value], ring=self._ring)[1]
        return polynomial

    def _position(self, value: object) -> int | None:
        f = self._element(value)
        if not f or f.leading_exponents not in self.leading_exponents:
            return None
        position = self.leading_exponents.index(f.leading_exponents)
        return position if self[position] == f else None

    def _texts(self) -> Iterator[bytes]:
        """The polynomials in UTF-8, made a few megabytes at a time by all threads."""
        control, elements = Control(), self._elements
        printers: list[Printer] = []

        def text(index: int) -> bytes:
            try:
                printer = printers.pop()
            except IndexError:  # the other threads have them all
                printer = self._ring._printer()
            result = printer.text(elements.terms(index))
            printers.append(printer)
            return result

        done, count, threads = 0, 1, 1
        while done < elements.count:
            texts = control.map(text, range(done, min(done + count, elements.count)), threads)
            yield from texts
            done += count
            size = sum(map(len, texts))
            threads = control.threads if size > _TEXT_BYTES // 32 else 1
            count = max(threads, min(4 * count, count * threads * _TEXT_BYTES // size))

    def __len__(self) -> int:
        return self._elements.count

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: int) -> Polynomial: ...
        @overload
        def __getitem__(self, index: slice) -> list[Polynomial]: ...

    def __getitem__(self, index: int | slice) -> Polynomial | list[Polynomial]:
        listed = [self._ring._wrap(self._elements.terms(i)) for i in self._positions(index)]
        return listed if isinstance(index, slice) else listed[0]

    def _positions(self, index: int | slice) -> range:
        try:
            chosen = range(len(self))[index]
        except IndexError:
            raise _PositionError(f"a basis of length {len(self)} has no element {index}") from None
        except TypeError:
            raise InputTypeError(f"positions in a basis are integers, unlike {index!r}") from None
        except ValueError:
            raise InputError("the step of a slice must not be zero") from None
        return chosen if isinstance(chosen, range) else range(chosen, chosen + 1)

    def __iter__(self) -> Iterator[Polynomial]:
        return map(self._ring._wrap, map(self._elements.terms, range(len(self))))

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
        shown = list(map(_abridged, self[:_SHOWN]))
        if len(self) > _SHOWN:
            shown.append(f"... {len(self) - _SHOWN} more")
        return f"GroebnerBasis([{', '.join(shown)}], order={self.order}, field={self._ring.field})"

    def _repr_latex_(self) -> str:
        if not self:
            return r"$\emptyset$"
        rows = [g._repr_latex_().strip("$") for g in self[:_SHOWN]]
        if len(self) > _SHOWN:
            rows.append(rf"\ldots \text{{{len(self) - _SHOWN} more}}")
        return r"$\left\{\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}\right\}$"


def _abridged(g: Polynomial) -> str:
    if len(g) <= _SHOWN and len(text := str(g)) <= _WIDTH:
        return text
    return f"{g.leading_monomial} + ..."
