"""Solve the reduced model by several runs, of which the first to reach a verdict wins.

No run is best on all models, and little tells beforehand which is. So all stay alive, and each slice of work goes to
the one whose forecast is least. Forecasts are in counted work, so any number of threads gives one answer.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.base.lazy import lazy_module
from formalsimplex.base.tolerances import FEASIBILITY
from formalsimplex.driver import plan as planning
from formalsimplex.driver.engines import open_engine, setup_work
from formalsimplex.driver.log import Log
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs import cutoff, forecast
from formalsimplex.driver.runs.entrant import Entrant, SpareThread
from formalsimplex.driver.runs.pivots import PivotRun
from formalsimplex.driver.runs.run import Outcome, Run
from formalsimplex.model.result import Status
from formalsimplex.model.result_parts import VERDICTS
from formalsimplex.model.standard_form import Estimate
from formalsimplex.simplex.budget import LIMITS, Pausable
from formalsimplex.simplex.engine import Verdict

if TYPE_CHECKING:
    from formalsimplex.driver.runs import first_order, folding, interior
else:
    first_order = lazy_module("formalsimplex.driver.runs.first_order")
    folding = lazy_module("formalsimplex.driver.runs.folding")
    interior = lazy_module("formalsimplex.driver.runs.interior")

LEAST_SLICE_SETUPS, LEAST_SLICE_WORK = 0.5, 1e6
# A spare thread starts after this much work, and advances a run whose forecast is within this multiple of the least.
SPARE_THREAD_WORK, SPARE_THREAD_REACH = 3e7, 8.0


def solve_reduced(request: Request, log: Log, reduced: Reduced, plan: planning.Plan, start: Flags | None) -> Outcome:
    """`start` is a basis of the reduced model. The outcome always has a basis, also after a limit or Ctrl-C."""
    if plan.portfolio:
        return finished(Portfolio(request, log, reduced, plan, start), reduced)
    outcome = finished(interior.BarrierRun(request, log, reduced), reduced) if plan.barrier else None
    return after_the_barrier(outcome, request, log, reduced, plan, start)


def after_the_barrier(
    outcome: Outcome | None, request: Request, log: Log, reduced: Reduced, plan: planning.Plan, start: Flags | None
) -> Outcome:
    """Pivot all the way if the barrier has failed, or has not run."""
    if outcome is None or outcome.verdict.status == Status.NUMERICAL_FAILURE:
        by_pivots = finished(PivotRun(request, log, reduced, start, may_sift=plan.sift), reduced)
        return by_pivots._replace(reached=() if outcome is None else outcome.reached)
    return _with_a_basis(outcome, request, reduced, start)


def finished(run: Run, reduced: Reduced) -> Outcome:
    outcome = None
    while outcome is None:
        outcome = cutoff.advance(run, inf, reduced.objective_at, reduced.restored_estimate)
    return outcome if outcome.verdict.status in VERDICTS else outcome._replace(reached=outcome.reached or run.reached())


def _with_a_basis(outcome: Outcome, request: Request, reduced: Reduced, statuses: Flags | None) -> Outcome:
    if outcome.end is not None:
        return outcome
    return outcome._replace(end=open_engine(request, reduced.scaled.form, statuses).point(), is_interior=True)


class Portfolio(Run):
    """The first entrant is the side that `choose_side` names. Where no run wins, the solve stands at its basis."""

    def __init__(self, request: Request, log: Log, reduced: Reduced, plan: planning.Plan, start: Flags | None) -> None:
        super().__init__(request, log)
        self._reduced, self._start, form = reduced, start, reduced.scaled.form
        setup, sides = setup_work(form), self._sides()
        costed_share = np.count_nonzero(form.cost) / max(form.matrix.shape[1], 1)
        runs: list[tuple[Callable[[Log], Run], float]] = [
            (
                partial(PivotRun, request, reduced=reduced, start=start, may_sift=plan.sift, side=side),
                forecast.of_a_new_side(setup, side, side == sides[0], costed_share),
            )
            for side in sides
        ]
        if plan.barrier:
            runs.append((lambda log: interior.BarrierRun(request, log, reduced), forecast.of_a_new_barrier(setup)))
            runs.append(
                (lambda log: first_order.FirstOrderRun(request, log, reduced), forecast.of_a_new_first_order_run(setup))
            )
        if plan.fold:
            runs.append((lambda log: folding.FoldRun(request, log, reduced), forecast.of_a_new_fold(setup)))
        self._entrants = [
            Entrant(run, log, to_come, LEAST_SLICE_SETUPS * setup + LEAST_SLICE_WORK) for run, to_come in runs
        ]
        # Work ahead would pass an iteration limit or a cut-off. The portfolio of a fold may itself be on the spare
        # thread.
        is_watched = self.budget.iteration_limit is not None or request.options.cutoff is not None
        self._may_work_ahead = not (is_watched or log.is_branch)
        self._pivoting = self._entrants[: len(sides)]

    def _sides(self) -> list[str]:
        """A basis at hand chooses its own side, and a second dense tableau would double the memory."""
        form = self._reduced.scaled.form
        if self._start is not None or planning.is_dense(form, self.request.options.tableau_form):
            return ["auto"]
        first = planning.choose_side(*planning.logical_violations(form), FEASIBILITY)
        return [first, "formal" if first == "primal" else "primal"]

    def work_to_come(self) -> float:
        return min(entrant.poll.to_come for entrant in self._entrants)

    def reached(self) -> list[Estimate]:
        return [each for entrant in self._entrants if entrant.run is not None for each in entrant.run.reached()]

    def steps(self) -> Pausable[Outcome]:
        spare, winner, outcome = SpareThread(), self._entrants[0], None
        try:
            winner, outcome = yield from self._turns(spare)
        except KeyboardInterrupt:
            outcome = Outcome(Verdict(Status.INTERRUPTED), None)
        finally:
            spare.dismiss(self._entrants)
            if outcome is not None and outcome.verdict.status not in VERDICTS:
                outcome = outcome._replace(reached=self.reached())
            self._close(winner)
        return _with_a_basis(outcome, self.request, self._reduced, self._basis())

    def _turns(self, spare: SpareThread) -> Pausable[tuple[Entrant, Outcome]]:
        """Go on until a run has a verdict or meets a limit, or until the pivots have failed on every side."""
        while any(entrant.poll.outcome is None for entrant in self._pivoting):
            leader, *others = sorted(self._entrants, key=lambda entrant: entrant.poll.to_come)
            self._employ(spare, leader, others)
            before, poll = leader.poll, leader.take_turn()
            self.budget.spend(poll.iterations - before.iterations, poll.work - before.work)
            if poll.outcome is not None and poll.outcome.verdict.status != Status.NUMERICAL_FAILURE:
                return (
                    self._at_a_limit(leader, poll.outcome)
                    if poll.outcome.verdict.status in LIMITS
                    else (leader, poll.outcome)
                )
            while self.budget.is_out_of_work():
                yield
        assert self._entrants[0].poll.outcome is not None
        return self._entrants[0], self._entrants[0].poll.outcome

    def _at_a_limit(self, stopped: Entrant, outcome: Outcome) -> tuple[Entrant, Outcome]:
        """A crossover is near the end. Otherwise the solve stands at the first side's basis."""
        first = self._entrants[0]
        if stopped is first or (stopped not in self._pivoting and outcome.end is not None):
            return stopped, outcome
        return first, outcome._replace(end=None)

    def _employ(self, spare: SpareThread, leader: Entrant, others: list[Entrant]) -> None:
        """The barrier has threads of its own."""
        if self._may_work_ahead and self.budget.work > SPARE_THREAD_WORK:
            reach = SPARE_THREAD_REACH * leader.poll.to_come
            is_free = planning.threads(self.request.options) > 1 and not (leader.run and leader.run.has_own_threads)
            waiting = (entrant for entrant in others if is_free and entrant.newest.to_come < reach)
            spare.assign(min(waiting, key=lambda entrant: entrant.newest.to_come, default=None), reach)

    def _basis(self) -> Flags | None:
        reached = self._entrants[0].poll.basis
        return self._start if reached is None else reached

    def _close(self, winner: Entrant) -> None:
        self.log.join(None if winner.run is None else winner.run.log)
        for entrant in self._entrants:
            if entrant.run is not None:
                entrant.run.give_up()
                entrant.run = None
