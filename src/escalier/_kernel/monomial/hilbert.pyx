"""The numerator of a Hilbert series, by pivots.

For a monomial p, N(I) = N(I + p) + t^deg(p) N(I : p), and N is multiplicative over ideals in
disjoint variables (Bigatti, "Computation of Hilbert-Poincaré series", 1997). Structured ideals
meet the same subproblem again and again, so results are remembered.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memmove

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate, allocate_zeroed
from escalier._kernel.monomial.polarized cimport (
    Generators,
    Memo,
    Polarization,
    check_depth,
    has_bit,
    polarize,
    set_bit,
)
from escalier._kernel.platform cimport add_overflows, is_subset, multiply_overflows, trailing_zeros


cdef enum:
    FEW = 7  # generators: up to here, a sum over their lcms is cheaper than a pivot
    WIDEST_FRONT = 20  # variables: a sweep meets up to 2^20 ideals at each step


cdef struct Term:
    int64_t degree, coefficient


@cython.final
@cython.no_gc
cdef class Numerator:
    """An immutable sparse polynomial: in machine words while it fits, else in Python integers."""

    cdef Term* terms  # by increasing degree
    cdef Py_ssize_t count
    cdef dict large   # degree -> coefficient; None while `terms` holds the value

    def __dealloc__(self):
        free(self.terms)

    cdef dict as_dict(self):
        cdef Py_ssize_t i
        if self.large is not None:
            return self.large
        return {self.terms[i].degree: self.terms[i].coefficient for i in range(self.count)}

    cdef Py_ssize_t size(self) noexcept:
        """Roughly, in bytes."""
        return 2 * self.count * sizeof(Term) if self.large is None else 200 * len(self.large)


cdef Numerator from_dict(dict terms):
    cdef Numerator result = Numerator.__new__(Numerator)
    result.large = {degree: value for degree, value in terms.items() if value}
    return result


cdef Numerator merge(Numerator a, Numerator b, int64_t factor, int64_t shift):
    """a + factor t^shift b in machine words, or None if a coefficient overflows."""
    cdef Numerator result = Numerator.__new__(Numerator)
    cdef Term* terms = <Term*>allocate(a.count + b.count, sizeof(Term))
    cdef Py_ssize_t i = 0, j, count = 0
    cdef int64_t degree, value = 0
    result.terms = terms
    for j in range(b.count):
        degree = b.terms[j].degree + shift
        while i < a.count and a.terms[i].degree < degree:
            terms[count] = a.terms[i]
            i, count = i + 1, count + 1
        if multiply_overflows(b.terms[j].coefficient, factor, &value):
            return None
        if i < a.count and a.terms[i].degree == degree:
            if add_overflows(value, a.terms[i].coefficient, &value):
                return None
            i += 1
        terms[count] = Term(degree, value)
        count += value != 0
    while i < a.count:
        terms[count] = a.terms[i]
        i, count = i + 1, count + 1
    result.count = count
    return result


cdef int accumulate(dict total, dict terms, factor, shift) except -1:
    for degree, value in terms.items():
        degree += shift
        total[degree] = total.get(degree, 0) + factor * value
    return 0


cdef Numerator add_shifted(Numerator a, Numerator b, int sign, shift):
    """a + sign t^shift b."""
    cdef Numerator result
    if a.large is None and b.large is None:
        result = merge(a, b, sign, shift)
        if result is not None:
            return result
    cdef dict total = a.as_dict().copy()
    accumulate(total, b.as_dict(), sign, shift)
    return from_dict(total)


cdef Numerator multiply(Numerator a, Numerator b, Control control):
    cdef Numerator result = Numerator.__new__(Numerator)
    cdef Py_ssize_t i
    if a.size() > b.size():
        a, b = b, a
    if a.large is None and b.large is None:
        for i in range(a.count):
            if b.count > 256:
                control.poll()
            result = merge(result, b, a.terms[i].coefficient, a.terms[i].degree)
            if result is None:
                break
        else:
            return result
    cdef dict total = {}, terms = b.as_dict()
    for degree, value in a.as_dict().items():
        control.poll()
        accumulate(total, terms, value, degree)
    return from_dict(total)


@cython.final
cdef class PivotSearch:
    cdef Polarization bits
    cdef list steps  # what each bit adds to the degree
    cdef Numerator one
    cdef int64_t* partial_sums  # of the steps before each bit; NULL if degrees may not fit a word
    cdef uint64_t* lcms         # [FEW + 1][words], for add_lcms
    cdef Term scratch[1 << FEW]
    cdef Py_ssize_t scratch_count
    cdef bint sweep  # take the variables in order, whatever their frequency
    cdef Memo memo
    cdef Control control

    def __cinit__(self, Polarization bits, weights, bint sweep, Control control):
        cdef Py_ssize_t bit
        self.sweep = sweep
        self.bits, self.control, self.memo, self.steps = bits, control, Memo(), []
        for bit in range(bits.bit_count):
            below = bits.exponents[bit - 1] if bit and has_bit(bits.joined, bit - 1) else 0
            self.steps.append((bits.exponents[bit] - below) * weights[bits.variables[bit]])
        # Every degree is that of a mask. If one may not fit a word, all that derives from a
        # large `one` is large.
        if sum([abs(step) for step in self.steps]) >> 62:
            self.one = from_dict({0: 1})
        else:
            self.one = Numerator.__new__(Numerator)
            self.one.terms = <Term*>allocate(1, sizeof(Term))
            self.one.terms[0], self.one.count = Term(0, 1), 1
            self.lcms = <uint64_t*>allocate_zeroed(FEW + 1, bits.words * sizeof(uint64_t))
            self.partial_sums = <int64_t*>allocate_zeroed(bits.bit_count + 1, sizeof(int64_t))
            for bit in range(bits.bit_count):
                self.partial_sums[bit + 1] = self.partial_sums[bit] + self.steps[bit]

    def __dealloc__(self):
        free(self.partial_sums)
        free(self.lcms)

    cdef inline int64_t word_degree(self, uint64_t word, Py_ssize_t k) noexcept:
        """The degree of word k of a mask, one run of bits at a time."""
        cdef const int64_t* sums = self.partial_sums + 64 * k
        cdef uint64_t starts = word & ~(word << 1), ends = word & ~(word >> 1)
        cdef int64_t total = 0
        while starts:
            total += sums[trailing_zeros(ends) + 1] - sums[trailing_zeros(starts)]
            starts &= starts - 1
            ends &= ends - 1
        return total

    cdef object degree(self, const uint64_t* mask):
        cdef Py_ssize_t k
        cdef uint64_t word
        cdef int64_t small = 0
        if self.partial_sums:
            for k in range(self.bits.words):
                small += self.word_degree(mask[k], k)
            return small
        total = 0
        for k in range(self.bits.words):
            word = mask[k]
            while word:
                total += self.steps[64 * k + trailing_zeros(word)]
                word &= word - 1
        return total

    cdef Numerator numerator(self, Generators ideal, Py_ssize_t depth):
        cdef Numerator result = self.one, factor
        cdef Generators part
        cdef list parts = ideal.components()
        if parts is None:
            parts = [ideal]
        for part in parts:
            if part.count > 1:
                factor = self.connected(part, depth)
                result = factor if result is self.one else multiply(result, factor, self.control)
        for part in parts:
            if part.count == 1:
                if result.size() > 4096:
                    self.control.poll()
                result = add_shifted(result, result, -1, self.degree(part.mask(0)))
        return result

    cdef Numerator connected(self, Generators ideal, Py_ssize_t depth):
        if ideal.count <= FEW and self.partial_sums:
            return self.of_few(ideal)
        cdef Numerator result = self.memo.get(ideal)
        if result is not None:
            return result
        self.control.poll()
        check_depth(depth)
        ideal.tabulate()
        self.choose_pivot(ideal)
        shift = self.degree(self.bits.pivot)
        cdef Generators quotient = ideal.colon(), extended = ideal.without_multiples()
        extended.append(self.bits.pivot)
        result = self.numerator(extended, depth + 1)
        result = add_shifted(result, self.numerator(quotient, depth + 1), 1, shift)
        self.memo.put(ideal, result, result.size())
        return result

    cdef Numerator of_few(self, Generators ideal):
        cdef Numerator result = Numerator.__new__(Numerator)
        cdef Py_ssize_t i
        self.scratch_count = 0
        self.add_lcms(ideal, self.lcms, 0, Term(0, 1))
        result.terms = <Term*>allocate(self.scratch_count, sizeof(Term))
        for i in range(self.scratch_count):
            if self.scratch[i].coefficient:
                result.terms[result.count] = self.scratch[i]
                result.count += 1
        return result

    cdef void add_lcms(self, Generators ideal, uint64_t* lcm, Py_ssize_t first, Term term) noexcept:
        """Add to `scratch` the signed terms of `lcm` with each set of generators from `first` on.

        If one of those divides it, the terms cancel in pairs (Lyubeznik's resolution).
        """
        cdef Py_ssize_t i, k, place = 0, words = ideal.words
        cdef int64_t degree
        for i in range(first, ideal.count):
            if is_subset(ideal.mask(i), lcm, words):
                return
        for i in range(self.scratch_count):
            place += self.scratch[i].degree < term.degree
        if place < self.scratch_count and self.scratch[place].degree == term.degree:
            self.scratch[place].coefficient += term.coefficient
        else:
            memmove(self.scratch + place + 1, self.scratch + place,
                    (self.scratch_count - place) * sizeof(Term))
            self.scratch[place] = term
            self.scratch_count += 1
        for i in range(first, ideal.count):
            degree = term.degree
            for k in range(words):
                lcm[words + k] = lcm[k] | ideal.mask(i)[k]
                degree += self.word_degree(ideal.mask(i)[k] & ~lcm[k], k)
            self.add_lcms(ideal, lcm + words, i + 1, Term(degree, -term.coefficient))

    cdef void choose_pivot(self, Generators ideal) noexcept:
        """The median power of the commonest variable, or in a sweep of the first shared one.

        It divides two generators or more, so it is not in the ideal and both branches shrink.
        """
        cdef Polarization bits = self.bits
        cdef Py_ssize_t bit = ideal.commonest_bit(2 if self.sweep else ideal.count)
        cdef Py_ssize_t enough = bits.counts[bit] // 2 + 1
        while (has_bit(bits.joined, bit) and has_bit(bits.support, bit + 1)
               and bits.counts[bit + 1] >= enough):
            bit += 1
            set_bit(bits.pivot, bit)


cdef list sweep_order(list monomials, Py_ssize_t variable_count):
    """For a quadratic ideal whose graph is narrow, such as a grid: an order of the variables.

    Only a few of the variables after any point, the front, have a neighbour before it. Pivots in
    this order then meet only as many different ideals as the front has subsets.
    """
    if len(monomials) < 3 * WIDEST_FRONT or max(map(sum, monomials)) > 2:
        return None
    cdef list neighbours = [set() for _ in range(variable_count)], order = []
    cdef set unseen = set(range(variable_count)), front = set(), reached
    for monomial in monomials:
        ends = [v for v, exponent in enumerate(monomial) if exponent]
        for v in ends:
            neighbours[v].update(ends)
    while front or unseen:
        _, v = min([(len(neighbours[u] & unseen), u) for u in front or unseen])
        reached = neighbours[v] & unseen | {v}
        unseen -= reached
        front = (front | reached) - {v}
        # A wider front than a planar graph's is better cut up by the commonest variables.
        if len(front) > WIDEST_FRONT or 2 * len(front) ** 2 > 3 * variable_count:
            return None
        order.append(v)
    return order


def numerator(monomials, Py_ssize_t variable_count, weights):
    """{degree: coefficient} of N(t), where N / prod(1 - t^w) is the series of the quotient."""
    cdef list order = sweep_order(list(monomials), variable_count)
    if order is not None:
        monomials = [[monomial[v] for v in order] for monomial in monomials]
        weights = [weights[v] for v in order]
    cdef Generators ideal = polarize(list(monomials), variable_count)
    cdef PivotSearch search
    with Control("Hilbert series") as control:
        search = PivotSearch(ideal.bits, weights, order is not None, control)
        return dict(sorted(search.numerator(ideal, 0).as_dict().items()))
