cimport cython
from libc.stdint cimport uint32_t


# A multiple of an element. Multiples of one family by one monomial share their list of columns,
# and up to PANEL of them form a panel, which the SIMD loop applies in one pass.
cdef struct Row:
    size_t offset       # in Matrix.columns, of the first term of the tail
    uint32_t element
    uint32_t lead       # a column, or NONE
    uint32_t segment    # the terms before the panel's next row starts; for its last row, all
    uint32_t previous   # the panel's row before this one, or NONE
    uint32_t next       # its next row that has a segment or is the last, or NONE


# A polynomial that the matrix produced.
cdef struct Output:
    size_t offset       # in Matrix.columns, of the columns that its tail covers
    uint32_t length
    uint32_t key        # its pivot column; for a normal form, its target
    uint32_t element


# A block of the matrix that shares no column with the others. Its columns count from 0:
#   targets    one for each row to reduce. It holds the factors with which that row enters a block
#   pivots     the monomials that have a reducer, largest first
#   free       the other monomials, largest first
# Row i belongs to column i.
cdef struct Component:
    Py_ssize_t first_row, first_free
    Py_ssize_t first_pivot, free_begin, column_count  # where the three kinds of column end
    Py_ssize_t cost                                   # of a block that needs every row

    # What the first elimination found, and a replay follows.
    Py_ssize_t first_output, output_count             # in increasing order of key
    Py_ssize_t useful_count                           # targets that gave a pivot on their own
    Py_ssize_t lone_count                             # those of them that had a block to themselves


@cython.final
cdef class Matrix:
    cdef bint normal_forms        # reduce each target on its own, and form no echelon
    cdef bint full_rank           # whatever the numbers, its rank cannot be higher than it was
    cdef Component* components
    cdef Row* rows
    cdef uint32_t* columns        # at least AHEAD entries follow the terms of the rows
    cdef uint32_t* origins        # of a target row: its place among the targets of the draft
    cdef uint32_t* useful         # of a component: useful[first_row:][:useful_count]
    cdef uint32_t* monomials      # of free column c: monomials[first_free + c - free_begin]
    cdef Output* outputs
    cdef Py_ssize_t component_count, column_count, output_count
    cdef Py_ssize_t column_capacity, output_capacity
    cdef Py_ssize_t cost          # of reducing all targets directly, at most
