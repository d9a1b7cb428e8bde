"""Echelon forms that grow by one block of rows at a time."""

from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from escalier._kernel.memory cimport allocate
from escalier._kernel.modular.lanes cimport AHEAD, PANEL, clear_lanes, fitted, invert, load, store
from escalier._kernel.platform cimport count_ones, trailing_zeros

cdef enum:
    RUN = 128  # most columns transformed in one call
    SLACK = 8  # words that let an array on the stack be aligned

cdef uint32_t COUNTING[RUN + AHEAD]
COUNTING[:] = list(range(RUN + AHEAD))


cdef inline int64_t* aligned(int64_t* words) noexcept nogil:
    return <int64_t*>((<size_t>words + 63) & ~<size_t>63)


cdef int open_band(const Modulus* modulus, Band* band, int count,
                   Py_ssize_t capacity) except -1 nogil:
    # An odd number of cache lines a row keeps the rows out of each other's cache sets.
    band.stride = (capacity + 15) // 32 * 32 + 16 if capacity > 64 else capacity + (capacity & 1)
    band.count, band.width = count, 0
    band.columns = <uint32_t*>allocate(band.stride + AHEAD, sizeof(uint32_t) + count * modulus.size)
    band.residues = <char*>(band.columns + band.stride + AHEAD)
    return 0


cdef inline void close_band(Band* band) noexcept nogil:
    memset(band.columns + band.width, 0, AHEAD * sizeof(uint32_t))


cdef int move_out(const Modulus* modulus, Block* block, Py_ssize_t width, unsigned lanes,
                  Band* band) except -1 nogil:
    """Make a band of the columns that the block has listed."""
    open_band(modulus, band, count_ones(lanes), width)
    memcpy(band.columns, block.listed, width * sizeof(uint32_t))
    modulus.extract(modulus, block.sums, block.listed, width, band.residues, band.stride, lanes)
    band.width = width
    close_band(band)
    return 0


cdef int harvest(const Modulus* modulus, Block* block, Py_ssize_t begin, Py_ssize_t end,
                 unsigned lanes, Band* band) except -1 nogil:
    cdef unsigned live
    cdef Py_ssize_t width = modulus.collect(modulus, block.sums, block.touched, begin, end,
                                            block.listed, &live)
    return move_out(modulus, block, width, lanes, band)


cdef int harvest_echelon(const Modulus* modulus, Block* block, Py_ssize_t begin, Py_ssize_t end,
                         Band* band) except -1 nogil:
    cdef unsigned live, kept, independent = 0
    cdef Band raw
    cdef Py_ssize_t width = modulus.collect(modulus, block.sums, block.touched, begin, end,
                                            block.listed, &live)
    band.count, band.columns = 0, NULL
    if not live:
        return 0
    move_out(modulus, block, width, live, &raw)
    cdef Modulus narrow = fitted(modulus, raw.count)
    try:
        open_band(modulus, band, raw.count, raw.width)
        kept = eliminate(&narrow, &raw, band)
    finally:
        free(raw.columns)
    while live:
        independent |= (kept & 1) << trailing_zeros(live)
        live, kept = live & live - 1, kept >> 1
    return independent


cdef unsigned eliminate(const Modulus* modulus, const Band* raw, Band* band) noexcept nogil:
    """Gauss-Jordan elimination in one pass over the columns. Returns the rows that got a pivot.

    The row operations so far are a small matrix, `transform`, applied to runs of columns. A column
    without a new pivot is zero in all rows that lack one, so later operations leave it alone.
    """
    cdef int64_t words[(LANES + RUN) * LANES + SLACK]
    cdef int64_t* transform = aligned(words)  # column i is the image of the i-th unit vector
    cdef int64_t* run = transform + LANES * modulus.lanes
    cdef uint32_t listed[RUN]
    cdef uint8_t touched[RUN]
    cdef const void* rows[LANES]
    cdef const int64_t* factors[LANES]
    cdef int i, lane, lanes = modulus.lanes
    cdef Py_ssize_t j, count, plain, done = 0, length = 1
    cdef unsigned live, all_rows = (1 << raw.count) - 1, open_rows = all_rows
    memset(transform, 0, (LANES + min(raw.width, RUN)) * lanes * sizeof(int64_t))
    for i in range(raw.count):
        factors[i] = transform + i * lanes
        transform[i * lanes + i] = 1
    while done < raw.width:
        length = min(length if open_rows else RUN, raw.width - done)
        for i in range(raw.count):
            rows[i] = row_of(modulus, raw, i) + done * modulus.size
        modulus.update(modulus, run, touched, COUNTING, length, rows, factors, raw.count)
        plain = count = modulus.collect(modulus, run, touched, 0, length, listed, &live)
        for plain in range(count if live & open_rows else 0):
            live = modulus.settle(modulus, run + listed[plain] * lanes)
            if live & open_rows:
                break
        if plain:
            modulus.extract(modulus, run, listed, plain, band.residues + band.width * modulus.size,
                            band.stride, all_rows)
        for j in range(plain):
            band.columns[band.width + j] = raw.columns[done + listed[j]]
        band.width += plain
        if plain == count:
            done, length = done + length, min(2 * length, RUN)
            continue
        lane = trailing_zeros(live & open_rows)
        open_rows ^= 1 << lane
        band.keys[lane] = raw.columns[done + listed[plain]]
        pivot(modulus, transform, raw.count, run + listed[plain] * lanes, lane)
        for j in range(plain, count):
            clear_lanes(run + listed[j] * lanes, lanes)
        done, length = done + listed[plain] + 1, 1
    keep_rows(modulus, band, all_rows ^ open_rows)
    close_band(band)
    return all_rows ^ open_rows


