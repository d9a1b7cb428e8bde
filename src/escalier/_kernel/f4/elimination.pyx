"""Reducing the targets of a matrix to reduced echelon form, a block at a time."""

cimport cython
from cpython.pythread cimport (
    NOWAIT_LOCK, WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock,
    PyThread_release_lock
)
from libc.stdint cimport uint8_t
from libc.stdlib cimport free

from escalier._kernel.f4.matrix cimport Component
from escalier._kernel.f4.schedule cimport BLOCK_COST, RECORD, REPLAY
from escalier._kernel.f4.sweep cimport sweep
from escalier._kernel.memory cimport allocate_zeroed
from escalier._kernel.modular.echelon cimport (
    harvest, harvest_echelon, reduce_by_bands, substitute_back
)
from escalier._kernel.modular.lanes cimport LANES, Modulus, reserve_block
from escalier._kernel.platform cimport clock, fetch_add, scramble

cdef enum:
    WAVE = 4  # bands that each thread takes in one round of back substitution

# Less work than this, in matrix entries, does not pay for starting threads.
cdef Py_ssize_t PARALLEL_COST = 1500000
cdef double SPIN_SECONDS = 0.001


cdef void acquire(PyThread_type_lock lock) noexcept nogil:
    """The lock is mostly held for less time than it takes to wake a thread that sleeps."""
    cdef double deadline = clock() + SPIN_SECONDS
    while not PyThread_acquire_lock(lock, WAIT_LOCK if clock() > deadline else NOWAIT_LOCK):
        pass


cdef int reduce_shared(void* elimination, int worker) except -1 nogil:
    return (<Elimination>elimination).reduce(
        (<Elimination>elimination).shared, (<Elimination>elimination).workers + worker
    )


cdef int reduce_small(void* elimination, int worker) except -1 nogil:
    return take_small(<Elimination>elimination, (<Elimination>elimination).workers + worker)


cdef int take_small(Elimination self, Worker* worker) except -1 nogil:
    cdef Py_ssize_t c = fetch_add(&self.ticket, 1)
    while c < self.echelon_count:
        if not self.is_large(self.echelons + c):
            self.reduce(self.echelons + c, worker)
            self.substitute_alone(self.echelons + c, worker)
        c = fetch_add(&self.ticket, 1)
    return 0


cdef int substitute_wave(void* elimination, int worker) except -1 nogil:
    return take_bands(<Elimination>elimination, (<Elimination>elimination).workers + worker)


cdef int take_bands(Elimination self, Worker* worker) except -1 nogil:
    cdef Echelon* echelon = self.shared
    cdef Py_ssize_t b = fetch_add(&self.ticket, 1)
    while b < self.wave_end:
        self.control.poll()
        substitute_back(&self.values.modulus, &worker.block, echelon.component.column_count,
                        echelon.bands + b, echelon.band_count - b, self.wave + b - self.wave_begin)
        b = fetch_add(&self.ticket, 1)
    return 0


