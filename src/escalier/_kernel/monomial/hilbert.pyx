"""The numerator of a Hilbert series, by pivots.

For a monomial p, N(I) = N(I + p) + t^deg(p) N(I : p), and N is multiplicative over ideals in
disjoint variables (Bigatti, "Computation of Hilbert-Poincaré series", 1997). Structured ideals
meet the same subproblem again and again, so results are remembered.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate
from escalier._kernel.monomial.polarized cimport (
    Generators,
    Memo,
    Polarization,
    check_depth,
    has_bit,
    polarize,
    set_bit,
)
from escalier._kernel.platform cimport add_overflows, multiply_overflows, trailing_zeros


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
    cdef Memo memo
    cdef Control control

    def __cinit__(self, Polarization bits, weights, Control control):
        cdef Py_ssize_t bit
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

    cdef object degree(self, const uint64_t* mask):
        cdef Py_ssize_t k
        cdef uint64_t word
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

    cdef void choose_pivot(self, Generators ideal) noexcept:
        """The median power of the commonest variable.

        It divides two generators or more, so it is not in the ideal and both branches shrink.
        """
        cdef Polarization bits = self.bits
        cdef Py_ssize_t bit = ideal.commonest_bit(), enough = bits.counts[bit] // 2 + 1
        while (has_bit(bits.joined, bit) and has_bit(bits.support, bit + 1)
               and bits.counts[bit + 1] >= enough):
            bit += 1
            set_bit(bits.pivot, bit)


def numerator(monomials, Py_ssize_t variable_count, weights):
    """{degree: coefficient} of N(t), where N / prod(1 - t^w) is the series of the quotient."""
    cdef Generators ideal = polarize(list(monomials), variable_count)
    cdef PivotSearch search
    with Control("Hilbert series") as control:
        search = PivotSearch(ideal.bits, weights, control)
        return dict(sorted(search.numerator(ideal, 0).as_dict().items()))
