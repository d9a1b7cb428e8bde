"""Counting work, to poll for interruptions and to keep a budget."""

cimport cython
from libc.stdint cimport INT64_MAX, int64_t

from escalier._kernel.control cimport Control

cdef int64_t POLL_INTERVAL = 1 << 14


class BudgetExceeded(Exception):
    """A Meter has counted more work than its budget. It never leaves the kernels."""


@cython.final
cdef class Meter:
    """The work done by one computation, on one thread."""

    def __cinit__(self, budget=None, Control control=None):
        self.budget = INT64_MAX if budget is None else int(min(budget, INT64_MAX))
        self.next_check = min(POLL_INTERVAL, self.budget)
        self.control = control

    cdef int check(self) except -1 nogil:
        if self.work > self.budget:
            with gil:
                raise BudgetExceeded
        if self.control is None:
            with gil:
                self.control = Control()
        self.next_check = min(self.work + POLL_INTERVAL, self.budget)
        return self.control.poll()
