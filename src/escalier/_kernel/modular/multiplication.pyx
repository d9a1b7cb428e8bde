"""Multiplication by a variable in a finite quotient ring, modulo a prime."""

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate
from escalier._kernel.modular.dense cimport Dense
from escalier._kernel.modular.lanes cimport Modulus, centred, load, standard, store


@cython.final
cdef class Multiplication:
    """Where a variable sends standard monomials: to others, or to rows of a matrix of normal forms.

    `shifts` are pairs of standard monomials, by index. `border` lists those whose products are the
    rows from `first_row` on. A monomial in neither must not occur in what is multiplied.
    """

    cdef Py_ssize_t* indices  # the shifts, then the border
    cdef Py_ssize_t shift_count, border_count, first_row, largest

    def __cinit__(self, shifts, border, size_t first_row):
        listed = [index for shift in shifts for index in shift] + list(border)
        self.shift_count, self.border_count, self.first_row = len(shifts), len(border), first_row
        self.largest = max(listed, default=-1)
        self.indices = <Py_ssize_t*>allocate(len(listed), sizeof(Py_ssize_t))
        for i, index in enumerate(listed):
            self.indices[i] = <size_t>index

    def __dealloc__(self):
        free(self.indices)

    def apply(self, Dense forms not None, Dense vectors not None, Py_ssize_t source,
              Py_ssize_t target, Py_ssize_t count, Control control not None):
        """Fill `count` rows of `vectors` from `target` on with row `source` times x, x^2, ..."""
        if (forms.width != vectors.width or forms.modulus.prime != vectors.modulus.prime
                or self.largest >= forms.width or self.first_row + self.border_count > forms.height
                or not 0 <= source < vectors.height or not 0 <= target <= vectors.height - count):
            raise ValueError("the matrices do not fit")
        cdef const Modulus* modulus = &forms.modulus
        cdef int64_t* memory = <int64_t*>allocate(self.border_count + forms.stride + 8, 8)
        cdef int64_t* sums = <int64_t*>((<size_t>memory + 63) & ~<size_t>63)
        cdef int64_t* weights = sums + forms.stride
        cdef const Py_ssize_t* border = self.indices + 2 * self.shift_count
        cdef const char* vector = vectors.row(source)
        cdef Py_ssize_t i, j, row
        cdef int size = modulus.size
        cdef int64_t total
        try:
            with nogil:
                for row in range(target, target + count):
                    control.poll()
                    for i in range(self.border_count):
                        weights[i] = load(size, vector, border[i])
                    modulus.combine(modulus, sums, forms.row(self.first_row), self.border_count,
                                    forms.stride, weights)
                    for i in range(self.shift_count):
                        j = self.indices[2 * i + 1]
                        total = sums[j] + load(size, vector, self.indices[2 * i])
                        sums[j] = centred(modulus, standard(modulus, total))
                    for j in range(forms.width):
                        store(size, vectors.row(row), j, sums[j])
                    vector = vectors.row(row)
        finally:
            free(memory)
