"""Every error that Escalier raises. Each also derives from the built-in that a user would catch."""

from __future__ import annotations


class EscalierError(Exception):
    """The base of all errors that Escalier raises.

    >>> try:
    ...     es.GF(6)
    ... except es.EscalierError as error:
    ...     isinstance(error, ValueError)
    True
    """


class InputError(EscalierError, ValueError):
    """An argument has the right type but a value that makes no sense."""


class InputTypeError(EscalierError, TypeError):
    """An argument has the wrong type."""


class UnknownNameError(InputError, KeyError):
    """A look-up by name, such as that of a variable, found nothing."""

    __str__ = InputError.__str__  # KeyError would put the message in quotes


class RingMismatchError(InputError, TypeError):
    """Objects from different rings were combined."""


class ParseError(InputError):
    """Text could not be read. ``line`` and ``column`` count from 1.

    >>> try:
    ...     es.Ring("x")("x + ?")
    ... except es.ParseError as error:
    ...     error.line, error.column
    (1, 5)
    """

    def __init__(self, cause: str, line: int, column: int) -> None:
        super().__init__(cause, line, column)
        self.cause = cause
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}: {self.cause}"


class DivisionError(InputError, ZeroDivisionError):
    """A division by zero, by a non-unit, or one that had to be exact and is not."""


class UnsupportedError(InputError):
    """The operation does not exist for this field or monomial order."""


class NoAnswerError(EscalierError, ValueError):
    """The input is sound, but no answer of the kind asked for exists."""


class DimensionError(NoAnswerError):
    """The operation needs finitely many solutions, and the ideal has ``dimension`` above zero."""

    def __init__(self, message: str, dimension: int) -> None:
        super().__init__(message, dimension)
        self.dimension = dimension

    def __str__(self) -> str:
        return str(self.args[0])


class LimitError(EscalierError):
    """The base of the errors that say a limit was reached."""


class SizeLimitError(LimitError, OverflowError):
    """An exponent or a result would be larger than Escalier can hold."""


class TimeLimitError(LimitError, TimeoutError):
    """The ``timeout`` of `settings` has passed."""


class MemoryLimitError(LimitError, MemoryError):
    """The ``memory`` ceiling of `settings`, or the machine's, was reached."""
