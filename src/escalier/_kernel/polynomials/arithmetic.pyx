"""Sums and products of polynomials."""

from libc.stdint cimport uint64_t

from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain
from escalier._kernel.polynomials.heap cimport ProductHeap
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport Layout, compare, overflow
from escalier._kernel.polynomials.terms cimport Terms, is_long, wider_of

from escalier._kernel.polynomials.monomials import LayoutOverflow
from escalier._kernel.polynomials.terms import vanishing_denominator


cdef inline Coefficient times(Domain domain, Coefficient a, Coefficient factor) except -1 nogil:
    return domain.copy(a) if factor == domain.one else domain.multiply(a, factor)


cdef int merge(
    Terms result, Terms a, Coefficient u, Terms b, Coefficient v, Meter meter
) except -1 nogil:
    """Append the numerators of u*a + v*b."""
    cdef Py_ssize_t i = 0, j = 0, words = result.layout.words
    cdef Py_ssize_t size = result.domain.size(u) + result.domain.size(v)
    cdef Coefficient left = 0, right = 0
    cdef int sign
    try:
        while i < a.length or j < b.length:
            if i < a.length and j < b.length:
                sign = compare(a.monomial(i), b.monomial(j), words)
            else:
                sign = 1 if i < a.length else -1
            if sign > 0:
                result.append(a.monomial(i), times(a.domain, a.coefficients[i], u))
            elif sign < 0:
                result.append(b.monomial(j), times(a.domain, b.coefficients[j], v))
            else:
                a.domain.store(&left, times(a.domain, a.coefficients[i], u))
                a.domain.store(&right, times(a.domain, b.coefficients[j], v))
                result.append(a.monomial(i), a.domain.add(left, right))
            meter.charge(
                words + size * a.domain.size(a.coefficients[i] if sign > 0 else b.coefficients[j])
            )
            i += sign >= 0
            j += sign <= 0
    finally:
        a.domain.release(left)
        a.domain.release(right)
    return result.normalize()


cdef Terms combine(Terms a, Terms b, bint subtracting):
    cdef Domain domain = a.domain
    cdef Layout layout = wider_of(a.layout, b.layout)
    cdef Terms result = Terms.create(a.context, layout, a.length + b.length)
    cdef Coefficient common = 0, u = 0, v = 0
    cdef Meter meter = Meter()
    a, b = a.widened(layout), b.widened(layout)
    try:
        common = domain.gcd(a.denominator, b.denominator)
        u = domain.divide(b.denominator, common)
        v = domain.divide(a.denominator, common)
        domain.store(&result.denominator, domain.multiply(a.denominator, u))
        if subtracting:
            domain.store(&v, domain.negate(v))
        if is_long(a, 1) or is_long(b, 1):
            with nogil:
                merge(result, a, u, b, v, meter)
        else:
            merge(result, a, u, b, v, meter)
    finally:
        domain.release(common)
        domain.release(u)
        domain.release(v)
    return result


cpdef Terms add(Terms a, Terms b):
    """a + b"""
    return combine(a, b, False) if a.length and b.length else a if a.length else b


cpdef Terms subtract(Terms a, Terms b):
    """a - b"""
    return combine(a, b, True) if b.length else a


cpdef Terms negate(Terms a):
    """-a"""
    return combine(Terms.create(a.context, a.layout, 0), a, True)


cdef int multiply_by_term(
    Terms result, Terms a, Coefficient factor, const uint64_t* monomial, Meter meter
) except -1 nogil:
    cdef Py_ssize_t i, size = a.domain.size(factor)
    for i in range(a.length if factor else 0):
        meter.charge(a.layout.words + size * a.domain.size(a.coefficients[i]))
        if not a.layout.multiply(a.monomial(i), monomial, result.monomial(i)):
            overflow()
        result.append(result.monomial(i), times(a.domain, a.coefficients[i], factor))
    if factor == a.domain.one and result.denominator == a.denominator:
        return 0
    return result.normalize()


cdef Terms scale(Terms a, Coefficient numerator, Coefficient denominator):
    cdef Domain domain = a.domain
    cdef Terms result = Terms.create(a.context, a.layout, a.length)
    cdef Coefficient common = 0, factor = 0
    try:
        common = domain.gcd(numerator, denominator)
        factor = domain.divide(numerator, common)
        domain.store(&common, domain.divide(denominator, common))
        domain.store(&result.denominator, domain.multiply(a.denominator, common))
        multiply_by_term(result, a, factor, a.layout.one, Meter())
    finally:
        domain.release(common)
        domain.release(factor)
    return result


cpdef Terms divide_by_constant(Terms a, Terms constant):
    """a / constant"""
    if constant.length == 0:
        raise vanishing_denominator(a.context)
    return scale(a, constant.denominator, constant.coefficients[0])


cpdef Terms monic(Terms a):
    """The multiple of `a` whose leading coefficient is 1, or zero."""
    if a.length == 0 or a.domain.equal(a.coefficients[0], a.denominator):
        return a
    return scale(a, a.denominator, a.coefficients[0])


def primitive(Terms a not None):
    """The multiple of `a` with coprime numerators over 1 that leads with 1 or a positive one."""
    cdef Domain domain = a.domain
    cdef Py_ssize_t i
    if a.length == 0 or a.denominator == domain.one and a.coefficients[0] == domain.one:
        return a
    cdef Terms result = Terms.create(a.context, a.layout, a.length)
    for i in range(a.length):
        result.append(a.monomial(i), domain.copy(a.coefficients[i]))
    domain.store(&result.denominator, domain.copy(a.coefficients[0]))
    result.cancel(&result.denominator)
    domain.store(&result.denominator, domain.copy(domain.one))
    return result


cdef int multiply_in_heap(Terms result, Terms a, Terms b, ProductHeap heap) except -1 nogil:
    cdef Py_ssize_t i
    # The heap stays small if each row waits until its first product is the largest left.
    for i in range(a.length):
        heap.add(a.coefficients[i], a.monomial(i), b, 0)
        if i + 1 == a.length:
            break
        while heap.size:
            if not a.layout.multiply(a.monomial(i + 1), b.monomials, heap.popped):
                overflow()
            if compare(heap.top(), heap.popped, a.layout.words) <= 0:
                break
            result.append(heap.popped, heap.pop())
    heap.drain(result)
    return result.normalize()


cdef Terms multiply_in_layout(Terms a, Terms b):
    cdef Terms result = Terms.create(a.context, a.layout, b.length)
    cdef Meter meter = Meter()
    cdef ProductHeap heap
    a.domain.store(&result.denominator, a.domain.multiply(a.denominator, b.denominator))
    if a.length == 1:
        multiply_by_term(result, b, a.coefficients[0], a.monomials, meter)
        return result
    heap = ProductHeap(a.context, a.layout, meter)
    if is_long(b, a.length):
        with nogil:
            multiply_in_heap(result, a, b, heap)
    else:
        multiply_in_heap(result, a, b, heap)
    return result


cpdef Terms multiply(Terms a, Terms b):
    """a * b"""
    cdef Layout layout = wider_of(a.layout, b.layout)
    if a.length > b.length:
        a, b = b, a
    if a.length == 0:
        return a
    while True:
        try:
            return multiply_in_layout(a.widened(layout), b.widened(layout))
        except LayoutOverflow:
            pass
        layout = layout.wider()
