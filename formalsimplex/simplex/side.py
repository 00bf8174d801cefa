"""A side: both phases of one method, on the primal tableau or on the formal one.

This is the outer loop, which refactorises the basis and confirms what the inner loop says. "Feasible", "unbounded" and
the rest are meant for the tableau that the side runs on. A feasible formal tableau is a dual feasible basis, and an
unbounded formal column proves the model infeasible.

Phase 1 starts from any basis, with no artificial variables. It replaces each finite slope of the staircases by 0 and
each infinite one by -1 or +1, so that the objective becomes the rows' total distance from their intervals.

P. Wolfe, "The composite simplex algorithm", SIAM Review 7 (1965), 42-54. A. Koberstein and U. H. Suhl, "Progress in the
dual simplex method for large scale LP problems: practical dual phase 1 algorithms", Computational Optimization and
Applications 37 (2007), 49-65.
"""

from __future__ import annotations

import weakref
from functools import partial
from math import inf
from time import perf_counter
from typing import Any

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.base.tolerances import COST_PERTURBATION, PERTURBATION
from formalsimplex.simplex.budget import Batches, Budget, Pausable
from formalsimplex.simplex.dual import DualLoop
from formalsimplex.simplex.settings import Precision, Settings
from formalsimplex.simplex.stops import (
    GOING,
    INFEASIBLE,
    OPTIMAL,
    OUT_OF_BUDGET,
    OUT_OF_WORK,
    REFACTORISE,
    STALLED,
    STEP_TOO_LONG,
    STUCK,
    UNBOUNDED,
)

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.simplex.loop import Loop
    from formalsimplex.simplex.partial_price import PartialPrice
    from formalsimplex.simplex.progress import ProgressGuard
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau

# A routine refactorisation computes values and prices anew only after an iteration for this many variables.
RECOMPUTE_SHARE = 40


