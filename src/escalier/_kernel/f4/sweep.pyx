"""The heart of F4: one pass over the reducers for a block of rows."""

from libc.stdint cimport int64_t, uint32_t

from escalier._kernel.f4.matrix cimport Row
from escalier._kernel.memory cimport NONE
from escalier._kernel.modular.lanes cimport PANEL, Modulus, clear_column, column_of, next_touched
from escalier._kernel.platform cimport prefetch

cdef Py_ssize_t CACHED_COLUMNS = 6000
cdef int64_t MINUS_ONE = -1  # as a residue of either size


cdef inline void look_ahead(Matrix matrix, const Row* rows, const Block* block, Py_ssize_t index,
                            Py_ssize_t end) noexcept nogil:
    """Ask for the columns of the next row, and for the list of columns of the one after it."""
    cdef Py_ssize_t j, near = next_touched(block, index + 1, end)
    if near >= end:
        return
    cdef Py_ssize_t far = next_touched(block, near + 1, end)
    cdef const uint32_t* columns = matrix.columns + rows[near].offset
    if far < end:
        prefetch(matrix.columns + rows[far].offset)
        prefetch(matrix.columns + rows[far].offset + 15)
        prefetch(column_of(block, far))
        prefetch(column_of(block, far) + 8)
    for j in range(min(rows[near].segment, 12)):  # the SIMD loop asks for the others in time
        prefetch(column_of(block, columns[j]))
        prefetch(column_of(block, columns[j]) + 8)


cdef Py_ssize_t sweep(Matrix matrix, const Component* component, Values values, Block* block,
                      uint8_t* live) noexcept nogil:
    """A column is final when the sweep reaches it, and is then the factor of its row.

    A row waits for the rest of its panel as long as it can. The terms from one row's start to the
    next one's are applied, for all rows so far, when the first of the two is reached.
    """
    cdef const Modulus* modulus = &values.modulus
    cdef const Row* rows = matrix.rows + component.first_row
    cdef const Row* row
    cdef const void* tails[PANEL]
    cdef const int64_t* factors[PANEL]
    cdef Py_ssize_t cost = 0, end = component.free_begin, index = next_touched(block, 0, end)
    cdef uint32_t member
    cdef int i, count
    while index < end:
        row = rows + index
        if component.column_count > CACHED_COLUMNS:
            look_ahead(matrix, rows, block, index, end)
        block.touched[index] = 0
        live[index] = modulus.settle(modulus, column_of(block, index)) != 0
        if index < component.first_pivot and row.lead != NONE:
            tails[0], factors[0] = &MINUS_ONE, column_of(block, index)
            modulus.update(modulus, block.sums, block.touched, &row.lead, 1, tails, factors, 1)
        count = 0
        if row.segment or row.next == NONE:
            member = index
            while member != NONE:
                if live[member]:
                    tails[count] = (values.tails[rows[member].element]
                                    + (row.offset - rows[member].offset) * modulus.size)
                    factors[count] = column_of(block, member)
                    count += 1
                    live[member] = row.next != NONE
                member = rows[member].previous
        if count:
            modulus.update(modulus, block.sums, block.touched, matrix.columns + row.offset,
                           row.segment, tails, factors, count)
            cost += (count + 2) * row.segment
        if row.next == NONE:
            for i in range(count):
                clear_column(<int64_t*>factors[i])
        elif count or live[index]:
            block.touched[row.next] = 1
        cost += 8
        index = next_touched(block, index + 1, end)
    return cost
