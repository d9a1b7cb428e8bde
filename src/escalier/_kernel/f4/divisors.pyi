"""Divisors for a page of monomials at once, with one bit for each of them."""
