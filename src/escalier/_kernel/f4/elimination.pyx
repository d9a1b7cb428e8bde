"""Reducing the targets of a matrix to reduced echelon form, a block at a time.

Targets enter one to a lane for as long as enough of them give new pivots. Where most would reduce
to zero, a window of them enters only as random mixtures, until those bring no more pivots. Where
they have few rows and columns in common, each gets a block of one lane.
"""

cimport cython
from cpython.pythread cimport (
    NOWAIT_LOCK, WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock,
    PyThread_release_lock
)
from libc.math cimport ceil, log2
from libc.stdlib cimport free

from escalier._kernel.f4.sweep cimport sweep
from escalier._kernel.memory cimport allocate_zeroed
from escalier._kernel.modular.echelon cimport (
    harvest, harvest_echelon, is_sparse, reduce_by_bands, substitute_back
)
from escalier._kernel.modular.lanes cimport LANES, centred, fitted, reserve_block
from escalier._kernel.platform cimport clock, count_ones, fetch_add, scramble, uint128_t

cdef enum:
    WAVE = 4  # bands that each thread takes in one round of back substitution

# Before they span a space, random vectors bring s dependent ones with probability below 4 / p^s.
# With p^s >= 2^72, even 2^30 windows together err with probability below 2^-40.
cdef double CONFIDENCE_BITS = 72
# Less work than this, in matrix entries, does not pay for starting threads.
cdef Py_ssize_t PARALLEL_COST = 1500000
cdef double SPIN_SECONDS = 0.001

