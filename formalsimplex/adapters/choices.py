"""The keywords that every adapter takes, and what becomes of the options that were meant for another solver."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

# A keyword that is added to one of these two reaches every tool.
SOLVER_CHOICES = ("method", "rule", "tableau_form", "presolve", "relax", "seed", "barrier", "threads")  # Of `Solver`.
SOLVE_CHOICES = (  # Of its `solve`.
    *("time_limit", "iteration_limit", "ranging", "explain", "exact", "trace"),
    *("repair", "hold", "optima", "point"),
)
CHOICES = SOLVER_CHOICES + SOLVE_CHOICES

# Options that say which model is meant. Those that relax integers are absent: without them the model is refused anyway.
_MODEL_OPTIONS = (
    *("max", "min", "maximize", "minimize", "direction", "sense", "objsense", "modelsense"),
    *("infinite_bound", "infinite_cost", "small_matrix_value"),  # HiGHS drops bounds, costs and entries by these.
    # PyPSA hands the solver each keyword that the method which was called does not know.
    *("snapshots", "multi_investment_periods", "transmission_losses", "linearized_unit_commitment", "model_kwargs"),
    *("extra_functionality", "include_objective_constant", "committable_big_m", "horizon", "overlap", "branch_outages"),
)
_MISSPELT = 0.87  # As alike as `maximise` and `maximize`.


def known_choices(given: Mapping[str, Any]) -> dict[str, Any]:
    """Keep the options that are ours and set. The others get a warning, so code that tunes another solver runs."""
    if foreign := {str(key): value for key, value in given.items() if key not in CHOICES}:
        refuse_model_options(foreign)
        message = f"formalsimplex: these options have no effect: {', '.join(foreign)}; it takes {', '.join(CHOICES)}"
        warnings.warn(message, stacklevel=3)
    return set_choices({key: value for key, value in given.items() if key in CHOICES})


def set_choices(given: Mapping[str, Any]) -> dict[str, Any]:
    """Drop the options that are None. `threads` may be text, or 0 or less for the default, as in other solvers."""
    threads = int(count) if (count := str(given.get("threads")).removesuffix(".0")).isdecimal() else 0
    return {key: value for key, value in {**given, "threads": threads or None}.items() if value is not None}


def refuse_model_options(foreign: Mapping[str, Any]) -> None:
    """Raise ValueError for an option that changes the model, since to ignore it would solve another one."""
    for key, value in foreign.items():
        is_set = value is not None and value is not False
        if is_set and get_close_matches(str(key).lower().lstrip("-"), _MODEL_OPTIONS, 1, _MISSPELT):
            raise ValueError(
                f"the option {key!r} would change the model, and a solver cannot apply it: "
                "give it where the model is built"
            )
