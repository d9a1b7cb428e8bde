"""Finding the useful pairs of a step from the terms of highest degree alone.

Those terms make a much smaller matrix. If its rank meets a known bound, the same targets meet it
with their whole rows, as long as they have the same reducers. So the other pairs are not needed.
"""

from libc.stdint cimport uint32_t

from escalier._kernel.f4.matrix cimport Component
from escalier._kernel.f4.multiples cimport Multiple

cdef double TOP_SHARE = 0.6  # of all terms, above which scouting saves too little


cdef bint is_worth_scouting(Basis basis, Py_ssize_t pair_count, Py_ssize_t rank) noexcept:
    return 0 < 2 * rank < pair_count and basis.top_count < TOP_SHARE * basis.term_count


cdef int draft_useful(Draft draft, Draft tops, Matrix matrix) except -1 nogil:
    cdef Py_ssize_t c, i
    cdef Component* component
    cdef Multiple target
    cdef uint32_t lead
    draft.copy_reducers(tops)
    for c in range(matrix.component_count):
        component = matrix.components + c
        for i in range(component.first_row, component.first_row + component.useful_count):
            target = tops.targets[matrix.origins[component.first_row + matrix.useful[i]]]
            lead = draft.table.insert(tops.table.at(target.lead))
            draft.reach(&lead, 1)
            draft.add_target(target.element, lead)
    return 0
