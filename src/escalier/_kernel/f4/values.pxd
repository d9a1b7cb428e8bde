cimport cython

from escalier._kernel.f4.matrix cimport Output
from escalier._kernel.modular.echelon cimport Band
from escalier._kernel.modular.lanes cimport Modulus
from escalier._kernel.polynomials.terms cimport Terms
from libc.stdint cimport uint32_t


@cython.final
cdef class Values:
    cdef Modulus modulus
    cdef char** tails  # for each element, its residues, or NULL; owned
    cdef Py_ssize_t capacity

    cdef int extend(self, Py_ssize_t element_count) except -1 nogil
    cdef char* tail(self, Py_ssize_t element, Py_ssize_t length) except NULL nogil
    # Both return False if the numbers do not fit the element: the prime is unlucky.
    cdef bint read_input(self, Py_ssize_t element, Terms terms, bint with_lead) except -1 nogil
    cdef bint read_band(self, const Band* band, const Output* outputs, Py_ssize_t output_count,
                        const uint32_t* columns) except -1 nogil
