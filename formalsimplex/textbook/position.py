"""A basis with its basic solution, in floats or fractions: all that a tableau is drawn from, or a pivot chosen on.

Everything here is in standard form, `[A, -I] z = 0`, and is keyed by variable. With T = inverse(B) N, the basic values
are `-T @ z_N` and the reduced costs are `c_N - T' @ c_B`.

Each variable has one number that moves: its value if it is basic, its reduced cost if not. The basis is optimal when
every such number lies in its interval. The primal tableau has the nonbasic variables as its columns and mends their
reduced costs; the formal tableau, -T', has the basic variables as its columns and mends their values.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from math import inf
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from formalsimplex.base.basis_status import ABOVE, AT_LOWER, AT_UPPER, AT_ZERO, BASIC, BELOW
from formalsimplex.exact.rounding import as_float as as_float

if TYPE_CHECKING:
    from fractions import Fraction

Number: TypeAlias = "Fraction | float"  # Among fractions, the only floats are the infinite bounds.

_REDUCED_COST_INTERVALS = {AT_LOWER: (0, inf), AT_UPPER: (-inf, 0), AT_ZERO: (0, 0)}


def slack_header(rows: int, columns: int) -> list[int]:
    """The variables of the first tableau: the logicals as its rows, then the model's columns."""
    return [*range(columns, columns + rows), *range(columns)]


class Position(ABC):
    """`rows` are the basic variables from the top, and `columns` the nonbasic ones from the left.

    The bounds, costs and objective are those of the problem being solved, which in phase 1 is not the model.
    """

    rows: Sequence[int]
    columns: Sequence[int]
    statuses: Sequence[int]
    lower: Sequence[Number]
    upper: Sequence[Number]
    values: Sequence[Number]
    reduced_costs: Sequence[Number]
    objective: Number  # The value of what is minimised.
    zero: Number
    least_rate: float = 0.0  # The ratio test takes an entry no larger than this for round-off.

    @abstractmethod
    def edge(self, variable: int) -> Mapping[int, Number]:
        """The nonzero entries of the variable's column, in the tableau that has it as one: T, or the formal -T'."""

    @property
    def exact(self) -> bool:
        return not isinstance(self.zero, float)

    def is_basic(self, variable: int) -> bool:
        return self.statuses[variable] in (BASIC, BELOW, ABOVE)

    def number(self, variable: int) -> Number:
        return self.values[variable] if self.is_basic(variable) else self.reduced_costs[variable]

    def interval(self, variable: int) -> tuple[Number, Number]:
        """Where the variable's number belongs. In the primal phase 1 it may stay beyond the bound that it breaks."""
        place, lower, upper = self.statuses[variable], self.lower[variable], self.upper[variable]
        if place == BASIC:
            return lower, upper
        if place in (BELOW, ABOVE):
            return (-inf, lower) if place == BELOW else (upper, inf)
        return (-inf, inf) if lower == upper else _REDUCED_COST_INTERVALS[place]

    def shortfall(self, variable: int) -> Number:
        """What must be added to the variable's number to bring it into its interval."""
        number, (low, high) = self.number(variable), self.interval(variable)
        return low - number if number < low else high - number if number > high else self.zero

    def way(self, variable: int) -> int:
        """Whether the variable rises (+1) or falls (-1) when it enters: it rises if its number is too low."""
        return 1 if self.shortfall(variable) > 0 else -1

    def ratios(self, variable: int) -> dict[int, Number]:
        """The ratio test along the variable's edge: the step at which each row would leave its interval."""
        way, ratios = self.way(variable), {}
        for other, entry in self.edge(variable).items():
            rate = -way * entry
            end = self.interval(other)[rate > 0]
            if abs(end) != inf and abs(rate) > self.least_rate:
                ratios[other] = max((end - self.number(other)) / rate, self.zero)
        return ratios

    def landing(self, chosen: int, blocker: int) -> int:
        """The place of the variable that is nonbasic after `blocker` has stopped the move along `chosen`'s edge."""
        way = self.way(chosen)
        if chosen == blocker:
            return AT_UPPER if way > 0 else AT_LOWER
        if self.is_basic(chosen):
            return AT_LOWER if way > 0 else AT_UPPER
        bound = self.interval(blocker)[way * self.edge(chosen)[blocker] < 0]
        return AT_LOWER if bound == self.lower[blocker] else AT_UPPER

    def reach(self, variable: int) -> Number:
        """The step along its edge at which the variable meets its own other bound. A reduced cost has none."""
        lower, upper = self.lower[variable], self.upper[variable]
        return inf if self.is_basic(variable) or lower == -inf or upper == inf else upper - lower


class Step(NamedTuple):
    """What an engine is about to do at a position. A position may be live, so use it before the engine goes on.

    `chosen` is the rule's choice, and `blocker` that of the ratio test: the same variable for a bound flip. A phase
    ends when there is no `chosen`, at its optimum, or no `blocker`, on an unbounded edge.
    """

    position: Position
    method: str
    phase: int
    chosen: int | None = None
    blocker: int | None = None
    remark: str = ""
