"""Monomial ideals as sets of bit masks.

Polarization makes any monomial ideal squarefree: there is one bit for each (variable, exponent)
that occurs, and a monomial has the bits of all the powers that divide it. Divisibility, colons
and the numerator of the Hilbert series are unchanged, and the size of an exponent costs nothing.

The bits of a variable are adjacent and ascending. A monomial has an initial run of those that
its ideal still uses, so its highest bit in each variable (its "tops") determines it.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate, allocate_zeroed
from escalier._kernel.platform cimport is_subset, leading_zeros, trailing_zeros

from escalier.errors import SizeLimitError
from escalier.settings import current

cdef enum:
    POLL_EVERY = 1024  # generators
    MEMO_BYTES = 256 << 20
    TRIAL = 4096       # entries of one size may go unused before the memo keeps only a sample,
    SAMPLING = 16      # which is one in so many


@cython.final
cdef class Polarization:
    """The meaning of the bits, and scratch space for all the ideals derived from one."""

    def __cinit__(self, list variables, list exponents, Py_ssize_t generator_count):
        cdef Py_ssize_t bit, stride = generator_count // 64 + 1
        self.variables, self.exponents = variables, exponents
        self.bit_count = len(variables)
        self.words = max(1, (self.bit_count + 63) // 64)
        self.joined = <uint64_t*>allocate_zeroed(self.words, sizeof(uint64_t))
        self.support = <uint64_t*>allocate_zeroed(self.words, sizeof(uint64_t))
        self.pivot = <uint64_t*>allocate_zeroed(self.words, sizeof(uint64_t))
        self.reach = <uint64_t*>allocate(self.words, sizeof(uint64_t))
        self.counts = <Py_ssize_t*>allocate(self.bit_count, sizeof(Py_ssize_t))
        self.holders = <uint64_t*>allocate(self.bit_count, stride * sizeof(uint64_t))
        self.alive = <uint64_t*>allocate(stride, sizeof(uint64_t))
        self.multiples = <uint64_t*>allocate(stride, sizeof(uint64_t))
        for bit in range(self.bit_count - 1):
            if variables[bit] == variables[bit + 1]:
                set_bit(self.joined, bit)

    def __dealloc__(self):
        free(self.joined)
        free(self.support)
        free(self.pivot)
        free(self.reach)
        free(self.counts)
        free(self.holders)
        free(self.alive)
        free(self.multiples)


cdef Generators new_generators(Polarization bits, Py_ssize_t capacity):
    cdef Generators result = Generators.__new__(Generators)
    result.bits, result.words = bits, bits.words
    result.masks = <uint64_t*>allocate(capacity, bits.words * sizeof(uint64_t))
    return result


@cython.final
@cython.no_gc
cdef class Generators:
    """The minimal generators of an ideal."""

    def __dealloc__(self):
        free(self.masks)

    cdef Generators empty(self, Py_ssize_t capacity):
        return new_generators(self.bits, capacity)

    cdef void tabulate(self) noexcept:
        """Fill the polarization's support, counts and holders for these generators."""
        cdef Polarization bits = self.bits
        cdef Py_ssize_t i, j, k, bit, stride = (self.count + 63) // 64
        cdef uint64_t word
        bits.stride = stride
        for k in range(self.words):
            word = 0
            for i in range(self.count):
                word |= self.mask(i)[k]
            bits.support[k] = word
            while word:
                bit = 64 * k + trailing_zeros(word)
                word &= word - 1
                bits.counts[bit] = 0
                memset(bits.holders_of(bit), 0, stride * sizeof(uint64_t))
        for i in range(self.count):
            for k in range(self.words):
                word = bits.tops(self.mask(i), k)
                while word:
                    bit = 64 * k + trailing_zeros(word)
                    word &= word - 1
                    bits.counts[bit] += 1
                    set_bit(bits.holders_of(bit), i)
        for k in range(self.words - 1, -1, -1):  # whoever has a bit has the one below it too
            word = bits.support[k] & ~bits.tops(bits.support, k)
            while word:
                bit = 64 * k + 63 - leading_zeros(word)
                word ^= <uint64_t>1 << (bit & 63)
                bits.counts[bit] += bits.counts[bit + 1]
                for j in range(stride):
                    bits.holders_of(bit)[j] |= bits.holders_of(bit + 1)[j]

    cdef Py_ssize_t commonest_bit(self, Py_ssize_t plenty) noexcept:
        """After tabulate: the first bit that `plenty`, or else most, generators have.

        It also becomes the `pivot`.
        """
        cdef Polarization bits = self.bits
        cdef Py_ssize_t k, bit, best = -1, most = 0
        cdef uint64_t word
        for k in range(self.words):
            word, bits.pivot[k] = bits.support[k], 0
            while word:
                bit = 64 * k + trailing_zeros(word)
                word &= word - 1
                if bits.counts[bit] > most < plenty:
                    best, most = bit, bits.counts[bit]
        set_bit(bits.pivot, best)
        return best

    cdef int discard_multiples(self, bint everywhere) except -1:
        """After tabulate: leave in `alive` those that are minimal once `pivot` is divided out.

        Unless `everywhere`, only a generator that meets the pivot is tried as a divisor.
        """
        cdef Polarization bits = self.bits
        cdef Py_ssize_t i, j, k, stride = bits.stride
        cdef uint64_t* multiples = bits.multiples
        cdef const uint64_t* holders
        cdef uint64_t word
        cdef Control control = Control() if self.count > 16 * POLL_EVERY else None
        memset(bits.alive, 0xFF, stride * sizeof(uint64_t))
        for i in range(self.count):
            if control is not None and i % POLL_EVERY == 0:
                control.poll()
            if not has_bit(bits.alive, i):
                continue
            if not (everywhere or meet(self.mask(i), bits.pivot, self.words)):
                continue
            for j in range(stride):
                multiples[j] = bits.alive[j]
            for k in range(self.words):
                word = bits.tops(self.mask(i), k) & ~bits.pivot[k]
                while word:
                    holders = bits.holders_of(64 * k + trailing_zeros(word))
                    word &= word - 1
                    for j in range(stride):
                        multiples[j] &= holders[j]
            clear_bit(multiples, i)
            for j in range(stride):
                bits.alive[j] &= ~multiples[j]
        return 0

    cdef Generators survivors(self):
        """The generators in `alive`, with `pivot` divided out."""
        cdef Generators result = self.empty(self.count)
        cdef Py_ssize_t i, k
        for i in range(self.count):
            if has_bit(self.bits.alive, i):
                for k in range(self.words):
                    result.mask(result.count)[k] = self.mask(i)[k] & ~self.bits.pivot[k]
                result.count += 1
        return result

    cdef Generators colon(self):
        """After tabulate: the ideal quotient by `pivot`."""
        self.discard_multiples(False)
        return self.survivors()

    cdef Generators without_multiples(self):
        """The generators that `pivot` does not divide. There is room for as many as before."""
        cdef Generators result = self.empty(self.count)
        cdef Py_ssize_t i
        for i in range(self.count):
            if not is_subset(self.bits.pivot, self.mask(i), self.words):
                result.append(self.mask(i))
        return result

    cdef list components(self):
        """The finest split into ideals that share no variable, or None if there is just one."""
        cdef uint64_t* reach = self.bits.reach
        cdef uint64_t* placed = self.bits.alive
        cdef uint64_t* members = self.bits.multiples
        cdef Py_ssize_t i, k, first, size, before, stride = (self.count + 63) // 64
        cdef Generators part
        cdef list parts = []
        memset(placed, 0, stride * sizeof(uint64_t))
        for first in range(self.count):
            if has_bit(placed, first):
                continue
            memset(members, 0, stride * sizeof(uint64_t))
            memcpy(reach, self.mask(first), self.words * sizeof(uint64_t))
            set_bit(members, first)
            size, before = 1, 0
            while before < size < self.count:
                before = size
                for i in range(first + 1, self.count):
                    if not has_bit(members, i) and meet(self.mask(i), reach, self.words):
                        set_bit(members, i)
                        size += 1
                        for k in range(self.words):
                            reach[k] |= self.mask(i)[k]
            if size == self.count:
                return None
            part = self.empty(size)
            i = first
            while part.count < size:
                if has_bit(members, i):
                    set_bit(placed, i)
                    part.append(self.mask(i))
                i += 1
            parts.append(part)
        return parts

    cdef uint64_t fingerprint(self) noexcept:
        """A hash that does not depend on the order of the generators."""
        cdef uint64_t total = 0
        cdef Py_ssize_t i
        for i in range(self.count):
            total += hash_mask(self.mask(i), self.words)
        return total >> 4

    cdef bint equals(self, Generators other) except -1:
        cdef Py_ssize_t i, slot, size = 4
        cdef Py_ssize_t* table  # open addressing; an entry is an index plus one
        if self.count != other.count:
            return False
        while size < 2 * self.count:
            size *= 2
        table = <Py_ssize_t*>allocate_zeroed(size, sizeof(Py_ssize_t))
        try:
            for i in range(self.count):
                slot = hash_mask(self.mask(i), self.words) & (size - 1)
                while table[slot]:
                    slot = (slot + 1) & (size - 1)
                table[slot] = i + 1
            for i in range(self.count):
                slot = hash_mask(other.mask(i), self.words) & (size - 1)
                while table[slot] and not same(self.mask(table[slot] - 1), other.mask(i),
                                               self.words):
                    slot = (slot + 1) & (size - 1)
                if not table[slot]:
                    return False
            return True
        finally:
            free(table)


