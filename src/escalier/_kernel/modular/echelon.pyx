"""Echelon forms that grow by one block of rows at a time."""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.stdlib cimport free

from escalier._kernel.memory cimport allocate
from escalier._kernel.modular.lanes cimport (
    clear_column, column_of, invert, load, next_touched, store
)
from escalier._kernel.platform cimport trailing_zeros

cdef enum:
    RUN = 128  # most columns transformed in one call
    SLACK = 8  # words that let an array on the stack be aligned


cdef inline int64_t* aligned(int64_t* words) noexcept nogil:
    return <int64_t*>((<size_t>words + 63) & ~<size_t>63)


cdef int open_band(const Modulus* modulus, Band* band, int count,
                   Py_ssize_t capacity) except -1 nogil:
    # An odd number of cache lines a row keeps the rows out of each other's cache sets.
    band.stride = (capacity + 15) // 32 * 32 + 16 if capacity > 64 else capacity + (capacity & 1)
    band.count, band.width = count, 0
    band.columns = <uint32_t*>allocate(band.stride, sizeof(uint32_t) + count * modulus.size)
    band.residues = <char*>(band.columns + band.stride)
    return 0


cdef inline void append_column(const Modulus* modulus, Band* band, uint32_t index,
                               const int64_t* column, const int* lanes) noexcept nogil:
    cdef Py_ssize_t i, stride = band.stride
    cdef int32_t* narrow = <int32_t*>band.residues + band.width
    cdef int64_t* wide = <int64_t*>band.residues + band.width
    if modulus.size == 4:
        for i in range(band.count):
            narrow[i * stride] = <int32_t>column[lanes[i]]
    else:
        for i in range(band.count):
            wide[i * stride] = column[lanes[i]]
    band.columns[band.width] = index
    band.width += 1


cdef inline int list_lanes(unsigned mask, int* lanes) noexcept nogil:
    cdef int count = 0
    while mask:
        lanes[count] = trailing_zeros(mask)
        count += 1
        mask &= mask - 1
    return count


cdef Py_ssize_t settle_range(const Modulus* modulus, Block* block, Py_ssize_t begin,
                             Py_ssize_t end, unsigned* live) noexcept nogil:
    """Leave only non-zero columns touched. Count them, and put their non-zero lanes in `live`."""
    cdef Py_ssize_t width = 0, index = next_touched(block, begin, end)
    cdef unsigned nonzero
    live[0] = 0
    while index < end:
        nonzero = modulus.settle(modulus, column_of(block, index))
        live[0] |= nonzero
        block.touched[index] = nonzero != 0
        width += nonzero != 0
        index = next_touched(block, index + 1, end)
    return width


cdef int move_out(const Modulus* modulus, Block* block, Py_ssize_t begin, Py_ssize_t end,
                  Py_ssize_t width, unsigned mask, Band* band) except -1 nogil:
    cdef int lanes[LANES]
    open_band(modulus, band, list_lanes(mask, lanes), width)
    cdef Py_ssize_t index = begin
    while band.width < width:
        index = next_touched(block, index, end)
        append_column(modulus, band, index, column_of(block, index), lanes)
        clear_column(column_of(block, index))
        block.touched[index] = 0
    return 0


cdef int harvest(const Modulus* modulus, Block* block, Py_ssize_t begin, Py_ssize_t end,
                 unsigned lanes, Band* band) except -1 nogil:
    cdef unsigned live
    cdef Py_ssize_t width = settle_range(modulus, block, begin, end, &live)
    return move_out(modulus, block, begin, end, width, lanes, band)


cdef int harvest_echelon(const Modulus* modulus, Block* block, Py_ssize_t begin, Py_ssize_t end,
                         Band* band) except -1 nogil:
    cdef unsigned live, kept, independent = 0
    cdef Band raw
    cdef int lanes[LANES]
    cdef int i
    cdef Py_ssize_t width = settle_range(modulus, block, begin, end, &live)
    band.count, band.columns = 0, NULL
    if not live:
        return 0
    move_out(modulus, block, begin, end, width, live, &raw)
    try:
        open_band(modulus, band, raw.count, raw.width)
        kept = eliminate(modulus, &raw, band)
    finally:
        free(raw.columns)
    for i in range(list_lanes(live, lanes)):
        independent |= (kept >> i & 1) << lanes[i]
    return independent


