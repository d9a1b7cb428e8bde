from escalier._kernel.f4.matrix cimport Component, Matrix
from escalier._kernel.f4.values cimport Values
from escalier._kernel.modular.lanes cimport Block, Modulus
from libc.stdint cimport uint8_t


# Clear a block's target and pivot columns with the rows of a component, and return the cost.
# `live` is scratch: one byte a row, zero before and after.
# The block comes with the lanes of `modulus`, and leaves with all LANES.
cdef Py_ssize_t sweep(Matrix matrix, const Component* component, Values values,
                      const Modulus* modulus, Block* block, uint8_t* live) noexcept nogil
