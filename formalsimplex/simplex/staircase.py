"""Variables as staircases, which is what lets one loop serve a tableau and its formal.

A variable's cost, as a function of its value, is piecewise linear. Its values and slopes alternate along one staircase:

    place    BELOW   AT_LOWER   BASIC   AT_UPPER   ABOVE
    level    -wall    lower     cost     upper     +wall

The variable sits on one level, and its other coordinate belongs between the two neighbouring levels. A basic variable
sits on its cost, with its value between its bounds; a nonbasic one sits on a bound, with its price on one side of its
cost. The wall is infinite except in the primal phase 1. The formal tableau reads values as slopes and slopes as
values, which is the dual problem, and changes no variable.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

from formalsimplex.arrays import reals
from formalsimplex.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC

if not cython.compiled:
    from formalsimplex.arrays import Flags, Ints, Reals
    from formalsimplex.tableau.vector import Vector

# Lehmer's generator with Park and Miller's constants. NumPy's generators take longer to import than a small solve.
MODULUS = 2147483647
MULTIPLIER = 48271


class Staircases:
    """The working levels of all variables. `way` is +1 up a staircase and -1 down."""

    def __init__(self, cost: Reals, lower: Reals, upper: Reals, place: Flags, seed: int) -> None:
        self.cost, self.lower, self.upper, self.place = cost, lower, upper, place
        self.wall = inf
        self.is_shifted = False
        self.random = seed % (MODULUS - 1) + 1

    def level(self, v: int, place: int) -> float:
        if place == BASIC:
            return float(self.cost[v])
        if place == AT_LOWER:
            return float(self.lower[v])
        if place == AT_UPPER:
            return float(self.upper[v])
        if place == AT_ZERO:
            return 0.0
        return self.wall if place > 0 else -self.wall

    def edge(self, v: int, place: int, way: int) -> float:
        """The next level. No price makes a variable leave its bounds, or leave a value at which it is fixed."""
        if place == AT_ZERO:
            return float(self.cost[v])
        if place * way > 0 or (place & 1 and self.lower[v] == self.upper[v]):
            return way * inf
        return self.level(v, place + way)

    def span(self, v: int) -> float:
        """How far the variable's level jumps when it passes an edge."""
        return float(self.upper[v] - self.lower[v]) if self.place[v] & 1 else self.wall

    def climb(self, v: int, way: int) -> None:
        self.place[v] = BASIC if self.place[v] == AT_ZERO else self.place[v] + way

    def shift(self, v: int, way: int, to: float) -> None:
        """Move the next level. Equal bounds stay equal."""
        self.is_shifted = True
        if self.place[v] & 1:
            self.cost[v] = to
        elif self.lower[v] == self.upper[v]:
            self.lower[v] = self.upper[v] = to
        elif self.place[v] + way == AT_LOWER:
            self.lower[v], self.upper[v] = to, max(to, self.upper[v])
        else:
            self.lower[v], self.upper[v] = min(to, self.lower[v]), to

    def load(self, cost: Reals, lower: Reals, upper: Reals) -> None:
        """Take these levels in place of the working ones."""
        for v in range(len(self.place)):
            self.cost[v], self.lower[v], self.upper[v] = cost[v], lower[v], upper[v]
        self.find_footing()

    def find_footing(self) -> None:
        """Put every variable on a finite level, after the bounds or the wall have changed."""
        for v in range(len(self.place)):
            has_lower, has_upper = self.lower[v] > -inf, self.upper[v] < inf
            if not self.place[v] & 1:
                self.place[v] = BASIC
            elif has_upper and (not has_lower or (self.place[v] == AT_UPPER and self.lower[v] < self.upper[v])):
                self.place[v] = AT_UPPER
            else:
                self.place[v] = AT_LOWER if has_lower else AT_ZERO

    def nonbasic_values(self) -> Reals:
        """With 0 for each basic variable."""
        values = reals(len(self.place))
        for v in range(len(self.place)):
            if self.place[v] & 1:
                values[v] = self.level(v, self.place[v])
        return values

    def noise(self) -> float:
        """A random number between 1 and 2."""
        self.random = self.random * MULTIPLIER % MODULUS
        return 1.0 + 1.0 * self.random / MODULUS