cdef inline bint same(const uint64_t* a, const uint64_t* b, Py_ssize_t words) noexcept:
    return is_subset(a, b, words) and is_subset(b, a, words)


cdef inline uint64_t hash_mask(const uint64_t* mask, Py_ssize_t words) noexcept:
    cdef uint64_t value = 0
    cdef Py_ssize_t k
    for k in range(words):
        value = (value ^ mask[k] ^ mask[k] >> 31) * 0x9E3779B97F4A7C15ULL
        value = (value ^ value >> 29) * 0xBF58476D1CE4E5B9ULL
    return value ^ value >> 32


cdef inline int size_class(Generators ideal) noexcept:
    return leading_zeros(ideal.count | 1)


@cython.final
cdef class Memo:
    """Results for the ideals met so far. It starts afresh when it outgrows its budget.

    Ideals without structure hardly ever repeat, so of a size that rarely hits, only a sample is
    kept until that starts to pay.
    """

    def __cinit__(self):
        ceiling = current().memory
        self.budget = MEMO_BYTES if ceiling is None else min(MEMO_BYTES, ceiling // 8)
        self.entries = {}

    cdef object get(self, Generators ideal):
        cdef uint64_t key = ideal.fingerprint()
        cdef tuple entry = self.entries.get(key) if self.keeps(ideal, key) else None
        if entry is None or not ideal.equals(entry[0]):
            return None
        self.credit[size_class(ideal)] += 2 * ideal.count
        return entry[1]

    cdef bint keeps(self, Generators ideal, uint64_t key) noexcept:
        return self.credit[size_class(ideal)] > -TRIAL or key % SAMPLING == 0

    cdef int put(self, Generators ideal, object value, Py_ssize_t value_size) except -1:
        cdef uint64_t key = ideal.fingerprint()
        if not self.keeps(ideal, key):
            return 0
        self.credit[size_class(ideal)] = max(self.credit[size_class(ideal)] - 1, -2 * TRIAL)
        if self.size > self.budget:
            self.entries, self.size = {}, 0
        self.size += 320 + value_size + 2 * ideal.count * ideal.words * sizeof(uint64_t)
        self.entries[key] = (ideal, value)
        return 0


cdef int check_depth(Py_ssize_t depth) except -1:
    if depth > DEPTH_LIMIT:
        raise SizeLimitError(
            f"this monomial ideal needs more than {<int>DEPTH_LIMIT:,} nested pivots; "
            "use fewer variables"
        )
    return 0


cdef Generators marked_generators(list monomials, Py_ssize_t variable_count):
    """All the monomials as masks, with the minimal ones marked in `alive`."""
    cdef list seen = [{} for _ in range(variable_count)], variables = [], exponents = []
    cdef list lowest = []
    cdef Py_ssize_t v, bit, end
    cdef Control control = Control()
    cdef uint64_t* mask
    for monomial in monomials:
        control.poll()
        for v in range(variable_count):
            exponent = monomial[v]
            if exponent:
                (<dict>seen[v])[exponent] = None
    for v in range(variable_count):
        lowest.append(len(variables))
        for exponent in sorted(seen[v]):
            seen[v][exponent] = len(variables)
            variables.append(v)
            exponents.append(exponent)

    cdef Polarization bits = Polarization(variables, exponents, len(monomials))
    cdef Generators result = new_generators(bits, len(monomials))
    for monomial in monomials:
        control.poll()
        mask = result.mask(result.count)
        memset(mask, 0, bits.words * sizeof(uint64_t))
        for v in range(variable_count):
            exponent = monomial[v]
            if exponent:
                end = (<dict>seen[v])[exponent] + 1
                for bit in range(<Py_ssize_t>lowest[v], end):
                    set_bit(mask, bit)
        result.count += 1
    result.tabulate()
    result.discard_multiples(True)
    return result


cdef Generators polarize(list monomials, Py_ssize_t variable_count):
    return marked_generators(monomials, variable_count).survivors()


def minimal_generators(monomials, Py_ssize_t variable_count):
    """The monomials that no other one divides, each once, by increasing degree."""
    cdef list candidates = sorted(monomials, key=sum)  # small divisors first: they discard most
    cdef Generators marked = marked_generators(candidates, variable_count)
    cdef Py_ssize_t i
    return [candidates[i] for i in range(marked.count) if has_bit(marked.bits.alive, i)]
