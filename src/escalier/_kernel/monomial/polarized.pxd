cimport cython
from libc.stdint cimport uint64_t

cdef enum:
    # Recursions over pivots go no deeper, so that they stay within the C stack.
    DEPTH_LIMIT = 10000


@cython.final
cdef class Polarization:
    cdef Py_ssize_t bit_count, words  # `words` is the length of a mask
    cdef list variables, exponents    # bit b says: "variables[b] has at least exponents[b]"
    cdef uint64_t* joined             # mask of the bits b such that b + 1 has the same variable

    # What Generators.tabulate found last. Only the bits of `support` have valid entries.
    cdef uint64_t* support
    cdef Py_ssize_t* counts           # [bit_count]: how many generators have the bit
    cdef uint64_t* holders            # [bit_count][stride]: which ones do
    cdef Py_ssize_t stride

    cdef uint64_t* pivot              # a mask: the argument of Generators.colon and .plus
    cdef uint64_t* reach              # a scratch mask
    cdef uint64_t* alive              # scratch sets of generators
    cdef uint64_t* multiples

    cdef inline uint64_t* holders_of(self, Py_ssize_t bit) noexcept:
        return self.holders + bit * self.stride

    cdef inline uint64_t tops(self, const uint64_t* mask, Py_ssize_t k) noexcept:
        """Word k of the bits of `mask` that are the highest of their variable."""
        cdef uint64_t above = mask[k] >> 1
        if k + 1 < self.words:
            above |= mask[k + 1] << 63
        return mask[k] & ~(above & self.joined[k])


@cython.final
@cython.no_gc
cdef class Generators:
    cdef Polarization bits
    cdef Py_ssize_t count, words
    cdef uint64_t* masks  # [count][words]

    cdef Generators empty(self, Py_ssize_t capacity)
    cdef void tabulate(self) noexcept
    cdef Py_ssize_t commonest_bit(self, Py_ssize_t plenty) noexcept
    cdef int discard_multiples(self, bint everywhere) except -1
    cdef Generators survivors(self)
    cdef Generators colon(self)
    cdef Generators without_multiples(self)
    cdef list components(self)
    cdef uint64_t fingerprint(self) noexcept
    cdef bint equals(self, Generators other) except -1

    cdef inline uint64_t* mask(self, Py_ssize_t index) noexcept:
        return self.masks + index * self.words

    cdef inline void append(self, const uint64_t* mask) noexcept:
        cdef Py_ssize_t k
        for k in range(self.words):
            self.masks[self.count * self.words + k] = mask[k]
        self.count += 1


@cython.final
cdef class Memo:
    cdef dict entries     # fingerprint -> (Generators, value)
    cdef Py_ssize_t size  # roughly, in bytes
    cdef Py_ssize_t budget
    cdef Py_ssize_t credit[64]  # by size of ideal: the work that hits saved, less the entries made

    cdef bint keeps(self, Generators ideal, uint64_t key) noexcept
    cdef object get(self, Generators ideal)
    cdef int put(self, Generators ideal, object value, Py_ssize_t value_size) except -1


cdef Generators polarize(list monomials, Py_ssize_t variable_count)
cdef int check_depth(Py_ssize_t depth) except -1


cdef inline bint has_bit(const uint64_t* mask, Py_ssize_t bit) noexcept nogil:
    return mask[bit >> 6] >> (bit & 63) & 1


cdef inline void set_bit(uint64_t* mask, Py_ssize_t bit) noexcept nogil:
    mask[bit >> 6] |= <uint64_t>1 << (bit & 63)


cdef inline void clear_bit(uint64_t* mask, Py_ssize_t bit) noexcept nogil:
    mask[bit >> 6] &= ~(<uint64_t>1 << (bit & 63))


cdef inline bint meet(const uint64_t* a, const uint64_t* b, Py_ssize_t words) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(words):
        if a[k] & b[k]:
            return True
    return False
