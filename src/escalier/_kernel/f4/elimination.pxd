cimport cython
from cpython.pythread cimport PyThread_type_lock
from libc.stdint cimport uint8_t, uint64_t

from escalier._kernel.control cimport Control
from escalier._kernel.f4.matrix cimport Component, Matrix
from escalier._kernel.f4.values cimport Values
from escalier._kernel.modular.echelon cimport Band
from escalier._kernel.modular.lanes cimport Block


cdef struct Worker:
    Block block
    uint8_t* live
    Py_ssize_t live_capacity
    uint64_t random            # a counter, scrambled for each draw
    Py_ssize_t cost
    char apart[64]             # keeps threads off each other's cache lines


cdef struct Echelon:           # the progress of one component
    Component* component
    Band* bands                # owned, with room for all that can come
    Py_ssize_t band_count, rank
    Py_ssize_t known_rank      # -1 if it is not known
    Py_ssize_t untried         # targets that no block has taken on their own
    bint mixing
    Py_ssize_t surplus         # mixtures that added nothing
    double direct_cost, direct_gain  # recent averages for one block of targets


@cython.final
cdef class Elimination:
    cdef Control control
    cdef Matrix matrix
    cdef Values values
    cdef Worker* workers
    cdef int worker_count
    cdef double mixing_penalty  # how many times cheaper mixtures must be; infinite forbids them
    cdef bint replaying
    cdef readonly bint guessed  # some rank rests on random mixtures
    cdef Py_ssize_t needed_surplus
    cdef Echelon* echelons      # one for each component of `matrix`
    cdef Py_ssize_t echelon_count

    # What the threads of a job share.
    cdef PyThread_type_lock lock
    cdef Echelon* shared
    cdef Band* wave
    cdef Py_ssize_t ticket, wave_begin, wave_end

    # Fill `echelons`. With `rank` not -1, the components' ranks are known to sum to it.
    cdef int run(self, Matrix matrix, Values values, Py_ssize_t rank) except -1
    # Move the result to the matrix's outputs. Returns False if it does not fit them.
    cdef bint deliver(self) except -1 nogil
    cdef Py_ssize_t cost(self) noexcept nogil

    cdef void release(self) noexcept nogil
    cdef bint is_large(self, const Echelon* echelon) noexcept nogil
    cdef int reduce(self, Echelon* echelon, Worker* worker) except -1 nogil
    cdef int fill(self, Echelon* echelon, Worker* worker, unsigned* targets) noexcept nogil
    cdef bint should_mix(self, const Echelon* echelon) noexcept nogil
    cdef int absorb(self, Echelon* echelon, Worker* worker, const unsigned* targets, int count,
                    Py_ssize_t cost) except -1 nogil
    cdef int substitute_alone(self, Echelon* echelon, Worker* worker) except -1 nogil
    cdef int substitute_together(self) except -1 nogil
