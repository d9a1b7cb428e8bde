"""From residues modulo many primes to rational numbers."""
