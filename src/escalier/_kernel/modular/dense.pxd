cimport cython

from escalier._kernel.control cimport Control
from escalier._kernel.modular.echelon cimport Band
from escalier._kernel.modular.lanes cimport Block, Modulus


@cython.final
cdef class Dense:
    cdef Modulus modulus
    cdef readonly Py_ssize_t height, width
    cdef Py_ssize_t stride  # the width rounded up to whole blocks; the padding is zero
    cdef char* residues     # [height][stride]

    cdef inline char* row(self, Py_ssize_t index) noexcept nogil:
        return self.residues + index * self.stride * self.modulus.size


@cython.final
cdef class RowSpace:
    cdef Modulus modulus
    cdef Control control
    cdef readonly Py_ssize_t width, rank
    cdef Band* bands        # [width + 1]
    cdef Block* blocks      # a few for each thread
    cdef Py_ssize_t band_count
    cdef int block_count, round_blocks, round_workers
    cdef Dense source       # with the next two, the rows of the round under way
    cdef Py_ssize_t begin, end

    cdef int reduce_group(self, int worker) except -1 nogil
