"""File formats, and the objects of other libraries."""

from importlib import import_module as _import_module

from escalier.io.systems import System, parse_system, read_system

TYPE_CHECKING = False
if TYPE_CHECKING:
    from escalier.io.conversion import to_flint, to_sympy
    from escalier.io.matrices import read_matrix, write_matrix
    from escalier.io.saving import load, save
    from escalier.io.scripts import export

__all__ = [
    "System",
    "export",
    "load",
    "parse_system",
    "read_matrix",
    "read_system",
    "save",
    "to_flint",
    "to_sympy",
    "write_matrix",
]

# Reading is on the path of every command, so the rest loads on first use.
_LAZY = {
    "export": "scripts",
    "load": "saving",
    "read_matrix": "matrices",
    "save": "saving",
    "to_flint": "conversion",
    "to_sympy": "conversion",
    "write_matrix": "matrices",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'escalier.io' has no attribute {name!r}")
    return getattr(_import_module(f"escalier.io.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
