"""Polynomials as text, at the speed that bases of hundreds of megabytes need."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.ref cimport PyObject
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset, strlen

from escalier._kernel.gmp cimport (
    __mpz_struct, mpz_clear, mpz_cmp, mpz_cmp_ui, mpz_cmpabs_ui, mpz_get_str, mpz_getlimbn,
    mpz_init, mpz_set, mpz_sgn, mpz_size, mpz_srcptr
)
from escalier._kernel.memory cimport allocate_zeroed, reallocate, reserve
from escalier._kernel.platform cimport trailing_zeros
from escalier._kernel.polynomials.coefficients cimport RESIDUES, ObjectDomain
from escalier._kernel.polynomials.lowest_terms cimport Chunk
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport Layout, compare, copy_monomial
from escalier._kernel.polynomials.terms cimport Context, Terms, is_long


cdef extern from * nogil:
    """
    #if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    #define es_little_endian(word) __builtin_bswap64(word)
    #else
    #define es_little_endian(word) (word)
    #endif
    """
    uint64_t little_endian "es_little_endian"(uint64_t word)

cdef enum:
    SLACK = 64               # bytes past the end of any text that may be read and written
    CHUNK = 320              # fractions brought to lowest terms together
    DENOMINATOR_SLOTS = 512
    MAX_CACHE_WORDS = 0x800000

cdef uint64_t HASH_MULTIPLIER = 0x9E3779B97F4A7C15ULL

# In the cache, a Record is followed by its monomial, then by its text up to a whole word.
cdef struct Record:
    uint32_t successor  # where the monomial is that came next last time, or 0
    uint32_t length

cdef struct Denominator:
    __mpz_struct value
    char* text
    Py_ssize_t length, capacity


cdef inline uint64_t eight_digits(uint64_t value) noexcept nogil:
    """The decimal digits of a value below 10^8, one to a byte, the first in the lowest."""
    cdef uint64_t high = value // 10000
    value = high | (value - 10000 * high) << 32
    high = value * 10486 >> 20 & 0x7F0000007FULL
    value = high | (value - 100 * high) << 16
    high = value * 103 >> 10 & 0xF000F000F000FULL
    return high | (value - 10 * high) << 8


cdef inline char* write_bytes(char* out, uint64_t digits, int count) noexcept nogil:
    cdef uint64_t letters = little_endian(digits | 0x3030303030303030ULL)
    memcpy(out, &letters, 8)
    return out + count


cdef inline char* write_short(char* out, uint64_t value) noexcept nogil:
    cdef uint64_t digits = eight_digits(value)
    cdef int zeros = trailing_zeros(digits | <uint64_t>1 << 56) >> 3
    return write_bytes(out, digits >> 8 * zeros, 8 - zeros)


cdef inline char* write_decimal(char* out, uint64_t value) noexcept nogil:
    if value < 100000000ULL:
        return write_short(out, value)
    cdef uint64_t high = value // 100000000ULL
    if high < 100000000ULL:
        out = write_short(out, high)
    else:
        out = write_short(out, high // 100000000ULL)
        out = write_bytes(out, eight_digits(high % 100000000ULL), 8)
    return write_bytes(out, eight_digits(value % 100000000ULL), 8)


cdef inline char* write_magnitude(char* out, mpz_srcptr value) noexcept nogil:
    """Needs 20 bytes a limb, and the slack."""
    cdef __mpz_struct magnitude = value[0]
    if mpz_size(value) <= 1:
        return write_decimal(out, mpz_getlimbn(value, 0))
    magnitude._mp_size = mpz_size(value)
    return out + strlen(mpz_get_str(out, 10, &magnitude))


@cython.final
cdef class MonomialTexts:
    """The texts of the monomials met so far.

    The polynomials of a basis have much the same monomials in the same sequence, so the one that
    came next last time is tried before the hash table.
    """

    cdef Layout layout
    cdef bytes names             # all of them, joined
    cdef const char* letters
    cdef Py_ssize_t* name_ends   # with a leading 0
    cdef uint64_t* records       # word 0 is a Record without a monomial, to start from
    cdef Py_ssize_t used, capacity, count, last
    cdef uint32_t* table         # places in `records`, or 0; at most half full
    cdef int table_bits

    def __cinit__(self, names):
        encoded = [name.encode() for name in names]
        self.names = b"".join(encoded)
        self.letters = self.names
        self.name_ends = <Py_ssize_t*>allocate_zeroed(len(encoded) + 1, sizeof(Py_ssize_t))
        for i, name in enumerate(encoded):
            self.name_ends[i + 1] = self.name_ends[i] + len(name)
        reserve(&self.records, &self.capacity, 64, sizeof(uint64_t))

    def __dealloc__(self):
        free(self.name_ends)
        free(self.records)
        free(self.table)

    cdef int use(self, Layout layout) except -1:
        if self.layout is None or self.layout.bits != layout.bits:
            self.clear()
            self.layout = layout
        return 0

    cdef int clear(self) except -1 nogil:
        reallocate(&self.table, 32, sizeof(uint32_t))
        memset(self.table, 0, 32 * sizeof(uint32_t))
        self.table_bits, self.used, self.count, self.last = 5, 1, 0, 0
        self.records[0] = 0
        return 0

    cdef uint32_t* slot(self, const uint64_t* monomial) noexcept nogil:
        cdef uint64_t mixed = 0
        cdef Py_ssize_t i, words = self.layout.words
        for i in range(words):
            mixed = (mixed ^ monomial[i]) * HASH_MULTIPLIER
            mixed ^= mixed >> 32
        i = mixed * HASH_MULTIPLIER >> (64 - self.table_bits)
        while self.table[i] and compare(self.records + self.table[i] + 1, monomial, words):
            i = (i + 1) & ((1 << self.table_bits) - 1)
        return self.table + i

    cdef int grow_table(self) except -1 nogil:
        cdef Py_ssize_t i, size = 1 << self.table_bits
        cdef uint32_t* old = self.table
        self.table = <uint32_t*>allocate_zeroed(4 * size, sizeof(uint32_t))
        self.table_bits += 2
        for i in range(size):
            if old[i]:
                self.slot(self.records + old[i] + 1)[0] = old[i]
        free(old)
        return 0

    cdef Py_ssize_t spell(self, const uint64_t* monomial) except -1 nogil:
        """Make a record, and return its place."""
        cdef Py_ssize_t variable, size, place = self.used
        cdef Py_ssize_t n = self.layout.variable_count, words = self.layout.words
        cdef Py_ssize_t longest = self.name_ends[n] + 12 * n + SLACK
        cdef uint32_t exponent
        reserve(&self.records, &self.capacity, place + words + 2 + longest // 8, sizeof(uint64_t))
        cdef char* start = <char*>(self.records + place + 1 + words)
        cdef char* out = start
        for variable in range(n):
            exponent = self.layout.exponent(monomial, variable)
            if exponent == 0:
                continue
            out[0] = c"*"
            out += out != start
            size = self.name_ends[variable + 1] - self.name_ends[variable]
            memcpy(out, self.letters + self.name_ends[variable], size)
            out += size
            if exponent > 1:
                out[0] = c"^"
                out = write_decimal(out + 1, exponent)
        (<Record*>(self.records + place))[0] = Record(0, out - start)
        copy_monomial(self.records + place + 1, monomial, words)
        self.used += 1 + words + (out - start + 7) // 8
        self.count += 1
        return place

    cdef Py_ssize_t look_up(self, const uint64_t* monomial) except -1 nogil:
        if self.used > MAX_CACHE_WORDS:
            self.clear()
        if 2 * self.count >= 1 << self.table_bits:
            self.grow_table()
        cdef uint32_t* slot = self.slot(monomial)
        if slot[0] == 0:
            slot[0] = self.spell(monomial)
        (<Record*>(self.records + self.last)).successor = slot[0]
        return slot[0]

    cdef inline Record* find(self, const uint64_t* monomial) except NULL nogil:
        cdef Py_ssize_t place = (<Record*>(self.records + self.last)).successor
        if place == 0 or compare(self.records + place + 1, monomial, self.layout.words):
            place = self.look_up(monomial)
        self.last = place
        return <Record*>(self.records + place)


@cython.final
cdef class Printer:
    """Prints polynomials of one context, faster the more alike they are. For one thread."""

    cdef Context context
    cdef MonomialTexts monomials
    cdef Meter meter
    cdef char* buffer
    cdef Py_ssize_t used, capacity
    cdef Denominator* denominators  # a direct-mapped cache, made when first needed
    cdef Chunk chunk
    cdef __mpz_struct top, bottom

    def __cinit__(self, Context context not None, names):
        mpz_init(&self.top)
        mpz_init(&self.bottom)
        self.chunk = Chunk()
        if len(names) != context.variable_count:
            raise IndexError(len(names))
        self.context, self.monomials = context, MonomialTexts(names)

    def __dealloc__(self):
        cdef Py_ssize_t i
        if self.denominators != NULL:
            for i in range(DENOMINATOR_SLOTS):
                if self.denominators[i].value._mp_d != NULL:
                    mpz_clear(&self.denominators[i].value)
                free(self.denominators[i].text)
        if self.top._mp_d != NULL:
            mpz_clear(&self.top)
            mpz_clear(&self.bottom)
        free(self.denominators)
        free(self.buffer)

    def text(self, Terms terms not None):
        """The polynomial in UTF-8, as in ``x^2*y - 3/2*z``."""
        if terms.context.variable_count != self.context.variable_count:
            raise IndexError(terms.context.variable_count)
        if terms.length == 0:
            return b"0"
        self.monomials.use(terms.layout)
        self.used, self.meter = 0, Meter()
        if terms.context.has_objects:
            self.write_objects(terms)
        elif is_long(terms, 4 * terms.domain.size(terms.coefficients[terms.length - 1])):
            with nogil:
                self.write_numbers(terms)
        else:
            self.write_numbers(terms)
        # Every term was written after " + " or " - ".
        cdef Py_ssize_t start = 3 if self.buffer[1] == c"+" else 2
        self.buffer[2] = c"-"
        return PyBytes_FromStringAndSize(self.buffer + start, self.used - start)

    cdef inline char* begin_term(self, bint negative, Py_ssize_t room) except NULL nogil:
        """Write the sign, with `room` bytes and the slack after it."""
        reserve(&self.buffer, &self.capacity, self.used + room + 2 * SLACK, 1)
        memcpy(self.buffer + self.used, b" - " if negative else b" + ", 4)
        return self.buffer + self.used + 3

    cdef inline void end_term(self, char* out, Record* record) noexcept nogil:
        """Write the monomial after the coefficient that ends at `out`, unless that is empty."""
        cdef char* text = <char*>(record + 1 + self.monomials.layout.words)
        cdef Py_ssize_t length = record.length
        if out == self.buffer + self.used + 3:
            out[0] = c"1"
            out += length == 0
        else:
            out[0] = c"*"
            out += length != 0
        if length <= 48:
            memcpy(out, text, 48)
        else:
            memcpy(out, text, length)
        self.used = out + length - self.buffer

    cdef int write_objects(self, Terms terms) except -1:
        cdef Py_ssize_t i
        cdef Record* record
        cdef char* out
        cdef bytes text
        for i in range(terms.length):
            self.meter.charge(1024)
            element = <object><PyObject*>terms.coefficients[i]
            signed_text = (<ObjectDomain>terms.domain).describe(element).encode()
            text = signed_text.removeprefix(b"-")
            record = self.monomials.find(terms.monomial(i))
            out = self.begin_term(signed_text.startswith(b"-"), len(text) + record.length)
            if text != b"1":
                memcpy(out, <char*>text, len(text))
                out += len(text)
            self.end_term(out, record)
        return 0

    cdef int write_numbers(self, Terms terms) except -1 nogil:
        cdef Py_ssize_t start = 0, stop
        while start < terms.length:
            stop = min(start + CHUNK, terms.length)
            if terms.domain.kind == RESIDUES:
                self.write_residues(terms, start, stop)
            else:
                stop = self.chunk.study(terms, start, stop, self.meter)
                self.write_fractions(terms, start, stop)
            start = stop
        return 0

    cdef int write_residues(self, Terms terms, Py_ssize_t start, Py_ssize_t stop) except -1 nogil:
        cdef Py_ssize_t i
        cdef Record* record
        cdef char* out
        for i in range(start, stop):
            record = self.monomials.find(terms.monomial(i))
            out = self.begin_term(False, record.length)
            if terms.coefficients[i] != 1:
                out = write_decimal(out, terms.coefficients[i])
            self.end_term(out, record)
        return self.meter.charge(CHUNK * (4 + terms.layout.words))

    cdef int write_fractions(self, Terms terms, Py_ssize_t start, Py_ssize_t stop) except -1 nogil:
        cdef Py_ssize_t i, limbs
        cdef Record* record
        cdef char* out
        cdef mpz_srcptr top = &self.top, bottom = &self.bottom
        for i in range(start, stop):
            self.chunk.cancel(terms, i, &self.top, &self.bottom)
            limbs = mpz_size(top) + mpz_size(bottom)
            self.meter.charge(16 + limbs * limbs)
            record = self.monomials.find(terms.monomial(i))
            out = self.begin_term(mpz_sgn(top) < 0, 20 * limbs + record.length)
            if mpz_cmp_ui(bottom, 1):
                out = write_magnitude(out, top)
                out[0] = c"/"
                out = self.write_denominator(out + 1, bottom)
            elif mpz_cmpabs_ui(top, 1):
                out = write_magnitude(out, top)
            self.end_term(out, record)
        return 0

    cdef char* write_denominator(self, char* out, mpz_srcptr value) except NULL nogil:
        if mpz_size(value) == 1:
            return write_decimal(out, mpz_getlimbn(value, 0))
        if self.denominators == NULL:
            self.denominators = <Denominator*>allocate_zeroed(
                DENOMINATOR_SLOTS, sizeof(Denominator)
            )
        cdef uint64_t mixed = (value._mp_d[0] + value._mp_d[value._mp_size - 1]) * HASH_MULTIPLIER
        cdef Denominator* known = &self.denominators[(mixed >> 40) % DENOMINATOR_SLOTS]
        if known.value._mp_d == NULL:
            mpz_init(&known.value)
        if mpz_cmp(&known.value, value):
            reserve(&known.text, &known.capacity, 20 * mpz_size(value) + SLACK, 1)
            known.length = write_magnitude(known.text, value) - known.text
            mpz_set(&known.value, value)
        memcpy(out, known.text, known.length)
        return out + known.length
