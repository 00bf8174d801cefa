"""`problem.solve(PulpSolver())`, for PuLP 3 and PuLP 4."""

from __future__ import annotations

import inspect
import warnings
from copy import copy
from math import inf
from typing import Any

import numpy as np
import pulp

from formalsimplex.adapters import running
from formalsimplex.adapters.choices import CHOICES, in_our_words, refuse_model_options, set_choices
from formalsimplex.adapters.resolving import ModelFollower
from formalsimplex.base.arrays import Reals
from formalsimplex.io.atomic import atomic_write
from formalsimplex.io.pulp.bridge import from_pulp, named_constraints
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result, Status

# The members of PuLP 4's LpSolveStatus. PuLP 3 has the first three, and calls the rest NotSolved.
_STATUS_NAMES = {
    Status.OPTIMAL: "Optimal",
    Status.INFEASIBLE: "Infeasible",
    Status.UNBOUNDED: "Unbounded",
    Status.TIME_LIMIT: "TimeLimit",
    Status.ITERATION_LIMIT: "IterationLimit",
    Status.CUTOFF: "NotSolved",
    Status.NUMERICAL_FAILURE: "NumericalError",
}
_CHOICES = (*CHOICES, "textbook", "basis")
# What PuLP code passes to any solver.
_WITHOUT_EFFECT = ("gapRel", "gapAbs", "maxNodes", "options", "keepFiles", "path", "timeMode")


class PulpSolver(pulp.LpSolver):  # type: ignore[misc]  # PuLP 3 has no types.
    """A PuLP solver, for `problem.solve(PulpSolver())`.

    A second solve of one problem goes on from the first. Afterwards `result` holds the whole `Result`, as does the
    problem's `solverModel`. `name` is the solver's name for `pulp.getSolver`.

    `mip`: False solves the relaxation of an integer model, which is otherwise refused.
    `msg`: Print a summary of each solve, and the progress of a long one.
    `timeLimit`: Stop after this many seconds.
    `method`, `rule`: As in `formalsimplex.solve`.
    `warmStart`: Start another problem, too, from the last basis.
    `choices`: The other keywords of `formalsimplex.solve`, and `logPath`, a file that gets what `msg` prints.
    """

    name = running.NAME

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
        choices = in_our_words(choices)
        if unknown := [key for key in choices if key not in (*_CHOICES, *_WITHOUT_EFFECT, "logPath")]:
            raise TypeError(
                f"PulpSolver takes no {unknown[0]!r}: choose from mip, msg, timeLimit, warmStart, {', '.join(_CHOICES)}"
            )
        refuse_model_options({word: True for line in choices.get("options") or () for word in _words(line)})
        if idle := [key for key in _WITHOUT_EFFECT if choices.get(key)]:
            warnings.warn(f"formalsimplex: these options have no effect: {', '.join(idle)}", stacklevel=2)
        super().__init__(
            mip=mip, msg=msg, timeLimit=timeLimit, method=method, rule=rule, warmStart=warmStart, **choices
        )
        self.result: Result | None = None
        self._follower, self._problem = ModelFollower(), None

    def available(self) -> bool:
        """True: the solver needs no other program."""
        return True

    def copy(self) -> PulpSolver:
        """A solver with the same options, which follows no problem yet."""
        duplicate = copy(self)
        duplicate.optionsDict, duplicate._follower, duplicate._problem = dict(self.optionsDict), ModelFollower(), None
        return duplicate

    def toDict(self) -> dict[str, Any]:
        """The options that JSON can hold. A basis, a rule's class and an infinite time limit are left out."""
        settings = {key: str(value) if key == "logPath" else value for key, value in super().toDict().items()}
        plain = {key: value for key, value in settings.items() if isinstance(value, str | int | float | list)}
        return {key: value for key, value in plain.items() if value != inf}

    to_dict = toDict

    def actualSolve(self, lp: Any) -> Any:
        """Solve the problem `lp`, and set its values and duals. Return the status in PuLP 3, and statistics in 4."""
        started = pulp.apis.core.clocks() if hasattr(self, "buildStats") else None
        result = self.result = lp.solverModel = self._solve(self._model_of(lp), lp)
        lp.solver, has_solution = self, running.has_feasible_point(result)
        self._tell(result)
        _hand_over(result, lp, has_solution)
        word = _STATUS_NAMES[result.status]
        if started is not None:
            return self.buildStats(lp, pulp.LpSolveStatus[word], has_solution, start=started, best_bound=result.bound)
        status = getattr(pulp, f"LpStatus{word}", pulp.LpStatusNotSolved)
        is_only_feasible = has_solution and result.status != Status.OPTIMAL
        lp.assignStatus(status, pulp.LpSolutionIntegerFeasible if is_only_feasible else None)
        return status

    def actualResolve(self, lp: Any) -> Any:
        """Solve the problem `lp` again. This is `actualSolve`, which already goes on from the last basis."""
        return self.actualSolve(lp)

    def _model_of(self, lp: Any) -> Model:
        try:
            model = from_pulp(lp)
        except ValueError as error:
            raise pulp.PulpSolverError(str(error)) from error
        if self.mip and not self.optionsDict.get("relax") and (name := running.first_integer(model)):
            raise pulp.PulpSolverError(running.integer_refusal(name, "PulpSolver(mip=False)"))
        return model

    def _solve(self, model: Model, lp: Any) -> Result:
        choices = set_choices({key: value for key, value in self.optionsDict.items() if key in _CHOICES})
        choices = running.with_log(choices, self.msg)
        if self.timeLimit is not None:
            choices["time_limit"] = self.timeLimit
        start: Basis | None = choices.pop("basis", None)
        if self.optionsDict.get("warmStart") and self.result is not None:
            start = self.result.basis
        if choices.pop("textbook", False):
            return running.run(model, textbook=True, basis=start, **(choices | {"relax": True}))
        if lp is not self._problem:
            self._follower, self._problem = ModelFollower(), lp
            self._follower.start_from(start)
        self._follower.follow(model)
        return self._follower.solve(choices)

    def _tell(self, result: Result) -> None:
        if self.msg:
            print(running.summary(result))
        else:
            running.pass_on_warnings(result)
        if path := self.optionsDict.get("logPath"):
            with atomic_write(path) as log:
                log.write(running.summary(result) + "\n")


