from escalier._kernel.control cimport Control
from escalier._kernel.gmp cimport mpz_ptr, mpz_srcptr


# Look for a fraction n / d that is `value` modulo `modulus`, with |n| d < modulus / 2^margin.
# If there is one, put d in `denominator` and return True.
cdef bint find_denominator(mpz_ptr denominator, mpz_srcptr value, mpz_srcptr modulus,
                           size_t margin, Control control) except -1 nogil
