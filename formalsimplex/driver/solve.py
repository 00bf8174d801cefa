"""`solve`: check the arguments, let a session find the verdict, and add what else was asked for."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from formalsimplex.base.arrays import Flags
from formalsimplex.base.lazy import lazy_module
from formalsimplex.driver.arguments import check_arguments, patterns
from formalsimplex.driver.log import Log
from formalsimplex.driver.log_lines import LogLines
from formalsimplex.driver.request import Request
from formalsimplex.driver.session import Session
from formalsimplex.model.basis import Basis
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.model import Model, relaxed
from formalsimplex.model.options import Options
from formalsimplex.model.result import Result
from formalsimplex.simplex.budget import Budget

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from formalsimplex.analysis import extras
    from formalsimplex.driver import objectives
    from formalsimplex.model.pivot_rule import PivotRule
else:
    extras = lazy_module("formalsimplex.analysis.extras")
    objectives = lazy_module("formalsimplex.driver.objectives")


def solve(
    model: Model,
    *,
    method: str = "auto",
    rule: str | PivotRule | type[PivotRule] | None = None,
    tableau_form: str = "auto",
    presolve: bool | None = None,
    textbook: bool = False,
    exact: bool = False,
    relax: bool = False,
    trace: bool = False,
    ranging: bool = False,
    explain: bool = False,
    basis: Basis | None = None,
    time_limit: float | None = None,
    iteration_limit: int | None = None,
    seed: int = 0,
    barrier: bool | None = None,
    threads: int | None = None,
    repair: bool = False,
    hold: str | Sequence[str] = (),
    optima: int | None = None,
    point: Mapping[str, float] | ArrayLike | None = None,
    crossover: bool = True,
    cutoff: float | None = None,
    log: bool | Callable[[str], object] = False,
) -> Result:
    """Solve a linear program, and return its `Result`.

    A verdict is checked on the model itself, and the result's `proof` says how well it is proven. Limits and Ctrl-C
    give a result too, whose basis lets another solve go on from there. A bad argument raises ValueError or TypeError.

    `model`: The `Model` to solve.
    `method`: "auto" picks the "primal" or the "formal" tableau. "dual" is the classical dual simplex, as a baseline.
    `rule`: The pivot rule: "steepest-edge", "projected-steepest-edge", "devex", "dantzig", "bland",
        "largest-distance", "greatest-improvement", "nested", "file.py:Class", or a `PivotRule` or its class. The
        default is "dantzig" for the dual method, and otherwise "projected-steepest-edge".
    `tableau_form`: How the tableau is stored: "auto", "dense" or "sparse".
    `presolve`: True simplifies the model first, and False never does. By default its size decides.
    `textbook`: Pivot as by hand, on the model as it is written.
    `exact`: Also answer in fractions, from the numbers as written, in `result.exact`.
    `relax`: Solve the LP relaxation of a model with integer variables, which is otherwise refused.
    `trace`: Record every iteration in `result.trace`. This changes no pivot.
    `ranging`: Find how far each cost and right-hand side can move before the basis changes, in `result.ranging`.
    `explain`: If the model is infeasible, find rows and bounds that cannot all hold, in `result.conflict`.
    `basis`: A `Basis` to start from. It is matched by name, so the model may have changed.
    `time_limit`: Stop after this many seconds.
    `iteration_limit`: Stop after this many iterations.
    `seed`: The seed of the perturbation. The same input and seed give the same pivots.
    `barrier`: True starts from an interior point, and False only ever pivots. By default the method "auto" lets
        several runs compete.
    `threads`: The most threads that the solve may use. The default is the cores, up to 8. The answer does not depend
        on it.
    `repair`: If the model is infeasible, find the least move of right-hand sides that mends it, in `result.repair`.
    `hold`: Shell patterns, such as "flow_*", of the rows that a repair may not move, and that a conflict takes as
        given.
    `optima`: Decide whether the optimum is unique, and list up to this many optimal vertices, in `result.optima`.
    `point`: A point to start from: a value for each column, or for some by name.
    `crossover`: False takes the barrier's point as the answer. It has no basis, so what needs one is refused.
    `cutoff`: Stop with the status "cutoff" once the optimum is shown to be no better than this. `bound` says so.
    `log`: True tells of each stage, and each second of the progress, through the logger "formalsimplex". If the program
        has set up no logging, the lines go to standard error. A function gets each line instead.
    """
    arguments = dict(locals())
    arguments["hold"] = patterns(hold)
    return solve_with(arguments.pop("model"), Options(**arguments))


def solve_with(model: Model, options: Options, budget: Budget | None = None) -> Result:
    check_arguments(model, options)
    model = relaxed(model) if options.relax else model
    return solve_in(Session(), Request.of(model, options), bool(model.objectives), budget)


def solve_in(
    session: Session, request: Request, has_objectives: bool, budget: Budget | None = None, notices: Sequence[str] = ()
) -> Result:
    """Solve the model, one priority of its objectives at a time, and answer the questions about the result."""
    options = request.options
    if options.log:
        lines = LogLines.of(options)
        heard = request._replace(options=lines.listening(options))
        return lines.ended(solve_in(session, heard, has_objectives, budget, notices))
    log = Log(options, budget)
    log.notices += notices
    result = objectives.solve_in_order(session, request, log) if has_objectives else session.solve(request, log)
    if options.ranging or options.explain or options.repair or options.optima:
        return extras.with_extras(result, options, Subproblems())
    return result


class Subproblems:
    """The `Subproblems` of analysis/trials.py. A conflict's verdicts are on the data as written, rounded or not."""

    def __init__(self) -> None:
        self._session = Session()
        self._matrix: Matrix | None = None  # Of the series.

    def solve(self, model: Model, options: Options) -> Result:
        return Session(allows_rounded_data=False).solve(Request.of(model, options), Log(options))

    def start_at(self, statuses: Flags, *, allows_rounded_data: bool = True) -> None:
        self._session, self._matrix = Session(statuses, allows_rounded_data=allows_rounded_data), None

    def answer(self, model: Model, options: Options, budget: Budget) -> Result:
        if self._matrix is not None and self._matrix is not model.matrix:
            self._session = Session()
        self._matrix = model.matrix
        return solve_in(self._session, Request.of(model, options), bool(model.objectives), budget)
