"""Grouping new polynomials with nearly the same monomials into families.

A family pads its members with zeros. In return its monomials are multiplied and looked up once for
all members, and the SIMD loop reads and writes each column once for up to eight of them.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from escalier._kernel.f4.basis cimport Basis
from escalier._kernel.f4.matrix cimport Component, Matrix, Output
from escalier._kernel.f4.schedule cimport Echelon
from escalier._kernel.f4.sorting cimport Keyed, sort_keyed
from escalier._kernel.memory cimport NONE, allocate, reserve
from escalier._kernel.modular.echelon cimport Band, row_of
from escalier._kernel.modular.lanes cimport LANES, Modulus, load
from escalier._kernel.platform cimport count_ones, trailing_zeros

cdef enum:
    OPEN_GROUPS = 16

# Stored entries allowed for each entry that would be non-zero over a large field.
cdef double PADDING = 1.6


cdef struct Member:
    uint32_t earlier  # the member that joined its group before it, or NONE
    uint32_t first    # its first non-zero column, counted among the free ones


cdef struct Group:
    uint64_t* columns  # a bit for each free column
    Py_ssize_t size
    uint32_t latest    # member


cdef int form_families(Elimination elimination, Draft draft) except -1:
    cdef Grouper grouper = Grouper(elimination, draft)
    cdef Py_ssize_t c
    with nogil:
        for c in range(elimination.echelon_count):
            if elimination.echelons[c].rank:
                grouper.group(elimination.echelons + c)
                elimination.control.poll()
    return 0


@cython.final
@cython.internal
cdef class Grouper:
    cdef Draft draft
    cdef Basis basis
    cdef Matrix matrix
    cdef const Modulus* modulus
    cdef Component* component
    cdef Keyed* rows                   # by decreasing lead; an item is band * LANES + lane
    cdef Member* members               # one for each of `rows`
    cdef uint32_t* known               # of a free column: its monomial in the basis, or NONE
    cdef uint64_t* bits                # the sets of columns: one a group, then the current row's
    cdef Group groups[OPEN_GROUPS]     # the one that grew last is first
    cdef Py_ssize_t words, group_count

    def __cinit__(self, Elimination elimination, Draft draft):
        cdef Py_ssize_t c, rank = 0, width = 0
        cdef Component* component
        self.draft, self.basis, self.matrix = draft, draft.basis, elimination.schedule.matrix
        self.modulus = &elimination.values.modulus
        for c in range(elimination.echelon_count):
            component = self.matrix.components + c
            rank = max(rank, elimination.echelons[c].rank)
            width = max(width, component.column_count - component.free_begin)
        self.rows = <Keyed*>allocate(2 * rank, sizeof(Keyed))
        self.members = <Member*>allocate(rank, sizeof(Member))
        self.known = <uint32_t*>allocate(width, sizeof(uint32_t))
        self.bits = <uint64_t*>allocate((OPEN_GROUPS + 1) * (width // 64 + 1), sizeof(uint64_t))

    def __dealloc__(self):
        free(self.rows)
        free(self.members)
        free(self.known)
        free(self.bits)

    cdef int group(self, Echelon* echelon) except -1 nogil:
        cdef Component* component = echelon.component
        cdef Py_ssize_t b, i, count = 0, width = component.column_count - component.free_begin
        self.component, self.words, self.group_count = component, width // 64 + 1, 0
        for i in range(width):
            self.known[i] = NONE
        for b in range(echelon.band_count):
            for i in range(echelon.bands[b].count):
                self.rows[count] = Keyed(echelon.bands[b].keys[i], b * LANES + i)
                count += 1
        sort_keyed(self.rows, self.rows + count, count)
        component.first_output, component.output_count = self.matrix.output_count, count
        self.matrix.output_count += count
        reserve(&self.matrix.outputs, &self.matrix.output_capacity, self.matrix.output_count,
                sizeof(Output))
        for i in range(count):
            self.place(i, echelon.bands + self.rows[i].item // LANES, self.rows[i].item % LANES)
        for i in range(self.group_count):
            self.close(self.groups + i)
        return 0

    cdef int place(self, Py_ssize_t member, const Band* band, int lane) except -1 nogil:
        """Put a row in the open group that it pads least, or else in a new one."""
        cdef uint64_t* own = self.bits + OPEN_GROUPS * self.words
        cdef const char* residues = row_of(self.modulus, band, lane)
        cdef Py_ssize_t j, g, column, stored, added, count = 0, best = -1, first_word = 0
        cdef int size = self.modulus.size
        cdef Group group
        memset(own, 0, self.words * sizeof(uint64_t))
        for j in range(band.width):
            column = band.columns[j] - self.component.free_begin
            own[column >> 6] |= <uint64_t>(load(size, residues, j) != 0) << (column & 63)
        for j in range(self.words - 1, -1, -1):
            count += count_ones(own[j])
            first_word = j if own[j] else first_word
        self.members[member].first = (
            64 * first_word + trailing_zeros(own[first_word]) if count else NONE
        )
        cdef double least = PADDING * count / (1 - 1.0 / self.modulus.prime)
        for g in range(self.group_count):
            stored = added = 0
            for j in range(first_word, self.words):
                stored += count_ones(own[j] | self.groups[g].columns[j])
                added += count_ones(own[j] & ~self.groups[g].columns[j])
            stored += added * self.groups[g].size
            if stored < least:
                least, best = stored, g
                if stored <= count + count // 8:
                    break
        if best < 0:
            if self.group_count < OPEN_GROUPS:
                self.groups[self.group_count].columns = self.bits + self.group_count * self.words
                self.group_count += 1
            else:
                self.close(self.groups + OPEN_GROUPS - 1)
            best = self.group_count - 1
            memset(self.groups[best].columns, 0, self.words * sizeof(uint64_t))
            self.groups[best].size, self.groups[best].latest = 0, NONE
        group = self.groups[best]
        for j in range(first_word, self.words):
            group.columns[j] |= own[j]
        self.members[member].earlier = group.latest
        group.size, group.latest = group.size + 1, member
        for g in range(best, 0, -1):
            self.groups[g] = self.groups[g - 1]
        self.groups[0] = group
        return 0

    cdef Py_ssize_t monomial(self, Py_ssize_t column) except -1 nogil:
        """The monomial of a free column, in the table of the basis."""
        if self.known[column] == NONE:
            self.known[column] = self.basis.table.insert(
                self.draft.table.at(self.matrix.monomials[self.component.first_free + column])
            )
        return self.known[column]

    cdef int close(self, const Group* group) except -1 nogil:
        cdef Py_ssize_t j, column, width = 0, start, offset = self.matrix.column_count
        cdef Py_ssize_t free_begin = self.component.free_begin
        cdef uint64_t pending
        cdef uint32_t member = group.latest, key, lead
        for j in range(self.words):
            width += count_ones(group.columns[j])
        cdef uint32_t* support = self.basis.add_family(width)
        reserve(&self.matrix.columns, &self.matrix.column_capacity, offset + width + 1, 4)
        for j in range(self.words):
            pending = group.columns[j]
            while pending:
                column = 64 * j + trailing_zeros(pending)
                pending &= pending - 1
                support[self.matrix.column_count - offset] = self.monomial(column)
                self.matrix.columns[self.matrix.column_count] = free_begin + column
                self.matrix.column_count += 1
        start = width
        while member != NONE:  # from the smallest lead up, so that the start only moves left
            while start and (self.matrix.columns[offset + start - 1] - free_begin
                             >= self.members[member].first):
                start -= 1
            key = self.rows[member].key
            if self.matrix.normal_forms:
                lead = self.basis.elements[
                    self.matrix.rows[self.component.first_row + key].element
                ].lead
            else:
                lead = self.monomial(key - free_begin)
            self.matrix.outputs[self.component.first_output + member] = Output(
                offset + start, width - start, key, self.basis.add_element(lead, start)
            )
            member = self.members[member].earlier
        return 0
