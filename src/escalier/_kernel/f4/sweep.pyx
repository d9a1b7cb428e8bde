"""The heart of F4: one pass over the reducers for a block of rows."""

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memset

from escalier._kernel.f4.matrix cimport Row
from escalier._kernel.memory cimport NONE
from escalier._kernel.modular.echelon cimport charge
from escalier._kernel.modular.lanes cimport AHEAD, LANES, PANEL, clear_lanes, next_touched
from escalier._kernel.platform cimport count_ones, prefetch

cdef Py_ssize_t CACHED_SUMS = 100000
cdef int64_t MINUS_ONE = -1  # as a residue of either size


cdef inline void look_ahead(Matrix matrix, const Row* rows, const Block* block, Py_ssize_t index,
                            Py_ssize_t end, size_t lanes) noexcept nogil:
    """Ask for the first columns of the next row. The SIMD loop asks for the others in time."""
    cdef Py_ssize_t j, near = next_touched(block, index + 1, end)
    if near >= end:
        return
    cdef const uint32_t* columns = matrix.columns + rows[near].offset
    for j in range(min(rows[near].segment, AHEAD)):
        prefetch(block.sums + columns[j] * lanes)
        if lanes == LANES:
            prefetch(block.sums + columns[j] * lanes + LANES // 2)


cdef Effort sweep(Matrix matrix, const Component* component, Values values,
                  const Modulus* modulus, Block* block, uint8_t* live) noexcept nogil:
    """A column is final when the sweep reaches it, and is then the factor of its row.

    A row waits for the rest of its panel as long as it can. The terms from one row's start to the
    next one's are applied, for all rows so far, when the first of the two is reached.
    """
    cdef const Row* rows = matrix.rows + component.first_row
    cdef const Row* row
    cdef const void* tails[PANEL]
    cdef const int64_t* factors[PANEL]
    cdef uint32_t lead[1 + AHEAD]
    cdef Effort effort = Effort(0, 0, 0)
    cdef Py_ssize_t end = component.free_begin, index = next_touched(block, 0, end)
    cdef uint32_t member
    cdef int i, count, all_lanes, lanes = modulus.lanes
    memset(lead, 0, sizeof(lead))
    while index < end:
        row = rows + index
        if component.column_count * lanes > CACHED_SUMS:
            look_ahead(matrix, rows, block, index, end, lanes)
        block.touched[index] = 0
        live[index] = count_ones(modulus.settle(modulus, block.sums + index * lanes))
        if index < component.first_pivot and row.lead != NONE:
            lead[0], tails[0], factors[0] = row.lead, &MINUS_ONE, block.sums + index * lanes
            modulus.update(modulus, block.sums, block.touched, lead, 1, tails, factors, 1)
        count = all_lanes = 0
        if row.segment or row.next == NONE:
            member = index
            while member != NONE:
                if live[member]:
                    tails[count] = (values.tails[rows[member].element]
                                    + (row.offset - rows[member].offset) * modulus.size)
                    factors[count] = block.sums + <size_t>member * lanes
                    count, all_lanes = count + 1, all_lanes + live[member]
                    live[member] *= row.next != NONE
                member = rows[member].previous
        if count:
            modulus.update(modulus, block.sums, block.touched, matrix.columns + row.offset,
                           row.segment, tails, factors, count)
            charge(&effort, row.segment, count, all_lanes)
        if row.next == NONE:
            for i in range(count):
                clear_lanes(<int64_t*>factors[i], lanes)
        elif count or live[index]:
            block.touched[row.next] = 1
        effort.cost += 8
        index = next_touched(block, index + 1, end)
    return effort
