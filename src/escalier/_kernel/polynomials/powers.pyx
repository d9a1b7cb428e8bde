"""Powers of polynomials, and the estimate that refuses absurd ones."""

from libc.math cimport exp2, fabs, lgamma, log, log2
from libc.stdint cimport int64_t

from escalier._kernel.gmp cimport mpz_get_d_2exp
from escalier._kernel.polynomials.arithmetic cimport multiply, scale
from escalier._kernel.polynomials.building cimport TermsBuilder
from escalier._kernel.polynomials.coefficients cimport INTEGERS, RESIDUES, Coefficient, Domain
from escalier._kernel.polynomials.integers cimport View, check_integer_bits, view
from escalier._kernel.polynomials.monomials cimport MAX_EXPONENT
from escalier._kernel.polynomials.terms cimport Terms

from escalier._kernel.control import checkpoint
from escalier.errors import SizeLimitError

cdef double LOG2_MAX_BYTES = 32


cdef double log2_binomial(double n, double k) noexcept:
    return (lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)) / log(2)


cdef double log2_magnitude(Coefficient value) noexcept:
    cdef View room
    cdef long bits = 0
    cdef double mantissa = mpz_get_d_2exp(&bits, view(value, &room))
    return bits + log2(fabs(mantissa))


cdef double log2_norm(Terms terms) noexcept:
    """Of the sum of the magnitudes of the numerators."""
    cdef double top = 0, total = 0
    cdef Py_ssize_t i
    for i in range(terms.length):
        top = max(top, log2_magnitude(terms.coefficients[i]))
    for i in range(terms.length):
        total += exp2(log2_magnitude(terms.coefficients[i]) - top)
    return top + log2(total)


cdef double log2_if_sparse(Terms base, double exponent) noexcept:
    """Of the number of terms in a power if no two products fall on one monomial."""
    return log2_binomial(exponent + base.length - 1, base.length - 1)


cdef double log2_if_dense(Terms base, double exponent) except? -1:
    """Of the number of monomials within the degrees of a power."""
    degrees = [degree for degree in base.degrees() if degree]
    lowest, highest = base.degree_range()
    cdef double box = sum([log2(exponent * <double>degree + 1) for degree in degrees])
    cdef double n = len(degrees) - (lowest == highest)
    return min(box, log2_binomial(exponent * <double>highest + n, n))


cdef int check_size(Terms base, double exponent, double log2_terms) except -1:
    cdef double bits = 0
    if base.domain.kind == INTEGERS:
        bits = exponent * log2_norm(base)
        check_integer_bits(max(bits, exponent * log2_magnitude(base.denominator)))
    elif base.domain.kind != RESIDUES:
        bits = 1024 + (exponent * log2(base.length) if base.context.characteristic == 0 else 0)
    if log2_terms + log2(8 * base.layout.words + 8 + bits / 8) > LOG2_MAX_BYTES:
        raise SizeLimitError(
            f"a polynomial of {base.length} terms to the power {exponent:.0f} would have up to "
            f"10^{log2_terms * 0.30103:.0f} terms and take more than 4 GB; use a smaller exponent"
        )
    return 0


cdef Terms constant_power(Terms base, exponent):
    cdef Domain domain = base.domain
    cdef Terms result = base.monomial_at(0)
    if domain.kind != INTEGERS:
        value = domain.to_python(base.coefficients[0], domain.one)
        if isinstance(value, int):
            return base.context.constant(pow(value, exponent, domain.characteristic))
        return base.context.constant(value**exponent)
    if exponent >> 62:  # only 1 and -1 get through, and they need only the parity
        check_size(base, min(exponent, 10**300), 0)
        exponent &= 1
    domain.store(&result.coefficients[0], domain.power(base.coefficients[0], exponent))
    domain.store(&result.denominator, domain.power(base.denominator, exponent))
    return result


cdef Terms power_of_each_term(Terms base, int64_t exponent):
    """The sum of the powers of the terms, of which there is one unless the field is modular."""
    cdef Domain domain = base.domain
    cdef TermsBuilder builder = TermsBuilder(base.context)
    cdef Py_ssize_t i
    for i in range(base.length):
        builder.add([exponent * e for e in base.exponents(i)], 1)
    cdef Terms result = builder.finish()
    for i in range(base.length):
        domain.store(&result.coefficients[i], domain.power(base.coefficients[i], exponent))
    domain.store(&result.denominator, domain.power(base.denominator, exponent))
    return result


cdef Terms by_binomial_theorem(Terms base, int64_t exponent):
    """The sum of C(k, j) * lead^(k - j) * rest^j. The integers up to k must not be zero."""
    cdef Domain domain = base.domain
    cdef Terms lead = base.slice(0, 1), rest = base.slice(1, base.length)
    cdef Terms weighted = base.context.constant(1)  # C(k, j) * rest^j
    cdef TermsBuilder builder = TermsBuilder(base.context)
    cdef Coefficient up = 0, down = 0
    cdef int64_t j
    try:
        for j in range(exponent):
            if j % 64 == 63:
                checkpoint()
            builder.add_terms(multiply(power_of_each_term(lead, exponent - j), weighted))
            domain.store(&up, domain.from_long(exponent - j))
            domain.store(&down, domain.from_long(j + 1))
            weighted = multiply(weighted, scale(rest, up, down))
    finally:
        domain.release(up)
        domain.release(down)
    builder.add_terms(weighted)
    return builder.finish()


cdef Terms by_frobenius(Terms base, int64_t exponent, int64_t p):
    """In characteristic p, the p-th power of a sum is the sum of the p-th powers."""
    cdef int64_t place = 1
    cdef double log2_terms = 0
    cdef Terms result = base.context.constant(1)
    digits = []
    while place <= exponent:
        digit = exponent // place % p
        digits.append((place, digit))
        log2_terms += min(log2_if_sparse(base, digit), log2_if_dense(base, digit))
        place *= p
    check_size(base, exponent, min(log2_terms, log2_if_dense(base, exponent)))
    for place, digit in digits:
        result = multiply(result, power_of_each_term(power(base, digit), place))
    return result


cpdef Terms power(Terms base, exponent):
    """base^exponent"""
    if exponent == 0:
        return base.context.constant(1)
    if exponent == 1 or base.length == 0:
        return base
    if exponent == 2:
        return multiply(base, base)
    if base.is_constant():
        return constant_power(base, exponent)
    if exponent * max(base.degrees()) > MAX_EXPONENT:
        raise SizeLimitError(f"an exponent would exceed the limit of 2^31 - 1 = {MAX_EXPONENT}")
    if base.length == 1:
        return power_of_each_term(base, exponent)
    if 0 < base.context.characteristic <= exponent:
        return by_frobenius(base, exponent, base.context.characteristic)
    cdef double sparse = log2_if_sparse(base, exponent), dense = log2_if_dense(base, exponent)
    check_size(base, exponent, min(sparse, dense))
    if exponent > 3 and sparse <= dense + 2:
        return by_binomial_theorem(base, exponent)
    cdef Terms result
    # Squaring wins only while the half power has fewer terms than all the factors together.
    if log2_if_dense(base, exponent // 2) < log2(base.length * <double>(exponent // 2)):
        result = power(base, exponent // 2)
        result = multiply(result, result)
        return multiply(result, base) if exponent % 2 else result
    result = base
    for _ in range(exponent - 1):
        checkpoint()
        result = multiply(result, base)
    return result
