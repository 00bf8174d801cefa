"""`solve_linopy(model)`, for a linopy model or a PyPSA network."""

from __future__ import annotations

import logging
import warnings
from typing import Any

import linopy

from formalsimplex.adapters.linopy.registration import register
from formalsimplex.adapters.running import NAME


def solve_linopy(model: Any, **choices: Any) -> tuple[str, str]:
    """Solve `model`, a linopy model or a PyPSA network. Return the status and termination condition as they do.

    The keywords, `choices`, are those of `model.solve` or of `network.optimize`, and those of `Solver` and of its
    `solve`. Afterwards the linopy model's `solver` has the whole `result` and the `reduced_costs`.
    """
    is_network = hasattr(getattr(model, "optimize", None), "create_model")
    if not (is_network or isinstance(model, linopy.Model)):
        raise TypeError(f"solve_linopy takes a linopy.Model or a pypsa.Network, not {type(model).__name__}")
    if (other := choices.pop("solver_name", None)) not in (None, NAME):
        warnings.warn(f"formalsimplex: solver_name={other!r} has no effect in solve_linopy", stacklevel=2)
    register()
    status, condition = (model.optimize if is_network else model.solve)(solver_name=NAME, **choices)
    # PyPSA heeds this keyword only where Gurobi is installed, whichever solver has run.
    is_passed_over = is_network and choices.get("compute_infeasibilities") and "gurobi" not in linopy.available_solvers
    if is_passed_over and condition == "infeasible":
        logging.getLogger("pypsa").info(model.model.format_infeasibilities())
    return status, condition
