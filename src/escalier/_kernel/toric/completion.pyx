"""Buchberger's algorithm on lattice vectors, degree by degree."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate, reserve
from escalier._kernel.platform cimport add_overflows, int128_t
from escalier._kernel.toric.binomials cimport Binomials, subtract
from escalier._kernel.toric.moves cimport Moves, overflow, to_entry
from escalier._kernel.toric.partners cimport Partners


cdef struct Task:
    int128_t degree        # of the lcm of the leads, in the grading
    double size            # the sum of its exponents; this breaks ties
    int32_t first, second  # two basis elements; or an input vector and -1


cdef inline bint precedes(const Task* a, const Task* b) noexcept nogil:
    return a.degree < b.degree or a.degree == b.degree and a.size < b.size


@cython.final
cdef class Completion:
    cdef Binomials basis
    cdef Partners partners
    cdef Moves inputs
    cdef list columns        # for each place in a vector: the caller's column, or None for a cost
    cdef int64_t* grading    # [basis.bounded]
    cdef int64_t* vector     # scratch
    cdef Task* tasks         # a binary heap
    cdef Py_ssize_t task_count, task_capacity

    def __cinit__(self, Moves generators, costs, active, grading, Control control):
        cdef Py_ssize_t v
        bounded = [column for column in active if grading[column]]
        columns = bounded + [column for column in active if not grading[column]]
        places = [columns.index(column) for column in sorted(active)]
        others = sorted(set(range(generators.length)).difference(active))
        self.columns = columns + [None] * len(costs) + others
        self.basis = Binomials(len(self.columns), places, len(bounded), len(costs), control)
        self.vector = <int64_t*>allocate(len(self.columns), sizeof(int64_t))
        self.partners = Partners(self.basis)
        self.grading = <int64_t*>allocate(len(bounded), sizeof(int64_t))
        for v in range(len(bounded)):
            self.grading[v] = to_entry(grading[bounded[v]])
        self.inputs = Moves(len(self.columns))
        self.read_inputs(generators, costs)

    def __dealloc__(self):
        free(self.grading)
        free(self.vector)
        free(self.tasks)

    cdef int read_inputs(self, Moves generators, costs) except -1:
        cdef Py_ssize_t i, v
        cdef const int64_t* source
        cdef list terms = [[(j, c) for j, c in enumerate(cost) if c] for cost in costs]
        for i in range(generators.count):
            self.basis.control.poll()
            source = generators.row(i)
            for v, column in enumerate(self.columns):
                if column is not None:
                    self.vector[v] = source[<Py_ssize_t>column]
                else:
                    self.vector[v] = to_entry(sum([
                        c * <object>source[<Py_ssize_t>j] for j, c in terms[v - self.basis.width]
                    ]))
            if self.basis.orient(self.vector):
                self.inputs.append(self.vector)
        return 0

    cdef int write(self, const int64_t* vector, Moves result) except -1:
        """Append a vector to `result` in the caller's coordinates."""
        cdef Py_ssize_t v
        for v, column in enumerate(self.columns):
            if column is not None:
                self.vector[<Py_ssize_t>column] = vector[v]
        return result.append(self.vector)

    cdef int measure(self, const int64_t* a, const int64_t* b, Task* task) except -1 nogil:
        cdef Py_ssize_t v
        cdef int64_t exponent
        task.degree, task.size = 0, 0
        for v in range(self.basis.width):
            exponent = max(a[v], b[v], 0)
            task.size += exponent
            if v < self.basis.bounded and add_overflows(
                task.degree, <int128_t>exponent * self.grading[v], &task.degree
            ):
                overflow()
        return 0

    cdef int push(self, Task task) except -1 nogil:
        cdef Py_ssize_t place = self.task_count
        reserve(&self.tasks, &self.task_capacity, place + 1, sizeof(Task))
        self.task_count += 1
        while place and precedes(&task, &self.tasks[(place - 1) // 2]):
            self.tasks[place] = self.tasks[(place - 1) // 2]
            place = (place - 1) // 2
        self.tasks[place] = task
        return 0

    cdef Task pop(self) noexcept nogil:
        self.task_count -= 1
        cdef Task first = self.tasks[0], last = self.tasks[self.task_count]
        cdef Py_ssize_t place = 0, child = 1
        while child < self.task_count:
            if child + 1 < self.task_count and precedes(&self.tasks[child + 1], &self.tasks[child]):
                child += 1
            if not precedes(&self.tasks[child], &last):
                break
            self.tasks[place] = self.tasks[child]
            place, child = child, 2 * child + 1
        self.tasks[place] = last
        return first

    cdef int insert(self, const int64_t* vector) except -1 nogil:
        cdef Py_ssize_t i
        cdef Task task
        task.second = self.basis.vectors.count
        self.basis.append(vector)
        self.partners.choose()
        for i in range(self.partners.count):
            task.first = self.partners.chosen[i]
            self.measure(self.basis.vectors.row(task.first), vector, &task)
            self.push(task)
        return 0

    cdef int run(self, Moves minimal) except -1:
        """Complete the basis; or only so far as to list the inputs that are needed in `minimal`."""
        cdef Binomials basis = self.basis
        cdef Py_ssize_t i, waiting = self.inputs.count, length = self.inputs.length
        cdef bint complete = minimal is None
        cdef Task task
        for i in range(waiting):
            self.measure(self.inputs.row(i), self.inputs.row(i), &task)
            task.first, task.second = i, -1
            if not complete:
                task.size = INFINITY  # after the pairs of its degree
            self.push(task)
        with nogil:
            while self.task_count and (complete or waiting):
                basis.control.poll()
                task = self.pop()
                if task.second < 0:
                    waiting -= 1
                    memcpy(self.vector, self.inputs.row(task.first), length * sizeof(int64_t))
                else:
                    memcpy(self.vector, basis.vectors.row(task.first), length * sizeof(int64_t))
                    subtract(self.vector, basis.vectors.row(task.second), 1, length)
                if basis.reduce(self.vector):
                    self.insert(self.vector)
                    if task.second < 0 and not complete:
                        with gil:
                            self.write(basis.vectors.row(basis.vectors.count - 1), minimal)
        return 0

    cdef int write_reduced(self, Moves result) except -1:
        cdef Py_ssize_t i
        cdef Moves reduced = Moves(self.inputs.length)
        for i in range(self.basis.vectors.count):
            if not self.basis.is_retired(i):
                reduced.count = 0
                reduced.append(self.basis.vectors.row(i))
                self.basis.reduce_tail(reduced.row(0))
                self.write(reduced.row(0), result)
        return 0


def groebner(Moves generators, costs, active, grading, Control control):
    """The reduced basis, from generators of the lattice ideal in the `active` variables.

    `costs` are compared in turn and must be bounded below on the fibres. `grading` is
    nonnegative, zero outside `active`, and orthogonal to the lattice.
    """
    cdef Completion completion = Completion(generators, costs, active, grading, control)
    cdef Moves result = Moves(generators.length)
    completion.run(None)
    completion.write_reduced(result)
    return result


def minimal_generators(Moves generators, active, grading, Control control):
    """A minimal generating set. Here `grading` must be positive on `active`."""
    cdef Moves result = Moves(generators.length)
    cdef Completion completion = Completion(generators, (), active, grading, control)
    completion.run(result)
    return result
