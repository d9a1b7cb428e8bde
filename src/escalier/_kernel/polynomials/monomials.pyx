"""Packed monomials. The layout is described in monomials.pxd."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.memory cimport allocate, allocate_zeroed

from escalier.errors import SizeLimitError


class LayoutOverflow(Exception):
    """A monomial does not fit its layout. It never leaves the kernels."""


cdef int overflow() except -1 nogil:
    with gil:
        raise LayoutOverflow


cdef bint is_exponent(tuple row) except -1:
    return len(row) == 1 and abs(row[0][1]) == 1


cdef bint is_mixed(tuple row) except -1:
    return len({weight > 0 for _, weight in row}) > 1


def narrowest_layout(Py_ssize_t variable_count, tuple order_rows):
    """The layout with the fewest words for an order, and among those the most room."""
    covered = {row[0][0] for row in order_rows if is_exponent(row)}
    exponents = [((i, 1),) for i in range(variable_count) if i not in covered]
    # A row of mixed signs can be small on a monomial and large on its divisor. One more field
    # keeps out the monomials for which that would matter.
    bounds = [
        tuple([(i, 2 * abs(weight)) for i, weight in row]) for row in order_rows if is_mixed(row)
    ]
    rows = (*order_rows, *exponents, *bounds)
    return Layout(variable_count, rows, 32 if len(rows) <= 2 else 16 if len(rows) <= 4 else 8)


@cython.final
cdef class Layout:
    """Where each of the linear forms `rows` lies in a monomial. Exponents get 32 bits at most."""

    def __cinit__(self, Py_ssize_t variable_count, tuple rows, int bits):
        cdef Py_ssize_t i, word = 0, weight_count = 0
        cdef int width, unused = 64
        cdef BitField* field
        self.variable_count, self.rows, self.bits = variable_count, rows, bits
        self.field_count = len(rows)
        self.fields = <BitField*>allocate(len(rows), sizeof(BitField))
        self.exponent_fields = <BitField*>allocate(variable_count, sizeof(BitField))
        self.weights = <Weight*>allocate(sum(map(len, rows)), sizeof(Weight))
        self.one = <uint64_t*>allocate_zeroed(len(rows) + 1, sizeof(uint64_t))
        self.guards = <uint64_t*>allocate_zeroed(len(rows) + 1, sizeof(uint64_t))
        for i, row in enumerate(rows):
            width = min(bits, 32) if is_exponent(row) else bits
            if width > unused:
                word, unused = word + 1, 64
            unused -= width
            for variable, weight in row:
                self.weights[weight_count] = Weight(variable, weight)
                weight_count += 1
            field = &self.fields[i]
            field[0] = BitField(word, unused, (<uint64_t>1 << (width - 1)) - 1, 0, weight_count)
            if is_mixed(row):
                field.bias = <int64_t>1 << (width - 2)
            elif row[0][1] < 0:
                field.bias = field.largest
            if is_exponent(row):
                self.exponent_fields[<Py_ssize_t>row[0][0]] = field[0]
            self.one[word] |= <uint64_t>field.bias << unused
            self.guards[word] |= (field.largest + 1) << unused
        self.words = word + 1

    def __dealloc__(self):
        free(self.fields)
        free(self.exponent_fields)
        free(self.weights)
        free(self.one)
        free(self.guards)

    cdef Layout wider(self):
        cdef Layout made
        if self.bits == 64:
            raise SizeLimitError(f"an exponent would exceed the limit of 2^31 - 1 = {MAX_EXPONENT}")
        if self.next_wider is None:
            made = Layout(self.variable_count, self.rows, 2 * self.bits)
            if self.next_wider is None:  # unless another thread came first
                self.next_wider = made
        return self.next_wider

    cdef bint pack(self, const uint32_t* exponents, uint64_t* out) noexcept nogil:
        cdef Py_ssize_t i, k = 0
        cdef uint64_t value
        cdef BitField* field
        for i in range(self.words):
            out[i] = 0
        for i in range(self.field_count):
            field = &self.fields[i]
            value = field.bias
            while k < field.weights_end:
                value += <uint64_t>self.weights[k].value * exponents[self.weights[k].variable]
                k += 1
            if value > field.largest:
                return False
            out[field.word] |= value << field.shift
        return True

    cdef void unpack(self, const uint64_t* monomial, uint32_t* out) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.variable_count):
            out[i] = self.exponent(monomial, i)
