"""Lists of lattice vectors, and the walk down along them.

A vector v stands for the binomial x^(v+) - x^(v-) of its positive and negative parts. As a move,
it takes a point x to x - v. Only the *active* coordinates of a point must stay nonnegative.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate, reserve
from escalier._kernel.platform cimport leading_zeros

from escalier.errors import SizeLimitError

cdef object LIMIT = 2**62


cdef int overflow() except -1 with gil:
    raise SizeLimitError(
        "a lattice vector or its cost has an entry of 2^62 or more; "
        "use a matrix and a cost with smaller entries"
    )


cdef int64_t to_entry(value) except? -1:
    if abs(value) >= LIMIT:
        overflow()
    return value


@cython.final
cdef class Moves:
    """A growing list of integer vectors of one length."""

    def __cinit__(self, Py_ssize_t length, vectors=()):
        self.length = length
        self.extend(vectors)

    def __dealloc__(self):
        free(self.entries)

    def __len__(self):
        return self.count

    def __reduce__(self):
        return Moves, (self.length, self.vectors())

    cdef int append(self, const int64_t* vector) except -1 nogil:
        reserve(&self.entries, &self.capacity, self.count + 1, self.length * sizeof(int64_t))
        memcpy(self.row(self.count), vector, self.length * sizeof(int64_t))
        self.count += 1
        return 0

    def extend(self, vectors):
        cdef Py_ssize_t v
        for vector in vectors:
            reserve(&self.entries, &self.capacity, self.count + 1, self.length * sizeof(int64_t))
            for v in range(self.length):
                self.row(self.count)[v] = to_entry(vector[v])
            self.count += 1

    def vectors(self):
        cdef Py_ssize_t i, v
        return [tuple([self.row(i)[v] for v in range(self.length)]) for i in range(self.count)]

    def occurrences(self, Py_ssize_t column):
        """How many of the vectors are not zero in this column."""
        cdef Py_ssize_t i, count = 0
        for i in range(self.count):
            count += self.row(i)[column] != 0
        return count

    def descend(self, list point, active, Py_ssize_t goal=-1):
        """Move `point`, in place, until no move applies or coordinate `goal` is nonnegative.

        Each step takes all it can of the move that applies most often. Any other choice may
        zigzag between two moves that feed each other, for as many steps as the point is large.
        """
        cdef Control control = Control()
        cdef Py_ssize_t k, v, best, active_count = len(active)
        cdef const int64_t* move
        cdef int64_t* clamped = <int64_t*>allocate(3 * self.length, sizeof(int64_t))
        cdef int64_t* sizes = clamped + self.length  # bit lengths
        cdef int64_t* columns = sizes + self.length
        try:
            for k in range(active_count):
                columns[k] = active[k]
            while goal < 0 or point[goal] < 0:
                control.poll()
                for k in range(active_count):
                    v = columns[k]
                    if point[v] < LIMIT:
                        clamped[v] = point[v]
                        sizes[v] = bit_length(clamped[v] | 1)
                    else:
                        clamped[v], sizes[v] = LIMIT, point[v].bit_length()
                best = self.longest_stride(clamped, sizes, columns, active_count)
                if best < 0:
                    break
                move, times = self.row(best), None
                for k in range(active_count):
                    v = columns[k]
                    if move[v] > 0:
                        room = point[v] // <object>move[v]
                        if times is None or room < times:
                            times = room
                for v in range(self.length):
                    if move[v]:
                        point[v] -= times * <object>move[v]
        finally:
            free(clamped)

    cdef Py_ssize_t longest_stride(self, const int64_t* clamped, const int64_t* sizes,
                                   const int64_t* active, Py_ssize_t active_count) noexcept:
        """The move that applies most often, up to a factor of four, or -1 if none applies."""
        cdef Py_ssize_t i, k, v, best = -1
        cdef int64_t bits, most = -1
        cdef const int64_t* move
        for i in range(self.count):
            move, bits = self.row(i), <int64_t>1 << 62
            for k in range(active_count):
                v = active[k]
                if move[v] > 0:
                    bits = min(bits, sizes[v] - bit_length(move[v]))
                    if move[v] > clamped[v] or bits <= most:
                        break
            else:
                best, most = i, bits
        return best


cdef inline int bit_length(int64_t positive) noexcept:
    return 64 - leading_zeros(positive)
