"""Replaying the matrices of an F4 run with other numbers (Traverso, 1988)."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint64_t

from escalier._kernel.control cimport Control
from escalier._kernel.f4.elimination cimport REPLAY, Elimination
from escalier._kernel.f4.matrix cimport Matrix
from escalier._kernel.lifting.shape cimport Entry
from escalier._kernel.memory cimport NONE, check_ceiling
from escalier._kernel.modular.lanes cimport load, store


@cython.final
cdef class Trace:
    def __cinit__(self):
        self.inputs, self.matrices, self.results = [], [], []

    cdef bytes image(self, Values values):
        cdef int size = values.modulus.size
        check_ceiling(self.shape.size * size)
        cdef bytes image = PyBytes_FromStringAndSize(NULL, self.shape.size * size)
        cdef char* out = image
        cdef const char* tail
        cdef Entry entry
        cdef Py_ssize_t i, j, sign
        for i in range(self.shape.count):
            entry, tail = self.shape.entries[i], values.tails[<Py_ssize_t>self.results[i]]
            sign = 1 if entry.lead == NONE else -1
            for j in range(entry.length):
                store(size, out, entry.offset + j, sign * load(size, tail, j))
        return image

    def replay(self, list inputs, uint64_t prime, Control control):
        """The image of the result for inputs with the same monomials, or None if they do not fit.

        Rows that came to nothing the first time are skipped.
        """
        cdef Values values = Values(prime)
        cdef Elimination elimination = Elimination(control, 1, REPLAY)
        cdef Matrix matrix
        values.extend(self.element_count)
        for (element, with_lead), terms in zip(self.inputs, inputs, strict=True):
            if not values.read_input(element, terms, with_lead):
                return None
        for matrix in self.matrices:
            elimination.run(matrix, values, -1)
            if not elimination.deliver():
                return None
        return self.image(values)
