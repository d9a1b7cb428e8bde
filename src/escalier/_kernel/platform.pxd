from libc.stdint cimport uint64_t


cdef extern from "escalier/_kernel/platform.h" nogil:
    # Only for arithmetic inside one expression or local variable: Cython takes them for 64 bits.
    ctypedef unsigned long long uint128_t "unsigned __int128"
    ctypedef long long int128_t "__int128"

    double clock "es_clock"()
    size_t resident_bytes "es_resident_bytes"()
    void prefer_huge_pages "es_prefer_huge_pages"(void* block, size_t bytes)
    uint64_t scramble "es_scramble"(uint64_t number)
    Py_ssize_t fetch_add "es_fetch_add"(Py_ssize_t* counter, Py_ssize_t step)
    int leading_zeros "__builtin_clzll"(uint64_t word)
    int trailing_zeros "__builtin_ctzll"(uint64_t word)
    int count_ones "__builtin_popcountll"(uint64_t word)
    void prefetch "__builtin_prefetch"(const void* address)
    bint add_overflows "__builtin_add_overflow"(...)
    bint multiply_overflows "__builtin_mul_overflow"(...)


cdef inline bint is_subset(const uint64_t* a, const uint64_t* b, Py_ssize_t words) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(words):
        if a[k] & ~b[k]:
            return False
    return True
