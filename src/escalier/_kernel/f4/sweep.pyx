"""The heart of F4: one pass over the reducers for a block of rows."""

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memcpy, memset

from escalier._kernel.f4.matrix cimport Row
from escalier._kernel.memory cimport NONE
from escalier._kernel.modular.lanes cimport LANES, PANEL, column_of, next_touched
from escalier._kernel.platform cimport prefetch

cdef Py_ssize_t CACHED_SUMS = 100000
cdef int64_t MINUS_ONE = -1  # as a residue of either size


cdef inline void clear(int64_t* column, int lanes) noexcept nogil:
    memset(column, 0, 4 * LANES)
    if lanes == LANES:
        memset(column + LANES // 2, 0, 4 * LANES)


cdef void widen(Block* block, Py_ssize_t begin, Py_ssize_t end) noexcept nogil:
    """Move columns of half the lanes to their full places, from the last, which is then free."""
    cdef Py_ssize_t index
    for index in range(end - 1, begin - 1, -1):
        if block.touched[index]:
            memcpy(column_of(block, index), block.sums + index * LANES // 2, 4 * LANES)
            clear(block.sums + index * LANES // 2, LANES // 2)


cdef inline void look_ahead(Matrix matrix, const Row* rows, const Block* block, Py_ssize_t index,
                            Py_ssize_t end, size_t lanes) noexcept nogil:
    """Ask for the first columns of the next row. The SIMD loop asks for the others in time."""
    cdef Py_ssize_t j, near = next_touched(block, index + 1, end)
    if near >= end:
        return
    cdef const uint32_t* columns = matrix.columns + rows[near].offset
    for j in range(min(rows[near].segment, 12)):
        prefetch(block.sums + columns[j] * lanes)
        if lanes == LANES:
            prefetch(block.sums + columns[j] * lanes + LANES // 2)


cdef Py_ssize_t sweep(Matrix matrix, const Component* component, Values values,
                      const Modulus* modulus, Block* block, uint8_t* live) noexcept nogil:
    """A column is final when the sweep reaches it, and is then the factor of its row.

    A row waits for the rest of its panel as long as it can. The terms from one row's start to the
    next one's are applied, for all rows so far, when the first of the two is reached.
    """
    cdef const Row* rows = matrix.rows + component.first_row
    cdef const Row* row
    cdef const void* tails[PANEL]
    cdef const int64_t* factors[PANEL]
    cdef Py_ssize_t cost = 0, end = component.free_begin, index = next_touched(block, 0, end)
    cdef uint32_t member
    cdef int i, count, lanes = modulus.lanes
    while index < end:
        row = rows + index
        if component.column_count * lanes > CACHED_SUMS:
            look_ahead(matrix, rows, block, index, end, lanes)
        block.touched[index] = 0
        live[index] = modulus.settle(modulus, block.sums + index * lanes) != 0
        if index < component.first_pivot and row.lead != NONE:
            tails[0], factors[0] = &MINUS_ONE, block.sums + index * lanes
            modulus.update(modulus, block.sums, block.touched, &row.lead, 1, tails, factors, 1)
        count = 0
        if row.segment or row.next == NONE:
            member = index
            while member != NONE:
                if live[member]:
                    tails[count] = (values.tails[rows[member].element]
                                    + (row.offset - rows[member].offset) * modulus.size)
                    factors[count] = block.sums + <size_t>member * lanes
                    count += 1
                    live[member] = row.next != NONE
                member = rows[member].previous
        if count:
            modulus.update(modulus, block.sums, block.touched, matrix.columns + row.offset,
                           row.segment, tails, factors, count)
            cost += (count + 2) * row.segment
        if row.next == NONE:
            for i in range(count):
                clear(<int64_t*>factors[i], lanes)
        elif count or live[index]:
            block.touched[row.next] = 1
        cost += 8
        index = next_touched(block, index + 1, end)
    if lanes < LANES:
        widen(block, end, component.column_count)
    return cost
