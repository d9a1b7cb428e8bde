"""What the leading monomials of a basis say about its quotient ring.

Each function takes ``leads``, the exponent tuples of monomials that generate an ideal (minimally
or not), and ``n``, the number of variables. The standard monomials are those outside that ideal.
Variables are given by their indices.
"""

from __future__ import annotations

from itertools import chain, islice
from math import comb, prod

from escalier._kernel.control import checkpoint
from escalier._kernel.monomial import covers, hilbert
from escalier._kernel.monomial.standard import next_degree
from escalier.errors import DimensionError, SizeLimitError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    Exponents = tuple[int, ...]

SHORT_LIST = 200_000  # standard monomials that are listed without counting them first
LONGEST_LIST = 10**8  # so many tuples take over 10 GB


def unbounded_variables(leads: Sequence[Exponents], n: int) -> list[int]:
    """The variables of which every power is standard. There are none if the quotient is finite.

    >>> unbounded_variables([(2, 0), (1, 1)], 2)
    [1]
    """
    bounds = _pure_powers(leads, n)
    return [v for v in range(n) if v not in bounds]


def standard_monomials(leads: Sequence[Exponents], n: int) -> list[Exponents]:
    """The finitely many standard monomials: by degree, and in descending lex order within one.

    >>> standard_monomials([(2, 0), (1, 1), (0, 3)], 2)
    [(0, 0), (1, 0), (0, 1), (0, 2)]
    """
    _finite_box(leads, n)
    monomials = chain.from_iterable(standard_monomials_by_degree(leads, n))
    listed = list(islice(monomials, SHORT_LIST))
    if len(listed) == SHORT_LIST and (count := count_standard_monomials(leads, n)) > LONGEST_LIST:
        raise SizeLimitError(f"there are {count:,} standard monomials: too many to list")
    return [*listed, *monomials]


def standard_monomials_by_degree(leads: Sequence[Exponents], n: int) -> Iterator[list[Exponents]]:
    """The standard monomials of degree 0, 1, 2 and so on, for as long as there are any.

    >>> layers = standard_monomials_by_degree([(1, 1)], 2)
    >>> next(layers), next(layers), next(layers)
    ([(0, 0)], [(1, 0), (0, 1)], [(2, 0), (0, 2)])
    """
    generators, one = set(leads), (0,) * n
    layer = [] if one in generators else [one]
    while layer:
        yield layer.copy()
        checkpoint()
        layer = next_degree(layer, generators, n)


def count_standard_monomials(leads: Sequence[Exponents], n: int) -> int:
    """The number of standard monomials, which must be finite, without listing them.

    >>> count_standard_monomials([(10**9, 0), (1, 1), (0, 10**9)], 2)
    1999999999
    """
    if not all(map(any, leads)):
        return 0
    bounds = _finite_box(leads, n)
    # A variable in no mixed lead only contributes a factor, but could double the numerator.
    mixed = [lead for lead in leads if lead.count(0) < n - 1]
    tied = [v for v, column in enumerate(zip(*mixed, strict=True)) if any(column)]
    rest = [tuple(lead[v] for v in tied) for lead in mixed]
    rest += [tuple(bounds[v] * (u == v) for u in tied) for v in tied]
    k = len(tied)
    at_one = sum(value * comb(degree, k) for degree, value in hilbert_numerator(rest, k).items())
    return abs(at_one) * prod(bounds[v] for v in bounds.keys() - tied)


def hilbert_numerator(
    leads: Sequence[Exponents], n: int, weights: Sequence[int] | None = None
) -> dict[int, int]:
    """N as ``{degree: coefficient}``, where N(t) / prod(1 - t^w) is the quotient's Hilbert series.

    The weights w of the variables are integers of any size, 1 by default.

    >>> hilbert_numerator([(2, 0), (1, 1)], 2)
    {0: 1, 2: -2, 3: 1}
    """
    return hilbert.numerator(leads, n, [1] * n if weights is None else weights)


def dimension(leads: Sequence[Exponents], n: int) -> int:
    """The Krull dimension of the quotient, or -1 if that is the zero ring.

    >>> dimension([(1, 1, 0), (1, 0, 1)], 3)
    2
    """
    independent = largest_independent_set(leads, n)
    return -1 if independent is None else len(independent)


def largest_independent_set(leads: Sequence[Exponents], n: int) -> tuple[int, ...] | None:
    """As many variables as possible whose monomials are all standard; None if not even 1 is.

    >>> largest_independent_set([(1, 1, 0), (1, 0, 1)], 3)
    (1, 2)
    """
    if not all(map(any, leads)):
        return None
    if not unbounded_variables(leads, n):
        return ()
    cover = set(covers.smallest_cover(supports(leads), n))
    return tuple(v for v in range(n) if v not in cover)


def independent_sets(leads: Sequence[Exponents], n: int) -> list[tuple[int, ...]]:
    """All the independent sets to which no variable can be added, largest first.

    >>> independent_sets([(1, 1, 0), (1, 0, 1)], 3)
    [(1, 2), (0,)]
    """
    primes = covers.irreducible_components(supports(leads), n)
    sets = [tuple(v for v in range(n) if not prime[v]) for prime in primes]
    return sorted(sets, key=lambda variables: (-len(variables), variables))


def supports(leads: Sequence[Exponents]) -> list[Exponents]:
    """Generators of the radical: the leads with their exponents cut down to 1.

    >>> supports([(3, 0, 2)])
    [(1, 0, 1)]
    """
    return [tuple([1 if exponent else 0 for exponent in lead]) for lead in leads]


def _pure_powers(leads: Sequence[Exponents], n: int) -> dict[int, int]:
    """For each variable that has a power in the ideal, the least such exponent."""
    bounds: dict[int, int] = {}
    for lead in leads:
        if lead.count(0) >= n - 1:
            exponent = sum(lead)
            if not exponent:
                return dict.fromkeys(range(n), 0)
            v = lead.index(exponent)
            bounds[v] = min(exponent, bounds.get(v, exponent))
    return bounds


def _finite_box(leads: Sequence[Exponents], n: int) -> dict[int, int]:
    bounds = _pure_powers(leads, n)
    if len(bounds) < n:
        size = dimension(leads, n)
        raise DimensionError(
            f"there are infinitely many standard monomials: the ideal has dimension {size}", size
        )
    return bounds
