"""Matrices of the values of monomials, and of their derivatives, at points modulo a prime."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.lifting.shape cimport Shape, new_indices
from escalier._kernel.memory cimport NONE, allocate
from escalier._kernel.modular.dense cimport Dense
from escalier._kernel.modular.lanes cimport Modulus, centred, store
from escalier._kernel.points.residues cimport Prime, power, prime_of, product
from escalier._kernel.polynomials.terms cimport Context

from array import array
from math import comb


@cython.final
cdef class Monomials:
    """Monomials, prepared for evaluation modulo any prime.

    A point's values fill an array: first the powers of single variables that occur, then products,
    each of two earlier entries.
    """

    cdef readonly Py_ssize_t count
    cdef Py_ssize_t variable_count, power_count, product_count
    cdef list monomials
    cdef uint32_t* variables   # [power_count], increasing
    cdef uint32_t* exponents   # [power_count], increasing for each variable
    cdef uint32_t* factors     # [product_count][2]
    cdef uint32_t* places      # [count]: the entry of each monomial; 1 comes after the products

    def __cinit__(self, monomials, Py_ssize_t variable_count):
        self.monomials = list(monomials)
        self.count, self.variable_count = len(self.monomials), variable_count
        if any([len(monomial) != variable_count for monomial in self.monomials]):
            raise ValueError("a monomial does not fit")
        supports = [[(v, e) for v, e in enumerate(monomial) if e] for monomial in self.monomials]
        powers = sorted({factor for support in supports for factor in support})
        place = {factor: i for i, factor in enumerate(powers)}
        products, places = {}, []
        for support in supports:
            entry = place[support[0]] if support else None
            for factor in support[1:]:
                entry = products.setdefault((entry, place[factor]), len(powers) + len(products))
            places.append(entry)
        self.power_count, self.product_count = len(powers), len(products)
        self.variables = new_indices([v for v, _ in powers], len(powers))
        self.exponents = new_indices([e for _, e in powers], len(powers))
        self.factors = new_indices([i for pair in products for i in pair], 2 * len(products))
        one = len(powers) + len(products)
        self.places = new_indices([one if i is None else i for i in places], self.count)

    def __dealloc__(self):
        free(self.variables)
        free(self.exponents)
        free(self.factors)
        free(self.places)

    def evaluate(self, Dense matrix not None, const uint64_t[::1] coordinates, list derivatives,
                 Control control not None, bint transposed=False):
        """Put the values at point i into row i (or column i) of the matrix, from its start.

        `coordinates` holds the points in turn. `derivatives` has an item for each point: None for
        the value, or the orders of a Hasse derivative, which is a Taylor coefficient.
        """
        cdef Py_ssize_t i, j, points = len(derivatives), n = self.variable_count
        cdef Py_ssize_t down = matrix.stride, across = 1
        cdef Prime prime = prime_of(matrix.modulus.prime)
        cdef const uint64_t* point
        cdef const uint64_t[::1] binomials
        height, width = (self.count, points) if transposed else (points, self.count)
        if coordinates.shape[0] != points * n or matrix.height < height or matrix.width < width:
            raise ValueError("the points do not fit the matrix")
        if transposed:
            down, across = across, down
        known = {}
        cdef Modulus modulus = matrix.modulus
        cdef uint64_t value
        cdef uint64_t* values = <uint64_t*>allocate(self.power_count + self.product_count + 1, 8)
        values[self.power_count + self.product_count] = 1
        try:
            for i in range(points):
                point, orders = &coordinates[i * n] if n else NULL, derivatives[i]
                if orders is None:
                    self.fill_powers(prime, point, values)
                else:
                    if orders not in known:
                        known[orders] = self.binomials(orders, prime.value)
                    binomials = known[orders]
                    self.fill_lowered_powers(prime, point, orders, values)
                self.fill_products(prime, values)
                for j in range(self.count):
                    value = values[self.places[j]]
                    if orders is not None:
                        value = product(prime, value, binomials[j])
                    store(modulus.size, matrix.residues, i * down + j * across,
                          centred(&modulus, value))
                if not i & 15:
                    control.poll()
        finally:
            free(values)

    cdef void fill_powers(self, Prime prime, const uint64_t* point,
                          uint64_t* powers) noexcept nogil:
        cdef Py_ssize_t k
        cdef uint64_t base, step
        for k in range(self.power_count):
            base = point[self.variables[k]]
            if k and self.variables[k - 1] == self.variables[k]:
                step = power(prime, base, self.exponents[k] - self.exponents[k - 1])
                powers[k] = product(prime, powers[k - 1], step)
            else:
                powers[k] = power(prime, base, self.exponents[k])

    cdef int fill_lowered_powers(self, Prime prime, const uint64_t* point, orders,
                                 uint64_t* powers) except -1:
        cdef Py_ssize_t k, exponent
        for k in range(self.power_count):
            exponent = self.exponents[k] - <Py_ssize_t>orders[self.variables[k]]
            powers[k] = power(prime, point[self.variables[k]], max(exponent, 0))
        return 0

    cdef void fill_products(self, Prime prime, uint64_t* values) noexcept nogil:
        cdef Py_ssize_t k
        cdef const uint32_t* factors = self.factors
        cdef uint64_t* out = values + self.power_count
        for k in range(self.product_count):
            out[k] = product(prime, values[factors[2 * k]], values[factors[2 * k + 1]])

    cdef binomials(self, orders, prime):
        """The constant that a derivative puts before each monomial."""
        result = array("Q", [1]) * self.count
        for v, order in enumerate(orders):
            if order:
                for j, monomial in enumerate(self.monomials):
                    result[j] = result[j] * comb(monomial[v], order) % prime
        return result


def set_column(Dense matrix not None, Py_ssize_t column, rows, values):
    """Write values in 0..p-1 into some rows of one column."""
    cdef Py_ssize_t row
    cdef uint64_t value
    for row, value in zip(rows, values, strict=True):
        if not (0 <= row < matrix.height and 0 <= column < matrix.width):
            raise IndexError((row, column))
        store(matrix.modulus.size, matrix.row(row), column, centred(&matrix.modulus, value))


def combinations_shape(Context context not None, monomials, Py_ssize_t count):
    """The shape of `count` combinations of increasing monomials, for `Shape.relations_image`."""
    cdef Shape shape = Shape.of_relations(context, monomials, [], [])
    for _ in range(count):
        shape.add_entry(NONE, 0, shape.index_count)
    return shape
