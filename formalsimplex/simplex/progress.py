"""Why every phase ends: a guard that counts the work that has not been shown to be progress.

The guard reads the objective at each refactorisation. If that is better than ever before, and no bound or cost was
shifted on the way, then the iterations in between were true simplex steps, and there can be only finitely many of
those. All other iterations count against an allowance that grows with the model. So do *setbacks*: a verdict that a
refactorisation overturns, and a singular basis. Nothing here depends on the clock.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import ABOVE, BELOW
from formalsimplex.base.tolerances import NEGLIGIBLE

if not cython.compiled:
    from formalsimplex.simplex.staircase import Axis

MAX_SETBACKS = 60
SETBACKS_BEFORE_CARE = 10
REPAIR_SETBACKS = 5  # A singular basis counts as this many.
# Unproven iterations for each variable. Good rules need about one in all, and Dantzig's on a hard model some tens.
PATIENCE = 100
IDLE_PATIENCE = 3  # Iterations in a row with no better objective, for each variable.
MIN_PATIENCE = 1000


class ProgressGuard:
    def __init__(self, basic: Axis, nonbasic: Axis, is_primal: bool) -> None:
        self.basic, self.nonbasic = basic, nonbasic
        self.sign = 1.0 if is_primal else -1.0  # The formal side raises the objective toward its optimum.
        self.begin_phase(0)

    def begin_phase(self, iterations: int) -> None:
        self.best, self.setbacks, self.unproven, self.improved_at = inf, 0, 0, iterations
        self.iterations, self.shifts = iterations, self.basic.stairs.shifts

    def note_setback(self) -> None:
        self.setbacks += 1

    def note_repair(self) -> None:
        self.setbacks += REPAIR_SETBACKS

    def wants_accuracy(self) -> bool:
        return self.setbacks >= SETBACKS_BEFORE_CARE

    def is_stuck(self, iterations: int) -> bool:
        """Record the objective after this many iterations in all, and return whether the side should give up.

        Values and prices must just have been computed anew.
        """
        objective = self.sign * self.objective()
        has_improved = objective + NEGLIGIBLE * abs(objective) < self.best
        if has_improved:
            self.improved_at = iterations
        if not (has_improved and self.shifts == self.basic.stairs.shifts):
            self.unproven += iterations - self.iterations
        self.best, self.iterations, self.shifts = min(self.best, objective), iterations, self.basic.stairs.shifts
        variables = self.basic.size + self.nonbasic.size
        is_idle = iterations - self.improved_at > MIN_PATIENCE + IDLE_PATIENCE * variables
        is_slow = self.unproven > MIN_PATIENCE + PATIENCE * variables
        return is_idle or is_slow or self.setbacks > MAX_SETBACKS or not abs(objective) < inf

    def objective(self) -> float:
        """The objective with the working costs, bounds and penalty. It is not finite if a value or a price is not."""
        total = 0.0
        for i in range(self.basic.size):
            status = self.basic.stairs.status[self.basic.variable[i]]
            broken_bound = self.basic.high[i] if status == BELOW else self.basic.low[i] if status == ABOVE else 0.0
            total += self.basic.level(i) * (self.basic.value[i] - broken_bound)
        for j in range(self.nonbasic.size):
            cost = self.nonbasic.stairs.cost[self.nonbasic.variable[j]]
            total += self.nonbasic.level(j) * cost + 0.0 * self.nonbasic.value[j]
        return total
