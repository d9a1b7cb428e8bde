from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from escalier._kernel.platform cimport trailing_zeros, uint128_t


cdef extern from "escalier/_kernel/modular/simd.h" nogil:  # which explains all of this
    enum:
        LANES "ES_LANES"
        PANEL "ES_PANEL"
        AHEAD "ES_AHEAD"

    ctypedef struct Modulus "es_modulus":
        int64_t prime, half
        double inverse
        int size, lanes
        void (*update)(const Modulus* modulus, int64_t* block, uint8_t* touched,
                       const uint32_t* columns, size_t length, const void** rows,
                       const int64_t** factors, int count) noexcept nogil
        unsigned (*settle)(const Modulus* modulus, int64_t* column) noexcept nogil
        size_t (*collect)(const Modulus* modulus, int64_t* block, uint8_t* touched, size_t begin,
                          size_t end, uint32_t* columns, unsigned* live) noexcept nogil
        void (*extract)(const Modulus* modulus, int64_t* block, const uint32_t* columns,
                        size_t length, void* rows, size_t stride, unsigned mask) noexcept nogil
        void (*deposit)(const Modulus* modulus, int64_t* block, uint8_t* touched,
                        const uint32_t* columns, size_t length, const void* rows, size_t stride,
                        int count) noexcept nogil
        void (*combine)(const Modulus* modulus, int64_t* out, const void* matrix, size_t count,
                        size_t width, const int64_t* weights) noexcept nogil


# Up to LANES rows under reduction. Between uses all sums are zero, though a flag may stay set.
cdef struct Block:
    void* memory      # owned
    int64_t* sums     # [capacity][lanes], aligned
    uint32_t* listed  # [capacity]: scratch
    uint8_t* touched  # [capacity + 8]: the column may not be zero
    Py_ssize_t capacity


# The loops for a prime, at the SIMD level of the current settings.
cdef Modulus modulus_for(uint64_t prime) except *
# The same with the narrowest blocks that hold so many rows.
cdef Modulus fitted(const Modulus* modulus, int rows) noexcept nogil
cdef int64_t invert(const Modulus* modulus, int64_t residue) noexcept nogil
cdef int reserve_block(Block* block, Py_ssize_t columns) except -1 nogil


cdef inline int64_t* column_of(const Block* block, size_t column) noexcept nogil:
    return block.sums + column * LANES


cdef inline void clear_lanes(int64_t* column, int lanes) noexcept nogil:
    """The sizes are constants, so that the compiler writes stores and not a call."""
    column[0] = 0
    if lanes > 1:
        memset(column, 0, 4 * LANES)
    if lanes == LANES:
        memset(column + LANES // 2, 0, 4 * LANES)


cdef inline Py_ssize_t next_touched(
    const Block* block, Py_ssize_t column, Py_ssize_t end
) noexcept nogil:
    """The first touched column from `column` on, or a number from `end` on if there is none."""
    cdef uint64_t flags
    while column < end:
        memcpy(&flags, block.touched + column, 8)
        if flags:
            return column + trailing_zeros(flags) // 8  # little-endian
        column += 8
    return column


cdef inline int64_t centred(const Modulus* modulus, uint64_t value) noexcept nogil:
    """The residue of a value in 0..p-1."""
    return <int64_t>value - (modulus.prime & (modulus.half - <int64_t>value) >> 63)


cdef inline uint64_t standard(const Modulus* modulus, int64_t residue) noexcept nogil:
    """The value in 0..p-1 of a residue."""
    return residue + (modulus.prime & residue >> 63)


cdef inline int64_t multiply(const Modulus* modulus, int64_t a, int64_t b) noexcept nogil:
    cdef uint64_t prime = modulus.prime
    cdef int64_t quotient
    if modulus.size == 4:  # rounded nearly right, which spares a division
        quotient = <int64_t>(a * b * modulus.inverse + 2147483648.5) - (<int64_t>1 << 31)
        return centred(modulus, standard(modulus, a * b - quotient * modulus.prime))
    return centred(modulus, <uint128_t>standard(modulus, a) * standard(modulus, b) % prime)


cdef inline int64_t load(int size, const void* residues, size_t index) noexcept nogil:
    return (<const int32_t*>residues)[index] if size == 4 else (<const int64_t*>residues)[index]


cdef inline void store(int size, void* residues, size_t index, int64_t value) noexcept nogil:
    if size == 4:
        (<int32_t*>residues)[index] = <int32_t>value
    else:
        (<int64_t*>residues)[index] = value
