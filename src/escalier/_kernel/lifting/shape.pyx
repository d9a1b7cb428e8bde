"""Polynomials split into their monomials, which all primes share, and their residues."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy

from escalier._kernel.control cimport Control
from escalier._kernel.gmp cimport mpn_mod_1, mpz_clear, mpz_init, mpz_t
from escalier._kernel.memory cimport NONE, allocate, reserve
from escalier._kernel.modular.dense cimport Dense
from escalier._kernel.modular.lanes cimport centred, load, modulus_for, multiply, standard, store


@cython.final
cdef class Shape:
    def __cinit__(self, Context context):
        self.context = context

    def __dealloc__(self):
        free(self.entries)
        free(self.indices)
        free(self.exponents)

    cdef Py_ssize_t add_monomial(self, const uint32_t* exponents) except -1 nogil:
        cdef Py_ssize_t count = self.context.variable_count, first = self.monomial_count * count
        reserve(&self.exponents, &self.exponent_capacity, first + count + 1, sizeof(uint32_t))
        memcpy(self.exponents + first, exponents, count * sizeof(uint32_t))
        self.monomial_count += 1
        return self.monomial_count - 1

    cdef int add_index(self, uint32_t monomial) except -1 nogil:
        reserve(&self.indices, &self.index_capacity, self.index_count + 1, sizeof(uint32_t))
        self.indices[self.index_count] = monomial
        self.index_count += 1
        return 0

    cdef int add_entry(self, uint32_t lead, size_t first, Py_ssize_t length) except -1 nogil:
        reserve(&self.entries, &self.entry_capacity, self.count + 1, sizeof(Entry))
        self.entries[self.count] = Entry(lead, length, first, self.size)
        self.count += 1
        self.size += length
        return 0

    cdef int seal(self) except -1:
        self.monomials = MonomialList.create(self.context, self.exponents, self.monomial_count)
        return 0

    cdef uint32_t* list_monomials(self, Py_ssize_t index) except NULL:
        cdef Entry entry = self.entries[index]
        cdef uint32_t* monomials = <uint32_t*>allocate(entry.length + 1, sizeof(uint32_t))
        monomials[0] = entry.lead
        if entry.length:
            memcpy(monomials + (entry.lead != NONE), self.indices + entry.first, 4 * entry.length)
        return monomials

    def monomial(self, Py_ssize_t index):
        """The exponents of a monomial."""
        cdef Py_ssize_t v, count = self.context.variable_count
        if not 0 <= index < self.monomial_count:
            raise IndexError(index)
        return tuple([self.exponents[index * count + v] for v in range(count)])

    def leads(self):
        """The exponents of the leading monomials. Every polynomial must have a lead."""
        return tuple([self.monomial(self.entries[i].lead) for i in range(self.count)])

    def polynomial(self, Py_ssize_t index, bytes image):
        """One polynomial of an image modulo the characteristic."""
        cdef Modulus modulus = modulus_for(self.context.characteristic)
        if not 0 <= index < self.count or len(image) != self.size * modulus.size:
            raise IndexError(index)
        cdef Entry entry = self.entries[index]
        cdef const char* source = <const char*>image + entry.offset * modulus.size
        cdef Py_ssize_t j, has_lead = entry.lead != NONE
        cdef uint64_t* residues = NULL
        cdef uint32_t* monomials = self.list_monomials(index)
        try:
            residues = <uint64_t*>allocate(entry.length + 1, sizeof(uint64_t))
            residues[0] = 1
            for j in range(entry.length):
                residues[has_lead + j] = standard(&modulus, load(modulus.size, source, j))
            return self.monomials.with_residues(monomials, residues, has_lead + entry.length)
        finally:
            free(residues)
            free(monomials)

    def agrees(self, bytes image not None, uint64_t prime, list polynomials, Control control):
        """Whether rational polynomials have this image."""
        cdef Modulus modulus = modulus_for(prime)
        cdef const char* residues = image
        if len(polynomials) != self.count or len(image) != self.size * modulus.size:
            return False

        def check(Py_ssize_t index):
            cdef Terms terms = polynomials[index]
            cdef bint same
            with nogil:
                same = has_image(self, self.entries[index], residues, &modulus, terms)
            return same

        return all(control.map(check, range(self.count), None if self.size > 50000 else 1))

    def dense(self, bytes image not None, uint64_t prime, list columns, Py_ssize_t width):
        """An image of polynomials without leads as rows, with monomial k in column columns[k]."""
        cdef Dense matrix = Dense(self.count, width, prime)
        cdef int size = matrix.modulus.size
        cdef const char* source = image
        cdef Py_ssize_t i, j
        cdef Entry entry
        if len(image) != self.size * size or not all([0 <= column < width for column in columns]):
            raise ValueError("the image does not fit")
        cdef uint32_t* place = new_indices(columns, self.monomial_count)
        with nogil:
            for i in range(self.count):
                entry = self.entries[i]
                for j in range(entry.length):
                    store(size, matrix.row(i), place[self.indices[entry.first + j]],
                          load(size, source, entry.offset + j))
        free(place)
        return matrix

    @staticmethod
    def of_relations(Context context not None, staircase, leads, lengths):
        """Polynomials with these leads, each over the first so many `staircase` monomials.

        Those are exponent tuples in increasing order.
        """
        cdef Shape shape = Shape(context)
        cdef uint32_t* exponents
        for monomial in [*staircase, *leads]:
            exponents = new_indices(monomial, context.variable_count)
            try:
                shape.add_monomial(exponents)
            finally:
                free(exponents)
        for index in reversed(range(len(staircase))):
            shape.add_index(index)
        for lead, length in enumerate(lengths, len(staircase)):
            if not 0 <= length <= len(staircase) or lead >= shape.monomial_count:
                raise ValueError("a length does not fit")
            shape.add_entry(lead, len(staircase) - length, length)
        shape.seal()
        return shape

    def relations_image(self, Dense matrix not None):
        """For a shape of relations, the image with row i's coefficients in polynomial i.

        None if a row has a monomial that is larger than its lead.
        """
        cdef int size = matrix.modulus.size
        cdef Py_ssize_t i, j
        cdef Entry entry
        if matrix.height != self.count or matrix.width != self.index_count:
            raise ValueError("the matrix does not fit")
        cdef bytes image = PyBytes_FromStringAndSize(NULL, self.size * size)
        cdef char* out = image
        for i in range(self.count):
            entry = self.entries[i]
            for j in range(matrix.width):
                if j < entry.length:
                    store(size, out, entry.offset + entry.length - 1 - j,
                          load(size, matrix.row(i), j))
                elif load(size, matrix.row(i), j):
                    return None
        return image


cdef bint has_image(Shape shape, Entry entry, const char* image, const Modulus* modulus,
                    Terms terms) except -1 nogil:
    """Either side may have terms that the other lacks, if they are zero modulo the prime."""
    cdef Py_ssize_t i, j = -(entry.lead != NONE), count = shape.context.variable_count
    cdef int64_t value, numerator, denominator = denominator_residue(terms, modulus)
    cdef uint32_t monomial
    cdef uint32_t* exponents = <uint32_t*>allocate(count, sizeof(uint32_t))
    cdef bint same = denominator != 0
    for i in range(terms.length + 1):
        numerator = centred(modulus, terms.residue(i, modulus.prime)) if i < terms.length else 1
        if not numerator:
            continue
        while 0 <= j < entry.length and not load(modulus.size, image, entry.offset + j):
            j += 1
        if i == terms.length or j == entry.length:
            same &= i == terms.length and j == entry.length
            break
        monomial = entry.lead if j < 0 else shape.indices[entry.first + j]
        value = 1 if j < 0 else load(modulus.size, image, entry.offset + j)
        terms.read_exponents(i, exponents)
        same &= not standard(modulus, numerator - multiply(modulus, value, denominator))
        same &= not memcmp(exponents, shape.exponents + monomial * count, 4 * count)
        j += 1
    free(exponents)
    return same


cdef int64_t denominator_residue(Terms terms, const Modulus* modulus) noexcept nogil:
    cdef mpz_t denominator
    mpz_init(denominator)
    terms.read_denominator(denominator)
    cdef uint64_t value = mpn_mod_1(denominator._mp_d, denominator._mp_size, modulus.prime)
    mpz_clear(denominator)
    return centred(modulus, value)


cdef uint32_t* new_indices(values, Py_ssize_t count) except NULL:
    cdef uint32_t* indices = <uint32_t*>allocate(count, sizeof(uint32_t))
    cdef Py_ssize_t i
    try:
        for i, value in zip(range(count), values, strict=True):
            indices[i] = value
    except BaseException:
        free(indices)
        raise
    return indices
