"""The solver as a class of linopy's."""

from __future__ import annotations

import json
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np
import xarray
from linopy import constants, solvers

from formalsimplex.adapters import running
from formalsimplex.adapters.choices import known_choices
from formalsimplex.adapters.linopy import warm_start
from formalsimplex.adapters.linopy.names import held_labels, names_in_files, with_own_names
from formalsimplex.adapters.resolving import Resolver
from formalsimplex.base.arrays import Longs, Reals
from formalsimplex.io.atomic import atomic_write
from formalsimplex.io.basis_file import read_basis, write_basis
from formalsimplex.model.model import Model, Origin
from formalsimplex.model.result import Result, Status

# Our other statuses have linopy's names.
_CONDITIONS = {Status.NUMERICAL_FAILURE: "internal_solver_error", Status.CUTOFF: "terminated_by_limit"}
_FEATURES = ("DIRECT_API", "IIS_COMPUTATION", "LP_FILE_NAMES", "SOLUTION_FILE_NOT_NEEDED")


class FormalSimplex(solvers.Solver):  # type: ignore[misc]  # The tools are not typed for us.
    """What stands in `model.solver` after a solve. It takes the model from memory, whatever the `io_api`."""

    display_name = running.NAME
    features = frozenset(solvers.SolverFeature[feature] for feature in _FEATURES)
    result: Result
    _labelled_result: Result  # The same, but its answers to questions keep the labels.
    _problem_format: dict[str, Any] | None = None

    @classmethod
    def is_available(cls) -> bool:
        return True

    @cached_property
    def reduced_costs(self) -> dict[str, Any]:
        """An array for each of the model's variables. linopy has no place of its own for them."""
        by_label = _by_label(self.result.reduced_costs, self._vlabels, self._n_vars)
        return {
            name: xarray.DataArray(
                by_label[slice(*variable.range)].reshape(variable.shape)
                * (variable.solver_scaling.values / self.model.objective.scaling),
                variable.coords,
                variable.dims,
            )
            for name, variable in self.model.variables.items()
        }

    def conflict_labels(self) -> list[int]:
        """The constraints of a conflict. There are none unless the solve found the model infeasible."""
        result = self._labelled_result
        if result.status != Status.INFEASIBLE:
            return []
        if result.conflict is None:
            result = self._labelled_result = running.run(result.model, basis=result.basis, explain=True)
            running.pass_on_warnings(result)
        if result.conflict is None:
            raise RuntimeError("no conflict was found: solve with explain=True and a longer time_limit")
        return sorted({int(member.name[1:]) for member in result.conflict.members if member.kind == "row"})

    def solve(self, model: Any = None, *arguments: Any, **keywords: Any) -> Any:
        """Solve as linopy does, but find any feasible point of a model with no objective, which linopy refuses."""
        is_plain = model is None and not arguments and "assign" not in keywords
        if is_plain and self.solver_model is not None and self.model.objective.expression.empty:
            return self._run_direct(**keywords)
        return super().solve(model, *arguments, **keywords)

    def close(self) -> None:
        self.__dict__.pop("_resolver", None)
        super().close()

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in super().__getstate__().items() if key != "_resolver"}

    # ---- linopy's hooks ----

    def _validate_model(self) -> None:
        model = self.model
        for kind, is_there in (
            ("a quadratic objective", model.is_quadratic),
            ("semi-continuous variables", len(model.semi_continuous)),
            ("special ordered sets", len(model.variables.sos)),
            ("indicator constraints", any(constraint.is_indicator for _, constraint in model.constraints.items())),
        ):
            if is_there:
                raise ValueError(running.nonlinear_refusal(f"the model has {kind}"))

    def _build_file(self, problem_fn: Path | None = None, **keywords: Any) -> None:
        self._problem_fn, self._problem_format = problem_fn, keywords
        self._build_direct()

    def _build_direct(self, **_: Any) -> None:
        self._choices = known_choices({key: value for key, value in self.options.items() if key != "log_to_console"})
        if "hold" in self._choices:
            self._choices["hold"] = held_labels(self.model, self._choices["hold"])
        self._layout = warm_start.layout_of(self.model)
        model = _model(self.model.matrices, self.model.objective.sense, self._layout)
        if not self._choices.get("relax") and (name := running.first_integer(model)):
            raise ValueError(running.integer_refusal(self.model.variables.get_label_position(int(name[1:]))[0]))
        self._cache_model_labels(self.model)
        self._resolver = Resolver(model)
        self._resolver.start_from(warm_start.recall(self.model, self._layout, model))
        self.solver_model, self.sense = self._resolver.solver, self.model.objective.sense

    def _run_direct(self, warmstart_fn: Path | None = None, **files: Any) -> Any:
        if warmstart_fn is not None:
            self._resolver.start_from(read_basis(warmstart_fn))
        choices = running.with_log(self._choices, self.options.get("log_to_console"))
        result = self._labelled_result = self._resolver.solve(choices)
        warm_start.remember(self.model, self._layout, result)
        self.result = with_own_names(self.model, result)
        self.__dict__.pop("reduced_costs", None)
        running.pass_on_warnings(result)
        if self.options.get("log_to_console"):
            print(running.summary(self.result))
        self._write_files(files.get("log_fn"), files.get("basis_fn"), files.get("solution_fn"))
        report = constants.SolverReport(runtime=result.seconds, simplex_iterations=result.iterations)
        return self._make_result(*self._outcome(result), self._resolver.solver, report)

    def _outcome(self, result: Result) -> tuple[Any, Any]:
        status = constants.Status.from_termination_condition(_CONDITIONS.get(result.status, result.status.value))
        if running.has_feasible_point(result):
            primal = _by_label(result.x, self._vlabels, self._n_vars)
            duals = _by_label(result.duals, self._clabels, self._n_cons)
            return status, constants.Solution(primal, duals, result.objective)
        if status.is_ok:  # linopy takes a limit for success, and PyPSA then reads a solution that is not there.
            status.status = constants.SolverStatus.warning
        return status, constants.Solution()

    def _write_files(self, log: Path | None, basis: Path | None, solution: Path | None) -> None:
        if log is not None:
            with atomic_write(log) as stream:
                stream.write(running.summary(self.result) + "\n")
        if basis is not None and self.result.basis is not None:
            write_basis(self.result.basis, basis)
        if solution is not None:  # Which is all that a solver learns of `keep_files`.
            with atomic_write(solution) as stream:
                json.dump(self._labelled_result.to_dict(), stream)
            if self._problem_fn is not None:
                self.model.to_file(self._problem_fn, io_api=self.io_api, **(self._problem_format or {}))


def _model(matrices: Any, sense: str, layout: warm_start.Layout) -> Model:
    """Build the model from linopy's matrices. Rows and columns are named by their labels, as in linopy's own files."""
    has_rows = matrices.A is not None
    return Model(
        matrices.c,
        matrices.A if has_rows else np.empty((0, len(matrices.vlabels))),
        np.where(matrices.sense == "<", -np.inf, matrices.b) if has_rows else [],
        np.where(matrices.sense == ">", np.inf, matrices.b) if has_rows else [],
        matrices.lb,
        matrices.ub,
        sense="maximize" if sense == "max" else "minimize",
        integer=matrices.vtypes != "C",
        row_names=[f"c{label}" for label in matrices.clabels.tolist()],
        column_names=[f"x{label}" for label in matrices.vlabels.tolist()],
        origin=Origin(own_names=partial(names_in_files, layout)),
    )


def _by_label(vector: Reals | None, labels: Longs, count: int) -> Reals:
    """Spread a vector over linopy's labels, with NaN for a label that is masked or removed."""
    spread = np.full(count, np.nan)
    if vector is not None:
        spread[labels] = vector
    return spread
