"""Replaying the matrices of an F4 run with other numbers (Traverso, 1988)."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.f4.elimination cimport Elimination
from escalier._kernel.f4.matrix cimport Matrix
from escalier._kernel.f4.schedule cimport CHECK, REPLAY
from escalier._kernel.lifting.shape cimport Entry
from escalier._kernel.memory cimport NONE, allocate, check_ceiling
from escalier._kernel.modular.lanes cimport load, store


cdef inline void copy_signed(const int size, char* out, const char* residues, Py_ssize_t count,
                             int sign) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(count):
        store(size, out, j, sign * load(size, residues, j))


@cython.final
cdef class Trace:
    def __cinit__(self):
        self.inputs, self.matrices, self.spare = [], [], []

    def __dealloc__(self):
        free(self.results)

    cdef int finish(self, Shape shape, list elements, Py_ssize_t element_count) except -1:
        self.shape, self.element_count = shape, element_count
        self.results = <uint32_t*>allocate(len(elements), sizeof(uint32_t))
        for i, element in enumerate(elements):
            self.results[i] = element
        return 0

    cdef bytes image(self, Values values):
        cdef int size = values.modulus.size
        check_ceiling(self.shape.size * size)
        cdef bytes image = PyBytes_FromStringAndSize(NULL, self.shape.size * size)
        cdef char* out = image
        cdef const char* tail
        cdef Entry entry
        cdef Py_ssize_t i, sign
        with nogil:
            for i in range(self.shape.count):
                entry, tail = self.shape.entries[i], values.tails[self.results[i]]
                sign = 1 if entry.lead == NONE else -1
                if size == 4:
                    copy_signed(4, out + 4 * entry.offset, tail, entry.length, sign)
                else:
                    copy_signed(8, out + 8 * entry.offset, tail, entry.length, sign)
        return image

    def replay(self, list inputs, uint64_t prime, Control control not None, bint check=False):
        """For inputs with the same monomials: the image of the result, or None if they do not fit.

        Rows that came to nothing the first time are skipped, unless `check` asks to see that they
        do so again. The image comes in a pair with whether that rests on random mixtures.
        """
        cdef Values values = Values(prime), used
        cdef Elimination elimination
        cdef Matrix matrix
        cdef bint fits = True
        cdef int threads = control.threads if check else 1
        elimination, used = self.spare.pop() if self.spare else (None, None)
        if elimination is None or elimination.worker_count != threads:
            elimination = Elimination(threads)
        elimination.restart(control, CHECK if check else REPLAY,
                            control.settings.random_bits(prime) if check else 0)
        if used is not None and used.modulus.size == values.modulus.size:
            used.modulus, values = values.modulus, used
        values.extend(self.element_count)
        for (element, with_lead), terms in zip(self.inputs, inputs, strict=True):
            if not values.read_input(element, terms, with_lead):
                return None
        for matrix in self.matrices:
            if fits and (check or matrix.output_count):
                elimination.run(matrix, values, -1)
                with nogil:
                    fits = elimination.deliver()
        result = (self.image(values), elimination.guessed) if fits else None
        self.spare.append((elimination, values))
        return result
