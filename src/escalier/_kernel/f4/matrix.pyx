"""The layout of an F4 matrix. It holds no numbers, so it serves every prime."""

cimport cython
from libc.stdlib cimport free


@cython.final
cdef class Matrix:
    def __dealloc__(self):
        free(self.components)
        free(self.rows)
        free(self.columns)
        free(self.origins)
        free(self.useful)
        free(self.monomials)
        free(self.outputs)
