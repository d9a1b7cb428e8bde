"""Checked allocation under the memory ceiling."""
