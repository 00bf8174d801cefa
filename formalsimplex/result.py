"""The answer of one solve, with its evidence, in the user's own rows and columns."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from formalsimplex.base.arrays import Ints, Reals
from formalsimplex.basis import Basis
from formalsimplex.model import Model
from formalsimplex.result_dict import result_dict

if TYPE_CHECKING:
    from fractions import Fraction


class Status(StrEnum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"
    ITERATION_LIMIT = "iteration_limit"
    NUMERICAL_FAILURE = "numerical_failure"
    INTERRUPTED = "interrupted"


class Residuals(NamedTuple):
    """The worst breach of a bound, the worst price of the wrong sign, and the relative duality gap."""

    primal: float
    dual: float
    gap: float


class Certificate(NamedTuple):
    """`farkas` has a multiplier for each row, `ray` a direction for each column, and `crossed_bounds` a name."""

    kind: Literal["farkas", "ray", "crossed_bounds"]
    vector: Reals | None = None
    name: str | None = None


class Iteration(NamedTuple):
    """One iteration as seen from the primal tableau. A row's name stands for its slack.

    `entering` equals `leaving` when a variable only crosses to its other bound. `flipped` names the variables that a
    long step took to their other bounds. `objective` is the user's objective at the basic solution after the
    iteration, and `infeasibility` is what phase 1 has still to remove.
    """

    entering: str
    leaving: str
    objective: float
    method: str
    phase: int
    infeasibility: float
    flipped: tuple[str, ...] = ()


class Range(NamedTuple):
    """The interval of a cost or right-hand side over which the basis stays optimal, and the objective at its ends."""

    value: float
    lower: float
    upper: float
    objective_at_lower: float
    objective_at_upper: float


class Ranging(NamedTuple):
    costs: dict[str, Range]
    rhs: dict[str, Range]


class Member(NamedTuple):
    kind: Literal["row", "column"]
    name: str
    side: Literal["lower", "upper"]


class Conflict(NamedTuple):
    """Rows and bounds that cannot all hold. If `irreducible`, they can once any one of them is dropped."""

    irreducible: bool
    members: tuple[Member, ...]


class Exact(NamedTuple):
    """The answer in fractions. `certificate` is the Farkas vector or the ray."""

    objective: Fraction | None
    x: tuple[Fraction, ...] | None
    reduced_costs: tuple[Fraction, ...] | None
    activities: tuple[Fraction, ...] | None
    duals: tuple[Fraction, ...] | None
    certificate: tuple[Fraction, ...] | None
    ranging: Ranging | None = None  # Its finite numbers are fractions.


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """Arrays follow the model's order. What the status leaves without meaning is None.

    After a limit or an interruption, `x`, `objective` and `basis` say where the solve stood.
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
    presolved: bool = False  # The iterations were taken on a presolved model.
    trace: tuple[Iteration, ...] | None = None
    ranging: Ranging | None = None
    conflict: Conflict | None = None
    exact: Exact | None = None
    # The variables of the final primal tableau: its rows from the top, then its columns from the left.
    _layout: Ints | None = field(default=None)
    # After an exact solve, the objective of each iteration of `trace` as a fraction, where that is known.
    _exact_objectives: tuple[Fraction | None, ...] | None = field(default=None)

    def by_name(self, quantity: Literal["x", "reduced_costs", "activities", "duals"] = "x") -> dict[str, float]:
        """One of the four arrays under the names of its columns or rows: `result.by_name("duals")["wood"]`."""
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

    def __repr__(self) -> str:
        return f"<Result {self.status}: objective {self.objective}, {self.iterations} iterations>"
