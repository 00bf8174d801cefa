"""Imports that wait until they are used, so that a command pays only for the modules on its own path.

No function holds an import. A module that is costly, or optional, and needed only on some paths is named at the top
twice, for mypy and for Python, and a test holds the two together:

    if TYPE_CHECKING:
        from formalsimplex.io import basis_file
    else:
        basis_file = lazy_module("formalsimplex.io.basis_file")

Read its attributes only inside functions. The standard modules that several files need so can be imported from here.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any


class _LazyModule:
    __slots__ = ("__dict__", "_module_name")

    def __init__(self, name: str) -> None:
        object.__setattr__(self, "_module_name", name)

    def __getattr__(self, attribute: str) -> Any:
        """Import the module, under Python's own lock, and share its dictionary, so that later reads do not get here."""
        module = import_module(self._module_name)
        object.__setattr__(self, "__dict__", vars(module))
        return getattr(module, attribute)

    def __setattr__(self, attribute: str, value: object) -> None:
        setattr(import_module(self._module_name), attribute, value)


def lazy_module(name: str) -> Any:
    """A stand-in for the module of this full name. The first use of an attribute imports it, or raises ImportError."""
    return _LazyModule(name)


if TYPE_CHECKING:
    import decimal as decimal
    import fractions as fractions
else:
    decimal = lazy_module("decimal")
    fractions = lazy_module("fractions")