def _words(option: Any) -> list[str]:
    """Split one of PuLP's `options`, a piece of a command line such as `--max` or `infinite_bound=1e6`, into words."""
    return str(option).replace("=", " ").split()


def _hand_over(result: Result, lp: Any, has_solution: bool) -> None:
    """Set the problem's values and duals. What this solve did not find is cleared, so that nothing stale stays."""
    model = result.model
    x, activities = (result.x, result.activities) if has_solution else (None, None)
    if x is None and _is_in_sequence():
        x = np.clip(0.0, model.lower, model.upper) if result.x is None else result.x
    columns = _listed(x, model.columns), _listed(result.reduced_costs, model.columns)
    for variable, value, reduced_cost in zip(lp.variables(), *columns, strict=True):
        _set(variable, varValue=value, dj=reduced_cost)
    rows = _listed(activities, model.rows), _listed(result.duals, model.rows)
    for (_, constraint), activity, dual in zip(named_constraints(lp), *rows, strict=True):
        # A slack is the right-hand side less the activity, whatever the row's sense, as with PuLP's default solver.
        _set(constraint, slack=None if activity is None else -constraint.constant - activity, pi=dual)


def _is_in_sequence() -> bool:
    """Whether PuLP's `sequentialSolve` is the caller. It needs the objective's value whatever the status."""
    frame = inspect.currentframe()
    while frame is not None and frame.f_code is not pulp.LpProblem.sequentialSolve.__code__:
        frame = frame.f_back
    return frame is not None


def _set(owner: Any, **fields: float | None) -> None:
    """Set attributes of a PuLP object. PuLP 4 ignores None for a dual or a slack, so there an old one becomes 0."""
    for field, value in fields.items():
        setattr(owner, field, value)
        if value is None and getattr(owner, field) is not None:
            setattr(owner, field, 0.0)


def _listed(vector: Reals | None, size: int) -> list[Any]:
    return [None] * size if vector is None else list(vector.tolist())


if hasattr(pulp.apis, "addSolver"):
    pulp.apis.addSolver(PulpSolver)
else:
    pulp.apis._all_solvers.append(PulpSolver)
