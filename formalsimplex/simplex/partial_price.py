"""Partial PRICE: nonbasic variables that are not about to enter are left out of the pivot row.

A fixed variable never enters, on either side. And on the formal side, nearly every variable that enters is among the
fifth with the least *dual slack*, the size of its reduced cost. The others are skipped by PRICE, by the ratio test and
by the update of the prices. The loop may go on until the prices have wandered by a fair part of that slack, its *step
budget*. Then, and at each refactorisation, all prices are computed anew and another set is chosen.

A skipped variable may still turn out to have a reduced cost of the wrong sign. It then gets a cost shift, as after
round-off, which is taken back as soon as the variable has slack again. The primal side mends what is left.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import SHIFT_MARGIN

if not cython.compiled:
    from formalsimplex.base.workspace import spare_reals, zero_flags, zero_reals
    from formalsimplex.simplex.loop import Loop
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau

MIN_COLUMNS = 8000  # Nonbasic variables. With fewer, the factors take most of a pivot's time, and misses cost more.
MIN_DENSITY = 0.05  # Of the pivot rows. Sparser ones cost less than computing all prices anew.
FIRST_SHARE, MIN_SHARE, MAX_SHARE = 0.25, 0.05, 0.6
SHORT_LIFE, GROWTH = 30, 1.2  # A choice that spends its step budget in so few iterations makes the share grow.
LONG_LIFE, SHRINKAGE = 50, 0.93
MISS_GROWTH = 1.15  # After a choice that has missed a wrong price.
FREE_MISSES, MISS_RATE, FIRST_REST = 30, 0.01, 500  # With more misses an iteration, it pauses for a while.
STEP_BUDGET = 0.2  # As a share of the least slack that is skipped.
SAMPLES = 128  # The slack from which variables are skipped is a quantile of this many.


class PartialPrice:
    """Chooses which nonbasic variables PRICE skips.

    `share` is the part of them that stays active. It grows when choices are short-lived, and shrinks when they last.
    """

    def __init__(self, loop: Loop, primal: WorkingTableau, nonbasic: Axis) -> None:
        self.loop, self.primal, self.nonbasic, self.stairs = loop, primal, nonbasic, nonbasic.stairs
        self.is_allowed = self.is_on = self.omits_fixed = False
        self.share, self.chosen_at = FIRST_SHARE, 0
        self.misses = self.rest = self.rested_at = 0  # After many misses it pauses, for longer each time.

    def begin_phase(self) -> None:
        """Start to skip variables. Call it only in a phase after which all prices are computed anew."""
        self.is_active, self.sample = zero_flags(len(self.stairs.status)), spare_reals(SAMPLES)
        self.cost_shift = zero_reals(len(self.stairs.status))
        self.omit_fixed()

    def end_phase(self) -> None:
        if self.is_on or self.omits_fixed:
            self.primal.use_all_columns()
        self.is_allowed = self.is_on = self.omits_fixed = False
        self.loop.step_budget = inf

    def lift(self) -> None:
        """Stop skipping the variables that are far from entering. Fixed ones stay skipped."""
        if self.is_on:
            self.omit_fixed()
        self.is_on, self.loop.step_budget = False, inf

    def omit_fixed(self) -> None:
        self.mark_movable()
        self.omits_fixed = self.loop.rule.mark_needed(self.is_active) and self.primal.use_only_columns(self.is_active)
        self.is_allowed = self.omits_fixed

    def mark_movable(self) -> None:
        for v in range(len(self.is_active)):
            self.is_active[v] = 1 if self.stairs.lower[v] < self.stairs.upper[v] else 0

    def take_back_shifts(self, tolerance: float) -> None:
        """Take back each cost shift, and shift again whatever is then wrong. All prices must be up to date."""
        misses = 0
        for j in range(self.nonbasic.size):
            v = self.nonbasic.variable[j]
            if self.cost_shift[v] == 0.0 and self.nonbasic.violation(j) <= tolerance:
                continue
            is_unbounded = self.nonbasic.span[j] == inf
            misses += 1 if is_unbounded and self.nonbasic.violation(j) > tolerance else 0
            own_cost = self.stairs.cost[v] - self.cost_shift[v]
            self.nonbasic.shift(j, 1, own_cost)
            if is_unbounded and self.nonbasic.violation(j) > tolerance:
                margin = SHIFT_MARGIN * tolerance * self.stairs.noise()
                self.nonbasic.shift(j, 1, self.nonbasic.value[j] + self.nonbasic.direction_out(j) * margin)
            self.cost_shift[v] = self.stairs.cost[v] - own_cost
        self.misses += misses
        if misses:
            self.share *= MISS_GROWTH
        elif self.loop.iterations - self.chosen_at >= LONG_LIFE:
            self.share = max(self.share * SHRINKAGE, MIN_SHARE)

    def has_served(self) -> bool:
        """Whether any iteration has been made with the present choice."""
        return self.loop.iterations > self.chosen_at

    def note_budget_spent(self) -> None:
        if self.loop.iterations - self.chosen_at < SHORT_LIFE:
            self.share *= GROWTH

    def choose(self) -> None:
        """Choose anew which variables to skip, or skip none if that would not pay. All prices must be up to date."""
        if not self.is_allowed or self.loop.rows.is_basic or self.nonbasic.size < MIN_COLUMNS:
            return
        if self.share > MAX_SHARE or self.misses > FREE_MISSES + MISS_RATE * (self.loop.iterations - self.rested_at):
            self.rest, self.rested_at = 2 * self.rest + FIRST_REST, self.loop.iterations
            self.share, self.misses = FIRST_SHARE, 0
        is_long = self.loop.column_density >= MIN_DENSITY * (self.share if self.is_on else 1.0)
        if is_long and self.loop.iterations >= self.rested_at + self.rest:
            self.skip_distant()
        else:
            self.lift()

    def skip_distant(self) -> None:
        least = self.least_skipped_slack()
        self.mark_movable()
        for j in range(self.nonbasic.size):
            self.is_active[self.nonbasic.variable[j]] = 1 if -self.nonbasic.violation(j) <= least else 0
        self.loop.rule.mark_needed(self.is_active)
        self.primal.use_only_columns(self.is_active)
        self.is_on, self.chosen_at = True, self.loop.iterations
        self.loop.step_budget = STEP_BUDGET * least * STEP_BUDGET * least

    def least_skipped_slack(self) -> float:
        """Estimate the dual slack above which variables are skipped: the `share` quantile of a random sample."""
        for k in range(SAMPLES):
            slack, at = -self.nonbasic.violation(self.stairs.random_below(self.nonbasic.size)), k
            while at > 0 and self.sample[at - 1] > slack:
                self.sample[at] = self.sample[at - 1]
                at -= 1
            self.sample[at] = slack
        at = 0
        while at + 1 < self.share * SAMPLES and self.sample[at + 1] < inf:
            at += 1
        return float(self.sample[at])
