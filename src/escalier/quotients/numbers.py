"""Several kinds of numbers in NumPy arrays, on which the same linear algebra runs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from escalier._kernel.solving import pairs, products
from escalier._kernel.solving.products import check_memory, multiply_objects
from escalier.errors import DivisionError
from escalier.polynomials import GF
from escalier.polynomials.univariate.dense import WORD_PRIME_LIMIT, dense_ring

if TYPE_CHECKING:
    from collections.abc import Sequence

    from escalier._kernel.solving.coordinates import Coordinates
    from escalier.polynomials import Field

Array = np.ndarray[Any, Any]


class Shift:
    """Where multiplication by one variable takes the standard monomials.

    ``places`` gives the position of each product, or -1 if it lies on the border.
    """

    def __init__(self, places: list[int]) -> None:
        self.packed, moved = products.Shift(places), np.array(places, np.intp)
        self.staying, self.leaving = np.flatnonzero(moved >= 0), np.flatnonzero(moved < 0)
        self.targets = moved[self.staying]


class Numbers:
    """Vectors and matrices. This base class computes in floating point, for polynomials over Q."""

    kind: Any = float
    zero: Any = 0
    one: Any = 1

    def vector(self, length: int) -> Array:
        """A vector of zeros."""
        return np.full(length, self.zero, self.kind)

    def matrix(self, height: int, width: int) -> Array:
        """A matrix of zeros. `product` takes no others, but it takes their first rows."""
        check_memory(np.dtype(self.kind).itemsize * height * width)
        return np.full((height, width), self.zero, self.kind)

    def stack(self, rows: Array | Sequence[Array]) -> Array:
        """A `matrix` with copies of these rows, of which a list has at least one."""
        matrix = self.matrix(*(rows.shape if isinstance(rows, np.ndarray) else _shape(rows)))
        matrix[:] = rows
        return matrix

    def load(self, coordinates: Coordinates) -> Array:
        """The vectors of some polynomials, as rows."""
        return self.rounded(PAIRS.load(coordinates))

    def rounded(self, array: Array) -> Array:
        """Floats or pairs of them, as floats."""
        result: Array = array.real + array.imag
        return result

    def product(self, weights: Array, matrix: Array) -> Array:
        """The sum of the rows of a `matrix`, each times its weight."""
        used = np.flatnonzero(weights)
        end = used[-1] + 1 if len(used) else 0
        rows = used if 3 * len(used) < end else slice(end)
        result: Array = weights[rows] @ matrix[rows]
        return result

    def add(self, first: Array, second: Array) -> Array:
        """The sum of two vectors."""
        result: Array = first + second
        return result

    def shift(self, vector: Array, shift: Shift, forms: Array) -> Array:
        """Multiply by a variable. ``forms`` has a row for each monomial that leaves."""
        result = self.product(vector[shift.leaving], forms)
        result[shift.targets] = self.add(result[shift.targets], vector[shift.staying])
        return result

    def unshift(self, functional: Array, shift: Shift, transposed: Array) -> Array:
        """The transpose of `shift`, from the transpose of its ``forms``."""
        result = self.vector(len(functional))
        result[shift.staying] = functional[shift.targets]
        result[shift.leaving] = self.product(functional, transposed)
        return result


class Pairs(Numbers):
    """Floating point with 78 bits: each complex entry holds two floats that stand for their sum."""

    kind = complex

    def load(self, coordinates: Coordinates) -> Array:
        """From Q."""
        rows = self.matrix(coordinates.count, coordinates.width)
        coordinates.fill_pairs(rows)
        return rows

    def product(self, weights: Array, matrix: Array) -> Array:
        """About five times slower than in floats."""
        result = self.vector(matrix.shape[1])
        pairs.multiply(result, weights, matrix)
        return result

    def add(self, first: Array, second: Array) -> Array:
        """Without rounding the larger floats."""
        result = first.copy()
        pairs.add(result, second)
        return result


def _shape(rows: Sequence[Array]) -> tuple[int, int]:
    return len(rows), len(rows[0])


class Exact(Numbers):
    """The elements of any field, as objects. Products skip the one object ``zero``."""

    kind: Any = object

    def __init__(self, field: Field) -> None:
        self.field, self.dense = field, dense_ring(field)
        self.zero, self.one = field.zero, field.one
        self.prime = 0 if field.generators else field.characteristic  # if the elements are ints

    def load(self, coordinates: Coordinates) -> Array:
        """As elements of the field."""
        rows = self.matrix(coordinates.count, coordinates.width)
        coordinates.fill_exact(rows)
        return rows

    def product(self, weights: Array, matrix: Array) -> Array:
        """In the arithmetic of the objects."""
        result = self.vector(matrix.shape[1])
        multiply_objects(result, weights, matrix, self.zero)
        return result % self.prime if self.prime else result

    def add(self, first: Array, second: Array) -> Array:
        """Zeros stay the objects that they are."""
        result, used = first.copy(), np.flatnonzero(second)
        result[used] += second[used]
        return result % self.prime if self.prime else result

    def elements(self, array: Array) -> Array:
        """The entries as users get the elements of the field."""
        return array

    def from_elements(self, elements: Sequence[Any]) -> Array:
        """A vector of elements of the field."""
        return np.fromiter(elements, object, len(elements))


class Residues(Exact):
    """The integers modulo a prime below 2^63, as centred machine integers."""

    kind = np.int64

    def __init__(self, prime: int) -> None:
        self.field, self.prime, self.zero, self.one = GF(prime), prime, 0, 1
        self.dense, self._products = dense_ring(self.field), products.ResidueProducts(prime)

    def matrix(self, height: int, width: int) -> Array:
        """In the padded layout of the kernel."""
        check_memory(8 * height * width)
        kind = np.int32 if self.prime < 2**31 else np.int64
        return np.zeros((height, width + -width % products.ROW_MULTIPLE), kind)[:, :width]

    def load(self, coordinates: Coordinates) -> Array:
        """From Q, or from GF(p) itself."""
        check_memory(8 * coordinates.count * coordinates.width)
        rows = np.zeros((coordinates.count, coordinates.width), np.int64)
        if not coordinates.fill_residues(rows, self.prime):
            raise DivisionError(f"a denominator is zero modulo {self.prime}")
        return rows

    def product(self, weights: Array, matrix: Array) -> Array:
        """In SIMD lanes."""
        result = np.empty(matrix.shape[1], np.int64)
        self._products.multiply(result, np.ascontiguousarray(weights, np.int64), matrix)
        return result

    def add(self, first: Array, second: Array) -> Array:
        """Centred again."""
        result: Array = np.add(first, second, dtype=np.int64)
        self._products.centre(result)
        return result

    def shift(self, vector: Array, shift: Shift, forms: Array) -> Array:
        """In one call of the kernel."""
        result = np.empty(len(vector), np.int64)
        self._products.shift(result, vector, shift.packed, forms)
        return result

    def unshift(self, functional: Array, shift: Shift, transposed: Array) -> Array:
        """In one call of the kernel."""
        result = np.empty(len(functional), np.int64)
        self._products.unshift(result, functional, shift.packed, transposed)
        return result

    def elements(self, array: Array) -> Array:
        """As ints from 0 to p - 1."""
        return (array.astype(np.int64) % self.prime).astype(object)

    def from_elements(self, elements: Sequence[Any]) -> Array:
        """From ints from 0 to p - 1."""
        return self.add(np.array(elements, np.int64), self.vector(len(elements)))


FLOATS = Numbers()
PAIRS: Numbers = Pairs()


def numbers_of(field: Field) -> Exact:
    """The fastest numbers that are exactly the elements of a field."""
    is_word = 0 < field.characteristic < WORD_PRIME_LIMIT and not field.generators
    return Residues(field.characteristic) if is_word else Exact(field)
