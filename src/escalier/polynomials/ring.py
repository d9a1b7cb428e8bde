"""Polynomial rings."""

from __future__ import annotations

from escalier._kernel.polynomials.building import TermsBuilder
from escalier._kernel.polynomials.conversion import convert
from escalier._kernel.polynomials.printing import Printer
from escalier._kernel.polynomials.terms import Context
from escalier.errors import InputError, InputTypeError, RingMismatchError, UnknownNameError
from escalier.polynomials.fields import QQ, as_field
from escalier.polynomials.orders import Blocks, as_order
from escalier.polynomials.parsing import canonical_name, parse, variable_names
from escalier.polynomials.polynomial import Polynomial

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials.fields import Field
    from escalier.polynomials.orders import MonomialOrder

_RECENT_LIMIT = 128
# Making a ring again is a look-up. Nothing relies on it: equal rings are interchangeable.
_recent: dict[tuple[object, ...], Ring] = {}


class Ring:
    """The polynomials in some variables over a field, with a monomial order.

    Calling a ring makes a polynomial from a text, a number, a dict from exponents to coefficients,
    a polynomial of SymPy or python-flint, or one of another ring, whose variables go by name.

    >>> R = es.Ring("x, y, z", field=es.QQ, order="grevlex")
    >>> x, y, z = R.gens
    >>> R("x^2*y - 3/2*z + 0.25") == x**2 * y - 3 * z / 2 + 0.25
    True
    >>> R({(1, 0, 0): 2, (0, 0, 0): -1})
    2*x - 1
    """

    __slots__ = ("__weakref__", "_context", "_field", "_gens", "_order", "_places", "_variables")
    _context: Context
    _field: Field
    _gens: tuple[Polynomial, ...] | None
    _order: MonomialOrder
    _places: dict[str, int]
    _variables: tuple[str, ...]

    def __new__(
        cls,
        variables: str | Iterable[object],
        field: Field | str | int = QQ,
        order: MonomialOrder | str = "grevlex",
    ) -> Ring:
        """Make the ring, or find it among the recent ones."""
        field, order = as_field(field), as_order(order)
        if not isinstance(variables, str) and hasattr(variables, "__iter__"):
            variables = tuple(str(v) if isinstance(v, Polynomial) else v for v in variables)
            if all(isinstance(name, str) for name in variables):
                known = _recent.get((variables, field, order))
                if known is not None:
                    return known
        if variables == ():
            return cls._of_names((), field, order)
        return cls._of_names(variable_names(variables), field, order)

    @staticmethod
    def _of_names(names: tuple[str, ...], field: Field, order: MonomialOrder) -> Ring:
        """The ring on names that are known to be valid and distinct."""
        ring = _recent.get((names, field, order))
        if ring is not None:
            return ring
        ring = object.__new__(Ring)
        ring._variables, ring._field, ring._order, ring._gens = names, field, order, None
        ring._places = {name: i for i, name in enumerate(names)}
        for name in field.generators:
            if name in ring._places:
                raise InputError(f"{name} is an element of {field}, so it cannot be a variable too")
        ring._context = Context(len(names), order.rows(len(names)), field._domain)
        if len(_recent) >= _RECENT_LIMIT:
            _recent.clear()
        _recent[names, field, order] = ring
        return ring

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, the largest first.

        >>> es.Ring("x, y").variables
        ('x', 'y')
        """
        return self._variables

    @property
    def field(self) -> Field:
        """The field of the coefficients.

        >>> es.Ring("x", field=7).field
        GF(7)
        """
        return self._field

    @property
    def order(self) -> MonomialOrder:
        """The monomial order.

        >>> es.Ring("x, y").order
        grevlex
        """
        return self._order

    @property
    def gens(self) -> tuple[Polynomial, ...]:
        """The variables as polynomials.

        >>> x, y = es.Ring("x, y").gens
        >>> (x + y) ** 2
        x^2 + 2*x*y + y^2
        """
        if self._gens is None:
            terms = map(self._context.variable, range(len(self._variables)))
            self._gens = tuple(map(self._wrap, terms))
        return self._gens

    @property
    def zero(self) -> Polynomial:
        """The polynomial 0.

        >>> es.Ring("x").zero
        0
        """
        return self._wrap(self._context.zero())

    @property
    def one(self) -> Polynomial:
        """The polynomial 1.

        >>> es.Ring("x").one
        1
        """
        return self._wrap(self._context.constant(1))

    def index(self, variable: object) -> int:
        """The position of a variable, given by name, as a polynomial or by that position.

        >>> es.Ring("x, y").index("y")
        1
        """
        count = len(self._variables)
        if hasattr(variable, "__index__") and not isinstance(variable, bool):
            if 0 <= (position := int(variable.__index__())) < count:
                return position
        else:
            name = variable if isinstance(variable, str) else str(variable)
            known = self._places.get(name if name in self._places else canonical_name(name))
            if known is not None:
                return known
        raise UnknownNameError(f"{variable} is not a variable of {self}")

    def with_order(self, order: MonomialOrder | str) -> Ring:
        """The same variables and field under another order.

        >>> es.Ring("x, y").with_order("lex")
        Ring('x, y', field=QQ, order='lex')
        """
        return self._of_names(self._variables, self._field, as_order(order))

    def with_field(self, field: Field | str | int) -> Ring:
        """The same variables and order over another field.

        >>> es.Ring("x, y").with_field(es.GF(7))
        Ring('x, y', field=GF(7), order='grevlex')
        """
        return self._of_names(self._variables, as_field(field), self._order)

    def extended(
        self,
        count: int = 1,
        *,
        first: bool = False,
        order: MonomialOrder | str | None = None,
        stem: str = "t",
    ) -> Ring:
        """The ring with ``count`` more variables, last or ``first``, under names not yet in use.

        Without an ``order``, one that fits any number of variables is kept, and any other gets a
        grevlex block for the new ones.

        >>> es.Ring("x, t").extended(2, first=True).variables
        ('t1', 't2', 'x', 't')
        """
        if count < 0:
            raise InputError(f"cannot add {count} variables to a ring")
        taken = {*self._variables, *self._field.generators}
        candidates = (f"{stem}{i or ''}" for i in range(count > 1, len(taken) + count + 1))
        fresh = [name for name in candidates if name not in taken][:count]
        return self._with_variables(tuple(fresh), first=first, order=order)

    def _with_variables(
        self, new: tuple[str, ...], *, first: bool = False, order: MonomialOrder | str | None = None
    ) -> Ring:
        if order is None and self._order.size is not None:
            order = Blocks(len(new), self._order) if first else Blocks(self._order, len(new))
        names = new + self._variables if first else self._variables + new
        return Ring(names, self._field, self._order if order is None else order)

    def monomial(self, exponents: Iterable[int]) -> Polynomial:
        """The monomial with these exponents.

        >>> es.Ring("x, y").monomial((2, 1))
        x^2*y
        """
        return self._from_pairs([(exponents, 1)])

    def from_arrays(self, exponents: Any, coefficients: Any) -> Polynomial:
        """The sum of terms given by a matrix, with a row of exponents for each coefficient.

        >>> es.Ring("x, y").from_arrays([[2, 0], [0, 1], [0, 1]], [1, 0.5, 2])
        x^2 + 5/2*y
        """
        if not hasattr(exponents, "__len__") or not hasattr(coefficients, "__len__"):
            raise InputTypeError("from_arrays needs a matrix of exponents and a list of numbers")
        if len(exponents) != len(coefficients):
            raise InputError(
                f"there are {len(exponents)} rows of exponents for {len(coefficients)} coefficients"
            )
        rows = exponents.tolist() if hasattr(exponents, "tolist") else exponents
        return self._from_pairs(zip(rows, coefficients, strict=True))

    def _from_pairs(self, pairs: Iterable[tuple[Any, Any]]) -> Polynomial:
        builder, field = TermsBuilder(self._context), self._field
        for exponents, coefficient in pairs:
            if isinstance(exponents, str) or not hasattr(exponents, "__iter__"):
                raise InputTypeError(f"exponents are a tuple of integers, not {exponents!r}")
            builder.add(tuple(exponents), *field._read(coefficient))
        return self._wrap(builder.finish())

    def __call__(self, value: object) -> Polynomial:
        """The polynomial of this ring that a value stands for."""
        if isinstance(value, Polynomial):
            return value if value._ring is self else self._wrap(self._adopt(value))
        if isinstance(value, str):
            return self._wrap(parse(value, self))
        if isinstance(value, dict) and not hasattr(value, "ring"):  # SymPy has dicts with a ring
            return self._from_pairs(value.items())
        terms = self._coerce(value)
        if terms is None:
            raise InputTypeError(
                f"cannot make a polynomial of {type(value).__name__} {value!r:.60}; "
                "give a text, a number, a dict of terms or a polynomial"
            )
        return self._wrap(terms)

    def _coerce(self, value: object) -> Terms | None:
        """The terms of a number or of another library's polynomial."""
        fraction = self._field._fraction(value)
        if fraction is not None:
            return self._context.constant(*fraction)
        from escalier.polynomials.coercion import foreign_terms

        return foreign_terms(value, self)

    def _adopt(self, polynomial: Polynomial) -> Terms:
        """The terms in this ring of a polynomial from another."""
        source, terms = polynomial._ring, polynomial._terms
        if source._field != self._field:
            if source._field.characteristic not in (0, self._field.characteristic):
                raise RingMismatchError(
                    f"a polynomial over {source._field} has no image over {self._field}; "
                    "to lift its coefficients, use ring(f.terms())"
                )
            if source._field.generators or source._places.keys() & self._field.generators.keys():
                from escalier.polynomials.flattening import move_parameters

                return move_parameters(polynomial, self)._terms
        if source._variables == self._variables:
            return terms if source == self else convert(terms, self._context)
        positions = [self._places.get(name, -1) for name in source._variables]
        if -1 in positions:
            for name, degree in zip(source._variables, terms.degrees(), strict=True):
                if degree and name not in self._places:
                    raise RingMismatchError(
                        f"the polynomial has the variable {name}, which {self} lacks"
                    )
        return convert(terms, self._context, positions)

    def _wrap(self, terms: Terms) -> Polynomial:
        polynomial = object.__new__(Polynomial)
        polynomial._ring, polynomial._terms = self, terms
        return polynomial

    def _printer(self) -> Printer:
        """A new printer, for one thread. Keep it while printing many polynomials."""
        return Printer(self._context, self._variables)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ring):
            return NotImplemented
        return self is other or self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[tuple[str, ...], Field, MonomialOrder]:
        return self._variables, self._field, self._order

    def __reduce__(self) -> tuple[object, ...]:
        return Ring, self._identity()

    def __repr__(self) -> str:
        names = self._variables
        shown = ", ".join(names if len(names) <= 24 else (*names[:8], "...", names[-1]))
        return f"Ring({shown!r}, field={self._field}, order={str(self._order)!r})"

    def _repr_latex_(self) -> str:
        from escalier.polynomials.latex import ring_latex

        return f"${ring_latex(self)}$"