cdef unsigned eliminate(const Modulus* modulus, const Band* raw, Band* band) noexcept nogil:
    """Gauss-Jordan elimination in one pass over the columns. Returns the rows that got a pivot.

    The row operations so far are a small matrix, `transform`, applied to runs of columns. A column
    without a new pivot is zero in all rows that lack one, so later operations leave it alone.
    """
    cdef int64_t words[(LANES + RUN) * LANES + SLACK]
    cdef int64_t* transform = aligned(words)  # column i is the image of the i-th unit vector
    cdef int64_t* run = transform + LANES * LANES
    cdef uint32_t offsets[RUN]
    cdef uint8_t touched[RUN]
    cdef const void* rows[LANES]
    cdef const int64_t* factors[LANES]
    cdef int lanes[LANES]
    cdef int i, lane, rank = 0
    cdef Py_ssize_t j, done = 0, length = 1
    cdef unsigned nonzero, open_rows = (1 << raw.count) - 1
    for i in range(raw.count):
        factors[i] = transform + i * LANES
        clear_column(transform + i * LANES)
        transform[i * LANES + i] = 1
        lanes[i] = i
    while done < raw.width:
        length = min(length, raw.width - done)
        for j in range(length):
            offsets[j] = j
            clear_column(run + j * LANES)
        for i in range(raw.count):
            rows[i] = row_of(modulus, raw, i) + done * modulus.size
        modulus.update(modulus, run, touched, offsets, length, rows, factors, raw.count)
        for j in range(length):
            nonzero = modulus.settle(modulus, run + j * LANES) & open_rows
            done += 1
            if nonzero:
                lane = trailing_zeros(nonzero)
                open_rows ^= 1 << lane
                band.keys[lane] = raw.columns[done - 1]
                pivot(modulus, transform, raw.count, run + j * LANES, lane)
                length = 1
                break
            append_column(modulus, band, raw.columns[done - 1], run + j * LANES, lanes)
        else:
            length = min(2 * length, RUN)
    for i in range(raw.count):
        if not open_rows >> i & 1:
            if rank < i:
                band.keys[rank] = band.keys[i]
                for j in range(band.width * modulus.size):
                    row_of(modulus, band, rank)[j] = row_of(modulus, band, i)[j]
            rank += 1
    band.count = rank
    return ((1 << raw.count) - 1) ^ open_rows


cdef void pivot(const Modulus* modulus, int64_t* transform, int count, int64_t* column,
                int lane) noexcept nogil:
    """Add to `transform` the row operations that leave only -1, in `lane`, of this column."""
    cdef int64_t words[LANES + SLACK]
    cdef int64_t* change = aligned(words)
    cdef int64_t entries[LANES]
    cdef uint32_t offsets[LANES]
    cdef uint8_t touched[LANES]
    cdef const void* row = entries
    cdef int i
    offsets[0] = 0
    store(modulus.size, entries, 0, -invert(modulus, column[lane]))
    column[lane] = 1
    clear_column(change)
    modulus.update(modulus, change, touched, offsets, 1, &row, <const int64_t**>&column, 1)
    modulus.settle(modulus, change)
    for i in range(count):
        offsets[i] = i
        store(modulus.size, entries, i, transform[i * LANES + lane])
        transform[i * LANES + lane] = 0
    modulus.update(modulus, transform, touched, offsets, count, &row, <const int64_t**>&change, 1)
    for i in range(count):
        modulus.settle(modulus, transform + i * LANES)


cdef Py_ssize_t reduce_by_bands(const Modulus* modulus, Block* block, const Band* bands,
                                Py_ssize_t count) noexcept nogil:
    cdef const void* rows[LANES]
    cdef const int64_t* factors[LANES]
    cdef const Band* band
    cdef Py_ssize_t b, work = 0
    cdef int i, live
    for b in range(count):
        band, live = bands + b, 0
        for i in range(band.count):
            if block.touched[band.keys[i]]:
                block.touched[band.keys[i]] = 0
                if modulus.settle(modulus, column_of(block, band.keys[i])):
                    factors[live] = column_of(block, band.keys[i])
                    rows[live] = row_of(modulus, band, i)
                    live += 1
        if live:
            modulus.update(modulus, block.sums, block.touched, band.columns, band.width, rows,
                           factors, live)
            work += (live + 2) * band.width
            for i in range(live):
                clear_column(<int64_t*>factors[i])
    return work


cdef int substitute_back(const Modulus* modulus, Block* block, Py_ssize_t end, const Band* bands,
                         Py_ssize_t count, Band* reduced) except -1 nogil:
    cdef Py_ssize_t i, j
    cdef int64_t* column
    cdef Py_ssize_t begin = bands.columns[0] if bands.width else end
    for j in range(bands.width):
        column = column_of(block, bands.columns[j])
        block.touched[bands.columns[j]] = 1
        for i in range(bands.count):
            column[i] = load(modulus.size, bands.residues, i * bands.stride + j)
    reduce_by_bands(modulus, block, bands + 1, count - 1)
    harvest(modulus, block, begin, end, (1 << bands.count) - 1, reduced)
    for i in range(bands.count):
        reduced.keys[i] = bands.keys[i]
    return 0
