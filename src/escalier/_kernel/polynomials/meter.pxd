cimport cython
from libc.stdint cimport int64_t

from escalier._kernel.control cimport Control


# Counts work, in units of a few nanoseconds, to poll for Ctrl-C and limits and to keep a budget.
# Short computations never pay for a Control.
@cython.final
cdef class Meter:
    cdef readonly int64_t work
    cdef int64_t next_check, budget
    cdef Control control

    cdef int check(self) except -1 nogil

    cdef inline int charge(self, int64_t work) except -1 nogil:
        self.work += work
        if self.work > self.next_check:
            self.check()
        return 0
