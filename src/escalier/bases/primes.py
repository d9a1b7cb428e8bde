"""Random primes for computing over Q."""

from __future__ import annotations

from escalier.polynomials.fields import is_prime
from escalier.settings import current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


def random_primes(salt: int = 0) -> Iterator[int]:
    """Distinct random primes between 2^30 and 2^31. A seed and the salt together fix them."""
    state, drawn = current().random_bits(salt), set()
    while True:
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64  # Knuth's generator
        candidate = 2**30 | state >> 34 | 1
        if candidate not in drawn and is_prime(candidate):
            drawn.add(candidate)
            yield candidate
