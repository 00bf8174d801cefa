"""The keywords that every adapter takes, and what becomes of the options that were meant for another solver."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from formalsimplex.driver.arguments import needing_a_basis
from formalsimplex.model.model import INFINITE_BOUND

# The keywords of `Solver`, and of its `solve`. One that is added here reaches every tool.
SOLVER_CHOICES = ("method", "rule", "tableau_form", "presolve", "relax", "seed", "barrier", "threads", "crossover")
SOLVE_CHOICES = (
    *("time_limit", "iteration_limit", "ranging", "explain", "exact", "trace"),
    *("repair", "hold", "optima", "point", "cutoff", "log"),
)
CHOICES = SOLVER_CHOICES + SOLVE_CHOICES

# Other solvers' options that mean one of ours, by their names in lower case: ours, and its value for each of theirs.
_ON, _OFF = (
    dict.fromkeys(("on", "choose", "-1", "1", "2", "3", "4", "true"), True),
    dict.fromkeys(("off", "0", "false"), False),
)
_ALIASES: dict[str, tuple[str, dict[str, bool | None] | None]] = {
    "solver": ("barrier", {"ipm": True, "ipx": True, "hipo": True, "simplex": False, "choose": None}),
    "method": ("barrier", {"2": True}),
    "run_crossover": ("crossover", {**_ON, **_OFF}),
    "crossover": ("crossover", {**_ON, **_OFF}),
    "objective_bound": ("cutoff", None),
    "cutoff": ("cutoff", None),
}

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
    given = in_our_words(given)
    if foreign := {str(key): value for key, value in given.items() if key not in CHOICES}:
        refuse_model_options(foreign)
        message = f"formalsimplex: these options have no effect: {', '.join(foreign)}; it takes {', '.join(CHOICES)}"
        warnings.warn(message, stacklevel=3)
    return set_choices({key: value for key, value in given.items() if key in CHOICES})


def in_our_words(given: Mapping[str, Any]) -> dict[str, Any]:
    """Translate HiGHS's and Gurobi's options for the barrier, crossover and the cut-off. Our own names win."""
    own: dict[str, Any] = {}
    translated: dict[str, Any] = {}
    for key, value in given.items():
        ours, values = _ALIASES.get(str(key).lower(), (key, None))
        if values is not None and str(value).lower() not in values:  # It stays foreign, or is refused by the solve.
            own[key] = value
        else:
            (own if ours == key else translated)[ours] = value if values is None else values[str(value).lower()]
    if (translated | own).get("barrier") is False or needing_a_basis(own):
        translated.pop("crossover", None)  # As in a simplex solve of theirs, the switch then has no effect.
    if abs(float(translated.get("cutoff") or 0.0)) >= INFINITE_BOUND:
        del translated["cutoff"]
    return own | {key: value for key, value in translated.items() if own.get(key) is None}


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
