"""The run from a basis that is at hand. It has a work limit, and if that runs out the cold solve is behind it.

It pivots on the user's model as it is, since the factors and edge weights are at hand. That is far quicker than a cold
solve after most edits, and far slower after a few, and nothing in the basis tells which. But the last cold solve says
what another would cost. So the run gets a share of that, and a warm solve never costs much more than a cold.
"""

from __future__ import annotations

from math import inf

from formalsimplex.base.arrays import Flags
from formalsimplex.base.tolerances import FEASIBILITY, FINAL_FEASIBILITY, ONCE_PERTURBED
from formalsimplex.driver import plan
from formalsimplex.driver.engines import open_engine, setup_work
from formalsimplex.driver.log import Log
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs.pivots import MANY_INFEASIBILITIES, is_far_from_the_end
from formalsimplex.driver.runs.run import Outcome, Run
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Estimate
from formalsimplex.simplex.budget import Pausable
from formalsimplex.simplex.engine import FINE, PERTURBED, SHIFTING, Engine, Verdict

# On a matrix that has outgrown the cache, the run's work takes twice as long as that on a reduced model.
COLD_SHARE, COLD_SHARE_WHEN_LARGE, LARGE_NONZEROS = 0.8, 0.4, 100_000
MIN_WORK = 500_000  # Less than this is not worth the start of a cold solve.
# With no cold solve to go by, a basis that looks near the end gets this multiple of the set-up's work.
SETUPS_WHEN_NEAR = 20
# A point says nothing of the prices. So at a degenerate optimum its basis looks far from the end, though it is not.
SETUPS_FROM_A_POINT = 200


class WarmRun(Run):
    """An engine that `is_new` has no edge weights to lose, so it may start with a perturbation, as a cold one does."""

    def __init__(self, request: Request, log: Log, engine: Engine, *, is_new: bool) -> None:
        super().__init__(request, log)
        self.engine, self._is_far = engine, is_new and not request.textbook and is_far_from_the_end(engine)

    def work_limit(self, cold_setups: float | None) -> float:
        """Return the work that the run is worth. `cold_setups` is that of the last cold solve, over its set-up's."""
        form = self.request.form
        if self.request.textbook:
            return inf
        if cold_setups is not None:
            setups = (COLD_SHARE_WHEN_LARGE if len(form.matrix.value) > LARGE_NONZEROS else COLD_SHARE) * cold_setups
        elif self._is_far and self.request.options.point is None:
            return 0.0
        else:
            setups = SETUPS_FROM_A_POINT if self._is_far else SETUPS_WHEN_NEAR
        return max(setups * setup_work(form), MIN_WORK)

    def reached(self) -> list[Estimate]:
        return [] if self.engine is None else [Estimate(*self.engine.point()[1:])]

    def steps(self) -> Pausable[Outcome]:
        """Near the end, a perturbation would only cost pivots.

        If the basis is feasible for neither side, the formal side shifts the costs that are in its way, and the primal
        side mends that afterwards.
        """
        engine, options = self.engine, self.request.options
        assert engine is not None
        is_ours = options.method == "auto" and options.point is None
        method = self._side(engine) if options.method == "auto" else options.method
        self.budget.loops = method, method
        first = PERTURBED._replace(shift_limit=ONCE_PERTURBED) if self._is_far else SHIFTING if is_ours else FINE
        try:
            if first is SHIFTING and not self.request.textbook and max(engine.violations()) <= FINAL_FEASIBILITY:
                return Outcome(Verdict(Status.OPTIMAL), engine)
            return Outcome((yield from engine.solving(first, FINE, method)), engine)
        finally:
            if not self.request.textbook:
                self.log.end_stage("simplex", self.request.form)

    def _side(self, engine: Engine) -> str:
        if self.request.options.point is not None:  # It is feasible if anything, and says nothing of the prices.
            return plan.choose_side(0.0, inf, FEASIBILITY)
        if self.request.textbook:
            return plan.choose_side(*plan.violations_at(engine.form, engine.point()), FEASIBILITY, by_hand=True)
        if self._is_far:
            return plan.choose_side(*plan.violations_at(engine.form, engine.point()), ONCE_PERTURBED)
        return plan.choose_side(*engine.violations(), FINAL_FEASIBILITY)


def carried_start(request: Request, reduced: Reduced, engine: Engine) -> Flags | None:
    """Return the engine's vertex in the reduced model, or None if presolve has removed it and left a far worse one."""
    if not reduced.steps:
        return engine.statuses
    allowed = 2 * _infeasibilities_of_the_better_side(engine) + MANY_INFEASIBILITIES
    carried = open_engine(request, reduced.scaled.form, reduced.carried(engine.statuses))
    return carried.statuses if _infeasibilities_of_the_better_side(carried) <= allowed else None


def _infeasibilities_of_the_better_side(engine: Engine) -> int:
    engine.violations()
    return min(axis.count_violations(ONCE_PERTURBED) for axis in (engine.basic, engine.nonbasic))
