"""Variables as staircases, which is what lets one loop serve a tableau and its formal.

A variable's cost is a piecewise-linear function of its value. Plot the slope against the value, and you get a
staircase. For a variable with cost 5 that lies between 0 and 4:

    slope
      |                 |  AT_UPPER: the value is 4, and the price may be anything from 5 up
    5 |     +-----------+
      |     |   BASIC: the price is 5, and the value may be anything from 0 to 4
      |     |  AT_LOWER: the value is 0, and the price may be anything up to 5
      +-----0-----------4---- value

A variable's *price* is `y' a`, what the duals make of its column, so its reduced cost is `cost - price`. Each piece of
the staircase fixes one of the two coordinates, at its *level*, and leaves the other an *interval* between the levels
of the neighbouring pieces. The basis status names the piece:

    status    BELOW     AT_LOWER   BASIC   AT_UPPER   ABOVE
    level     -penalty   lower     cost     upper     +penalty

The statuses count from -2 to 2, so one step along the staircase adds 1, and the odd ones are nonbasic.

The penalty for leaving the bounds is infinite, except in the primal phase 1. A basis is optimal when every variable's
free coordinate lies in its interval. The formal tableau reads values as slopes and slopes as values, which is the dual
problem, and changes no variable.

R. Fourer, "A simplex algorithm for piecewise-linear programming I: Derivation and proof", Mathematical Programming 33
(1985), 204-233.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints, Reals
    from formalsimplex.base.basis_status import is_nonbasic
    from formalsimplex.base.nonbasic import move_to_finite_bounds
    from formalsimplex.base.workspace import spare_reals, zero_reals
    from formalsimplex.linalg.vector import Vector

# Lehmer's generator with Park and Miller's constants. NumPy's generators take longer to import than a small solve.
MODULUS = 2147483647
MULTIPLIER = 48271


class Staircases:
    """The owner of every variable's basis status and working costs and bounds. A `direction` is +1 up, or -1 down.

    The working levels differ from the true ones in phase 1, and after a shift or a perturbation.
    """

    def __init__(self, cost: Reals, lower: Reals, upper: Reals, status: Flags, seed: int) -> None:
        self.status = status
        size = len(self.status)
        self.cost, self.lower, self.upper = spare_reals(size), spare_reals(size), spare_reals(size)
        self.random, self.shifts, self.flips = seed % (MODULUS - 1) + 1, 0, 0
        self.set_true_levels(cost, lower, upper)

    def set_true_levels(self, cost: Reals, lower: Reals, upper: Reals) -> None:
        """Set the model's own costs and bounds. They are not copied, so after an edit to them `restore` is enough."""
        self.true_cost, self.true_lower, self.true_upper = cost, lower, upper
        if not len(self.true_cost) == len(self.true_lower) == len(self.true_upper) == len(self.status):
            raise ValueError("each variable needs a cost, two bounds and a status")
        self.restore()

    def restore(self) -> None:
        """Take back every shift, and end phase 1."""
        for v in range(len(self.status)):
            self.cost[v], self.lower[v], self.upper[v] = self.true_cost[v], self.true_lower[v], self.true_upper[v]
        self.penalty, self.is_shifted = inf, False
        self.move_nonbasics_to_finite_bounds()

    def load_costs(self, phase: int) -> None:
        """Set the working costs for a primal phase. In phase 1 they are 0, with a penalty of 1 outside the bounds."""
        for v in range(len(self.status)):
            self.cost[v] = 0.0 if phase == 1 else self.true_cost[v]
        self.penalty = 1.0 if phase == 1 else inf
        self.move_nonbasics_to_finite_bounds()

    def load_bounds(self, phase: int) -> None:
        """Set the working bounds for a formal phase. In phase 1 finite ones become 0, and infinite ones -1 or 1."""
        for v in range(len(self.status)):
            lower, upper = self.true_lower[v], self.true_upper[v]
            self.lower[v] = lower if phase == 2 else -1.0 if lower == -inf else 0.0
            self.upper[v] = upper if phase == 2 else 1.0 if upper == inf else 0.0
        self.move_nonbasics_to_finite_bounds()

    def move_nonbasics_to_finite_bounds(self) -> None:
        move_to_finite_bounds(self.status, self.lower, self.upper)

    def level(self, v: int, status: int) -> float:
        if status == BASIC:
            return float(self.cost[v])
        if status == AT_LOWER:
            return float(self.lower[v])
        if status == AT_UPPER:
            return float(self.upper[v])
        if status == AT_ZERO:
            return 0.0
        return self.penalty if status > 0 else -self.penalty

    def next_level(self, v: int, status: int, direction: int) -> float:
        """The level of the next piece in this direction, which is an end of the variable's interval.

        It is infinite where there is no such piece: no price takes a variable beyond its bounds, or moves a fixed one.
        """
        if status == AT_ZERO:
            return float(self.cost[v])
        if status * direction > 0 or (is_nonbasic(status) and self.lower[v] == self.upper[v]):
            return direction * inf
        return self.level(v, status + direction)

    def span(self, v: int) -> float:
        """How far the variable's level jumps when it passes an end of its interval."""
        return float(self.upper[v] - self.lower[v]) if is_nonbasic(self.status[v]) else self.penalty

    def climb(self, v: int, direction: int) -> None:
        """Move to the next piece: into the basis, or out of it."""
        self.status[v] = BASIC if self.status[v] == AT_ZERO else self.status[v] + direction

    def shift(self, v: int, direction: int, to: float) -> None:
        """Move the next level: a basic variable's bound, or a nonbasic one's cost. Equal bounds stay equal."""
        self.is_shifted = True
        self.shifts += 1
        if is_nonbasic(self.status[v]):
            self.cost[v] = to
        elif self.lower[v] == self.upper[v]:
            self.lower[v] = self.upper[v] = to
        elif self.status[v] + direction == AT_LOWER:
            self.lower[v], self.upper[v] = to, max(to, self.upper[v])
        else:
            self.lower[v], self.upper[v] = min(to, self.lower[v]), to

    def random_below(self, count: int) -> int:
        self.random = self.random * MULTIPLIER % MODULUS
        return self.random % count

    def noise(self) -> float:
        """A random number between 1 and 2."""
        self.random = self.random * MULTIPLIER % MODULUS
        return 1.0 + 1.0 * self.random / MODULUS


