from escalier._kernel.polynomials.terms cimport Terms

# `exponent` is a Python int, not negative. Raises SizeLimitError at once if the result is absurd.
cpdef Terms power(Terms base, exponent)
