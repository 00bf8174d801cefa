"""`register()`, after which a modelling tool takes the solver by its name."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec

from formalsimplex.adapters.optlang import INTERFACE
from formalsimplex.adapters.running import NAME


def register(*tools: str) -> None:
    """Make the name "formalsimplex" known to these modelling `tools`, or to all that are installed.

    The tools are "pulp", "cvxpy", "pyomo", "cobra", "linopy" and "pypsa". Each is imported, and keeps its default
    solver. If one is missing or of a version that cannot be served, ImportError is raised once the others are done.
    """
    if unknown := [tool for tool in tools if tool not in _STEPS]:
        raise ValueError(f"unknown tool {unknown[0]!r}: choose from {', '.join(_STEPS)}")
    failures = {}
    for tool in tools or filter(find_spec, _STEPS):
        try:
            _STEPS[tool]()
        except ImportError as error:
            failures[tool] = error
    if failures:
        causes = "; ".join(f"{tool}: {error}" for tool, error in failures.items())
        advice = "Install a version that is served, or name only the tools that you use, as in register('pulp')"
        raise ImportError(f"could not register with {causes}. {advice}") from next(iter(failures.values()))


def _with_cobra() -> None:
    import_module("cobra.util.solver").solvers[NAME] = import_module(INTERFACE)


_STEPS: dict[str, Callable[[], object]] = {
    "pulp": lambda: import_module("formalsimplex.adapters.pulp_solver"),  # This and the next register as they load.
    "pyomo": lambda: import_module("formalsimplex.adapters.pyomo.solver"),
    "cvxpy": lambda: import_module("formalsimplex.adapters.cvxpy_solver").register(),
    "cobra": _with_cobra,
    "linopy": lambda: import_module("formalsimplex.adapters.linopy.registration").register(),
    "pypsa": lambda: import_module("formalsimplex.adapters.linopy.registration").register_with_workers(),
}
