"""`pyo.SolverFactory("formalsimplex")`, whose users expect the manners of Pyomo's older solvers, such as `glpk`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from pyomo.contrib.solver.common.base import LegacySolverWrapper
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.opt import SolverStatus

from formalsimplex.adapters import running
from formalsimplex.adapters.choices import CHOICES
from formalsimplex.model.result import Result, Status


class LegacyManners(LegacySolverWrapper):  # type: ignore[misc]  # The tools are not typed for us.
    """Every outcome is a termination condition and not an exception, and the arguments of a solve end with it."""

    result: Result

    def solve(self, model: Any, *arguments: Any, **keywords: Any) -> Any:
        own = {key: keywords.pop(key) for key in CHOICES if key in keywords}
        log = keywords.pop("logfile", None)
        keywords.pop("warmstart", None)  # Each solve goes on from the last one anyway.
        lasting = self.config
        self.__dict__["config"] = lasting(preserve_implicit=True)  # Pyomo's wrapper writes the arguments into it.
        try:
            self.config.solver_options.set_value(own)
            results = super().solve(model, *arguments, **keywords)
        finally:
            self.__dict__["config"] = self._active_config = lasting
        if log is not None:
            Path(log).write_text(running.summary(self.result) + "\n", "utf-8")
        return results

    def _misses_a_point(self, result: Result) -> bool:
        return False

    def _map_results(self, model: Any, results: Any) -> Any:
        legacy_results, solution = super()._map_results(model, results)
        if self.result.status in (Status.INFEASIBLE, Status.UNBOUNDED):
            legacy_results.solver.status = SolverStatus.warning  # `solutions.load_from` raises on Pyomo's `error`.
        return legacy_results, solution

    def _solution_handler(self, load_solutions: bool, model: Any, *results: Any) -> Any:
        """Load the solution, but keep the wrapper from asking for duals unless there is an optimum."""
        if self.result.status == Status.OPTIMAL:
            return super()._solution_handler(load_solutions, model, *results)
        return super()._solution_handler(load_solutions and running.has_feasible_point(self.result), None, *results)


def register_class(solver: type) -> None:
    """Register the solver's class with both of Pyomo's factories."""
    legacy = type("LegacySolver", (LegacyManners, solver), {"__module__": __name__})
    SolverFactory.register(running.NAME, doc="The formalsimplex linear-programming solver")(solver, legacy)
