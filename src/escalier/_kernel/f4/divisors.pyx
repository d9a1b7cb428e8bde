"""Divisors for a page of monomials at once, with one bit for each of them.

For each threshold, a bit set says which monomials reach it. The multiples of a leading monomial are
then the intersection of a few such sets.
"""

from libc.stdint cimport int32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.f4.table cimport Power
from escalier._kernel.leads cimport PAGE_WORDS
from escalier._kernel.memory cimport NONE, allocate_zeroed
from escalier._kernel.platform cimport trailing_zeros


cdef int find_divisors(LeadSet leads, MonomialTable table, const uint32_t* monomials,
                       Py_ssize_t count, uint32_t* out) except -1 nogil:
    cdef Py_ssize_t set_words = leads.bit_count * PAGE_WORDS
    if not count:
        return 0
    cdef uint64_t* reaching = <uint64_t*>allocate_zeroed(
        set_words + leads.words + table.variable_count, sizeof(uint64_t)
    )
    cdef uint64_t* reached = reaching + set_words  # a mask of the thresholds whose set is not empty
    fill_sets(leads, table, monomials, count, reaching, reached, <Power*>(reached + leads.words))
    intersect_sets(leads, count, reaching, reached, out)
    free(reaching)
    return 0


cdef void fill_sets(LeadSet leads, MonomialTable table, const uint32_t* monomials,
                    Py_ssize_t count, uint64_t* reaching, uint64_t* reached,
                    Power* powers) noexcept nogil:
    cdef Py_ssize_t i, j, k, bit, below
    cdef uint64_t some
    for i in range(count):
        for j in range(table.read_powers(monomials[i], powers)):
            bit = leads.floor(powers[j].variable, powers[j].exponent)
            if bit >= 0:
                reaching[bit * PAGE_WORDS + (i >> 6)] |= <uint64_t>1 << (i & 63)
    for i in range(table.variable_count):
        bit = leads.floor(i, NONE)
        while bit >= 0:
            below, some = leads.thresholds[bit].previous, 0
            for k in range(PAGE_WORDS):
                some |= reaching[bit * PAGE_WORDS + k]
            if some:
                reached[bit >> 6] |= <uint64_t>1 << (bit & 63)
                for k in range(PAGE_WORDS if below >= 0 else 0):
                    reaching[below * PAGE_WORDS + k] |= reaching[bit * PAGE_WORDS + k]
            bit = below


cdef inline bint intersect(const uint64_t* first, const uint64_t* sets, const int32_t* bit,
                           const int32_t* end, uint64_t* out) noexcept nogil:
    """Whether `first` and the sets of some bits meet. The words are named to stay in registers."""
    cdef uint64_t a = first[0], b = first[1], c = first[2], d = first[3]
    cdef uint64_t e = first[4], f = first[5], g = first[6], h = first[7]
    cdef const uint64_t* other
    while bit < end:
        other = sets + <size_t>bit[0] * PAGE_WORDS
        a, b, c, d = a & other[0], b & other[1], c & other[2], d & other[3]
        e, f, g, h = e & other[4], f & other[5], g & other[6], h & other[7]
        bit += 1
    if not a | b | c | d | e | f | g | h:
        return False
    out[0], out[1], out[2], out[3], out[4], out[5], out[6], out[7] = a, b, c, d, e, f, g, h
    return True


cdef void intersect_sets(LeadSet leads, Py_ssize_t count, const uint64_t* reaching,
                         const uint64_t* reached, uint32_t* out) noexcept nogil:
    cdef uint64_t waiting[PAGE_WORDS]
    cdef uint64_t found[PAGE_WORDS]
    cdef uint64_t some
    cdef Py_ssize_t i, lead, j, k
    for k in range(PAGE_WORDS):
        waiting[k] = 0
    for j in range(count):
        out[j] = NONE
        waiting[j >> 6] |= <uint64_t>1 << (j & 63)
    for i in range(leads.count):
        lead = leads.by_cost[i]
        some = not leads.is_active(lead)
        for k in range(leads.words):
            some |= leads.mask_of(lead)[k] & ~reached[k]
        if some:
            continue
        if not intersect(waiting, reaching, leads.tops + leads.top_ends[lead],
                         leads.tops + leads.top_ends[lead + 1], found):
            continue
        for k in range(PAGE_WORDS):
            waiting[k] ^= found[k]
            while found[k]:
                out[64 * k + trailing_zeros(found[k])] = lead
                found[k] &= found[k] - 1
                count -= 1
        if not count:
            return
