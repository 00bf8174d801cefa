"""The model while it is being reduced, and the solution while it is being restored.

Every reduction is valid for the model as it stands, and records a `PresolveStep`. Undoing that step turns a basic
solution of the model after it into one of the model before it, and an optimal one into an optimal one. Fixed columns
and dropped rows are too many for an object each, and are only listed.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from math import inf

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO
from formalsimplex.base.tolerances import PRESOLVE_FEASIBILITY
from formalsimplex.model.standard_form import StandardForm

if not cython.compiled:
    from formalsimplex.base.arrays import Flags
    from formalsimplex.base.workspace import spare_ints, zero_flags, zero_ints, zero_reals
    from formalsimplex.prepare.presolve.lines import MatrixLines, Ranges, difference

# A line is read again only after one change for every so many of its entries, or in the next round. Otherwise a
# long row would be read once for each column that leaves it.
ENTRIES_PER_CHANGE = 16
# The reductions that read whole lines for one pivot may together read each entry this often, so the time is linear.
READS_PER_ENTRY = 30


def at_most(left: float, right: float) -> bool:
    """Whether `left <= right` within the tolerance. Either may be infinite."""
    return left <= right or left - right < PRESOLVE_FEASIBILITY * (1 + min(abs(left), abs(right)))


def resting_place(lower: float, upper: float) -> int:
    """Where a variable with these bounds can be nonbasic."""
    if lower > -inf:
        return AT_LOWER
    return AT_UPPER if upper < inf else AT_ZERO


def value_at(place: int, lower: float, upper: float) -> float:
    if place == AT_ZERO:
        return 0.0
    return lower if place == AT_LOWER else upper


def mirrored(place: int, ratio: float) -> int:
    """The basis status of `ratio` times a variable whose status is `place`: a negative ratio swaps the bounds."""
    return -place if ratio < 0 and (place == AT_LOWER or place == AT_UPPER) else place


class PresolveMatrix:
    """A standard form under reduction, with a queue of the lines that have changed.

    A removed variable keeps the cost and the bounds that it had at that moment.
    """

    def __init__(self, form: StandardForm) -> None:
        self.lines = MatrixLines(form.matrix)
        self.cost, self.lower, self.upper = form.cost.copy(), form.lower.copy(), form.upper.copy()
        self.offset = form.offset
        count = len(form.cost)
        self.stands_for = np.arange(count, dtype=np.int32)  # The user's variable behind each, for traces.
        self.steps: list[PresolveStep] = []
        # The fixed columns and dropped rows in their order, and the basis status of each.
        self.settled, self.places, self.settled_count = spare_ints(count), zero_flags(count), 0
        self.size = count  # The lines that are left.
        self.effort = 0  # Entries read for pivots, the only work that is not linear by construction.
        self.activity = Ranges(self.lower, self.upper)
        self.measured = zero_flags(count)  # The row's activity is up to date.
        self.rebounded = zero_flags(count)  # Its bounds have changed, and its crossing lines are not yet queued.
        self.postponed = np.ones(count, np.int8)  # To be examined in the next round.
        self.has_postponed = True
        self.changes_due = zero_ints(count)
        self.queued = zero_flags(count)
        self.queue = zero_ints(count + 1)  # A ring.
        self.head = self.tail = 0

    def bound(self, variable: int, place: int) -> float:
        return value_at(place, self.lower[variable], self.upper[variable])

    def has_bound(self, variable: int, side: int) -> bool:
        return abs(self.bound(variable, side)) < inf

    def resting_place(self, variable: int) -> int:
        return resting_place(self.lower[variable], self.upper[variable])

    def is_fixed(self, variable: int) -> bool:
        return bool(self.lower[variable] == self.upper[variable])

    def is_free(self, variable: int) -> bool:
        return bool(self.lower[variable] == -inf and self.upper[variable] == inf)

    def remove(self, line: int) -> None:
        self.touch_crossing(line)
        self.lines.remove(line)
        self.size -= 1

    def settle(self, line: int, place: int) -> None:
        """Remove a line whose variable has this basis status for good."""
        self.remove(line)
        self.settled[self.settled_count], self.places[self.settled_count] = line, place
        self.settled_count += 1

    def record(self, step: PresolveStep) -> None:
        step.settled_before = self.settled_count
        self.steps.append(step)

    def set_bounds(self, variable: int, lower: float, upper: float) -> None:
        """Set a variable's bounds and queue it. After widening a column's, call `touch_crossing` for its rows too."""
        self.lower[variable], self.upper[variable] = lower, upper
        self.rebounded[variable] = True
        self.enqueue(variable)

    def drop_bound(self, column: int, side: int) -> None:
        """Make an implied bound infinite, so that no reduced cost can come to rest on it."""
        lower, upper = self.lower[column], self.upper[column]
        self.set_bounds(column, -inf if side == AT_LOWER else lower, inf if side == AT_UPPER else upper)
        self.touch_crossing(column)

    def shift_bounds(self, row: int, amount: float) -> None:
        """Move a constant term of a row to its bounds."""
        self.lower[row] = difference(self.lower[row], amount)
        self.upper[row] = difference(self.upper[row], amount)

    def subtract_from_costs(self, row: int, multiplier: float) -> None:
        lines = self.lines
        for k in range(lines.start[row], lines.end[row]):
            column = lines.other[k]
            self.cost[column] = difference(self.cost[column], multiplier * lines.value[k])
            self.enqueue(column)

    def touch_crossing(self, line: int) -> None:
        lines = self.lines
        for k in range(lines.start[line], lines.end[line]):
            crossing = lines.other[k]
            self.measured[crossing] = False
            self.changes_due[crossing] -= 1
            self.enqueue(crossing)

    def enqueue(self, line: int) -> None:
        if not self.queued[line]:
            self.queued[line] = True
            self.queue[self.tail] = line
            self.tail = self.tail + 1 if self.tail < self.lines.count else 0

    def dequeue(self) -> int:
        line = self.queue[self.head]
        self.head = self.head + 1 if self.head < self.lines.count else 0
        self.queued[line] = False
        return int(line)

    def start_round(self) -> None:
        self.changes_due[:] = 0
        if not self.has_postponed:
            return
        for line in range(self.lines.count - 1, -1, -1):
            if self.postponed[line]:
                self.postponed[line] = False
                self.enqueue(line)
        self.has_postponed = False

    def may_read(self, line: int) -> bool:
        """Whether a whole line may be read now. If not, it is queued for the next round."""
        if self.changes_due[line] > 0:
            self.postponed[line] = self.has_postponed = True
            return False
        self.changes_due[line] = self.lines.length(line) // ENTRIES_PER_CHANGE
        if self.rebounded[line]:
            self.rebounded[line] = False
            self.touch_crossing(line)
        return True

    def spend(self, reads: int) -> bool:
        """Charge the reading of so many entries, and return whether there was effort left for it."""
        self.effort += reads
        return self.effort - reads < READS_PER_ENTRY * self.lines.used

    def knows_activity(self, row: int) -> bool:
        """Update the range of a row's activity if the row may be read, and return whether it is up to date."""
        if (self.rebounded[row] or not self.measured[row]) and self.may_read(row):
            self.activity.measure(self.lines, row, self.lower[row], self.upper[row])
            self.measured[row] = True
        return bool(self.measured[row])

    def is_implied(self, column: int, side: int) -> bool:
        """Whether a column's bound is infinite, or follows from one of its rows and the other columns' bounds."""
        lines, activity = self.lines, self.activity
        if not self.has_bound(column, side):
            return True
        width = self.upper[column] - self.lower[column]
        for k in range(lines.start[column], lines.end[column]):
            row, rate = lines.other[k], side * lines.value[k]
            if (self.upper[row] < inf if rate > 0 else self.lower[row] > -inf) and self.knows_activity(row):
                room = activity.room_up[row] if rate > 0 else activity.room_down[row]
                if abs(rate) * width > room and self._implies(row, column, lines.value[k], side):
                    return True
        return False

    def _implies(self, row: int, column: int, value: float, side: int) -> bool:
        low, high = self.lower[row], self.upper[row]
        if side == AT_LOWER:
            return at_most(self.lower[column], self.activity.implied_low(row, column, value, low, high))
        return at_most(self.activity.implied_high(row, column, value, low, high), self.upper[column])


