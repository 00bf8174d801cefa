"""The answer of one solve, with its evidence, in the user's own rows and columns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.base.deferred import built_on_first_use
from formalsimplex.base.lazy import lazy_module
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import Model
from formalsimplex.model.result_dict import (
    certificate_dict,
    exact_dict,
    json_value,
    named_floats,
    optima_dict,
    ranging_dict,
    record_dict,
    repair_dict,
    unsolved_dict,
)
from formalsimplex.model.result_parts import (
    Certificate,
    Change,
    Conflict,
    Exact,
    Iteration,
    Member,
    ObjectiveValue,
    Optima,
    ProofStrength,
    Range,
    Ranging,
    Repair,
    Residuals,
    Stage,
    Status,
)

if TYPE_CHECKING:
    from fractions import Fraction

    from formalsimplex.model import notebook, solution_table
else:
    notebook = lazy_module("formalsimplex.model.notebook")
    solution_table = lazy_module("formalsimplex.model.solution_table")

__all__ = [
    "Certificate",
    "Change",
    "Conflict",
    "Exact",
    "Iteration",
    "Member",
    "ObjectiveValue",
    "Optima",
    "Range",
    "Ranging",
    "Repair",
    "Residuals",
    "Result",
    "Stage",
    "Status",
]
_KEYS_OF_A_PRIORITY = ("status", "objective", "variables", "duals", "certificate", "exact")  # What `verify` needs.


@built_on_first_use("model")
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The answer of one solve. Arrays follow the model's order. What the status leaves without meaning is None.

    `model`: The model that was solved.
    `status`: A `Status`, equal to a string such as "optimal".
    `proof`: How well a verdict is proven: "exact", "strict" or "tolerance".
    `objective`, `x`, `activities`: The objective, the columns' values and `matrix @ x` at the optimum. After a limit or
        an interruption they are those of the best point so far, which need not be feasible.
    `duals`, `reduced_costs`: At an optimum, the objective's rate of change with each row's and each column's active
        bound.
    `residuals`: How far the point is from an optimum, as `Residuals`.
    `certificate`: The `Certificate` that the model is infeasible or unbounded.
    `basis`: The last `Basis`, from which another solve can start. An optimum without crossover has none.
    `method`, `rule`: The names of the method and the pivot rule that ran.
    `iterations`, `seconds`: What the solve took. Reading the model is not counted.
    `stages`: A `Stage` for each step that ran.
    `presolved`: Whether the iterations were taken on a presolved model.
    `warnings`: Messages to read before relying on the answer.
    `trace`: If asked for, an `Iteration` for each iteration.
    `ranging`, `conflict`, `repair`, `optima`: If asked for, a `Ranging`, a `Conflict`, a `Repair` and an `Optima`.
    `exact`: The answer in fractions, as `Exact`: if asked for, or if fractions had to settle the verdict.
    `objectives`: For a model with several, an `ObjectiveValue` for each, in the order solved.
    """

    model: Model
    status: Status
    method: str
    rule: str
    iterations: int
    seconds: float
    objective: float | None = None
    x: Reals | None = None
    reduced_costs: Reals | None = None
    activities: Reals | None = None
    duals: Reals | None = None
    residuals: Residuals | None = None
    certificate: Certificate | None = None
    basis: Basis | None = None
    warnings: tuple[str, ...] = ()
    presolved: bool = False
    trace: tuple[Iteration, ...] | None = None
    ranging: Ranging | None = None
    conflict: Conflict | None = None
    exact: Exact | None = None
    proof: ProofStrength | None = None
    stages: tuple[Stage, ...] = ()
    objectives: tuple[ObjectiveValue, ...] | None = None
    repair: Repair | None = None
    optima: Optima | None = None
    _bound: float | None = field(default=None)
    _first_method: str = ""  # The loop that began, if the floats' driver ran one.
    _gap_share: float = 0.0  # The contradiction of its Farkas vector is at least this share of its terms.
    _is_off_basis: bool = False  # After a limit, the best point may be another run's.
    _asked_for_repair: bool = False
    _priorities: tuple[Result, ...] = ()  # With several objectives, the answer for each priority's own model.
    # The variables of the final primal tableau: its rows from the top, then its columns from the left.
    _header: Ints | None = field(default=None)
    _trace_note: str = ""  # Says that a textbook solve has cycled or stalled, and what was done.
    # After an exact solve, the objective of each iteration of `trace` as a fraction, where that is known.
    _exact_objectives: tuple[Fraction | None, ...] | None = field(default=None)

    @property
    def bound(self) -> float | None:
        """A value that the optimum cannot pass, as checked on the model: after a limit, if any duals gave one."""
        return self.objective if self.status == Status.OPTIMAL else self._bound

    def by_name(self, quantity: Literal["x", "reduced_costs", "activities", "duals"] = "x") -> dict[str, float]:
        """Map names to the numbers of one `quantity`: "x", "reduced_costs", "activities" or "duals".

        For example, `result.by_name("duals")["wood"]`. Raises ValueError if the result has no such array.
        """
        if quantity not in ("x", "reduced_costs", "activities", "duals"):
            raise ValueError(f"quantity must be 'x', 'reduced_costs', 'activities' or 'duals', not {quantity!r}")
        vector = getattr(self, quantity)
        if vector is None:
            raise ValueError(f"this result is {self.status}, and has no {quantity}")
        names = self.model.column_names if quantity in ("x", "reduced_costs") else self.model.row_names
        return dict(zip(names, vector.tolist(), strict=True))

    def to_dict(self) -> dict[str, Any]:
        """The object that `fsimplex solve --json` prints. `fsimplex verify` reads what `json.dump` makes of it."""
        return result_dict(self)

    def to_pandas(self, kind: Literal["columns", "rows"] = "columns") -> Any:
        """The solution's table for one `kind`, "columns" or "rows", as a pandas DataFrame that is indexed by name.

        It has the fields of `--write-solution`. Raises ValueError if the result has no point.
        """
        return solution_table.data_frame(self, kind)

    def _repr_html_(self) -> str:
        return notebook.result_html(self)

    def __repr__(self) -> str:
        return f"<Result {self.status}: objective {self.objective}, {self.iterations} iterations>"


