"""Rational reconstruction: a small fraction shows as a huge quotient in Euclid's algorithm.

The test is Monagan's (2004). Runs of small quotients come from leading words, as Lehmer showed.
"""

from libc.stdint cimport int64_t

from escalier._kernel.gmp cimport (
    mpz_abs, mpz_addmul_ui, mpz_clear, mpz_getlimbn, mpz_init, mpz_mul_si, mpz_set, mpz_set_ui,
    mpz_sgn, mpz_sizeinbase, mpz_submul, mpz_submul_ui, mpz_swap, mpz_t, mpz_tdiv_q_2exp,
    mpz_tdiv_qr
)


cdef struct Steps:  # a product of steps of Euclid: (a, b) becomes (p a + q b, r a + s b)
    int64_t p, q, r, s


cdef Steps leading_steps(int64_t a, int64_t b) noexcept nogil:
    """The steps that the leading 60 bits settle (Knuth's algorithm L). Entries are below 2^31."""
    cdef Steps m = Steps(1, 0, 0, 1)
    cdef int64_t quotient, rest
    while b + m.r > 0 and b + m.s > 0:
        quotient = (a + m.p) // (b + m.r)
        if quotient >> 30:
            break
        rest = a + m.q - quotient * (b + m.s)
        if not 0 <= rest < b + m.s or not -(1 << 30) < m.q - quotient * m.s < 1 << 30:
            break
        m = Steps(m.r, m.s, m.p - quotient * m.r, m.q - quotient * m.s)
        a, b = b, a - quotient * b
    return m


cdef inline void add_multiple(mpz_ptr total, mpz_srcptr a, int64_t factor) noexcept nogil:
    if factor < 0:
        mpz_submul_ui(total, a, -factor)
    else:
        mpz_addmul_ui(total, a, factor)


cdef void apply(Steps m, mpz_ptr a, mpz_ptr b, mpz_ptr scratch) noexcept nogil:
    mpz_mul_si(scratch, a, m.p)
    add_multiple(scratch, b, m.q)
    mpz_mul_si(b, b, m.s)
    add_multiple(b, a, m.r)
    mpz_swap(a, scratch)


cdef bint find_denominator(mpz_ptr denominator, mpz_srcptr value, mpz_srcptr modulus,
                           size_t margin, Control control) except -1 nogil:
    cdef mpz_t a, b, before, scratch  # b = denominator * value, a = before * value, up to signs
    cdef size_t size, shift, rounds = 0
    cdef int64_t top
    cdef Steps steps
    mpz_init(a)
    mpz_init(b)
    mpz_init(before)
    mpz_init(scratch)
    try:
        mpz_set(a, modulus)
        mpz_abs(b, value)
        mpz_set_ui(denominator, 1)
        while mpz_sgn(b) and mpz_sizeinbase(a, 2) > margin:
            size = mpz_sizeinbase(a, 2)
            if size > mpz_sizeinbase(b, 2) + margin:
                mpz_abs(denominator, denominator)
                return True
            shift = size - 60 if size > 60 else 0
            mpz_tdiv_q_2exp(scratch, a, shift)
            top = mpz_getlimbn(scratch, 0)
            mpz_tdiv_q_2exp(scratch, b, shift)
            steps = leading_steps(top, mpz_getlimbn(scratch, 0))
            if steps.q:
                apply(steps, a, b, scratch)
                apply(steps, before, denominator, scratch)
            else:
                mpz_tdiv_qr(scratch, a, a, b)
                mpz_submul(before, scratch, denominator)
                mpz_swap(a, b)
                mpz_swap(before, denominator)
            rounds += 1
            if not rounds & 63:
                control.poll()
        return False
    finally:
        mpz_clear(a)
        mpz_clear(b)
        mpz_clear(before)
        mpz_clear(scratch)