class Solution:
    """A basic solution of the presolve matrix at some moment. A row's reduced cost is its dual.

    While a nonbasic variable's bounds are equal, its place may name either. The step that parts them decides.
    """

    def __init__(self, lp: PresolveMatrix) -> None:
        self.lp, self.lines = lp, lp.lines
        self.statuses = zero_flags(self.lines.count)
        self.values, self.reduced_costs = zero_reals(self.lines.count), zero_reals(self.lines.count)

    def put(self, variable: int, place: int, value: float, reduced_cost: float) -> None:
        self.statuses[variable], self.values[variable], self.reduced_costs[variable] = place, value, reduced_cost

    def rest(self, column: int, place: int) -> None:
        """Put a removed column on one of the bounds with which it left."""
        self.put(column, place, self.lp.bound(column, place), 0.0)

    def activity(self, row: int) -> float:
        lines, total = self.lines, 0.0
        for k in range(lines.start[row], lines.end[row]):
            total += lines.value[k] * self.values[lines.other[k]]
        return total

    def reduced_cost(self, column: int) -> float:
        lines, total = self.lines, self.lp.cost[column]
        for k in range(lines.start[column], lines.end[column]):
            total -= lines.value[k] * self.reduced_costs[lines.other[k]]
        return float(total)

    def add_to_activities(self, column: int, value: float) -> None:
        lines = self.lines
        for k in range(lines.start[column], lines.end[column]):
            self.values[lines.other[k]] += lines.value[k] * value


class PresolveStep:
    """One reduction that was made.

    A step is made by `__new__` and then filled in, since a call of its class would turn each number into an object.
    """

    settled_before: int

    def postsolve(self, solution: Solution) -> None:
        raise NotImplementedError

    def carry(self, statuses: Flags) -> None:
        """Map a basis into the reduced model, in place. Most steps leave the statuses of what is kept alone."""
