"""The record of a solve. Stages append to it, and only its budget steers them."""

from __future__ import annotations

from time import perf_counter

from formalsimplex.model.options import PROGRESS_SECONDS, Options, Progress
from formalsimplex.model.result import Iteration, Result, Stage
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.simplex.budget import Budget


class Log:
    """It takes its times and counts from `budget`. `trace` is None unless one was asked for."""

    def __init__(self, options: Options, budget: Budget | None = None) -> None:
        self._options, self.budget = options, budget or Budget(options.time_limit, options.iteration_limit)
        self.work_before = self.budget.work  # A budget may serve many solves.
        self.stages: list[Stage] = []
        self.notices: list[str] = []
        self.trace: list[Iteration] | None = [] if options.trace else None
        self.trace_note, self.is_presolved = "", False
        self._stage_start, self._reported = (perf_counter(), self.budget.iterations), 0.0

    def end_stage(self, name: str, form: StandardForm, iterations: int | None = None) -> None:
        """Record a stage that began where the last ended. Its iterations are its pivots, unless others are given."""
        (began, pivots), now = self._stage_start, perf_counter()
        self._stage_start = now, self.budget.iterations
        count = self.budget.iterations - pivots if iterations is None else iterations
        self.stages.append(stage := Stage(name, now - began, *form.matrix.shape, count))
        if self._options.on_stage is not None:
            self._options.on_stage(stage)

    def is_progress_due(self) -> bool:
        return self._options.on_progress is not None and self.budget.seconds >= self._reported + PROGRESS_SECONDS

    def report_progress(self, method: str, phase: int, objective: float) -> None:
        assert self._options.on_progress is not None
        self._reported = self.budget.seconds
        self._options.on_progress(Progress(method, phase, self.budget.iterations, objective, self._reported))

    def stamped(self, result: Result) -> Result:
        """Write the course of the solve so far into a result that no one else has yet, and return that."""
        fields, budget = vars(result), self.budget
        fields["_first_method"], fields["method"] = budget.loops
        fields["iterations"], fields["seconds"] = budget.iterations, budget.seconds
        fields["stages"], fields["presolved"] = tuple(self.stages), self.is_presolved
        if self.notices:
            fields["warnings"] = tuple(dict.fromkeys((*self.notices, *result.warnings)))
        if self.trace is not None:
            fields["trace"], fields["_trace_note"] = tuple(self.trace), self.trace_note
        return result

    def adopt(self, exact: Result) -> Result:
        """Append the stages and iterations that a solve in fractions has added to a stamped result, and return it."""
        self.stages += exact.stages[len(self.stages) :]
        self._stage_start = perf_counter(), self.budget.iterations
        if self.trace is not None:
            self.trace += (exact.trace or ())[len(self.trace) :]
        return exact
