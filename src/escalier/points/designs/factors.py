"""Factors, their levels, and the numbers that stand for levels that are words."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import Any

from escalier._kernel.control import checkpoint
from escalier.errors import InputError, InputTypeError, SizeLimitError
from escalier.points import cells
from escalier.points.conditions import Point
from escalier.points.sources import items_of
from escalier.points.table import Table, is_element
from escalier.polynomials import QQ, Field, Polynomial
from escalier.polynomials.parsing import natural_key

MOST_RUNS = 2**21

_SIGNS = {"-": -1, 0: 0, "+": 1}
_SCALE = (
    "low lo l small s short slow cold min less minus",
    "medium med m mid middle normal standard warm centre center",
    "high hi h large long fast hot max more plus",
)
_RANKS = {word: rank for rank, words in enumerate(_SCALE) for word in words.split()}


class Factor:
    """The levels of one factor. ``codes`` gives the field's element for each, in their order."""

    def __init__(self, name: str, levels: Sequence[Any], field: Field) -> None:
        self.name, self.field = name, field
        self.is_numeric = not any(isinstance(level, str) for level in levels)
        if self.is_numeric:
            numbers = levels
        elif set(levels) <= _SIGNS.keys():
            numbers = [_SIGNS[level] for level in levels]
        else:
            numbers = spaced(len(levels), field)
        self.codes = dict(zip(levels, map(field, numbers), strict=True))
        self.labels = {code: level for level, code in self.codes.items()}
        if len(self.labels) < len(levels):
            raise InputError(f"the {len(levels)} levels of {name} are not all distinct in {field}")

    @classmethod
    def declared(cls, name: str, levels: Any, field: Field) -> Factor:
        """From a list of levels, or from their number."""
        if hasattr(levels, "__index__") and not hasattr(levels, "__len__"):
            if levels > MOST_RUNS:
                raise SizeLimitError(f"{name} cannot have {levels:,} levels")
            levels = spaced(levels, field)
        column = Table([[level] for level in items_of(levels, f"the levels of {name}")], [name])
        if not column.rows:
            raise InputError(f"the factor {name} has no levels")
        return cls(name, [read_level(column, i, 0, field) for i in range(len(column.rows))], field)

    @classmethod
    def observed(cls, name: str, table: Table, column: int, field: Field) -> Factor:
        """With the levels that occur in a column, in their natural order."""
        rows: dict[Any, int] = {}
        for i in range(len(table.rows)):
            checkpoint()
            rows.setdefault(read_level(table, i, column, field), i)
        words = [level for level in rows if isinstance(level, str)]
        if not words:
            return cls(name, list(rows) if field.generators else sorted(rows), field)
        if rows.keys() <= _SIGNS.keys():
            return cls(name, [sign for sign in _SIGNS if sign in rows], field)
        if len(words) < len(rows):
            raise InputError(
                f"{table.place(rows[words[0]], column)} is {words[0]!r:.60}, but other rows hold "
                "numbers; correct it, or list the levels of the factor"
            )
        spellings: dict[str, str] = {}
        for word in words:
            twin = spellings.setdefault(" ".join(word.casefold().rstrip(".,;").split()), word)
            if twin != word and len(word + twin) > 2:
                raise InputError(
                    f"{table.place(rows[word], column)} is {word!r}, but row "
                    f"{table.numbers[rows[twin]]} has {twin!r}; spell a level in one way, or list "
                    "the levels of the factor"
                )
        ranks = {_RANKS.get(word.casefold()) for word in words}
        if None not in ranks and len(ranks) == len(words):
            return cls(name, sorted(words, key=lambda word: _RANKS[word.casefold()]), field)
        return cls(name, sorted(words, key=lambda word: natural_key(word.casefold())), field)

    def code(self, table: Table, row: int, column: int, *, between: bool = False) -> Any:
        """The element for a cell. A number may lie ``between`` the levels if that is allowed."""
        level = read_level(table, row, column, self.field)
        if level in self.codes:
            return self.codes[level]
        if between and self.is_numeric:
            return table.element(row, column, self.field)
        raise InputError(
            f"{table.place(row, column)} is {level!s:.60}, which is not a level of {self.name} "
            f"({', '.join(map(str, self.codes)):.200})"
        )


def read_level(table: Table, row: int, column: int, field: Field) -> Any:
    """A cell as a word, or as an element that is an int if it is whole."""
    value = table.cell(row, column)
    if isinstance(value, str):
        word = cells.tidy(str(value))
        if "." not in cells.marks(word) and not is_element(word, field):
            return word
    element = table.element(row, column, field)
    return int(element) if field is QQ and element.denominator == 1 else element


def spaced(count: int, field: Field) -> list[int]:
    """Equally spaced integers: around 0, or from 0 on if the characteristic is not 0."""
    if field.characteristic:
        return list(range(count))
    return list(range(-(count // 2), count // 2 + 1) if count % 2 else range(1 - count, count, 2))


def declared_factors(levels: object, field: Field) -> list[Factor]:
    """The factors in a mapping from names to levels."""
    if not isinstance(levels, Mapping):
        raise InputTypeError(
            f"the factors are a dict from names to levels, such as {{'A': [-1, 1]}}, "
            f"not {levels!r:.60}"
        )
    names = cells.names_for([cells.tidy(str(name)) for name in levels])
    return [Factor.declared(*pair, field) for pair in zip(names, levels.values(), strict=True)]


def solutions(factors: Sequence[Factor], equations: Sequence[Polynomial]) -> Iterator[Point]:
    """The combinations of levels that satisfy the equations, each tested as early as it can be."""
    if not equations and (size := prod(len(factor.codes) for factor in factors)) > MOST_RUNS:
        raise SizeLimitError(
            f"the full factorial has {size:,} runs: too many to list; "
            "give a fraction by its runs, or use Design.from_equations"
        )
    due: list[list[Polynomial]] = [[] for _ in range(len(factors) + 1)]
    for f in equations:
        due[max((v + 1 for v, e in enumerate(f.degrees()) if e > 0), default=0)].append(f)
    waiting: list[Point] = [()]
    found = 0
    while waiting:
        checkpoint()
        start = waiting.pop()
        missing = len(factors) - len(start)
        if any(f.evaluate(start + (0,) * missing) for f in due[len(start)]):
            continue
        if missing:
            waiting += [(*start, code) for code in reversed(factors[len(start)].labels)]
        elif (found := found + 1) > MOST_RUNS:
            raise SizeLimitError(f"the fraction has over {MOST_RUNS:,} runs: too many to list")
        else:
            yield start
