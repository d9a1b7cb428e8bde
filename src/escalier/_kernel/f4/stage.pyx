"""The way of one matrix: from a draft, through elimination, into the basis."""

cimport cython
from libc.stdint cimport uint64_t

from escalier._kernel.control cimport Control
from escalier._kernel.f4.arrangement cimport arrange
from escalier._kernel.f4.families cimport form_families
from escalier._kernel.f4.schedule cimport Mode
from escalier._kernel.polynomials.terms cimport Context

# In entries of an elimination, which are the unit of work:
cdef Py_ssize_t TERM_COST = 6
cdef Py_ssize_t MATRIX_COST = 600


@cython.final
cdef class Stage:
    def __cinit__(self, Context context, Values values, Control control, int threads, Mode mode,
                  uint64_t seed):
        self.sorter = Sorter(context.variable_count, context.order_rows)
        self.elimination = Elimination(threads)
        self.elimination.restart(control, mode, seed)
        self.values = values

    cdef Py_ssize_t work(self) noexcept:
        cdef Py_ssize_t size = 0 if self.draft is None else self.draft.size()
        return self.drafted + TERM_COST * size + self.elimination.cost()

    cdef bint reduce(self, bint normal_forms, Py_ssize_t rank, Py_ssize_t work_limit) except -1:
        cdef Py_ssize_t limit = self.draft.size() + (work_limit - self.work()) // TERM_COST
        cdef bint complete
        if self.matrix is not None:
            return True
        with nogil:
            if self.pair_count:
                self.draft.add_pairs(self.pairs, self.pair_count, self.elimination.control)
                self.pair_count = 0
            complete = self.draft.complete(limit, self.elimination.control)
        if not complete:
            return False
        # Looking for components takes a pass over all terms, mostly in vain.
        cdef Matrix matrix = arrange(self.draft, self.sorter, not self.connected,
                                     self.elimination.control)
        if self.draft.target_count > 30 and not normal_forms:
            self.connected = matrix.component_count == 1
        matrix.normal_forms = normal_forms
        self.elimination.run(matrix, self.values, rank)
        found = self.elimination.rank()
        matrix.full_rank = found in (rank, self.draft.target_count)
        self.matrix = matrix
        return True

    cdef Matrix deliver(self):
        cdef Matrix matrix = self.matrix
        form_families(self.elimination, self.draft)
        with nogil:
            self.values.extend(self.draft.basis.element_count)
            self.elimination.deliver()
        self.discard()
        return matrix

    cdef void discard(self) noexcept:
        self.elimination.release()
        self.drafted += TERM_COST * self.draft.size() + MATRIX_COST
        self.draft = self.matrix = self.elimination.schedule.matrix = None
