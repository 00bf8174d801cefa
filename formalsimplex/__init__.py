"""A linear-programming solver that shows its work. Only what `__all__` lists is public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from formalsimplex.version import VERSION

__version__ = VERSION

# Each name is imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "Basis": "basis",
    "Model": "model",
    "PivotRule": "pivot_rule",
    "PulpSolver": "adapters.pulp_solver",
    "ReadError": "io.errors",
    "Result": "result",
    "Solver": "open_solver",
    "Status": "result",
    "Tableau": "textbook.tableau",
    "from_pulp": "io.pulp.bridge",
    "linprog": "adapters.scipy_linprog",
    "read": "io.reading",
    "read_basis": "io.basis_file",
    "solve": "solver",
    "to_pulp": "io.pulp.bridge",
    "write": "io.writing",
    "write_basis": "io.basis_file",
}
__all__ = [
    "Basis",
    "Model",
    "PivotRule",
    "PulpSolver",
    "ReadError",
    "Result",
    "Solver",
    "Status",
    "Tableau",
    "from_pulp",
    "linprog",
    "read",
    "read_basis",
    "solve",
    "to_pulp",
    "write",
    "write_basis",
]

if TYPE_CHECKING:
    from formalsimplex.adapters.pulp_solver import PulpSolver
    from formalsimplex.adapters.scipy_linprog import linprog
    from formalsimplex.basis import Basis
    from formalsimplex.io.basis_file import read_basis, write_basis
    from formalsimplex.io.errors import ReadError
    from formalsimplex.io.pulp.bridge import from_pulp, to_pulp
    from formalsimplex.io.reading import read
    from formalsimplex.io.writing import write
    from formalsimplex.model import Model
    from formalsimplex.open_solver import Solver
    from formalsimplex.pivot_rule import PivotRule
    from formalsimplex.result import Result, Status
    from formalsimplex.solver import solve
    from formalsimplex.textbook.tableau import Tableau
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'formalsimplex' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"formalsimplex.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
