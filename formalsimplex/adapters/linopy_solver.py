"""`solve_linopy(model)`, for linopy and so for PyPSA. linopy's list of solvers is closed, so this is a function."""

from __future__ import annotations

from functools import cached_property
from types import SimpleNamespace
from typing import Any

import linopy
import numpy as np
import xarray
from linopy import constants
from linopy.common import format_coord

from formalsimplex.adapters.resolving import ModelFollower
from formalsimplex.adapters.running import (
    has_feasible_point,
    integer_refusal,
    known_choices,
    pass_on_warnings,
    with_conflict_renamed,
)
from formalsimplex.base.arrays import Longs, Reals
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result, Status

NAME = "formalsimplex"
_CONDITIONS = {Status.NUMERICAL_FAILURE: "internal_solver_error"}  # Our other statuses have linopy's names.


class AttachedSolver:
    """What stands in `model.solver` after a solve, and serves the next one."""

    solver_name = SimpleNamespace(value=NAME)

    def __init__(self, model: Any, follower: ModelFollower, result: Result, labels: Longs) -> None:
        self._model, self._follower, self._labels = model, follower, labels
        self.result = result

    @property
    def solver_model(self) -> Any:
        return self._follower.solver

    @cached_property
    def reduced_costs(self) -> dict[str, Any]:
        """An array for each of the model's variables. linopy has no place of its own for them."""
        model = self._model
        by_label = _by_label(self.result.reduced_costs, self._labels, model._xCounter)
        return {
            name: xarray.DataArray(
                by_label[slice(*variable.range)].reshape(variable.shape)
                * (variable.solver_scaling.values / model.objective.scaling),
                variable.coords,
                variable.dims,
            )
            for name, variable in model.variables.items()
        }

    def supports(self, feature: Any) -> bool:
        return False

    def close(self) -> None:
        """There is no licence or process to give back."""


def solve_linopy(model: Any, **choices: Any) -> tuple[str, str]:
    """Solve a linopy model or a PyPSA network, and return the status and termination condition as they do.

    The keywords are those of `Solver` and of its `solve`. Afterwards the linopy model's `solver` has the whole
    `result` and the `reduced_costs`.
    """
    if isinstance(model, linopy.Model):
        return _solve(model, known_choices(choices))
    if not hasattr(getattr(model, "optimize", None), "create_model"):
        raise TypeError(f"solve_linopy takes a linopy.Model or a pypsa.Network, not {type(model).__name__}")
    status, condition = _solve(model.optimize.create_model(), known_choices(choices))
    if status == "ok":
        model.optimize.assign_solution()
        model.optimize.assign_duals()
        model.optimize.post_processing()
    return status, condition


def _solve(model: Any, choices: dict[str, Any]) -> tuple[str, str]:
    _refuse_other_than_linear(model)
    model.reset_solution()
    model.constraints.sanitize_zeros()
    model.constraints.sanitize_infinities()
    matrices = model.matrices
    follower = model.solver._follower if isinstance(model.solver, AttachedSolver) else ModelFollower()
    follower.follow(_model(matrices, model.objective.sense))
    result = with_conflict_renamed(follower.solve(choices), lambda member: _own_name(model, member.name))
    pass_on_warnings(result)
    answer: tuple[str, str] = model.assign_result(
        _linopy_result(result, model, matrices), AttachedSolver(model, follower, result, matrices.vlabels)
    )
    return answer


def _refuse_other_than_linear(model: Any) -> None:
    if integers := [*model.binaries, *model.integers]:
        raise ValueError(integer_refusal(integers[0], "model.variables.relax() gives the relaxation"))
    for kind, is_there in (
        ("a quadratic objective", model.is_quadratic),
        ("semi-continuous variables", len(model.semi_continuous)),
        ("special ordered sets", len(model.variables.sos)),
        ("indicator constraints", any(constraint.is_indicator for _, constraint in model.constraints.items())),
    ):
        if is_there:
            raise ValueError(f"the model has {kind}, and only linear programs are solved")


def _model(matrices: Any, sense: str) -> Model:
    """Rows and columns are named by their labels, as in linopy's own files."""
    has_rows = matrices.A is not None
    return Model(
        matrices.c,
        matrices.A if has_rows else np.empty((0, len(matrices.vlabels))),
        np.where(matrices.sense == "<", -np.inf, matrices.b) if has_rows else [],
        np.where(matrices.sense == ">", np.inf, matrices.b) if has_rows else [],
        matrices.lb,
        matrices.ub,
        sense="maximize" if sense == "max" else "minimize",
        row_names=[f"c{label}" for label in matrices.clabels.tolist()],
        column_names=[f"x{label}" for label in matrices.vlabels.tolist()],
    )


def _own_name(model: Any, labelled: str) -> str:
    owners = model.constraints if labelled[0] == "c" else model.variables
    name, coordinates = owners.get_label_position(int(labelled[1:]))
    return f"{name}{format_coord(coordinates)}"


def _linopy_result(result: Result, model: Any, matrices: Any) -> Any:
    status = constants.Status.from_termination_condition(_CONDITIONS.get(result.status, result.status.value))
    solution = constants.Solution()
    if has_feasible_point(result):
        primal = _by_label(result.x, matrices.vlabels, model._xCounter)
        solution = constants.Solution(
            primal, _by_label(result.duals, matrices.clabels, model._cCounter), result.objective
        )
    elif status.is_ok:  # linopy takes a limit for success, and PyPSA then reads a solution that is not there.
        status.status = constants.SolverStatus.warning
    report = constants.SolverReport(runtime=result.seconds, simplex_iterations=result.iterations)
    return constants.Result(status, solution, solver_name=NAME, report=report)


def _by_label(vector: Reals | None, labels: Longs, count: int) -> Reals:
    """A label that is masked or removed has NaN."""
    spread = np.full(count, np.nan)
    if vector is not None:
        spread[labels] = vector
    return spread
