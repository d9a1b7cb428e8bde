from escalier._kernel.f4.matrix cimport Component, Matrix
from escalier._kernel.f4.values cimport Values
from escalier._kernel.modular.echelon cimport Effort
from escalier._kernel.modular.lanes cimport Block, Modulus
from libc.stdint cimport uint8_t


# Clear a block's target and pivot columns with the rows of a component.
# `live` is scratch: one byte a row, zero before and after.
cdef Effort sweep(Matrix matrix, const Component* component, Values values,
                  const Modulus* modulus, Block* block, uint8_t* live) noexcept nogil
