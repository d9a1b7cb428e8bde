"""Integer matrices: their images modulo primes, and exact products with very long numbers."""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.gmp cimport (
    __mpz_struct, mpn_mod_1, mpz_addmul, mpz_clear, mpz_init, mpz_set_ui
)
from escalier._kernel.memory cimport allocate
from escalier._kernel.modular.dense cimport Dense
from escalier._kernel.modular.lanes cimport centred, store
from escalier._kernel.polynomials.integers cimport set_from_int, to_int


@cython.final
cdef class IntegerRows:
    """Rows of integers, all of one width. One thread at a time may `combine` them."""

    cdef Py_ssize_t height, width, count
    cdef __mpz_struct* numbers  # [count]: the rows, then a row of sums, then one coefficient

    def __cinit__(self, list rows, Py_ssize_t width):
        cdef Py_ssize_t i, j
        self.height, self.width = len(rows), width
        self.numbers = <__mpz_struct*>allocate((len(rows) + 1) * width + 1, sizeof(__mpz_struct))
        self.count = (len(rows) + 1) * width + 1
        for i in range(self.count):
            mpz_init(self.numbers + i)
        for i, row in enumerate(rows):
            for j, entry in zip(range(width), row, strict=True):
                set_from_int(self.numbers + i * width + j, int(entry))

    def __dealloc__(self):
        cdef Py_ssize_t i
        for i in range(self.count):
            mpz_clear(self.numbers + i)
        free(self.numbers)

    def columns_modulo(self, uint64_t prime):
        """The transposed matrix modulo a prime."""
        cdef Dense matrix = Dense(self.width, self.height, prime)
        cdef Py_ssize_t i, j
        cdef __mpz_struct* entry
        cdef uint64_t value
        with nogil:
            for i in range(self.height):
                for j in range(self.width):
                    entry = self.numbers + i * self.width + j
                    value = mpn_mod_1(entry._mp_d, max(entry._mp_size, -entry._mp_size), prime)
                    if value and entry._mp_size < 0:
                        value = prime - value
                    store(matrix.modulus.size, matrix.row(j), i, centred(&matrix.modulus, value))
        return matrix

    def combine(self, indices, coefficients, Control control not None):
        """The sum of some rows, each times a coefficient."""
        cdef Py_ssize_t i, j
        cdef __mpz_struct* sums = self.numbers + self.height * self.width
        cdef __mpz_struct* factor = sums + self.width
        for j in range(self.width):
            mpz_set_ui(sums + j, 0)
        for i, coefficient in zip(indices, coefficients, strict=True):
            if not 0 <= i < self.height:
                raise IndexError(i)
            control.poll()
            set_from_int(factor, int(coefficient))
            for j in range(self.width):
                mpz_addmul(sums + j, factor, self.numbers + i * self.width + j)
        return [to_int(sums + j) for j in range(self.width)]
