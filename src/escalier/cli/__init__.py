"""The ``escalier`` command: read, call the library, print."""

from escalier.cli.program import main, run

__all__ = ["main", "run"]
