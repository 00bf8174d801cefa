"""The run through the interior: the analysis of the linear system, and then the barrier."""

from __future__ import annotations

from contextlib import closing, suppress
from functools import partial
from math import inf

from formalsimplex.barrier.interior_point import Barrier, iteration_work
from formalsimplex.base.machine import usable_memory
from formalsimplex.base.tolerances import BARRIER_CONVERGED, BARRIER_USABLE
from formalsimplex.driver import plan
from formalsimplex.driver.log import Log
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs import forecast
from formalsimplex.driver.runs.crossing import CrossingRun
from formalsimplex.driver.runs.run import Outcome
from formalsimplex.linalg.cholesky.analysis import (
    Analysis,
    Step,
    dissecting,
    first_analysis,
    shapes_of,
    transposing,
)
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Estimate
from formalsimplex.prepare.scaling import equilibrated
from formalsimplex.simplex.budget import OutOfBudget, Pausable
from formalsimplex.simplex.engine import Verdict

FINAL_ERROR = 1e-12  # With no crossover to follow, the barrier goes on to this. It only steers: the point is checked.
BYTES_PER_ENTRY = 10  # Of the factor, with its zeros and its pattern.
MEMORY_SHARE = 0.5  # Of the machine's, which the factor may take.


class BarrierRun(CrossingRun):
    def __init__(self, request: Request, log: Log, reduced: Reduced) -> None:
        super().__init__(request, log, reduced)
        self._scaled = equilibrated(reduced.scaled.form)
        self._barrier: Barrier | None = None
        self._iteration_work, self._ordering_work = inf, 0.0  # By the best ordering so far, and of the next one.

    def work_to_a_vertex(self) -> float:
        if self._iteration_work == inf:
            return forecast.of_an_ordering(self.setup, self.budget.work, self._ordering_work)
        error = 1.0 if self._barrier is None else self._barrier.best.error
        return forecast.of_the_barrier(self.setup, self._iteration_work, error, self._ordering_work > 0)

    def to_a_point(self) -> Pausable[Estimate | Outcome]:
        status = Status.NUMERICAL_FAILURE
        try:
            with self.log.stage("barrier", self._scaled.form, self._iterations_so_far), suppress(MemoryError):
                yield from self._open_barrier()
                yield from self._iterations()
        except (OutOfBudget, KeyboardInterrupt) as halt:  # Either may come in the middle of a factorisation.
            status = halt.status if isinstance(halt, OutOfBudget) else Status.INTERRUPTED
        finally:
            barrier, self._barrier, self.has_own_threads = self._barrier, None, False
        if barrier is not None and barrier.farkas_weights is not None:
            return Outcome(Verdict(Status.INFEASIBLE, barrier.farkas_weights / self._scaled.factors), None)
        self.best = self._best_of(barrier)
        is_usable = barrier is not None and barrier.best.error <= BARRIER_USABLE and status == Status.NUMERICAL_FAILURE
        return self.best if self.best and is_usable else Outcome(Verdict(status), None)

    def reached(self) -> list[Estimate]:
        self.best = self._best_of(self._barrier) or self.best
        return super().reached()

    def _best_of(self, barrier: Barrier | None) -> Estimate | None:
        if barrier is None or barrier.best.error == inf:
            return None
        return self._scaled.unscale_estimate(Estimate(barrier.best.values, barrier.best.reduced_costs))

    def _open_barrier(self) -> Pausable[None]:
        """Try one ordering and then the others that are worth it, and take the best if its factor fits in memory."""
        form, options = self._scaled.form, self.request.options
        self.budget.work += self.setup
        if not (shapes := shapes_of(form.matrix, form.matrix.transposed())):
            return
        best = yield from self._ordered(Step(shapes[0].ordering_work(), partial(first_analysis, shapes[0])))
        if len(shapes) > 1 and (step := transposing(best, shapes[1])):
            best = yield from self._ordered(step)
        if step := dissecting(best):
            best = yield from self._ordered(step)
        self._ordering_work = 0.0
        yield
        if BYTES_PER_ENTRY * best.entries <= MEMORY_SHARE * usable_memory():
            goal = BARRIER_CONVERGED if options.crossover else FINAL_ERROR
            self._barrier, self.has_own_threads = Barrier(form, best, plan.threads(options), goal), True

    def _ordered(self, step: Step) -> Pausable[Analysis]:
        self._ordering_work = step.work
        yield
        best = yield from step.take(self._spend)
        self._iteration_work = iteration_work(self._scaled.form, best)
        return best

    def _iterations(self) -> Pausable[None]:
        if (barrier := self._barrier) is None:
            return
        unit, threads = self._scaled.objective_factor, plan.threads(self.request.options)
        barrier.use_threads(1 if self.is_ahead else threads)

        def poll() -> None:
            self.budget.check_time()
            barrier.use_threads(1 if self.is_ahead else threads)  # The leading run needs its core.
            if self.observer is not None and barrier.iterations:
                (primal, dual), errors = barrier.measures
                self.observer.report("barrier", barrier.iterations, (primal * unit, dual * unit), errors)

        # Fractions need a basis near the end, and a Farkas vector of the dual model says too little about the user's.
        seeks_farkas, before = not (self.reduced.is_dual or self.request.options.exact), self.budget.work
        with closing(barrier.steps(poll, seeks_farkas=seeks_farkas)) as iterations:
            for _ in iterations:
                self.budget.work = before + int(barrier.work)
                if self.budget.is_out_of_work():
                    yield
        self.budget.work = before + int(barrier.work)

    def _iterations_so_far(self) -> int:
        return 0 if self._barrier is None else self._barrier.iterations

    def _spend(self, work: float) -> None:
        self.budget.work += int(work)
        self.budget.check_time()
        if self.observer is not None:
            self.observer.report("ordering for the barrier", 0)
