"""`problem.solve(solver=CvxpySolver())`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from formalsimplex.adapters.resolving import ModelFollower
from formalsimplex.adapters.running import known_choices, pass_on_warnings, summary
from formalsimplex.base.arrays import Reals
from formalsimplex.io.names import Namer
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result, Status

_STATUSES = {
    Status.OPTIMAL: settings.OPTIMAL,
    Status.INFEASIBLE: settings.INFEASIBLE,
    Status.UNBOUNDED: settings.UNBOUNDED,
    Status.TIME_LIMIT: settings.USER_LIMIT,
    Status.ITERATION_LIMIT: settings.USER_LIMIT,
    Status.NUMERICAL_FAILURE: settings.SOLVER_ERROR,
}


class CvxpySolver(ConicSolver):  # type: ignore[misc]  # The tools are not typed for us.
    """A CVXPY solver. The keywords are those of `Solver` and of its `solve`.

    `problem.solve` takes them too, but for `method`, which CVXPY keeps for itself. Afterwards
    `problem.solver_stats.extra_stats` holds the whole Result, on the model that CVXPY made.
    """

    BOUNDED_VARIABLES = True

    def __init__(self, **choices: Any) -> None:
        super().__init__()
        self._choices = known_choices(choices)

    def __eq__(self, other: object) -> bool:
        """CVXPY keeps its compiled problem and our `Solver` only while it is given an equal solver."""
        return isinstance(other, CvxpySolver) and other._choices == self._choices

    def __hash__(self) -> int:
        return hash(self.name())

    def name(self) -> str:
        return "FORMALSIMPLEX"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: Any) -> str:
        return "@misc{formalsimplex, title={formalsimplex: a linear-programming solver that shows its work}}"

    def can_solve(self, problem_form: Any) -> bool:
        """CVXPY's own refusal does not give the cause."""
        if not (problem_form.is_mixed_integer() or super().can_solve(problem_form)):
            raise SolverError(f"The solver {self.name()} cannot solve this problem: it is not a linear program.")
        return not problem_form.is_mixed_integer()

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Result:
        cache = {} if solver_cache is None else solver_cache
        program = data[settings.PARAM_PROB]
        if not warm_start or self.name() not in cache:
            cache[self.name()] = ModelFollower(), None, None
        follower, named_program, names = cache[self.name()]
        if named_program is not program:
            names = _names(program)
            cache[self.name()] = follower, program, names
        try:
            follower.follow(_model(data, names))
        except ValueError as error:
            raise SolverError(f"The solver {self.name()} cannot solve this problem: {error}") from error
        options = {key: value for key, value in (solver_opts or {}).items() if key != "use_quad_obj"}
        result: Result = follower.solve(self._choices | known_choices(options))
        pass_on_warnings(result)
        if verbose:
            print(summary(result))
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        """CVXPY's multipliers are the negatives of ours, in a Farkas vector too."""
        result, status = solution, _STATUSES[solution.status]
        stats = {settings.SOLVE_TIME: result.seconds, settings.NUM_ITERS: result.iterations}
        attributes = {**stats, settings.EXTRA_STATS: result}
        if status not in settings.SOLUTION_PRESENT:
            farkas = result.certificate.vector if result.certificate and status == settings.INFEASIBLE else None
            return failure_solution(status, attributes, self._multipliers(farkas, inverse_data))
        x = np.full(result.model.columns, np.nan) if result.x is None else np.array(result.x)
        value = (np.nan if result.objective is None else result.objective) + inverse_data[settings.OFFSET]
        duals = np.full(result.model.rows, np.nan) if result.duals is None else result.duals
        return Solution(
            status, value, {inverse_data[self.VAR_ID]: x}, self._multipliers(duals, inverse_data), attributes
        )

    def _multipliers(self, vector: Reals | None, inverse_data: Any) -> Any:
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return (
            {} if vector is None else utilities.get_dual_values(0 - vector, utilities.extract_dual_value, constraints)
        )

    @staticmethod
    def conflict(problem: Any) -> list[Any]:
        """After a solve with `explain=True`, those of the problem's constraints that cannot all hold."""
        result = getattr(problem.solver_stats, "extra_stats", None)
        if not isinstance(result, Result) or result.conflict is None:
            raise ValueError("there is no conflict: it takes an infeasible problem that was solved with explain=True")
        labels = {member.name.partition("[")[0] for member in result.conflict.members if member.kind == "row"}
        return [constraint for constraint in problem.constraints if _label(constraint) in labels]


def _model(data: Any, names: dict[str, tuple[str, ...]]) -> Model:
    """The first rows are `A x = b`, and the others `A x <= b`."""
    sides, lower, upper = data[settings.B], data[settings.LOWER_BOUNDS], data[settings.UPPER_BOUNDS]
    return Model(
        data[settings.C],
        data[settings.A],
        np.where(np.arange(len(sides)) < data[ConicSolver.DIMS].zero, sides, -np.inf),
        sides,
        -np.inf if lower is None else lower,
        np.inf if upper is None else upper,
        row_names=names["rows"],
        column_names=names["columns"],
    )


def _label(constraint: Any) -> str:
    """Of a user's constraint only the id comes through CVXPY's reductions."""
    return f"constraint{constraint.id}"


def _names(program: Any) -> dict[str, tuple[str, ...]]:
    variables = sorted(program.variables, key=lambda variable: program.var_id_to_col[variable.id])
    return {
        "rows": _entry_names((_label(constraint), constraint.shape) for constraint in program.constraints),
        "columns": _entry_names((variable.name(), variable.shape) for variable in variables),
    }


def _entry_names(arrays: Iterable[tuple[str, Sequence[int]]]) -> tuple[str, ...]:
    """CVXPY lays an array out with its first index running fastest."""
    namer, names = Namer(), []
    for name, shape in arrays:
        for index in np.ndindex(*shape[::-1]):
            names.append(namer.new(f"{name}[{','.join(map(str, index[::-1]))}]" if index else name))
    return tuple(names)
