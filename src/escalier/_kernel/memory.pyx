"""Checked allocation under the memory ceiling."""

from libc.stdlib cimport calloc, malloc, realloc
from libc.string cimport memcpy

from escalier._kernel.platform cimport multiply_overflows, prefer_huge_pages, resident_bytes

from escalier.errors import MemoryLimitError
from escalier.settings import current

# Larger blocks are checked against the ceiling beforehand; Control.poll sees the smaller ones.
cdef size_t LARGE_BLOCK = 8 << 20
cdef size_t HUGE_PAGE = 2 << 20


cdef int check_ceiling(size_t extra_bytes) except -1:
    ceiling = current().memory
    if ceiling is not None and <object>resident_bytes() + <object>extra_bytes > ceiling:
        raise MemoryLimitError(
            f"the computation needs more than the memory ceiling of {ceiling / 2**20:,.0f} MB; "
            "raise `memory` or try a smaller system"
        )
    return 0


cdef int refuse(size_t count, size_t size) except -1 with gil:
    raise MemoryLimitError(
        f"the machine cannot provide {<object>count * <object>size // 2**20:,} MB more memory"
    )


cdef size_t admitted_bytes(size_t count, size_t size) except 0 nogil:
    cdef size_t total = 0
    if multiply_overflows(count, size, &total) or total >> 47:
        refuse(count, size)
    if total >= LARGE_BLOCK:
        with gil:
            check_ceiling(total)
    return total if total else 1


cdef void* granted(void* block, size_t count, size_t size) except NULL nogil:
    if block == NULL:
        refuse(count, size)
    if count * size >= HUGE_PAGE:
        prefer_huge_pages(block, count * size)
    return block


cdef void* allocate(size_t count, size_t size) except NULL nogil:
    cdef void* block = malloc(admitted_bytes(count, size))
    return granted(block, count, size)


cdef void* allocate_zeroed(size_t count, size_t size) except NULL nogil:
    cdef void* block = calloc(admitted_bytes(count, size), 1)
    return granted(block, count, size)


cdef int reallocate(void* block, size_t count, size_t size) except -1 nogil:
    cdef void* moved
    memcpy(&moved, block, sizeof(void*))
    moved = granted(realloc(moved, admitted_bytes(count, size)), count, size)
    memcpy(block, &moved, sizeof(void*))
    return 0