class Axis:
    """The rows or the columns of a tableau: each one's moving coordinate `value`, which belongs in `[low, high]`.

    For basic variables that is the value, and for nonbasic ones the price. The primal tableau has the first kind on
    its rows and the formal tableau on its columns.
    """

    def __init__(self, stairs: Staircases, variable: Ints, is_basic: bool) -> None:
        self.stairs, self.variable, self.is_basic = stairs, variable, is_basic
        self.size = len(variable)
        self.value, self.low, self.high = reals(self.size), reals(self.size), reals(self.size)
        self.span = reals(self.size)

    def seat(self, position: int) -> None:
        v = self.variable[position]
        self.low[position] = self.stairs.edge(v, self.stairs.place[v], -1)
        self.high[position] = self.stairs.edge(v, self.stairs.place[v], 1)
        self.span[position] = self.stairs.span(v)

    def seat_all(self) -> None:
        for position in range(self.size):
            self.seat(position)

    def claim(self) -> None:
        """Make the statuses agree with the tableau, which may have repaired its basis."""
        for position in range(self.size):
            if self.stairs.place[self.variable[position]] & 1 == self.is_basic:
                self.stairs.place[self.variable[position]] = BASIC if self.is_basic else AT_LOWER

    def level(self, position: int) -> float:
        return self.stairs.level(self.variable[position], self.stairs.place[self.variable[position]])

    def levels(self, out: Vector) -> None:
        count = 0
        for position in range(self.size):
            level = self.level(position)
            out.index[count], out.value[count] = position, level
            count += 1 if level != 0.0 else 0
        out.count = count

    def load(self, values: Vector) -> None:
        self.value[:] = 0.0
        values.scatter(self.value, 1.0)

    def excess(self, position: int) -> float:
        """How far the value lies outside its interval; negative inside."""
        return float(max(self.low[position] - self.value[position], self.value[position] - self.high[position]))

    def way_out(self, position: int) -> int:
        return 1 if self.value[position] > self.high[position] else -1

    def worst_excess(self) -> float:
        """Infinite if a value is not a number."""
        worst = 0.0
        for position in range(self.size):
            worst = max(worst, self.excess(position)) if abs(self.value[position]) < inf else inf
        return worst

    def cross(self, position: int, way: int) -> float:
        """Pass an edge, and return the change of level."""
        v = self.variable[position]
        change: float = way * self.span[position]
        self.stairs.place[v] += 2 * way
        self.seat(position)
        return float(change)

    def settle(self, tolerance: float) -> None:
        """Move each variable to the level whose interval holds its value, as far as that level is finite."""
        for position in range(self.size):
            while self.excess(position) > tolerance and self.span[position] < inf:
                self.cross(position, self.way_out(position))

    def stretch(self, tolerance: float) -> None:
        """Shift each edge that its value has passed, to a little beyond that value."""
        for position in range(self.size):
            if self.excess(position) > tolerance:
                way = self.way_out(position)
                self.move_edge(position, way, self.value[position] + way * tolerance * self.stairs.noise())

    def perturb(self, size: float, only_tight: bool) -> None:
        """Widen intervals by random amounts, so that no two edges are met at once. A single point stays one."""
        for position in range(self.size):
            low, high, value = self.low[position], self.high[position], self.value[position]
            if low < high:
                if low > -inf and not (only_tight and value - low > size):
                    self.move_edge(position, -1, low - size * (1.0 + abs(low)) * self.stairs.noise())
                if high < inf and not (only_tight and high - value > size):
                    self.move_edge(position, 1, high + size * (1.0 + abs(high)) * self.stairs.noise())

    def move_edge(self, position: int, way: int, to: float) -> None:
        self.stairs.shift(self.variable[position], way, to)
        self.seat(position)

    def set_aside(self, position: int) -> None:
        """Make a column look optimal until it is next seated."""
        self.low[position], self.high[position] = -inf, inf

    def level_array(self) -> Reals:
        levels = Vector(self.size)
        self.levels(levels)
        return levels.toarray()
