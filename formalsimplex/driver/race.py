"""When pivots give way to the barrier.

The simplex method goes first. The barrier's work is known before it starts, from the analysis of its linear system, and
that analysis is done only once the pivots have cost a few times as much. From then on the pivots that are still to come
are guessed from the infeasibilities that are left. The barrier takes over if they would cost more than it does, or at
the latest when the pivots have used a fair share of its work. So a wrong guess is cheap either way.

All of this is counted work, so the choice depends neither on the clock nor on the threads.
"""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING, NamedTuple

from formalsimplex.base.arrays import Flags
from formalsimplex.base.tolerances import FEASIBILITY
from formalsimplex.driver.context import SolveContext, opening_work
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.simplex.budget import OutOfWork

if TYPE_CHECKING:
    from formalsimplex.driver.interior import InteriorWay

FIRST_OPENINGS, FIRST_WORK = 4, 3e6  # The first look comes after this many openings of an engine, and this much more.
MIN_BARRIER_OPENINGS = 30  # No barrier costs less.
LOOK_GROWTH = 0.15  # The next comes after this share of the work so far.
ANALYSIS_DELAY = 2.0  # A step of the analysis waits until the pivots have cost this many times as much.
# Pivots for each infeasibility while their number does not fall. While it does, its pace is taken to slow this much.
PIVOTS_PER_INFEASIBILITY, SLOWING = 16, 3.0
# As shares of the barrier's work: it takes over after the first if the second is still to come, and after the third.
LONG_WAIT, MUCH_LEFT, LONGEST_WAIT = 0.12, 0.45, 2.0


class _Look(NamedTuple):
    work: int
    iterations: int
    infeasibilities: int
    phase: int


class Race:
    """Within `with`, the loop raises OutOfWork when the barrier is to take over. `statuses` is then its last basis."""

    def __init__(self, context: SolveContext, form: StandardForm) -> None:
        self._context, self._form, self._budget = context, form, context.budget
        self._interior: InteriorWay | None = None
        self._looks: list[_Look] = []
        self._other_work = self._budget.work  # All that the budget has counted apart from these pivots.
        self.statuses: Flags | None = None

    def __enter__(self) -> None:
        self._budget.ration(FIRST_WORK + FIRST_OPENINGS * opening_work(self._form), self._look)

    def __exit__(self, *_: object) -> None:
        self._budget.end_ration()

    def interior_way(self) -> InteriorWay:
        from formalsimplex.driver.interior import InteriorWay

        self._interior = self._interior or InteriorWay(self._context, self._form)
        return self._interior

    def _look(self) -> None:
        budget, engine = self._budget, self._context.latest_engine()
        assert engine is not None and engine.last_side is not None
        side, spent, is_whole = engine.last_side, budget.work - self._other_work, engine.form is self._form
        self._looks.append(_Look(spent, budget.iterations, side.loop.columns.count_violations(FEASIBILITY), side.phase))
        # The infeasibilities of a working set say nothing of the rounds of sifting that are to come.
        to_come = self._work_to_come() if is_whole else spent
        barrier = self._barrier_work(spent, to_come)
        if to_come > barrier or spent > (LONG_WAIT if to_come > MUCH_LEFT * barrier else LONGEST_WAIT) * barrier:
            self.statuses = engine.statuses.copy() if is_whole else None
            raise OutOfWork
        self._other_work = budget.work - spent
        budget.ration(LOOK_GROWTH * spent, self._look)

    def _work_to_come(self) -> float:
        now, then = self._looks[-1], self._looks[max(len(self._looks) - 3, 0)]
        work, fall = now.work - then.work, then.infeasibilities - now.infeasibilities
        each = PIVOTS_PER_INFEASIBILITY * work / max(now.iterations - then.iterations, 1)
        if fall > 0 and now.phase == then.phase == 2:
            return min(each, SLOWING * work / fall) * now.infeasibilities
        return max(each * now.infeasibilities, now.work)  # With no end in sight, as much again as so far.

    def _barrier_work(self, spent: float, to_come: float) -> float:
        """As far as it is known. Infinite while it is not."""
        if self._interior is None and to_come + spent < MIN_BARRIER_OPENINGS * opening_work(self._form):
            return inf
        interior = self.interior_way()
        while ANALYSIS_DELAY * interior.next_step_work() < spent + to_come / PIVOTS_PER_INFEASIBILITY:
            interior.analyse_further()
        return interior.work()
