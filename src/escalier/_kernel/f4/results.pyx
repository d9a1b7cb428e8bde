"""Choosing elements of a basis, and handing their monomials out."""

from libc.stdint cimport uint32_t
from libc.stdlib cimport free

from escalier._kernel.f4.basis cimport Element, Family
from escalier._kernel.f4.sorting cimport Keyed
from escalier._kernel.memory cimport NONE, allocate, allocate_zeroed


cdef list minimal_elements(Basis basis):
    cdef Py_ssize_t i
    return [basis.element_of[i] for i in range(basis.pairs.leads.count)
            if basis.pairs.leads.is_active(i)]


cdef list by_lead(Basis basis, Sorter sorter, elements):
    cdef dict element_of = {basis.elements[element].lead: element for element in elements}
    cdef Py_ssize_t i, count = len(element_of)
    if count < 2:
        return list(element_of.values())
    cdef Keyed* leads = <Keyed*>allocate(2 * count, sizeof(Keyed))
    try:
        for i, lead in enumerate(element_of):
            leads[i].item = lead
        sorter.fit(basis.table, leads, count)
        sorter.sort(basis.table, leads, leads + count, count)
        return [element_of[leads[i].item] for i in range(count)]
    finally:
        free(leads)


cdef list reducible(Basis basis, list elements):
    cdef char* is_standard = <char*>allocate_zeroed(basis.table.count, 1)
    cdef const uint32_t* tail
    cdef Py_ssize_t j
    found = []
    try:
        for element in elements:
            tail = basis.tail(element)
            for j in range(basis.tail_length(element)):
                if not is_standard[tail[j]]:
                    if basis.is_reducible(tail[j]):
                        found.append(element)
                        break
                    is_standard[tail[j]] = True
    finally:
        free(is_standard)
    return found


cdef inline Py_ssize_t export(Basis basis, uint32_t monomial, Shape shape,
                              uint32_t* known) except -1:
    if not known[monomial]:
        basis.table.unpack(monomial, basis.exponents)
        known[monomial] = shape.add_monomial(basis.exponents) + 1
    return known[monomial] - 1


cdef Shape shape_of(Basis basis, Context context, list elements):
    cdef Shape shape = Shape(context)
    cdef Element element
    cdef Family family
    cdef Py_ssize_t j
    starts, origins = {}, {}  # by family
    for index in elements:
        element = basis.elements[index]
        starts[element.family] = min(element.start, starts.get(element.family, NONE))
    cdef uint32_t* known = <uint32_t*>allocate_zeroed(basis.table.count, sizeof(uint32_t))
    try:
        for index, start in starts.items():
            family = basis.families[index]
            origins[index] = shape.index_count - start
            for j in range(start, family.width):
                shape.add_index(export(basis, basis.supports[family.first + j], shape, known))
        for index in elements:
            element = basis.elements[index]
            shape.add_entry(
                NONE if element.lead == NONE else export(basis, element.lead, shape, known),
                origins[element.family] + element.start, basis.tail_length(index),
            )
    finally:
        free(known)
    shape.seal()
    return shape
