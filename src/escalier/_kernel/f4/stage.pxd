cimport cython

from escalier._kernel.f4.elimination cimport Elimination
from escalier._kernel.f4.matrix cimport Matrix
from escalier._kernel.f4.preprocessing cimport Draft
from escalier._kernel.f4.sorting cimport Sorter
from escalier._kernel.f4.values cimport Values
from escalier._kernel.pairs cimport Pair


@cython.final
cdef class Stage:
    cdef Sorter sorter
    cdef Elimination elimination
    cdef Values values
    cdef Draft draft         # the rows, which the caller adds
    cdef const Pair* pairs   # with more rows for the draft; borrowed until `reduce` adds them
    cdef Py_ssize_t pair_count
    cdef Matrix matrix       # once they are reduced
    cdef bint connected      # the last large matrix had one component
    cdef Py_ssize_t drafted  # the sizes of all earlier drafts

    # Reduce the draft's targets, or return False if that would bring `work` past the limit.
    # It only reads the basis, so several stages may do so at once.
    cdef bint reduce(self, bint normal_forms, Py_ssize_t rank, Py_ssize_t work_limit) except -1
    # Add the result to the basis, and let go of the draft.
    cdef Matrix deliver(self)
    # Let go of the draft, and of the result.
    cdef void discard(self) noexcept
    cdef Py_ssize_t work(self) noexcept
