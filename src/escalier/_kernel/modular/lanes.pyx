# distutils: sources = src/escalier/_kernel/modular/simd.c
"""Residues, and blocks of rows in SIMD lanes."""

from libc.stdlib cimport free

from escalier._kernel.memory cimport allocate_zeroed

from escalier.settings import SIMD_LEVELS, current


cdef extern from "escalier/_kernel/modular/simd.h" nogil:
    int es_best_level()
    void es_modulus_init(Modulus* modulus, int64_t prime, int level)
    void es_modulus_fit(Modulus* modulus, int rows)


def supported_levels():
    """The values of the `simd` setting that this processor runs, the best one last."""
    return SIMD_LEVELS[:es_best_level() + 1]


cdef Modulus modulus_for(uint64_t prime) except *:
    cdef Modulus modulus
    level = current().simd
    es_modulus_init(&modulus, prime, es_best_level() if level is None else SIMD_LEVELS.index(level))
    return modulus


cdef Modulus fitted(const Modulus* modulus, int rows) noexcept nogil:
    cdef Modulus result = modulus[0]
    es_modulus_fit(&result, rows)
    return result


cdef int64_t invert(const Modulus* modulus, int64_t residue) noexcept nogil:
    cdef uint64_t a = modulus.prime, b = standard(modulus, residue), quotient
    cdef int64_t s = 0, t = 1
    while b > 1:
        quotient = a // b if a >> 32 else <uint32_t>a // <uint32_t>b
        a, b = b, a - quotient * b
        s, t = t, s - <int64_t>quotient * t
    return t  # Euclid's cofactor is at most p / 2


cdef int reserve_block(Block* block, Py_ssize_t columns) except -1 nogil:
    if columns <= block.capacity and block.memory != NULL:
        return 0
    columns = max(columns, 2 * block.capacity)  # pages that are never touched cost nothing
    cdef size_t column_bytes = LANES * sizeof(int64_t) + sizeof(uint32_t) + 1, alignment = 64
    if columns >= 2000:  # whole huge pages, which also spread evenly over the cache
        alignment = 2 << 20
    cdef void* memory = allocate_zeroed(columns + 2 + 2 * alignment // column_bytes, column_bytes)
    free(block.memory)
    block.memory, block.capacity = memory, columns
    block.sums = <int64_t*>((<size_t>memory + alignment - 1) & ~(alignment - 1))
    block.listed = <uint32_t*>column_of(block, columns)
    block.touched = <uint8_t*>(block.listed + columns)
    return 0
