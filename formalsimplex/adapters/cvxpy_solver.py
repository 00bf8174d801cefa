"""`problem.solve(solver=CvxpySolver())`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import defines, utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from numpy.typing import NDArray

from formalsimplex.adapters import running
from formalsimplex.adapters.choices import known_choices
from formalsimplex.adapters.resolving import ModelFollower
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
    Status.CUTOFF: settings.USER_LIMIT,
    Status.NUMERICAL_FAILURE: settings.SOLVER_ERROR,
}


class CvxpySolver(ConicSolver):  # type: ignore[misc]  # The tools are not typed for us.
    """A CVXPY solver, for `problem.solve(solver=CvxpySolver())`.

    The keywords, `choices`, are those of `Solver` and of its `solve`. `problem.solve` takes them too, but for `method`,
    which CVXPY keeps for itself. Afterwards `problem.solver_stats.extra_stats` holds the whole `Result`, on the model
    that CVXPY made. `BOUNDED_VARIABLES` and `MIP_CAPABLE` tell CVXPY to hand over bounds and integer marks as they are.
    """

    BOUNDED_VARIABLES = True
    MIP_CAPABLE = True  # So that fixed integers and `relax` get as far as the solve, which refuses the rest.

    def __init__(self, **choices: Any) -> None:
        super().__init__()
        self._choices = known_choices(choices)

    def __eq__(self, other: object) -> bool:
        """CVXPY keeps its compiled problem and our `Solver` only while it is given an equal solver."""
        return isinstance(other, CvxpySolver) and other._choices == self._choices

    def __hash__(self) -> int:
        return hash(self.name())

    def name(self) -> str:
        """The solver's name in CVXPY, "FORMALSIMPLEX"."""
        return running.NAME.upper()

    def import_solver(self) -> None:
        """Do nothing: the solver is already imported."""

    def cite(self, data: Any) -> str:
        """The solver's BibTeX entry, whatever the `data`."""
        return "@misc{formalsimplex, title={formalsimplex: a linear-programming solver that shows its work}}"

    def can_solve(self, problem_form: Any) -> bool:
        """Return True if `problem_form` is a linear program. If not, raise a SolverError that gives the cause."""
        if not super().can_solve(problem_form):
            raise self._refusal(running.nonlinear_refusal("it is not a linear program"))
        return True

    def _refusal(self, cause: object) -> Any:
        return SolverError(f"The solver {self.name()} cannot solve this problem: {cause}")

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Result:
        """Solve CVXPY's `data` with the keywords in `solver_opts`, and return the `Result`.

        With `warm_start` it goes on from the solver that `solver_cache` keeps. `verbose` prints a log.
        """
        cache = {} if solver_cache is None else solver_cache
        program = data[settings.PARAM_PROB]
        if not warm_start or self.name() not in cache:
            cache[self.name()] = ModelFollower(), None, None
        follower, named_program, names = cache[self.name()]
        if named_program is not program:
            names = _names(program)
            cache[self.name()] = follower, program, names
        options = {key: value for key, value in (solver_opts or {}).items() if key != "use_quad_obj"}
        choices = self._choices | known_choices(options)
        try:
            model = _model(data, names)
        except ValueError as error:
            raise self._refusal(error) from error
        if not choices.get("relax") and (name := running.first_integer(model)):
            raise self._refusal(running.integer_refusal(name))
        follower.follow(model)
        result: Result = follower.solve(running.with_log(choices, verbose))
        running.pass_on_warnings(result)
        if verbose:
            print(running.summary(result))
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Any:
        """Turn our `solution` into CVXPY's, by its `inverse_data`. Its multipliers are the negatives of ours."""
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
        """The constraints of `problem` that cannot all hold, after a solve with `explain=True`."""
        result = getattr(problem.solver_stats, "extra_stats", None)
        if not isinstance(result, Result) or result.conflict is None:
            raise ValueError("there is no conflict: it takes an infeasible problem that was solved with explain=True")
        labels = {member.name.partition("[")[0] for member in result.conflict.members if member.kind == "row"}
        return [constraint for constraint in problem.constraints if _label(constraint) in labels]


def register() -> None:
    """Add the solver to CVXPY's table of names. The lists from which CVXPY chooses its default stay as they are."""
    solver = CvxpySolver()
    defines.SOLVER_MAP_CONIC[solver.name()] = solver


def _model(data: Any, names: dict[str, tuple[str, ...]]) -> Model:
    """Build the model from CVXPY's data, whose first rows are `A x = b`, and the others `A x <= b`."""
    sides, lower, upper = data[settings.B], data[settings.LOWER_BOUNDS], data[settings.UPPER_BOUNDS]
    variable = data[settings.PARAM_PROB].x
    boolean, integer = (_marks(indices, variable.size) for indices in (variable.boolean_idx, variable.integer_idx))
    return Model(
        data[settings.C],
        data[settings.A],
        np.where(np.arange(len(sides)) < data[ConicSolver.DIMS].zero, sides, -np.inf),
        sides,
        np.maximum(-np.inf if lower is None else lower, np.where(boolean, 0, -np.inf)),
        np.minimum(np.inf if upper is None else upper, np.where(boolean, 1, np.inf)),
        integer=boolean | integer,
        row_names=names["rows"],
        column_names=names["columns"],
    )


def _marks(indices: Iterable[Sequence[int]], size: int) -> NDArray[np.bool_]:
    marks = np.zeros(size, np.bool_)
    marks[[int(index[0]) for index in indices]] = True
    return marks


def _label(constraint: Any) -> str:
    """A constraint's name, made from its id, which is all of it that comes through CVXPY's reductions."""
    return f"constraint{constraint.id}"


def _names(program: Any) -> dict[str, tuple[str, ...]]:
    variables = sorted(program.variables, key=lambda variable: program.var_id_to_col[variable.id])
    return {
        "rows": _entry_names((_label(constraint), constraint.shape) for constraint in program.constraints),
        "columns": _entry_names((variable.name(), variable.shape) for variable in variables),
    }


def _entry_names(arrays: Iterable[tuple[str, Sequence[int]]]) -> tuple[str, ...]:
    """A name for each entry of these arrays, in CVXPY's order, with the first index running fastest."""
    namer, names = Namer(), []
    for name, shape in arrays:
        for index in np.ndindex(*shape[::-1]):
            names.append(namer.new(f"{name}[{','.join(map(str, index[::-1]))}]" if index else name))
    return tuple(names)
