from escalier._kernel.control cimport Control
from escalier._kernel.f4.matrix cimport Matrix
from escalier._kernel.f4.preprocessing cimport Draft
from escalier._kernel.f4.sorting cimport Sorter


# The matrix of a complete draft.
# Without `split` it has one component, even if it would fall apart.
cdef Matrix arrange(Draft draft, Sorter sorter, bint split, Control control)