# Pivots to expect from one window. Each window wastes part of a block, but a small one is cheap.
cdef double WINDOW_RANK = 64
# The part of a component that the mixtures of a window mostly reach.
cdef double WINDOW_SHARE = 0.6
# A full block costs as much for an entry as so many blocks of one lane.
cdef double BLOCK_COST = 2.5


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
        self.worker_count = threads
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
        self.control, self.mode, self.guessed = control, mode, False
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
            PARALLEL_COST, self.matrix.cost // (4 * self.worker_count)
        )

    cdef int run(self, Matrix matrix, Values values, Py_ssize_t rank) except -1:
        cdef Py_ssize_t c, widest = 0, small_cost = matrix.cost
        cdef Echelon* echelon
        cdef Component* component
        cdef Worker* worker
        cdef double targets = 0
        self.release()
        self.matrix, self.values = matrix, values
        self.needed_surplus = <Py_ssize_t>ceil(CONFIDENCE_BITS / log2(values.modulus.prime))
        with nogil:
            self.echelons = <Echelon*>allocate_zeroed(matrix.component_count, sizeof(Echelon))
            self.echelon_count = matrix.component_count
            for c in range(matrix.component_count):
                echelon, component = self.echelons + c, matrix.components + c
                echelon.component = component
                echelon.untried, echelon.patience = component.first_pivot, 2 * LANES
                echelon.known_rank = rank if matrix.component_count == 1 else -1
                if self.mode >= REPLAY:
                    echelon.untried = component.useful_count
                    echelon.known_rank = component.output_count
                    if 2 * component.lone_count > component.useful_count:
                        echelon.lone_left = component.useful_count
                widest = max(widest, component.column_count)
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
            self.last_density = self.rank() / max(targets, 1.0)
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
            found, known = self.choose_rows(echelon, worker), echelon.band_count
            if shared:
                PyThread_release_lock(self.lock)
            if not found:
                return 0
            self.fill(worker)
            effort = sweep(self.matrix, echelon.component, self.values, modulus, &worker.block,
                           worker.live)
            if not self.matrix.normal_forms:
                more = reduce_by_bands(modulus, &worker.block, echelon.bands, known)
                effort = Effort(effort.cost + more.cost, effort.entries + more.entries,
                                effort.products + more.products)
            if modulus.lanes == 1:
                effort.cost = <Py_ssize_t>(effort.cost / BLOCK_COST)
            if shared:
                acquire(self.lock)
            try:
                if not self.matrix.normal_forms:
                    reduce_by_bands(modulus, &worker.block, echelon.bands + known,
                                    echelon.band_count - known)
                self.absorb(echelon, worker, effort)
            finally:
                if shared:
                    PyThread_release_lock(self.lock)
            worker.cost += effort.cost
            if effort.cost > 2000 or not worker.cost & 15:
                self.control.poll()

    cdef bint choose_rows(self, Echelon* echelon, Worker* worker) noexcept nogil:
        """Say in `worker` what its next block holds. Returns False if nothing is left to do.

        Targets go from the last to the first: those with small leads need the fewest reducers.
        """
        cdef Py_ssize_t size, i
        cdef double wanted  # lanes
        if echelon.rank == echelon.known_rank and self.mode == CHECK:
            size = echelon.component.first_pivot
            if not (echelon.checked or self.matrix.full_rank or echelon.rank == size):
                echelon.checked, worker.window = True, Window(0, size, 0, 0, 0, True)
        elif 0 <= echelon.known_rank <= echelon.rank:
            worker.window.open = False
            return False
        if not worker.window.open and echelon.untried:
            size = self.window_size(echelon)
            if size:
                worker.window = Window(echelon.untried - size, echelon.untried, 0, 0,
                                       size * self.density(echelon), True)
                echelon.untried -= size if self.mode == FAST else 0
        worker.source = &worker.window if worker.window.open else NULL
        if worker.source == NULL and not echelon.untried:
            for i in range(self.worker_count if self.is_large(echelon) else 0):
                if self.workers[i].window.open and self.workers[i].window.rank:
                    worker.source = &self.workers[i].window  # help: no other window will follow
            if worker.source == NULL:
                return False
        wanted = 1 if echelon.lone_left else echelon.untried
        if worker.source != NULL:
            wanted = self.needed_surplus - worker.source.surplus + (
                0 if worker.source.surplus else max(worker.source.expected - worker.source.rank,
                                                    worker.source.rank / 4.0)
            )
            if self.mode == FAST and echelon.known_rank >= 0:
                wanted = min(wanted, echelon.known_rank - echelon.rank)
        worker.modulus = fitted(&self.values.modulus, <int>ceil(min(wanted, LANES)))
        if worker.source == NULL:
            echelon.lone_left -= echelon.lone_left > 0
            worker.target_count = min(echelon.untried, worker.modulus.lanes)
            for i in range(worker.target_count):
                echelon.untried -= 1
                worker.targets[i] = echelon.untried if self.mode < REPLAY else self.matrix.useful[
                    echelon.component.first_row + echelon.known_rank - 1 - echelon.untried
                ]
        return True

    cdef double density(self, const Echelon* echelon) noexcept nogil:
        """Pivots to expect of a target. They come in clusters, so recent ones may mislead."""
        cdef double tried = echelon.component.first_pivot - echelon.untried
        if self.mode != FAST:
            return 0
        return max(echelon.density, 0.2 * max(self.last_density, echelon.rank / tried))

    cdef Py_ssize_t window_size(self, Echelon* echelon) noexcept nogil:
        """How many of the next targets to mix, or 0 to take them singly."""
        cdef const Component* component = echelon.component
        if self.matrix.normal_forms or not echelon.direct_cost or self.mode > RECORD:
            return 0
        cdef double size = echelon.untried, rank = 0, density = self.density(echelon)
        if self.mode == FAST:
            rank = max(WINDOW_RANK, 4.0 * self.needed_surplus)
            if 1.5 * rank < size * density:
                size = rank / density
            rank = size * density
        elif echelon.barren < echelon.patience or echelon.known_rank >= 0:
            return 0
        cdef double mixed_cost = WINDOW_SHARE * component.cost + (echelon.rank + rank / 2) * (
            component.column_count - component.free_begin
        )
        if ceil((rank + self.needed_surplus) / LANES) * mixed_cost >= (
            ceil(size / LANES) * echelon.direct_cost
        ):
            return 0
        echelon.patience = 2 * max(echelon.barren, LANES)
        return <Py_ssize_t>size

    cdef void fill(self, Worker* worker) noexcept nogil:
        cdef const Modulus* modulus = &worker.modulus
        cdef Py_ssize_t target
        cdef int lane
        if worker.source == NULL:
            for lane in range(worker.target_count):
                worker.block.sums[<size_t>worker.targets[lane] * modulus.lanes + lane] = 1
                worker.block.touched[worker.targets[lane]] = 1
            return
        for target in range(worker.source.begin, worker.source.end):
            worker.block.touched[target] = 1
            for lane in range(modulus.lanes):
                worker.random += 1
                worker.block.sums[target * modulus.lanes + lane] = centred(
                    modulus, <uint128_t>scramble(worker.random) * modulus.prime >> 64
                )

    cdef int absorb(self, Echelon* echelon, Worker* worker, Effort effort) except -1 nogil:
        """Turn what is left in the block into a band."""
        cdef Component* component = echelon.component
        cdef unsigned useful = (1 << worker.target_count) - 1
        cdef int rank
        if echelon.bands == NULL:
            echelon.bands = <Band*>allocate_zeroed(component.first_pivot + 1, sizeof(Band))
        cdef Band* band = echelon.bands + echelon.band_count
        if self.matrix.normal_forms:
            harvest(&worker.modulus, &worker.block, component.free_begin,
                    component.column_count, useful, band)
            band.keys = worker.targets
        else:
            useful = harvest_echelon(&worker.modulus, &worker.block, component.free_begin,
                                     component.column_count, band)
        rank = band.count
        if worker.source != NULL:
            self.note_mixtures(echelon, worker.source, worker.modulus.lanes, rank)
            if self.mode == RECORD:  # the pivots must come from single targets
                free(band.columns)
                return 0
        elif self.mode < REPLAY:
            self.note_targets(echelon, worker, useful, band, effort)
        echelon.rank += rank
        echelon.band_count += rank > 0
        return 0

    cdef void note_targets(self, Echelon* echelon, const Worker* worker, unsigned useful,
                           const Band* band, Effort effort) noexcept nogil:
        cdef Component* component = echelon.component
        cdef int lane, count = worker.target_count, rank = count_ones(useful)
        cdef double weight = 0.4 * count / LANES if echelon.direct_cost else 1
        echelon.direct_cost += weight * (<double>effort.cost * LANES / count - echelon.direct_cost)
        echelon.density += weight * (<double>rank / count - echelon.density)
        echelon.barren = 0 if rank else echelon.barren + count
        for lane in range(count):
            if useful >> lane & 1:
                self.matrix.useful[component.first_row + component.useful_count] = (
                    worker.targets[lane]
                )
                component.useful_count += 1
        if count == 1:
            component.lone_count += rank
        elif effort.products < BLOCK_COST * effort.entries and (
            not rank or is_sparse(&worker.modulus, band)
        ):
            echelon.lone_left = echelon.lone_run = 4 * max(echelon.lone_run, LANES)
        else:
            echelon.lone_run = 0

    cdef void note_mixtures(self, Echelon* echelon, Window* window, int lanes,
                            int rank) noexcept nogil:
        window.rank += rank
        window.surplus += lanes - rank
        if self.mode == RECORD and rank:
            window.open = False
        elif window.surplus >= self.needed_surplus:
            window.open = False
            echelon.density = <double>window.rank / (window.end - window.begin)
            echelon.untried = min(echelon.untried, window.begin)
            echelon.guessed = True

    cdef int substitute_alone(self, Echelon* echelon, Worker* worker) except -1 nogil:
        cdef Py_ssize_t b
        cdef Band reduced
        if self.matrix.normal_forms:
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
        if self.matrix.normal_forms or echelon.band_count < 3 or (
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
                    echelon.bands + b, self.matrix.outputs + echelon.component.first_output,
                    echelon.rank, self.matrix.columns,
                ):
                    return False
                free(echelon.bands[b].columns)
                echelon.bands[b].columns = NULL
        return True
