"""Making polynomials from exponent vectors."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.gmp cimport __mpz_struct, mpz_srcptr
from escalier._kernel.memory cimport allocate, reallocate, reserve
from escalier._kernel.polynomials.coefficients cimport INTEGERS, Coefficient, Domain
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport MAX_EXPONENT, Layout, compare, copy_monomial
from escalier._kernel.polynomials.terms cimport Context, Terms, is_long

from escalier._kernel.polynomials.terms import vanishing_denominator
from escalier.errors import InputError, SizeLimitError

cdef struct Entry:
    uint64_t key  # the first word of the monomial
    Py_ssize_t index


cdef inline int order(Terms terms, Entry a, Entry b) noexcept nogil:
    if a.key != b.key:
        return 1 if a.key > b.key else -1
    return compare(terms.monomial(a.index), terms.monomial(b.index), terms.layout.words)


cdef int sort(
    Terms terms, Entry* entries, Entry* spare, Py_ssize_t count, Meter meter
) except -1 nogil:
    """Merge sort into decreasing order, in linear time if that is the order already."""
    cdef Py_ssize_t i, half = count // 2, j = half, k = 0
    if count < 2:
        return 0
    sort(terms, entries, spare, half, meter)
    sort(terms, entries + half, spare, count - half, meter)
    if order(terms, entries[half - 1], entries[half]) >= 0:
        return 0
    for i in range(half):
        spare[i] = entries[i]
    i = 0
    while i < half:
        if j < count and order(terms, entries[j], spare[i]) > 0:
            entries[k] = entries[j]
            j += 1
        else:
            entries[k] = spare[i]
            i += 1
        k += 1
    return meter.charge(count)


cdef int collect(Terms result, Terms pending, Meter meter) except -1 nogil:
    """Append the pending terms in order, adding up those on one monomial."""
    cdef Py_ssize_t i, count = pending.length
    cdef Entry* entries = <Entry*>allocate(count + count // 2, sizeof(Entry))
    cdef Coefficient total = 0, complete
    try:
        for i in range(count):
            entries[i] = Entry(pending.monomial(i)[0], i)
        sort(pending, entries, entries + count, count, meter)
        for i in range(count):
            complete = result.domain.add(total, pending.coefficients[entries[i].index])
            result.domain.store(&total, complete)
            meter.charge(result.domain.size(total))
            if i + 1 == count or order(pending, entries[i], entries[i + 1]) != 0:
                total = 0
                result.append(pending.monomial(entries[i].index), complete)
    finally:
        result.domain.release(total)
        free(entries)
    return result.normalize()


cdef int widen(TermsBuilder builder, Layout layout) except -1:
    reallocate(&builder.packed, layout.words, sizeof(uint64_t))
    builder.pending = builder.pending.widened(layout)
    return 0


cdef void forget_denominators(TermsBuilder builder) noexcept:
    cdef Py_ssize_t i
    for i in range(builder.denominator_count):
        builder.context.domain.release(builder.denominators[i])
    builder.denominator_count = 0


@cython.final
@cython.no_gc
cdef class TermsBuilder:
    """An empty sum, to which terms are added in any order."""

    def __cinit__(self, Context context not None):
        self.context, self.meter = context, Meter()
        self.pending = Terms.create(context, context.layout, 4)
        self.packed = <uint64_t*>allocate(context.layout.words, sizeof(uint64_t))

    def __dealloc__(self):
        forget_denominators(self)
        free(self.denominators)
        free(self.packed)

    cdef int push(
        self, const uint64_t* monomial, Coefficient numerator, Coefficient denominator
    ) except -1:
        cdef Domain domain = self.context.domain
        if denominator == 0:
            raise vanishing_denominator(self.context)
        if numerator == 0:
            return 0
        self.meter.charge(self.pending.layout.field_count + domain.size(numerator))
        if domain.kind != INTEGERS:
            return self.pending.append(monomial, domain.divide(numerator, denominator))
        reserve(
            &self.denominators,
            &self.denominator_capacity,
            self.denominator_count + 1,
            sizeof(Coefficient),
        )
        self.pending.append(monomial, domain.copy(numerator))
        self.denominators[self.denominator_count] = domain.copy(denominator)
        self.denominator_count += 1
        return 0

    cdef int add_term(
        self, const uint32_t* exponents, Coefficient numerator, Coefficient denominator
    ) except -1:
        while not self.pending.layout.pack(exponents, self.packed):
            widen(self, self.pending.layout.wider())
        return self.push(self.packed, numerator, denominator)

    cdef int add_fraction(
        self, const uint32_t* exponents, mpz_srcptr numerator, mpz_srcptr denominator
    ) except -1:
        cdef Domain domain = self.context.domain
        cdef Coefficient top = domain.from_integer(numerator), bottom = 0
        try:
            if denominator == NULL:
                return self.add_term(exponents, top, domain.one)
            bottom = domain.from_integer(denominator)
            return self.add_term(exponents, top, bottom)
        finally:
            domain.release(top)
            domain.release(bottom)

    def add(self, exponents, numerator, denominator=1):
        """Add a term. The coefficient is as for `Context.constant`."""
        cdef Domain domain = self.context.domain
        cdef Py_ssize_t i, n = self.context.variable_count
        cdef Coefficient top = 0, bottom = 0
        if len(exponents) != n:
            raise InputError(f"{tuple(exponents)} has {len(exponents)} exponents for {n} variables")
        cdef uint32_t* vector = <uint32_t*>allocate(n, sizeof(uint32_t))
        try:
            for i in range(n):
                vector[i] = read_exponent(exponents[i])
            top = domain.from_python(numerator)
            bottom = domain.from_python(denominator)
            self.add_term(vector, top, bottom)
        finally:
            free(vector)
            domain.release(top)
            domain.release(bottom)

    def add_rows(self, bytes exponents not None, list numerators not None):
        """Add the terms of `Terms.exponent_bytes` and `Terms.fraction`."""
        cdef Domain domain = self.context.domain
        cdef Py_ssize_t i, n = self.context.variable_count
        cdef const uint32_t* rows = <const uint32_t*><char*>exponents
        cdef Coefficient value = 0
        if len(exponents) != len(numerators) * n * <Py_ssize_t>sizeof(uint32_t):
            raise InputError("the exponents do not match the coefficients in number")
        try:
            for i, numerator in enumerate(numerators):
                domain.store(&value, domain.from_python(numerator))
                self.add_term(rows + i * n, value, domain.one)
        finally:
            domain.release(value)

    cpdef add_terms(self, Terms terms, bint negated=False):
        """Add a polynomial of the same context, or subtract it."""
        cdef Domain domain = self.context.domain
        cdef Coefficient value = 0
        cdef Py_ssize_t i
        if terms.layout.bits > self.pending.layout.bits:
            widen(self, terms.layout)
        terms = terms.widened(self.pending.layout)
        try:
            for i in range(terms.length):
                if negated:
                    domain.store(&value, domain.negate(terms.coefficients[i]))
                self.push(
                    terms.monomial(i),
                    value if negated else terms.coefficients[i],
                    terms.denominator,
                )
        finally:
            domain.release(value)

    cdef int clear_denominators(self) except -1 nogil:
        """Put the pending terms over their least common denominator."""
        cdef Coefficient* common = &self.pending.denominator
        cdef Coefficient* slot
        cdef Coefficient factor = 0, own, previous = self.context.domain.one
        cdef Py_ssize_t i
        try:
            for i in range(self.denominator_count):
                own = self.denominators[i]
                if not self.context.domain.equal(own, previous):
                    self.meter.charge(8 * self.context.domain.size(common[0]))
                    self.context.domain.store(&factor, self.context.domain.gcd(common[0], own))
                    self.context.domain.store(&factor, self.context.domain.divide(own, factor))
                    self.context.domain.store(
                        common, self.context.domain.multiply(common[0], factor)
                    )
                    previous = own
            previous = 0
            for i in range(self.denominator_count):
                own, slot = self.denominators[i], &self.pending.coefficients[i]
                if not self.context.domain.equal(own, previous):
                    self.context.domain.store(&factor, self.context.domain.divide(common[0], own))
                    previous = own
                self.meter.charge(8 * self.context.domain.size(common[0]))
                self.context.domain.store(slot, self.context.domain.multiply(slot[0], factor))
        finally:
            self.context.domain.release(factor)
        return 0

    cpdef Terms finish(self):
        """The sum of what was added."""
        cdef Domain domain = self.context.domain
        cdef Terms pending = self.pending
        cdef Terms result = Terms.create(self.context, pending.layout, pending.length)
        try:
            self.clear_denominators()
            domain.store(&result.denominator, domain.copy(pending.denominator))
            if is_long(pending, 1):
                with nogil:
                    collect(result, pending, self.meter)
            else:
                collect(result, pending, self.meter)
        finally:
            forget_denominators(self)
            self.pending = Terms.create(self.context, self.context.layout, 4)
        return result


cdef int64_t read_exponent(value) except -1:
    if type(value) is not int:
        if not hasattr(value, "__index__"):
            raise InputError(f"an exponent must be an integer, not {value!r}")
        value = value.__index__()
    if value < 0:
        raise InputError("an exponent of a polynomial cannot be negative")
    if value > MAX_EXPONENT:
        raise SizeLimitError(f"an exponent exceeds the limit of 2^31 - 1 = {MAX_EXPONENT}")
    return value


@cython.final
cdef class MonomialList:
    """Packed monomials that many polynomials share."""

    @staticmethod
    cdef MonomialList create(Context context, const uint32_t* exponents, Py_ssize_t count):
        cdef MonomialList self = MonomialList.__new__(MonomialList)
        cdef Layout layout = context.layout
        cdef Py_ssize_t i = 0
        self.packed = Terms.create(context, layout, count)
        while i < count:
            if layout.pack(exponents + i * context.variable_count, self.packed.monomial(i)):
                i += 1
            else:
                layout, i = layout.wider(), 0
                self.packed = Terms.create(context, layout, count)
        return self

    cdef Terms with_residues(
        self, const uint32_t* indices, const uint64_t* residues, Py_ssize_t length
    ):
        cdef Py_ssize_t i, count = 0, words = self.packed.layout.words
        for i in range(length):
            count += residues[i] != 0
        cdef Terms result = Terms.create(self.packed.context, self.packed.layout, count)
        cdef uint64_t* monomial = result.monomials
        cdef Coefficient* coefficient = result.coefficients
        for i in range(length):
            if residues[i]:
                copy_monomial(monomial, self.packed.monomials + indices[i] * words, words)
                coefficient[0] = residues[i]
                monomial += words
                coefficient += 1
        result.length = count
        return result

    cdef Terms with_integers(
        self,
        const uint32_t* indices,
        const __mpz_struct* numerators,
        const __mpz_struct* denominator,
        Py_ssize_t length,
    ):
        cdef Domain domain = self.packed.domain
        cdef Py_ssize_t i, count = 0
        for i in range(length):
            count += numerators[i]._mp_size != 0
        cdef Terms result = Terms.create(self.packed.context, self.packed.layout, count)
        with nogil:
            for i in range(length):
                result.append(self.packed.monomial(indices[i]), domain.from_integer(&numerators[i]))
        domain.store(&result.denominator, domain.from_integer(denominator))
        return result
