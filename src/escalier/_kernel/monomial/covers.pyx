"""Covers of a monomial ideal: sets of powers of variables such that one divides each generator."""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate
from escalier._kernel.monomial.polarized cimport (
    Generators,
    Memo,
    Polarization,
    check_depth,
    clear_bit,
    has_bit,
    meet,
    polarize,
    set_bit,
)
from escalier._kernel.platform cimport count_ones, is_subset, trailing_zeros


@cython.final
cdef class SmallestCover:
    """Branch and bound on a squarefree proper ideal. A cover is a tuple of bits."""

    cdef Polarization bits
    cdef Memo memo  # for a connected ideal: a smallest cover, or a lower bound on its size
    cdef Control control

    def __cinit__(self, Polarization bits, Control control):
        self.bits, self.control, self.memo = bits, control, Memo()

    cdef tuple below(self, Generators ideal, Py_ssize_t limit, Py_ssize_t depth):
        """A smallest cover if it has fewer than `limit` bits, else None."""
        cdef list parts = ideal.components()
        cdef tuple cover = (), found
        if parts is None:
            parts = [ideal]
        cdef list bounds = [self.disjoint_count(part) for part in parts]
        cdef Py_ssize_t bound, slack = limit - sum(bounds)
        if slack <= 0:
            return None
        for part, bound in zip(parts, bounds):
            found = self.connected(part, bound + slack, depth)
            if found is None:
                return None
            slack -= len(found) - bound
            cover += found
        return cover

    cdef tuple connected(self, Generators ideal, Py_ssize_t limit, Py_ssize_t depth):
        cdef Generators quotient
        cdef tuple best, other
        known = self.memo.get(ideal)
        if isinstance(known, tuple):
            return known if len(known) < limit else None
        if known is not None and known >= limit:
            return None
        self.control.poll()
        check_depth(depth)
        ideal.tabulate()
        if ideal.count == 1:
            return (ideal.commonest_bit(ideal.count),)
        if self.mark_dominated(ideal):
            best = self.below(ideal.colon(), limit, depth + 1)
        else:
            bit = ideal.commonest_bit(ideal.count)
            quotient = ideal.colon()
            best = self.below(ideal.without_multiples(), limit - 1, depth + 1)
            if best is not None:
                best += (bit,)
            other = self.below(quotient, limit if best is None else len(best), depth + 1)
            if other is not None:
                best = other
        self.memo.put(ideal, limit if best is None else best, 8 * limit)
        return best

    cdef bint mark_dominated(self, Generators ideal) noexcept:
        """Put in `pivot` bits that a cover can do without, as another one covers as much."""
        cdef Polarization bits = self.bits
        cdef Py_ssize_t j, k, bit, rival, first
        cdef uint64_t word, rivals
        cdef bint found = False
        memset(bits.pivot, 0, bits.words * sizeof(uint64_t))
        for k in range(bits.words):
            word = bits.support[k]
            while word:
                bit = 64 * k + trailing_zeros(word)
                word &= word - 1
                j = 0
                while not bits.holders_of(bit)[j]:
                    j += 1
                first = 64 * j + trailing_zeros(bits.holders_of(bit)[j])
                for j in range(bits.words):
                    rivals = ideal.mask(first)[j] & ~bits.pivot[j]
                    while rivals:
                        rival = 64 * j + trailing_zeros(rivals)
                        rivals &= rivals - 1
                        if rival != bit and is_subset(
                            bits.holders_of(bit), bits.holders_of(rival), bits.stride
                        ):
                            set_bit(bits.pivot, bit)
                            found = True
        return found

    cdef Py_ssize_t disjoint_count(self, Generators ideal) noexcept:
        """The size of a greedy set of coprime generators: no cover is smaller."""
        cdef uint64_t* used = self.bits.reach
        cdef Py_ssize_t i, k, count = 0
        memset(used, 0, ideal.words * sizeof(uint64_t))
        for i in range(ideal.count):
            if not meet(ideal.mask(i), used, ideal.words):
                count += 1
                for k in range(ideal.words):
                    used[k] |= ideal.mask(i)[k]
        return count


def smallest_cover(supports, Py_ssize_t variable_count):
    """The fewest variables among which each of these squarefree monomials has one.

    None of the monomials is 1.
    """
    cdef Generators ideal = polarize(sorted(supports, key=sum), variable_count)
    cdef SmallestCover search
    with Control("dimension") as control:
        search = SmallestCover(ideal.bits, control)
        cover = search.below(ideal, variable_count + 1, 0)
    return sorted([ideal.bits.variables[bit] for bit in cover])


