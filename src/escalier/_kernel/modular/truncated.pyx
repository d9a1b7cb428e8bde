"""Standard bases under neggrevlex, modulo a prime and all monomials of some degree.

The monomials of lower degree are the columns of one block of rows, the largest first. A monomial
is kept as the running sums of its exponents. Those add up in a product, and its column is a sum
of binomial coefficients, one for each of them: so nothing is hashed, sorted or compared.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.control cimport Control
from escalier._kernel.memory cimport allocate, allocate_zeroed, reserve
from escalier._kernel.modular.lanes cimport (
    AHEAD,
    LANES,
    Block,
    Modulus,
    centred,
    clear_lanes,
    column_of,
    invert,
    load,
    modulus_for,
    multiply,
    next_touched,
    reserve_block,
    standard,
    store,
)
from escalier._kernel.pairs cimport Pair, PairSet
from escalier._kernel.platform cimport trailing_zeros
from escalier._kernel.polynomials.terms cimport Terms

from array import array
from math import comb

MOST_COLUMNS = 1 << 23  # which take a gigabyte if all are used

cdef struct Element:  # a monic polynomial; its terms are in the pools, the lead first
    Py_ssize_t start, length


@cython.final
cdef class TruncatedBasis:
    """A standard basis of the polynomials and the monomials of degree `precision`.

    It is of no use after an exception. Over Q, only the numerators of the polynomials count.
    """

    cdef Control control
    cdef Modulus modulus
    cdef Py_ssize_t n, precision
    cdef Py_ssize_t end         # the columns from here on are known to be in the ideal
    cdef Py_ssize_t last_degree  # the first column of the highest degree
    cdef int64_t* offsets       # [n][precision]: what each running sum adds to the column
    cdef Block block
    cdef int64_t* factors       # scratch: a spare column of the block, so that it is aligned
    cdef PairSet pairs
    cdef Py_ssize_t next_pair, taken_count  # in pairs.taken
    cdef Element* elements
    cdef uint32_t* sums         # the pool of monomials: [term][n]
    cdef char* residues         # the pool of coefficients
    cdef Py_ssize_t count, term_count, element_capacity, sum_capacity, residue_capacity
    cdef uint32_t* columns      # of the row being subtracted
    cdef uint32_t* left         # the columns that a sweep left, being standard and not zero
    cdef Py_ssize_t left_count
    cdef uint32_t* exponents    # scratch, with `own_sums` for the same monomial
    cdef uint32_t* own_sums
    cdef const int64_t** shifted  # scratch: the rows of `offsets`, moved on by a multiplier
    cdef readonly int64_t work  # in units of a nanosecond or two

    def __cinit__(self, list polynomials, uint64_t prime, Py_ssize_t precision, Control control):
        cdef Py_ssize_t v, s, n = polynomials[0].context.variable_count
        if n < 1 or precision < 1 or comb(precision - 1 + n, n) > MOST_COLUMNS:
            raise ValueError("the precision is out of range")
        self.control, self.modulus = control, modulus_for(prime)
        self.n, self.precision, self.pairs = n, precision, PairSet(n)
        self.end, self.last_degree = comb(precision - 1 + n, n), comb(precision - 2 + n, n)
        self.offsets = <int64_t*>allocate(n * precision, sizeof(int64_t))
        for s in range(precision):
            control.poll()
            for v in range(n - 1):
                self.offsets[v * precision + s] = -comb(s + v, v + 1)
            self.offsets[(n - 1) * precision + s] = comb(s + n, n) - 1
        self.columns = <uint32_t*>allocate_zeroed(self.end + AHEAD, sizeof(uint32_t))
        self.left = <uint32_t*>allocate(self.end, sizeof(uint32_t))
        self.exponents = <uint32_t*>allocate(n, sizeof(uint32_t))
        self.own_sums = <uint32_t*>allocate(n, sizeof(uint32_t))
        self.shifted = <const int64_t**>allocate(n, sizeof(int64_t*))
        reserve_block(&self.block, self.end + 1)
        self.factors = column_of(&self.block, self.end)
        self.work = 20_000 + self.end + 100 * n * precision
        for terms in polynomials:
            self.add_input(terms)
        self.lower_end()

    def __dealloc__(self):
        free(self.offsets)
        free(self.block.memory)
        free(self.elements)
        free(self.sums)
        free(self.residues)
        free(self.columns)
        free(self.left)
        free(self.exponents)
        free(self.own_sums)
        free(self.shifted)

    cdef Py_ssize_t rank(self) noexcept nogil:
        """The column of `exponents`, or `end` if it has none. This sets `own_sums`."""
        cdef Py_ssize_t v, total = 0, column = 0
        for v in range(self.n):
            total += self.exponents[v]
            if total >= self.precision:
                return self.end
            self.own_sums[v] = total
            column += self.offsets[v * self.precision + total]
        return min(column, self.end)

    cdef void unrank(self, Py_ssize_t column) noexcept nogil:
        """Set `exponents` and `own_sums` to the monomial of a column."""
        cdef Py_ssize_t v = self.n - 1, low = 0, high = self.precision - 1, middle
        cdef const int64_t* row = self.offsets + v * self.precision
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if row[middle] < column else (low, middle)
        while v:
            column -= row[low]
            self.own_sums[v] = low
            v, row = v - 1, row - self.precision
            while row[low] < column:
                low -= 1
            self.exponents[v + 1] = self.own_sums[v + 1] - low
        self.exponents[0] = self.own_sums[0] = low

    cdef int push_term(self, int64_t residue) except -1 nogil:
        """Add a term on `own_sums` to the pools."""
        cdef Py_ssize_t v, index = self.term_count
        reserve(&self.sums, &self.sum_capacity, (index + 1) * self.n, sizeof(uint32_t))
        reserve(&self.residues, &self.residue_capacity, index + 1, self.modulus.size)
        for v in range(self.n):
            self.sums[index * self.n + v] = self.own_sums[v]
        store(self.modulus.size, self.residues, index, residue)
        self.term_count += 1
        return 0

    cdef int adopt(self, Py_ssize_t start) except -1 nogil:
        """Make an element of the terms from `start` on, if there are any."""
        cdef Py_ssize_t i, v, size = self.modulus.size
        if start == self.term_count:
            return 0
        cdef int64_t value, inverse = invert(&self.modulus, load(size, self.residues, start))
        for i in range(start, self.term_count):
            value = multiply(&self.modulus, inverse, load(size, self.residues, i))
            store(size, self.residues, i, value)
        reserve(&self.elements, &self.element_capacity, self.count + 1, sizeof(Element))
        self.elements[self.count] = Element(start, self.term_count - start)
        self.count += 1
        cdef const uint32_t* lead = self.sums + start * self.n
        for v in range(self.n):
            self.exponents[v] = lead[v] - (lead[v - 1] if v else 0)
        self.work += 20 * (self.term_count - start + self.count)
        self.pairs.add(self.exponents, lead[self.n - 1])
        return self.control.poll()

    cdef int add_input(self, Terms terms) except -1:
        cdef Py_ssize_t i, start = self.term_count
        cdef int64_t residue
        for i in range(terms.length):
            terms.read_exponents(i, self.exponents)
            if self.rank() == self.end:
                break
            residue = centred(&self.modulus, terms.residue(i, self.modulus.prime))
            if residue:
                self.push_term(residue)
        return self.adopt(start)

    cdef void lower_end(self) noexcept nogil:
        """Move `end` to just after the last standard monomial: the highest corner."""
        while self.end:
            self.unrank(self.end - 1)
            self.pairs.leads.search(self.exponents, 0, True)
            if self.pairs.leads.next_divisor() < 0:
                break
            self.end -= 1
            self.work += 30

    cdef void add_tail(self, Py_ssize_t index, const int64_t* factors) noexcept nogil:
        """Add to each lane its factor times the tail of the multiple that leads with `own_sums`."""
        cdef Element element = self.elements[index]
        cdef Py_ssize_t v, column, n = self.n, length = 0
        cdef const uint32_t* sums = self.sums + element.start * n
        cdef Py_ssize_t too_high = self.precision - self.own_sums[n - 1] + sums[n - 1]
        cdef const void* tail = self.residues + (element.start + 1) * self.modulus.size
        cdef const int64_t** shifted = self.shifted
        for v in range(n):
            shifted[v] = self.offsets + v * self.precision + (self.own_sums[v] - sums[v])
        while length < element.length - 1:
            sums += n
            if sums[n - 1] >= too_high:
                break
            column = 0
            for v in range(n):
                column += shifted[v][sums[v]]
            if column >= self.end:
                break
            self.columns[length] = column
            length += 1
        if length:
            self.modulus.update(&self.modulus, self.block.sums, self.block.touched, self.columns,
                                length, &tail, &factors, 1)
        self.work += (n + 2) * length

    cdef void load_tail(self, Py_ssize_t index, int lane, int sign) noexcept nogil:
        clear_lanes(self.factors, LANES)
        self.factors[lane] = sign
        self.add_tail(index, self.factors)

    cdef Py_ssize_t choose_divisor(self) noexcept nogil:
        """The shortest element whose lead divides `exponents`, or -1."""
        cdef Py_ssize_t index, best = -1
        self.pairs.leads.search(self.exponents, 0, False)
        while True:
            index = self.pairs.leads.next_divisor()
            self.work += 4
            if index < 0:
                return best
            if best < 0 or self.elements[index].length < self.elements[best].length:
                best = index

    cdef int sweep(self) except -1 nogil:
        """Reduce all lanes in full. What remains is settled, and its columns are listed."""
        cdef Py_ssize_t index, lane, column = next_touched(&self.block, 0, self.end)
        cdef int64_t polled = self.work
        cdef int64_t* values
        self.left_count = 0
        while column < self.end:
            self.block.touched[column] = 0
            values = column_of(&self.block, column)
            if self.modulus.settle(&self.modulus, values):
                self.unrank(column)
                index = self.choose_divisor()
                if index < 0:
                    self.left[self.left_count] = column
                    self.left_count += 1
                else:
                    for lane in range(LANES):
                        values[lane] = -values[lane]
                    self.add_tail(index, values)
                    clear_lanes(values, LANES)
            self.work += 50
            if self.work > polled + 100_000:
                polled = self.work
                self.control.poll()
            column = next_touched(&self.block, column + 1, self.end)
        self.work += self.end // 16
        return 0

    cdef int harvest(self) except -1 nogil:
        """Bring what a sweep left to echelon form, make elements of it, and empty the block."""
        cdef Py_ssize_t i, j, start, lane
        cdef int64_t inverse, value
        cdef int64_t* values
        cdef const int64_t* factors = self.factors
        cdef const void* row
        cdef unsigned lanes
        for i in range(self.left_count):
            values = column_of(&self.block, self.left[i])
            lanes = self.modulus.settle(&self.modulus, values)
            if not lanes:
                continue
            lane, start = trailing_zeros(lanes), self.term_count
            inverse = invert(&self.modulus, values[lane])
            for j in range(LANES):
                self.factors[j] = -multiply(&self.modulus, inverse, values[j])
            for j in range(i, self.left_count):
                values = column_of(&self.block, self.left[j])
                self.modulus.settle(&self.modulus, values)
                value = values[lane]
                if value:
                    self.columns[self.term_count - start] = self.left[j]
                    self.unrank(self.left[j])
                    self.push_term(value)
            row = self.residues + start * self.modulus.size  # this clears the lane itself, too
            self.modulus.update(&self.modulus, self.block.sums, self.block.touched, self.columns,
                                self.term_count - start, &row, &factors, 1)
            self.work += 30 * (self.left_count - i)
            self.adopt(start)
        self.clear_left()
        return 0

    cdef void clear_left(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.left_count):
            clear_lanes(column_of(&self.block, self.left[i]), LANES)
            self.block.touched[self.left[i]] = 0

    cdef int load_pairs(self) except -1 nogil:
        """Fill the lanes with the S-polynomials of lowest degree, and return how many."""
        cdef int lane = 0
        cdef Pair pair
        while lane < LANES:
            if self.next_pair < self.taken_count:
                pair = self.pairs.taken[self.next_pair]
                self.next_pair += 1
                self.pairs.read_lcm(pair, self.exponents)
                if self.rank() < self.end:
                    self.load_tail(pair.first, lane, 1)
                    self.load_tail(pair.second, lane, -1)
                    lane += 1
            elif self.pairs.count and self.pairs.lowest_sugar() < self.precision:
                self.next_pair, self.taken_count = 0, self.pairs.take_lowest()
            else:
                break
        return lane

    def advance(self, int64_t work_limit):
        """Go on until the basis is complete or `work` is at the limit. Return whether it is."""
        with nogil:
            while self.work <= work_limit and self.load_pairs():
                self.sweep()
                self.harvest()
                self.lower_end()
        return self.work <= work_limit

    @property
    def is_exact(self):
        """Whether the monomials of the highest degree are all leads, so that nothing was lost.

        By Nakayama's lemma they are then in the ideal of the polynomials alone.
        """
        return self.end <= self.last_degree

    @property
    def needed_precision(self):
        """The least precision at which an exact basis would have been exact as well."""
        self.unrank(max(self.end - 1, 0))
        return self.own_sums[self.n - 1] + 2

    cdef list minimal(self):
        """The elements with minimal leads, by increasing lead."""
        cdef Py_ssize_t i, v
        keyed = []
        for i in range(self.count):
            if self.pairs.leads.is_active(i):
                backwards = [self.pairs.leads.exponents_of(i)[v] for v in range(self.n - 1, -1, -1)]
                keyed.append((sum(backwards), backwards, i))
        return [i for _, _, i in sorted(keyed, reverse=True)]

    def leads(self):
        """The exponents of the minimal leading monomials, the smallest first."""
        cdef Py_ssize_t i, v
        return [
            tuple([self.pairs.leads.exponents_of(i)[v] for v in range(self.n)])
            for i in self.minimal()
        ]

    def reduced_tails(self, list staircase, bint initial_forms):
        """For each lead, a row with its tail on the staircase: all of it, or its lowest degree.

        The rows come in batches, each with the index of its first.
        """
        cdef Py_ssize_t i, v, lane, width = len(staircase)
        cdef uint64_t[::1] row
        cdef const int64_t* values
        place, minimal, degrees = {}, self.minimal(), [sum(lead) for lead in self.leads()]
        for i, monomial in enumerate(staircase):
            for v in range(self.n):
                self.exponents[v] = monomial[v]
            place[self.rank()] = i
        for first in range(0, len(minimal), LANES):
            batch = minimal[first : first + LANES]
            for lane, i in enumerate(batch):
                for v in range(self.n):
                    self.exponents[v] = self.pairs.leads.exponents_of(i)[v]
                if self.rank() < self.end:
                    self.load_tail(i, lane, 1)
            with nogil:
                self.sweep()
            row = rows = array("Q", bytes(8 * width * len(batch)))
            for i in range(self.left_count):
                values, v = column_of(&self.block, self.left[i]), place[self.left[i]]
                degree = sum(staircase[v])
                for lane in range(len(batch)):
                    if not initial_forms or degree == degrees[first + lane]:
                        row[lane * width + v] = standard(&self.modulus, values[lane])
            self.clear_left()
            yield first, rows
