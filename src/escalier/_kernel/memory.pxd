# Checked allocation. Whoever holds a pointer frees it with libc's free, in __dealloc__ or finally.
# Each function raises MemoryLimitError on overflow, on failure, or past the memory ceiling.

cdef enum:
    NONE = 0x7FFFFFFF  # in place of a 32-bit index: there is no such item

cdef void* allocate(size_t count, size_t size) except NULL nogil
cdef void* allocate_zeroed(size_t count, size_t size) except NULL nogil
# On failure, block[0] is left as it was.
cdef int reallocate(void* block, size_t count, size_t size) except -1 nogil
cdef int check_ceiling(size_t extra_bytes) except -1


cdef inline int reserve(
    void* block, Py_ssize_t* capacity, Py_ssize_t count, size_t size
) except -1 nogil:
    """Make room for `count` items. `block` is the address of the array's pointer."""
    if count > capacity[0]:
        count = max(count, capacity[0] + capacity[0] // 2 + 8)
        reallocate(block, count, size)
        capacity[0] = count
    return 0
