"""The simplex loop. On a tableau it is the primal method, and on the formal tableau the formal method.

With each variable on its level (staircase.py), the rows' values are `-T levels` and the columns' prices `T' levels`.
An iteration takes a column whose price lies outside its interval, walks along it while the objective improves, and
pivots. Nothing here knows which side it is on.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

from formalsimplex.simplex.stops import GOING, OPTIMAL, STALLED, UNBOUNDED, WORN
from formalsimplex.tolerances import NO_STEP, PIVOT_AGREEMENT, STALL

if not cython.compiled:
    from formalsimplex.simplex.ratio import RatioTest
    from formalsimplex.simplex.rules.base import Rule
    from formalsimplex.tableau.vector import Vector


class Loop:
    """The last iteration stays on record: `entering` and `leaving` are a column and a row, or -1."""

    def __init__(self, rule: Rule, textbook: bool) -> None:
        self.rule, self.tableau, self.rows, self.columns = rule, rule.tableau, rule.rows, rule.columns
        self.ratio = RatioTest(self.rows, textbook)
        self.column, self.passed = (
            Vector(self.rows.size),
            Vector(2 * self.rows.size if self.rows.is_basic else self.rows.size),
        )
        self.row, self.repricing = Vector(self.columns.size), Vector(self.columns.size)
        self.iterations = self.age = self.idle = self.put_aside = self.way = 0
        self.entering = self.leaving = -1
        self.least_pivot = 0.0
        self.on_choice: Callable[[], None] | None = None  # Hears of each iteration while nothing has changed yet.

    def iterate(self) -> int:
        rows, columns, ratio = self.rows, self.columns, self.ratio
        s = self.entering = self.rule.choose()
        if s < 0:
            return OPTIMAL
        way = self.way = columns.way_out(s)
        self.tableau.column(s, 1.0, self.column)
        step = ratio.walk(self.column, way, columns.excess(s), columns.span[s])
        if step == inf:
            return UNBOUNDED
        r = self.leaving = ratio.leaving
        if r < 0:
            self.announce()
            self.pass_breakpoints()
            self.column.scatter(rows.value, -columns.cross(s, way))
            return self.count(step)
        element = -way * ratio.leaving_rate
        self.tableau.row(r, 1.0, self.row)
        if not self.is_sound(element, self.row.at(s)):
            return self.refuse(s)
        self.announce()
        self.rule.update(r, s, element, self.column, self.row)
        self.pass_breakpoints()
        self.move(r, s, element, step)
        self.tableau.pivot(r, s, element)
        self.reseat(r, s)
        return self.count(step)

    def announce(self) -> None:
        if self.on_choice is not None:
            self.on_choice()

    def pass_breakpoints(self) -> None:
        """The rows that the walk passed take their new levels, and the prices follow."""
        self.ratio.cross_passed(self.passed)
        if self.passed.count:
            self.tableau.transposed_times(self.passed, 1.0, self.repricing)
            self.repricing.scatter(self.columns.value, 1.0)
            self.rule.pricing.notice(self.repricing)

    def move(self, r: int, s: int, element: float, step: float) -> None:
        """Update values and prices, and take the two variables one level along their staircases."""
        rows, columns, stairs = self.rows, self.columns, self.rows.stairs
        way, side = self.way, -self.way if element > 0.0 else self.way
        if step < 0.0:  # The row is a little past its edge. Moving the edge keeps the objective from going back.
            if -step * abs(element) > NO_STEP * (1.0 + abs(rows.value[r])):
                rows.move_edge(r, side, rows.value[r])
            step = 0.0
        change = ((columns.high[s] if way > 0 else columns.low[s]) - columns.value[s]) / element
        self.column.scatter(rows.value, -way * step)
        self.row.scatter(columns.value, change)
        rows.value[r], columns.value[s] = columns.level(s) + way * step, rows.level(r) + change
        stairs.climb(columns.variable[s], way)
        stairs.climb(rows.variable[r], side)

    def reseat(self, r: int, s: int) -> None:
        self.rows.seat(r)
        self.columns.seat(s)
        self.rule.pricing.notice(self.row)
        self.rule.pivoted(r, s)

    def is_sound(self, element: float, twin: float) -> bool:
        """The pivot comes once from its column and once from its row, and the difference shows the tableau's error."""
        return abs(element) >= self.least_pivot and abs(element - twin) <= PIVOT_AGREEMENT * abs(element)

    def refuse(self, s: int) -> int:
        """Blame the tableau if it has aged, and otherwise the column."""
        if self.age > 0:
            return WORN
        self.columns.set_aside(s)
        self.put_aside += 1
        return GOING

    def count(self, step: float) -> int:
        self.iterations += 1
        self.age += 1
        self.idle = 0 if step > NO_STEP else self.idle + 1
        if self.tableau.is_worn():
            return WORN
        return STALLED if self.idle >= STALL else GOING

    def run(self, budget: int) -> int:
        for _ in range(budget):
            stop = self.iterate()
            if stop != GOING:
                return stop
        return GOING

    def seat(self) -> None:
        """Read every interval from the staircases. That also brings back the columns that were set aside."""
        self.rows.seat_all()
        self.columns.seat_all()
        self.rule.pricing.forget()
        self.put_aside = 0

    def compute_values(self) -> None:
        self.columns.levels(self.row)
        self.tableau.times(self.row, -1.0, self.column)
        self.rows.load(self.column)

    def compute_prices(self) -> None:
        self.rows.levels(self.column)
        self.tableau.transposed_times(self.column, 1.0, self.row)
        self.columns.load(self.row)
        self.rule.pricing.forget()
