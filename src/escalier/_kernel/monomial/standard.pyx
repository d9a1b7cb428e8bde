"""Membership in a monomial ideal, and the monomials outside it."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.leads cimport LeadSet
from escalier._kernel.memory cimport allocate, allocate_zeroed


@cython.final
cdef class Staircase:
    """An index of the generators of a monomial ideal, given as exponent tuples."""

    cdef LeadSet leads
    cdef Py_ssize_t variable_count
    cdef uint32_t* exponents  # scratch

    def __cinit__(self, monomials, Py_ssize_t variable_count):
        cdef Control control = Control()
        self.variable_count = variable_count
        self.leads = LeadSet(variable_count)
        self.exponents = <uint32_t*>allocate(variable_count, sizeof(uint32_t))
        for monomial in monomials:
            control.poll()
            self.load(monomial)
            self.leads.add(self.exponents)

    def __dealloc__(self):
        free(self.exponents)

    cdef int load(self, monomial) except -1:
        cdef Py_ssize_t v
        for v in range(self.variable_count):
            self.exponents[v] = monomial[v]
        return 0

    def __contains__(self, monomial):
        self.load(monomial)
        self.leads.search(self.exponents, 0, False)
        return self.leads.next_divisor() >= 0


@cython.final
cdef class Layer:
    """The standard monomials of one degree, in a hash table.

    The hash of a monomial is linear in its exponents, so those of its neighbours come cheaply.
    """

    cdef Py_ssize_t count, variable_count, slot_mask
    cdef uint32_t* exponents  # [count][variable_count]
    cdef uint64_t* hashes     # [count]
    cdef uint64_t* keys       # [variable_count]: the hashes of the variables
    cdef Py_ssize_t* slots    # open addressing; an entry is an index plus one

    def __cinit__(self, list monomials, Py_ssize_t variable_count):
        cdef Py_ssize_t i, v, slot, size = 4
        cdef uint64_t key = 0
        self.count, self.variable_count = len(monomials), variable_count
        while size < 2 * self.count:
            size *= 2
        self.slot_mask = size - 1
        self.exponents = <uint32_t*>allocate(self.count, variable_count * sizeof(uint32_t))
        self.hashes = <uint64_t*>allocate_zeroed(self.count, sizeof(uint64_t))
        self.keys = <uint64_t*>allocate(variable_count, sizeof(uint64_t))
        self.slots = <Py_ssize_t*>allocate_zeroed(size, sizeof(Py_ssize_t))
        for v in range(variable_count):
            key = ((key ^ key >> 29) + 1) * 0x9E3779B97F4A7C15ULL
            self.keys[v] = key
        for i in range(self.count):
            for v in range(variable_count):
                self.row(i)[v] = monomials[i][v]
                self.hashes[i] += self.row(i)[v] * self.keys[v]
            slot = self.hashes[i] >> 32 & self.slot_mask
            while self.slots[slot]:
                slot = (slot + 1) & self.slot_mask
            self.slots[slot] = i + 1

    def __dealloc__(self):
        free(self.exponents)
        free(self.hashes)
        free(self.keys)
        free(self.slots)

    cdef inline uint32_t* row(self, Py_ssize_t index) noexcept:
        return self.exponents + index * self.variable_count

    cdef bint has_neighbour(self, Py_ssize_t index, Py_ssize_t up, Py_ssize_t down) noexcept:
        """Whether monomial `index`, times variable `up` and over `down`, is in the layer."""
        cdef uint64_t wanted = self.hashes[index] + self.keys[up] - self.keys[down]
        cdef Py_ssize_t v, other, slot = wanted >> 32 & self.slot_mask
        while self.slots[slot]:
            other = self.slots[slot] - 1
            if self.hashes[other] == wanted:
                for v in range(self.variable_count):
                    if self.row(other)[v] + (v == down) != self.row(index)[v] + (v == up):
                        break
                else:
                    return True
            slot = (slot + 1) & self.slot_mask
        return False


def next_degree(list monomials, generators, Py_ssize_t variable_count):
    """From all the standard monomials of one degree, those of the next.

    A monomial is standard if its divisors of one degree less are, and it is not in the set of
    `generators`. Each comes from its quotient by its last variable, which keeps a descending lex
    order.
    """
    cdef Layer layer = Layer(monomials, variable_count)
    cdef Control control = Control() if layer.count > 64 else None
    cdef Py_ssize_t i, up, down, last
    cdef list result = [], raised
    for i in range(layer.count):
        if control is not None:
            control.poll()
        last = max(variable_count - 1, 0)
        while last and not layer.row(i)[last]:
            last -= 1
        for up in range(last, variable_count):
            for down in range(min(last + 1, up)):
                if layer.row(i)[down] and not layer.has_neighbour(i, up, down):
                    break
            else:
                raised = list(monomials[i])
                raised[up] += 1
                monomial = tuple(raised)
                if monomial not in generators:
                    result.append(monomial)
    return result
