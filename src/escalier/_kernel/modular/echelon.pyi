"""Echelon forms that grow by one block of rows at a time."""
