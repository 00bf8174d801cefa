"""Add the ranging or the conflict that was asked for. Running out of time, or Ctrl-C, never costs the verdict."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from formalsimplex.analysis.conflict import find_conflict
from formalsimplex.analysis.ranging import with_ranging
from formalsimplex.analysis.trials import Subproblems
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result, Status
from formalsimplex.simplex.budget import Budget, OutOfBudget

FEW_ROWS = 100  # If fractions have had to settle so small a model, they give its ranges too.
CONFLICT_SECONDS = 45.0  # With no time limit: an explanation is a courtesy, and should come within a minute.


@np.errstate(all="ignore")
def with_extras(result: Result, options: Options, subproblems: Subproblems) -> Result:
    seconds_left = None if options.time_limit is None else options.time_limit - result.seconds
    try:
        if options.ranging and result.status == Status.OPTIMAL:
            return with_ranging(
                result, Budget(seconds_left).check_time, exactly=options.exact or result.model.rows <= FEW_ROWS
            )
        if options.explain and result.status == Status.INFEASIBLE:
            return _with_conflict(
                result, Budget(CONFLICT_SECONDS if seconds_left is None else seconds_left), subproblems
            )
    except (OutOfBudget, KeyboardInterrupt, ArithmeticError) as stop:
        cause = "time ran out" if isinstance(stop, OutOfBudget) else str(stop) or "it was interrupted"
        return _warned(result, f"there is no {'ranging' if result.status == Status.OPTIMAL else 'conflict'}: {cause}")
    return result


def _with_conflict(result: Result, budget: Budget, subproblems: Subproblems) -> Result:
    conflict = find_conflict(result, budget, subproblems)
    result = replace(result, conflict=conflict)
    if conflict.irreducible:
        return result
    advice = ": time ran out, and a longer time limit would go on" if budget.timed_out() else ""
    return _warned(result, f"the conflict is the smallest set so far, and is not proven irreducible{advice}")


def _warned(result: Result, warning: str) -> Result:
    return replace(result, warnings=(*result.warnings, warning))
