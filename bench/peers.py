"""Finding the other programs. They are only ever run: most are under the GPL."""

import os
import shutil
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

COMMANDS = {"msolve": "msolve", "Singular": "Singular", "Macaulay2": "M2", "4ti2": "4ti2-groebner"}
PYTHON_PACKAGES = {"grobx": "grobx", "SymPy": "sympy", "SciPy": "scipy"}
NAMES = (*PYTHON_PACKAGES, *COMMANDS)
MOVABLE = ("grobx", *COMMANDS)  # the others run in this process


def find(name, given=None):
    """A peer's program, or None. For a Python package, that is an interpreter that has it."""
    if given := given or os.environ.get(f"BENCH_{name.upper()}"):
        if not (program := shutil.which(given)):
            raise SystemExit(f"bench: {given}, given for {name}, is not a program")
        return os.path.abspath(program)
    if name in PYTHON_PACKAGES:
        return sys.executable if find_spec(PYTHON_PACKAGES[name]) else None
    wheel_folder = Path(sysconfig.get_path("platlib"), "sage_wheels", "bin")  # msolve from PyPI
    return shutil.which(COMMANDS[name]) or shutil.which(COMMANDS[name], path=wheel_folder)