@cython.final
cdef class Elimination:
    """Workspaces and threads for a sequence of matrices. It is of no use after an exception."""

    def __cinit__(self, int threads):
        self.workers = <Worker*>allocate_zeroed(threads, sizeof(Worker))
        self.worker_count, self.schedule = threads, Schedule()
        self.wave = <Band*>allocate_zeroed(WAVE * threads, sizeof(Band))
        self.lock = PyThread_allocate_lock()
        if self.lock == NULL:
            raise MemoryError

    def __dealloc__(self):
        cdef int w
        self.release()
        for w in range(self.worker_count):
            free(self.workers[w].block.memory)
            free(self.workers[w].live)
        for w in range(WAVE * self.worker_count if self.wave != NULL else 0):
            free(self.wave[w].columns)
        free(self.workers)
        free(self.wave)
        if self.lock != NULL:
            PyThread_free_lock(self.lock)

    cdef int restart(self, Control control, Mode mode, uint64_t seed) except -1:
        cdef int w
        self.control, self.schedule.mode, self.guessed = control, mode, False
        for w in range(self.worker_count):
            self.workers[w].random = scramble(seed + w)
        return 0

    cdef void release(self) noexcept nogil:
        cdef Py_ssize_t c, b
        for c in range(self.echelon_count):
            for b in range(self.echelons[c].band_count):
                free(self.echelons[c].bands[b].columns)
            free(self.echelons[c].bands)
        free(self.echelons)
        self.echelons, self.echelon_count = NULL, 0

    cdef Py_ssize_t cost(self) noexcept nogil:
        cdef Py_ssize_t total = 0
        cdef int w
        for w in range(self.worker_count):
            total += self.workers[w].cost
        return total

    cdef Py_ssize_t rank(self) noexcept nogil:
        cdef Py_ssize_t c, total = 0
        for c in range(self.echelon_count):
            total += self.echelons[c].rank
        return total

    cdef bint is_large(self, const Echelon* echelon) noexcept nogil:
        """Whether all threads should share this component, rather than take one each."""
        cdef Py_ssize_t blocks = (echelon.component.first_pivot + LANES - 1) // LANES
        return self.worker_count > 1 and blocks > 1 and echelon.component.cost * blocks > max(
            PARALLEL_COST, self.schedule.matrix.cost // (4 * self.worker_count)
        )

    cdef int run(self, Matrix matrix, Values values, Py_ssize_t rank) except -1:
        cdef Py_ssize_t c, widest = 0, small_cost = matrix.cost
        cdef Echelon* echelon
        cdef Component* component
        cdef Worker* worker
        cdef double targets = 0
        self.release()
        self.values = values
        self.schedule.begin(matrix, values.modulus)
        with nogil:
            self.echelons = <Echelon*>allocate_zeroed(matrix.component_count, sizeof(Echelon))
            self.echelon_count = matrix.component_count
            for c in range(matrix.component_count):
                self.schedule.open(self.echelons + c, matrix.components + c,
                                   rank if matrix.component_count == 1 else -1)
                widest = max(widest, matrix.components[c].column_count)
            for c in range(self.worker_count):
                worker = self.workers + c
                reserve_block(&worker.block, widest)
                if worker.live_capacity < worker.block.capacity:
                    free(worker.live)
                    worker.live, worker.live_capacity = NULL, 0
                    worker.live = <uint8_t*>allocate_zeroed(worker.block.capacity, 1)
                    worker.live_capacity = worker.block.capacity
            for c in range(self.echelon_count):
                if self.is_large(self.echelons + c):
                    self.shared = self.echelons + c
                    component = self.shared.component
                    small_cost -= component.cost * ((component.first_pivot + LANES - 1) // LANES)
                    self.control.run(reduce_shared, <void*>self, self.worker_count)
                    self.substitute_together()
            self.ticket = 0
            self.control.run(reduce_small, <void*>self,
                             self.worker_count if small_cost > PARALLEL_COST else 1)
            for c in range(self.echelon_count):
                echelon = self.echelons + c
                self.guessed |= echelon.checked or (
                    echelon.guessed and echelon.rank != echelon.known_rank
                )
                targets += echelon.component.first_pivot
            self.schedule.last_density = self.rank() / max(targets, 1.0)
        return 0

    cdef int reduce(self, Echelon* echelon, Worker* worker) except -1 nogil:
        """Reduce blocks until the component is done. Several threads may do so at once."""
        cdef const Modulus* modulus = &worker.modulus
        cdef Py_ssize_t known
        cdef Effort effort, more
        cdef bint found, shared = self.is_large(echelon)
        while True:
            if shared:
                acquire(self.lock)
            found = self.schedule.choose_rows(echelon, worker, self.workers,
                                              self.worker_count if shared else 0)
            known = echelon.band_count
            if shared:
                PyThread_release_lock(self.lock)
            if not found:
                return 0
            self.schedule.fill(worker)
            effort = sweep(self.schedule.matrix, echelon.component, self.values, modulus,
                           &worker.block, worker.live)
            if not self.schedule.matrix.normal_forms:
                more = reduce_by_bands(modulus, &worker.block, echelon.bands, known)
                effort = Effort(effort.cost + more.cost, effort.entries + more.entries,
                                effort.products + more.products)
            if modulus.lanes == 1:
                effort.cost //= BLOCK_COST
            if shared:
                acquire(self.lock)
            try:
                if not self.schedule.matrix.normal_forms:
                    reduce_by_bands(modulus, &worker.block, echelon.bands + known,
                                    echelon.band_count - known)
                self.absorb(echelon, worker, effort)
            finally:
                if shared:
                    PyThread_release_lock(self.lock)
            worker.cost += effort.cost
            if effort.cost > 2000 or not worker.cost & 15:
                self.control.poll()

    cdef int absorb(self, Echelon* echelon, Worker* worker, Effort effort) except -1 nogil:
        """Turn what is left in the block into a band."""
        cdef Component* component = echelon.component
        cdef unsigned useful = (1 << worker.target_count) - 1
        cdef int rank
        if echelon.bands == NULL:
            echelon.bands = <Band*>allocate_zeroed(component.first_pivot + 1, sizeof(Band))
        cdef Band* band = echelon.bands + echelon.band_count
        if self.schedule.matrix.normal_forms:
            harvest(&worker.modulus, &worker.block, component.free_begin,
                    component.column_count, useful, band)
            band.keys = worker.targets
        else:
            useful = harvest_echelon(&worker.modulus, &worker.block, component.free_begin,
                                     component.column_count, band)
        rank = band.count
        if worker.source != NULL:
            self.schedule.note_mixtures(echelon, worker.source, worker.modulus.lanes, rank)
            if self.schedule.mode == RECORD:  # the pivots must come from single targets
                free(band.columns)
                return 0
        elif self.schedule.mode < REPLAY:
            self.schedule.note_targets(echelon, worker, useful, band, effort)
        echelon.rank += rank
        echelon.band_count += rank > 0
        return 0

    cdef int substitute_alone(self, Echelon* echelon, Worker* worker) except -1 nogil:
        cdef Py_ssize_t b
        cdef Band reduced
        if self.schedule.matrix.normal_forms:
            return 0
        for b in range(echelon.band_count - 2, -1, -1):
            self.control.poll()
            substitute_back(&self.values.modulus, &worker.block, echelon.component.column_count,
                            echelon.bands + b, echelon.band_count - b, &reduced)
            free(echelon.bands[b].columns)
            echelon.bands[b] = reduced
        return 0

    cdef int substitute_together(self) except -1 nogil:
        """Back substitution in waves. A band is replaced only when no thread reads it."""
        cdef Echelon* echelon = self.shared
        cdef Py_ssize_t b
        if self.schedule.matrix.normal_forms or echelon.band_count < 3 or (
            <double>echelon.rank * echelon.band_count * echelon.bands.width < PARALLEL_COST
        ):
            return self.substitute_alone(echelon, self.workers)
        self.wave_end = echelon.band_count - 1
        while self.wave_end > 0:
            self.ticket = self.wave_begin = max(self.wave_end - WAVE * self.worker_count, 0)
            self.control.run(substitute_wave, <void*>self, self.worker_count)
            for b in range(self.wave_begin, self.wave_end):
                free(echelon.bands[b].columns)
                echelon.bands[b] = self.wave[b - self.wave_begin]
                self.wave[b - self.wave_begin].columns = NULL
            self.wave_end = self.wave_begin
        return 0

    cdef bint deliver(self) except -1 nogil:
        cdef Py_ssize_t c, b
        cdef Echelon* echelon
        for c in range(self.echelon_count):
            echelon = self.echelons + c
            if echelon.rank != echelon.component.output_count:
                return False
            for b in range(echelon.band_count):
                if not self.values.read_band(
                    echelon.bands + b,
                    self.schedule.matrix.outputs + echelon.component.first_output, echelon.rank,
                    self.schedule.matrix.columns,
                ):
                    return False
                free(echelon.bands[b].columns)
                echelon.bands[b].columns = NULL
        return True
