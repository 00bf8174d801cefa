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
    "compare": "cli.racing.function",
    "from_pulp": "io.pulp.bridge",
    "linprog": "adapters.scipy_linprog",
    "parse": "io.reading",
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

if TYPE_CHECKING:
    from formalsimplex import optlang_interface as optlang_interface
    from formalsimplex.adapters.cvxpy_solver import CvxpySolver as CvxpySolver
    from formalsimplex.adapters.linopy.solve import solve_linopy as solve_linopy
    from formalsimplex.adapters.pulp_solver import PulpSolver as PulpSolver
    from formalsimplex.adapters.pyomo.solver import PyomoSolver as PyomoSolver
    from formalsimplex.adapters.registry import register as register
    from formalsimplex.adapters.scipy_linprog import linprog as linprog
    from formalsimplex.cli.racing.function import compare as compare
    from formalsimplex.driver.repair import repair as repair
    from formalsimplex.driver.solve import solve as solve
    from formalsimplex.driver.solver import Solver as Solver
    from formalsimplex.io.basis_file import read_basis as read_basis
    from formalsimplex.io.basis_file import write_basis as write_basis
    from formalsimplex.io.errors import ReadError as ReadError
    from formalsimplex.io.pulp.bridge import from_pulp as from_pulp
    from formalsimplex.io.pulp.bridge import to_pulp as to_pulp
    from formalsimplex.io.reading import parse as parse
    from formalsimplex.io.reading import read as read
    from formalsimplex.io.writing import write as write
    from formalsimplex.model.basis import Basis as Basis
    from formalsimplex.model.model import Model as Model
    from formalsimplex.model.objective import Objective as Objective
    from formalsimplex.model.pivot_rule import PivotRule as PivotRule
    from formalsimplex.model.result import Result as Result
    from formalsimplex.model.result import Status as Status
    from formalsimplex.textbook.tableau import Tableau as Tableau
else:
    __all__ = [name for name in _HOMES if name not in _EXTRAS]

    def __getattr__(name: str) -> Any:
        if name not in _HOMES and name not in _EXTRAS:
            raise AttributeError(f"module 'formalsimplex' has no attribute {name!r}")
        try:
            home = import_module(f"formalsimplex.{_HOMES.get(name, name)}")
        except ImportError as error:
            if name not in _EXTRAS:
                raise
            remedy = f"pip install 'formalsimplex[{_EXTRAS[name]}]'"
            raise ImportError(f"{name} needs a recent {_EXTRAS[name]} ({error}): {remedy}", name=error.name) from error
        return globals().setdefault(name, getattr(home, name) if name in _HOMES else home)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
