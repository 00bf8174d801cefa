"""`PyomoSolver().solve(model)`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.config import ConfigValue
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, PersistentSolverBase
from pyomo.contrib.solver.common.config import PersistentSolverConfig
from pyomo.contrib.solver.common.persistent import PersistentSolverMixin
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import PersistentSolutionLoader
from pyomo.core.staleflag import StaleFlagManager

from formalsimplex.adapters import running
from formalsimplex.adapters.choices import CHOICES, known_choices
from formalsimplex.adapters.mirror import MirroredAnswer, Roster
from formalsimplex.adapters.pyomo.legacy import register_class
from formalsimplex.adapters.pyomo.refusals import refuse_integers, refuse_unread_components
from formalsimplex.adapters.pyomo.updates import PyomoUpdates
from formalsimplex.base.arrays import Reals
from formalsimplex.model.result import Result, Status
from formalsimplex.version import VERSION

_CONDITIONS = {
    Status.OPTIMAL: TerminationCondition.convergenceCriteriaSatisfied,
    Status.INFEASIBLE: TerminationCondition.provenInfeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    Status.TIME_LIMIT: TerminationCondition.maxTimeLimit,
    Status.ITERATION_LIMIT: TerminationCondition.iterationLimit,
    Status.CUTOFF: TerminationCondition.objectiveLimit,
    Status.NUMERICAL_FAILURE: TerminationCondition.error,
}


def _config() -> Any:
    config = PersistentSolverConfig()
    for choice in CHOICES:
        if choice not in config:
            config.declare(choice, ConfigValue(description=f"The {choice} of formalsimplex.Solver or of its solve."))
    return config


class _SolutionLoader(PersistentSolutionLoader):  # type: ignore[misc]  # The tools are not typed for us.
    def get_number_of_solutions(self) -> int:
        self._assert_solution_still_valid()
        return int(self._solver._has_point)

    def load_vars(self, vars_to_load: Sequence[Any] | None = None) -> None:
        """As Pyomo's own, but without the map in between, which takes longer to fill than a re-solve."""
        self._assert_solution_still_valid()
        for variable, number in self._solver._point(vars_to_load):
            variable.set_value(number, skip_validation=True)
        StaleFlagManager.mark_all_as_stale(delayed=True)

    def load_import_suffixes(self) -> None:
        """A limit may leave a feasible point, but no duals."""
        if self._solver._has_point and self._solver.result.status != Status.OPTIMAL:
            self._collect_and_clear_import_suffixes()
        else:
            super().load_import_suffixes()


class PyomoSolver(PersistentSolverMixin, PyomoUpdates, PersistentSolverBase):  # type: ignore[misc]
    """A persistent Pyomo solver: a second solve of the same model goes on from the first.

    The `keywords` are Pyomo's own, and those of `Solver` and of its `solve`. `CONFIG` declares them. They may be given
    here, to `solve`, or in `solver_options`. Afterwards `result` holds the whole `Result`.
    """

    CONFIG = _config()

    def __init__(self, **keywords: Any) -> None:
        PersistentSolverBase.__init__(self, **keywords)
        self._start_afresh()
        self._last_results_object = None
        self._answer: MirroredAnswer | None = None
        self._has_point = False

    @property
    def result(self) -> Result | None:
        """The `Result` of the last solve, or None."""
        return self._answer and self._answer.result

    def available(self) -> Any:
        """Pyomo's `FullLicense`: the solver needs no licence and no other program."""
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        """The version of formalsimplex, as a tuple of numbers."""
        return tuple(map(int, re.findall(r"\d+", VERSION)[:3]))

    def solve(self, model: Any, **keywords: Any) -> Any:
        """Solve the Pyomo `model`, and return Pyomo's results. The `keywords` hold for this solve only."""
        self._answer, self._has_point = None, False
        try:
            refuse_unread_components(model)
            return super().solve(model, **keywords)
        except BaseException:
            if self._answer is None:  # An update may be half done, so the next solve reads the model anew.
                self._model = None
            raise
        finally:
            self._active_config = self.config

    def _solve(self) -> Any:
        config = self._active_config
        choices = known_choices({choice: config[choice] for choice in CHOICES} | config.solver_options.value())
        mirror = self._caught_up()
        if not choices.get("relax"):
            refuse_integers(mirror.columns.owners)
        self._answer = mirror.answer(running.with_log(choices, config.tee, partial(_tee, config.tee)))
        result = self._answer.result
        self._has_point = running.has_feasible_point(result)
        running.pass_on_warnings(result)
        results = self._last_results_object = self._results(result)
        for stream in config.tee:
            stream.write(results.solver_log)
        if result.status != Status.OPTIMAL and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError(results.solver_log + util.NoOptimalSolutionError.default_message)
        if config.load_solutions and self._has_point:
            results.solution_loader.load_solution()
        elif config.load_solutions and self._misses_a_point(result):
            raise util.NoFeasibleSolutionError(results.solver_log + util.NoFeasibleSolutionError.default_message)
        return results

    def _misses_a_point(self, result: Result) -> bool:
        """Whether to raise for having no point to load. Not if unbounded, since feasible points then exist."""
        return result.status != Status.UNBOUNDED

    def _results(self, result: Result) -> Any:
        results = Results()
        results.solution_loader = _SolutionLoader(self, self._model)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solver_log = self._active_config, running.summary(result) + "\n"
        results.termination_condition = _CONDITIONS[result.status]
        results.timing_info.solve_time = result.seconds
        results.extra_info.simplex_iteration_count = result.iterations
        is_optimal = result.status == Status.OPTIMAL
        if self._has_point:
            results.solution_status = SolutionStatus.optimal if is_optimal else SolutionStatus.feasible
        if self._has_point and self._objective is not None:
            results.incumbent_objective = result.objective
        if self._objective is not None:
            results.objective_bound = result.bound
        return results

    def _get_primals(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return ComponentMap(self._point(vars_to_load))

    def _point(self, variables: Sequence[Any] | None) -> Iterable[tuple[Any, float]]:
        if self._answer is None or self._answer.result.x is None or not self._has_point:
            raise util.NoSolutionError()
        return _picked(self._answer.columns, self._answer.result.x, variables)

    def _get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        if self._answer is None or self._answer.result.reduced_costs is None:
            raise util.NoReducedCostsError()
        return ComponentMap(_picked(self._answer.columns, self._answer.result.reduced_costs, vars_to_load))

    def _get_duals(self, cons_to_load: Sequence[Any] | None = None) -> Any:
        if self._answer is None or self._answer.result.duals is None:
            raise util.NoDualsError()
        return dict(_picked(self._answer.rows, self._answer.result.duals, cons_to_load))


def _tee(streams: Sequence[Any], line: str) -> None:
    for stream in streams:
        stream.write(line + "\n")
        stream.flush()


def _picked(roster: Roster, vector: Reals, wanted: Sequence[Any] | None) -> Iterable[tuple[Any, float]]:
    """Pair the wanted Pyomo objects with their numbers, leaving out those that the solved model does not hold."""
    if wanted is None:
        return zip(roster.owners, vector.tolist(), strict=False)
    pairs = ((owner, roster.pick(vector, owner)) for owner in wanted)
    return [(owner, number) for owner, number in pairs if number is not None]


register_class(PyomoSolver)
