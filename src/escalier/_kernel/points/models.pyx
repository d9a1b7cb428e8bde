"""Counting the models that a fraction identifies: square matrices that are not singular."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from escalier._kernel.control cimport Control
from escalier._kernel.lifting.shape cimport new_indices
from escalier._kernel.memory cimport allocate, allocate_zeroed
from escalier._kernel.points.residues cimport Prime, prime_of, remainder


@cython.final
cdef class ModelCounter:
    """Models of one size, and the values of their monomials at all candidate runs.

    Models are lists of monomial indices. Neighbours that begin alike share their elimination.
    There is a table of values, a row for each run, for each of some primes below 2^31. A model
    counts if its matrix is regular modulo any of them. One thread at a time may use the object.
    """

    cdef readonly Py_ssize_t model_count
    cdef Py_ssize_t size, monomial_count, run_count
    cdef Control control
    cdef list primes, tables
    cdef uint32_t* models    # [model_count][size]
    cdef uint32_t* shared    # [model_count]: how many monomials begin the previous model too
    cdef uint32_t* values    # [monomial_count][size], at the runs of the fraction
    # [size][size][size]. Level k has size - k rows, which span the vectors that are orthogonal
    # to the values of the model's first k monomials.
    cdef uint32_t* normals
    cdef uint32_t* products  # [size]
    cdef char* found         # [model_count]

    def __cinit__(self, list models, Py_ssize_t size, Py_ssize_t monomial_count,
                  Py_ssize_t run_count, Control control not None):
        cdef Py_ssize_t i, k
        flat = [index for model in models for index in model]
        if size < 1 or not all([0 <= index < monomial_count for index in flat]):
            raise ValueError("the models do not fit")
        self.model_count, self.size, self.control = len(models), size, control
        self.monomial_count, self.run_count = monomial_count, run_count
        self.primes, self.tables = [], []
        self.models = new_indices(flat, len(models) * size)
        self.shared = <uint32_t*>allocate_zeroed(len(models), 4)
        self.values = <uint32_t*>allocate(monomial_count, 4 * size)
        self.normals = <uint32_t*>allocate_zeroed(size * size, 4 * size)
        self.products = <uint32_t*>allocate(size, 4)
        self.found = <char*>allocate(len(models), 1)
        for i in range(size):
            self.normals[i * size + i] = 1
        for i in range(1, self.model_count):
            k = 0
            while k < size - 1 and self.models[i * size + k] == self.models[(i - 1) * size + k]:
                k += 1
            self.shared[i] = k

    def __dealloc__(self):
        free(self.models)
        free(self.shared)
        free(self.values)
        free(self.normals)
        free(self.products)
        free(self.found)

    def add_prime(self, prime, bytearray table not None):
        """The table holds 64-bit values in 0..p-1."""
        if not 2 <= prime < 2**31 or len(table) != 8 * self.run_count * self.monomial_count:
            raise ValueError("the table does not fit")
        self.primes.append(prime)
        self.tables.append(table)

    def count(self, runs, bint every_prime=True):
        """The models that these runs identify. By the first prime alone, it is a lower bound."""
        cdef Py_ssize_t i, j, run, total = 0
        cdef const uint64_t* table
        cdef Prime prime
        if len(runs) != self.size:
            raise ValueError("the fraction does not fit")
        memset(self.found, 0, self.model_count)
        for value, data in zip(self.primes, self.tables):
            prime, table = prime_of(value), <const uint64_t*><char*><bytearray>data
            for i, run in enumerate(runs):
                if not 0 <= run < self.run_count:
                    raise IndexError(run)
                for j in range(self.monomial_count):
                    self.values[j * self.size + i] = table[run * self.monomial_count + j]
            total += self.mark(prime)
            if total == self.model_count or not every_prime:
                break
        return total

    cdef Py_ssize_t mark(self, Prime prime) except -1 nogil:
        """Flag the models that are regular modulo a prime, and count those that are new."""
        cdef Py_ssize_t i, total = 0, depth = 0, dependent = self.size
        cdef const uint32_t* model
        for i in range(self.model_count):
            if not i & 255:
                self.control.poll()
            if self.shared[i] > dependent:  # it begins with the dependent set found last
                continue
            depth, dependent = min(depth, self.shared[i]), self.size
            if self.found[i]:
                continue
            model = self.models + i * self.size
            while depth < self.size and self.extend(prime, depth, model[depth]):
                depth += 1
            if depth < self.size:
                dependent = depth
            else:
                self.found[i] = 1
                total += 1
        return total

    cdef bint extend(self, Prime prime, Py_ssize_t depth, Py_ssize_t monomial) noexcept nogil:
        """Make the next level of normals, unless the monomial depends on those before it."""
        cdef Py_ssize_t i, j, n = self.size, pivot = -1
        cdef const uint32_t* vector = self.values + monomial * n
        cdef const uint32_t* rows = self.normals + depth * n * n
        cdef uint32_t* out = self.normals + (depth + 1) * n * n
        cdef uint64_t low, high, term, keep, take
        for i in range(n - depth):
            low = high = 0
            for j in range(n):
                term = <uint64_t>rows[i * n + j] * vector[j]
                low += <uint32_t>term
                high += term >> 32
            self.products[i] = remainder(prime, (remainder(prime, high) << 32) + low)
            if self.products[i]:
                pivot = i
        if pivot < 0:
            return False
        keep = self.products[pivot]
        for i in range(n - depth):
            if i != pivot:
                take = prime.value - self.products[i]
                for j in range(n):
                    out[j] = remainder(prime, keep * rows[i * n + j] + take * rows[pivot * n + j])
                out += n
        return True