cdef void keep_rows(const Modulus* modulus, Band* band, unsigned rows) noexcept nogil:
    cdef int i, rank = 0
    for i in range(band.count):
        if rows >> i & 1:
            if rank < i:
                band.keys[rank] = band.keys[i]
                memcpy(row_of(modulus, band, rank), row_of(modulus, band, i),
                       band.width * modulus.size)
            rank += 1
    band.count = rank


cdef void pivot(const Modulus* modulus, int64_t* transform, int count, int64_t* column,
                int lane) noexcept nogil:
    """Add to `transform` the row operations that leave only -1, in `lane`, of this column."""
    cdef int64_t words[LANES + SLACK]
    cdef int64_t* change = aligned(words)
    cdef int64_t entries[LANES]
    cdef uint32_t listed[LANES]
    cdef uint8_t touched[LANES]
    cdef const void* row = entries
    cdef unsigned live
    cdef int i
    store(modulus.size, entries, 0, -invert(modulus, column[lane]))
    column[lane] = 1
    clear_lanes(change, modulus.lanes)
    modulus.update(modulus, change, touched, COUNTING, 1, &row, <const int64_t**>&column, 1)
    modulus.settle(modulus, change)
    for i in range(count):
        store(modulus.size, entries, i, transform[i * modulus.lanes + lane])
        transform[i * modulus.lanes + lane] = 0
    modulus.update(modulus, transform, touched, COUNTING, count, &row, <const int64_t**>&change, 1)
    modulus.collect(modulus, transform, touched, 0, count, listed, &live)


cdef Effort reduce_by_bands(const Modulus* modulus, Block* block, const Band* bands,
                            Py_ssize_t count) noexcept nogil:
    """The rows of a band wait for those of the next, to go over their common columns together."""
    cdef const void* rows[PANEL]
    cdef const int64_t* factors[PANEL]
    cdef const Band* band
    cdef Py_ssize_t b, length
    cdef int i, lanes, live = 0, all_lanes = 0
    cdef bint waits
    cdef Effort effort = Effort(0, 0, 0)
    for b in range(count):
        band = bands + b
        for i in range(band.count):
            if block.touched[band.keys[i]]:
                block.touched[band.keys[i]] = 0
                factors[live] = block.sums + <size_t>band.keys[i] * modulus.lanes
                rows[live] = row_of(modulus, band, i)
                lanes = count_ones(modulus.settle(modulus, <int64_t*>factors[live]))
                live, all_lanes = live + (lanes != 0), all_lanes + lanes
        if not live:
            continue
        waits = b + 1 < count and live + band[1].count <= PANEL and ends_with(band, band + 1)
        length = band.width - band[1].width if waits else band.width
        modulus.update(modulus, block.sums, block.touched, band.columns, length, rows, factors,
                       live)
        charge(&effort, length, live, all_lanes)
        for i in range(live):
            rows[i] = <const char*>rows[i] + length * modulus.size
            if not waits:
                clear_lanes(<int64_t*>factors[i], modulus.lanes)
        if not waits:
            live = all_lanes = 0
    return effort


cdef inline bint ends_with(const Band* band, const Band* other) noexcept nogil:
    return band.width >= other.width and not memcmp(
        band.columns + band.width - other.width, other.columns, other.width * sizeof(uint32_t)
    )


cdef bint is_sparse(const Modulus* modulus, const Band* band) noexcept nogil:
    """Whether most entries are zero, even allowing for those that chance makes so."""
    cdef Py_ssize_t i, j, nonzero = 0
    for i in range(band.count):
        for j in range(band.width):
            nonzero += load(modulus.size, band.residues, i * band.stride + j) != 0
    return 2 * nonzero < band.count * band.width * (1 - 1.0 / modulus.prime)


cdef int substitute_back(const Modulus* modulus, Block* block, Py_ssize_t end, const Band* bands,
                         Py_ssize_t count, Band* reduced) except -1 nogil:
    cdef Modulus narrow = fitted(modulus, bands.count)
    narrow.deposit(&narrow, block.sums, block.touched, bands.columns, bands.width, bands.residues,
                   bands.stride, bands.count)
    reduce_by_bands(&narrow, block, bands + 1, count - 1)
    harvest(&narrow, block, bands.columns[0] if bands.width else end, end, (1 << bands.count) - 1,
            reduced)
    memcpy(reduced.keys, bands.keys, sizeof(bands.keys))
    return 0
