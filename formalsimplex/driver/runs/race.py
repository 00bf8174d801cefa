"""Solve the reduced model by pivots, and let them give way to the barrier if they look dearer.

The simplex method goes first. The barrier's work is known before it starts, from the analysis of its linear system, and
that analysis is done only once the pivots have cost a few times as much. From then on the pivots that are still to come
are guessed from the infeasibilities that are left. The barrier takes over if they would cost more than it does, or at
the latest when the pivots have used a fair share of its work. So a wrong guess is cheap either way.

All of this is counted work, so the choice depends neither on the clock nor on the threads.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from formalsimplex.base.arrays import Flags
from formalsimplex.base.lazy import lazy_module
from formalsimplex.base.tolerances import FEASIBILITY
from formalsimplex.driver.engines import open_engine, setup_work
from formalsimplex.driver.log import Log
from formalsimplex.driver.plan import Plan
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs.pivots import PivotRun
from formalsimplex.driver.runs.run import Outcome
from formalsimplex.model.result import Status
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import Verdict

if TYPE_CHECKING:
    from formalsimplex.driver.runs import interior
else:
    interior = lazy_module("formalsimplex.driver.runs.interior")

FIRST_SETUPS, FIRST_WORK = 4, 3e6  # The first poll comes after this multiple of the set-up's work, and this much more.
MIN_BARRIER_SETUPS = 30  # No barrier costs less.
POLL_GROWTH = 0.15  # The next comes after this share of the work so far.
ANALYSIS_DELAY = 2.0  # A step of the analysis waits until the pivots have cost this many times as much.
# Pivots for each infeasibility while their number does not fall. While it does, its pace is taken to slow this much.
PIVOTS_PER_INFEASIBILITY, SLOWING = 16, 3.0
# As shares of the barrier's work: it takes over after the first if the second is still to come, and after the third.
LONG_WAIT, MUCH_LEFT, LONGEST_WAIT = 0.12, 0.45, 2.0


class _Poll(NamedTuple):
    work: int
    iterations: int
    infeasibilities: int
    phase: int


def race(request: Request, log: Log, reduced: Reduced, plan: Plan, start: Flags | None) -> Outcome:
    """`start` is a basis of the reduced model. The outcome always has a basis, also after a limit or Ctrl-C."""
    pivots = PivotRun(request, log, reduced, start, may_sift=plan.sift)
    if plan.barrier is False:
        return pivots.finish()
    found = interior.BarrierRun(request, log, reduced) if plan.barrier else _until_dearer(pivots, reduced)
    if isinstance(found, Outcome) and found.end is not None:
        return found
    reached = pivots.give_up()
    start = start if reached is None or pivots.sifts else reached
    outcome = found if isinstance(found, Outcome) else found.finish()
    if outcome.end is not None:
        return outcome
    if outcome.verdict.status == Status.NUMERICAL_FAILURE:
        return (
            PivotRun(request, log, reduced, start, may_sift=plan.sift)
            .finish()
            ._replace(interior_duals=outcome.interior_duals)
        )
    engine = open_engine(request, reduced.scaled.form, start)
    return outcome._replace(end=engine.point(), is_interior=True)


def _until_dearer(pivots: PivotRun, reduced: Reduced) -> Outcome | interior.BarrierRun:
    """Advance the pivots until they end, or until the barrier that is then returned looks cheaper."""
    budget, setup, polls = pivots.budget, setup_work(reduced.scaled.form), []
    barrier, spent, work = None, 0, FIRST_WORK + FIRST_SETUPS * setup
    try:
        while True:
            before, outcome = budget.work, pivots.advance(work)
            if outcome is not None:
                return outcome
            assert pivots.engine is not None and pivots.engine.last_side is not None
            side = pivots.engine.last_side
            spent += budget.work - before
            polls.append(_Poll(spent, budget.iterations, side.loop.columns.count_violations(FEASIBILITY), side.phase))
            # The infeasibilities of a working set say nothing of the rounds of sifting that are to come.
            to_come = _work_to_come(polls) if pivots.engine.form is reduced.scaled.form else spent
            work = POLL_GROWTH * spent
            if barrier is None and to_come + spent < MIN_BARRIER_SETUPS * setup:
                continue
            barrier = barrier or interior.BarrierRun(pivots.request, pivots.log, reduced)
            while ANALYSIS_DELAY * barrier.next_analysis_work() < spent + to_come / PIVOTS_PER_INFEASIBILITY:
                barrier.analyse_further()
            other = barrier.expected_work()
            if to_come > other or spent > (LONG_WAIT if to_come > MUCH_LEFT * other else LONGEST_WAIT) * other:
                return barrier
    except (OutOfBudget, KeyboardInterrupt) as halt:
        return Outcome(Verdict(halt.status if isinstance(halt, OutOfBudget) else Status.INTERRUPTED), None)


def _work_to_come(polls: list[_Poll]) -> float:
    now, then = polls[-1], polls[max(len(polls) - 3, 0)]
    work, fall = now.work - then.work, then.infeasibilities - now.infeasibilities
    each = PIVOTS_PER_INFEASIBILITY * work / max(now.iterations - then.iterations, 1)
    if fall > 0 and now.phase == then.phase == 2:
        return min(each, SLOWING * work / fall) * now.infeasibilities
    return max(each * now.infeasibilities, now.work)  # With no end in sight, as much again as so far.
