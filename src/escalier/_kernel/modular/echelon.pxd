from libc.stdint cimport uint32_t

from escalier._kernel.modular.lanes cimport LANES, Block, Modulus


# Up to LANES rows, stored densely over the columns where any of them is not zero.
# In an echelon form, row i also has -1 in the column keys[i], which `columns` leaves out: it
# says "column keys[i] equals this combination of later columns".
cdef struct Band:
    int count
    uint32_t keys[LANES]
    Py_ssize_t width, stride
    uint32_t* columns  # [width + AHEAD], increasing; owned, with the residues behind them
    char* residues     # [count][stride]


# What it took to reduce a block.
cdef struct Effort:
    Py_ssize_t cost      # the entries read, and two more for each column written
    Py_ssize_t entries
    Py_ssize_t products  # of those entries with factors that were not zero


# Move the lanes `lanes` (a bit each) of the columns begin..end-1 into a band, and clear them.
cdef int harvest(const Modulus* modulus, Block* block, Py_ssize_t begin, Py_ssize_t end,
                 unsigned lanes, Band* band) except -1 nogil

# The same, but bring the rows to reduced echelon form. Returns the lanes that were independent.
cdef int harvest_echelon(const Modulus* modulus, Block* block, Py_ssize_t begin, Py_ssize_t end,
                         Band* band) except -1 nogil

# Clear the pivot columns of these bands from the block. No band may hold an earlier one's pivots.
cdef Effort reduce_by_bands(const Modulus* modulus, Block* block, const Band* bands,
                            Py_ssize_t count) noexcept nogil

# Make `reduced` a copy of bands[0] with the pivots of the other bands cleared.
cdef int substitute_back(const Modulus* modulus, Block* block, Py_ssize_t end, const Band* bands,
                         Py_ssize_t count, Band* reduced) except -1 nogil

cdef bint is_sparse(const Modulus* modulus, const Band* band) noexcept nogil


cdef inline void charge(Effort* effort, Py_ssize_t length, int rows, int factors) noexcept nogil:
    effort.cost += (rows + 2) * length
    effort.entries += rows * length
    effort.products += factors * length


cdef inline char* row_of(const Modulus* modulus, const Band* band, Py_ssize_t row) noexcept nogil:
    return band.residues + row * band.stride * modulus.size
