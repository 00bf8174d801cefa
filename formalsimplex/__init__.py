"""A linear-programming solver that shows its work. Only what `__all__` and `_EXTRAS` list is public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from formalsimplex.version import VERSION

__version__ = VERSION

# Each name is imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "Basis": "model.basis",
    "CvxpySolver": "adapters.cvxpy_solver",
    "Model": "model.model",
    "Objective": "model.objective",
    "PivotRule": "model.pivot_rule",
    "PulpSolver": "adapters.pulp_solver",
    "PyomoSolver": "adapters.pyomo.solver",
    "ReadError": "io.errors",
    "Result": "model.result",
    "Solver": "driver.solver",
    "Status": "model.result",
    "Tableau": "textbook.tableau",
    "from_pulp": "io.pulp.bridge",
    "linprog": "adapters.scipy_linprog",
    "read": "io.reading",
    "read_basis": "io.basis_file",
    "register": "adapters.registry",
    "repair": "driver.repair",
    "solve": "driver.solve",
    "solve_linopy": "adapters.linopy.solve",
    "to_pulp": "io.pulp.bridge",
    "write": "io.writing",
    "write_basis": "io.basis_file",
}
# These are public too, but each needs the extra that is named here, so `import *` and `dir` leave them out.
_EXTRAS = {"CvxpySolver": "cvxpy", "PyomoSolver": "pyomo", "optlang_interface": "optlang", "solve_linopy": "linopy"}
__all__ = [
    "Basis",
    "Model",
    "Objective",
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
    "register",
    "repair",
    "solve",
    "to_pulp",
    "write",
    "write_basis",
]

if TYPE_CHECKING:
    from formalsimplex import optlang_interface as optlang_interface
    from formalsimplex.adapters.cvxpy_solver import CvxpySolver as CvxpySolver
    from formalsimplex.adapters.linopy.solve import solve_linopy as solve_linopy
    from formalsimplex.adapters.pulp_solver import PulpSolver
    from formalsimplex.adapters.pyomo.solver import PyomoSolver as PyomoSolver
    from formalsimplex.adapters.registry import register
    from formalsimplex.adapters.scipy_linprog import linprog
    from formalsimplex.driver.repair import repair
    from formalsimplex.driver.solve import solve
    from formalsimplex.driver.solver import Solver
    from formalsimplex.io.basis_file import read_basis, write_basis
    from formalsimplex.io.errors import ReadError
    from formalsimplex.io.pulp.bridge import from_pulp, to_pulp
    from formalsimplex.io.reading import read
    from formalsimplex.io.writing import write
    from formalsimplex.model.basis import Basis
    from formalsimplex.model.model import Model
    from formalsimplex.model.objective import Objective
    from formalsimplex.model.pivot_rule import PivotRule
    from formalsimplex.model.result import Result, Status
    from formalsimplex.textbook.tableau import Tableau
else:

    def _load(name: str) -> Any:
        if name not in _HOMES:
            return import_module(f"formalsimplex.{name}")
        return getattr(import_module(f"formalsimplex.{_HOMES[name]}"), name)

    def __getattr__(name: str) -> Any:
        if name not in _HOMES and name not in _EXTRAS:
            raise AttributeError(f"module 'formalsimplex' has no attribute {name!r}")
        try:
            globals()[name] = _load(name)
        except ImportError as error:
            if name not in _EXTRAS:
                raise
            remedy = f"pip install 'formalsimplex[{_EXTRAS[name]}]'"
            raise ImportError(f"{name} needs a recent {_EXTRAS[name]} ({error}): {remedy}", name=error.name) from error
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
