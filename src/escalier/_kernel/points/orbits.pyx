"""Subsets up to symmetry, by orderly generation (Read, 1978)."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.lifting.shape cimport new_indices
from escalier._kernel.memory cimport allocate, allocate_zeroed


@cython.final
cdef class Orbits:
    """Iterates over the first subset, in dictionary order, of each orbit, with the orbit's length.

    `group` lists every permutation of a group, as the images of 0, 1, 2 and so on. Without its
    last element, a first subset is a first one too, so only those need to be extended.
    """

    cdef Control control
    cdef Py_ssize_t order, degree, size
    cdef uint32_t* images   # [degree][order]
    cdef uint32_t* subset   # [size], increasing
    cdef Py_ssize_t length  # of the subset so far
    cdef Py_ssize_t next    # the element to try after it
    cdef char* member       # [degree]: it is in the subset
    cdef uint64_t* seen     # [degree]: equal to `stamp` if it is in the image under test
    cdef uint64_t stamp

    def __cinit__(self, list group, Py_ssize_t size, Control control not None):
        self.order, self.degree, self.size, self.control = len(group), len(group[0]), size, control
        flat = [image for images in zip(*group, strict=True) for image in images]
        if size < 1 or min(flat) < 0 or max(flat) >= self.degree:
            raise ValueError("these are not permutations")
        self.images = new_indices(flat, self.order * self.degree)
        self.subset = <uint32_t*>allocate(size, 4)
        self.member = <char*>allocate_zeroed(self.degree, 1)
        self.seen = <uint64_t*>allocate_zeroed(self.degree, 8)

    def __dealloc__(self):
        free(self.images)
        free(self.subset)
        free(self.member)
        free(self.seen)

    def __iter__(self):
        return self

    def __next__(self):
        cdef Py_ssize_t i, fixing
        while True:
            self.control.poll()
            if self.length == self.size or self.degree - self.next < self.size - self.length:
                if not self.length:
                    raise StopIteration
                self.drop_last()
                continue
            self.subset[self.length] = self.next
            self.member[self.next] = 1
            self.length += 1
            self.next += 1
            fixing = self.stabilizer_order()
            if not fixing:
                self.drop_last()
            elif self.length == self.size:
                return tuple([self.subset[i] for i in range(self.size)]), self.order // fixing

    cdef void drop_last(self) noexcept:
        self.length -= 1
        self.member[self.subset[self.length]] = 0
        self.next = self.subset[self.length] + 1

    cdef Py_ssize_t stabilizer_order(self) noexcept:
        """How many permutations keep the subset, or 0 if one makes it come earlier."""
        cdef Py_ssize_t g, i, fixing = 0
        cdef uint32_t image, gained, none = self.degree
        for g in range(self.order):
            self.stamp += 1
            gained = none  # the least element that only the image has
            for i in range(self.length):
                image = self.images[self.subset[i] * self.order + g]
                self.seen[image] = self.stamp
                gained = min(gained, none if self.member[image] else image)
            if gained == none:
                fixing += 1
                continue
            i = 0
            while self.seen[self.subset[i]] == self.stamp:
                i += 1
            if gained < self.subset[i]:
                return 0
        return fixing
