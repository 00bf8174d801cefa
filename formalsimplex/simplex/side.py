"""Both phases of one method: the outer loop that refreshes the tableau and confirms what the inner loop says.

"Feasible", "unbounded" and the rest are meant for the tableau that the side runs on. A feasible formal tableau is a
dual feasible basis, and an unbounded formal column proves the model infeasible.

Phase 1 starts from any basis with no artificial variables. It replaces each finite slope of the staircases by 0 and
each infinite one by -1 or +1, so that the objective becomes the rows' total distance from their intervals.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from formalsimplex import tolerances
from formalsimplex.arrays import Reals
from formalsimplex.prepare.standard import StandardForm
from formalsimplex.result import Status
from formalsimplex.simplex.budget import Batches, Budget, OutOfBudget
from formalsimplex.simplex.loop import Loop
from formalsimplex.simplex.observer import Observer
from formalsimplex.simplex.rules.base import Rule
from formalsimplex.simplex.staircase import Axis
from formalsimplex.simplex.stops import GOING, INFEASIBLE, OPTIMAL, STALLED, STUCK, UNBOUNDED, WORN
from formalsimplex.tableau.base import WorkingTableau

RuleFactory = Callable[[WorkingTableau, Axis, Axis], Rule]

# A phase is stuck once refreshes have this often overturned its verdict, or found its basis singular or met before.
MOST_SETBACKS = 60
SETBACKS_BEFORE_CARE = 10


class Settings(NamedTuple):
    method: str  # "primal", "formal" or "dual"
    rule: RuleFactory
    dense: bool = False
    textbook: bool = False
    seed: int = 0


class Precision(NamedTuple):
    feasibility: float = tolerances.FINAL_FEASIBILITY
    least_rate: float = tolerances.LEAST_RATE


class Side:
    def __init__(
        self,
        form: StandardForm,
        primal: WorkingTableau,
        axes: tuple[Axis, Axis],
        settings: Settings,
        budget: Budget,
        observer: Observer,
    ) -> None:
        self.form, self.primal, self.budget, self.observer = form, primal, budget, observer
        self.method, self.textbook, self.is_primal = settings.method, settings.textbook, settings.method == "primal"
        self.basic, self.nonbasic = axes
        self.stairs = self.basic.stairs
        rule = settings.rule(primal, *axes) if self.is_primal else settings.rule(primal.formal(), *axes[::-1])
        if self.method == "dual":
            from formalsimplex.simplex.dual import DualLoop

            self.loop: Loop = DualLoop(rule, self.textbook)
        else:
            self.loop = Loop(rule, self.textbook)
        if observer.follows_every_iteration:
            self.loop.on_choice = lambda: observer.before_iteration(self)
        self.batches = Batches()
        self.visited: set[int] = set()  # The bases at which this phase has refreshed.
        self.infeasibility_prices: Reals | None = None  # At the end of the primal phase 1.
        self.phase, self.setbacks, self.tolerance, self.has_weights = 2, 0, tolerances.FEASIBILITY, False

    def solve(self, precision: Precision, *, perturb: bool) -> int:
        """Start from a freshly computed tableau, and end on one. Return one of stops.py."""
        loop, rows = self.loop, self.loop.rows
        self.tolerance = loop.rule.tolerance = precision.feasibility
        share = tolerances.OVERSHOOT_SHARE * self.tolerance
        loop.ratio.overshoot = min(tolerances.TEXTBOOK_OVERSHOOT, share) if self.textbook else share
        loop.ratio.least_rate = precision.least_rate
        loop.seat()
        loop.compute_values()
        if perturb:
            rows.perturb(tolerances.PERTURBATION, False)
        if not self.is_primal:
            rows.settle(self.tolerance)
        if not self._is_feasible():
            stop = self._first_phase()
            if stop != OPTIMAL:
                return stop
        return self._run_phase(2)

    def is_still_optimal(self, precision: Precision) -> bool:
        """After the shifts have been taken back. A textbook leaves this to the other side, which shows its tableau."""
        if self.textbook:
            return False
        self.loop.seat()
        self.loop.compute_values()
        self.loop.compute_prices()
        return max(self.basic.worst_excess(), self.nonbasic.worst_excess()) <= precision.feasibility

    def _is_feasible(self) -> bool:
        return self.loop.rows.worst_excess() <= max(self.tolerance, 0 if self.textbook else tolerances.NEARLY_FEASIBLE)

    def _first_phase(self) -> int:
        self._set_slopes(_signs_of_infinite, wall=1.0)
        if self._run_phase(1) != OPTIMAL:
            return STUCK
        self.infeasibility_prices = self.slopes_and_prices() if self.is_primal else None
        self._set_slopes(lambda slopes: slopes, wall=np.inf)
        self.loop.rows.settle(self.tolerance)
        return OPTIMAL if self._is_feasible() else INFEASIBLE

    def _set_slopes(self, change: Callable[[Reals], Reals], wall: float) -> None:
        """What the primal side calls slopes are the costs and walls. For the formal side they are the bounds."""
        stairs = self.stairs
        if self.is_primal:
            stairs.load(change(self.form.cost), stairs.lower, stairs.upper)
            stairs.wall = wall
        else:
            stairs.load(stairs.cost, change(self.form.lower), change(self.form.upper))
        self.loop.seat()
        self.loop.compute_values()

    def _run_phase(self, phase: int) -> int:
        loop = self.loop
        self.phase, self.setbacks, loop.idle, loop.least_pivot = phase, 0, 0, tolerances.LEAST_PIVOT
        self.visited.clear()
        self._reprice()
        self.observer.phase_started(self)
        stop = GOING
        while stop == GOING:
            stop = self._pivot()
            if stop != GOING:
                stop = self._confirmed(stop)
        self.observer.phase_ended(self, stop)
        return stop

    def _confirmed(self, stop: int) -> int:
        """A verdict counts only on a tableau that no pivot has touched, and with no column set aside."""
        loop = self.loop
        if stop == STALLED:
            loop.rows.perturb(tolerances.PERTURBATION, True)
            loop.idle = 0
            return GOING
        if stop == WORN or loop.age > 0:
            self.setbacks += stop != WORN
            return self._refresh()
        if stop == UNBOUNDED and self.phase == 1:  # Its objective is bounded, so this column is noise.
            loop.refuse(loop.entering)
            return GOING
        if stop == OPTIMAL and loop.put_aside:
            if loop.least_pivot == 0:
                return OPTIMAL  # As far as this side can go. The proof will judge it.
            loop.least_pivot = 0
            loop.seat()
            return GOING
        return stop

    def _refresh(self) -> int:
        loop = self.loop
        basis = hash(bytes(self.stairs.place))
        self.setbacks += basis in self.visited  # Only round-off can lead back to a basis.
        self.visited.add(basis)
        if self.setbacks >= SETBACKS_BEFORE_CARE:
            self.primal.be_careful()
        if repaired := self.primal.refresh():
            self.setbacks += SETBACKS_BEFORE_CARE // 2
            self.has_weights = False
            self.basic.claim()
            self.nonbasic.claim()
            self.stairs.find_footing()
        if repaired or loop.put_aside:
            loop.seat()
        loop.age, loop.least_pivot = 0, tolerances.LEAST_PIVOT
        loop.compute_values()
        self._reprice()
        return STUCK if self.setbacks > MOST_SETBACKS else GOING

    def _reprice(self) -> None:
        """The loop needs every row inside its interval: move a stray one to another level, or else move its edge."""
        self.loop.rows.settle(self.tolerance)
        self.loop.rows.stretch(self.tolerance)
        self.loop.compute_prices()

    def _pivot(self) -> int:
        """Run the loop for one batch."""
        loop, budget, observer = self.loop, self.budget, self.observer
        allowed = budget.allow(1 if observer.follows_every_iteration else self.batches.size)
        if not self.has_weights or allowed <= 0 or budget.is_late():
            if loop.columns.worst_excess() <= self.tolerance:
                return OPTIMAL
            budget.check_time()
            if allowed <= 0:
                raise OutOfBudget(Status.ITERATION_LIMIT)
            self._weigh()
        before = loop.iterations
        try:
            stop = self.batches.timed(loop.run, allowed) if allowed == self.batches.size else loop.run(allowed)
        finally:
            budget.iterations += loop.iterations - before
        if observer.follows_every_iteration and loop.iterations > before:
            observer.after_iteration(self)
        observer.after_batch(self)
        return stop or GOING

    def _weigh(self) -> None:
        rule, batches, done = self.loop.rule, Batches(), 0
        rule.start()
        while done < rule.columns.size:
            self.budget.check_time()
            first, done = done, min(done + batches.size, rule.columns.size)
            batches.timed(rule.weigh, first, done)
        self.has_weights = True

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
        ray[loop.rows.variable] = -loop.way * loop.column.toarray()
        ray[loop.columns.variable[loop.entering]] = loop.way
        return ray

    def infeasibility(self) -> float:
        """The objective of phase 1."""
        if self.phase == 2:
            return 0.0
        rows = self.loop.rows
        slopes = rows.level_array()
        edges = np.where(np.isfinite(rows.low), rows.low, rows.high)
        return float(np.abs(slopes[slopes != 0]) @ np.abs(rows.value - edges)[slopes != 0])


def _signs_of_infinite(slopes: Reals) -> Reals:
    return np.where(np.isinf(slopes), np.sign(slopes), 0.0)
