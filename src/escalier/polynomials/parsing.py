"""Polynomials and the names of variables, from text."""

from __future__ import annotations

from escalier._kernel.polynomials import parsing as kernel
from escalier._kernel.polynomials.scanning import canonical_name, locate, split_names, survey_names
from escalier.errors import InputError, InputTypeError, ParseError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection
    from typing import Literal

    from escalier._kernel.polynomials.terms import Terms
    from escalier.polynomials.polynomial import Polynomial
    from escalier.polynomials.ring import Ring

__all__ = [
    "canonical_name",
    "in_text",
    "infer_variables",
    "natural_key",
    "parse",
    "parse_many",
    "variable_names",
]

_FUNCTIONS = "sin cos tan cot sinh cosh tanh asin acos atan arctan exp log ln sqrt abs mod"
_CONSTANTS = "pi Pi π nan NaN inf Inf oo Infinity None True False"
_NOT_VARIABLES = frozenset(f"{_FUNCTIONS} {_CONSTANTS}".split())
_GARBLED = "ýžÂÃ"  # what ² and × turn into under the wrong code page, as ³ turns into ü
_LONGEST_PRODUCT = 24  # characters; a longer name is never taken for a product


def parse(text: str, ring: Ring) -> Terms:
    """The one polynomial or equation in ``text``."""
    return parse_many(text, ring, "single")[0]._terms


def parse_many(
    text: str,
    ring: Ring,
    style: Literal["single", "lines", "list"] = "lines",
    start: int = 0,
    count: int = -1,
    constants: dict[str, object] | None = None,
) -> list[Polynomial]:
    """The equations from ``start`` on. ``constants`` replaces the field's named elements."""
    named = ring.field.generators if constants is None else constants

    def explain(name: str) -> str:
        return _explain_unknown(name, [*ring._places, *named])

    text = str(text)  # the kernel takes no subclass, such as NumPy's
    found = kernel.parse(text, ring._context, ring._places, named, explain, style, start, count)
    return list(map(ring._wrap, found))


def variable_names(spec: object) -> tuple[str, ...]:
    """Names from text such as ``"x, y z"``, or from a sequence of names, variables or symbols.

    >>> variable_names("x, y₁ z[ 2 ]")
    ('x', 'y1', 'z[2]')
    """
    if isinstance(spec, str) or getattr(spec, "is_symbol", False) or hasattr(spec, "_terms"):
        names = _split(str(spec))
    elif isinstance(spec, (bytes, set, frozenset)) or not hasattr(spec, "__iter__"):
        raise InputTypeError(
            f"variables must be text such as 'x, y' or a list of names, not {type(spec).__name__}"
        )
    else:
        names = [_one_name(item) for item in spec]
    if len(set(names)) < len(names):
        ordered = sorted(names)
        repeated = next(name for i, name in enumerate(ordered) if name == ordered[i + 1])
        raise InputError(f"the variable {repeated} is listed twice")
    return tuple(names)


def _one_name(item: object) -> str:
    text = str(item)
    if text.isidentifier() and text.isascii():
        return text
    names = _split(text)
    if len(names) != 1:
        raise InputError(f"{_shorten(text)!r} is not the name of one variable")
    return names[0]


def _split(text: str) -> list[str]:
    try:
        return split_names(text)
    except ParseError as error:
        raise InputError(
            f"{_shorten(text)!r} is not a list of variables ({error.cause.partition(': ')[0]} at "
            f"column {error.column}); a name looks like x, x1, x_1, x[1] or α"
        ) from None


def natural_key(name: str) -> tuple[list[tuple[str, int, str]], str]:
    """A sort key by which runs of digits compare as numbers.

    >>> sorted(["x10", "y", "x2", "x"], key=natural_key)
    ['x', 'x2', 'x10', 'y']
    """
    runs = []
    letters = digits = ""
    for character in name + "\0":
        if "0" <= character <= "9":
            digits += character
            continue
        if digits or character == "\0":
            number = digits.lstrip("0")
            runs.append((letters, len(number) if digits else -1, number))
            letters = digits = ""
        letters += character
    return runs, name


