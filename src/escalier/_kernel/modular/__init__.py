"""Linear algebra modulo a prime below 2^63, with blocks of rows in SIMD lanes."""
