"""Text to polynomials, in one pass and with no recursion.

    equation = sum ["=" sum]
    sum      = term {("+" | "-") term}
    term     = factor {["*" | "/"] factor}
    factor   = {"+" | "-"} (number | name | "(" sum ")") ["^" exponent]

Each open bracket has a Sum on a stack. A term made only of numbers and variables goes straight
into its Sum's builder, so that an expanded polynomial costs no polynomial arithmetic.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from escalier._kernel.memory cimport allocate_zeroed, reserve
from escalier._kernel.polynomials.arithmetic cimport divide_by_constant, multiply
from escalier._kernel.polynomials.building cimport TermsBuilder
from escalier._kernel.polynomials.coefficients cimport Coefficient, Domain
from escalier._kernel.polynomials.meter cimport Meter
from escalier._kernel.polynomials.monomials cimport MAX_EXPONENT
from escalier._kernel.polynomials.numerals cimport read_exponent, read_number
from escalier._kernel.polynomials.powers cimport power
from escalier._kernel.polynomials.punctuation cimport Punctuation
from escalier._kernel.polynomials.scanning cimport (
    CLOSE, EQUALS, LINE_BREAK, MINUS, NAME, NUMBER, OPEN, OVER, PLUS, POWER, SUPERSCRIPT, TAB,
    TIMES, Scanner, Token, is_digit,
)
from escalier._kernel.polynomials.terms cimport Context, Terms

from escalier._kernel.polynomials.scanning import locate
from escalier.errors import DivisionError, ParseError, SizeLimitError

cdef enum:
    MAX_DEPTH = 100_000
    CACHE_BITS = 8

cdef struct Power:
    Py_ssize_t variable
    int64_t exponent

cdef struct CachedName:
    uint64_t spelling  # up to eight characters
    Py_ssize_t variable


class OversizedTextError(ParseError, SizeLimitError):
    """A SizeLimitError with its place in the text."""


class DivisionInTextError(ParseError, DivisionError):
    """A DivisionError with its place in the text."""


@cython.final
@cython.no_gc
cdef class Sum:
    """The finished terms inside one bracket, and the factors of the term being read."""

    cdef Domain domain
    cdef Py_ssize_t opening          # the position of the bracket
    cdef TermsBuilder finished       # made when first needed
    cdef Coefficient numerator, denominator  # owned
    cdef Py_ssize_t first_power      # the term's variables are the parser's powers from here on
    cdef Terms product               # of the factors that are neither numbers nor variables
    cdef bint negated
    cdef bint dividing               # the factor being read follows a "/"
    cdef bint after_fraction         # it is the x of 1/2x

    def __dealloc__(self):
        if self.domain is not None:
            self.domain.release(self.numerator)
            self.domain.release(self.denominator)

    cdef void begin_term(self) noexcept:
        self.domain.store(&self.numerator, self.domain.copy(self.domain.one))
        self.domain.store(&self.denominator, self.domain.copy(self.domain.one))
        self.product = None
        self.negated = self.dividing = self.after_fraction = False

    cdef int scale(self, Coefficient* slot, Coefficient factor) except -1:
        if factor != self.domain.one:
            self.domain.store(slot, self.domain.multiply(slot[0], factor))
        return 0


@cython.final
cdef class Parser:
    cdef Scanner scanner
    cdef Token* token                # the scanner's
    cdef Token previous
    cdef Py_ssize_t factor_start     # where errors of arithmetic are reported
    cdef Punctuation punctuation
    cdef Context context
    cdef Domain domain
    cdef dict variables
    cdef object constants, explain
    cdef Meter meter
    cdef Sum sum
    cdef list outer_sums
    cdef TermsBuilder spare
    cdef Coefficient numerator, denominator  # of the last number; owned
    cdef Power* powers
    cdef Py_ssize_t power_count, power_capacity
    cdef uint32_t* exponents         # all zero between terms
    cdef CachedName cache[1 << CACHE_BITS]

    def __dealloc__(self):
        free(self.powers)
        free(self.exponents)

    cdef inline int advance(self) except -1:
        self.previous = self.token[0]
        return self.scanner.advance()

    cdef int fail(self, str cause) except -1:
        return self.scanner.fail(cause, self.token.start)

    cdef Sum new_sum(self):
        cdef Sum new = Sum.__new__(Sum)
        new.domain = self.domain
        new.opening = self.token.start
        new.first_power = self.power_count
        new.begin_term()
        return new

    cdef Terms read_equation(self):
        cdef bint on_right = False
        cdef int kind
        while True:
            self.read_factor()
            while self.token.kind == CLOSE and self.outer_sums:
                self.close_bracket()
            kind = self.token.kind
            if kind == TIMES or kind == OVER:
                self.sum.dividing, self.sum.after_fraction = kind == OVER, False
                self.advance()
            elif not self.outer_sums and self.punctuation.ends_equation(self.previous):
                self.finish_term()
                return self.sum.finished.finish()
            elif kind == PLUS or kind == MINUS:
                self.finish_term()
                self.sum.negated = on_right and not self.outer_sums
            elif kind == EQUALS and not on_right and not self.outer_sums:
                self.finish_term()
                self.sum.negated = on_right = True
                self.advance()
            elif kind == NAME or kind == OPEN or kind == NUMBER:
                self.imply_product()
            else:
                self.refuse_token()

    cdef int read_factor(self) except -1:
        """Read signs and opening brackets, and then one number or name with its exponent."""
        while self.token.kind != NAME and self.token.kind != NUMBER:
            if self.token.kind == MINUS:
                self.sum.negated = not self.sum.negated
            elif self.token.kind == OPEN:
                if len(self.outer_sums) == MAX_DEPTH:
                    self.factor_start = self.token.start
                    raise SizeLimitError(f"brackets are nested more than {MAX_DEPTH:,} deep")
                self.outer_sums.append(self.sum)
                self.sum = self.new_sum()
            elif self.token.kind != PLUS:
                self.punctuation.refuse_missing_operand(self.previous)
            self.advance()
        self.factor_start = self.token.start
        return self.take_name() if self.token.kind == NAME else self.take_number()

    cdef int take_name(self) except -1:
        cdef Py_ssize_t variable = self.find_variable()
        cdef int64_t exponent = 1
        if variable < 0:
            name = self.scanner.name(self.token[0])
            if name not in self.constants:
                self.fail(self.explain(name))
            self.advance()
            return self.take_factor(self.context.constant(self.constants[name]))
        self.advance()
        if self.token.kind == POWER or self.token.kind == SUPERSCRIPT:
            exponent = read_exponent(self.scanner, &self.previous)
        if self.sum.dividing or exponent < 0:
            self.refuse_quotient(exponent < 0)
        reserve(&self.powers, &self.power_capacity, self.power_count + 1, sizeof(Power))
        self.powers[self.power_count] = Power(variable, exponent)
        self.power_count += 1
        return 0

    cdef Py_ssize_t find_variable(self) except -2:
        cdef uint64_t spelling = 0
        cdef CachedName* cached = NULL
        cdef Py_ssize_t i, variable
        if self.token.is_plain and self.token.end - self.token.start <= 8:
            for i in range(self.token.start, self.token.end):
                spelling = spelling << 8 | self.scanner.shadow[i]
            cached = &self.cache[spelling * 0x9E3779B97F4A7C15ULL >> (64 - CACHE_BITS)]
            if cached.spelling == spelling:
                return cached.variable
        variable = self.variables.get(self.scanner.name(self.token[0]), -1)
        if cached != NULL:
            cached[0] = CachedName(spelling, variable)
        return variable

    cdef int take_number(self) except -1:
        cdef Sum term = self.sum
        if self.token.digits_end < self.token.end:
            self.check_scientific()
        read_number(self.scanner, self.domain, &self.numerator, &self.denominator)
        self.advance()
        if self.token.kind == POWER or self.token.kind == SUPERSCRIPT:
            return self.take_factor(self.monomial(self.numerator, self.denominator))
        if term.dividing and self.numerator == 0:
            self.refuse_zero_divisor()
        term.scale(&term.numerator, self.denominator if term.dividing else self.numerator)
        term.scale(&term.denominator, self.numerator if term.dividing else self.denominator)
        return self.meter.charge(
            self.domain.size(term.numerator) + self.domain.size(term.denominator)
        )

    cdef int check_scientific(self) except -1:
        """Where e is a variable, 2e-1 may mean 2*e - 1. Nobody writes 1e-5 or 2e-1*x for that."""
        cdef const unsigned char* s = self.scanner.shadow
        cdef Token number = self.token[0]
        if not self.punctuation.is_typed or s[number.end] == c'*':
            return 0
        text = self.scanner.text
        digits, tail = text[number.start:number.digits_end], text[number.digits_end:number.end]
        name = tail if is_digit(s[number.digits_end + 1]) else tail[0]
        if digits not in ("1", "1.0") and (name in self.variables or name in self.constants):
            self.fail(
                f"{self.scanner.quote(number)} is ambiguous, since {name} is a name here: "
                f"write {digits}*{tail} or {digits}*10^{tail[1:]}"
            )
        return 0

    cdef int take_factor(self, Terms factor) except -1:
        """Multiply the term by a polynomial, raised to the exponent that follows, if any."""
        cdef Sum term = self.sum
        cdef int64_t exponent = 1
        if self.token.kind == POWER or self.token.kind == SUPERSCRIPT:
            exponent = read_exponent(self.scanner, &self.previous)
        if (term.dividing or exponent < 0) and not factor.is_constant():
            self.refuse_quotient(exponent < 0)
        if term.after_fraction and factor.is_constant():
            self.refuse_divisor_extent(self.factor_start)
        if factor.length == 0 and (exponent < 0 or exponent and term.dividing):
            self.refuse_zero_divisor()
        if abs(exponent) != 1:
            factor = power(factor, abs(exponent))
        if term.dividing != (exponent < 0):
            factor = divide_by_constant(self.context.constant(1), factor)
        term.product = factor if term.product is None else multiply(term.product, factor)
        return self.meter.charge(8 * term.product.length)

    cdef int close_bracket(self) except -1:
        self.punctuation.check_pair(self.sum.opening)
        self.finish_term()
        cdef Terms value = self.sum.finished.finish()
        self.factor_start = self.sum.opening
        self.sum = self.outer_sums.pop()
        self.advance()
        return self.take_factor(value)

    cdef int imply_product(self) except -1:
        """Two factors stand side by side. Refuse if that may mean anything but their product."""
        cdef Sum term = self.sum
        cdef const unsigned char* s = self.scanner.shadow
        cdef Py_ssize_t i = self.factor_start + 1
        cdef bint after_label = s[self.previous.end - 1] == c'.'
        if self.previous.kind == CLOSE:
            while is_digit(s[i]):
                i += 1
            after_label = i == self.previous.start
        if self.token.gap & (LINE_BREAK | TAB) or self.token.kind == NUMBER:
            self.punctuation.refuse_missing_operator(
                self.previous, self.sum.opening if self.outer_sums else -1
            )
        if not self.token.gap and s[self.token.start] == c'_':
            self.fail("_ cannot follow a number, between its digits or after an exponent")
        if not self.token.gap and self.previous.kind == NAME and s[self.token.start] in b"[{":
            self.fail("an index holds only natural numbers; for a product, write *")
        if self.scanner.at_bracketed_integer() and (self.token.gap or self.previous.kind == NAME):
            self.fail(
                "a number in brackets may be an index, a label or a factor: "
                "write an index as x[1], and a product with *"
            )
        if after_label and self.token.gap:
            self.scanner.fail(
                "this may be a label or a factor: remove it, or write * after it",
                self.factor_start,
            )
        if term.dividing and (self.power_count > term.first_power or term.product is not None
                              and not term.product.is_constant()):
            self.refuse_divisor_extent(self.token.start)
        term.after_fraction = term.after_fraction or term.dividing
        term.dividing = False
        return 0

    cdef Terms monomial(self, Coefficient numerator, Coefficient denominator):
        if self.spare is None:
            self.spare = TermsBuilder(self.context)
        self.spare.add_term(self.exponents, numerator, denominator)
        return self.spare.finish()

    cdef int finish_term(self) except -1:
        cdef Sum term = self.sum
        cdef Py_ssize_t i
        cdef Power* factor
        for i in range(term.first_power, self.power_count):
            factor = &self.powers[i]
            if factor.exponent > <int64_t>MAX_EXPONENT - self.exponents[factor.variable]:
                raise SizeLimitError("the exponent of a variable can be at most 2^31 - 1")
            self.exponents[factor.variable] += factor.exponent
        if term.negated:
            self.domain.store(&term.numerator, self.domain.negate(term.numerator))
        if term.finished is None:
            term.finished = TermsBuilder(self.context)
        if term.product is None:
            term.finished.add_term(self.exponents, term.numerator, term.denominator)
        else:
            term.finished.add_terms(
                multiply(term.product, self.monomial(term.numerator, term.denominator))
            )
        for i in range(term.first_power, self.power_count):
            self.exponents[self.powers[i].variable] = 0
        self.power_count = term.first_power
        term.begin_term()
        return 0

    cdef int refuse_token(self) except -1:
        if self.token.kind == POWER or self.token.kind == SUPERSCRIPT:
            self.fail("a power of a power is ambiguous: write (x^2)^3 or x^(2^3)")
        if self.token.kind == EQUALS:
            self.fail("an equation has one '=', outside all brackets")
        return self.punctuation.refuse_separator(
            self.previous, self.sum.opening if self.outer_sums else -1
        )

    cdef int refuse_quotient(self, bint negative_exponent) except -1:
        what = "a negative power of" if negative_exponent else "division by"
        return self.scanner.fail(
            f"{what} a variable does not give a polynomial: "
            "multiply the equation by its denominators",
            self.factor_start,
        )

    cdef int refuse_divisor_extent(self, Py_ssize_t position) except -1:
        return self.scanner.fail(
            "it is ambiguous whether this factor belongs to the denominator: "
            "write a/b*c or a/(b*c)",
            position,
        )

    cdef int refuse_zero_divisor(self) except -1:
        p = self.context.characteristic
        raise DivisionError(
            f"this denominator is zero modulo {p}; choose another prime" if p
            else "division by zero"
        )


def parse(
    str text not None, Context context not None, dict variables not None, constants, explain,
    str style, Py_ssize_t start=0, Py_ssize_t count=-1,
):
    """The equations of `text` from `start` on, each as its left side less its right side.

    `variables` gives the index of each variable, and `constants` the field elements that have
    names. `explain(name)` words the error for any other name. See Punctuation for `style` and
    `count`.
    """
    cdef Parser parser = Parser.__new__(Parser)
    cdef list equations = []
    parser.scanner = Scanner(text, start)
    parser.token = &parser.scanner.token
    parser.context, parser.domain = context, context.domain
    parser.variables, parser.constants, parser.explain = variables, constants, explain
    parser.meter = parser.scanner.meter
    parser.outer_sums = []
    parser.sum = parser.new_sum()
    parser.exponents = <uint32_t*>allocate_zeroed(context.variable_count, sizeof(uint32_t))
    parser.punctuation = Punctuation(parser.scanner, style, count)
    try:
        while parser.punctuation.begin_equation():
            equations.append(parser.read_equation())
    except SizeLimitError as error:
        raise OversizedTextError(str(error), *locate(text, parser.factor_start)) from None
    except DivisionError as error:
        raise DivisionInTextError(str(error), *locate(text, parser.factor_start)) from None
    finally:
        context.domain.release(parser.numerator)
        context.domain.release(parser.denominator)
    return equations
