"""Monomial orders. Each compares monomials by the rows of an integer matrix, one after another.

The first variable of a ring is the largest. Wherever an order is expected, its text will do.

>>> es.Ring("x, y", order="lex")("y^2 + x")
x + y^2
>>> es.Ring("x, y", order=es.orders.Weights([1, 3]))("x^2 + y")
y + x^2
"""

from __future__ import annotations

from escalier.errors import InputError, InputTypeError, SizeLimitError, UnsupportedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    Row = tuple[tuple[int, int], ...]

__all__ = [
    "Blocks",
    "Matrix",
    "MonomialOrder",
    "Weights",
    "grevlex",
    "grlex",
    "lex",
    "neggrevlex",
    "neggrlex",
    "neglex",
    "revlex",
]

_MAX_NESTING = 32


class MonomialOrder:
    """The base of all orders. ``str(order)`` reads back as the order, and compares equal to it.

    ``size`` is the number of variables that the order is for, or None if it suits any number.
    It ``is_global`` if every variable is above 1, ``is_local`` if every one is below, and is
    mixed otherwise.

    >>> es.orders.lex.is_global, es.orders.neglex.is_local
    (True, True)
    """

    def __init__(self, text: str, size: int | None) -> None:
        self._text = text
        self.size = size
        signs: dict[int, bool] = {}
        for row in self.rows(1 if size is None else size):
            for variable, weight in row:
                signs.setdefault(variable, weight > 0)
        self.is_global = all(signs.values())
        self.is_local = not any(signs.values())

    def _rows(self, count: int) -> Iterable[Row]:
        raise NotImplementedError

    def rows(self, count: int) -> tuple[Row, ...]:
        """The matrix for ``count`` variables, each row as its nonzero (variable, weight) pairs.

        >>> es.orders.grevlex.rows(3)
        (((0, 1), (1, 1), (2, 1)), ((2, -1),), ((1, -1),))
        """
        if self.size not in (None, count):
            raise InputError(f"the order {self} is for {self.size} variables, not {count}")
        return tuple(row for row in self._rows(count) if row)

    def key(self, exponents: Sequence[int]) -> tuple[int, ...]:
        """A sort key for exponent vectors.

        >>> sorted([(0, 2), (1, 0), (0, 0)], key=es.orders.lex.key)
        [(0, 0), (0, 2), (1, 0)]
        """
        rows = self.rows(len(exponents))
        return tuple(sum(weight * exponents[i] for i, weight in row) for row in rows)

    def _require_global(self, operation: str) -> None:
        if not self.is_global:
            kind = "local" if self.is_local else "mixed"
            raise UnsupportedError(
                f"{operation} needs a global order, and {self} is a {kind} one; "
                "use an order such as grevlex, or the functions for local orders"
            )

    def __eq__(self, other: object) -> bool:
        if isinstance(other, (MonomialOrder, str)):
            return self._text == str(other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[object, ...]:
        return as_order, (self._text,)


class _Named(MonomialOrder):
    """Degree with the sign ``degree``, unless that is 0, then each exponent with ``sign``."""

    def __init__(self, name: str, degree: int, sign: int, *, backwards: bool = False) -> None:
        self._degree, self._sign, self._backwards = degree, sign, backwards
        super().__init__(name, None)

    def _rows(self, count: int) -> Iterable[Row]:
        variables = range(count)[:: -1 if self._backwards else 1]
        if self._degree:
            yield tuple((i, self._degree) for i in range(count))
            variables = variables[:-1]  # the degree settles the last
        for i in variables:
            yield ((i, self._sign),)


lex: MonomialOrder = _Named("lex", 0, 1)
grlex: MonomialOrder = _Named("grlex", 1, 1)
grevlex: MonomialOrder = _Named("grevlex", 1, -1, backwards=True)
neglex: MonomialOrder = _Named("neglex", 0, -1)
neggrlex: MonomialOrder = _Named("neggrlex", -1, 1)
neggrevlex: MonomialOrder = _Named("neggrevlex", -1, -1, backwards=True)
revlex: MonomialOrder = _Named("revlex", 0, -1, backwards=True)

_NAMED = {str(o): o for o in (lex, grlex, grevlex, neglex, neggrlex, neggrevlex, revlex)}
# As Sage and Singular call them.
_ALIASES = {
    "deglex": grlex,
    "degrevlex": grevlex,
    "negdeglex": neggrlex,
    "negdegrevlex": neggrevlex,
    "lp": lex,
    "Dp": grlex,
    "dp": grevlex,
    "ls": neglex,
    "Ds": neggrlex,
    "ds": neggrevlex,
}


class Weights(MonomialOrder):
    """By weighted degree, then by ``tie_break``. A negative weight makes its variable local.

    >>> order = es.orders.Weights([1, 2], "lex")
    >>> order
    weights(1, 2; lex)
    >>> es.Ring("x, y", order=order)("x + y + x^2")
    x^2 + y + x
    """

    def __init__(self, weights: Iterable[int], tie_break: MonomialOrder | str = grevlex) -> None:
        self.weights = _integers(weights)
        self.tie_break = as_order(tie_break)
        super().__init__(f"weights({_joined(self.weights)}; {self.tie_break})", len(self.weights))

    def _rows(self, count: int) -> Iterable[Row]:
        return _sparse(self.weights), *self.tie_break.rows(count)


class Blocks(MonomialOrder):
    """By the first variables, then by the next, and so on: an order that eliminates.

    A block is a pair of a number of variables and an order, a number alone for grevlex, or an
    order that has a size. The blocks may also come as one list.

    >>> order = es.orders.Blocks((1, "lex"), 2)
    >>> order
    blocks(lex:1, grevlex:2)
    >>> es.Ring("t, x, y", order=order)("x + y^2 + t")
    t + y^2 + x
    """

    def __init__(self, *blocks: object) -> None:
        listed = blocks[0] if len(blocks) == 1 else None
        if isinstance(listed, list) and not any(isinstance(b, (str, _Named)) for b in listed):
            blocks = tuple(listed)
        self.blocks = tuple(block for block in map(_read_block, blocks) if block[0])
        text = ", ".join(f"{order}:{size}" for size, order in self.blocks)
        super().__init__(f"blocks({text})", sum(size for size, _ in self.blocks))

    def _rows(self, count: int) -> Iterable[Row]:
        start = 0
        for size, order in self.blocks:
            for row in order.rows(size):
                yield tuple((start + i, weight) for i, weight in row)
            start += size


class Matrix(MonomialOrder):
    """By the weights in each row in turn. The columns must be linearly independent.

    The order is global if the first nonzero entry of every column is positive.

    >>> order = es.orders.Matrix([[1, 1], [0, 1]])
    >>> order
    matrix(1, 1; 0, 1)
    >>> es.Ring("x, y", order=order)("x + y")
    y + x
    """

    def __init__(self, rows: Iterable[Iterable[int]]) -> None:
        from flint import fmpz_mat

        self.entries = tuple(map(_integers, _items(rows, "a list of rows")))
        if len({len(row) for row in self.entries}) != 1:
            raise InputError("the matrix of an order needs one or more rows, all of one length")
        size, rank = len(self.entries[0]), fmpz_mat([list(row) for row in self.entries]).rank()
        if rank < size:
            raise InputError(
                f"the matrix has rank {rank} for {size} variables, so it leaves some monomials "
                "tied and is no admissible order; add rows that break the ties"
            )
        super().__init__(f"matrix({'; '.join(map(_joined, self.entries))})", size)

    def _rows(self, count: int) -> Iterable[Row]:
        return map(_sparse, self.entries)


def as_order(order: object) -> MonomialOrder:
    """The order itself, or the one that a text describes."""
    if isinstance(order, MonomialOrder):
        return order
    if not isinstance(order, str):
        raise InputTypeError(
            f"an order is a name such as 'grevlex' or an object from escalier.orders, not {order!r}"
        )
    text = order.strip()
    known = _ALIASES.get(text) or _NAMED.get(text.lower()) or _ALIASES.get(text.lower())
    if known is not None:
        return known
    name, _, body = text.partition("(")
    name = name.strip().lower()
    if body.endswith(")") and name in ("weights", "blocks", "matrix"):
        parts = _split(body[:-1], "," if name == "blocks" else ";")
        if name == "matrix":
            return Matrix(map(_parse_integers, parts))
        if name == "blocks":
            return Blocks(*map(_parse_block, parts))
        if 1 <= len(parts) <= 2:
            return Weights(_parse_integers(parts[0]), *parts[1:])
    raise InputError(
        f"unknown monomial order {order!r}; use one of {', '.join(_NAMED)}, or a form such as "
        "'weights(1, 2, 3; grevlex)', 'blocks(lex:1, grevlex:2)' or 'matrix(1, 1; 0, -1)'"
    )


def _split(text: str, separator: str) -> list[str]:
    """The parts of a text between the separators that are outside all brackets."""
    parts, start, depth = [], 0, 0
    for i, letter in enumerate(text):
        depth += (letter == "(") - (letter == ")")
        if depth > _MAX_NESTING:
            raise InputError(f"orders can be nested {_MAX_NESTING} deep at most")
        if letter == separator and depth == 0:
            parts.append(text[start:i])
            start = i + 1
    return [*parts, text[start:]] if text.strip() else []


def _parse_integers(text: str) -> list[int]:
    try:
        return [int(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise InputError(f"expected integers in a monomial order, not {text.strip()!r}") from None


def _parse_block(text: str) -> object:
    if text.strip().endswith(")"):
        return text
    name, _, size = text.rpartition(":")
    sizes = _parse_integers(size)
    if len(sizes) != 1:
        raise InputError(f"write a block as in 'grevlex:3', not {text.strip()!r}")
    return sizes[0], name if name.strip() else grevlex


def _read_block(block: Any) -> tuple[int, MonomialOrder]:
    size: int | None
    if isinstance(block, (str, MonomialOrder)):
        order = as_order(block)
        size = order.size
        if size is None:
            raise InputError(f"a block needs a number of variables, as in (3, '{order}')")
        return size, order
    pair = tuple(block) if isinstance(block, (tuple, list)) else (block, grevlex)
    if len(pair) != 2:
        raise InputError(f"a block is a pair of a number of variables and an order, not {block!r}")
    if isinstance(pair[0], (str, MonomialOrder)):
        pair = pair[::-1]
    (size,) = _integers(pair[:1])
    if not 0 <= size <= 10**6:
        raise InputError(f"a block cannot have {size} variables")
    return size, as_order(pair[1])


def _items(values: Any, expected: str) -> list[Any]:
    if isinstance(values, str) or not hasattr(values, "__iter__"):
        raise InputTypeError(f"a monomial order needs {expected} here, not {values!r}")
    return list(values)


def _integers(values: object) -> tuple[int, ...]:
    items = _items(values, "a list of integers")
    for item in items:
        if not hasattr(item, "__index__") or getattr(item, "ndim", 0) > 0:
            raise InputTypeError(f"a monomial order is made of integers, not of {item!r}")
    row = tuple(map(int, items))
    if sum(map(abs, row)) >= 2**31:
        raise SizeLimitError(
            "the weights in a row of a monomial order must add up to less than 2^31 in absolute "
            "value; use smaller weights"
        )
    return row


def _sparse(row: Iterable[int]) -> Row:
    return tuple((i, weight) for i, weight in enumerate(row) if weight)


def _joined(row: Iterable[int]) -> str:
    return ", ".join(map(str, row))
