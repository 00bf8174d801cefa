"""`problem.solve(PulpSolver())`, for PuLP 3 and PuLP 4."""

from __future__ import annotations

from copy import copy
from typing import Any

import numpy as np
import pulp

from formalsimplex.adapters.running import run
from formalsimplex.base.arrays import Reals
from formalsimplex.io.pulp.bridge import from_pulp, named_constraints
from formalsimplex.proof.tolerance import check_point
from formalsimplex.result import Result, Status

# The members of PuLP 4's LpSolveStatus. PuLP 3 has the first three, and calls the rest NotSolved.
_STATUS_NAMES = {
    Status.OPTIMAL: "Optimal",
    Status.INFEASIBLE: "Infeasible",
    Status.UNBOUNDED: "Unbounded",
    Status.TIME_LIMIT: "TimeLimit",
    Status.ITERATION_LIMIT: "IterationLimit",
    Status.NUMERICAL_FAILURE: "NumericalError",
}
_CHOICES = (
    *("method", "rule", "tableau_form", "presolve", "textbook", "exact"),
    *("trace", "ranging", "explain", "basis", "iteration_limit", "seed"),
)


class PulpSolver(pulp.LpSolver):  # type: ignore[misc]  # PuLP 3 has no types.
    """A PuLP solver. `mip=False` solves the relaxation of an integer model, which is otherwise refused.

    `warmStart` starts each solve from the basis of the one before. Other keywords are those of `formalsimplex.solve`.
    Afterwards `result` holds the whole Result, as does the problem's `solverModel`.
    """

    name = "formalsimplex"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        *,
        method: str = "auto",
        rule: Any = None,
        warmStart: bool = False,
        **choices: Any,
    ) -> None:
        if unknown := [key for key in choices if key not in _CHOICES]:
            raise TypeError(
                f"PulpSolver takes no {unknown[0]!r}: choose from mip, msg, timeLimit, warmStart, {', '.join(_CHOICES)}"
            )
        super().__init__(
            mip=mip, msg=msg, timeLimit=timeLimit, method=method, rule=rule, warmStart=warmStart, **choices
        )
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> PulpSolver:
        twin = copy(self)
        twin.optionsDict = dict(self.optionsDict)
        return twin

    def actualSolve(self, lp: Any) -> Any:
        """PuLP 3 wants the status, set on the problem too. PuLP 4 wants statistics."""
        started = pulp.apis.core.clocks() if hasattr(self, "buildStats") else None
        result = self.result = lp.solverModel = self._solve(lp)
        has_solution = result.status == Status.OPTIMAL or (
            result.x is not None and result.certificate is None and not check_point(result.model, result.x).fault
        )
        _hand_over(result, lp, has_solution)
        word = _STATUS_NAMES[result.status]
        if started is not None:
            bound = result.objective if result.status == Status.OPTIMAL else None
            return self.buildStats(lp, pulp.LpSolveStatus[word], has_solution, start=started, best_bound=bound)
        status = getattr(pulp, f"LpStatus{word}", pulp.LpStatusNotSolved)
        is_only_feasible = has_solution and result.status != Status.OPTIMAL
        lp.assignStatus(status, pulp.LpSolutionIntegerFeasible if is_only_feasible else None)
        return status

    def _solve(self, lp: Any) -> Result:
        try:
            model = from_pulp(lp)
        except ValueError as error:
            raise pulp.PulpSolverError(str(error)) from error
        if self.mip and model.integer.any():
            raise pulp.PulpSolverError(
                f"{model.column_names[model.integer.argmax()]!r} is an integer variable, and only linear programs "
                "are solved: PulpSolver(mip=False) solves the relaxation"
            )
        choices = {key: value for key, value in self.optionsDict.items() if key in _CHOICES}
        if self.optionsDict.get("warmStart") and self.result is not None:
            choices["basis"] = self.result.basis
        return run(model, self.msg, relax=True, time_limit=self.timeLimit, **choices)


def _hand_over(result: Result, lp: Any, has_solution: bool) -> None:
    """What this solve did not find is cleared, so that no value of an earlier one passes for it."""
    model = result.model
    x, activities = (result.x, result.activities) if has_solution else (None, None)
    columns = _listed(x, model.columns), _listed(result.reduced_costs, model.columns)
    for variable, value, price in zip(lp.variables(), *columns, strict=True):
        _set(variable, varValue=value, dj=price)
    # A slack is the right-hand side less the activity, whatever the row's sense, as with PuLP's default solver.
    sides = np.where(np.isfinite(model.row_upper), model.row_upper, model.row_lower)
    rows = _listed(None if activities is None else sides - activities, model.rows), _listed(result.duals, model.rows)
    for (_, constraint), slack, dual in zip(named_constraints(lp), *rows, strict=True):
        _set(constraint, slack=slack, pi=dual)


def _set(owner: Any, **fields: float | None) -> None:
    """PuLP 4 ignores None for a price or a slack, so there an old one is overwritten with NaN."""
    for field, value in fields.items():
        setattr(owner, field, value)
        if value is None and getattr(owner, field) is not None:
            setattr(owner, field, np.nan)


def _listed(vector: Reals | None, size: int) -> list[Any]:
    return [None] * size if vector is None else list(vector.tolist())
