"""Products of a vector and a matrix that skip zeros, modulo a prime or in any field."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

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
cdef class Shift:
    """Where multiplication by a variable takes the entries of a vector.

    `places` gives the new position of each, or -1 for those that leave the staircase.
    """

    cdef Py_ssize_t size, leaving_count
    cdef Py_ssize_t* leaving  # owns one block with the other two
    cdef Py_ssize_t* staying
    cdef Py_ssize_t* targets

    def __cinit__(self, list places not None):
        cdef Py_ssize_t i, place, left = 0
        self.size, self.leaving_count = len(places), places.count(-1)
        self.leaving = <Py_ssize_t*>allocate(2 * self.size + 1, sizeof(Py_ssize_t))
        self.staying, self.targets = self.leaving + self.leaving_count, self.leaving + self.size
        for i, place in enumerate(places):
            if not -1 <= place < self.size:
                raise IndexError(place)
            if place == -1:
                self.leaving[left] = i
                left += 1
            else:
                self.staying[i - left], self.targets[i - left] = i, place

    def __dealloc__(self):
        free(self.leaving)

    cdef int check(self, Py_ssize_t first, Py_ssize_t second) except -1:
        if not first == second == self.size:
            raise ValueError("a vector has the wrong length")
        return 0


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
        self.product(&out[0], out.shape[0], &weights[0], weights.shape[0], matrix)

    def shift(self, int64_t[::1] out, const residue_t[:] vector, Shift shift not None, matrix):
        """Move the entries that stay, and add the rows of the matrix for those that leave."""
        cdef Py_ssize_t i, target
        shift.check(out.shape[0], vector.shape[0])
        cdef int64_t* weights = <int64_t*>allocate(shift.leaving_count + 1, 8)
        try:
            for i in range(shift.leaving_count):
                weights[i] = vector[shift.leaving[i]]
            self.product(&out[0], shift.size, weights, shift.leaving_count, matrix)
        finally:
            free(weights)
        for i in range(shift.size - shift.leaving_count):
            target = shift.targets[i]
            out[target] = self.centred(out[target] + vector[shift.staying[i]])

    def unshift(
        self, int64_t[::1] out, const residue_t[:] vector, Shift shift not None, transposed
    ):
        """The transpose of `shift`, from the transpose of its matrix."""
        cdef Py_ssize_t i
        shift.check(out.shape[0], vector.shape[0])
        cdef int64_t* sums = <int64_t*>allocate(shift.leaving_count + 1, 8)
        try:
            for i in range(shift.size):
                out[i] = vector[i]
            self.product(sums, shift.leaving_count, &out[0], shift.size, transposed)
            for i in range(shift.leaving_count):
                out[shift.leaving[i]] = sums[i]
        finally:
            free(sums)
        for i in range(shift.size - shift.leaving_count):
            out[shift.staying[i]] = vector[shift.targets[i]]

    cdef int product(
        self, int64_t* out, Py_ssize_t length, const int64_t* weights, Py_ssize_t count, matrix
    ) except -1:
        if self.modulus.size == 4:
            return combine[int32_t](&self.modulus, out, length, weights, count, matrix)
        return combine[int64_t](&self.modulus, out, length, weights, count, matrix)

    cdef inline int64_t centred(self, int64_t total) noexcept:
        cdef int64_t prime = self.modulus.prime, half = self.modulus.half
        return total + prime * (total < -half) - prime * (total > half)

    def centre(self, int64_t[::1] sums):
        """Turn sums of two residues into residues."""
        cdef Py_ssize_t i
        for i in range(sums.shape[0]):
            sums[i] = self.centred(sums[i])


cdef int combine(
    const Modulus* modulus,
    int64_t* out,
    Py_ssize_t length,
    const int64_t* weights,
    Py_ssize_t count,
    const residue_t[:, :] matrix,
) except -1:
    cdef Py_ssize_t i, used = 0, end = 0
    cdef size_t width = (length + LANES - 1) // LANES * LANES
    cdef size_t row_bytes = width * sizeof(residue_t)
    if (
        matrix.shape[0] != count
        or matrix.shape[1] != length
        or (matrix.shape[0] > 1 and width and <size_t>matrix.strides[0] != row_bytes)
    ):
        raise ValueError("the matrix has the wrong shape")
    for i in range(count):
        if weights[i]:
            used, end = used + 1, i + 1
    if used == 0 or width == 0:
        memset(out, 0, 8 * length)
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
            modulus.combine(modulus, sums, &matrix[0, 0], end, width, weights)
        memcpy(out, sums, 8 * length)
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
