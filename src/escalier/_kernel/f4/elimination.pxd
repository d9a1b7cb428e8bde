cimport cython
from cpython.pythread cimport PyThread_type_lock
from libc.stdint cimport uint64_t

from escalier._kernel.control cimport Control
from escalier._kernel.f4.matrix cimport Matrix
from escalier._kernel.f4.schedule cimport Echelon, Mode, Schedule, Worker
from escalier._kernel.f4.values cimport Values
from escalier._kernel.modular.echelon cimport Band, Effort


@cython.final
cdef class Elimination:
    cdef Control control
    cdef Values values
    cdef Worker* workers
    cdef int worker_count
    cdef Schedule schedule      # which holds the matrix
    cdef readonly bint guessed  # some rank rests on random mixtures
    cdef Echelon* echelons      # one for each component
    cdef Py_ssize_t echelon_count

    # What the threads of a job share.
    cdef PyThread_type_lock lock
    cdef Echelon* shared
    cdef Band* wave
    cdef Py_ssize_t ticket, wave_begin, wave_end

    # Begin a computation. This comes first.
    cdef int restart(self, Control control, Mode mode, uint64_t seed) except -1
    # Fill `echelons`. `rank` is a bound on the rank, or -1.
    cdef int run(self, Matrix matrix, Values values, Py_ssize_t rank) except -1
    # Move the result to the matrix's outputs. Returns False if it does not fit them.
    cdef bint deliver(self) except -1 nogil
    cdef Py_ssize_t cost(self) noexcept nogil
    cdef Py_ssize_t rank(self) noexcept nogil

    cdef void release(self) noexcept nogil
    cdef bint is_large(self, const Echelon* echelon) noexcept nogil
    cdef int reduce(self, Echelon* echelon, Worker* worker) except -1 nogil
    cdef int absorb(self, Echelon* echelon, Worker* worker, Effort effort) except -1 nogil
    cdef int substitute_alone(self, Echelon* echelon, Worker* worker) except -1 nogil
    cdef int substitute_together(self) except -1 nogil
