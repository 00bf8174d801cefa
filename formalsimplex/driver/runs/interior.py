"""The run through the interior: the analysis of the linear system, the barrier, crossover, and last the loop."""

from __future__ import annotations

import os
from collections.abc import Generator
from contextlib import closing, suppress
from functools import partial
from math import inf

from formalsimplex.barrier.interior_point import Barrier, iteration_work
from formalsimplex.base.tolerances import BARRIER_USABLE
from formalsimplex.driver import plan
from formalsimplex.driver.callback import observer_for
from formalsimplex.driver.engines import open_engine, setup_work
from formalsimplex.driver.log import Log
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs.pivots import is_far_from_the_end
from formalsimplex.driver.runs.run import Outcome, Run
from formalsimplex.linalg.cholesky.analysis import (
    Analysis,
    Shape,
    Step,
    dissecting,
    first_analysis,
    shapes_of,
    transposing,
)
from formalsimplex.model.result import Status
from formalsimplex.prepare.scaling import equilibrated
from formalsimplex.simplex.budget import OutOfBudget, Pausable
from formalsimplex.simplex.crossover import Partition, cross_over, first_basis, partition
from formalsimplex.simplex.engine import PERTURBED, SHIFTING, Verdict

MAX_THREADS = 8
USUAL_ITERATIONS, OTHER_SETUPS = 45, 5
BYTES_PER_ENTRY = 10  # Of the factor, with its zeros and its pattern.
MEMORY_SHARE = 0.5  # Of the machine's, which the factor may take.
USUAL_MEMORY = 2**33  # Where the system does not tell.


class BarrierRun(Run):
    """The analysis comes in steps, which may be taken one by one before the run is first advanced."""

    def __init__(self, request: Request, log: Log, reduced: Reduced) -> None:
        super().__init__(request, log)
        self._reduced, self._scaled = reduced, equilibrated(reduced.scaled.form)
        self._form = form = self._scaled.form
        self._observer = observer_for(request, log, reduced.scaled, reduced.variables, is_dual=reduced.is_dual)
        self._analysis: Analysis | None = None
        self._orderings = _each_ordering(shapes_of(form.matrix, form.matrix.transposed()))
        self._ordering = next(self._orderings, None)

    def analyse_further(self) -> None:
        """Try the next ordering. Raises OutOfBudget at the time limit."""
        assert self._ordering is not None
        self._analysis = self._ordering.take(self._spend)
        try:
            self._ordering = self._orderings.send(self._analysis)
        except StopIteration:
            self._ordering = None

    def next_analysis_work(self) -> float:
        """Estimate the work of `analyse_further`. It is infinite if there is nothing left to try."""
        return inf if self._ordering is None else self._ordering.work

    def expected_work(self) -> float:
        """Estimate a usual barrier and crossover. It is infinite if the factor is not yet known, or would not fit."""
        if self._analysis is None or BYTES_PER_ENTRY * self._analysis.entries > MEMORY_SHARE * _memory():
            return inf
        return USUAL_ITERATIONS * iteration_work(self._form, self._analysis) + OTHER_SETUPS * setup_work(self._form)

    def steps(self) -> Pausable[Outcome]:
        found = yield from self._to_the_optimal_face()
        return found if isinstance(found, Outcome) else (yield from self._to_a_vertex(found))

    def _to_the_optimal_face(self) -> Pausable[Partition | Outcome]:
        """Return a point for crossover, or else the end of the run: a Farkas vector, a limit or a failure."""
        barrier, status = None, Status.NUMERICAL_FAILURE
        try:
            while self._ordering is not None:
                self.analyse_further()
            if self._analysis is not None and self.expected_work() < inf:
                with suppress(MemoryError):
                    barrier = Barrier(self._form, self._analysis, _threads(self.request.options.threads))
                    self._analysis = None  # Its memory is free for the factor.
                    yield from self._iterations(barrier)
        except (OutOfBudget, KeyboardInterrupt) as halt:  # Either may come in the middle of a factorisation.
            status = halt.status if isinstance(halt, OutOfBudget) else Status.INTERRUPTED
        finally:
            self.log.end_stage("barrier", self._form, barrier.iterations if barrier else 0)
        _, units, objective_unit = self._scaled
        if barrier is None or barrier.best.error == inf:
            return Outcome(Verdict(status), None)
        if barrier.farkas_weights is not None:
            return Outcome(Verdict(Status.INFEASIBLE, barrier.farkas_weights / units), None)
        reduced_costs = barrier.best.reduced_costs * objective_unit / units
        if status != Status.NUMERICAL_FAILURE or barrier.best.error > BARRIER_USABLE:
            return Outcome(Verdict(status), None, reduced_costs)
        return partition(self._reduced.scaled.form, barrier.best.values * units, reduced_costs)

    def _iterations(self, barrier: Barrier) -> Pausable[None]:
        def poll() -> None:
            self.budget.check_time()
            if self._observer is not None and barrier.iterations:
                self._observer.report_objective("barrier", barrier.objective * self._scaled.objective_factor)

        # Fractions need a basis near the end, and a Farkas vector of the dual model says too little about the user's.
        seeks_farkas, before = not (self._reduced.is_dual or self.request.options.exact), self.budget.work
        with closing(barrier.steps(poll, seeks_farkas=seeks_farkas)) as iterations:
            for _ in iterations:
                self.budget.work = before + int(barrier.work)
                while self.budget.is_out_of_work():
                    yield
        self.budget.work = before + int(barrier.work)

    def _to_a_vertex(self, point: Partition) -> Pausable[Outcome]:
        """Cross over, and let the loop mend whatever round-off has left."""
        request, form = self.request, self._reduced.scaled.form
        engine = self.engine = open_engine(request, form, first_basis(form, point), self.budget, self._observer)
        self.budget.work += setup_work(form)
        try:
            try:
                limit = yield from cross_over(engine, point)
            finally:
                self.log.end_stage("crossover", form)
            if limit:
                return Outcome(Verdict(limit), engine)
            violations, method = engine.violations(), request.options.method
            method = plan.choose_side(*violations, min(violations)) if method == "auto" else method
            self.budget.loops = method, method
            first = PERTURBED._replace(shift_limit=inf) if is_far_from_the_end(engine) else SHIFTING
            try:
                return Outcome((yield from engine.solving(first, method=method)), engine)
            finally:
                self.log.end_stage("simplex", form)
        except KeyboardInterrupt:  # It may have come in the middle of a pivot.
            return Outcome(Verdict(Status.INTERRUPTED), open_engine(request, form, engine.statuses))

    def _spend(self, work: float) -> None:
        self.budget.work += int(work)
        self.budget.check_time()


def _each_ordering(shapes: list[Shape]) -> Generator[Step, Analysis, None]:
    """Yield one ordering, and then the others that are worth a try. It is sent the best analysis so far."""
    if not shapes:
        return
    best = yield Step(shapes[0].ordering_work(), partial(first_analysis, shapes[0]))
    for shape in shapes[1:]:
        if step := transposing(best, shape):
            best = yield step
    if step := dissecting(best):
        yield step


def _threads(asked: int | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(asked or MAX_THREADS, cores)


def _memory() -> int:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return USUAL_MEMORY
