"""One module for each command, found by listing this folder and imported only when used.

The first line of a module's docstring is its entry in ``escalier --help``, and the whole
docstring heads its own help. It defines two functions:

- ``configure(parser)`` adds its arguments, mostly starting with `inputs.add_system_arguments`.
  The flags for limits and output are added for it.
- ``run(arguments)`` computes under the settings that the flags ask for and returns a
  `report.Report`. It prints nothing, and fails by raising one of the library's errors.
"""

from __future__ import annotations

import os
from importlib import import_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType


def names() -> list[str]:
    """The names of all commands, in alphabetical order."""
    files = os.listdir(os.path.dirname(__file__))
    return sorted(file[:-3] for file in files if file.endswith(".py") and file[0].isalpha())


def load(name: str) -> ModuleType:
    """The module of a command."""
    return import_module(f"{__name__}.{name}")