class Axis:
    """The rows or the columns of a tableau: each one's free coordinate `value`, which belongs in `[low, high]`.

    For basic variables that is the value, and for nonbasic ones the price. The primal tableau has the first kind on
    its rows, and the formal tableau on its columns. So whatever is said of bounds here is said of costs there.
    """

    def __init__(self, stairs: Staircases, variable: Ints, is_basic: bool) -> None:
        self.stairs, self.variable, self.is_basic = stairs, variable, is_basic
        self.size = len(self.variable)
        self.value, self.low, self.high = zero_reals(self.size), zero_reals(self.size), zero_reals(self.size)
        self.span = zero_reals(self.size)

    def load_interval(self, position: int) -> None:
        v = self.variable[position]
        self.low[position] = self.stairs.next_level(v, self.stairs.status[v], -1)
        self.high[position] = self.stairs.next_level(v, self.stairs.status[v], 1)
        self.span[position] = self.stairs.span(v)

    def load_intervals(self) -> None:
        for position in range(self.size):
            self.load_interval(position)

    def sync_statuses(self) -> None:
        """Make the basis statuses agree with the tableau, which may have repaired a singular basis."""
        for position in range(self.size):
            if is_nonbasic(self.stairs.status[self.variable[position]]) == self.is_basic:
                self.stairs.status[self.variable[position]] = BASIC if self.is_basic else AT_LOWER

    def level(self, position: int) -> float:
        return self.stairs.level(self.variable[position], self.stairs.status[self.variable[position]])

    def levels(self, out: Vector) -> None:
        count = 0
        for position in range(self.size):
            level = self.level(position)
            out.index[count], out.value[count] = position, level
            count += 1 if level != 0.0 else 0
        out.count = count

    def load_values(self, values: Vector) -> None:
        self.value[:] = 0.0
        values.scatter(self.value, 1.0)

    def violation(self, position: int) -> float:
        """How far the value lies outside its interval; negative inside."""
        return float(max(self.low[position] - self.value[position], self.value[position] - self.high[position]))

    def direction_out(self, position: int) -> int:
        return 1 if self.value[position] > self.high[position] else -1

    def worst_violation(self) -> float:
        """The largest violation of an interval: 0 if there is none, and infinity if a value is not finite."""
        worst = 0.0
        for position in range(self.size):
            worst = max(worst, self.violation(position)) if abs(self.value[position]) < inf else inf
        return worst

    def total_violation(self) -> float:
        total = 0.0
        for i in range(self.size):
            total += max(self.low[i] - self.value[i], self.value[i] - self.high[i], 0.0)
        return total

    def count_violations(self, tolerance: float) -> int:
        count = 0
        for position in range(self.size):
            count += 1 if self.violation(position) > tolerance else 0
        return count

    def cross(self, position: int, direction: int) -> float:
        """Pass an end of the interval with no pivot, as in a bound flip. Return the change of level."""
        v = self.variable[position]
        change: float = direction * self.span[position]
        self.stairs.status[v] += 2 * direction
        self.load_interval(position)
        return float(change)

    def flip_bounds(self, tolerance: float) -> bool:
        """Move each variable to the level whose interval holds its value, if that level is finite. True if any did."""
        flips = 0
        for position in range(self.size):
            while self.violation(position) > tolerance and self.span[position] < inf:
                self.cross(position, self.direction_out(position))
                flips += 1
        self.stairs.flips += flips
        return flips > 0

    def shift_bounds(self, tolerance: float) -> None:
        """Shift each end of an interval that its value has passed, to a little beyond that value."""
        for position in range(self.size):
            if self.violation(position) > tolerance:
                direction = self.direction_out(position)
                self.shift(position, direction, self.value[position] + direction * tolerance * self.stairs.noise())

    def perturb(self, size: float, only_tight: bool) -> None:
        """Widen intervals by random amounts, so that no two ends are met at once. A single point stays one."""
        for position in range(self.size):
            low, high, value = self.low[position], self.high[position], self.value[position]
            if low < high:
                if low > -inf and not (only_tight and value - low > size):
                    self.shift(position, -1, low - size * (1.0 + abs(low)) * self.stairs.noise())
                if high < inf and not (only_tight and high - value > size):
                    self.shift(position, 1, high + size * (1.0 + abs(high)) * self.stairs.noise())

    def shift(self, position: int, direction: int, to: float) -> None:
        self.stairs.shift(self.variable[position], direction, to)
        self.load_interval(position)

    def reject(self, position: int) -> None:
        """Keep a column from being chosen until its interval is next loaded."""
        self.low[position], self.high[position] = -inf, inf

    def level_array(self) -> Reals:
        levels = Vector(self.size)
        self.levels(levels)
        return levels.toarray()