def result_dict(result: Result, named: Callable[[Sequence[str], Reals | None], object] | None = None) -> dict[str, Any]:
    """The result as an object for JSON. `named` builds the four maps of the solution, by default as dicts."""
    model, named = result.model, named or named_floats
    answer = unsolved_dict(result.status, model)
    answer.update(
        objective=json_value(result.objective),
        bound=json_value(result.bound),
        proof=result.proof,
        method=result.method,
        rule=result.rule,
        iterations=int(result.iterations),
        seconds={"read": None, "solve": result.seconds},
        stages=[record_dict(stage) | {"kept": stage.kept} for stage in result.stages],
        variables=named(model.column_names, result.x),
        reduced_costs=named(model.column_names, result.reduced_costs),
        activities=named(model.row_names, result.activities),
        duals=named(model.row_names, result.duals),
        residuals=result.residuals and record_dict(result.residuals),
        certificate=result.certificate and certificate_dict(model, result.certificate),
        warnings=list(dict.fromkeys([*answer["warnings"], *result.warnings])),
    )
    if result.exact is not None:
        answer["exact"] = exact_dict(model, result.exact, result.certificate)
    if result.trace is not None:
        answer.update(presolved=result.presolved, trace=[record_dict(iteration) for iteration in result.trace])
    if result.trace is not None and result._trace_note:
        answer["trace_note"] = result._trace_note
    if result.ranging is not None:
        answer["ranging"] = ranging_dict(result.ranging, json_value)
    if result.conflict is not None:
        members = [record_dict(member) for member in result.conflict.members]
        answer["conflict"] = {"irreducible": result.conflict.irreducible, "members": members}
    return answer | _further_answers(result)


def _further_answers(result: Result) -> dict[str, Any]:
    answers: dict[str, Any] = {}
    if result._asked_for_repair:
        answers["repair"] = result.repair and repair_dict(result.repair)
    if result.optima is not None:
        answers["optima"] = optima_dict(result.optima)
    if result.objectives is not None:
        answers["objectives"] = [record_dict(objective) for objective in result.objectives]
        by_priority = map(result_dict, result._priorities)
        answers["levels"] = [{key: one[key] for key in _KEYS_OF_A_PRIORITY if key in one} for one in by_priority]
    return answers