class Side:
    """Runs both phases of one method.

    `basic` and `nonbasic` are the rows and columns of the `primal` tableau. `loop` works on this side's own tableau.
    """

    def __init__(self, primal: WorkingTableau, basic: Axis, nonbasic: Axis, method: str, settings: Settings) -> None:
        self.primal, self.basic, self.nonbasic, self.stairs = primal, basic, nonbasic, basic.stairs
        self.method, self.is_primal, self.textbook = method, method == "primal", settings.textbook
        view = (primal, basic, nonbasic) if self.is_primal else (primal.formal(), nonbasic, basic)
        self.loop: Loop = (DualLoop if method == "dual" else Loop)(settings.rule(*view), settings)
        self.loop.rule.attach(self)
        self.plain = settings.plain or method == "dual"
        self.guard, self.batches = ProgressGuard(basic, nonbasic, self.is_primal), Batches()
        self.partial_price = PartialPrice(self.loop, primal, nonbasic)
        self.follow(settings.is_followed)
        self.infeasibility_prices: Reals | None = None  # At the end of the primal phase 1.
        self.phase, self.tolerance, self.has_weights = 2, 0.0, False

    def follow(self, every_iteration: bool) -> None:
        self.follows_every_iteration = every_iteration
        self.loop.on_choice = partial(_announce_choice, weakref.proxy(self)) if every_iteration else None

    def solve(self, precision: Precision, budget: Budget, observer: Any, is_priced: bool) -> Pausable[int]:
        """Run phase 1 if it is needed, then phase 2, and return one of stops.py.

        `observer` is an `Observer` or None. `is_priced` says that the values and prices are already up to date.
        """
        self.budget, self.observer, self.is_priced = budget, observer, is_priced
        self.tolerance, self.shift_limit = precision.feasibility, 0.0 if self.textbook else precision.shift_limit
        self.trusts_updates = precision.trusts_updates and not self.textbook
        self.loop.set_tolerances(self.tolerance, precision.min_alpha)
        if not self.is_priced:
            self.loop.load_intervals()
            self.loop.compute_values()
        self.perturbs = precision.perturbs and not self.textbook
        if self.perturbs:
            self.loop.rows.perturb(PERTURBATION if self.is_primal else COST_PERTURBATION, False)
        if not self.is_primal and self.loop.rows.flip_bounds(self.tolerance):
            self.is_priced = False
        stop = OPTIMAL if self.is_feasible() else (yield from self.first_phase())
        return (yield from self.run_phase(2)) if stop == OPTIMAL else stop

    def is_feasible(self) -> bool:
        """Whether every row is in its interval, or so near it that a bound shift can stand in for phase 1."""
        return self.loop.rows.worst_violation() <= max(self.tolerance, self.shift_limit)

    def first_phase(self) -> Pausable[int]:
        self.is_priced = False
        self.load_phase(1)
        stop = yield from self.run_phase(1)
        if stop != OPTIMAL:
            return stop if stop == OUT_OF_BUDGET else STUCK
        self.infeasibility_prices = self.slopes_and_prices() if self.is_primal else None
        self.load_phase(2)
        self.loop.rows.flip_bounds(self.tolerance)
        return OPTIMAL if self.is_feasible() else INFEASIBLE

    def load_phase(self, phase: int) -> None:
        if self.is_primal:
            self.stairs.load_costs(phase)
        else:
            self.stairs.load_bounds(phase)
        self.loop.load_intervals()
        self.loop.compute_values()

    def run_phase(self, phase: int) -> Pausable[int]:
        self.phase = phase
        self.recompute_after = (self.basic.size + self.nonbasic.size) // RECOMPUTE_SHARE if self.perturbs else 0
        self.may_skip = self.perturbs and not self.plain and not (self.is_primal and phase == 1)
        self.loop.begin_phase()
        self.make_feasible()
        self.guard.begin_phase(self.loop.iterations)
        if self.observer is not None:
            self.observer.phase_started(self)
        stop = GOING
        try:
            while stop == GOING or stop == OUT_OF_WORK:
                if stop == OUT_OF_WORK:
                    yield
                stop = self.run_batch()
        finally:
            self.partial_price.end_phase()
        if self.observer is not None and stop != OUT_OF_BUDGET:
            self.observer.phase_ended(self, stop)
        return stop

    def run_batch(self) -> int:
        """Iterate for some hundredths of a second without the GIL. Limits and Ctrl-C are seen between batches."""
        allowance = 0 if self.budget.timed_out() else self.budget.allow(self.batches.size)
        if allowance <= 0 or not self.has_weights:
            if self.loop.columns.worst_violation() <= self.tolerance:
                return self.confirm(OPTIMAL)
            if allowance <= 0 or not self.compute_weights():
                return OUT_OF_BUDGET
        if self.may_skip:  # Only now does the rule know which variables it needs.
            self.partial_price.begin_phase()
            self.may_skip = False
        before, work, started = self.loop.iterations, int(self.loop.work), perf_counter()
        self.loop.work_limit = work + self.budget.work_limit - self.budget.work
        try:
            if self.follows_every_iteration:
                stop = self.observed_iterations(allowance)
            else:
                with cython.nogil:
                    stop = self.advance(allowance)
        finally:
            self.budget.spend(self.loop.iterations - before, self.loop.work - work, self.method)
            if self.loop.tally is not None and self.phase == 1:
                self.loop.tally.phase_1 += self.loop.iterations - before
        self.batches.took(self.loop.iterations - before, perf_counter() - started)
        if self.observer is not None:
            self.observer.after_batch(self)
        return stop

    def observed_iterations(self, allowance: int) -> int:
        """As `advance`, with the observer told of each."""
        last, stop = self.loop.iterations + allowance, GOING
        while stop == GOING and self.loop.iterations < last and self.has_weights:
            before, stop = self.loop.iterations, self.loop.run(1)
            if self.loop.iterations > before:
                self.observer.after_iteration(self)
            if stop == STALLED:
                self.observer.stalled(self)
            stop = self.confirm(stop)
        return stop

    def announce_choice(self) -> None:
        self.observer.before_iteration(self)

    def compute_weights(self) -> bool:
        """Compute the edge weights anew. Return False if the time runs out first."""
        batches, done = Batches(), 0
        self.loop.rule.start()
        while done < self.loop.columns.size and self.loop.rule.weighs_columns:
            if self.budget.timed_out():
                return False
            first, done, started = done, min(done + batches.size, self.loop.columns.size), perf_counter()
            with cython.nogil:
                self.loop.rule.weigh(first, done)
            batches.took(done - first, perf_counter() - started)
        self.has_weights = True
        return True

    def advance(self, allowance: int) -> int:
        """At most this many iterations, with the refactorisations between them."""
        last = self.loop.iterations + allowance
        while self.loop.iterations < last and self.has_weights:
            stop = self.confirm(self.loop.run(last - self.loop.iterations))
            if stop != GOING:
                return stop
        return GOING

    def confirm(self, stop: int) -> int:
        """Act on the reason for which the loop stopped. Return GOING to go on, or the stop that ends the phase."""
        if stop == REFACTORISE:
            return self.refactorise()
        if stop == STALLED:
            self.loop.end_stall()
        if stop == STALLED or stop == GOING or stop == OUT_OF_WORK:
            return GOING if stop == STALLED else stop
        if stop == STEP_TOO_LONG:
            self.partial_price.note_budget_spent()
            self.update_skipped(self.partial_price.has_served())
            return GOING
        if self.partial_price.is_on:  # No verdict stands without the skipped rows.
            self.update_skipped(False)
            return GOING
        is_plain = self.loop.rejected == 0 and (stop == OPTIMAL or self.phase == 2) and self.are_values_finite()
        if self.loop.updates > 0 and not (self.trusts_updates and is_plain):
            self.guard.note_setback()
            return self.refactorise()
        if stop == UNBOUNDED and self.phase == 1:  # Its objective is bounded, so this column is noise.
            self.loop.reject(self.loop.entering)
            return GOING
        return self.confirm_optimum() if stop == OPTIMAL else stop

    def are_values_finite(self) -> bool:
        total = 0.0
        for i in range(self.basic.size):
            total += self.basic.value[i]
        for j in range(self.nonbasic.size):
            total += self.nonbasic.value[j]
        return abs(total) < inf

    def confirm_optimum(self) -> int:
        """Return OPTIMAL, or GOING to retry the rejected columns once with any pivot allowed.

        If a rejected column still gains after that, the side can go no further, and the proof judges the answer.
        """
        return GOING if self.loop.rejected and self.loop.accept_small_pivots() else OPTIMAL

    def refactorise(self) -> int:
        """Refactorise, and recompute values and prices if that is due. Return GOING, or STUCK if progress has ended."""
        if self.guard.wants_accuracy():
            self.primal.prefer_accuracy()
        is_routine = self.primal.is_refactorisation_due() and not (self.partial_price.is_on or self.loop.rejected)
        repairs = self.primal.refactorise()
        if is_routine and not repairs and self.loop.updates < self.recompute_after:
            return GOING
        if repairs:
            self.guard.note_repair()
            self.has_weights = False
            self.partial_price.end_phase()
            self.basic.sync_statuses()
            self.nonbasic.sync_statuses()
            self.stairs.move_nonbasics_to_finite_bounds()
        if repairs or self.loop.rejected:
            self.loop.load_intervals()
        self.loop.note_refactorisation()
        self.loop.compute_values()
        if self.partial_price.is_on:
            self.partial_price.take_back_shifts(self.tolerance)
        self.make_feasible()
        self.partial_price.choose()
        return STUCK if self.guard.is_stuck(self.loop.iterations) else GOING

    def update_skipped(self, chooses_anew: bool) -> None:
        """Recompute the prices that partial PRICE has skipped. Then choose a new set to skip, or stop skipping."""
        self.loop.compute_values()
        self.partial_price.take_back_shifts(self.tolerance)
        self.is_priced = True
        self.make_feasible()
        if chooses_anew:
            self.partial_price.choose()
        else:
            self.partial_price.lift()

    def make_feasible(self) -> None:
        """Bring every row inside its interval, as the loop needs: flip it to another level, or else shift its bound."""
        if self.loop.rows.flip_bounds(self.tolerance) or not self.is_priced:
            self.loop.compute_prices()
        self.loop.rows.shift_bounds(self.tolerance)
        self.is_priced = False

    # ---- For the engine, between solves ----

    def take_over_from(self, other: Side | None) -> None:
        """Drop the edge weights, because another side has pivoted or the basis was repaired."""
        self.has_weights = False
        self.loop.take_over(other.loop.updates if other is not None else 0)

    def inherit(self, other: Side, index_map: Ints) -> None:
        """Go on from the side of an engine whose matrix was edited. `index_map` gives each variable's former number."""
        self.loop.take_over(other.loop.updates)
        self.has_weights = other.has_weights and self.loop.rule.inherit(other.loop.rule, index_map)

    def note_refactorisation(self) -> None:
        self.loop.note_refactorisation()

    def compute_solution(self) -> None:
        """Compute the values and prices of the present basis, for the present costs and bounds."""
        self.loop.load_intervals()
        self.loop.compute_values()
        self.loop.compute_prices()

    def slopes_and_prices(self) -> Reals:
        """For each variable, the slope that it sits on if it is on a row, and otherwise its price."""
        rows, columns = self.loop.rows, self.loop.columns
        slopes = np.empty(rows.size + columns.size)
        slopes[rows.variable], slopes[columns.variable] = rows.level_array(), columns.value
        return slopes

    def ray(self) -> Reals:
        """How each variable moves along the column that nothing blocks."""
        loop = self.loop
        ray = np.zeros(loop.rows.size + loop.columns.size)
        ray[loop.rows.variable] = -loop.direction * loop.column.toarray()
        ray[loop.columns.variable[loop.entering]] = loop.direction
        return ray

    def objective(self) -> float:
        """The objective with the working costs and bounds. It is monotone, while the true one swings with shifts."""
        return self.guard.objective()

    def infeasibility(self) -> float:
        """The objective of phase 1."""
        if self.phase == 2:
            return 0.0
        rows = self.loop.rows
        slopes = np.asarray(rows.level_array())
        bounds = np.where(np.abs(rows.low) < inf, rows.low, rows.high)
        return float(np.abs(slopes[slopes != 0]) @ np.abs(rows.value - bounds)[slopes != 0])


def _announce_choice(side: Any) -> None:
    """Tell the side's observer of a choice. `side` is a weak proxy, since a cycle would keep the engine in memory."""
    side.announce_choice()
