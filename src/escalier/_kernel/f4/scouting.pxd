from escalier._kernel.f4.basis cimport Basis
from escalier._kernel.f4.matrix cimport Matrix
from escalier._kernel.f4.preprocessing cimport Draft


cdef bint is_worth_scouting(Basis basis, Py_ssize_t pair_count, Py_ssize_t rank) noexcept
# Give `draft` the whole rows of the targets that were useful in the matrix of `tops`.
cdef int draft_useful(Draft draft, Draft tops, Matrix matrix) except -1 nogil