@cython.final
cdef class MinimalCovers:
    """The search of Murakami and Uno (2014) for minimal hitting sets, extended to powers.

    A cover is an irredundant irreducible component exactly if each of its powers has a witness:
    a generator with just that exponent, which no other power of the cover divides.
    """

    cdef Generators ideal
    cdef Polarization bits
    cdef list exponents, found  # the cover in hand, and the finished ones
    cdef Control control

    def __cinit__(self, Generators ideal, Py_ssize_t variable_count, Control control):
        self.ideal, self.bits, self.control = ideal, ideal.bits, control
        self.exponents, self.found = [0] * variable_count, []
        ideal.tabulate()

    cdef int extend(self, const uint64_t* sets, const uint64_t* allowed,
                    Py_ssize_t size) except -1:
        """`sets` holds the uncovered generators, then the witnesses of each of `size` powers."""
        cdef Polarization bits = self.bits
        cdef Py_ssize_t k, bit, tightest = self.tightest(sets, allowed)
        cdef uint64_t word
        self.control.poll()
        if tightest < 0:
            self.found.append(tuple(self.exponents))
            return 0
        check_depth(size)
        cdef uint64_t* remaining = <uint64_t*>allocate(
            bits.words + (size + 2) * bits.stride, sizeof(uint64_t)
        )
        cdef uint64_t* narrowed = remaining + bits.words
        try:
            memcpy(remaining, allowed, bits.words * sizeof(uint64_t))
            for k in range(bits.words):
                word = self.ideal.mask(tightest)[k] & allowed[k]
                while word:
                    bit = 64 * k + trailing_zeros(word)
                    word &= word - 1
                    clear_bit(remaining, bit)  # so later branches find no cover a second time
                    if self.exponents[bits.variables[bit]]:
                        continue
                    if self.narrow(sets, narrowed, size, bit):
                        self.exponents[bits.variables[bit]] = bits.exponents[bit]
                        self.extend(narrowed, remaining, size + 1)
                        self.exponents[bits.variables[bit]] = 0
        finally:
            free(remaining)
        return 0

    cdef Py_ssize_t tightest(self, const uint64_t* uncovered, const uint64_t* allowed) noexcept:
        """The uncovered generator with the fewest allowed bits, or -1."""
        cdef Py_ssize_t j, k, i, choices, best = -1, fewest = self.bits.bit_count + 1
        cdef uint64_t word
        for j in range(self.bits.stride):
            word = uncovered[j]
            while word:
                i = 64 * j + trailing_zeros(word)
                word &= word - 1
                choices = 0
                for k in range(self.bits.words):
                    choices += count_ones(self.ideal.mask(i)[k] & allowed[k])
                if choices <= 1:
                    return i
                if choices < fewest:
                    best, fewest = i, choices
        return best

    cdef bint narrow(self, const uint64_t* sets, uint64_t* narrowed, Py_ssize_t size,
                     Py_ssize_t bit) noexcept:
        """Write the sets as they are once `bit` joins. False if a power has no witness left."""
        cdef Polarization bits = self.bits
        cdef const uint64_t* holders = bits.holders_of(bit)
        cdef Py_ssize_t i, j, stride = bits.stride
        cdef bint has_next = has_bit(bits.joined, bit) and has_bit(bits.support, bit + 1)
        cdef uint64_t word, left = 0
        for j in range(stride):
            word = sets[j] & holders[j] & ~(holders[stride + j] if has_next else 0)
            narrowed[(size + 1) * stride + j] = word
            left |= word
        for i in range(size, -1, -1):
            if not left:
                return False
            left = 0
            for j in range(stride):
                word = sets[i * stride + j] & ~holders[j]
                narrowed[i * stride + j] = word
                left |= word
        return True


def irreducible_components(monomials, Py_ssize_t variable_count):
    """The irredundant decomposition. Exponents a stand for the ideal of the x_i^a_i, a_i > 0."""
    cdef Generators ideal = polarize(list(monomials), variable_count)
    cdef MinimalCovers search
    cdef uint64_t* uncovered = ideal.bits.alive
    cdef Py_ssize_t i
    with Control("irreducible components") as control:
        search = MinimalCovers(ideal, variable_count, control)
        memset(uncovered, 0, ideal.bits.stride * sizeof(uint64_t))
        for i in range(ideal.count):
            set_bit(uncovered, i)
        search.extend(uncovered, ideal.bits.support, 0)
    return search.found
