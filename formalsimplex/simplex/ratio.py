"""The long-step ratio test: how far to go along a column, and which row leaves.

As the entering variable moves, each row's value moves at a rate `alpha` toward an end of its interval, a *breakpoint*.
Passing it lowers the objective's rate of improvement, the *slope*, by `|alpha|` times the row's jump in level. For most
rows that jump is infinite. The test passes breakpoints while the objective still improves. On the primal tableau that
is a long-step phase 1, and on the formal tableau it is the bound-flipping ratio test.

Breakpoints are taken in groups, by Harris's rule: a group holds all that can be reached while no row overshoots its
breakpoint by more than the Harris tolerance, and the largest alpha in the group is the safest pivot.

P. M. J. Harris, "Pivot selection methods of the Devex LP code", Mathematical Programming 5 (1973), 1-28.
I. Maros, "A generalized dual phase-2 simplex algorithm", European Journal of Operational Research 149 (2003), 1-16.
A. Koberstein, "Progress in the dual simplex algorithm for solving large scale LP problems: techniques for a fast and
stable implementation", Computational Optimization and Applications 41 (2008), 185-204.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import ABOVE, BASIC, BELOW
from formalsimplex.base.tolerances import BACK_OFF_SHARE, HARRIS_SHARE, TEXTBOOK_HARRIS, TIE

if not cython.compiled:
    from formalsimplex.base.workspace import spare_ints, spare_reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.staircase import Axis

MANY_BREAKPOINTS = 256  # With more, the nearest are passed without being sorted,
BULK_SHARE = 0.9  # until this share of the slope is gone. The rest leaves a choice of pivots.
FAR = 1e100  # Beyond any breakpoint, but finite, so that a row with none ahead fails the same comparison.


class RatioTest:
    """Finds the step along a column, the leaving row, and the breakpoints that are passed on the way.

    After `long_step`, `leaving` is a row or -1, and the first `passed` breakpoints in `order` are to be crossed.

    Breakpoint b belongs to row `position[b]`, is reached after a step of `ratio[b]`, and lowers the slope by `drop[b]`.
    A `plain` test takes no long step, as a `textbook` one does not: it stops in the first group.
    """

    def __init__(self, rows: Axis, textbook: bool, plain: bool = False) -> None:
        self.rows, self.textbook, self.plain = rows, textbook, plain or textbook
        room = (2 if self.rows.is_basic else 1) * self.rows.size + 1  # A basic variable may have both bounds ahead.
        self.position, self.order = spare_ints(room), spare_ints(room)
        self.heap, self.group_end = spare_ints(room), spare_ints(room)
        self.ratio, self.alpha, self.drop = spare_reals(room), spare_reals(room), spare_reals(room)
        self.count = self.waiting = self.bulk = self.passed = self.leaving = 0
        self.harris_tolerance = self.min_alpha = self.limit = self.step = self.leaving_alpha = 0.0
        self.nearest_tie = self.farthest_tie = 0.0  # The ratios at the two ends of the pivot's group.

    def set_tolerances(self, feasibility: float, min_alpha: float) -> None:
        self.harris_tolerance = min(HARRIS_SHARE * feasibility, TEXTBOOK_HARRIS if self.textbook else inf)
        self.min_alpha = min_alpha

    def long_step(self, column: Vector, direction: int, slope: float, own: float) -> float:
        """The length of the step: infinite for a ray, and `own` if the entering variable reaches its other bound.

        `slope` is the rate at which the objective improves at the start, and `own` the distance to that other bound.
        """
        self.collect(column, direction, slope, own)
        self.leaving, self.passed, self.step = -1, 0, own
        self.list_waiting()
        if self.waiting > MANY_BREAKPOINTS and own == inf and not self.plain:
            slope -= self.pass_in_bulk(BULK_SHARE * slope)
        self.bulk = self.passed
        for node in range(self.waiting // 2 - 1, -1, -1):
            self.sift_down(node, self.heap[node])
        groups = 0
        while self.waiting > 0:
            first = self.group_end[groups - 1] if groups else self.bulk
            last = self.group_end[groups] = self.take_group(first, own)
            if last == first:
                break
            groups += 1
            slope -= self.drop_of(first, last)
            if not slope > self.harris_tolerance:
                self.choose_pivot(groups)
                break
            self.passed = last
        if self.textbook:
            self.pass_ties_into_bounds()
        return self.step

    def collect(self, column: Vector, direction: int, slope: float, own: float) -> None:
        """Keep the breakpoints that lie before `limit`, the nearest one so far that alone would end the step."""
        sign = -1.0 * direction
        self.count, self.limit = 0, min(own * (1.0 + TIE) + self.harris_tolerance, FAR)
        for k in range(column.count):
            i, alpha = column.index[k], sign * column.value[k]
            value = self.rows.value[i]
            room = max((self.rows.high[i] - value) * alpha, (self.rows.low[i] - value) * alpha)
            if room <= self.limit * alpha * alpha and abs(alpha) > self.min_alpha:
                self.add_breakpoints(i, alpha, slope)

    def add_breakpoints(self, i: int, alpha: float, slope: float) -> None:
        side = 1 if alpha > 0.0 else -1
        drop = inf if self.plain else abs(alpha) * self.rows.span[i]
        self.add(i, alpha, self.rows.high[i] if side > 0 else self.rows.low[i], drop, slope)
        if self.rows.is_basic and drop < slope and self.rows.stairs.status[self.rows.variable[i]] * side < 0:
            # It comes inside its bounds, and may leave them again at the far one.
            self.add(i, alpha, self.rows.stairs.next_level(self.rows.variable[i], BASIC, side), drop, slope)

    def add(self, i: int, alpha: float, bound: float, drop: float, slope: float) -> None:
        b = self.count
        self.position[b], self.alpha[b], self.drop[b] = i, alpha, drop
        self.ratio[b] = (bound - self.rows.value[i]) / alpha
        self.count += 1
        if drop >= slope:
            self.limit = min(self.limit, self.harris_ratio(b))

    def harris_ratio(self, b: int) -> float:
        """The step at which the row has overshot this breakpoint by the Harris tolerance."""
        return float(max(self.ratio[b] * (1.0 + TIE) + self.harris_tolerance / abs(self.alpha[b]), 0.0))

    def list_waiting(self) -> None:
        waiting = 0
        for b in range(self.count):
            self.heap[waiting] = b
            waiting += 1 if self.ratio[b] <= self.limit else 0
        self.waiting = waiting

    def pass_in_bulk(self, allowed: float) -> float:
        """Pass the nearest breakpoints unsorted, by a quickselect. Return their total drop, at most `allowed`."""
        first, last, total = 0, self.waiting, 0.0
        while last - first > MANY_BREAKPOINTS // 4:
            middle, drop = self.partition(first, last), 0.0
            if middle == first:
                break
            for k in range(first, middle):
                drop += self.drop[self.heap[k]]
            if total + drop <= allowed:
                first, total = middle, total + drop
            else:
                last = middle
        for k in range(first):
            self.order[k] = self.heap[k]
        for k in range(first, self.waiting):
            self.heap[k - first] = self.heap[k]
        self.passed, self.waiting = first, self.waiting - first
        return total

    def partition(self, first: int, last: int) -> int:
        """Move the breakpoints nearer than a median of three to the front. Return their end, which is before `last`."""
        a, b = self.ratio[self.heap[first]], self.ratio[self.heap[(first + last) // 2]]
        c = self.ratio[self.heap[last - 1]]
        median, middle = max(min(a, b), min(max(a, b), c)), first
        for k in range(first, last):
            breakpoint_ = self.heap[k]
            self.heap[k], self.heap[middle] = self.heap[middle], breakpoint_
            middle += 1 if self.ratio[breakpoint_] < median else 0
        return middle

    def sift_down(self, node: int, b: int) -> None:
        child = 2 * node + 1
        while child < self.waiting:
            sibling = min(child + 1, self.waiting - 1)
            child += 1 if self.ratio[self.heap[sibling]] < self.ratio[self.heap[child]] else 0
            if self.ratio[b] <= self.ratio[self.heap[child]]:
                break
            self.heap[node] = self.heap[child]
            node, child = child, 2 * child + 1
        self.heap[node] = b

    def take_group(self, first: int, own: float) -> int:
        """Move the next group to `order[first:]` and return its end. It is empty if `own` is within its reach."""
        last, reach = first, inf
        while self.waiting > 0 and self.ratio[self.heap[0]] <= reach:
            self.order[last] = self.heap[0]
            reach = min(reach, self.harris_ratio(self.heap[0]))
            last += 1
            self.waiting -= 1
            self.sift_down(0, self.heap[self.waiting])
        return first if own <= reach else last

    def drop_of(self, first: int, last: int) -> float:
        total = 0.0
        for k in range(first, last):
            total += self.drop[self.order[k]]
        return total

    def choose_pivot(self, groups: int) -> None:
        """Pivot in the last group, or in an earlier one if that avoids a pivot far smaller than those passed."""
        largest = 0.0
        for k in range(self.bulk, self.group_end[groups - 1]):
            largest = max(largest, abs(self.alpha[self.order[k]]))
        for group in range(groups - 1, -1, -1):
            self.passed = self.group_end[group - 1] if group else self.bulk
            b = self.best_of(self.passed, self.group_end[group])
            self.leaving, self.leaving_alpha, self.step = self.position[b], self.alpha[b], self.ratio[b]
            self.nearest_tie = self.ratio[self.order[self.passed]]
            self.farthest_tie = self.ratio[self.order[self.group_end[group] - 1]]
            if abs(self.alpha[b]) >= min(BACK_OFF_SHARE * largest, 1.0):
                return

    def best_of(self, first: int, last: int) -> int:
        """Choose the pivot among `order[first:last]`: the largest alpha, or in a textbook solve the first variable.

        A plain test takes the first variable among equal alphas too. Of one row's two breakpoints it takes the nearer.
        """
        best: int = self.order[first]
        for k in range(first + 1, last):
            b = self.order[k]
            if self.textbook or (self.plain and abs(self.alpha[b]) == abs(self.alpha[best])):
                is_better = self.rows.variable[self.position[b]] < self.rows.variable[self.position[best]]
            else:
                is_better = abs(self.alpha[b]) > abs(self.alpha[best])
            if is_better:
                best = b
        return best

    def ties(self) -> dict[int, int]:
        """Return the rows of the pivot's group, each with its nearer breakpoint there."""
        found: dict[int, int] = {}
        for b in range(self.count):
            is_tied = self.nearest_tie <= self.ratio[b] <= self.farthest_tie
            if is_tied and self.position[b] not in found:
                found[self.position[b]] = b
        return found

    def stop_at(self, b: int) -> float:
        """Take another breakpoint of the pivot's group as the pivot, and return the step to it."""
        self.leaving, self.leaving_alpha, self.step = self.position[b], self.alpha[b], self.ratio[b]
        if self.textbook:
            self.pass_ties_into_bounds()
        return float(self.step)

    def pass_ties_into_bounds(self) -> None:
        """Pass the breakpoints of the infeasible rows that the step brings exactly to a bound.

        In a hand calculation such a variable no longer counts as infeasible.
        """
        reach = self.step * (1.0 + TIE)
        self.passed = 0
        for b in range(self.count):
            status = self.rows.stairs.status[self.rows.variable[self.position[b]]]
            is_reached = self.ratio[b] <= reach + self.harris_tolerance / abs(self.alpha[b])
            if (status == BELOW or status == ABOVE) and is_reached and self.position[b] != self.leaving:
                self.order[self.passed] = b
                self.passed += 1

    def cross_passed(self, changes: Vector) -> None:
        """Move the rows that were passed to their new levels, and list the changes of level."""
        changes.clear()
        for k in range(self.passed):
            b = self.order[k]
            changes.append(self.position[b], self.rows.cross(self.position[b], 1 if self.alpha[b] > 0.0 else -1))
