"""The records that a result is made of."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Literal, NamedTuple

from formalsimplex.base.arrays import Reals

if TYPE_CHECKING:
    from fractions import Fraction

ProofLevel = Literal["exact", "strict", "tolerance"]


class Status(StrEnum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"
    ITERATION_LIMIT = "iteration_limit"
    NUMERICAL_FAILURE = "numerical_failure"
    INTERRUPTED = "interrupted"


class Residuals(NamedTuple):
    """The worst violation of a bound, the worst price of the wrong sign, and the relative duality gap."""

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


class Stage(NamedTuple):
    """One step of a solve, with the size of the model that it left or worked on."""

    name: str
    seconds: float
    rows: int
    columns: int
    iterations: int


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


class ObjectiveValue(NamedTuple):
    """One of a model's several objectives at the point that is reported, before its weight."""

    name: str
    priority: int
    value: float


class Change(NamedTuple):
    """One bound that a repair moves. The JSON calls the two numbers `from` and `to`."""

    kind: Literal["row", "column"]
    name: str
    side: Literal["lower", "upper"]
    from_: float
    to: float


class Repair(NamedTuple):
    """The least weighted `total` of moves that makes a model feasible, and the best plan among such moves.

    `objective` is None if it can improve without limit. After an exact solve, `exact` has the same in fractions.
    """

    total: float
    changes: tuple[Change, ...]
    objective: float | None
    variables: dict[str, float]
    exact: Repair | None = None


class Optima(NamedTuple):
    """Optimal vertices, and the directions in which the optimum goes on for ever. If `complete`, there are no more.

    `unique` is None if a limit came before it was decided. After an exact solve, `exact` has the same in fractions.
    """

    unique: bool | None
    complete: bool
    points: tuple[dict[str, float], ...]
    rays: tuple[dict[str, float], ...]
    exact: Optima | None = None


class Exact(NamedTuple):
    """The answer in fractions. `certificate` is the Farkas vector or the ray."""

    objective: Fraction | None
    x: tuple[Fraction, ...] | None
    reduced_costs: tuple[Fraction, ...] | None
    activities: tuple[Fraction, ...] | None
    duals: tuple[Fraction, ...] | None
    certificate: tuple[Fraction, ...] | None
    ranging: Ranging | None = None  # Its finite numbers are fractions.
