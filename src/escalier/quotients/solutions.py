"""Solutions as users get them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from gmpy2 import mpq

from escalier.errors import InputError, InputTypeError, UnsupportedError
from escalier.polynomials.univariate.algebraic import AlgebraicNumber
from escalier.polynomials.univariate.decimals import Decimals, of_rational

if TYPE_CHECKING:
    from collections.abc import Iterator

    from numpy.typing import DTypeLike, NDArray

    from escalier.quotients.points import Point
    from escalier.quotients.values import Evaluation

_SHOWN = 40  # rows in a repr
_LONGEST_FRACTION = 10**24  # beyond, a table shows decimals


class Solution(Mapping[str, Any]):
    """One solution: a mapping from the names of the variables to their values.

    A variable itself or its position also serves as a key. ``multiplicity`` and ``is_real`` are
    exact. ``residual`` is None, unless the solution comes from ``method="schur"``.

    >>> (s,) = es.solve(["(x - 1)^2", "2*y = x"])
    >>> s["y"], s.coordinates, s.multiplicity, s.is_real
    (mpq(1,2), (mpq(1,1), mpq(1,2)), 2, True)
    """

    def __init__(self, point: Point, evaluation: Evaluation) -> None:
        self._point, self._evaluation, self._ring = point, evaluation, evaluation.ring
        self.coordinates = tuple(point.coordinates[: len(self._ring.variables)])
        self.multiplicity, self.is_real = point.multiplicity, point.is_real
        self.residual = point.residual

    def evaluate(self, polynomial: object) -> Any:
        """The exact value of a polynomial here: an ``mpq`` whenever it is rational.

        >>> s = es.solve(["x^2 = 2", "y^2 = 8"])[-1]
        >>> s.evaluate("x*y"), s.evaluate("x + y")
        (mpq(4,1), 4.242640687119285)
        """
        return self._evaluation.value(self._ring(polynomial), self._point)

    def sign(self, polynomial: object) -> int:
        """The exact sign, -1, 0 or 1, of a polynomial at a real solution.

        >>> [s.sign("x^3 - 2*y") for s in es.solve(["x^2 = 2", "y^2 = 2"])]
        [0, -1, 1, 0]
        """
        if self._ring.field.characteristic:
            raise UnsupportedError(f"the elements of {self._ring.field} have no sign")
        if not self.is_real:
            raise InputError("only a real solution gives signs; use solve(..., real=True)")
        return self._evaluation.sign(self._ring(polynomial), self._point)

    def __getitem__(self, variable: object) -> Any:
        return self.coordinates[self._ring.index(variable)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._ring.variables)

    def __len__(self) -> int:
        return len(self.coordinates)

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def _cells(self) -> list[str]:
        return [_cell(value, self._evaluation.digits) for value in self.coordinates]

    def __repr__(self) -> str:
        parts = [f"{name}={cell}" for name, cell in zip(self, self._cells(), strict=True)]
        if self.multiplicity > 1:
            parts.append(f"multiplicity={self.multiplicity}")
        return f"Solution({', '.join(parts)})"


def decimals_of(value: Any, digits: int) -> Decimals:
    """A coordinate in decimals. For a float the radius is empty, as none is known."""
    if isinstance(value, AlgebraicNumber):
        return value._decimals(digits)
    if isinstance(value, (float, complex)):
        re, im = (f"{part + 0.0:.{min(digits, 17)}g}" for part in (value.real, value.imag))
        return Decimals(re, im, "")
    if isinstance(value, int):
        return Decimals(str(mpq(value)), "0", "0")
    return of_rational(value, digits)


def _cell(value: Any, digits: int) -> str:
    limit = max(_LONGEST_FRACTION, 10 ** min(digits, 1000))
    if isinstance(value, mpq) and max(abs(value.numerator), value.denominator) < limit:
        return str(value)
    return str(decimals_of(value, digits))


class Solutions(Sequence[Solution]):
    """What `solve` returns: a sequence of `Solution`, which prints as a table.

    The real ones come first. Then the order is by each variable in turn, the real part first.

    :ivar degree: the number of all solutions over the algebraic closure, with multiplicities.
    :ivar distinct: the same without multiplicities. Both also count those that are not listed.
    :ivar dimension: 0, or -1 if there are no solutions.
    :ivar certified: False for the floats of ``method="schur"``.
    :ivar proved: False if the basis or any later step rests on random choices.

    >>> found = es.solve(["x^3 = x^2", "y^2 = x - 1"])
    >>> found
    x  y                    multiplicity  real
    1  0                    2             yes
    0  -1.000000000000000i  2             no
    0  1.000000000000000i   2             no
    >>> len(found), found.degree, found.distinct, found.variables
    (3, 6, 3, ('x', 'y'))
    """

    def __init__(
        self,
        points: Sequence[Point],
        evaluation: Evaluation,
        *,
        degree: int,
        distinct: int,
        proved: bool,
        certified: bool = True,
    ) -> None:
        self._solutions = [Solution(point, evaluation) for point in points]
        self.ring, self.variables = evaluation.ring, evaluation.ring.variables
        self.degree, self.distinct, self.dimension = degree, distinct, 0 if degree else -1
        self.proved, self.certified, self.digits = proved, certified, evaluation.digits

    def __len__(self) -> int:
        return len(self._solutions)

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> list[Solution]: ...
    def __getitem__(self, index: int | slice) -> Solution | list[Solution]:
        return self._solutions[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Solutions, list, tuple)):
            return NotImplemented
        return self._solutions == list(other)

    def to_numpy(self, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """A row for each solution, and a column for each variable. So does ``np.asarray``.

        By default the entries are floats if all solutions are real, and otherwise complex. Over
        GF(p) they are integers. With ``dtype=object`` they are the exact coordinates.

        >>> es.solve(["x^2 = 2", "2*y = 1"]).to_numpy()
        array([[-1.41421356,  0.5       ],
               [ 1.41421356,  0.5       ]])
        """
        prime, is_real = self.ring.field.characteristic, all(s.is_real for s in self)
        if dtype is None and prime:
            dtype = np.int64 if prime < 2**63 else object
        elif dtype is None:
            dtype = float if is_real else complex
        values = [value for s in self for value in s.coordinates]
        return as_array(values, dtype).reshape(len(self), len(self.variables))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return self.to_numpy(dtype)

    def _lines(self, limit: int | None = None) -> Iterator[str]:
        prime = self.ring.field.characteristic
        if not self:
            kind = f"solutions in {self.ring.field}" if prime else "real solutions"
            yield f"no {kind}; {self.distinct} in all" if self.distinct else "no solutions"
            return
        shown = self[:limit]
        rows = [[*self.variables, "multiplicity"] + ["real"] * (not prime)]
        rows += [
            [*s._cells(), str(s.multiplicity)] + ["yes" if s.is_real else "no"] * (not prime)
            for s in shown
        ]
        if not self.certified:
            for row, cell in zip(
                rows, ["residual", *(f"{s.residual:.0e}" for s in shown)], strict=True
            ):
                row.append(cell)
        layout = "  ".join(f"{{:{max(map(len, column))}}}" for column in zip(*rows, strict=True))
        yield from (layout.format(*row).rstrip() for row in rows)
        if len(shown) < len(self):
            yield f"... and {len(self) - len(shown)} more, which print() shows"
        if prime and self.distinct > len(self):
            yield f"and {self.distinct - len(self)} more in extensions of {self.ring.field}"
        if not self.certified:
            yield "not certified: these are floating-point estimates"

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def __repr__(self) -> str:
        return "\n".join(self._lines(_SHOWN))


def as_array(values: Sequence[Any], dtype: DTypeLike) -> NDArray[Any]:
    """Exact numbers in a flat array of objects, or rounded."""
    try:
        if np.dtype(dtype).kind in "fc":
            return as_floats(np.array(list(map(rounded, values)), complex), dtype)
        return np.fromiter(values, dtype, len(values))
    except (TypeError, OverflowError) as error:
        raise InputTypeError(
            f"the entries do not fit dtype={dtype!r} ({error}); use object for exact ones"
        ) from None


def as_floats(values: NDArray[Any], dtype: DTypeLike) -> NDArray[Any]:
    """Floats in another type of floats, without losing an imaginary part."""
    if np.dtype(dtype).kind == "c":
        return values.astype(dtype)
    if values.imag.any():
        raise InputError("not all entries are real; ask for dtype=complex")
    return values.real.astype(dtype)


def rounded(value: Any) -> complex:
    """The nearest complex float, which may be infinite."""
    try:
        return complex(value)
    except OverflowError:
        return complex(np.inf if value > 0 else -np.inf)
