"""The exact values of numbers and exponents in text."""

from libc.stdlib cimport free

from escalier._kernel.gmp cimport (
    mpz_clear, mpz_divexact, mpz_gcd, mpz_init, mpz_mul, mpz_set_str, mpz_set_ui, mpz_t,
    mpz_ui_pow_ui,
)
from escalier._kernel.memory cimport allocate
from escalier._kernel.polynomials.integers cimport check_integer_bits
from escalier._kernel.polynomials.scanning cimport (
    CLOSE, MINUS, NUMBER, OPEN, PLUS, POWER, RAISED_MINUS, RAISED_ZERO, SUPERSCRIPT, TIMES,
)

from escalier.errors import DivisionError, SizeLimitError

cdef double BITS_PER_DIGIT = 3.3219281
cdef int64_t HUGE = 10**18


cdef inline int64_t small_value(
    const unsigned char* s, Py_ssize_t start, Py_ssize_t end, unsigned char zero
) noexcept:
    """The value of some digits, or HUGE if it is at least that."""
    cdef int64_t value = 0
    cdef Py_ssize_t i
    for i in range(start, end):
        if value >= HUGE // 10:
            return HUGE
        value = 10 * value + s[i] - zero
    return value


cdef int read_number(
    Scanner scanner, Domain domain, Coefficient* numerator, Coefficient* denominator
) except -1:
    cdef Token* token = &scanner.token
    cdef int64_t value
    if token.point == token.end:
        value = small_value(scanner.shadow, token.start, token.end, c'0')
        if value < HUGE:
            domain.store(numerator, domain.from_long(value))
            domain.store(denominator, domain.copy(domain.one))
            return 0
    read_decimal(scanner.shadow, token, domain, numerator, denominator)
    if denominator[0] == 0:
        raise DivisionError(
            f"the denominator of {scanner.quote(token[0])} is zero modulo "
            f"{domain.characteristic}; choose another prime"
        )
    return 0


cdef int64_t power_of_ten(const unsigned char* s, Token* token) noexcept:
    """The number is its digits, without their point, times ten to this power."""
    cdef Py_ssize_t i = token.digits_end + 1
    cdef int64_t written = 0
    if i < token.end:
        written = small_value(s, i + (s[i] in b"+-"), token.end, c'0')
        written = -written if s[i] == c'-' else written
    return written - max(0, token.digits_end - token.point - 1)


cdef int read_decimal(
    const unsigned char* s, Token* token, Domain domain,
    Coefficient* numerator, Coefficient* denominator,
) except -1:
    cdef int64_t shift = power_of_ten(s, token)
    cdef Py_ssize_t i, count = 0, length = token.digits_end - token.start
    cdef mpz_t top, bottom, common
    check_integer_bits(BITS_PER_DIGIT * max(length + max(shift, 0), -shift))
    cdef char* digits = <char*>allocate(length + 1, 1)
    for i in range(token.start, token.digits_end):
        digits[count] = s[i]
        count += i != token.point
    digits[count] = 0
    mpz_init(top)
    mpz_init(bottom)
    mpz_init(common)
    try:
        mpz_set_str(top, digits, 10)
        mpz_ui_pow_ui(bottom, 10, abs(shift))
        if shift > 0:
            mpz_mul(top, top, bottom)
            mpz_set_ui(bottom, 1)
        elif shift < 0:  # cancel first: 0.5 has a value modulo 5, though 5/10 has none
            mpz_gcd(common, top, bottom)
            mpz_divexact(top, top, common)
            mpz_divexact(bottom, bottom, common)
        domain.store(numerator, domain.from_integer(top))
        domain.store(denominator, domain.from_integer(bottom))
    finally:
        free(digits)
        mpz_clear(top)
        mpz_clear(bottom)
        mpz_clear(common)
    return 0


cdef int64_t read_exponent(Scanner scanner, Token* last) except? -1:
    cdef Token* token = &scanner.token
    cdef bint negative
    cdef int64_t value
    if token.kind == SUPERSCRIPT:
        negative = scanner.shadow[token.start] == RAISED_MINUS
        value = small_value(scanner.shadow, token.start + negative, token.end, RAISED_ZERO)
    else:
        scanner.advance()
        negative = token.kind == MINUS
        if negative or token.kind == PLUS:
            scanner.advance()
        value = bracketed_exponent(scanner) if token.kind == OPEN else whole_number(scanner)
    if value >= HUGE:
        refuse_size()
    last[0] = token[0]
    scanner.advance()
    return -value if negative else value


cdef int64_t whole_number(Scanner scanner) except -1:
    cdef Token* token = &scanner.token
    if (token.kind != NUMBER or token.digits_end < token.end
            or small_value(scanner.shadow, token.point + 1, token.end, c'0')):
        scanner.fail(
            f"an exponent must be a whole number, not {scanner.quote(token[0])}", token.start
        )
    return small_value(scanner.shadow, token.start, token.point, c'0')


cdef object bracketed_exponent(Scanner scanner):
    """The value of something like (2^10 - 1). The scanner stops at the closing bracket."""
    cdef Token* token = &scanner.token
    cdef Py_ssize_t opening = token.start
    cdef object total = 0, product = 1, factor, exponent
    scanner.advance()
    while True:
        if token.kind == PLUS or token.kind == MINUS:
            product = -product if token.kind == MINUS else product
            scanner.advance()
        factor = bounded(whole_number(scanner))
        scanner.advance()
        if token.kind == POWER:
            scanner.advance()
            exponent = whole_number(scanner)
            factor **= min(exponent, 64)  # any larger power of 2 is out of bounds too
            scanner.advance()
        product = bounded(product * factor)
        if token.kind == TIMES:
            scanner.advance()
            continue
        total, product = bounded(total + product), 1
        if token.kind == CLOSE and scanner.shadow[token.start] - scanner.shadow[opening] in (1, 2):
            return total
        if token.kind != PLUS and token.kind != MINUS:
            scanner.fail(
                "an exponent must be a whole number, or whole numbers joined by + - * ^; "
                f"found {scanner.quote(token[0])}",
                token.start,
            )


cdef object bounded(value):
    if abs(value) >= HUGE:
        refuse_size()
    return value


cdef int refuse_size() except -1:
    raise SizeLimitError("this exponent is far too large: a variable's can be at most 2^31 - 1")
