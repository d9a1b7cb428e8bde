"""The coefficients of a basis modulo one prime."""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from escalier._kernel.lifting.shape cimport denominator_residue
from escalier._kernel.memory cimport allocate, reserve
from escalier._kernel.modular.echelon cimport row_of
from escalier._kernel.modular.lanes cimport centred, invert, load, modulus_for, multiply, store


cdef const Output* find_output(const Output* outputs, Py_ssize_t count,
                               uint32_t key) noexcept nogil:
    cdef Py_ssize_t low = 0, high = count
    while low < high:
        if outputs[(low + high) // 2].key < key:
            low = (low + high) // 2 + 1
        else:
            high = (low + high) // 2
    return outputs + low if low < count and outputs[low].key == key else NULL


cdef inline bint rearrange(const int size, const char* row, const uint32_t* row_columns,
                           Py_ssize_t width, char* tail, const uint32_t* tail_columns,
                           Py_ssize_t length) noexcept nogil:
    """Copy a row to other columns. Returns whether they hold all its non-zero entries."""
    cdef Py_ssize_t j, k = 0, common = min(width, length)
    cdef int64_t value
    if not memcmp(row_columns + width - common, tail_columns + length - common, 4 * common):
        memcpy(tail + (length - common) * size, row + (width - common) * size, common * size)
        width, length = width - common, length - common
    memset(tail, 0, length * size)
    for j in range(width):
        value = load(size, row, j)
        if value:
            while k < length and tail_columns[k] < row_columns[j]:
                k += 1
            if k == length or tail_columns[k] != row_columns[j]:
                return False
            store(size, tail, k, value)
    return True


@cython.final
cdef class Values:
    def __cinit__(self, uint64_t prime):
        self.modulus = modulus_for(prime)

    def __dealloc__(self):
        cdef Py_ssize_t i
        for i in range(self.capacity):
            free(self.tails[i])
        free(self.tails)

    cdef int extend(self, Py_ssize_t element_count) except -1 nogil:
        cdef Py_ssize_t known = self.capacity
        reserve(&self.tails, &self.capacity, element_count, sizeof(char*))
        if self.capacity > known:
            memset(self.tails + known, 0, (self.capacity - known) * sizeof(char*))
        return 0

    cdef char* tail(self, Py_ssize_t element, Py_ssize_t length) except NULL nogil:
        if self.tails[element] == NULL:
            self.tails[element] = <char*>allocate(length, self.modulus.size)
        return self.tails[element]

    cdef bint read_input(self, Py_ssize_t element, Terms terms, bint with_lead) except -1 nogil:
        cdef Modulus* modulus = &self.modulus
        cdef int64_t scale, value
        cdef Py_ssize_t i
        if with_lead:
            scale = -centred(modulus, terms.residue(0, modulus.prime))
        else:
            scale = denominator_residue(terms, modulus)
        if not scale:
            return False
        scale = invert(modulus, scale)
        self.extend(element + 1)
        cdef char* tail = self.tail(element, terms.length - with_lead)
        for i in range(with_lead, terms.length):
            value = centred(modulus, terms.residue(i, modulus.prime))
            store(modulus.size, tail, i - with_lead,
                  value * scale if -1 <= scale <= 1 else multiply(modulus, value, scale))
        return True

    cdef bint read_band(self, const Band* band, const Output* outputs, Py_ssize_t output_count,
                        const uint32_t* columns) except -1 nogil:
        cdef const Output* output
        cdef int i
        for i in range(band.count):
            output = find_output(outputs, output_count, band.keys[i])
            if output == NULL or not rearrange(
                self.modulus.size, row_of(&self.modulus, band, i), band.columns, band.width,
                self.tail(output.element, output.length), columns + output.offset, output.length,
            ):
                return False
        return True
