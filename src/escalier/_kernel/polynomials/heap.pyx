"""A heap of products with chaining (Johnson 1974; Monagan and Pearce 2007)."""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport free

from escalier._kernel.memory cimport allocate, reallocate
from escalier._kernel.polynomials.coefficients cimport Coefficient
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport Layout, compare, copy_monomial, overflow
from escalier._kernel.polynomials.terms cimport Context, Terms

# Lets the compiler drop the loops over words where a monomial is a single one.
ctypedef fused Width:
    char   # one word
    long   # any number


cdef inline int order(ProductHeap heap, Node a, Node b, Width width) noexcept nogil:
    if a.key != b.key:
        return 1 if a.key > b.key else -1
    if Width is char:
        return 0
    else:
        return compare(
            heap.monomials + 2 * width * a.stream + 1,
            heap.monomials + 2 * width * b.stream + 1,
            width - 1,
        )


cdef inline bint exceeds(ProductHeap heap, Node a, Node b, Width width) noexcept nogil:
    if Width is long:
        if a.key == b.key:
            return order(heap, a, b, width) > 0
    return a.key > b.key


cdef inline int insert(ProductHeap heap, Py_ssize_t index, Width width) except -1 nogil:
    """Put the next product of a stream into the heap, on a chain if it meets its equal."""
    cdef Py_ssize_t i, place, words = 1 if Width is char else width
    cdef Stream* stream = &heap.streams[index]
    cdef uint64_t* product = heap.monomials + 2 * words * index
    cdef Node* nodes = heap.nodes
    cdef int sign = 1
    for i in range(words):
        product[i] = product[words + i] + stream.monomial[i] - heap.layout.one[i]
        if product[i] & heap.layout.guards[i]:
            overflow()
    cdef Node node = Node(product[0], index)
    # Products that were popped together tend to stay together.
    place = heap.last_place
    if place <= heap.size:
        sign = order(heap, node, nodes[place], width)
    if sign != 0:
        place = (heap.size + 1) >> 1
        while place:
            sign = order(heap, node, nodes[place], width)
            if sign <= 0:
                break
            place >>= 1
    if sign == 0:
        stream.next = nodes[place].stream
        nodes[place].stream = index
        heap.last_place = place
        return 0
    heap.size += 1
    i = heap.size
    while i >> 1 > place:
        nodes[i] = nodes[i >> 1]
        i >>= 1
    stream.next = -1
    nodes[i] = node
    heap.last_place = i
    return 0


cdef inline void remove_top(ProductHeap heap, Width width) noexcept nogil:
    cdef Node* nodes = heap.nodes
    cdef Py_ssize_t size = heap.size, hole = 1, child = 2
    cdef Node last = nodes[size]
    while child < size:
        child += exceeds(heap, nodes[child + 1], nodes[child], width)
        nodes[hole] = nodes[child]
        hole, child = child, 2 * child
    while hole > 1 and exceeds(heap, last, nodes[hole >> 1], width):
        nodes[hole] = nodes[hole >> 1]
        hole >>= 1
    nodes[hole] = last
    heap.size = size - 1


cdef inline int sum_top(ProductHeap heap, Width width) except -1 nogil:
    """Add up the products on the largest monomial, and advance their streams."""
    cdef Node top = heap.nodes[1]
    cdef Py_ssize_t index, following, taken = -1, count = 0
    cdef Py_ssize_t words = 1 if Width is char else width
    cdef Stream* stream
    copy_monomial(heap.popped, heap.top(), words)
    while heap.size and order(heap, heap.nodes[1], top, width) == 0:
        index = heap.nodes[1].stream
        remove_top(heap, width)
        while index >= 0:
            stream = &heap.streams[index]
            heap.domain.add_product(&heap.total, stream.factor, stream.coefficient[0])
            if heap.total.work > 1024:
                heap.meter.charge(heap.total.work)
                heap.total.work = 0
            following, stream.next = stream.next, taken
            taken, index = index, following
    while taken >= 0:
        stream = &heap.streams[taken]
        index, taken = taken, stream.next
        count += 1
        stream.coefficient += 1
        stream.monomial += words
        if stream.coefficient < stream.end:
            insert(heap, index, width)
        else:
            heap.domain.store(&stream.factor, 0)
            stream.next, heap.first_dry = heap.first_dry, index
    return heap.meter.charge(count * (2 + words // 2))


@cython.final
@cython.no_gc
cdef class ProductHeap:
    """An empty sum of products, whose work is charged to `meter`."""

    def __cinit__(self, Context context not None, Layout layout not None, Meter meter not None):
        self.domain, self.layout, self.meter = context.domain, layout, meter
        self.popped = <uint64_t*>allocate(layout.words, sizeof(uint64_t))
        self.clear()

    def __dealloc__(self):
        if self.domain is not None:
            self.clear()
        free(self.nodes)
        free(self.streams)
        free(self.monomials)
        free(self.popped)

    cdef void clear(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.stream_count):
            self.domain.release(self.streams[i].factor)
        self.domain.discard(&self.total)
        self.size = self.stream_count = 0
        self.first_dry, self.last_place = -1, 1

    cdef int add(
        self, Coefficient factor, const uint64_t* multiplier, Terms terms, Py_ssize_t start
    ) except -1 nogil:
        cdef Py_ssize_t capacity, index = self.first_dry, words = self.layout.words
        if start >= terms.length or factor == 0:
            return 0
        if index >= 0:
            self.first_dry = self.streams[index].next
        else:
            if self.stream_count == self.capacity:
                capacity = 2 * self.capacity + 8
                reallocate(&self.nodes, capacity + 1, sizeof(Node))
                reallocate(&self.streams, capacity, sizeof(Stream))
                reallocate(&self.monomials, capacity, 2 * words * sizeof(uint64_t))
                self.capacity = capacity
            index = self.stream_count
            self.stream_count += 1
        self.streams[index] = Stream(
            terms.monomial(start),
            terms.coefficients + start,
            terms.coefficients + terms.length,
            self.domain.copy(factor),
            -1,
        )
        copy_monomial(self.monomials + (2 * index + 1) * words, multiplier, words)
        return insert(self, index, <long>words)

    cdef Coefficient pop(self) except -1 nogil:
        if self.layout.words == 1:
            sum_top(self, <char>1)
        else:
            sum_top(self, <long>self.layout.words)
        return self.domain.take(&self.total)

    cdef int scale(self, Coefficient factor) except -1 nogil:
        cdef Py_ssize_t i, size = self.domain.size(factor)
        cdef Coefficient* slot
        for i in range(self.stream_count):
            slot = &self.streams[i].factor
            if slot[0]:
                self.meter.charge(4 + size * self.domain.size(slot[0]) // 2)
                self.domain.store(slot, self.domain.multiply(slot[0], factor))
        return 0

    cdef int drain(self, Terms result) except -1 nogil:
        while self.size:
            result.append(self.popped, self.pop())
        return 0
