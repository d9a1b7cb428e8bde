"""A common denominator from fewer primes, by lattice reduction (Bright and Storjohann, 2011).

One fraction of b bits over b bits needs a modulus of 2b bits. If k fractions share the denominator,
b + b / k bits are enough.
"""

from __future__ import annotations

SAMPLES = 5
_MARGIN = 16  # bits by which a true solution is shorter than what chance gives


def seconds_needed(bits: int) -> float:
    """A rough cost of `common_denominator`, with a share of that of loading FLINT."""
    return 0.012 + 4e-6 * bits + 3e-10 * bits**2


def common_denominator(residues: list[int], modulus: int) -> int | None:
    """A number d, if there is one, for which d and all d * residue are unusually small."""
    from flint import fmpz_mat

    size = len(residues) + 1
    multiples = [[modulus * (i == j) for j in range(size)] for i in range(1, size)]
    shortest = [
        abs(int(entry)) for entry in fmpz_mat([[1, *residues], *multiples]).lll().tolist()[0]
    ]
    by_chance = modulus.bit_length() * (size - 1) // size
    return shortest[0] if shortest[0] and max(shortest).bit_length() + _MARGIN < by_chance else None
