"""A ring as the kernels see it, and its polynomials."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF, PyObject
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp

from escalier._kernel.gmp cimport mpz_ptr, mpz_set, mpz_set_ui
from escalier._kernel.memory cimport allocate, allocate_zeroed, reallocate
from escalier._kernel.polynomials.coefficients cimport (
    INTEGERS,
    OBJECTS,
    RESIDUES,
    Coefficient,
    Domain,
)
from escalier._kernel.polynomials.integers cimport View, to_int, view
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport Layout, compare, copy_monomial
from escalier._kernel.words cimport modulo_word, set_word

from escalier._kernel.control import checkpoint
from escalier._kernel.polynomials.monomials import narrowest_layout
from escalier.errors import DivisionError, SizeLimitError

cdef uint64_t HASH_PRIME = (<uint64_t>1 << 61) - 1
cdef uint64_t HASH_MULTIPLIER = 0x9E3779B97F4A7C15ULL


@cython.final
cdef class Context:
    """A number of variables, the sparse rows of a monomial order, and a coefficient domain."""

    def __cinit__(self, Py_ssize_t variable_count, tuple order_rows, Domain domain not None):
        for row in order_rows:
            if sum([abs(weight) for _, weight in row]) >= 2**31:
                raise SizeLimitError(
                    "the weights in a row of the monomial order must add up to less than 2^31 "
                    "in absolute value; use smaller weights"
                )
        self.variable_count, self.order_rows, self.domain = variable_count, order_rows, domain
        self.characteristic = domain.characteristic
        self.has_objects = domain.kind == OBJECTS
        self.layout = narrowest_layout(variable_count, order_rows)

    def zero(self):
        """The zero polynomial."""
        return Terms.create(self, self.layout, 0)

    def constant(self, numerator, denominator=1):
        """The quotient of two ints, or of two elements of a field of objects."""
        cdef Terms result = Terms.create(self, self.layout, 1)
        result.append(self.layout.one, self.domain.from_python(numerator))
        if denominator != 1:
            self.domain.store(&result.denominator, self.domain.from_python(denominator))
            if result.denominator == 0:
                raise vanishing_denominator(self)
            result.normalize()
        return result

    def variable(self, Py_ssize_t index):
        """The variable at `index`."""
        if not 0 <= index < self.variable_count:
            raise IndexError(index)
        cdef Terms result = Terms.create(self, self.layout, 1)
        cdef uint32_t* exponents = <uint32_t*>allocate_zeroed(self.variable_count, 4)
        try:
            exponents[index] = 1
            while not result.layout.pack(exponents, result.monomials):
                result = Terms.create(self, result.layout.wider(), 1)
        finally:
            free(exponents)
        result.append(result.monomials, self.domain.copy(self.domain.one))
        return result


def vanishing_denominator(Context context):
    """The error for a denominator that is zero in the field."""
    if context.characteristic == 0:
        return DivisionError("division by zero")
    return DivisionError(
        f"division by zero: a denominator vanishes modulo {context.characteristic}; "
        "clear the denominators or choose another prime"
    )


cdef int pace(Py_ssize_t* work, Py_ssize_t limbs) except -1 nogil:
    """Look for Ctrl-C and limits between divisions of numbers, where no Meter is at hand."""
    work[0] += limbs * limbs
    if work[0] > 1 << 22:
        work[0] = 0
        with gil:
            PyErr_CheckSignals()
            checkpoint()
    return 0


cdef int check_index(Terms terms, Py_ssize_t i) except -1:
    if not 0 <= i < terms.length:
        raise IndexError(i)
    return 0


@cython.final
@cython.no_gc
cdef class Terms:
    """An immutable polynomial. The layout is described in terms.pxd."""

    def __init__(self):
        raise TypeError("Terms are made by a Context or a TermsBuilder")

    def __dealloc__(self):
        cdef Py_ssize_t i
        if self.domain is not None and self.domain.kind != RESIDUES:
            for i in range(self.length):
                self.domain.release(self.coefficients[i])
            self.domain.release(self.denominator)
        free(self.monomials)
        free(self.coefficients)

    @staticmethod
    cdef Terms create(Context context, Layout layout, Py_ssize_t capacity):
        cdef Terms terms = Terms.__new__(Terms)
        terms.context, terms.domain, terms.layout = context, context.domain, layout
        terms.denominator = context.domain.copy(context.domain.one)
        terms.resize(capacity)
        return terms

    cdef int resize(self, Py_ssize_t capacity) except -1 nogil:
        self.capacity = min(self.capacity, capacity)
        reallocate(&self.monomials, capacity, self.layout.words * sizeof(uint64_t))
        reallocate(&self.coefficients, capacity, sizeof(Coefficient))
        self.capacity = capacity
        return 0

    cdef int append(self, const uint64_t* monomial, Coefficient coefficient) except -1 nogil:
        cdef Coefficient unclaimed = coefficient
        if coefficient == 0:
            return 0
        if self.length == self.capacity:
            try:
                self.resize(self.length + self.length // 2 + 4)
                unclaimed = 0
            finally:
                self.domain.release(unclaimed)
        copy_monomial(self.monomial(self.length), monomial, self.layout.words)
        self.coefficients[self.length] = coefficient
        self.length += 1
        return 0

    cdef int cancel(self, Coefficient* other) except -1 nogil:
        cdef Py_ssize_t i, work = 0
        cdef Coefficient* slot
        cdef Coefficient common = self.domain.copy(other[0])
        try:
            if self.domain.kind != INTEGERS:
                self.domain.store(&common, self.domain.divide(self.domain.one, common))
                for i in range(self.length):
                    slot = &self.coefficients[i]
                    self.domain.store(slot, self.domain.multiply(slot[0], common))
                self.domain.store(other, self.domain.copy(self.domain.one))
                return 0
            # From the far end: the first coefficient is often `other` itself.
            for i in range(self.length - 1, -1, -1):
                pace(&work, self.domain.size(self.coefficients[i]))
                self.domain.store(&common, self.domain.gcd(self.coefficients[i], common))
                if common == self.domain.one:
                    return 0
            for i in range(self.length):
                slot = &self.coefficients[i]
                pace(&work, self.domain.size(slot[0]))
                self.domain.store(slot, self.domain.divide(slot[0], common))
            self.domain.store(other, self.domain.divide(other[0], common))
            return 0
        finally:
            self.domain.release(common)

    cdef int normalize(self) except -1 nogil:
        if self.denominator != self.domain.one:
            self.cancel(&self.denominator)
        if self.capacity > self.length + self.length // 8 + 4:
            self.resize(self.length)
        return 0

    cdef Terms widened(self, Layout layout):
        if layout.bits == self.layout.bits:
            return self
        cdef Py_ssize_t i
        cdef Meter meter = Meter()
        cdef Terms result = Terms.create(self.context, layout, self.length)
        cdef uint32_t* exponents = <uint32_t*>allocate(layout.variable_count, sizeof(uint32_t))
        try:
            for i in range(self.length):
                meter.charge(layout.field_count)
                self.read_exponents(i, exponents)
                layout.pack(exponents, result.monomial(i))
                result.append(result.monomial(i), self.domain.copy(self.coefficients[i]))
        finally:
            free(exponents)
        self.domain.store(&result.denominator, self.domain.copy(self.denominator))
        return result

    cdef void read_exponents(self, Py_ssize_t i, uint32_t* out) noexcept nogil:
        self.layout.unpack(self.monomial(i), out)

    cdef uint64_t residue(self, Py_ssize_t i, uint64_t p) noexcept nogil:
        cdef Coefficient value = self.coefficients[i]
        cdef View room
        if self.domain.kind == RESIDUES:
            return value
        if value & 1:
            return modulo_word(view(value, &room), p)
        value >>= 1
        if not -<int64_t>p < value < <int64_t>p:
            value %= <int64_t>p
        return value + p if value < 0 else value

    cdef void read_numerator(self, Py_ssize_t i, mpz_ptr out) noexcept nogil:
        cdef View room
        if self.domain.kind == RESIDUES:
            set_word(out, self.coefficients[i])
        else:
            mpz_set(out, view(self.coefficients[i], &room))

    cdef void read_denominator(self, mpz_ptr out) noexcept nogil:
        cdef View room
        if self.domain.kind == RESIDUES:
            mpz_set_ui(out, 1)
        else:
            mpz_set(out, view(self.denominator, &room))

    def __len__(self):
        return self.length

    def __eq__(self, other):
        """Whether two polynomials of one context are equal."""
        if not isinstance(other, Terms):
            return NotImplemented
        cdef Layout layout = wider_of(self.layout, (<Terms>other).layout)
        if self.length != (<Terms>other).length:
            return False
        cdef Terms a = self.widened(layout), b = (<Terms>other).widened(layout)
        cdef Py_ssize_t i
        if memcmp(a.monomials, b.monomials, a.length * layout.words * sizeof(uint64_t)):
            return False
        for i in range(a.length):
            if not a.domain.equal(a.coefficients[i], b.coefficients[i]):
                return False
        return a.domain.equal(a.denominator, b.denominator)

    def __hash__(self):
        """A hash that depends on neither the layout nor the order."""
        cdef Py_ssize_t i, variable
        cdef uint64_t total = 0, mixed
        for i in range(self.length):
            if self.domain.kind == OBJECTS:
                mixed = <uint64_t>hash(<object><PyObject*>self.coefficients[i])
            else:
                mixed = self.residue(i, HASH_PRIME)
            for variable in range(self.layout.variable_count):
                mixed = mixed * HASH_MULTIPLIER + self.layout.exponent(self.monomial(i), variable)
            total += (mixed ^ mixed >> 29) * HASH_MULTIPLIER
        return <Py_ssize_t>(total >> 1)

    def is_constant(self):
        """Whether no variable occurs."""
        return self.length == 0 or (
            self.length == 1 and compare(self.monomials, self.layout.one, self.layout.words) == 0
        )

    def exponents(self, Py_ssize_t i):
        """The exponents of term `i`, as a tuple."""
        cdef Py_ssize_t variable
        check_index(self, i)
        result = PyTuple_New(self.layout.variable_count)
        for variable in range(self.layout.variable_count):
            exponent = <object>self.layout.exponent(self.monomial(i), variable)
            Py_INCREF(exponent)
            PyTuple_SET_ITEM(result, variable, exponent)
        return result

    def coefficient(self, Py_ssize_t i):
        """The coefficient of term `i`, as users get it."""
        check_index(self, i)
        return self.domain.to_python(self.coefficients[i], self.denominator)

    def monomials_list(self):
        """The exponents of every term."""
        return [self.exponents(i) for i in range(self.length)]

    def coefficients_list(self):
        """Every coefficient, as users get it."""
        cdef Py_ssize_t i
        cdef Meter meter = Meter()
        result = []
        for i in range(self.length):
            meter.charge(64 * self.domain.size(self.denominator))
            result.append(self.domain.to_python(self.coefficients[i], self.denominator))
        return result

    def fraction(self):
        """The numerators and their common denominator: ints, unless the field has objects."""
        cdef View room
        cdef Py_ssize_t i
        if self.domain.kind != INTEGERS:
            return self.coefficients_list(), 1
        numerators = [to_int(view(self.coefficients[i], &room)) for i in range(self.length)]
        return numerators, to_int(view(self.denominator, &room))

    def exponent_bytes(self):
        """The exponents as a row-major matrix of native 32-bit integers, a row for each term."""
        cdef Py_ssize_t i, n = self.layout.variable_count
        cdef bytes result = PyBytes_FromStringAndSize(NULL, self.length * n * sizeof(uint32_t))
        for i in range(self.length):
            self.read_exponents(i, <uint32_t*><char*>result + i * n)
        return result

    def find(self, Terms monomial not None):
        """The index of the term on the leading monomial of `monomial`, or -1."""
        check_index(monomial, 0)
        cdef Py_ssize_t middle, low = 0, high = self.length, words = self.layout.words
        cdef int sign
        cdef bytes exponents = monomial.slice(0, 1).exponent_bytes()
        cdef bytearray packed = bytearray(words * sizeof(uint64_t))
        if not self.layout.pack(<uint32_t*><char*>exponents, <uint64_t*><char*>packed):
            return -1
        while low < high:
            middle = (low + high) // 2
            sign = compare(self.monomial(middle), <uint64_t*><char*>packed, words)
            if sign == 0:
                return middle
            low, high = (middle + 1, high) if sign > 0 else (low, middle)
        return -1

    def slice(self, Py_ssize_t start, Py_ssize_t stop):
        """The sum of the terms from `start` to just before `stop`."""
        cdef Py_ssize_t i
        start, stop = max(start, 0), min(stop, self.length)
        cdef Terms result = Terms.create(self.context, self.layout, max(stop - start, 0))
        for i in range(start, stop):
            result.append(self.monomial(i), self.domain.copy(self.coefficients[i]))
        self.domain.store(&result.denominator, self.domain.copy(self.denominator))
        result.normalize()
        return result

    def monomial_at(self, Py_ssize_t i):
        """Term `i` with the coefficient 1."""
        check_index(self, i)
        cdef Terms result = Terms.create(self.context, self.layout, 1)
        result.append(self.monomial(i), self.domain.copy(self.domain.one))
        return result

    def degrees(self):
        """The highest exponent of each variable."""
        cdef Py_ssize_t i, variable, n = self.layout.variable_count
        cdef uint32_t* top = <uint32_t*>allocate_zeroed(n, sizeof(uint32_t))
        try:
            for i in range(self.length):
                for variable in range(n):
                    top[variable] = max(
                        top[variable], self.layout.exponent(self.monomial(i), variable)
                    )
            return tuple([top[variable] for variable in range(n)])
        finally:
            free(top)

    def degree_range(self, weights=None):
        """The lowest and highest weighted degree of a term; -1 and -1 if there is none."""
        cdef Py_ssize_t i
        cdef int64_t degree, lowest = -1, highest = -1
        cdef int64_t* grading = read_weights(weights, self.layout.variable_count)
        for i in range(self.length):
            degree = weighted_degree(self, i, grading)
            lowest = min(lowest, degree) if i else degree
            highest = max(highest, degree) if i else degree
        free(grading)
        return lowest, highest

    def degree(self, weights=None):
        """The highest weighted degree of a term; -1 if there is none."""
        return self.degree_range(weights)[1]


cdef int64_t* read_weights(weights, Py_ssize_t count) except NULL:
    cdef Py_ssize_t i
    if weights is not None:
        weights = [int(weights[i]) for i in range(count)]
        if sum(map(abs, weights)) >= 2**31:
            raise SizeLimitError("weights must add up to less than 2^31 in absolute value")
    cdef int64_t* result = <int64_t*>allocate(count, sizeof(int64_t))
    for i in range(count):
        result[i] = 1 if weights is None else weights[i]
    return result


cdef int64_t weighted_degree(Terms terms, Py_ssize_t i, const int64_t* weights) noexcept nogil:
    cdef Py_ssize_t variable
    cdef int64_t degree = 0
    for variable in range(terms.layout.variable_count):
        degree += weights[variable] * terms.layout.exponent(terms.monomial(i), variable)
    return degree
