cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from escalier._kernel.f4.matrix cimport Component, Matrix
from escalier._kernel.modular.echelon cimport Band, Effort
from escalier._kernel.modular.lanes cimport LANES, Block, Modulus


cdef enum:
    BLOCK_COST = 3  # for an entry, a full block costs as much as so many blocks of one lane


cdef enum Mode:
    FAST     # mix targets wherever that is cheaper
    RECORD   # note which single targets give the pivots; mix only to see that no more will
    CERTAIN  # never mix
    REPLAY   # reduce only the targets that were noted
    CHECK    # replay, then mix all targets to see that they bring nothing more


cdef struct Window:            # targets that enter blocks only as random mixtures
    Py_ssize_t begin, end
    Py_ssize_t rank            # pivots that it gave
    Py_ssize_t surplus         # mixtures that gave none
    double expected            # pivots
    bint open


cdef struct Worker:
    Block block
    uint8_t* live
    Py_ssize_t live_capacity
    Window window
    Window* source             # of the block's mixtures, or NULL if it holds single targets:
    uint32_t targets[LANES]
    int target_count
    Modulus modulus            # with as many lanes as the block needs
    uint64_t random            # a counter, scrambled for each draw
    Py_ssize_t cost
    char apart[64]             # keeps threads off each other's cache lines


cdef struct Echelon:           # the progress of one component
    Component* component
    Band* bands                # owned, with room for all that can come
    Py_ssize_t band_count, rank
    Py_ssize_t known_rank      # a bound, or -1
    Py_ssize_t untried         # the targets before this one have entered no block
    bint checked               # its last window has been opened
    bint guessed               # a window was closed on the word of its mixtures
    double direct_cost         # of recent blocks of single targets
    double density             # pivots for each recent target
    Py_ssize_t lone_run        # how many targets go one at a time after a block that shared little
    Py_ssize_t lone_left       # of that run
    Py_ssize_t barren          # targets in a row that gave no pivot
    Py_ssize_t patience        # how many of those it takes to probe the rest


@cython.final
cdef class Schedule:
    cdef Mode mode
    cdef Matrix matrix
    cdef Modulus modulus
    cdef Py_ssize_t needed_surplus  # of a window, before it is closed
    cdef double last_density        # pivots for each target of the previous matrix

    cdef int begin(self, Matrix matrix, Modulus modulus) except -1
    # Start a zeroed echelon. `rank` is a bound on its rank, or -1.
    cdef void open(self, Echelon* echelon, Component* component, Py_ssize_t rank) noexcept nogil
    # Say in `worker` what its next block holds. Returns False if nothing is left to do.
    # The `team` are the workers that share the component.
    cdef bint choose_rows(self, Echelon* echelon, Worker* worker, Worker* team,
                          int team_size) noexcept nogil
    # Put that into the block, as the factors of the targets.
    cdef void fill(self, Worker* worker) noexcept nogil
    # Learn from what a block gave: `useful` has a bit for each target that brought a pivot.
    cdef void note_targets(self, Echelon* echelon, const Worker* worker, unsigned useful,
                           const Band* band, Effort effort) noexcept nogil
    cdef void note_mixtures(self, Echelon* echelon, Window* window, int lanes,
                            int rank) noexcept nogil

    cdef double density(self, const Echelon* echelon) noexcept nogil
    cdef Py_ssize_t window_size(self, Echelon* echelon) noexcept nogil
