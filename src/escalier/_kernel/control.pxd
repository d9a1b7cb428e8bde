cimport cython

from escalier._kernel.platform cimport clock

# One share of a parallel job. `worker` counts from 0, which is the calling thread.
ctypedef int (*Job)(void* context, int worker) except -1 nogil


@cython.final
cdef class Control:
    cdef readonly object settings   # those of the thread that made this object
    cdef readonly int threads
    cdef double started             # times are in seconds, on platform.clock
    cdef double next_check          # until then, poll does not take the GIL
    cdef bint cancelled             # a thread of a parallel job has failed: the others stop
    cdef object task, status, display

    cdef int check(self) except -1 with gil
    cdef int run(self, Job job, void* context, int workers) except -1 nogil

    cdef inline int poll(self) except -1 nogil:
        """Raise at Ctrl-C or a limit. It costs about 25 ns: call it every millisecond or so."""
        if self.cancelled or clock() >= self.next_check:
            self.check()
        return 0
