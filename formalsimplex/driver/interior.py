"""The barrier as a stage of a solve: what it would cost, and the point that it finds."""

from __future__ import annotations

import os
from collections.abc import Generator
from contextlib import suppress
from functools import partial
from math import inf

from formalsimplex.barrier.interior_point import Barrier, InteriorPoint, iteration_work
from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import BARRIER_USABLE
from formalsimplex.driver.context import SolveContext, opening_work
from formalsimplex.linalg.cholesky.analysis import (
    Analysis,
    Shape,
    Step,
    dissecting,
    first_analysis,
    shapes_of,
    transposing,
)
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.prepare.scaling import equilibrated

MAX_THREADS = 8
USUAL_ITERATIONS, OTHER_OPENINGS = 45, 5
BYTES_PER_ENTRY = 10  # Of the factor, with its zeros and its pattern.
MEMORY_SHARE = 0.5  # Of the machine's, which the factor may take.
USUAL_MEMORY = 2**33  # Where the system does not tell.


class InteriorWay:
    """The analysis of the barrier's linear system comes in steps, each only when it is asked for."""

    def __init__(self, context: SolveContext, form: StandardForm) -> None:
        self._context, self._scaled = context, equilibrated(form)
        self._form = form = self._scaled.form
        self.farkas_weights: Reals | None = None  # If the barrier has found the model infeasible.
        self._analysis: Analysis | None = None
        self._steps = _each_step(shapes_of(form.matrix, form.matrix.transposed()))
        self._step = next(self._steps, None)

    def analyse_further(self) -> None:
        assert self._step is not None
        self._analysis = self._step.take(self._spend)
        try:
            self._step = self._steps.send(self._analysis)
        except StopIteration:
            self._step = None

    def next_step_work(self) -> float:
        """Of `analyse_further`. Infinite if there is nothing left to do."""
        return inf if self._step is None else self._step.work

    def work(self) -> float:
        """Of a usual barrier and crossover. Infinite if the factor is not yet known, or would not fit in memory."""
        if self._analysis is None or BYTES_PER_ENTRY * self._analysis.entries > MEMORY_SHARE * _memory():
            return inf
        return USUAL_ITERATIONS * iteration_work(self._form, self._analysis) + OTHER_OPENINGS * opening_work(self._form)

    def point(self, *, seeks_farkas: bool) -> InteriorPoint | None:
        """None if it is of no use to crossover, as when the model has no optimum. Raises OutOfBudget at a limit."""
        context, barrier = self._context, None

        def look() -> None:
            context.budget.check_time()
            if context.callback is not None and barrier is not None and barrier.iterations:
                context.callback.report_objective(
                    context.budget, "barrier", barrier.objective * self._scaled.objective_factor
                )

        try:
            while self._step is not None:
                self.analyse_further()
            if self._analysis is None or self.work() == inf:
                return None
            with suppress(MemoryError):
                barrier = Barrier(self._form, self._analysis, _threads(context.options.threads))
                self._analysis = None  # Its memory is free for the factor.
                barrier.run(look, seeks_farkas=seeks_farkas)
        finally:
            context.budget.work += int(barrier.work) if barrier else 0
            context.end_stage("barrier", self._form, barrier.iterations if barrier else 0)
            best = self._unscaled(barrier.best) if barrier and barrier.best.error < inf else None
            context.interior_duals = best and best.reduced_costs
        if barrier is not None and barrier.farkas_weights is not None:
            self.farkas_weights = barrier.farkas_weights / self._scaled.factors
            return None
        return best if best and best.error <= BARRIER_USABLE else None

    def _unscaled(self, point: InteriorPoint) -> InteriorPoint:
        (values, reduced_costs, error), (_, units, objective_unit) = point, self._scaled
        return InteriorPoint(values * units, reduced_costs * objective_unit / units, error)

    def _spend(self, work: float) -> None:
        self._context.budget.work += int(work)
        self._context.budget.check_time()


def _each_step(shapes: list[Shape]) -> Generator[Step, Analysis, None]:
    """First one ordering, and then the others that are worth a try. It is sent the best analysis so far."""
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
