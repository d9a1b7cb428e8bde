from escalier._kernel.f4.basis cimport Basis
from escalier._kernel.f4.sorting cimport Sorter
from escalier._kernel.lifting.shape cimport Shape
from escalier._kernel.polynomials.terms cimport Context


# The elements whose leads are minimal.
cdef list minimal_elements(Basis basis)
# Elements with the largest lead first. Of those with equal leads, one stays.
cdef list by_lead(Basis basis, Sorter sorter, elements)
# Those of the elements whose tails may have a reducible monomial.
cdef list reducible(Basis basis, list elements)
# The monomials of the elements, in a context that may lack the basis's last variables.
cdef Shape shape_of(Basis basis, Context context, list elements)
