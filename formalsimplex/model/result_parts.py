"""The records that a result is made of."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Literal, NamedTuple

from formalsimplex.base.arrays import Reals

if TYPE_CHECKING:
    from fractions import Fraction

ProofStrength = Literal["exact", "strict", "tolerance"]


class Status(StrEnum):
    """How a solve ended. Each member equals its name in lower case, such as "optimal".

    `OPTIMAL`, `INFEASIBLE` and `UNBOUNDED` are verdicts, which come with a proof. `TIME_LIMIT`, `ITERATION_LIMIT` and
    `INTERRUPTED` (Ctrl-C) stop a solve that could go on. `NUMERICAL_FAILURE` means that no verdict could be proven.
    `CUTOFF` means that the optimum, if there is one, is shown to be no better than the `cutoff` that was given.
    """

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"
    ITERATION_LIMIT = "iteration_limit"
    NUMERICAL_FAILURE = "numerical_failure"
    INTERRUPTED = "interrupted"
    CUTOFF = "cutoff"


VERDICTS = (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)


class Residuals(NamedTuple):
    """How far a point is from an optimum.

    `primal` is the worst violation of a bound, `dual` the worst reduced cost or dual of the wrong sign, and `gap` the
    relative duality gap.
    """

    primal: float
    dual: float
    gap: float


class Certificate(NamedTuple):
    """The evidence that a model is infeasible or unbounded.

    For the `kind` "farkas", `vector` has a multiplier for each row, and for "ray" a direction for each column. For
    "crossed_bounds", `name` is a row or column whose lower bound is above its upper.
    """

    kind: Literal["farkas", "ray", "crossed_bounds"]
    vector: Reals | None = None
    name: str | None = None


class Iteration(NamedTuple):
    """One iteration as seen from the primal tableau. A row's name stands for its slack.

    `entering` and `leaving` name the variables that changed places, and are equal when one only crosses to its other
    bound. `flipped` names the variables that a long step took to their other bounds. `objective` is the user's
    objective at the basic solution after the iteration. `method` and `phase` (1 or 2) say what was running, and
    `infeasibility` is what phase 1 has still to remove.
    """

    entering: str
    leaving: str
    objective: float
    method: str
    phase: int
    infeasibility: float
    flipped: tuple[str, ...] = ()


class Stage(NamedTuple):
    """One step of a solve: its `name`, such as "presolve", and the `seconds` and `iterations` that it took.

    `rows` and `columns` are the size of the model that it left or worked on. `kept` is False if its run was given up.
    """

    name: str
    seconds: float
    rows: int
    columns: int
    iterations: int

    @property
    def kept(self) -> bool:
        """False for a stage of a run that was given up, since another ended first."""
        return True


class GivenUpStage(Stage):
    __slots__ = ()

    @property
    def kept(self) -> bool:
        return False


class Range(NamedTuple):
    """The interval over which one cost or right-hand side can move while the basis stays optimal.

    The number is now `value`, and may go from `lower` to `upper`. `objective_at_lower` and `objective_at_upper` are the
    optima there.
    """

    value: float
    lower: float
    upper: float
    objective_at_lower: float
    objective_at_upper: float


class Ranging(NamedTuple):
    """The `Range` of each column's cost in `costs`, and of each row's right-hand side in `rhs`, by name."""

    costs: dict[str, Range]
    rhs: dict[str, Range]


class Member(NamedTuple):
    """One bound in a conflict: the "lower" or "upper" `side` of the "row" or "column" (`kind`) with this `name`."""

    kind: Literal["row", "column"]
    name: str
    side: Literal["lower", "upper"]


class Conflict(NamedTuple):
    """Rows and bounds, the `members`, that cannot all hold. If `irreducible`, they can once any one is dropped."""

    irreducible: bool
    members: tuple[Member, ...]


class ObjectiveValue(NamedTuple):
    """One of a model's several objectives: its `name`, its `priority`, and its unweighted `value` at the point."""

    name: str
    priority: int
    value: float


class Change(NamedTuple):
    """One bound that a repair moves: the "lower" or "upper" `side` of the "row" or "column" (`kind`) with this `name`.

    It moves from `from_` to `to`. The JSON calls the first of these `from`.
    """

    kind: Literal["row", "column"]
    name: str
    side: Literal["lower", "upper"]
    from_: float
    to: float


class Repair(NamedTuple):
    """The least weighted `total` of moves that makes a model feasible, and the best plan among such moves.

    `changes` has a `Change` for each bound that moves. `variables` holds the plan by name, and `objective` its value,
    or None if that can improve without limit. After an exact solve, `exact` has the same in fractions.
    """

    total: float
    changes: tuple[Change, ...]
    objective: float | None
    variables: dict[str, float]
    exact: Repair | None = None


class Optima(NamedTuple):
    """The optimal vertices, `points`, and the directions in which the optimum goes on for ever, `rays`.

    Each maps the columns' names to numbers. If `complete`, there are no more. `unique` says whether there is just one
    optimum, and is None if a limit came before that was decided. After an exact solve, `exact` has the same in
    fractions.
    """

    unique: bool | None
    complete: bool
    points: tuple[dict[str, float], ...]
    rays: tuple[dict[str, float], ...]
    exact: Optima | None = None


class Exact(NamedTuple):
    """The answer in fractions.

    `objective`, `x`, `reduced_costs`, `activities`, `duals` and `ranging` are as in `Result`, with tuples for arrays.
    `certificate` is the Farkas vector or the ray.
    """

    objective: Fraction | None
    x: tuple[Fraction, ...] | None
    reduced_costs: tuple[Fraction, ...] | None
    activities: tuple[Fraction, ...] | None
    duals: tuple[Fraction, ...] | None
    certificate: tuple[Fraction, ...] | None
    ranging: Ranging | None = None  # Its finite numbers are fractions.
