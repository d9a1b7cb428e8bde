"""Which targets of a matrix enter the next block, and how.

Targets enter one to a lane for as long as enough of them give new pivots. Where most would reduce
to zero, a window of them enters only as random mixtures, until those bring no more pivots. Where
they have few rows and columns in common, each gets a block of one lane.
"""

cimport cython
from libc.math cimport ceil, log2

from escalier._kernel.modular.echelon cimport is_sparse
from escalier._kernel.modular.lanes cimport centred, fitted
from escalier._kernel.platform cimport count_ones, scramble, uint128_t

# Before they span a space, random vectors bring s dependent ones with probability below 4 / p^s.
# With p^s >= 2^72, even 2^30 windows together err with probability below 2^-40.
cdef double CONFIDENCE_BITS = 72

# Pivots to expect from one window. Each window wastes part of a block, but a small one is cheap.
cdef double WINDOW_RANK = 64
# The part of a component that the mixtures of a window mostly reach.
cdef double WINDOW_SHARE = 0.6


@cython.final
cdef class Schedule:
    cdef int begin(self, Matrix matrix, Modulus modulus) except -1:
        self.matrix, self.modulus = matrix, modulus
        self.needed_surplus = <Py_ssize_t>ceil(CONFIDENCE_BITS / log2(modulus.prime))
        return 0

    cdef void open(self, Echelon* echelon, Component* component, Py_ssize_t rank) noexcept nogil:
        echelon.component, echelon.known_rank = component, rank
        echelon.untried, echelon.patience = component.first_pivot, 2 * LANES
        if self.mode >= REPLAY:
            echelon.untried, echelon.known_rank = component.useful_count, component.output_count
            if 2 * component.lone_count > component.useful_count:
                echelon.lone_left = component.useful_count

    cdef bint choose_rows(self, Echelon* echelon, Worker* worker, Worker* team,
                          int team_size) noexcept nogil:
        """Targets go from the last to the first: small leads need the fewest reducers."""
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
            for i in range(team_size):
                if team[i].window.open and team[i].window.rank:
                    worker.source = &team[i].window  # help: no other window will follow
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
        worker.modulus = fitted(&self.modulus, <int>ceil(min(wanted, LANES)))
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
            if not echelon.lone_left:  # or another thread's block has said so already
                echelon.lone_run = min(4 * max(echelon.lone_run, LANES), component.first_pivot)
                echelon.lone_left = echelon.lone_run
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
