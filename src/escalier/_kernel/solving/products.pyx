"""Products of a vector and a matrix that skip zeros, modulo a prime or in any field."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate, check_ceiling
from escalier._kernel.modular.lanes cimport LANES, Modulus, modulus_for

ROW_MULTIPLE = LANES

ctypedef fused residue_t:
    int32_t
    int64_t


def check_memory(size_t extra_bytes):
    """Raise if an array of this size would pass the memory ceiling."""
    if extra_bytes >> 20:
        check_ceiling(extra_bytes)


@cython.final
cdef class ResidueProducts:
    """Arithmetic on centred residues modulo a prime below 2^63."""

    cdef Modulus modulus

    def __cinit__(self, uint64_t prime):
        self.modulus = modulus_for(prime)

    def multiply(self, int64_t[::1] out, const int64_t[::1] weights, matrix):
        """Set `out` to weights * matrix.

        The rows of the matrix are padded to a multiple of ROW_MULTIPLE entries, which have 32 bits
        for a prime below 2^31 and otherwise 64.
        """
        if self.modulus.size == 4:
            combine[int32_t](&self.modulus, out, weights, matrix)
        else:
            combine[int64_t](&self.modulus, out, weights, matrix)

    def centre(self, int64_t[::1] sums):
        """Turn sums of two residues into residues."""
        cdef Py_ssize_t i
        cdef int64_t prime = self.modulus.prime, half = self.modulus.half
        for i in range(sums.shape[0]):
            sums[i] += prime * (sums[i] < -half) - prime * (sums[i] > half)


cdef int combine(
    const Modulus* modulus,
    int64_t[::1] out,
    const int64_t[::1] weights,
    const residue_t[:, :] matrix,
) except -1:
    cdef Py_ssize_t i, used = 0, end = 0
    cdef size_t width = (out.shape[0] + LANES - 1) // LANES * LANES
    cdef size_t row_bytes = width * sizeof(residue_t)
    if (
        matrix.shape[0] != weights.shape[0]
        or matrix.shape[1] != out.shape[0]
        or (matrix.shape[0] > 1 and width and <size_t>matrix.strides[0] != row_bytes)
    ):
        raise ValueError("the matrix has the wrong shape")
    for i in range(weights.shape[0]):
        if weights[i]:
            used, end = used + 1, i + 1
    if used == 0 or width == 0:
        out[:] = 0
        return 0

    # Layout: slack for alignment, the sums, and if few rows count, their weights and copies.
    cdef Py_ssize_t copies = used if 3 * used < end else 0
    cdef char* memory = <char*>allocate(64 + 8 * width + copies * (8 + row_bytes), 1)
    cdef int64_t* sums = <int64_t*>(memory + (-<size_t>memory & 63))
    cdef int64_t* kept = sums + width
    cdef char* rows = <char*>(kept + copies)
    with nogil:
        if copies:
            used = 0
            for i in range(end):
                if weights[i]:
                    kept[used] = weights[i]
                    memcpy(rows + used * row_bytes, &matrix[i, 0], row_bytes)
                    used += 1
            modulus.combine(modulus, sums, rows, used, width, kept)
        else:
            modulus.combine(modulus, sums, &matrix[0, 0], end, width, &weights[0])
        memcpy(&out[0], sums, 8 * out.shape[0])
    free(memory)
    return 0


def multiply_objects(object[:] out, object[:] weights, object[:, :] matrix, zero):
    """Add weights * matrix to `out`. Entries that are the very object `zero` cost nothing."""
    cdef Py_ssize_t i, j
    cdef Control control = Control()
    if matrix.shape[0] != weights.shape[0] or matrix.shape[1] != out.shape[0]:
        raise ValueError("the matrix has the wrong shape")
    for i in range(weights.shape[0]):
        weight = weights[i]
        if weight is not zero and weight:
            for j in range(out.shape[0]):
                if matrix[i, j] is not zero:
                    control.poll()
                    product = weight * matrix[i, j]
                    out[j] = product if out[j] is zero else out[j] + product
