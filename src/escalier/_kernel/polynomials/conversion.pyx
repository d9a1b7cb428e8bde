"""Moving polynomials between contexts, and other operations on their exponents."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from escalier._kernel.memory cimport allocate
from escalier._kernel.polynomials.building cimport TermsBuilder
from escalier._kernel.polynomials.coefficients cimport (
    INTEGERS,
    OBJECTS,
    RESIDUES,
    Coefficient,
    Domain,
)
from escalier._kernel.polynomials.integers cimport View, view
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport MAX_EXPONENT
from escalier._kernel.polynomials.terms cimport Context, Terms, read_weights, weighted_degree

from escalier._kernel.polynomials.terms import vanishing_denominator
from escalier.errors import SizeLimitError


@cython.final
cdef class Exponents:
    """Room for one exponent vector."""

    cdef uint32_t* values

    def __cinit__(self, Context context):
        self.values = <uint32_t*>allocate(context.variable_count, sizeof(uint32_t))

    def __dealloc__(self):
        free(self.values)

    cdef inline int increase(self, Py_ssize_t variable, uint64_t step) except -1:
        if self.values[variable] + step > MAX_EXPONENT:
            raise SizeLimitError(f"an exponent would exceed the limit of 2^31 - 1 = {MAX_EXPONENT}")
        self.values[variable] += step
        return 0


cdef Coefficient carry(Coefficient value, Domain source, Domain target) except -1:
    cdef View room
    if source is target:
        return target.copy(value)
    if value == source.one:
        return target.copy(target.one)
    if source.kind == OBJECTS:
        return target.from_python(source.to_python(value, source.one))
    if source.kind == RESIDUES:
        return target.from_long(value)
    return target.from_integer(view(value, &room))


cdef int check_variable(Context context, Py_ssize_t variable) except -1:
    if not 0 <= variable < context.variable_count:
        raise IndexError(variable)
    return 0


cdef Terms move(Terms terms, Context context, positions, Py_ssize_t filler, weights):
    """Convert, and unless `filler` is -1, use that variable to bring every term to one degree."""
    cdef Py_ssize_t i, variable, n = terms.context.variable_count
    cdef Domain domain = context.domain
    cdef TermsBuilder builder = TermsBuilder(context)
    cdef Exponents exponents = Exponents(context)
    cdef Coefficient value = 0
    cdef int64_t degree = terms.degree(weights) if filler >= 0 else 0
    cdef int64_t* grading = NULL
    cdef Py_ssize_t* places = <Py_ssize_t*>allocate(n, sizeof(Py_ssize_t))
    cdef Terms result
    try:
        grading = read_weights(weights, n)
        for variable in range(n):
            places[variable] = variable if positions is None else positions[variable]
            if places[variable] != -1:
                check_variable(context, places[variable])
        for i in range(terms.length):
            memset(exponents.values, 0, context.variable_count * sizeof(uint32_t))
            for variable in range(n):
                if places[variable] >= 0:
                    exponents.increase(
                        places[variable], terms.layout.exponent(terms.monomial(i), variable)
                    )
            if filler >= 0:
                exponents.increase(filler, degree - weighted_degree(terms, i, grading))
            domain.store(&value, carry(terms.coefficients[i], terms.domain, domain))
            builder.add_term(exponents.values, value, domain.one)
        result = builder.finish()
        domain.store(&result.denominator, carry(terms.denominator, terms.domain, domain))
        if result.denominator == 0:
            raise vanishing_denominator(context)
        if terms.domain.kind == INTEGERS and (
            domain.kind != INTEGERS or result.length < terms.length
        ):
            result.normalize()
        return result
    finally:
        domain.release(value)
        free(grading)
        free(places)


def convert(Terms terms not None, Context context not None, positions=None):
    """The polynomial in another context, which may have another order, field and variables.

    Variable i becomes the variable `positions[i]`, or 1 where that is -1. By default it stays in
    place. Residues are lifted to 0..p-1 if the field changes.
    """
    return move(terms, context, positions, -1, None)


def homogenize(
    Terms terms not None,
    Context context not None,
    Py_ssize_t variable,
    weights=None,
    positions=None,
):
    """`convert`, with each term brought to the highest degree by the `variable` of `context`.

    That variable has weight 1, and `weights` are those of the old variables.
    """
    check_variable(context, variable)
    return move(terms, context, positions, variable, weights)


def dehomogenize(Terms terms not None, Context context not None, Py_ssize_t variable):
    """Set `variable` to 1, in a context that has the other variables only."""
    check_variable(terms.context, variable)
    positions = [*range(variable), -1, *range(variable, terms.context.variable_count - 1)]
    return move(terms, context, positions, -1, None)


cdef int append_divisor(Terms result, const uint32_t* exponents, Coefficient value) except -1:
    """Append on a monomial that divides one which is known to fit the layout."""
    if result.length == result.capacity:
        try:
            result.resize(2 * result.length + 1)
        except BaseException:
            result.domain.release(value)
            raise
    result.layout.pack(exponents, result.monomial(result.length))
    return result.append(result.monomial(result.length), value)


cdef Terms empty_like(Terms terms):
    cdef Terms result = Terms.create(terms.context, terms.layout, 1)
    terms.domain.store(&result.denominator, terms.domain.copy(terms.denominator))
    return result


def derivative(Terms terms not None, Py_ssize_t variable):
    """The partial derivative."""
    check_variable(terms.context, variable)
    cdef Domain domain = terms.domain
    cdef Terms result = empty_like(terms)
    cdef Exponents exponents = Exponents(terms.context)
    cdef Meter meter = Meter()
    cdef Coefficient factor = 0
    cdef Py_ssize_t i
    try:
        for i in range(terms.length):
            meter.charge(terms.layout.field_count + domain.size(terms.coefficients[i]))
            if terms.layout.exponent(terms.monomial(i), variable):
                terms.read_exponents(i, exponents.values)
                domain.store(&factor, domain.from_long(exponents.values[variable]))
                exponents.values[variable] -= 1
                append_divisor(
                    result, exponents.values, domain.multiply(factor, terms.coefficients[i])
                )
    finally:
        domain.release(factor)
    result.normalize()
    return result


def split(Terms terms not None, variables):
    """The coefficients of a polynomial in `variables`, by their tuples of exponents.

    The coefficients stay in the context, but are free of those variables.
    """
    cdef Py_ssize_t i, variable
    cdef Exponents exponents = Exponents(terms.context)
    cdef Meter meter = Meter()
    cdef Terms part
    cdef list chosen = list(variables)
    cdef dict parts = {}
    for variable in chosen:
        check_variable(terms.context, variable)
    for i in range(terms.length):
        meter.charge(terms.layout.field_count + 32)
        terms.read_exponents(i, exponents.values)
        key = tuple([exponents.values[variable] for variable in chosen])
        for variable in chosen:
            exponents.values[variable] = 0
        part = parts.get(key)
        if part is None:
            part = parts[key] = empty_like(terms)
        append_divisor(part, exponents.values, terms.domain.copy(terms.coefficients[i]))
    for part in parts.values():
        meter.charge(32 * terms.domain.size(terms.denominator))
        part.normalize()
    return parts


def graded_parts(Terms terms not None, weights=None):
    """The homogeneous parts, by their degree."""
    cdef Py_ssize_t i
    cdef Terms part
    cdef dict parts = {}
    cdef int64_t* grading = read_weights(weights, terms.context.variable_count)
    try:
        for i in range(terms.length):
            degree = weighted_degree(terms, i, grading)
            part = parts.get(degree)
            if part is None:
                part = parts[degree] = empty_like(terms)
            part.append(terms.monomial(i), terms.domain.copy(terms.coefficients[i]))
    finally:
        free(grading)
    for part in parts.values():
        part.normalize()
    return parts


cdef int multiply_by_power(
    Domain domain, Coefficient* slot, Coefficient base, uint64_t exponent, Meter meter
) except -1:
    if exponent == 0 or base == domain.one:
        return 0
    cdef Coefficient factor = domain.power(base, exponent)
    try:
        domain.store(slot, domain.multiply(slot[0], factor))
        return meter.charge(8 + domain.size(slot[0]) * domain.size(factor))
    finally:
        domain.release(factor)


def evaluate(Terms terms not None, list point):
    """The value at a point. That and each coordinate is a constant of the same context."""
    cdef Domain domain = terms.domain
    cdef Terms coordinate, result = empty_like(terms)
    cdef Meter meter = Meter()
    cdef Coefficient total = 0, product = 0, base
    cdef Py_ssize_t i, variable
    cdef uint32_t exponent, degree
    cdef tuple degrees = terms.degrees()
    cdef list used = [variable for variable in range(len(degrees)) if degrees[variable]]
    if len(point) != len(degrees):
        raise IndexError(len(point))
    try:
        for variable in used:
            coordinate = point[variable]
            multiply_by_power(
                domain, &result.denominator, coordinate.denominator, degrees[variable], meter
            )
        for i in range(terms.length):
            meter.charge(len(used))
            domain.store(&product, domain.copy(terms.coefficients[i]))
            for variable in used:
                coordinate, degree = point[variable], degrees[variable]
                exponent = terms.layout.exponent(terms.monomial(i), variable)
                base = coordinate.coefficients[0] if coordinate.length else 0
                multiply_by_power(domain, &product, base, exponent, meter)
                multiply_by_power(
                    domain, &product, coordinate.denominator, degree - exponent, meter
                )
            domain.store(&total, domain.add(total, product))
        result.append(terms.layout.one, domain.copy(total))
    finally:
        domain.release(total)
        domain.release(product)
    result.normalize()
    return result