def infer_variables(
    texts: Collection[str], known: Collection[str] = (), start: int = 0, count: int = -1
) -> list[str]:
    """The names in ``texts``, in order of appearance, except those that are ``known``.

    Raises `ParseError` at a name that may well not be meant as a variable. With a ``count`` of
    semicolons to stop at, the text is PHCpack's, in which any word is a variable.
    """
    found: dict[str, tuple[str, int, str]] = {}
    for text in map(str, texts):
        try:
            survey = survey_names(text, start, count)
        except ParseError as error:
            raise in_text(error, text, len(texts)) from None
        for name, (position, use) in survey.items():
            if name not in found or use == "value" != found[name][2]:
                found[name] = (text, position, use)
    spellings = {_bare(name): name for name in known}
    known = set(known)
    everything = {*found, *known}
    for name, (text, position, use) in found.items():
        if name in known:
            continue
        doubt = _doubt_about_use(name, use)
        if doubt is None and count < 0:
            doubt = _doubt_about_spelling(name, everything, spellings)
        if doubt is not None:
            cause = f"{doubt}; if {_shorten(name)} is a variable, give the list of variables"
            raise in_text(ParseError(cause, *locate(text, position)), text, len(texts))
    return [name for name in found if name not in known]


def in_text(error: ParseError, text: str, text_count: int) -> ParseError:
    """The same error, saying which text it is in if there are several."""
    if text_count == 1:
        return error
    return type(error)(f"{error.cause} (in {_shorten(text.strip())!r})", error.line, error.column)


def _doubt_about_use(name: str, use: str) -> str | None:
    if use == "call":
        return f"{_shorten(name)}(...) looks like a function, which a polynomial cannot hold"
    if use == "word" and len(name) > 1 and name[:2].isalpha():
        if name in _NOT_VARIABLES:
            return _no_polynomial(name)
        return f"{_shorten(name)} looks like a word, not a factor: start a title or comment with #"
    if use == "exponent":
        return f"{name} may mark a power of ten: write that as in 1.5e-3"
    return None


def _doubt_about_spelling(name: str, names: set[str], spellings: dict[str, str]) -> str | None:
    if name in _NOT_VARIABLES:
        return _no_polynomial(name)
    if not name.isascii() and (name[1:] == "ü" or not set(name).isdisjoint(_GARBLED)):
        return f"{name} may be a power or a product in the wrong encoding: save the file as UTF-8"
    if len(name) == 1:
        return None
    twin = spellings.setdefault(_bare(name), name)
    if twin != name:
        return f"{name} and {twin} may be meant as the same variable: spell it in one way"
    factors = _as_product(name, names, guess=True)
    if factors:
        return f"{name} is ambiguous: for a product, write {'*'.join(factors)}"
    return None


def _no_polynomial(name: str) -> str:
    if name in _FUNCTIONS.split():
        return f"{name} looks like a function, which a polynomial cannot hold"
    return f"{name} is not a rational number"


def _explain_unknown(name: str, names: list[str]) -> str:
    if name in _NOT_VARIABLES:
        return f"{_no_polynomial(name)}, and it is not one of the variables"
    cause = f"{_shorten(name)} is not one of the variables ({_shorten(', '.join(names))})"
    factors = _as_product(name, set(names), guess=False)
    if factors:
        return f"{cause}; for a product, write {'*'.join(factors)}"
    for other in names:
        if _bare(other).lower() == _bare(name).lower():
            return f"{cause}; did you mean {other}?"
    stem = name.rstrip("0123456789")
    if stem in names:
        return f"{cause}; for a power, write {stem}^{_shorten(name[len(stem) :])}"
    return cause


def _as_product(name: str, names: set[str], *, guess: bool) -> list[str] | None:
    """``name`` cut into two or more others. To ``guess`` is to count x, y, z, x1, ... as names."""
    if len(name) > _LONGEST_PRODUCT:
        return None
    cuts: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        for start in list(cuts):
            piece = name[start:end]
            usual = guess and piece.rstrip("0123456789") in ("x", "y", "z")
            if piece != name and (usual or piece in names):
                cuts[end] = [*cuts[start], piece]
                break
    return cuts.get(len(name))


def _bare(name: str) -> str:
    """x1 for each of x1, x_1 and x[1]. Names with two indices stay apart."""
    stem, _, index = name.replace("[", "_").rstrip("]").rpartition("_")
    return stem + index if stem.isalpha() and index.isdigit() else name


def _shorten(text: str) -> str:
    return text if len(text) <= 60 else text[:57] + "..."
