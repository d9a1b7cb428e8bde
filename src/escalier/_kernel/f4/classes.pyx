"""Splitting a step into matrices that stay in the cache, where a grading allows it.

If the generators are homogeneous for some weights, pairs of different weighted degree share no
monomial. Ideals of minors, binomials and the like have many independent such gradings.
"""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport free

from escalier._kernel.f4.sorting cimport sort_keyed
from escalier._kernel.memory cimport allocate, allocate_zeroed
from escalier._kernel.modular.dense cimport Dense, RowSpace
from escalier._kernel.modular.lanes cimport centred, load, standard, store
from escalier._kernel.pairs cimport Pair
from escalier._kernel.platform cimport scramble

cdef enum:
    PRIME = 2147483647      # gradings are taken modulo this
    MANY_COMPONENTS = 16
    MANY_VARIABLES = 1000   # for which finding the gradings could cost more than it saves
    COLUMNS = 12000         # to aim for in one matrix


@cython.final
cdef class PairClasses:
    def __cinit__(self, Basis basis):
        self.basis, self.columns_per_pair = basis, 1

    def __dealloc__(self):
        free(self.weights)
        free(self.classes)

    cdef void observe(self, Py_ssize_t columns, Py_ssize_t targets, Py_ssize_t components) noexcept:
        self.scattered |= components >= MANY_COMPONENTS
        self.columns_per_pair = (columns + 1.0) / (targets + 1)

    cdef bint sort(self, Py_ssize_t count, bint may_split, Py_ssize_t generator_count,
                   Control control) except -1:
        cdef Py_ssize_t i, v, variable_count = self.basis.table.variable_count
        cdef uint64_t degree
        free(self.classes)
        self.classes, self.done, self.count = NULL, 0, count
        if not (may_split and self.scattered and count and count * self.columns_per_pair > COLUMNS
                and variable_count < MANY_VARIABLES):
            return False
        if self.weights == NULL:
            self.find_grading(generator_count, control)
        self.classes = <Keyed*>allocate(2 * count, sizeof(Keyed))
        for i in range(count):
            self.basis.pairs.read_lcm(self.basis.pairs.taken[i], self.basis.exponents)
            degree = 0
            for v in range(variable_count):
                if self.basis.exponents[v]:
                    degree = (degree + self.weights[v] * self.basis.exponents[v]) % PRIME
            self.classes[i] = Keyed(degree, i)
        sort_keyed(self.classes, self.classes + count, count)
        if self.classes[count // 4].key == self.classes[count - 1 - count // 4].key:
            free(self.classes)  # one class has most pairs, and deserves all threads
            self.classes = NULL
            return False
        cdef Pair* pairs = <Pair*>(self.classes + count)  # no larger than a Keyed
        for i in range(count):
            pairs[i] = self.basis.pairs.taken[self.classes[i].item]
        for i in range(count):
            self.basis.pairs.taken[i] = pairs[i]
        return True

    cdef Py_ssize_t take(self) noexcept:
        cdef Py_ssize_t end = self.count
        if self.classes != NULL:
            end = min(end, self.done + 1 + <Py_ssize_t>(COLUMNS / self.columns_per_pair))
            while end < self.count and self.classes[end].key == self.classes[end - 1].key:
                end += 1
        cdef Py_ssize_t taken = end - self.done
        self.done = end
        return taken

    cdef int find_grading(self, Py_ssize_t generator_count, Control control) except -1:
        """Mix the weights that give all terms of each generator the same degree."""
        cdef Py_ssize_t g, j, v, k, variable_count = self.basis.table.variable_count
        cdef RowSpace differences = RowSpace(variable_count, PRIME, control)
        cdef Dense rows
        cdef uint32_t* exponents = self.basis.exponents
        for g in range(generator_count):
            rows = Dense(self.basis.tail_length(g), variable_count, PRIME)
            for j in range(rows.height):
                self.basis.table.unpack(self.basis.tail(g)[j], exponents)
                for v in range(variable_count):
                    store(4, rows.row(j), v, centred(&rows.modulus, (
                        <uint64_t>exponents[v] + PRIME - (load(4, rows.row(0), v) if j else 0)
                    ) % PRIME))
            differences.add(rows, 1, rows.height)
        pivots, others, rows = differences.relations()
        self.weights = <uint64_t*>allocate_zeroed(variable_count, sizeof(uint64_t))
        for k, v in enumerate(others):
            self.weights[v] = scramble(k + 1) % PRIME
            for j, g in enumerate(pivots):
                entry = standard(&rows.modulus, load(4, rows.row(k), j))
                self.weights[g] = (self.weights[g] + self.weights[v] * entry) % PRIME
        return 0
