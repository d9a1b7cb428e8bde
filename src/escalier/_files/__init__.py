"""Bytes and text to and from files: below every package that accepts a path."""
