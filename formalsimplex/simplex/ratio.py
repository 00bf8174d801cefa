"""The ratio test: how far to go along a column, and which row leaves.

As the entering variable moves, each row's value heads for an edge of its interval. Passing that breakpoint lowers the
rate of improvement, the slope, by the row's speed times its jump in level; for most rows the jump is infinite. The
walk passes breakpoints while the objective still improves. On the primal tableau that is a long-step phase 1, and on
the formal tableau the bound-flipping ratio test.

Breakpoints are taken in groups, after Harris (1973): a group holds all that can be reached while no row overshoots
by more than the tolerance, and its fastest row gives the safest pivot.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

from formalsimplex.arrays import spare_ints, spare_reals
from formalsimplex.basis_status import ABOVE, BASIC, BELOW
from formalsimplex.tolerances import BACK_OFF_SHARE, TIE

if not cython.compiled:
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.vector import Vector

FAR = 1e100  # Beyond any breakpoint, but finite, so that a row with no edge ahead fails the same comparison.


class RatioTest:
    """After `walk`, `leaving` is a row or -1, and the first `passed` breakpoints in `order` are to be crossed."""

    def __init__(self, rows: Axis, textbook: bool) -> None:
        self.rows, self.textbook = rows, textbook
        capacity = (2 if rows.is_basic else 1) * rows.size + 1  # A basic variable may have both its bounds ahead.
        self.position, self.order, self.heap, self.group_end = (
            spare_ints(capacity),
            spare_ints(capacity),
            spare_ints(capacity),
            spare_ints(capacity),
        )
        self.distance, self.rate, self.drop = spare_reals(capacity), spare_reals(capacity), spare_reals(capacity)
        self.count = self.waiting = self.passed = self.leaving = 0
        self.overshoot = self.least_rate = self.limit = self.step = self.leaving_rate = 0.0

    def walk(self, column: Vector, way: int, slope: float, own: float) -> float:
        """The length of the step: infinite for a ray, and `own` if the entering variable reaches its own next edge."""
        self.collect(column, way, slope, own)
        self.build_heap()
        self.leaving, self.passed, self.step = -1, 0, own
        groups = 0
        while self.waiting > 0:
            first = self.group_end[groups - 1] if groups else 0
            last = self.group_end[groups] = self.take_group(first, own)
            if last == first:
                break
            groups += 1
            slope -= self.drop_of(first, last)
            if slope <= self.overshoot:
                self.leave_in(groups)
                break
            self.passed = last
        if self.textbook:
            self.pass_ties_into_bounds()
        return self.step

    def collect(self, column: Vector, way: int, slope: float, own: float) -> None:
        """Keep the breakpoints that lie before `limit`, the nearest one so far that alone would end the walk."""
        rows, direction = self.rows, -1.0 * way
        self.count, self.limit = 0, min(own * (1.0 + TIE) + self.overshoot, FAR)
        for k in range(column.count):
            i, rate = column.index[k], direction * column.value[k]
            room = max((rows.high[i] - rows.value[i]) * rate, (rows.low[i] - rows.value[i]) * rate)
            if room <= self.limit * rate * rate and abs(rate) > self.least_rate:
                self.add_breakpoints(i, rate, slope)

    def add_breakpoints(self, i: int, rate: float, slope: float) -> None:
        rows, side = self.rows, 1 if rate > 0.0 else -1
        drop = inf if self.textbook else abs(rate) * rows.span[i]
        self.add(i, rate, rows.high[i] if side > 0 else rows.low[i], drop, slope)
        if rows.is_basic and drop < slope and rows.stairs.place[rows.variable[i]] * side < 0:
            # It comes inside its bounds, and may leave them again at the far one.
            self.add(i, rate, rows.stairs.edge(rows.variable[i], BASIC, side), drop, slope)

    def add(self, i: int, rate: float, edge: float, drop: float, slope: float) -> None:
        b = self.count
        self.position[b], self.rate[b], self.drop[b] = i, rate, drop
        self.distance[b] = (edge - self.rows.value[i]) / rate
        self.count += 1
        if drop >= slope:
            self.limit = min(self.limit, self.reach_of(b))

    def reach_of(self, b: int) -> float:
        return float(max(self.distance[b] * (1.0 + TIE) + self.overshoot / abs(self.rate[b]), 0.0))

    def build_heap(self) -> None:
        waiting = 0
        for b in range(self.count):
            self.heap[waiting] = b
            waiting += 1 if self.distance[b] <= self.limit else 0
        self.waiting = waiting
        for node in range(waiting // 2 - 1, -1, -1):
            self.sift_down(node, self.heap[node])

    def sift_down(self, node: int, b: int) -> None:
        child = 2 * node + 1
        while child < self.waiting:
            sibling = min(child + 1, self.waiting - 1)
            child += 1 if self.distance[self.heap[sibling]] < self.distance[self.heap[child]] else 0
            if self.distance[b] <= self.distance[self.heap[child]]:
                break
            self.heap[node] = self.heap[child]
            node, child = child, 2 * child + 1
        self.heap[node] = b

    def take_group(self, first: int, own: float) -> int:
        """Move the next group to `order[first:]` and return its end. It is empty if `own` is within its reach."""
        last, reach = first, inf
        while self.waiting > 0 and self.distance[self.heap[0]] <= reach:
            self.order[last] = self.heap[0]
            reach = min(reach, self.reach_of(self.heap[0]))
            last += 1
            self.waiting -= 1
            self.sift_down(0, self.heap[self.waiting])
        return first if own <= reach else last

    def drop_of(self, first: int, last: int) -> float:
        total = 0.0
        for k in range(first, last):
            total += self.drop[self.order[k]]
        return total

    def leave_in(self, groups: int) -> None:
        """Pivot in the last group, or in an earlier one if that avoids a pivot far smaller than those passed."""
        fastest = 0.0
        for k in range(self.group_end[groups - 1]):
            fastest = max(fastest, abs(self.rate[self.order[k]]))
        for group in range(groups - 1, -1, -1):
            self.passed = self.group_end[group - 1] if group else 0
            b = self.best_of(self.passed, self.group_end[group])
            self.leaving, self.leaving_rate, self.step = self.position[b], self.rate[b], self.distance[b]
            if abs(self.rate[b]) >= min(BACK_OFF_SHARE * fastest, 1.0):
                return

    def best_of(self, first: int, last: int) -> int:
        """The fastest row, or in a textbook the first variable. Of one row's two breakpoints, the nearer."""
        best = self.order[first]
        for k in range(first + 1, last):
            b = self.order[k]
            if self.textbook:
                is_better = self.rows.variable[self.position[b]] < self.rows.variable[self.position[best]]
            else:
                is_better = abs(self.rate[b]) > abs(self.rate[best])
            if is_better:
                best = b
        return int(best)

    def pass_ties_into_bounds(self) -> None:
        """By hand, a variable that has just reached the bound that it broke no longer counts as infeasible."""
        rows, reach = self.rows, self.step * (1.0 + TIE)
        self.passed = 0
        for b in range(self.count):
            place = rows.stairs.place[rows.variable[self.position[b]]]
            is_reached = self.distance[b] <= reach + self.overshoot / abs(self.rate[b])
            if (place == BELOW or place == ABOVE) and is_reached and self.position[b] != self.leaving:
                self.order[self.passed] = b
                self.passed += 1

    def cross_passed(self, changes: Vector) -> None:
        """Move the rows that were passed to their new levels, and list the changes of level."""
        changes.clear()
        for k in range(self.passed):
            b = self.order[k]
            changes.append(self.position[b], self.rows.cross(self.position[b], 1 if self.rate[b] > 0.0 else -1))
