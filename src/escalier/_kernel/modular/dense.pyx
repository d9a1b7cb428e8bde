"""Dense matrices modulo a prime."""

cimport cython
from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memmove

from escalier._kernel.memory cimport allocate_zeroed
from escalier._kernel.modular.echelon cimport harvest_echelon, reduce_by_bands, substitute_back
from escalier._kernel.modular.lanes cimport (
    LANES, centred, load, modulus_for, reserve_block, standard, store
)

cdef Py_ssize_t PARALLEL_COST = 400000  # entries in the bands, from which a round pays for threads
cdef int GROUP = 6  # blocks that a thread then takes, so that it fetches each band once for all


@cython.final
cdef class Dense:
    """A matrix, at first zero."""

    def __cinit__(self, size_t height, size_t width, uint64_t prime):
        self.modulus = modulus_for(prime)
        self.stride = (width + LANES - 1) // LANES * LANES
        self.residues = <char*>allocate_zeroed(height, self.stride * self.modulus.size)
        self.height, self.width = height, width

    def __dealloc__(self):
        free(self.residues)

    def write(self, Py_ssize_t first, values):
        """Set whole rows from `first` on, from a contiguous buffer of 64-bit values in 0..p-1."""
        cdef Py_buffer view
        cdef Py_ssize_t i, j, count
        PyObject_GetBuffer(values, &view, PyBUF_C_CONTIGUOUS)
        try:
            count = view.len // (8 * self.width) if self.width else 0
            if view.len != 8 * count * self.width or not 0 <= first <= self.height - count:
                raise ValueError("the rows do not fit the matrix")
            for i in range(count):
                for j in range(self.width):
                    store(self.modulus.size, self.row(first + i), j,
                          centred(&self.modulus, (<uint64_t*>view.buf)[i * self.width + j]))
        finally:
            PyBuffer_Release(&view)

    def read(self):
        """All entries, row by row, as 64-bit values in 0..p-1."""
        cdef bytearray values = bytearray(8 * self.height * self.width)
        cdef uint64_t* out = <uint64_t*><char*>values
        cdef Py_ssize_t i, j
        for i in range(self.height):
            for j in range(self.width):
                out[i * self.width + j] = standard(
                    &self.modulus, load(self.modulus.size, self.row(i), j)
                )
        return values

    def copy_row(self, size_t source, size_t target):
        if max(source, target) >= <size_t>self.height:
            raise IndexError(max(source, target))
        memmove(self.row(target), self.row(source), self.stride * self.modulus.size)

    def transposed(self):
        cdef Dense result = Dense(self.width, self.height, self.modulus.prime)
        cdef Py_ssize_t strip, i, j
        cdef int size = self.modulus.size
        with nogil:
            for strip in range(self.stride // LANES):
                for i in range(self.height):
                    for j in range(strip * LANES, min((strip + 1) * LANES, self.width)):
                        store(size, result.row(j), i, load(size, self.row(i), j))
        return result


cdef int reduce_share(void* space, int worker) except -1 nogil:
    return (<RowSpace>space).reduce_group(worker)


@cython.final
cdef class RowSpace:
    """The span of the rows added so far. It is of no use after an exception."""

    def __cinit__(self, Py_ssize_t width, uint64_t prime, Control control not None, int threads=1):
        self.modulus, self.control, self.width = modulus_for(prime), control, width
        self.bands = <Band*>allocate_zeroed(width + 1, sizeof(Band))
        self.blocks = <Block*>allocate_zeroed(GROUP * threads, sizeof(Block))
        self.block_count = GROUP * threads

    def __dealloc__(self):
        cdef Py_ssize_t i
        for i in range(self.band_count):
            free(self.bands[i].columns)
        for i in range(self.block_count):
            free(self.blocks[i].memory)
        free(self.bands)
        free(self.blocks)

    cdef int reduce_group(self, int worker) except -1 nogil:
        """Load this worker's blocks of the round, and clear the known pivots from them."""
        cdef Py_ssize_t b, j, first
        cdef Py_ssize_t begin = self.round_blocks * worker // self.round_workers
        cdef Py_ssize_t end = self.round_blocks * (worker + 1) // self.round_workers
        cdef Block* block
        for b in range(begin, end):
            block, first = self.blocks + b, self.begin + b * LANES
            reserve_block(block, self.width)
            for j in range(self.width):
                block.listed[j] = j
            self.modulus.deposit(&self.modulus, block.sums, block.touched, block.listed, self.width,
                                 self.source.row(first), self.source.stride,
                                 min(self.end - first, LANES))
        for first in range(0, self.band_count, 2):
            self.control.poll()
            for b in range(begin, end):
                reduce_by_bands(&self.modulus, self.blocks + b, self.bands + first,
                                min(self.band_count - first, 2))
        return 0

    def add(self, Dense matrix not None, Py_ssize_t begin, Py_ssize_t end):
        """Add the rows begin..end-1, and list those that are independent of all before them."""
        cdef Py_ssize_t known, i
        cdef int b, lane
        cdef unsigned lanes
        if (matrix.width != self.width or matrix.modulus.prime != self.modulus.prime
                or not 0 <= begin <= end <= matrix.height):
            raise ValueError("the rows do not fit the space")
        cdef bytearray independent = bytearray(end - begin)
        cdef char* flags = independent
        self.source, self.begin, self.end = matrix, begin, end
        with nogil:
            while self.begin < end and self.rank < self.width:
                self.control.poll()
                known, self.round_blocks = self.band_count, 1
                if self.rank * self.width > PARALLEL_COST:
                    self.round_blocks = min(self.block_count, (end - self.begin - 1) // LANES + 1)
                self.round_workers = min(self.round_blocks, self.block_count // GROUP)
                self.control.run(reduce_share, <void*>self, self.round_workers)
                for b in range(self.round_blocks):
                    reduce_by_bands(&self.modulus, self.blocks + b, self.bands + known,
                                    self.band_count - known)
                    lanes = harvest_echelon(&self.modulus, self.blocks + b, 0, self.width,
                                            self.bands + self.band_count)
                    self.rank += self.bands[self.band_count].count
                    self.band_count += lanes != 0
                    for lane in range(min(end - self.begin, LANES)):
                        flags[self.begin - begin + lane] = lanes >> lane & 1
                    self.begin += LANES
        self.source = None
        return [begin + i for i in range(end - begin) if flags[i]]

    def relations(self):
        """The pivot columns, the other columns, and for each of those a vector of the kernel.

        Row k of the matrix says: other column k + sum of entry i * pivot column i = 0.
        """
        cdef Py_ssize_t b, i, j
        cdef Band reduced
        cdef Band* band
        cdef int size = self.modulus.size
        with nogil:
            for b in range(self.band_count - 2, -1, -1):
                self.control.poll()
                substitute_back(&self.modulus, self.blocks, self.width, self.bands + b,
                                self.band_count - b, &reduced)
                free(self.bands[b].columns)
                self.bands[b] = reduced
        pivots = sorted([self.bands[b].keys[i] for b in range(self.band_count)
                         for i in range(self.bands[b].count)])
        others = sorted(set(range(self.width)).difference(pivots))
        cdef Dense result = Dense(len(others), len(pivots), self.modulus.prime)
        cdef Py_ssize_t* place = <Py_ssize_t*>allocate_zeroed(self.width, sizeof(Py_ssize_t))
        try:
            for columns in pivots, others:
                for i, j in enumerate(columns):
                    place[j] = i
            for b in range(self.band_count):
                band = self.bands + b
                for j in range(band.width):
                    for i in range(band.count):
                        store(size, result.row(place[band.columns[j]]), place[band.keys[i]],
                              load(size, band.residues, i * band.stride + j))
        finally:
            free(place)
        return pivots, others, result
