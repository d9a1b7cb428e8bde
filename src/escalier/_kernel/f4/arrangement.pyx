"""From a draft to a matrix: split it into components, sort their columns, and link the panels."""

cimport cython
from libc.stdint cimport uint32_t
from libc.stdlib cimport free

from escalier._kernel.f4.matrix cimport Component, Row
from escalier._kernel.f4.multiples cimport Multiple, Product
from escalier._kernel.f4.sorting cimport Keyed, sort_keyed
from escalier._kernel.memory cimport NONE, allocate, allocate_zeroed
from escalier._kernel.modular.lanes cimport AHEAD, LANES, PANEL


cdef struct Placement:  # of a product
    size_t offset       # of its used terms in Matrix.columns
    uint32_t last_row   # of its open panel: plus one, among all rows of the matrix; or 0
    uint32_t size       # of that panel


cdef Matrix arrange(Draft draft, Sorter sorter, bint split, Control control):
    cdef Arranger arranger = Arranger(draft)
    cdef Py_ssize_t c
    with nogil:
        if split:
            arranger.connect()
        control.poll()
        arranger.split()
        sorter.fit(draft.table, arranger.monomials, draft.column_count)
        for c in range(arranger.matrix.component_count):
            arranger.lay_out(arranger.matrix.components + c, sorter)
            if not c & 63:
                control.poll()
        arranger.copy_terms()
    return arranger.matrix


