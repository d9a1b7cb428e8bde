# The operands of each function belong to one context.

from escalier._kernel.polynomials.coefficients cimport Coefficient
from escalier._kernel.polynomials.terms cimport Terms

cpdef Terms add(Terms a, Terms b)
cpdef Terms subtract(Terms a, Terms b)
cpdef Terms negate(Terms a)
cpdef Terms multiply(Terms a, Terms b)
# `constant` must have no variable in it. Raises DivisionError if it is zero.
cpdef Terms divide_by_constant(Terms a, Terms constant)
cpdef Terms monic(Terms a)
# a * numerator / denominator, both borrowed
cdef Terms scale(Terms a, Coefficient numerator, Coefficient denominator)
