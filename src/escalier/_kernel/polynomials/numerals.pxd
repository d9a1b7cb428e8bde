from libc.stdint cimport int64_t

from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain
from escalier._kernel.polynomials.scanning cimport Scanner, Token

# Store the value of the current token, a number, in two owned slots. The scanner stays put.
cdef int read_number(
    Scanner scanner, Domain domain, Coefficient* numerator, Coefficient* denominator
) except -1
# Pass over a superscript, or a "^" and what follows it. `last` is set to the last token passed.
cdef int64_t read_exponent(Scanner scanner, Token* last) except? -1
