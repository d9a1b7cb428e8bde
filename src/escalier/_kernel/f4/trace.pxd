cimport cython
from libc.stdint cimport uint32_t

from escalier._kernel.f4.values cimport Values
from escalier._kernel.lifting.shape cimport Shape


@cython.final
cdef class Trace:
    cdef readonly Shape shape
    cdef list inputs        # of (element, with_lead)
    cdef list matrices
    cdef uint32_t* results  # the element of each polynomial of the shape
    cdef Py_ssize_t element_count
    cdef list spare         # of (Elimination, Values) that earlier replays have left

    cdef int finish(self, Shape shape, list elements, Py_ssize_t element_count) except -1
    cdef bytes image(self, Values values)
