"""Exact division and Buchberger's algorithm, for every coefficient domain."""