@cython.final
@cython.internal
cdef class Arranger:
    cdef Draft draft
    cdef const Product* products
    cdef const uint32_t* terms
    cdef Matrix matrix
    cdef uint32_t* label      # of a monomial: its parent in a tree, its component, then its column
    cdef Keyed* monomials     # grouped by component
    cdef Keyed* targets       # likewise
    cdef Keyed* scratch
    cdef Placement* placements
    cdef Py_ssize_t placed_monomials, placed_targets

    def __cinit__(self, Draft draft):
        self.draft, self.matrix = draft, Matrix()
        self.products, self.terms = draft.multiples.products, draft.multiples.terms
        self.label = <uint32_t*>allocate_zeroed(draft.table.count, sizeof(uint32_t))
        self.monomials = <Keyed*>allocate(draft.column_count, sizeof(Keyed))
        self.targets = <Keyed*>allocate(draft.target_count, sizeof(Keyed))
        self.scratch = <Keyed*>allocate(max(draft.column_count, draft.target_count), sizeof(Keyed))
        self.placements = <Placement*>allocate_zeroed(draft.multiples.product_count,
                                                      sizeof(Placement))

    def __dealloc__(self):
        free(self.label)
        free(self.monomials)
        free(self.targets)
        free(self.scratch)
        free(self.placements)

    cdef inline uint32_t root(self, uint32_t monomial) noexcept nogil:
        while self.label[monomial] != monomial:
            self.label[monomial] = self.label[self.label[monomial]]
            monomial = self.label[monomial]
        return monomial

    cdef inline uint32_t join(self, uint32_t root, uint32_t monomial) noexcept nogil:
        """Merge two trees. The smaller root stays, so a parent never follows its child."""
        cdef uint32_t other = self.root(monomial)
        self.label[max(root, other)] = min(root, other)
        return min(root, other)

    cdef inline Multiple reducer(self, uint32_t monomial) noexcept nogil:
        return Multiple(self.draft.reducers[monomial].element,
                        self.draft.reducers[monomial].product, monomial)

    cdef inline uint32_t anchor(self, Multiple row) noexcept nogil:
        """A monomial in the row's component."""
        cdef const Product* product = self.products + row.product
        if product.used < product.width:
            return self.terms[product.offset + product.width - 1]
        return row.lead

    cdef void connect(self) noexcept nogil:
        """Label each column with the number of its component."""
        cdef Py_ssize_t i, j, count = 0
        cdef const uint32_t* terms
        cdef uint32_t root
        cdef Product product
        cdef Multiple row
        for i in range(self.draft.table.count):
            self.label[i] = i
        for i in range(self.draft.product_count):
            product = self.products[self.draft.products[i]]
            terms = self.terms + product.offset
            root = self.root(terms[product.used])
            for j in range(product.used + 1, product.width):
                if self.label[terms[j]] != root:
                    root = self.join(root, terms[j])
        for i in range(-self.draft.target_count, self.draft.column_count):
            row = self.draft.targets[~i] if i < 0 else self.reducer(self.draft.columns[i])
            if row.element != NONE and row.lead != NONE:
                self.join(self.root(row.lead), self.anchor(row))
        for i in range(self.draft.known):
            if self.label[i] != i:
                self.label[i] = self.label[self.label[i]]
            elif self.draft.reached[i]:
                self.label[i] = count
                count += 1

    cdef int split(self) except -1 nogil:
        cdef Py_ssize_t i, count = 0, placed = 0, rows = 0, frees = 0
        cdef Component* component
        for i in range(self.draft.known):
            if self.draft.reached[i]:
                self.monomials[placed] = Keyed(self.label[i], i)
                placed, count = placed + 1, max(count, self.label[i] + 1)
        self.matrix.components = <Component*>allocate_zeroed(count, sizeof(Component))
        self.matrix.component_count = count
        for i in range(placed):
            component = self.matrix.components + self.monomials[i].key
            component.column_count += 1
            component.free_begin += self.draft.reducers[self.monomials[i].item].element != NONE
        for i in range(self.draft.target_count):
            self.targets[i] = Keyed(self.label[self.anchor(self.draft.targets[i])], i)
            component = self.matrix.components + self.targets[i].key
            component.first_pivot += 1
        for i in range(count):
            component = self.matrix.components + i
            component.free_begin += component.first_pivot
            component.column_count += component.first_pivot
            component.first_row, component.first_free = rows, frees
            rows += component.free_begin
            frees += component.column_count - component.free_begin
        sort_keyed(self.monomials, self.scratch, placed)
        sort_keyed(self.targets, self.scratch, self.draft.target_count)
        self.matrix.rows = <Row*>allocate(rows, sizeof(Row))
        self.matrix.origins = <uint32_t*>allocate(rows, sizeof(uint32_t))
        self.matrix.useful = <uint32_t*>allocate(rows, sizeof(uint32_t))
        self.matrix.column_capacity = self.draft.term_count + 2 * frees + AHEAD  # for outputs
        self.matrix.columns = <uint32_t*>allocate(self.matrix.column_capacity, sizeof(uint32_t))
        self.matrix.monomials = <uint32_t*>allocate(frees, sizeof(uint32_t))
        return 0

    cdef void lay_out(self, Component* component, Sorter sorter) noexcept nogil:
        cdef Keyed* monomials = self.monomials + self.placed_monomials
        cdef Keyed* targets = self.targets + self.placed_targets
        cdef Row* rows = self.matrix.rows + component.first_row
        cdef Py_ssize_t i, pivot = component.first_pivot, other = component.free_begin
        cdef uint32_t monomial, before
        self.placed_monomials += component.column_count - pivot
        self.placed_targets += pivot
        sorter.sort(self.draft.table, monomials, self.scratch, component.column_count - pivot)
        for i in range(component.column_count - component.first_pivot):
            monomial = monomials[i].item
            if self.draft.reducers[monomial].element == NONE:
                self.matrix.monomials[
                    component.first_free + other - component.free_begin
                ] = monomial
                self.label[monomial] = other
                other += 1
            else:
                self.label[monomial] = pivot
                self.place(component, pivot, component.first_pivot, self.reducer(monomial))
                pivot += 1
        for i in range(component.first_pivot):
            monomial = self.draft.targets[targets[i].item].lead
            targets[i].key = 0 if monomial == NONE else self.label[monomial]
        sort_keyed(targets, self.scratch, component.first_pivot)
        for i in range(component.first_pivot):
            self.matrix.origins[component.first_row + i] = targets[i].item
            self.place(component, i, 0, self.draft.targets[targets[i].item])
        for i in range(component.free_begin - 1, -1, -1):
            before = rows[i].previous
            if before != NONE:
                rows[before].next = i if rows[i].segment or rows[i].next == NONE else rows[i].next
        self.matrix.cost += component.cost * ((component.first_pivot + LANES - 1) // LANES)

    cdef inline void place(self, Component* component, Py_ssize_t index, Py_ssize_t earliest,
                           Multiple multiple) noexcept nogil:
        """Fill in a row. It extends its product's panel if that ends in earliest..index-1."""
        cdef Row* rows = self.matrix.rows + component.first_row
        cdef const Product* product = self.products + multiple.product
        cdef Placement* panel = self.placements + multiple.product
        cdef uint32_t start = min(self.draft.basis.elements[multiple.element].start, product.width)
        cdef Py_ssize_t before = <Py_ssize_t>panel.last_row - 1 - component.first_row
        if not panel.last_row:  # in the sequence of the rows, which is how a sweep reads them
            panel.offset = self.matrix.column_count
            self.matrix.column_count += product.width - product.used
        rows[index] = Row(
            panel.offset + start - product.used, multiple.element,
            NONE if multiple.lead == NONE else self.label[multiple.lead],
            product.width - start, NONE, NONE,
        )
        component.cost += rows[index].segment + 8
        if (earliest <= before < index and panel.size < PANEL and rows[index].segment
                and rows[before].offset <= rows[index].offset):
            rows[index].previous = before
            rows[before].segment -= rows[index].segment
            panel.size += 1
        else:
            component.cost += 2 * rows[index].segment
            panel.size = 1
        panel.last_row = component.first_row + index + 1

    cdef void copy_terms(self) noexcept nogil:
        cdef Py_ssize_t i, j
        cdef const uint32_t* label = self.label
        cdef const uint32_t* terms
        cdef uint32_t* columns
        for i in range(self.draft.multiples.product_count):
            terms = self.terms + self.products[i].offset + self.products[i].used
            columns = self.matrix.columns + self.placements[i].offset
            for j in range(self.products[i].width - self.products[i].used):
                columns[j] = label[terms[j]]
        for j in range(AHEAD):
            self.matrix.columns[self.matrix.column_count + j] = 0
