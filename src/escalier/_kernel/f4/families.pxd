from escalier._kernel.f4.elimination cimport Elimination
from escalier._kernel.f4.preprocessing cimport Draft


# Add the rows that an elimination found to the basis, as elements and as outputs of its matrix.
cdef int form_families(Elimination elimination, Draft draft) except -1
