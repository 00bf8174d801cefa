"""The simplex loop. On a tableau it is the primal simplex method, and on the formal tableau the dual one.

With each variable on its level (staircase.py), the rows' values are `-T levels` and the columns' prices `T' levels`.
Nothing here knows which side it is on. The steps of an iteration have these usual names:

    here                      on the primal tableau    on the formal tableau
    rule.choose               CHUZC                    CHUZR
    tableau.column            FTRAN                    BTRAN and PRICE
    ratio.long_step           CHUZR                    CHUZC, with bound flipping
    tableau.row               BTRAN and PRICE          FTRAN
    rule.update               primal edge weights      dual edge weights
    tableau.pivot             update of the factors    update of the factors
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import MIN_PIVOT, NO_STEP, PERTURBATION, PIVOT_AGREEMENT, STALL
from formalsimplex.simplex.settings import Settings
from formalsimplex.simplex.stops import GOING, OPTIMAL, OUT_OF_WORK, REFACTORISE, STALLED, STEP_TOO_LONG, UNBOUNDED

if not cython.compiled:
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.ratio import RatioTest
    from formalsimplex.simplex.rules.base import Rule

# The work of an iteration, apart from the tableau's: a fixed part, and one for each entry of its column and its row.
ITERATION_WORK = 400
ENTRY_WORK = 4


class Loop:
    """Simplex iterations on one side's tableau.

    The last iteration stays on record: `entering` and `leaving` are a column and a row, or -1.

    `on_choice` hears of each iteration while nothing has changed yet. `updates` counts the iterations since values and
    prices were last computed anew, and `degenerate` the latest run of those that went nowhere.
    """

    def __init__(self, rule: Rule, settings: Settings) -> None:
        self.rule, self.tally = rule, settings.tally
        self.on_choice: Callable[[], None] | None = None
        self.tableau, self.rows, self.columns = self.rule.tableau, self.rule.rows, self.rule.columns
        self.ratio = RatioTest(self.rows, settings.textbook, settings.plain)
        self.column, self.passed = Vector(self.rows.size), Vector((2 if self.rows.is_basic else 1) * self.rows.size)
        self.row, self.repricing = Vector(self.columns.size), Vector(self.columns.size)
        self.iterations = self.updates = self.degenerate = self.rejected = self.direction = 0
        self.entering = self.leaving = -1
        self.work = self.work_limit = 0
        self.min_pivot, self.column_density, self.step_budget = MIN_PIVOT, 0.0, inf

    def iterate(self) -> int:
        """Make one pivot or bound flip. Return GOING, or another of stops.py to say why the loop must stop."""
        s = self.entering = self.rule.choose()
        if s < 0:
            return OPTIMAL
        direction = self.direction = self.columns.direction_out(s)
        self.tableau.column(s, 1.0, self.column)
        step = self.ratio.long_step(self.column, direction, self.columns.violation(s), self.columns.span[s])
        if self.step_budget < inf and not self.is_within_step_budget(step):
            return STEP_TOO_LONG
        if step == inf:
            return UNBOUNDED
        if self.rule.breaks_ties and self.ratio.leaving >= 0:
            with cython.gil:
                step = self.ratio.stop_at(self.rule.break_tie(s, self.ratio.ties()))
        r = self.leaving = self.ratio.leaving
        if r < 0:  # The entering variable flips to its other bound.
            self.announce()
            self.pass_breakpoints()
            self.column.scatter(self.rows.value, -self.columns.cross(s, direction))
            if self.tally is not None:
                self.tally.flipping += 1
            return self.count(step)
        element = -direction * self.ratio.leaving_alpha
        self.tableau.row(r, 1.0, self.row)
        if not (self.is_stable(element, self.row.at(s)) and abs(step) + abs(self.columns.value[s]) < inf):
            return self.distrust(s)
        self.announce()
        self.rule.update(r, s, element, self.column, self.row)
        self.pass_breakpoints()
        self.move(r, s, element, step)
        self.tableau.pivot(r, s, element)
        self.load_pivoted(r, s)
        return self.count(step)

    def is_within_step_budget(self, step: float) -> bool:
        """Charge this step to the step budget of partial PRICE, and return whether any is left.

        A skipped row is taken to move as the typical active one does, so the squares of its moves add up.
        """
        self.step_budget -= step * step * self.column.squared_norm() / self.rows.size
        return self.step_budget >= 0.0

    def announce(self) -> None:
        if self.on_choice is not None:
            with cython.gil:
                self.call_on_choice()

    def call_on_choice(self) -> None:
        assert self.on_choice is not None
        self.on_choice()

    def pass_breakpoints(self) -> None:
        """Move the rows that the step passed to their new levels, and update the prices to match."""
        self.ratio.cross_passed(self.passed)
        if self.passed.count:
            self.tableau.transposed_times(self.passed, 1.0, self.repricing)
            self.repricing.scatter(self.columns.value, 1.0)
            self.rule.pricing.notice(self.repricing)

    def move(self, r: int, s: int, element: float, step: float) -> None:
        """Update values and prices, and take the two variables one piece along their staircases."""
        direction, side = self.direction, -self.direction if element > 0.0 else self.direction
        if self.tally is not None:
            self.tally.note_pivot(self.rows, self.columns, r, side, self.row, 1.0)
            self.tally.flipping += 1 if self.passed.count and not self.rows.is_basic else 0
        if step < 0.0:  # The row is a little past its bound. Shifting the bound keeps the objective from going back.
            if -step * abs(element) > NO_STEP * (1.0 + abs(self.rows.value[r])):
                self.rows.shift(r, side, self.rows.value[r])
            step = 0.0
        price_step = (
            (self.columns.high[s] if direction > 0 else self.columns.low[s]) - self.columns.value[s]
        ) / element
        self.column.scatter(self.rows.value, -direction * step)
        self.row.scatter(self.columns.value, price_step)
        self.rows.value[r] = self.columns.level(s) + direction * step
        self.columns.value[s] = self.rows.level(r) + price_step
        self.rows.stairs.climb(self.columns.variable[s], direction)
        self.rows.stairs.climb(self.rows.variable[r], side)

    def load_pivoted(self, r: int, s: int) -> None:
        """Reload the intervals of row r and column s, whose variables have changed places, and tell the rule."""
        self.rows.load_interval(r)
        self.columns.load_interval(s)
        self.rule.pricing.notice(self.row)
        self.rule.pivoted(r, s)

    def is_stable(self, element: float, from_row: float) -> bool:
        """Whether the pivot is large enough, and its value from the column agrees with that from the row."""
        return self.min_pivot <= abs(element) < inf and abs(element - from_row) <= PIVOT_AGREEMENT * abs(element)

    def distrust(self, s: int) -> int:
        """Handle an unstable pivot: ask for a refactorisation, or reject column s if the factors are fresh."""
        if self.updates > 0:
            return REFACTORISE
        self.reject(s)
        return GOING

    def reject(self, s: int) -> None:
        self.columns.reject(s)
        self.rejected += 1

    def count(self, step: float) -> int:
        """Record an iteration and its work. Return GOING, REFACTORISE or STALLED."""
        self.iterations += 1
        self.updates += 1
        self.work += ITERATION_WORK + ENTRY_WORK * (self.column.count + self.row.count)
        self.work += self.tableau.take_work() + self.rule.pricing.take_work()
        self.column_density = self.column.mean_density(self.column_density)
        self.degenerate = 0 if step > NO_STEP else self.degenerate + 1
        if self.tableau.is_refactorisation_due():
            return REFACTORISE
        return STALLED if self.degenerate >= STALL else GOING

    def run(self, allowance: int) -> int:
        """Iterate at most `allowance` times, within the work limit. Return one of stops.py."""
        for _ in range(allowance):
            stop = self.iterate() if self.work < self.work_limit else OUT_OF_WORK
            if stop != GOING:
                return stop
        return GOING

    # ---- For the side that runs this loop ----

    def set_tolerances(self, feasibility: float, min_alpha: float) -> None:
        self.rule.set_tolerance(feasibility)
        self.ratio.set_tolerances(feasibility, min_alpha)

    def begin_phase(self) -> None:
        self.degenerate, self.min_pivot = 0, MIN_PIVOT
        self.tableau.take_work()  # Work from before the phase, such as a query of the tableau, is not charged.

    def exchange_at(self, r: int, s: int) -> bool:
        """Pivot at (r, s), updating the edge weights but neither values nor prices.

        Return False if the pivot would be unstable, or if the basis had to be repaired after it.
        """
        if not (0 <= r < self.rows.size and 0 <= s < self.columns.size):
            raise IndexError("the tableau has no such entry")
        self.tableau.column(s, 1.0, self.column)
        self.tableau.row(r, 1.0, self.row)
        element = self.column.at(r)
        if not self.is_stable(element, self.row.at(s)):
            return False
        self.rule.update(r, s, element, self.column, self.row)
        self.tableau.pivot(r, s, element)
        self.updates += 1
        return not (self.tableau.is_refactorisation_due() and self.tableau.refactorise())

    def take_over(self, updates: int) -> None:
        """Go on from another loop, which has made this many updates to the same tableau."""
        self.updates = updates
        self.rule.pricing.forget()

    def note_refactorisation(self) -> None:
        self.updates, self.min_pivot = 0, MIN_PIVOT

    def end_stall(self) -> None:
        """Perturb the bounds that are tight, so that the next steps have some length."""
        self.rows.perturb(PERTURBATION, True)
        self.degenerate = 0

    def accept_small_pivots(self) -> bool:
        """Bring back the rejected columns, and take any pivot in them. False if that has been tried."""
        if self.min_pivot == 0.0:
            return False
        self.min_pivot = 0.0
        self.load_intervals()
        return True

    def load_intervals(self) -> None:
        """Read every interval from the staircases. That also brings back the columns that were rejected."""
        self.rows.load_intervals()
        self.columns.load_intervals()
        self.rule.pricing.forget()
        self.rejected = 0

    def compute_values(self) -> None:
        self.columns.levels(self.row)
        self.tableau.times(self.row, -1.0, self.column)
        self.rows.load_values(self.column)

    def compute_prices(self) -> None:
        self.rows.levels(self.column)
        self.tableau.transposed_times(self.column, 1.0, self.row)
        self.columns.load_values(self.row)
        self.rule.pricing.forget()
